"""Nothing that is done through Heatlab is reported."""

from concurrent.futures import ThreadPoolExecutor
from dataclasses import replace
from datetime import timedelta
from decimal import Decimal

import pytest
from django.db import connection
from django.test.utils import CaptureQueriesContext

from experiments_app.models import Course, LogEntry, LogHead, ObservationSet
from experiments_app.rigs.spec import Rig
from experiments_app.services import attendance, clock, course_edits, log, photos, places, rigs
from experiments_app.services.rotation import days, groups
from experiments_app.services.rotation.timetable import Timetable
from grading_app.audit import chain, walking
from grading_app.models import Component, Document, Extension, Record
from grading_app.services import (
    books,
    certificates,
    course_copies,
    extensions,
    lab_days,
    queries,
    recomputing,
    records,
    schemes,
    signing,
)
from tests.support.audit import certify, examine, hold_a_day, play_a_term, said
from tests.support.lab import MARKS, build_lab
from tests.support.pictures import add_photo


def after_each(flow):
    for step in flow:
        assert said() == [], step


def act(service, lab, student=None, experiment=None, **more):
    record = lab.record(student, experiment)
    return service(record=record, version=record.version, by=lab.incharge, **more)


def correct(student, **changes):
    student.refresh_from_db()
    was = places.Details.of(student)
    return places.correct_student(student=student, details=replace(was, **changes), version=was.version, by=None)


def version_of(day):
    return Timetable(day.batch).day(day).version


def test_returning_reopening_and_signing_again(lab):
    def flow():
        yield photos.remove_photo(photo=add_photo(lab), by=lab.owner.user)
        yield add_photo(lab), lab.hand_in(), lab.hand_in(lab.partner)
        yield act(signing.save_marks, lab, marks={"viva": Decimal("3.50")})
        yield act(records.return_record, lab, remark="Say why.")
        yield records.save_write_up(
            record=lab.record(), version=lab.record().version, result="A", discussion="B" * 3000
        )
        yield lab.sign()
        yield queries.ask(record=lab.record(), question="Why?", by=lab.owner.user)
        yield act(signing.reopen_record, lab, reason="A slip.")
        yield lab.sign(marks=MARKS | {"viva": Decimal("4.50")})
        yield act(records.return_record, lab, lab.partner, remark="Take them again.", retake=True)
        yield lab.fill(cells={"runs.0.V": "101"})
        yield act(signing.reopen_record, lab, reason="New readings.")
        yield lab.sign(), lab.hand_in(lab.partner)
        for student in (lab.partner, lab.stranger):
            for kind in ("paper", "absent", "excused"):
                yield act(signing.sign_record, lab, student, marks=MARKS, remark="Seen.", kind=kind)
                yield act(signing.reopen_record, lab, student, reason="Wrong student.")

    after_each(flow())
    assert Document.objects.count() == 9


def test_certificates_and_books(lab):
    def flow():
        yield play_a_term(lab)
        yield examine(lab, lab.owner, "52.5", "AB"), examine(lab, lab.partner, "", "40.50")
        yield examine(lab, lab.partner, "40.5", "")
        yield correct(lab.owner, name="Student Renamed"), books.issued(correct(lab.owner))
        yield certify(lab), books.issued(lab.owner)
        yield act(signing.reopen_record, lab, reason="A slip.")
        yield lab.sign(), certificates.endorse(student=lab.owner, by=lab.incharge)
        yield act(signing.reopen_record, lab, reason="Another.")
        yield lab.sign(), certify(lab)
        yield books.issued(lab.owner)

    after_each(flow())
    assert set(lab.owner.documents.filter(kind="book").values_list("status", flat=True)) == {"superseded", "valid"}


def test_changes_to_the_roster_and_to_lab_days(lab):
    by, today = lab.incharge, clock.today()

    def flow():
        yield (day := hold_a_day(lab)), (readings := lab.fill())
        yield correct(lab.owner, roll="X"), correct(lab.stranger, roll="21XX0301"), correct(lab.owner, roll="21XX0303")
        details = places.Details("21XX0304", "Student Late", lab.owner.group, today)
        yield (late := places.add_student(batch=lab.batch, details=details, link=False, by=by)), lab.fill(late)
        yield correct(late, joined_on=None), places.leave(student=late, on=today, by=by)
        yield places.come_back(student=late, by=by)
        yield groups.move_students(batch=lab.batch, students=[lab.stranger], to=lab.owner.group, by=by)
        yield lab_days.add_participant(observations=readings, student=lab.stranger, by=by)
        yield lab_days.remove_participant(observations=readings, student=lab.partner, by=by)
        yield lab_days.correct_date(observations=readings, was=today, taken_on=today - timedelta(days=9), by=by)
        yield [attendance.mark(day=day, student=each, status="", by=by) for each in lab.batch.students.all()]
        yield days.move_day(day=day, to=today - timedelta(days=1), version=version_of(day), by=by)
        day.refresh_from_db()
        yield [attendance.mark(day=day, student=late, status=status, by=by) for status in ("excused", "present")]
        yield attendance.mark(day=day, student=late, status="", by=by)
        yield days.remove_day(day=day, version=version_of(day), by=by)

    after_each(flow())


