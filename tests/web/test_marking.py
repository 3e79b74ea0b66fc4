import time
from datetime import timedelta
from decimal import Decimal

import pytest
from django.urls import reverse

from experiments_app.models import Attendance, LabDay, LogEntry, Slot
from experiments_app.services import clock
from grading_app.models import Document, Scheme
from grading_app.services import records
from tests.support.lab import MARKS, PASSWORD, client_for
from tests.support.reading import bytes_of, pdf_text, text_of

FORM_MARKS = {f"mark_{key}": str(mark) for key, mark in MARKS.items()}


def suggested(lab, student=None):
    form = client_for(lab.incharge).get(lab.url("mark", student)).context["form"]
    return [field.initial for field in form.mark_fields]


def test_marks_are_suggested_from_working_readings_and_attendance_for_each_student(lab):
    lab.experiment.mode = "check"
    lab.experiment.save()
    lab.fill()
    day = LabDay.objects.create(batch=lab.batch, date=clock.today())
    Attendance.objects.create(day=day, student=lab.partner, status="absent")
    nine_right = {"T_face,1": "77.55", "T_face,4": "33.25", "Q": "31", "A": "0.0707", "q": "438", "ΔT": "44.3"}
    nine_right |= {"R": "1.43", "R″": "0.101", "U": "9.9"}
    for student, answers in ((lab.owner, nine_right), (lab.partner, {"Q": "1"})):
        records.save_write_up(record=lab.record(student), version=0, result="", discussion="", answers=answers)
        lab.hand_in(student, cells={"runs.1.V": "210"})
    assert suggested(lab) == [5, 9, 5, None]
    assert suggested(lab, lab.partner) == [0, 9, 0, None]
    page = text_of(client_for(lab.incharge).get(lab.url("mark")))
    for reason in ("9 of 18 steps right", "over the safety limit", "State Fourier's law"):
        assert reason in page


def test_looking_changes_nothing(lab):
    before = (lab.hand_in().version, LogEntry.objects.count())
    for url in (
        lab.url("mark"),
        lab.url("mark", lab.stranger),
        reverse("grid", args=[lab.batch.pk, lab.experiment.pk]),
    ):
        assert client_for(lab.incharge).get(url).status_code == 200
    assert (lab.record().version, LogEntry.objects.count()) == before
    assert (lab.record().marks, lab.record(lab.stranger).pk) == ({}, None)


def test_the_filter_narrows_the_queue_and_goes_on_to_the_next_record(lab):
    for student in (lab.owner, lab.stranger, lab.partner):
        lab.hand_in(student)
    client = client_for(lab.incharge)
    page = text_of(client.get(reverse("queue"), {"group": "Group 1"}))
    assert "2 of 3" in page
    assert "Stranger" not in page
    signed = client.post(f"{lab.url('mark')}?group=Group+1", {"version": lab.record().version} | FORM_MARKS)
    assert signed.url == f"{lab.url('mark', lab.partner)}?group=Group+1"


def test_signing_asks_for_the_password_after_an_idle_spell_whatever_was_opened_since(lab):
    client, data = client_for(lab.incharge), {"version": lab.hand_in().version} | FORM_MARKS
    session = client.session
    session["seen_at"] = time.time() - 16 * 60
    session.save()
    client.get(reverse("home"))
    assert "Type your password to sign" in text_of(client.post(lab.url("mark"), data))
    refused = client.post(lab.url("mark"), data | {"password": "guess"})
    assert "That is not your password" in text_of(refused)
    assert 'value="8.5"' in refused.content.decode()
    assert lab.record().state == "submitted"
    client.post(lab.url("mark"), data | {"password": PASSWORD})
    assert lab.record().state == "signed"
    assert "Your password" not in text_of(client.get(lab.url("mark", lab.stranger)))


@pytest.mark.parametrize(("waived", "total"), [({}, "23.5"), ({"waive_penalty": "on"}, "26.5")])
def test_a_late_penalty_comes_off_unless_waived(lab, waived, total):
    """Done ten days ago and due three days ago, at one mark a day."""
    Scheme.objects.create(course=lab.course, late_penalty=1)
    first, _ = (LabDay.objects.create(batch=lab.batch, date=clock.today() - timedelta(days=n)) for n in (10, 3))
    Slot.objects.create(day=first, group=lab.owner.group, experiment=lab.experiment)
    with clock.set_to(clock.now() - timedelta(days=10)):
        lab.fill()
    client, version = client_for(lab.incharge), lab.hand_in().version
    assert "3 days late" in text_of(client.get(lab.url("mark")))
    client.post(lab.url("mark"), {"version": version} | FORM_MARKS | waived)
    assert lab.record().total == Decimal(total)


