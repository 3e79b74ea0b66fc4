"""The reports of a small made-up department. Every expected figure is worked in the comment beside it."""

import io
from datetime import date, timedelta

import pytest
from django.db import connection
from django.test.utils import CaptureQueriesContext
from django.urls import reverse
from django.utils import timezone
from openpyxl import load_workbook

from experiments_app.models import Attendance, Batch, Course, ObservationSet
from experiments_app.services import courses, readings, students
from grading_app.models import EndExam, Record
from tests.support.lab import client_for
from tests.support.marks import batch_page, signed, study
from tests.support.reading import bytes_of, pdf_text, text_of


def marks(*given):
    return dict(zip(("record", "observation", "attendance", "viva"), map(str, given), strict=True))


def page(who, name, **query):
    return client_for(who).get(reverse(name), query)


def last_year(lab, **changes):
    same = {"department": lab.department, "code": lab.course.code, "title": lab.course.title}
    course = Course.objects.create(**same | changes)
    batch = Batch.objects.create(course=course, code=f"OLD-{course.pk}", name=f"Old {course.pk}", year="2025–26")
    return batch, courses.add_experiment(course=course, rig_key="vemu/composite-wall")


@pytest.fixture
def term(lab):
    (second,) = study(lab, 1)
    signed(lab.owner, lab.experiment, 27, marks=marks(9, 9, 5, 4))
    signed(lab.owner, second, 18, maximum=20, marks=marks(5, 5, 4, 4))
    signed(lab.partner, lab.experiment, 9, marks=marks(2, 3, 3, 1))
    since = timezone.now() - timedelta(days=6)
    Record.objects.create(
        student=lab.partner, experiment=second, state="submitted", waiting_since=since, marks={"viva": "5"}
    )
    signed(lab.stranger, lab.experiment, 0, kind="absent")
    signed(lab.stranger, second, None, kind="excused")
    EndExam.objects.create(student=lab.owner, mark=56)
    for number, status in enumerate(("present", "absent"), 1):
        day = lab.batch.days.create(date=date(2026, 8, number))
        Attendance.objects.create(day=day, student=lab.owner, status="present")
        Attendance.objects.create(day=day, student=lab.partner, status=status)
    other = students.enrol(batch=Batch.objects.get(code="ME-B"), roll="0042", name="Student Elsewhere")
    signed(other, lab.experiment, 15, marks=marks(5, 5, 3, 2))
    Record.objects.create(student=other, experiment=second, state="submitted", waiting_since=since - timedelta(days=3))
    return second


def test_the_department_at_a_glance(lab, term):
    response = page(lab.hod, "department-report")
    # 5 of 6 signed; 3 of 4 days attended; internal marks 27, 9 and 0, a mean of 12 in 30; 56 of 70.
    assert "Section A, 2026–27 HT101 3 83.3 1 6 0 75.0 40.0 80.0 2 Section B" in text_of(response)
    assert "0042 Section B, 2026–27 Study 2 9 21XX0302 Section A, 2026–27 Study 2 6" in text_of(response)
    for link in (lab.url("record", lab.partner, term), reverse("batch-report", args=[lab.batch.pk])):
        assert f'href="{link}"' in response.content.decode()
    own = text_of(alone := page(lab.incharge, "department-report"))
    (chart,) = alone.context["report"].parts[2].plots
    assert list(chart.curves[0].y) == [83.3, 75, 40, 80]
    assert "Batches 1 Students 3 Waiting to be marked 1" in own
    assert "Section B" not in own
    assert "You teach or oversee no batch yet." in text_of(page(lab.other_hod, "department-report"))


def test_the_statement_the_risks_and_the_spread(lab, term):
    text = batch_page(lab, "batch-report")
    assert "21XX0301 Student Owner 27 18 of 20 0 27 56 83 100.0 Pass" in text
    assert "21XX0302 Student Partner 9 — 1 9 — — 50.0 Pending 21XX0303 Student Stranger AB EX 0 0 — — — Pending" in text
    assert "A pass needs at least 35% in the end examination" in text
    assert (
        "Why 21XX0302 Student Partner Attendance is 50%, below the 75% needed. "
        "The internal mark so far is 9 of 30, under 40%. 21XX0303 Student Stranger "
        "The internal mark so far is 0 of 30, under 40%. Marked absent: experiment 1. A student"
    ) in text
    assert "2 30.0 60.0 60.0 90.0 2. Study 2 1 90.0 90.0 90.0 90.0" in text  # 9 and 27 of 30; 18 of 20
    assert "Record 2 20.0 55.0 55.0 90.0" in text  # 2 and 9 of 10
    assert "Viva 2 20.0 50.0 50.0 80.0" in text  # 1 and 4 of 5, without the unsigned 5
    assert "80–100% 1 1 0 0 1" in text  # 0%, 30% and 90%


