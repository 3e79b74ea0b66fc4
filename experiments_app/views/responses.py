"""Responses that several views give."""

from django.http import Http404, HttpRequest, HttpResponse
from django.shortcuts import redirect
from django.utils.http import url_has_allowed_host_and_scheme

from experiments_app.rigs.report import Report
from experiments_app.services import reports


def svg_response(svg: bytes | str) -> HttpResponse:
    """A drawing may have come in with a course file, so it can style itself and do nothing else."""
    policy = "default-src 'none'; style-src 'unsafe-inline'; sandbox"
    return HttpResponse(svg, content_type="image/svg+xml", headers={"Content-Security-Policy": policy})


def plot_response(report: Report | None, digest: str) -> HttpResponse:
    """Its address names its content, so the browser may keep it: for this login only, as it varies with the cookie."""
    if (exhibit := reports.drawn_exhibits(report).get(digest)) is None:
        raise Http404
    response = svg_response(reports.drawing(exhibit))
    response["Cache-Control"], response["Vary"] = "private, max-age=86400, immutable", "Cookie"
    return response


def onward(request: HttpRequest, fallback: str) -> HttpResponse:
    """Go where the form's `next` says, if that is on this site."""
    wanted = request.POST.get("next", "")
    return redirect(wanted if wanted.startswith("/") and url_has_allowed_host_and_scheme(wanted, None) else fallback)
