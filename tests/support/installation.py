"""Runs the real commands and the real server, under the real settings, on a data folder of the test's own."""

import os
import re
import subprocess
import sys
import time
from contextlib import closing, contextmanager, suppress
from http.client import HTTPConnection
from pathlib import Path

import pytest

MANAGE = Path(__file__).resolve().parents[2] / "manage.py"


class Installation:
    """`environment` holds further settings, such as HEATLAB_DATABASE_URL."""

    def __init__(self, folder, **environment):
        self.folder = folder
        self.environment = environment

    def start(self, *arguments, **options):
        environment = os.environ | {"HEATLAB_DATA": str(self.folder)} | self.environment
        return subprocess.Popen([sys.executable, MANAGE, *arguments], env=environment, text=True, **options)

    def run(self, *arguments):
        process = self.start(*arguments, stdout=subprocess.PIPE, stderr=subprocess.PIPE)
        output, errors = process.communicate()
        return subprocess.CompletedProcess(arguments, process.returncode, output, errors)

    def python(self, code):
        """What the code prints, run with `data_folder`, `settings` and `connection` at hand. It may import tests."""
        imports = (
            "from django.conf import settings; from django.db import connection; "
            "from heatlab_site.installation import data_folder"
        )
        result = self.run("shell", "--no-imports", "-c", f"{imports}\n{code}")
        assert result.returncode == 0, result.stderr
        return result.stdout.strip()

    @contextmanager
    def serving(self, *arguments):
        """`serve`, on a free port."""
        output = {"stdout": subprocess.PIPE, "stderr": subprocess.STDOUT}
        with self.start("serve", "--port", "0", *arguments, **output) as process:
            try:
                yield Server(process)
            finally:
                process.terminate()


class Server:
    def __init__(self, process):
        self.process = process
        self.preamble = ""  # what it printed before its address
        while not (address := re.search(r"http://127\.0\.0\.1:(\d+)/", line := process.stdout.readline())):
            assert line, self.preamble
            self.preamble += line
        self.port = int(address[1])

    def get(self, path, **headers):
        with closing(HTTPConnection("127.0.0.1", self.port, timeout=120)) as connection:
            connection.request("GET", path, headers=headers)
            response = connection.getresponse()
            return response, response.read()

    def jobs(self):
        """The ids of the web server and the worker, once both are running."""
        eventually(lambda: len(children(self.process.pid)) >= 2)
        return children(self.process.pid)

    def family(self):
        self.get("/accounts/login/")
        return [pid for job in self.jobs() for pid in (job, *children(job))]


def living():
    """Each running process's id, with its parent's."""
    parents = {}
    for path in Path("/proc").glob("[0-9]*/stat"):
        with suppress(OSError):
            state, parent = path.read_text().rpartition(")")[2].split()[:2]
            if state != "Z":
                parents[int(path.parent.name)] = int(parent)
    return parents


def children(pid):
    return [child for child, parent in living().items() if parent == pid]


def eventually(condition):
    for _ in range(3000):
        if condition():
            return
        time.sleep(0.1)
    pytest.fail("Gave up waiting.")