def test_those_who_left_are_listed_but_not_counted(lab, term):
    lab.batch.students.filter(pk=lab.partner.pk).update(left_on=date(2026, 9, 1))
    text = batch_page(lab, "batch-report")
    assert "Students 2 Passed 1 At risk 1 Records signed 100.0% Attendance 100.0% Mean internal mark 45.0%" in text
    assert "Student Partner 9 — 1 9 — — 50.0 Left" in text
    assert "Viva 1 80.0 80.0 80.0 80.0" in text


def test_comparison_is_with_the_same_course_as_far_as_one_may_see(lab, term):
    (old, experiment), (unlike, _) = last_year(lab), last_year(lab, title="Fluids")
    signed(students.enrol(batch=old, roll="7", name="Student Earlier"), experiment, 21)
    text = batch_page(lab, "batch-report", lab.hod)
    assert f"Section B, 2026–27 1 50.0 — 50.0 — 0 0 {old} 1 100.0 — 70.0 — 0 0" in text
    assert str(unlike) not in text
    assert "You teach or oversee no other batch of this course." in batch_page(lab, "batch-report")


@pytest.mark.parametrize("name", ["batch-report", "teach-again"])
def test_queries_do_not_grow_with_the_students(lab, term, name):
    def count():
        batch_page(lab, name, lab.hod)  # which draws any new chart, under a lock
        with CaptureQueriesContext(connection) as queries:
            batch_page(lab, name, lab.hod)
        return len(queries)

    before = count()
    for number in range(5):
        student = students.enrol(batch=lab.batch, roll=f"9{number}", name="Student More")
        signed(student, lab.experiment, 3, marks=marks(1, 1, 1, 0), judgements=judged(Q="wrong:mm for m"))
    assert count() == before


def test_the_statement_as_a_workbook_and_a_pdf(lab, term):
    client, url = client_for(lab.other_incharge), reverse("batch-report", args=[Batch.objects.get(code="ME-B").pk])
    book = load_workbook(io.BytesIO(bytes_of(client.get(url, {"format": "xlsx"}))))
    assert [cell.value for cell in book["Marks statement"][5]][:6] == ["0042", "Student Elsewhere", 15, None, 1, 15]
    assert "0042 Student Elsewhere 15 — 1 15" in pdf_text(bytes_of(client.get(url, {"format": "pdf"})))


def judged(**steps):
    parts = {key: verdict.partition(":") for key, verdict in steps.items()}
    return [{"key": key, "label": f"Find {key}", "verdict": p[0], "slip": p[2]} for key, p in parts.items()]


def test_what_to_teach_again(lab):
    assert "No checked working has been handed in yet." in batch_page(lab, "teach-again")
    other = students.enrol(batch=Batch.objects.get(code="ME-B"), roll="1", name="Student Elsewhere")
    for student, steps in (
        (lab.owner, judged(A="wrong:mm for m", Q="wrong:mm for m", k="carried")),
        (lab.partner, judged(A="right", Q="wrong:mm for m", k="carried")),
        (lab.stranger, judged(A="blank", Q="wrong", k="right")),
        (other, judged(A="wrong:wrong sign", Q="right", k="wrong")),
    ):
        signed(student, lab.experiment, 20, judgements=steps)
    text, title = batch_page(lab, "teach-again"), lab.experiment
    assert "Records checked 3 Steps asked 9 Steps wrong 4" in text
    assert f"1 Find Q {title} 3 3 100.0 0 mm for m 21XX0301 2 Find A {title} 3 1 33.3 1 mm for m" in text
    assert f"mm for m 2 3 Find Q ({title}) It looks as if a length went in as millimetres." in text
    assert "Find k" not in text
    assert "wrong sign" not in text


def taken(batch, experiment, day, values, kind="", faulty=(), state="submitted"):
    """Readings that gave these conductivities against a handbook's 200, with a warning of this kind about T2."""
    reference = {"name": "aluminium", "value": "200 W/(m·K)"}
    findings = [{"si": k, "references": [reference | {"ratio": k / 200}]} for k in values]
    report = {
        "headlines": [{"key": "k", "label": "Conductivity", "unit": "W/(m·K)", "findings": findings}],
        "warnings": [{"kind": kind, "cells": ["runs.0.T2", "runs.1.T2"]}],
    }
    kept = {"rig": experiment.rig, "report": report, "sheet": {"faulty": list(faulty)}, "state": state}
    return ObservationSet.objects.create(batch=batch, experiment=experiment, taken_on=day, **kept)