def test_changes_to_the_course_and_its_rigs(lab):
    by, rig = lab.incharge, Rig(**lab.experiment.rig)
    lab.experiment.rig["dimensions"]["diameter"]["value"] = 600
    wider, extra = Rig(**lab.experiment.rig), course_edits.add_study(course=lab.course, title="Study", by=by)
    lab.experiment.refresh_from_db()

    def flow():
        yield lab.sign(), lab.hand_in(lab.partner), lab.fill(lab.stranger)
        rigs.save_rig(experiment=lab.experiment, began_as=rig, rig=wider, by=by)
        lab.experiment.refresh_from_db()
        seen = {
            "previewed": recomputing.edition(lab.experiment),
            "versions": dict(ObservationSet.objects.values_list("pk", "version")),
        }
        assert recomputing.recompute(experiment=lab.experiment, by=by, **seen) == 2
        yield "recomputed"
        parts = [Component("record", "Record", Decimal("20.0")), Component("", "Quiz", Decimal(5))]
        figures = {"late_penalty": Decimal("0.50"), "best_of": 8, "internal_examiner": True}
        yield schemes.save_scheme(course=lab.course, version=0, parts=parts, figures=figures, by=by)
        yield course_copies.copy_course(course=Course.objects.get(), code="HT102", title="Copy", by=by)
        for week, cells in enumerate([{lab.owner.group_id: extra.pk}, {}], 1):
            day = days.add_day(batch=lab.batch, on=clock.today() + timedelta(weeks=week), make_up=False, by=by)
            days.set_cells(day=day, cells=cells, version=version_of(day), by=by)
        terms = {"experiment": extra, "until": clock.today() + timedelta(weeks=5), "reason": "Ill"}
        yield extensions.grant_extension(batch=lab.batch, students=[lab.owner, lab.partner], by=by, **terms)
        yield extensions.withdraw_extensions(batch=lab.batch, keys=[Extension.objects.first().pk], by=by)
        yield course_edits.remove(experiment=extra, by=by)

    after_each(flow())


def test_the_lines_of_an_earlier_version_say_less_and_are_still_used(lab):
    play_a_term(lab)
    act(signing.reopen_record, lab, reason="A slip.")
    correct(lab.stranger, roll="21XX0399")
    LogEntry.objects.filter(action="built the PDF").delete()
    previous, newer = "", ("stored", "issued", "student", "students", "file", "caption")
    for line in list(LogEntry.objects.all()):
        line.detail = {key: value for key, value in line.detail.items() if key not in newer}
        if line.action == "submitted the readings":
            line.detail["sheet"] = log.digest_of(ObservationSet.objects.get().sheet)
        previous = line.digest = log.line_digest(line, previous)
        line.save()
    LogHead.objects.update(digest=previous)
    assert said() == []
    lab.sign()
    assert said() == []
    lab.stranger.attendance.update(status="present")
    assert said() == [f"ME-A, 21XX0399: The attendance on {lab.day} is present, and should be absent."]


@pytest.mark.django_db(transaction=True)
def test_a_record_signed_part_way_through_is_neither_held_up_nor_seen(monkeypatch):
    lab, walk = play_a_term(build_lab()), chain._tail

    def sign():
        try:
            return lab.sign(lab.partner)
        finally:
            connection.close()

    def sign_meanwhile(last):
        with ThreadPoolExecutor(1) as elsewhere:
            elsewhere.submit(sign).result()
        return walk(last)

    monkeypatch.setattr(chain, "_tail", sign_meanwhile)
    assert said() == []
    monkeypatch.setattr(chain, "_tail", walk)
    assert (Record.objects.filter(state="signed").count(), said()) == (2, [])


def test_queries_grow_by_the_page_and_no_row_is_lost_between_pages(lab, monkeypatch):
    def queries_made():
        with CaptureQueriesContext(connection) as made:
            assert said() == []
        return len(made)

    play_a_term(lab)
    studies = [course_edits.add_study(course=lab.course, title=f"Study {n}", by=lab.incharge) for n in range(4)]
    few = queries_made()
    for study in studies:
        for student in (lab.partner, lab.stranger):
            act(signing.sign_record, lab, student, study, marks=MARKS, remark="", kind="paper")
    assert queries_made() == few
    monkeypatch.setattr(walking, "PAGE", 2)
    assert said() == []
    Record.objects.update(penalty=1)
    assert len(said()) == 10
