"""Pasting or uploading readings: send, preview, confirm. And the blank sheet to fill in."""

from django.contrib import messages
from django.http import Http404, HttpRequest, HttpResponse
from django.shortcuts import get_object_or_404, redirect, render
from django.utils.http import content_disposition_header
from django.utils.text import slugify
from django.views.decorators.http import require_http_methods, require_safe

from experiments_app import access
from experiments_app.forms.imports import PLACINGS, UploadForm, pickers, posted_options
from experiments_app.models import ObservationSet
from experiments_app.rigs import observations as shown
from experiments_app.rigs.sheet import Sheet, blank_sheet
from experiments_app.rigs.spec import Rig
from experiments_app.services import imports, log, uploads
from experiments_app.services.errors import RefusedError, StaleError
from experiments_app.tables import grid, write
from experiments_app.tables.preview import Preview, preview
from experiments_app.tables.rows import Grid, TableError

XLSX = "application/vnd.openxmlformats-officedocument.spreadsheetml.sheet"


@require_http_methods(["GET", "HEAD", "POST"])
def import_readings(request: HttpRequest, pk: int) -> HttpResponse:
    observations = get_object_or_404(access.observation_sets_to_fill(access.user_of(request)), pk=pk)
    user, posted = access.user_of(request), request.method == "POST"
    key = (request.POST if posted else request.GET).get("upload")
    form = UploadForm(request.POST, request.FILES) if posted and not key else UploadForm()
    try:
        if key:
            upload = uploads.find(key=key, observations=observations, by=user)
            if "discard" in request.POST:
                uploads.discard(upload)
                messages.info(request, "The upload was discarded. The sheet is as it was.")
                return redirect("import-readings", observations.pk)
            return _preview(request, observations, upload, grid.read_bytes(upload.data()))
        if form.is_valid():
            name, data = form.content()
            grids = grid.read_bytes(data)
            upload = uploads.stage(data=data, name=name, observations=observations, by=user)
            return _preview(request, observations, upload, grids)
    except (TableError, RefusedError) as refusal:
        return _start_page(request, observations, form, str(refusal), status=400)
    return _start_page(request, observations, form)


def _context(request: HttpRequest, observations: ObservationSet) -> dict[str, object]:
    return {
        "observations": observations,
        "experiment": observations.experiment,
        "student": observations.participants.filter(user=access.user_of(request)).first(),
        "locked": "" if observations.is_open else imports.LOCKED,
    }


def _start_page(
    request: HttpRequest, observations: ObservationSet, form: UploadForm, refusal: str = "", status: int = 200
) -> HttpResponse:
    context = _context(request, observations) | {
        "form": form,
        "refusal": refusal,
        "waiting": uploads.waiting(observations=observations, by=access.user_of(request)),
    }
    return render(request, "imports/start.html", context, status=status)


def _preview(
    request: HttpRequest, observations: ObservationSet, upload: uploads.Upload, grids: list[Grid]
) -> HttpResponse:
    rig, stored, options = Rig(**observations.rig), Sheet.from_json(observations.sheet), posted_options(request.POST)
    found, refusal = preview(rig, stored, grids, options), ""
    digest = log.digest_of(found.merged.sheet.as_json())
    if "confirm" in request.POST and not found.errors:
        try:
            return _confirm(request, observations, upload, found, digest)
        except RefusedError as error:
            refusal = str(error)
    given = found.imported.sheet
    tables = [table for table in rig.tables if table.key in given.tables]
    context = _context(request, observations) | {
        "rig": rig,
        "upload": upload,
        "preview": found,
        "digest": digest,
        "refusal": refusal,
        "options": options,
        "worksheets": [each.name for each in grids] if len(grids) > 1 else [],
        "pickers": pickers(rig, found.imported.sources, options.choices),
        "placings": PLACINGS if any(map(stored.filled_rows, tables)) else {},
        "fields": shown.fields(rig, given),
        "tables": [shown.observed_table(table, found.merged.sheet) for table in tables],
    }
    return render(request, "imports/preview.html", context, status=409 if refusal else 200)


def _confirm(
    request: HttpRequest, observations: ObservationSet, upload: uploads.Upload, found: Preview, digest: str
) -> HttpResponse:
    """Only a sheet that the person has been shown is stored."""
    current = request.POST.get("version") == str(observations.version)
    if current and request.POST.get("shown") != digest:
        raise StaleError("Your choices changed the preview, so nothing is on the sheet yet. Look again, then confirm.")
    imports.import_readings(
        observations=observations,
        version=observations.version if current else 0,
        sheet=found.merged.sheet,
        upload=upload,
        by=access.user_of(request),
    )
    messages.success(request, "The readings are on the sheet.")
    return redirect("sheet", observations.pk)


@require_safe
def blank(request: HttpRequest, pk: int, kind: str) -> HttpResponse:
    experiment = get_object_or_404(access.experiments(access.user_of(request)), pk=pk)
    if experiment.rig is None or kind not in ("csv", "xlsx"):
        raise Http404
    rig = Rig(**experiment.rig)
    if kind == "csv":
        content, content_type = write.as_csv(rig, blank_sheet(rig)).encode("utf-8-sig"), "text/csv; charset=utf-8"
    else:
        content, content_type = write.as_xlsx(rig, blank_sheet(rig)), XLSX
    name = f"{slugify(experiment.title)[:60] or 'blank'}-sheet.{kind}"
    return HttpResponse(content, content_type, headers={"Content-Disposition": content_disposition_header(True, name)})
