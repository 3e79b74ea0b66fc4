from decimal import Decimal

import pytest
from django.db import connection
from django.test.utils import CaptureQueriesContext
from django.urls import reverse

from experiments_app.models import LogEntry
from experiments_app.services import log, students
from experiments_app.services.errors import RefusedError
from grading_app.models import Document
from grading_app.services import records
from tests.support.lab import MARKS, client_for
from tests.support.reading import bytes_of, pdf_text, text_of

FORM_MARKS = {f"mark_{key}": str(mark) for key, mark in MARKS.items()}


def write(lab, version, readings_version=0, **fields):
    data = {"version": version, "readings_version": readings_version, "result": "U = 9.9", "discussion": "Close."}
    return client_for(lab.owner).post(lab.url("record"), data | fields, follow=True)


def mark(lab, version, **fields):
    return client_for(lab.incharge).post(lab.url("mark"), {"version": version} | fields, follow=True)


def test_looking_makes_no_record(lab):
    assert "There are no readings yet" in text_of(client_for(lab.owner).get(lab.url("record")))
    assert not lab.owner.records.exists()


def test_handing_in_locks_the_record_and_the_readings(lab):
    write(lab, 0, lab.fill().version, hand_in="")
    record = lab.record()
    assert (record.state, record.observations.state) == ("submitted", "submitted")
    page = write(lab, record.version, discussion="Second thoughts.")
    assert "locked" in text_of(page)
    assert "Second thoughts." in text_of(page)
    assert lab.record().discussion == "Close."


@pytest.mark.parametrize(
    ("cells", "fields", "cause"),
    [
        ({"runs.0.V": "abc"}, {}, "cannot be worked out"),
        ({}, {"discussion": ""}, "Write both your result and your discussion"),
        ({}, {"readings_version": 1}, "The readings changed after you opened this page"),
    ],
)
def test_a_refused_hand_in_keeps_the_draft(lab, cells, fields, cause):
    page = write(lab, 0, hand_in="", **{"readings_version": lab.fill(cells=cells).version} | fields)
    assert cause in text_of(page)
    assert (lab.record().state, lab.record().result) == ("draft", "U = 9.9")


def test_a_stale_write_up_is_shown_beside_the_newer_one(lab):
    write(lab, 0, discussion="From the phone.")
    page = text_of(write(lab, 0, discussion="From the library."))
    assert "From the phone." in page
    assert "From the library." in page
    assert lab.record().discussion == "From the phone."


def test_a_returned_record_keeps_its_first_time_of_submission(lab):
    first = lab.hand_in()
    assert "Say what the student should put right" in text_of(mark(lab, first.version, **{"return": ""}))
    mark(lab, first.version, remark="Give units.", **{"return": ""})
    assert "Give units." in text_of(client_for(lab.owner).get(reverse("home")))
    assert lab.hand_in().submitted_at == first.submitted_at


def test_a_retake_returns_unsigned_records_and_leaves_signed_ones(lab):
    lab.sign()
    observations = lab.hand_in(lab.partner).observations
    records.ask_for_retake(observations=observations, remark="T3 is loose.", by=lab.incharge)
    lab.fill(lab.partner, cells={"runs.0.T3": "76.9"})
    assert (lab.record().state, lab.record(lab.partner).state) == ("signed", "returned")
    assert "76.9" not in text_of(client_for(lab.owner).get(lab.url("record")))
    assert "76.9" in text_of(client_for(lab.partner).get(lab.url("record", lab.partner)))


def test_signing_totals_the_marks_approves_the_readings_and_happens_once(lab):
    version = lab.hand_in().version
    mark(lab, version, sign="", **FORM_MARKS)
    second = mark(lab, version, sign="", **FORM_MARKS | {"mark_viva": "1"})
    record = lab.record()
    assert (record.state, record.total, record.observations.state) == ("signed", Decimal("26.5"), "approved")
    assert "was signed after you opened the page" in text_of(second)
    assert Document.objects.count() == 1


@pytest.mark.parametrize("viva", ["5.5", "-1", "", "nan", "four"])
def test_a_mark_out_of_range_is_refused(lab, viva):
    page = mark(lab, lab.hand_in().version, sign="", **FORM_MARKS | {"mark_viva": viva})
    assert page.context["form"].errors.keys() == {"mark_viva"}
    assert 'value="8.5"' in page.content.decode()
    assert lab.record().state == "submitted"


def test_the_service_refuses_a_mark_out_of_range_too(lab):
    with pytest.raises(RefusedError, match="Viva must be from 0 to 5"):
        lab.sign(marks=MARKS | {"viva": Decimal(6)})


def test_a_signed_record_outlasts_changes_to_the_course(lab):
    document = lab.sign()
    Document.objects.update(file="")
    lab.experiment.title, lab.experiment.text["aim"] = "Renamed", "Another aim."
    lab.experiment.save()
    text = pdf_text(bytes_of(client_for(lab.owner).get(reverse("document", args=[document.pk]))))
    assert "Composite wall" in text
    assert "Renamed" not in text
    assert "Another aim" not in text
    assert "DRAFT" not in text


def test_an_unsigned_pdf_is_a_draft_and_users_text_stays_text(lab):
    lab.fill()
    write(lab, 0, discussion='<img src="nothing.png"> & <b>bold</b>')
    text = pdf_text(bytes_of(client_for(lab.owner).get(lab.url("record-pdf"))))
    assert "DRAFT: not signed" in text
    assert '<img src="nothing.png"> & <b>bold</b>' in text


def test_each_change_of_state_is_a_line_of_one_chain(lab):
    lab.sign()
    previous, entries = "", list(LogEntry.objects.all())
    for entry in entries:
        assert entry.digest == log.line_digest(entry, previous)
        previous = entry.digest
    assert [entry.action for entry in entries] == [
        "began the readings",
        "submitted the readings",
        "handed the record in",
        "approved the readings",
        "signed the record",
        "built the PDF",
    ]


def test_the_queue_holds_only_ones_own_batches(lab):
    lab.hand_in()
    assert "Student Owner" in text_of(client_for(lab.incharge).get(reverse("queue")))
    for other in (lab.other_incharge, lab.hod, lab.partner):
        assert "Student Owner" not in text_of(client_for(other).get(reverse("queue")))


def test_the_batch_page_takes_no_more_queries_for_more_students(lab, django_assert_num_queries):
    client, url = client_for(lab.hod), reverse("batch", args=[lab.batch.pk])
    client.get(url)  # the first page of a login also notes the time
    with CaptureQueriesContext(connection) as few:
        client.get(url)
    count = len(few)
    for n in range(3):
        lab.hand_in(students.enrol(batch=lab.batch, roll=f"L{n}", name="Student Late"))
    with django_assert_num_queries(count):
        assert text_of(client.get(url)).count("Student Late") == 3


def test_a_page_is_compressed_but_a_pdf_keeps_its_length(lab, blank_pdfs):
    lab.sign()
    client = client_for(lab.owner)
    page, pdf = (client.get(lab.url(name), headers={"Accept-Encoding": "gzip"}) for name in ("record", "record-pdf"))
    assert page["Content-Encoding"] == "gzip"
    assert "Content-Encoding" not in pdf
    assert int(pdf["Content-Length"]) == len(pdf.getvalue())
