"""What a fresh process imports. Each function is meant to be the only thing that its process does."""

import io
import json
import re
import sys
from contextlib import redirect_stdout
from importlib import import_module


def packages_after(*commands):
    from heatlab_site import cli

    for command in commands:
        sys.argv = ["heatlab", *command]
        with redirect_stdout(io.StringIO()):
            cli.main()
    return json.dumps(sorted({name.partition(".")[0] for name in sys.modules}))


def imported_by_a_student():
    """The modules that a student's work needs, beyond those that the WSGI application has loaded."""
    import django
    from django.conf import settings

    django.setup()

    from heatlab_site.installation import data_folder
    from heatlab_site.serving import static_files
    from tests.support.lab import build_lab

    data_folder.prepare()
    static_files.collect()
    settings.ALLOWED_HOSTS.append("testserver")
    import_module("heatlab_site.wsgi")
    loaded = set(sys.modules)
    _work(build_lab())
    return json.dumps(sorted(sys.modules.keys() - loaded))


def _work(lab):
    from django.core.files.uploadedfile import SimpleUploadedFile
    from django.test import Client
    from django.utils import timezone
    from PIL import Image

    from grading_app.documents import seal
    from tests.support.lab import PASSWORD

    client, experiment = Client(), lab.add("vemu/heat-exchanger")

    def visit(url, **fields):
        answer = client.post(url, fields, follow=True) if fields else client.get(url, follow=True)
        assert answer.status_code == 200, (url, answer.status_code)
        return answer

    visit("/accounts/login/", username=lab.owner.user.username, password=PASSWORD)
    sheet = f"/readings/{lab.fill(experiment=experiment).pk}/"
    for url in (f"/experiments/{experiment.pk}/", "/data-book/", sheet, f"{sheet}sync/"):
        visit(url)
    workbook = visit(f"/experiments/{experiment.pk}/blank-sheet.xlsx").getvalue()
    for content in (workbook, "température;durée\n20,5;3\n".encode("cp1252")):
        visit(f"{sheet}import/", file=SimpleUploadedFile("readings", content))
    Image.new("RGB", (40, 30)).save(photo := io.BytesIO(), "HEIF")
    visit(f"{sheet}photos/", photo=SimpleUploadedFile("rig.heic", photo.getvalue()))
    visit(re.findall(r'src="(/readings/[^"]+svg)"', visit(f"{sheet}results/").text)[0])
    lab.sign(experiment=experiment)
    visit(lab.url("record", experiment=experiment))
    record = visit(lab.url("record-pdf", experiment=experiment)).getvalue()
    seal.sealed(record, seal.make_key("Made up", timezone.now()))
