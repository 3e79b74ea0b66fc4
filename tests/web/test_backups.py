"""Making backups: by command, daily and by download; what staff are told; and resetting a password."""

import errno
import hashlib
import io
import json
import os
import re
import stat
from concurrent.futures import ThreadPoolExecutor
from datetime import UTC, datetime, timedelta

import pytest
from django.apps import apps
from django.core.files.base import ContentFile
from django.core.files.storage import default_storage
from django.core.management import CommandError, call_command
from django.db import connection
from django.test import Client
from django.urls import reverse
from django.utils import timezone

from experiments_app.models import Course, Department, LogEntry, User
from experiments_app.services import clock
from heatlab_site.backups import automatic, rows, schema
from heatlab_site.installation import contents
from tests.support.archives import members_of, rows_of
from tests.support.lab import PASSWORD, client_for
from tests.support.pictures import add_photo
from tests.support.reading import bytes_of, text_of

MONDAY = datetime(2026, 8, 3, 9, 30, tzinfo=UTC)


@pytest.fixture
def folder(settings, tmp_path):
    settings.BACKUPS_DIR, settings.BACKUPS_KEPT = tmp_path / "backups", 3
    return settings.BACKUPS_DIR


def run(*arguments):
    printed = io.StringIO()
    call_command(*arguments, stdout=printed, stderr=printed)
    return printed.getvalue()


def home(person):
    return text_of(client_for(person).get("/"))


def days_in_august(folder):
    return sorted(path.name[25:27] for path in folder.glob("heatlab-*-2026-08-*-daily.zip"))


def daily_on(day, minutes=0):
    with clock.set_to(MONDAY + timedelta(days=day, minutes=minutes)):
        return automatic.daily()


def test_an_archive_is_private_lists_its_contents_and_leaves_out_scratch(lab, tmp_path, settings):
    photo = add_photo(lab)
    for name in ("plots/ab/a.svg", "uploads/a", "manuals/1/a.pdf", "exports/1.pdf", "storage-id", "seal/own.p12"):
        default_storage.save(name, ContentFile(b"content"))

    run("backup", path := tmp_path / "backup.zip")

    members = members_of(path)
    manifest = json.loads(members.pop("manifest.json"))
    assert stat.S_IMODE(path.stat().st_mode) == 0o600
    assert (manifest["format"], manifest["missing"]) == (1, [])
    assert {name: entry["sha256"] for name, entry in manifest["members"].items()} == {
        name: hashlib.sha256(content).hexdigest() for name, content in members.items()
    }
    others = {name for name in members if not name.startswith(("rows/experiments_app_", "rows/grading_app_"))}
    assert others == {"keys/secret.key", "files/seal/own.p12", f"files/{photo.file}"}
    assert members["keys/secret.key"] == settings.SECRET_KEY.encode()


def test_every_table_is_backed_up_or_known_to_hold_nobodys_work():
    left_out = {model._meta.db_table for model in apps.get_models() if model._meta.app_label not in schema.APPS}
    unexplained = {name for name in left_out if not name.startswith(contents.BOOKKEEPING_TABLES)}
    assert unexplained == {"auth_group"}  # which Heatlab does not use


def test_a_writer_is_not_held_up_and_is_not_half_seen(transactional_db, tmp_path, monkeypatch):
    Department.objects.create(name="Before")
    lines = rows.lines

    def write():
        Course.objects.create(department=Department.objects.create(name="During"), title="During")
        connection.close()

    def interrupted(table):
        if table._meta.db_table == "experiments_app_department":  # The courses have been read.
            with ThreadPoolExecutor() as elsewhere:
                elsewhere.submit(write).result()
        return lines(table)

    monkeypatch.setattr(rows, "lines", interrupted)
    run("backup", path := tmp_path / "backup.zip")

    assert [row["name"] for row in rows_of(path, "experiments_app_department")] == ["Before"]
    assert Course.objects.get().department.name == "During"


def test_a_full_disk_leaves_the_earlier_backup_and_no_scrap(lab, tmp_path, monkeypatch):
    run("backup", path := tmp_path / "backup.zip")
    earlier = path.read_bytes()

    def full(_):
        raise OSError(errno.ENOSPC, "No space left on device")

    monkeypatch.setattr(os, "fsync", full)
    with pytest.raises(CommandError, match=r"backup\.zip \(No space left on device\)"):
        run("backup", path)
    assert [file.read_bytes() for file in tmp_path.iterdir()] == [earlier]


def test_it_writes_over_nothing_but_a_backup(lab, tmp_path, settings):
    (marks := tmp_path / "marks.xlsx").write_text("Marks")
    places = {marks: "left alone", tmp_path: "is a folder", tmp_path / "no" / "b.zip": "No such file"}
    for place, words in (places | {settings.MEDIA_ROOT / "b.zip": "among the files"}).items():
        with pytest.raises(CommandError, match=words):
            run("backup", place)
    assert marks.read_text() == "Marks"


