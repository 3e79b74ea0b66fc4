import stat

import pytest
from django.core.management import CommandError

from heatlab_site.installation import data_folder

HOLDS_DATA = "from heatlab_site.installation import contents; print(contents.holds_data())"


def contents(folder):
    return {path: path.read_bytes() for path in folder.rglob("*") if path.is_file()}


def test_looking_at_a_missing_folder_does_not_make_it(installation):
    assert installation.run("check").returncode == 0
    assert installation.python(HOLDS_DATA) == "False"
    assert not installation.folder.exists()


def test_a_prepared_folder_is_private_durable_and_keeps_its_secret(installation):
    secret = installation.python("data_folder.prepare(); print(settings.SECRET_KEY)")
    later = installation.python(
        "print(settings.SECRET_KEY, settings.DEBUG)\n"
        "for name in ('journal_mode', 'synchronous'):\n"
        "    print(*connection.cursor().execute('PRAGMA ' + name).fetchone())"
    )

    assert len(secret) >= 50
    assert later.split() == [secret, "False", "wal", "2"]  # SQLite's number for FULL is 2.
    assert stat.S_IMODE(installation.folder.stat().st_mode) == 0o700
    assert stat.S_IMODE((installation.folder / "secret.key").stat().st_mode) == 0o600


def test_an_installation_holds_data_once_it_has_a_row_and_looking_changes_nothing(installation):
    assert installation.run("migrate").returncode == 0
    assert installation.python(HOLDS_DATA) == "False"

    # Ending without closing the database, as a power cut does, leaves the row in the write-ahead log.
    installation.python("from django.contrib.auth.models import Group; Group.objects.create(); import os; os._exit(0)")
    before = contents(installation.folder)

    assert installation.python(HOLDS_DATA) == "True"
    assert contents(installation.folder) == before


@pytest.mark.parametrize("name", ["marks.xlsx", "files/record.pdf", "static/mine.css", "heatlab.sqlite3"])
def test_any_other_file_counts_as_data(installation, name):
    path = installation.folder / name
    path.parent.mkdir(parents=True)
    path.write_text("Somebody's work, which must not be touched.")

    assert installation.python(HOLDS_DATA) == "True"


def test_an_emptied_secret_is_replaced(settings, tmp_path):
    settings.DATA_DIR, settings.SECRET_FILE, settings.SECRET_KEY = tmp_path, tmp_path / "secret.key", "old"
    settings.SECRET_FILE.write_text("\n")

    data_folder.create()

    assert len(settings.SECRET_KEY) >= 50
    assert settings.SECRET_FILE.read_text() == settings.SECRET_KEY


def test_a_folder_that_cannot_be_made_gets_advice(settings, tmp_path):
    (tmp_path / "file").touch()
    settings.DATA_DIR = tmp_path / "file" / "data"

    with pytest.raises(CommandError, match=r"Not a directory.*Set HEATLAB_DATA to a folder you can write to"):
        data_folder.prepare()
