"""The administrator's page of backups."""

import os
import tempfile
from contextlib import ExitStack

from django import forms
from django.conf import settings
from django.http import FileResponse, Http404, HttpRequest
from django.http.response import HttpResponseBase
from django.shortcuts import render
from django.views.decorators.debug import sensitive_post_parameters
from django.views.decorators.http import require_http_methods

from experiments_app import access
from experiments_app.logins import throttle
from experiments_app.models import User
from experiments_app.services import clock, log
from heatlab_site.backups import history, writing
from heatlab_site.backups.errors import BackupError
from heatlab_site.models import Backup


class DownloadForm(forms.Form):
    password = forms.CharField(
        label="Your password",
        strip=False,
        widget=forms.PasswordInput(attrs={"autocomplete": "off"}),
        error_messages={"required": "Type your password to download a backup."},
    )

    def __init__(self, request: HttpRequest) -> None:
        super().__init__(request.POST if request.method == "POST" else None)
        self.request = request

    def clean_password(self) -> str:
        throttle.check_own_password(self.request, self.cleaned_data["password"])
        return ""


@sensitive_post_parameters("password")
@require_http_methods(["GET", "HEAD", "POST"])
def backups_page(request: HttpRequest) -> HttpResponseBase:
    if not (user := access.user_of(request)).is_admin:
        raise Http404
    if (form := DownloadForm(request)).is_valid():
        try:
            return _download(user)
        except BackupError as error:
            form.add_error(None, str(error))
    context = {"form": form, "status": history.status(), "folder": settings.BACKUPS_DIR, "kept": settings.BACKUPS_KEPT}
    return render(request, "backups/page.html", context)


def _download(user: User) -> FileResponse:
    """It is built and checked in a nameless file first, so that a failure is a message and not half a download."""
    with writing.explained(settings.DATA_DIR), ExitStack() as unless_sent:
        file = unless_sent.enter_context(tempfile.TemporaryFile(dir=settings.DATA_DIR))
        manifest = writing.write(file)
        with log.change():
            log.write(user, "downloaded a backup", "institution")
        history.note_made(Backup.Kind.DOWNLOAD, manifest, f"By {user.name}", os.fstat(file.fileno()).st_size)
        unless_sent.pop_all()
    packed_already = {"Content-Encoding": "identity"}
    return FileResponse(file, as_attachment=True, filename=f"heatlab-{clock.today()}.zip", headers=packed_already)
