"""Archives that `restore` refuses before it touches anything."""

import random
import shutil
from types import SimpleNamespace

import pytest
from django.core.management import CommandError, call_command

from heatlab_site.backups import reading
from heatlab_site.installation import contents
from tests.support.archives import FIXTURE, altered, members_of

RECORDS = "rows/grading_app_record.jsonl"


@pytest.fixture
def refusal(settings, tmp_path, monkeypatch):
    """The database is out of bounds here, so a restore that got as far as using it would fail the test."""
    settings.DATA_DIR = tmp_path / "data"
    monkeypatch.setattr(contents, "holds_rows", lambda: False)

    def refused(path):
        with pytest.raises(CommandError) as error:
            call_command("restore", path)
        assert not settings.DATA_DIR.exists()
        assert not settings.MEDIA_ROOT.exists()
        (line,) = str(error.value).splitlines()
        return line

    return refused


@pytest.fixture
def copy(tmp_path):
    return tmp_path / "backup.zip"


def test_a_file_that_is_no_whole_backup(refusal, copy):
    assert "No such file" in refusal(copy)
    assert "Is a directory" in refusal(copy.parent)
    for length in (0, 100, FIXTURE.stat().st_size // 2, -1):
        copy.write_bytes(FIXTURE.read_bytes()[:length])
        assert "damaged or cut short" in refusal(copy)
    assert "not a Heatlab backup" in refusal(altered(copy, {"manifest.json": None}, listed=False))
    assert "manifest.json cannot be read" in refusal(altered(copy, {"manifest.json": b"[1]"}, listed=False))


def test_a_member_that_was_changed_removed_or_added(refusal, copy):
    better = members_of(FIXTURE)[RECORDS].replace(b"26.50", b"29.50")
    assert f"{RECORDS} has changed" in refusal(altered(copy, {RECORDS: better}, listed=False))
    assert "seal/made.p12 is missing" in refusal(altered(copy, {"files/seal/made.p12": None}, listed=False))
    assert "not as the manifest lists" in refusal(altered(copy, {"files/extra.pdf": b"%PDF"}, listed=False))


def test_rows_that_do_not_fit_their_tables(refusal, copy):
    assert f"{RECORDS} cannot be read" in refusal(altered(copy, {RECORDS: b"[1, 2]\n"}))
    assert "wrong number of rows" in refusal(altered(copy, {RECORDS: b""}))
    assert "its tables are not" in refusal(altered(copy, migrations=[["experiments_app", "0001_initial"]]))


@pytest.mark.parametrize(
    "name", ["files/../secret.key", "../outside", "/absolute", "files/a\\..\\b", "files/a\nb", "x"]
)
def test_an_unsafe_name(refusal, copy, name):
    assert "not a name that a backup may hold" in refusal(altered(copy, {name: b"text"}))


@pytest.mark.parametrize("newer", [{"format": 2, "tables": 0}, {"migrations": [["grading_app", "9999_to_come"]]}])
def test_a_newer_heatlabs(refusal, copy, newer):
    assert "made by a newer Heatlab (9.1)" in refusal(altered(copy, heatlab="9.1", **newer))


def test_the_limits(refusal, copy, monkeypatch):
    assert "secret.key is over 10,000 bytes" in refusal(altered(copy, {"keys/secret.key": b"k" * 10_001}))
    monkeypatch.setattr(reading, "SMALL", 0)
    monkeypatch.setattr(reading, "MOST_SWELLING", 10)
    assert "would unpack to over 10 times" in refusal(altered(copy, {"files/zeros": bytes(10_000_000)}))
    monkeypatch.setattr(reading, "MOST_MEMBERS", 5)
    assert "more than 5 files" in refusal(FIXTURE)


def test_a_disk_without_room(refusal, monkeypatch):
    monkeypatch.setattr(shutil, "disk_usage", lambda _: SimpleNamespace(free=3_000_000))
    assert "which has 3 MB free" in refusal(FIXTURE)


def test_a_flipped_bit_is_refused_unless_it_changes_no_content(copy):
    chance, whole, refused = random.Random(7), FIXTURE.read_bytes(), 0
    for turn in range(30):
        spoilt = bytearray(whole)
        spoilt[-chance.randrange(1, 3000 if turn % 2 else len(whole))] ^= 1 << chance.randrange(8)  # often in its index
        copy.write_bytes(spoilt)
        try:
            with reading.opened(copy) as archive:
                archive.verify()
        except CommandError:
            refused += 1
        else:
            assert members_of(copy) == members_of(FIXTURE)
    assert refused >= 15
