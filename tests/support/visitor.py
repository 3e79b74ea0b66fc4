"""A browser without the browser, for a real server on loopback: it keeps cookies and its connection."""

import gzip
import json
from dataclasses import dataclass
from http.client import HTTPConnection, HTTPMessage, RemoteDisconnected
from http.cookies import SimpleCookie
from urllib.parse import urlencode


@dataclass
class Answer:
    status: int
    headers: HTTPMessage
    sent: bytes  # as it came over the wire

    @property
    def content(self):
        return gzip.decompress(self.sent) if self.headers["Content-Encoding"] == "gzip" else self.sent

    @property
    def text(self):
        return self.content.decode()

    def json(self):
        return json.loads(self.content)


class Visitor:
    """It follows no redirect."""

    def __init__(self, port, cookies=None):
        self.connection = HTTPConnection("127.0.0.1", port, timeout=300)
        self.cookies = dict(cookies or {})

    def log_in(self, username, password):
        self.get("/accounts/login/")
        answer = self.post("/accounts/login/", {"username": username, "password": password})
        assert answer.status == 302, answer.text
        return self

    def get(self, path, headers=None):
        return self.ask("GET", path, None, headers)

    def post(self, path, fields, headers=None):
        form = {"Content-Type": "application/x-www-form-urlencoded"}
        return self.ask("POST", path, urlencode(fields, doseq=True).encode(), form | (headers or {}))

    def ask(self, method, path, body, headers=None):
        usual = {
            "Accept": "text/html",
            "Accept-Encoding": "gzip",
            "Cookie": "; ".join(f"{name}={value}" for name, value in self.cookies.items()),
            "X-CSRFToken": self.cookies.get("csrftoken", ""),
        }
        reused = self.connection.sock is not None
        try:
            self.connection.request(method, path, body, usual | (headers or {}))
            response = self.connection.getresponse()
        except (RemoteDisconnected, BrokenPipeError, ConnectionResetError):
            self.connection.close()
            if not reused:
                raise
            return self.ask(method, path, body, headers)  # The server had closed it for being idle.
        for line in response.headers.get_all("Set-Cookie", []):
            self.cookies |= {name: cookie.value for name, cookie in SimpleCookie(line).items()}
        return Answer(response.status, response.headers, response.read())
