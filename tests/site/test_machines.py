"""Sharing a secret, files and a database between machines. A data folder stands for a machine."""

import json
import subprocess
from contextlib import ExitStack

import psycopg

from tests.support.installation import MANAGE, Installation, Server, children, eventually
from tests.support.main_job import do_the_main_job
from tests.support.remote_storage import RemoteStorage
from tests.support.visitor import Visitor

SECRET = "0123456789" * 5
SERVE = ("serve", "--port", "0", "--processes", "1", "--workers", "0")


def test_the_main_job_works_on_a_storage_with_no_local_paths(tmp_path):
    bucket = RemoteStorage(str(tmp_path / "bucket"))
    machine = Installation(
        tmp_path / "data",
        HEATLAB_STORAGE="tests.support.remote_storage.RemoteStorage",
        HEATLAB_STORAGE_OPTIONS=json.dumps({"bucket": bucket.bucket}),
        PYTHONPATH=str(MANAGE.parent),
    )
    demo = json.loads(machine.run("demo", "--students", "2", "--json").stdout)

    with machine.serving("--processes", "1", "--workers", "0") as server:
        pdf = do_the_main_job(server.port, demo)

        # With no proxy named, a claim to have come over HTTPS counts for nothing.
        visitor, claim = Visitor(server.port), {"X-Forwarded-Proto": "https"}
        visitor.get("/accounts/login/")
        for scheme, status in {"https": 403, "http": 200}.items():
            origin = {"Origin": f"{scheme}://127.0.0.1:{server.port}"}
            assert visitor.post("/accounts/login/", {}, claim | origin).status == status

    assert pdf in [bucket.open(name).read() for name in bucket.names()]
    assert not (machine.folder / "files").exists()
    elsewhere = Installation(tmp_path / "other", **machine.environment)
    assert "already holds data" in elsewhere.run("demo").stderr


def test_machines_start_together_and_one_that_differs_is_told(tmp_path, postgres):
    shared = {"HEATLAB_DATABASE_URL": postgres, "HEATLAB_SECRET_KEY": SECRET, "HEATLAB_FILES": str(tmp_path / "shared")}
    with ExitStack() as running:
        processes = []
        for name, workers in {"one": "0", "two": "2"}.items():
            output = {"stdout": subprocess.PIPE, "stderr": subprocess.STDOUT}
            process = Installation(tmp_path / name, **shared).start(*SERVE, "--workers", workers, **output)
            processes.append(running.enter_context(process))
            running.callback(process.terminate)
        servers = [Server(process) for process in processes]

        with psycopg.connect(postgres) as database:
            assert database.execute("SELECT count(*) = count(DISTINCT (app, name)) FROM django_migrations").fetchone()[
                0
            ]
        assert len({process.stdout.readline().rpartition("/setup/")[2] for process in processes}) == 1
        assert [server.get("/health/")[0].status for server in servers] == [200, 200]
        eventually(lambda: len(children(processes[1].pid)) - len(children(processes[0].pid)) == 2)  # the workers

        for unset, command in {"HEATLAB_SECRET_KEY": SERVE, "HEATLAB_FILES": ("db_worker", "--batch")}.items():
            result = Installation(tmp_path / unset, **shared | {unset: ""}).run(*command)
            assert result.returncode == 1
            (line,) = result.stderr.splitlines()
            assert unset in line

        (tmp_path / "shared").rename(tmp_path / "unmounted")
        response, body = servers[0].get("/health/")
        assert (response.status, json.loads(body)["storage"]) == (503, "failing")
