"""Whatever stops a start gets one line that says what to do."""

import socket
from pathlib import Path

import pytest
from django.core.exceptions import ImproperlyConfigured
from django.core.management import CommandError, call_command

from heatlab_site import environment
from tests.support.installation import Installation

NO_PANGO = """
import cffi

def dlopen(self, name, flags=0, real=cffi.FFI.dlopen):
    if "pango" in str(name):
        raise OSError(f"cannot load library {name!r}")
    return real(self, name, flags)

cffi.FFI.dlopen = dlopen
"""
SERVE = ("serve", "--port", "0")


def refusal(folder, *arguments, **variables):
    result = Installation(folder, **variables).run(*arguments)
    assert (result.returncode, result.stdout) == (1, "")
    (line,) = result.stderr.splitlines()
    return line


@pytest.mark.parametrize(
    ("name", "value", "advice"),
    [
        ("HEATLAB_TIME_ZONE", "Asia/Nowhere", "such as Asia/Kolkata"),
        ("HEATLAB_TIME_ZONE", "Asia", "such as Asia/Kolkata"),
        ("HEATLAB_HTTPS", "maybe", "1 or 0"),
        ("HEATLAB_HOSTS", "https://lab.example/", "only names or addresses"),
        ("HEATLAB_SECRET_KEY", "hunter2", "50 or more"),
        ("HEATLAB_DATABASE_URL", "heatlab:hunter2@db", "postgres://USER"),
        ("HEATLAB_STORAGE_OPTIONS", "key=hunter2", "JSON object"),
        ("HEATLAB_STORAGE", "no_such.Storage", "its package is installed"),
        ("HEATLAB_FILES", "~no-such-user/files", "whole path"),
    ],
)
def test_a_bad_setting_is_named_and_no_secret_is_repeated(tmp_path, name, value, advice):
    line = refusal(tmp_path / "data", *SERVE, **{name: value})

    assert name in line
    assert advice in line
    assert "hunter2" not in line
    assert not (tmp_path / "data").exists()


@pytest.mark.parametrize(
    "url",
    [
        "postgres://me:hun/ter2@db/heatlab",
        "postgres://me:12/hunter2@db/heatlab",
        "postgres://me:12?hunter2@db/heatlab",
        "postgres://me:12#hunter2@db/heatlab",
        "postgres://me:hunter2@db",
        "postgres://me:hunter2@db:port/heatlab",
        "mysql://me:hunter2@db/heatlab",
        "sqlite://",
    ],
)
def test_a_malformed_database_url_is_refused(monkeypatch, url):
    monkeypatch.setenv("URL", url)
    with pytest.raises(ImproperlyConfigured, match="URL cannot be read"):
        environment.database("URL", Path("unused"))


def test_a_database_url_keeps_its_password_and_options(monkeypatch):
    monkeypatch.setenv("URL", "postgres://me:a%2Fb%40c@db:5433/lab?sslmode=require&connect_timeout=3")
    found = environment.database("URL", Path("unused"))

    assert (found["PASSWORD"], found["HOST"], found["NAME"]) == ("a/b@c", "db", "lab")
    assert found["OPTIONS"] == {"sslmode": "require", "connect_timeout": 3}


@pytest.mark.parametrize("command", [SERVE, ("demo",), ("db_worker",), ("migrate",)])
def test_an_unreachable_database_does_not_show_its_password(tmp_path, command):
    with socket.socket() as deaf:
        deaf.bind(("127.0.0.1", 0))
        url = f"postgres://me:hunter2@127.0.0.1:{deaf.getsockname()[1]}/heatlab"
        line = refusal(tmp_path, *command, HEATLAB_DATABASE_URL=url)

    assert "Check HEATLAB_DATABASE_URL" in line
    assert "hunter2" not in line


@pytest.mark.parametrize("command", [SERVE, ("demo",), ("db_worker",)])
def test_a_missing_pango(tmp_path, command):
    (tmp_path / "sitecustomize.py").write_text(NO_PANGO)

    assert "apt-get install libpango-1.0-0" in refusal(tmp_path / "data", *command, PYTHONPATH=str(tmp_path))
    assert not (tmp_path / "data").exists()


def test_folders_that_cannot_be_written(tmp_path):
    (tmp_path / "file").touch()
    blocked = tmp_path / "file" / "folder"

    assert "Set HEATLAB_DATA to a folder you can write to" in refusal(blocked, *SERVE)
    assert "HEATLAB_FILES to a folder you can write to" in refusal(
        tmp_path / "data", *SERVE, HEATLAB_FILES=str(blocked)
    )


@pytest.mark.parametrize("command", [("db_worker",), ("export_records", "B1", "books"), ("changepassword", "me")])
def test_a_command_run_before_there_is_a_database(tmp_path, command):
    assert "Start `heatlab serve` once" in refusal(tmp_path, *command)
    assert not any(tmp_path.iterdir())


@pytest.mark.parametrize(("option", "number"), [("processes", 0), ("processes", 1000), ("workers", -1)])
def test_an_impossible_number_of_processes(option, number):
    with pytest.raises(CommandError, match=f"--{option} must be from"):
        call_command("serve", port=0, **{option: number})