def grid(lab, rows, button):
    data = {f"s{student.pk}-{name}": value for student, row in rows.items() for name, value in row.items()}
    url = reverse("grid", args=[lab.batch.pk, lab.experiment.pk])
    return client_for(lab.incharge).post(url, data | {button: ""}, follow=True)


def test_the_grid_signs_online_paper_and_absent_records_together(lab):
    rows = {
        lab.owner: {"version": lab.hand_in().version, "chosen": "on"} | FORM_MARKS,
        lab.partner: {"version": 0, "chosen": "on", "kind": "paper"} | FORM_MARKS | {"mark_viva": "1"},
        lab.stranger: {"version": 0, "chosen": "on", "kind": "absent"},
    }
    assert "3 records signed" in text_of(grid(lab, rows, "sign"))
    assert [lab.record(student).total for student in rows] == [Decimal("26.5"), Decimal("23.5"), 0]
    absent = pdf_text(bytes_of(client_for(lab.stranger).get(lab.url("record-pdf", lab.stranger))))
    assert "Absent, which counts as 0" in absent


def test_one_bad_mark_in_the_grid_saves_nothing_and_keeps_everything(lab):
    rows = {
        lab.owner: {"version": lab.hand_in().version, "chosen": "on"} | FORM_MARKS,
        lab.partner: {"version": 0, "kind": "paper", "mark_viva": "7"},
    }
    page = grid(lab, rows, "sign")
    assert "Give from 0 to 5" in text_of(page)
    assert 'value="8.5"' in page.content.decode()
    assert not Document.objects.exists()


def test_the_second_marker_is_told_and_overwrites_nothing(lab):
    version = lab.hand_in().version
    lab.sign()
    page = grid(lab, {lab.owner: {"version": version, "chosen": "on"} | FORM_MARKS | {"mark_viva": "1"}}, "sign")
    assert "was signed after you opened the page" in text_of(page)
    assert lab.record().total == Decimal("26.5")


def test_saved_marks_wait_unseen_by_the_student(lab):
    grid(lab, {lab.owner: {"version": lab.hand_in().version, "mark_record": "7.25"}}, "save")
    assert suggested(lab)[0] == Decimal("7.25")
    assert lab.record().total is None
    assert "7.25" not in client_for(lab.owner).get(lab.url("record")).content.decode()


def test_a_query_is_answered_and_reopening_keeps_the_old_version(lab):
    first, student, staff = lab.sign(), client_for(lab.owner), client_for(lab.incharge)
    student.post(lab.url("query-mark"), {"question": "I answered every question."})
    assert "I answered every question." in text_of(staff.get(reverse("queue")))
    staff.post(reverse("answer-query", args=[first.record.queries.get().pk]), {"answer": "So you did."})
    assert "So you did." in text_of(student.get(reverse("home")))

    assert "Give the reason" in text_of(staff.post(lab.url("reopen"), {"version": lab.record().version}))
    staff.post(lab.url("reopen"), {"version": lab.record().version, "reason": "Viva mark too low."})
    assert (lab.record().state, lab.record().total, Document.objects.get().status) == ("submitted", None, "withdrawn")
    lab.sign(marks=MARKS | {"viva": Decimal(5)})
    versions = [(document.status, document.snapshot["marks"]["total"]) for document in Document.objects.all()]
    assert versions == [("superseded", "26.5"), ("valid", "27.5")]
    assert "reopened the record: “Viva mark too low.”" in text_of(student.get(lab.url("record")))


def test_a_query_is_answered_beside_the_marks_and_can_lead_on_to_reopening(lab):
    record = lab.sign().record
    client_for(lab.owner).post(lab.url("query-mark"), {"question": "Why 4 for the viva?"})
    staff, url = client_for(lab.incharge), reverse("answer-query", args=[record.queries.get().pk])
    assert "8.5 / 10 9 / 10 5 / 5 4 / 5 26.5 / 30" in text_of(staff.get(url))
    assert staff.post(url, {"answer": "It should be 5.", "reopen": ""}).url == lab.url("reopen")
    assert record.queries.get().answer == "It should be 5."


@pytest.mark.parametrize("page", ["sheet", "results"])
def test_an_incharge_who_types_readings_in_is_led_on_to_approve_them(lab, page):
    key = lab.fill().pk
    url, onward = reverse(page, args=[key]), f'href="/readings/{key}/review/"'
    assert onward in client_for(lab.incharge).get(url).text
    assert onward not in client_for(lab.owner).get(url).text