def test_a_rig_is_followed_across_years(lab):
    taken(*last_year(lab), date(2025, 8, 1), [200, 208], "outlier")
    taken(lab.batch, lab.experiment, date(2026, 8, 1), [180], "decimal", faulty=["runs.*.T7"])
    taken(lab.batch, lab.experiment, date(2026, 8, 8), [160], "outlier", faulty=["runs.*.T2"])
    taken(Batch.objects.get(code="ME-B"), lab.experiment, date(2026, 8, 9), [150], "swapped")
    taken(lab.batch, lab.experiment, date(2026, 8, 15), [900], "outlier", state="returned")
    response = page(lab.hod, "rig-health")
    # The median of 204, 180, 160 and 150 is 170. The first is 2% high; the last three are 10%, 20% and 25% low.
    assert "Conductivity aluminium, 200 W/(m·K) 4 170 W/(m·K) 2.0 -20.0" in text_of(response)
    assert "T2 (temperature) 3 4 1 1 Aug 2025 9 Aug 2026 Listed" in text_of(response)
    points, reference = response.context["report"].parts[2].plots[0].curves
    assert (points.y, set(reference.y)) == ([204, 180, 160, 150], {200})
    own = text_of(page(lab.incharge, "rig-health", rig=lab.experiment.pk))
    assert "No channel was found odd" in own
    assert "Conductivity 8 Aug 2026 ME-A 160 W/(m·K) 1 Aug 2026 ME-A 180 W/(m·K) Each is" in own
    assert page(lab.other_hod, "rig-health", rig=lab.experiment.pk).status_code == 404


def test_real_readings_reach_the_rigs_report(lab):
    assert "No results yet" in text_of(page(lab.incharge, "rig-health"))
    for student in (lab.owner, lab.stranger):
        readings.save_cells(observations=lab.fill(student), edits={"faulty:runs.*.T7": readings.Edit("", "yes")})
        lab.hand_in(student)
    text = text_of(page(lab.incharge, "rig-health"))
    assert "T7 (temperature) 2 2 2" in text
    assert "Conductivity of the mild steel mild steel, 54 W/(m·K) 2" in text


def test_the_department_report_is_of_one_year_and_costs_nothing_for_the_others(lab, term):
    def latest():
        with CaptureQueriesContext(connection) as queries:
            text = text_of(page(lab.hod, "department-report"))
        return text, len(queries)

    latest()
    _, before = latest()
    (old, _), (older, _) = last_year(lab), last_year(lab)
    Batch.objects.filter(pk=older.pk).update(year="AY 2024/25")
    Batch.objects.filter(code="ME-B").update(year="2026 - 27")
    text, after = latest()
    assert "2026–27 2025–26 AY 2024–25 Batches of 2026–27 PDF Workbook Batches 2 " in text
    assert (old.name in text, after) == (False, before)
    chosen = page(lab.hod, "department-report", year="2025–26")
    assert f"{old} HT101" in text_of(chosen)
    assert "Section A" not in text_of(chosen)
    assert b"?year=2025%E2%80%9326&amp;format=pdf" in chosen.content
    assert "Batches of 2026–27" in text_of(page(lab.hod, "department-report", year="1999"))


def test_the_home_page_folds_away_all_but_two_years_unless_a_record_waits(lab, term):
    (old, _), (older, _), (late, experiment) = last_year(lab), last_year(lab), last_year(lab)
    Batch.objects.filter(pk__in=[older.pk, late.pk]).update(year="2024–25")
    student = students.enrol(batch=late, roll="7", name="Student Earlier")
    Record.objects.create(student=student, experiment=experiment, state="submitted", waiting_since=timezone.now())
    shown, _, folded = text_of(page(lab.hod, "home")).partition("1 earlier batch ")
    assert [batch.name in shown for batch in (lab.batch, old, older, late)] == [True, True, False, True]
    assert older.name in folded


@pytest.mark.parametrize("name", ["batch-report", "attainment", "register", "certificates", "books"])
def test_an_empty_batch_says_who_adds_its_students(lab, name):
    batch, _ = last_year(lab)
    batch.incharges.add(lab.incharge)
    url = reverse(name, args=[batch.pk])
    assert "no students yet. Its in-charge, Test incharge, adds them." in text_of(client_for(lab.hod).get(url))
    assert f'href="{reverse("roster", args=[batch.pk])}">Add them' in client_for(lab.incharge).get(url).text
