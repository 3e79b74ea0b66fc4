"""Tells a page that the file it is waiting for has arrived. See static/js/downloads.js."""

from django.http import HttpRequest, HttpResponse

from heatlab_site.web.headers import Handler

COOKIE = "awaiting_file"


def announce_arrival(get_response: Handler) -> Handler:
    def clear_cookie(request: HttpRequest) -> HttpResponse:
        response = get_response(request)
        if COOKIE in request.COOKIES and response.has_header("Content-Disposition"):
            response.delete_cookie(COOKIE)
        return response

    return clear_cookie
