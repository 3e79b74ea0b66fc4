"""The real commands, on both databases. Every later version must go on restoring the backup among the fixtures."""

import json
import shutil
import signal

import psycopg
import pytest

from tests.support.archives import FIXTURE, altered, contents, members_of, rows_of
from tests.support.installation import Installation, eventually
from tests.support.lab import PASSWORD
from tests.support.reading import pdf_text, text_of
from tests.support.visitor import Visitor

# Reads every row with no help from the code that backs them up.
EVERY_ROW = """
import json
from django.apps import apps
for model in apps.get_models(include_auto_created=True):
    if model._meta.app_label in ("experiments_app", "grading_app"):
        for row in model.objects.order_by("pk").values():
            row = {name: bytes(value) if isinstance(value, memoryview) else value for name, value in row.items()}
            print(model.__name__, json.dumps(row, sort_keys=True, default=repr))
"""
AWKWARD_ROWS = """
from datetime import UTC, datetime
from django.db.models import JSONField, Value
from experiments_app.models import Course, Department, User
User.objects.update(last_login=datetime(2026, 8, 3, 4, 5, 6, 7, UTC))
Course.objects.update(tolerance=0.1 + 0.2, objectives=[1.0, 1e-7, 2**60, None, "☃\\n😀", {"b": 1, "a": ""}])
Course.objects.update(outcomes=Value(None, JSONField()))
Department.objects.create(name="Closed").delete()
"""
NEXT_DEPARTMENT = "from experiments_app.models import Department; print(Department.objects.create(name='New').pk)"


@pytest.fixture(params=["sqlite", pytest.param("postgres", marks=pytest.mark.django_db)])  # The mark selects it.
def empty(request, tmp_path):
    url = request.getfixturevalue("postgres") if request.param == "postgres" else ""
    return Installation(tmp_path / "data", HEATLAB_DATABASE_URL=url)


def succeeds(installation, *arguments):
    result = installation.run(*map(str, arguments))
    assert result.returncode == 0, result.stdout + result.stderr
    return result.stdout


def refusal(installation, *arguments):
    result = installation.run(*map(str, arguments))
    assert result.returncode == 1
    (line,) = result.stderr.splitlines()
    return line


def test_the_backup_of_format_1_is_restored_checked_and_served(empty):
    succeeds(empty, "restore", FIXTURE)

    succeeds(empty, "migrate", "--check")
    assert "All agree with the log" in succeeds(empty, "check_records")
    assert (empty.folder / "secret.key").read_bytes() == members_of(FIXTURE)["keys/secret.key"]
    with empty.serving() as server:
        student = Visitor(server.port).log_in("21XX0301", PASSWORD)
        assert "26.5 / 30" in text_of(student.get("/students/1/experiments/1/"))
        assert "Discussion of 21XX0301." in pdf_text(book := student.get("/students/1/book.pdf").content)
        assert "8.5 9 5 4 26.5 / 30" in pdf_text(book)
        signed = student.get("/students/1/experiments/1/record.pdf").content
        assert signed == members_of(FIXTURE)["files/documents/1/1.pdf"]

        # No task was backed up, yet what was left unfinished gets done.
        incharge = Visitor(server.port).log_in("incharge", PASSWORD)
        eventually(lambda: incharge.get("/batches/1/books.zip").status == 200)
        eventually(lambda: "The latest backup was made" in text_of(incharge.get("/")))
        eventually(lambda: len(list(empty.folder.glob("backups/heatlab-*-daily.zip"))) == 1)
        assert "is in use" in refusal(empty, "restore", FIXTURE)


