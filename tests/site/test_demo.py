import json
import os
import subprocess
import sys

from django.conf import settings

from experiments_app.models import ObservationSet
from grading_app.audit.report import audit
from grading_app.models import Document, Record
from heatlab_site.demo import college


def demo(folder, *arguments):
    command = [sys.executable, str(settings.BASE_DIR / "manage.py"), "demo", *arguments]
    environment = os.environ | {"HEATLAB_DATA": str(folder)}
    return subprocess.run(command, env=environment, capture_output=True, text=True, check=False)


def test_the_demo_has_varied_readings_and_records_in_every_state(db, client, settings):
    settings.TASKS = {"default": {"BACKEND": "django_tasks.backends.dummy.DummyBackend"}}  # the PDFs are a worker's job
    built = college.build(8)
    assert Document.objects.filter(kind="certificate").exclude(student__batch__code=built.batch).exists()
    assert set(Record.objects.values_list("state", flat=True)) == set(Record.State)
    assert set(Record.objects.values_list("experiment__mode", flat=True)) == {"calculate", "check"}
    sheets = [json.dumps(observations.sheet) for observations in ObservationSet.objects.all()]
    assert len(set(sheets)) == len(sheets) > 2
    assert audit().findings == []
    for login in built.accounts:
        assert client.login(username=login.username, password=login.password)
        assert "Log out" in client.get("/").content.decode()


def test_the_command_prints_its_logins_and_will_not_run_twice(tmp_path):
    accounts = json.loads(demo(tmp_path, "--students", "2", "--json").stdout)["accounts"]
    assert [account["role"] for account in accounts] == ["student", "student", "incharge", "hod", "admin"]
    assert len({account["password"] for account in accounts}) == 5
    assert "already holds data" in demo(tmp_path).stderr


def test_a_folder_with_other_files_is_left_alone(tmp_path):
    (tmp_path / "thesis.txt").write_text("mine")
    assert demo(tmp_path).returncode == 1
    assert [path.name for path in tmp_path.iterdir()] == ["thesis.txt"]
