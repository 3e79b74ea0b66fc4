import errno
import os
import resource
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path

import pytest
from django.core.files.base import ContentFile
from django.core.files.storage import default_storage
from django.utils import timezone

from grading_app.documents import seal
from grading_app.services import sealing


def on_disk(settings):
    return sorted(path.name for path in Path(settings.MEDIA_ROOT).rglob("*") if path.is_file())


def test_a_file_is_flushed_before_it_is_named_and_its_folder_after(settings, monkeypatch):
    target, flushed = Path(settings.MEDIA_ROOT, "a", "b.pdf"), []
    monkeypatch.setattr(os, "fsync", lambda descriptor: flushed.append((os.fstat(descriptor), target.exists())))
    assert default_storage.save("a/b.pdf", ContentFile(b"whole")) == "a/b.pdf"
    (file, named_then), (folder, named_later) = flushed[-2:]
    assert (file.st_ino, file.st_size, named_then) == (target.stat().st_ino, 5, False)
    assert (folder.st_ino, named_later) == (target.parent.stat().st_ino, True)
    assert (target.stat().st_mode & 0o777, target.parent.stat().st_mode & 0o777) == (0o600, 0o700)
    assert on_disk(settings) == ["b.pdf"]


def test_a_write_that_runs_out_of_room_leaves_nothing(settings):
    usual = resource.getrlimit(resource.RLIMIT_FSIZE)
    resource.setrlimit(resource.RLIMIT_FSIZE, (1000, usual[1]))
    try:
        with pytest.raises(OSError, match="too large"):
            default_storage.save("big.pdf", ContentFile(bytes(2000)))
    finally:
        resource.setrlimit(resource.RLIMIT_FSIZE, usual)
    assert on_disk(settings) == []


def test_writers_of_one_name_do_not_overwrite_each_other():
    with ThreadPoolExecutor(8) as pool:
        names = list(pool.map(lambda n: default_storage.save("a/same.txt", ContentFile(str(n))), range(40)))
    assert [Path(default_storage.path(name)).read_text() for name in names] == [str(n) for n in range(40)]


def test_it_works_on_a_file_system_without_links(settings, monkeypatch):
    def refuse(*_):
        raise OSError(errno.EPERM, "Operation not permitted")

    monkeypatch.setattr(os, "link", refuse)
    default_storage.save("a.txt", ContentFile(b"whole"))
    assert on_disk(settings) == ["a.txt"]
    assert Path(settings.MEDIA_ROOT, "a.txt").read_bytes() == b"whole"


def test_what_a_killed_writer_left_is_hidden_and_later_cleared(settings):
    default_storage.save("a.txt", ContentFile(b"a"))
    for name in (".unfinished-old", ".unfinished-new"):
        Path(settings.MEDIA_ROOT, name).touch()
    os.utime(Path(settings.MEDIA_ROOT, ".unfinished-old"), (0, 0))
    assert default_storage.listdir("") == ([], ["a.txt"])
    default_storage.save("b.txt", ContentFile(b"b"))
    assert on_disk(settings) == [".unfinished-new", "a.txt", "b.txt"]


def test_the_seals_key_outlives_a_replacement_that_fails(lab, monkeypatch):
    def no_room_for_the_new(name, content):
        if content.read() == new.bundle:
            raise OSError(errno.ENOSPC, "No space left on device")
        return save(name, content)

    old, new = (seal.make_key(name, timezone.now()) for name in ("Old", "New"))
    sealing.use_own_key(key=old, by=lab.admin)
    save = default_storage.save
    with monkeypatch.context() as patch:
        patch.setattr(default_storage, "save", no_room_for_the_new)
        with pytest.raises(OSError, match="No space"):
            sealing.use_own_key(key=new, by=lab.admin)
    assert sealing.own_key().fingerprint == old.fingerprint
    sealing.use_own_key(key=new, by=lab.admin)
    assert sealing.own_key().fingerprint == new.fingerprint
    assert default_storage.listdir("seal")[1] == ["own.p12"]
