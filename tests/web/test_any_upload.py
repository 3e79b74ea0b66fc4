"""Arbitrary and damaged files, taken from the form to the database: a result or a message, never a traceback."""

import io
import json
import zipfile

import openpyxl
import pytest
from django.core.files.uploadedfile import SimpleUploadedFile
from django.db import transaction
from django.test.client import encode_multipart
from django.urls import reverse
from hypothesis import example, given, settings
from hypothesis import strategies as st

from experiments_app.models import ObservationSet
from experiments_app.rigs.sheet import sample_sheet
from experiments_app.rigs.spec import Rig
from experiments_app.tables import write
from tests.support.forms import forms_of
from tests.support.lab import client_for, sample_cells

ROSTER = "Roll No,Name,Group\n21XX0301,Student Owner,1\n21XX0310,New Student,3\n21XX0311,Other Student,3\n"
MARKS = "Roll No,Name,End examination\n21XX0301,Student Owner,41.5\n21XX0302,Student Partner,AB\n"
AWKWARD = ["", "\0", "a\0b", "NaN", "inf", "1e999", "1e-999", "-0", "9" * 39, "9" * 5000, "w" * 201, "²", "٣", "İ" * 60]
WORDS = st.sampled_from([*AWKWARD, '"', "=1/0", "\u202e", "ß" * 40]) | st.text(max_size=6)


def with_cell(text, place, word):
    rows = [line.split(",") for line in text.splitlines()]
    row = rows[place % len(rows)]
    row[place // len(rows) % len(row)] = word
    return "\n".join(map(",".join, rows))


def spliced(data, place, noise):
    return data[: place % len(data)] + noise + data[place % len(data) + 1 :]


def damaged_workbook(text, place, noise):
    """The damage is inside a sound archive, so that it reaches the reader."""
    book = openpyxl.Workbook()
    for line in text.splitlines():
        book.active.append(line.split(","))
    book.save(sound := io.BytesIO())
    with zipfile.ZipFile(sound) as source, zipfile.ZipFile(out := io.BytesIO(), "w") as archive:
        for name in source.namelist():
            archive.writestr(name, spliced(source.read(name), place, noise) if "sheet1" in name else source.read(name))
    return out.getvalue()


def files_like(text):
    places, encodings = st.integers(0, 999), st.sampled_from(["utf-8", "utf-16"])
    changed = st.builds(str.encode, st.builds(with_cell, st.just(text), places, WORDS), encodings)
    cut = st.builds(spliced, st.just(text.encode()), places, st.binary(max_size=3))
    return changed | cut | st.binary() | st.text().map(str.encode)


def send_and_confirm(client, url, data):
    """Whether it came as far as being stored."""
    preview = client.post(url, {"file": SimpleUploadedFile("any.csv", data)})
    assert preview.status_code in (200, 400)
    confirming = [form for form in forms_of(url, preview) if is_confirmation(form)]
    if not confirming:
        assert any(sign in preview.text for sign in ("notice error", "invalid-feedback", "alert-danger", "will change"))
        return False
    with transaction.atomic():
        answer = client.post(confirming[0].url, confirming[0].values, follow=True)
        transaction.set_rollback(True)
    assert answer.status_code == 200
    return bool(answer.redirect_chain)


def is_confirmation(form):
    return any(name in ("confirm", "list") or name.startswith("end:") for name in form.values)


@pytest.mark.parametrize("name", ["load-roster", "import-end-marks", "import-readings"])
def test_any_file_is_stored_or_explained(lab, name):
    rig = Rig(**lab.experiment.rig)
    text = {"load-roster": ROSTER, "import-end-marks": MARKS}.get(name) or write.as_csv(rig, sample_sheet(rig))
    blank = lab.fill(cells=dict.fromkeys(sample_cells(lab.experiment), ""))
    client, url = client_for(lab.incharge), reverse(name, args=[blank.pk if "readings" in name else lab.batch.pk])
    assert send_and_confirm(client, url, text.encode())

    @settings(max_examples=80)
    @given(files_like(text))
    def any_file(data):
        send_and_confirm(client, url, data)

    @settings(max_examples=4)
    @given(st.integers(400, 1200), st.sampled_from([b"9999999", b"_x0000_", b"_xD800_", b"<", b"\xff"]))
    def any_workbook(place, noise):
        send_and_confirm(client, url, damaged_workbook(text, place, noise))

    any_file()
    any_workbook()
    for word in AWKWARD:
        send_and_confirm(client, url, with_cell(text, -1, word).encode())


def test_any_autosave_is_stored_or_refused(lab):
    observations, client = lab.fill(), client_for(lab.owner)
    cells = sample_cells(lab.experiment)
    typed = WORDS | st.just("\ud800")
    values = st.recursive(st.none() | st.floats() | typed, lambda inner: st.lists(inner, max_size=3), max_leaves=3)
    sound = st.builds(
        lambda cell, now: {cell: [cells.get(cell, ""), now]}, st.sampled_from([*cells, "sheet:remark"]), typed
    )
    edits = sound | st.dictionaries(st.sampled_from(list(cells)) | typed, values | st.tuples(typed, typed), max_size=2)

    @settings(max_examples=80)
    @given(edits.map(json.dumps) | st.text(), st.sampled_from(list(cells)) | WORDS)
    @example("[" * 100_000, "")
    @example("9" * 5000, "")
    def check(text, at):
        with transaction.atomic():
            answer = client.post(reverse("sheet-sync", args=[observations.pk]), {"edits": text, "at": at})
            version = ObservationSet.objects.get(pk=observations.pk).version
            transaction.set_rollback(True)
        if answer.status_code == 400:
            assert answer.json()["why"]
            assert version == observations.version
        else:
            assert answer.json()["version"] == version

    check()


def test_a_deeply_nested_starting_text_is_passed_over(lab):
    observations = lab.fill()
    typed = {"seen": "[" * 100_000, "cell:sheet:remark": "Typed."}
    client_for(lab.owner).post(reverse("sheet", args=[observations.pk]), typed)
    assert ObservationSet.objects.get(pk=observations.pk).remark == "Typed."


def test_a_declared_charset_cannot_bring_in_half_a_character(lab):
    lab.fill()
    body = encode_multipart("x", {"version": 0, "result": "+2AA-"})  # in UTF-7, a lone surrogate
    client_for(lab.owner).generic("POST", lab.url("record"), body, "multipart/form-data; boundary=x; charset=utf-7")
    assert lab.record().result == "+2AA-"