def test_moving_to_postgresql_and_back_changes_nothing(tmp_path, postgres):
    first, last = Installation(tmp_path / "first"), Installation(tmp_path / "last")
    bucket = json.dumps({"bucket": str(tmp_path / "bucket")})
    remote = {"HEATLAB_STORAGE": "tests.support.remote_storage.RemoteStorage", "HEATLAB_STORAGE_OPTIONS": bucket}
    middle = Installation(tmp_path / "middle", HEATLAB_DATABASE_URL=postgres, **remote)
    succeeds(first, "restore", FIXTURE)
    rows = first.python(AWKWARD_ROWS + EVERY_ROW)

    for source, target in ((first, middle), (middle, last)):
        succeeds(source, "backup", tmp_path / "move.zip")
        succeeds(target, "restore", tmp_path / "move.zip")
        assert target.python(EVERY_ROW) == rows

    assert "4, 5, 6, 7, tzinfo" in rows
    stored = {
        str(path.relative_to(last.folder)): data for path, data in contents(last.folder / "files").items() if data
    }
    assert stored == {name: data for name, data in members_of(FIXTURE).items() if name.startswith("files/")}
    closed = len(rows_of(FIXTURE, "experiments_app_department")) + 1
    assert middle.python(NEXT_DEPARTMENT) == last.python(NEXT_DEPARTMENT) == str(closed + 1)


def test_a_restore_that_fails_or_is_killed_can_be_run_again_but_a_finished_one_cannot(empty, tmp_path):
    users = members_of(FIXTURE)["rows/experiments_app_user.jsonl"].splitlines(keepends=True)
    twins = altered(tmp_path / "twins.zip", {"rows/experiments_app_user.jsonl": b"".join([*users[:-1], users[0]])})
    assert "The restore failed" in refusal(empty, "restore", twins)
    assert empty.python("from heatlab_site.installation import contents; print(contents.holds_data())") == "False"

    dying = (
        "import os; from django.core.management import call_command; from heatlab_site.backups import rows\n"
        f"rows.set_last_key = lambda *_: os.kill(os.getpid(), 9); call_command('restore', '{FIXTURE}')"
    )
    assert empty.run("shell", "--no-imports", "-c", dying).returncode == -signal.SIGKILL
    assert "did not finish" in refusal(empty, "serve", "--port", "0")
    succeeds(empty, "restore", FIXTURE)

    before = contents(empty.folder)
    assert "already holds data" in refusal(empty, "restore", FIXTURE)
    assert contents(empty.folder) == before


def test_a_database_that_another_machine_is_using_is_refused(tmp_path, postgres):
    installation = Installation(tmp_path / "data", HEATLAB_DATABASE_URL=postgres)
    with psycopg.connect(postgres):
        assert "The database is in use" in refusal(installation, "restore", FIXTURE)
    assert not installation.folder.exists()


def test_an_older_database_is_backed_up_as_it_stands_before_it_is_migrated(empty, tmp_path):
    succeeds(empty, "migrate", "experiments_app", "0001")
    empty.python("from experiments_app.models import Department; Department.objects.create(name='Mechanical')")
    (tmp_path / "taken").touch()
    blocked = Installation(empty.folder, **empty.environment, HEATLAB_BACKUPS=str(tmp_path / "taken"))
    assert "The database was not upgraded" in refusal(blocked, "serve", "--port", "0")

    printed = succeeds(empty, "migrate")

    (archive,) = (empty.folder / "backups").iterdir()
    assert str(archive) in printed
    assert json.loads(members_of(archive)["manifest.json"])["migrations"] == [["experiments_app", "0001_initial"]]
    fresh = Installation(tmp_path / "fresh")
    assert "backed it up" not in succeeds(fresh, "migrate")
    shutil.copytree(archive.parent, fresh.folder / "backups")
    succeeds(fresh, "restore", shutil.copy(archive, fresh.folder))  # into tables that are empty, but newer
    assert fresh.python(EVERY_ROW) == empty.python(EVERY_ROW)
    assert [row["name"] for row in rows_of(archive, "experiments_app_department")] == ["Mechanical"]


def test_backing_up_a_mistaken_folder_makes_nothing(installation, tmp_path):
    assert "HEATLAB_DATA" in refusal(installation, "backup", tmp_path / "backup.zip")
    assert list(tmp_path.iterdir()) == []
