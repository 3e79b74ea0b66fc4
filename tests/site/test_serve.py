import os
import re
import signal
import socket
from contextlib import suppress

import pytest

from tests.support.installation import eventually, living


@pytest.fixture
def server(installation):
    with installation.serving() as server:
        yield server


def test_it_serves_pages_and_cached_static_files_but_no_data_and_stops_on_ctrl_c(server):
    response, page = server.get("/accounts/login/")
    assert b'type="password"' in page
    assert "Secure" not in response.getheader("Set-Cookie")

    style_sheet = re.search(r'href="(/static/[^"]+\.css)"', page.decode())[1]
    response, _ = server.get(style_sheet, **{"Accept-Encoding": "gzip, br"})
    assert response.getheader("Content-Encoding") == "br"
    assert "immutable" in response.getheader("Cache-Control")

    assert server.get("/secret.key")[0].status == 404
    assert server.get("/accounts/login/", Host="other.example")[0].status == 400

    family = server.family()
    server.process.send_signal(signal.SIGINT)
    assert server.process.wait() == 0
    assert "Heatlab has stopped." in server.process.stdout.read()
    assert not living().keys() & family


def test_dead_jobs_are_started_again_and_sigterm_stops_them(server):
    first = server.family()
    for job in server.jobs():
        with suppress(ProcessLookupError):  # The backup's turn may have just ended.
            os.kill(job, signal.SIGKILL)
    eventually(lambda: not living().keys() & first)

    second = server.family()
    assert b'type="password"' in server.get("/accounts/login/")[1]

    server.process.terminate()
    assert server.process.wait() == 0
    assert "The worker stopped" in server.process.stdout.read()
    assert not living().keys() & second


def test_killing_it_outright_leaves_no_orphan(server):
    family = server.family()
    assert len(family) > 2

    server.process.kill()

    eventually(lambda: not living().keys() & family)


def test_a_taken_port_gets_one_line_and_touches_nothing(installation):
    with socket.create_server(("127.0.0.1", 0)) as taken:
        port = taken.getsockname()[1]
        result = installation.run("serve", "--port", str(port))

    assert result.returncode == 1
    (line,) = result.stderr.splitlines()
    assert f"Port {port} is already in use" in line
    assert not installation.folder.exists()