def test_one_is_taken_each_day_however_briefly_it_runs_and_only_its_own_are_pruned(lab, folder):
    folder.mkdir()
    others = [folder / name for name in ("mine.zip", "heatlab-00000000-2020-01-01-daily.zip")]
    for other in others:
        other.touch()
    others.append(automatic.before_upgrade()[0])

    for day in range(5):
        assert daily_on(day, minutes=-10 * day)  # always less than 24 hours after the last
    written = {path: path.stat().st_ino for path in folder.iterdir()}
    assert daily_on(4, minutes=60)

    assert days_in_august(folder) == ["05", "06", "07"]
    assert {path: path.stat().st_ino for path in folder.iterdir()} == written
    assert all(other.exists() for other in others)


def test_an_empty_installation_takes_none(db, folder):
    assert automatic.daily()
    assert not folder.exists()


def test_backups_that_lack_a_file_say_so_and_push_out_none(lab, folder, settings):
    settings.BACKUPS_KEPT, photo = 1, add_photo(lab)
    daily_on(0)
    default_storage.delete(str(photo.file))
    daily_on(1)

    assert days_in_august(folder) == ["03", "04"]
    assert "some files were missing" in home(lab.hod)
    assert str(photo.file) in text_of(client_for(lab.admin).get(reverse("backups")))


def test_staff_see_the_age_and_any_failure_until_it_is_mended(lab, folder):
    assert "No backup has been made yet." in home(lab.incharge)
    with clock.set_to(timezone.now() - timedelta(days=4, minutes=1)):
        automatic.daily()
    assert "The latest backup was made 4 days ago. Tell an administrator." in home(lab.incharge)
    assert "backup" not in home(lab.owner)

    folder.rename(folder.with_name("unplugged"))
    folder.touch()
    assert not automatic.daily()
    assert "The daily backup failed" in home(lab.incharge)
    assert str(folder) not in home(lab.incharge)
    assert f"{folder} (File exists)" in text_of(client_for(lab.admin).get(reverse("backups")))

    folder.unlink()
    assert automatic.daily()
    assert not re.search("failed|Tell an administrator|4 days", home(lab.incharge))


def test_a_download_needs_the_password_and_is_logged(lab):
    client = client_for(lab.admin)
    assert "Type your password" in text_of(client.post(reverse("backups")))
    assert "That is not your password." in text_of(client.post(reverse("backups"), {"password": "wrong"}))
    assert not LogEntry.objects.filter(action="downloaded a backup").exists()

    response = client.post(reverse("backups"), {"password": PASSWORD}, headers={"Accept-Encoding": "gzip"})

    assert response["Content-Disposition"].startswith("attachment")
    students = rows_of(io.BytesIO(bytes_of(response)), "experiments_app_student")
    assert [row["roll"] for row in students] == ["21XX0301", "21XX0302", "21XX0303"]
    assert LogEntry.objects.get(action="downloaded a backup").actor == lab.admin
    assert "By Test admin" in text_of(client.get(reverse("backups")))


def test_an_export_whose_zip_was_left_out_asks_to_be_made_again(lab, tmp_path):
    lab.batch.exports.create(asked_by=lab.hod, asked_at=MONDAY, finished_at=MONDAY, file="exports/books-1.zip")

    assert "lost" not in run("backup", tmp_path / "backup.zip")
    page = client_for(lab.incharge).get(reverse("books-zip", args=[lab.batch.pk]), follow=True)
    assert "Make one here." in text_of(page)


def test_a_reset_password_works_once_even_after_a_lock_and_is_logged(lab):
    client, earlier = Client(), client_for(lab.admin)
    for _ in range(6):
        client.post(reverse("login"), {"username": "admin", "password": "forgotten"})

    password = re.search(r"is: (\S+)", run("reset_password", "Admin"))[1]

    page = client.post(reverse("login"), {"username": "admin", "password": password}, follow=True)
    assert page.request["PATH_INFO"] == reverse("password")
    assert earlier.get("/").url.startswith(reverse("login"))
    line = LogEntry.objects.get(action="issued a one-time password")
    assert (line.actor, line.subject) == (None, f"user:{lab.admin.pk}")


@pytest.mark.parametrize("given", [(), ("nobody",), ("hod",)])
def test_a_reset_for_no_usable_account_lists_the_administrators(lab, given):
    User.objects.filter(username="hod").update(is_active=False)
    with pytest.raises(CommandError, match=r"The administrators are: admin \(Test admin\)\.$"):
        run("reset_password", *given)
