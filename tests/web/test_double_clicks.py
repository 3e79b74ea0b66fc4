"""A form sent twice, as a browser sends it: with its page's token, and the cookies that it had before the first."""

import copy
import re

import pytest
from django.test import Client
from django.urls import reverse

from experiments_app.models import Batch, Department, LastAnswer, LogEntry, User
from grading_app.models import Document
from grading_app.services import records
from heatlab_site.web import repeats
from tests.support.lab import MARKS, client_for
from tests.support.pictures import picture
from tests.support.reading import text_of
from tests.support.threads import at_once

pytestmark = pytest.mark.usefixtures("blank_pdfs")

SIGNATURE = {"sign": "", **{f"mark_{key}": mark for key, mark in MARKS.items()}}


class Page:
    def __init__(self, person, url):
        self.url, self.client = url, client_for(person)
        html = self.client.get(reverse("password")).content.decode()
        self.token = re.search(r'name="csrfmiddlewaretoken" value="(\w+)"', html)[1]

    def press(self, fields, **options):
        client = Client(enforce_csrf_checks=True)
        client.cookies = copy.deepcopy(self.client.cookies)
        return client.post(self.url, fields | {"csrfmiddlewaretoken": self.token}, **options)


def hand_in(lab):
    fields = {"version": 0, "readings_version": lab.fill().version, "result": "R", "discussion": "D", "hand_in": ""}
    return lab.owner, lab.url("record"), fields


def submit(lab):
    readings = lab.fill()
    return lab.owner, reverse("sheet", args=[readings.pk]), {"version": readings.version, "submit_readings": ""}


def sign(lab):
    return lab.incharge, lab.url("mark"), SIGNATURE | {"version": lab.hand_in().version}


def send_back(lab):
    return lab.incharge, lab.url("mark"), {"version": lab.hand_in().version, "return": "", "remark": "Units"}


def reopen(lab):
    return lab.incharge, lab.url("reopen"), {"version": lab.sign().record.version, "reason": "A slip"}


def query(lab):
    lab.sign()
    return lab.owner, lab.url("query-mark"), {"question": "Why?"}


def add_student(lab):
    return lab.incharge, reverse("add-student", args=[lab.batch.pk]), {"roll": "21XX0304", "name": "Student New"}


def add_day(lab):
    return lab.incharge, reverse("add-rotation-day", args=[lab.batch.pk]), {"on": "2027-01-04"}


def add_batch(lab):
    fields = {"course": lab.course.pk, "code": "ME-C", "name": "C", "year": "2026–27", "incharges": lab.incharge.pk}
    return lab.incharge, reverse("new-batch"), fields


def add_department(lab):
    return lab.admin, reverse("departments"), {"name": "Civil"}


def move_experiment(lab):
    lab.add("vemu/pin-fin")
    lab.add("vemu/lagged-pipe")
    return lab.incharge, reverse("move-experiment", args=[lab.experiment.pk]), {"to": 2}


def make_books(lab):
    return lab.hod, reverse("books", args=[lab.batch.pk]), {}


FORMS = [hand_in, submit, sign, send_back, reopen, query, add_student, add_day, add_batch, add_department]


@pytest.mark.parametrize("form", [*FORMS, move_experiment, make_books])
def test_the_second_click_changes_nothing_and_is_told_the_same(lab, settings, form):
    settings.TASKS = {"default": {"BACKEND": "django_tasks.backends.dummy.DummyBackend"}}
    person, url, fields = form(lab)
    page, before = Page(person, url), LogEntry.objects.count()
    first = page.press(fields, follow=True)
    once = LogEntry.objects.count()
    second = page.press(fields, follow=True)
    assert first.redirect_chain, text_of(first)
    assert before < once == LogEntry.objects.count()
    assert second.redirect_chain == first.redirect_chain
    assert text_of(second) == text_of(first)


@pytest.mark.django_db(transaction=True)
def test_clicks_that_arrive_together_sign_once(lab):
    person, url, fields = sign(lab)
    page = Page(person, url)
    assert [answer.status_code for answer in at_once(lambda: page.press(fields), 3)] == [302] * 3
    assert Document.objects.count() == 1


def test_a_notice_is_not_doubled_if_the_browser_took_the_first_answer(lab):
    page = Page(*add_student(lab)[:2])
    page.client.cookies.update(page.press(add_student(lab)[2]).cookies)
    assert text_of(page.press(add_student(lab)[2], follow=True)).count("Student New is added") == 1


def test_the_slip_that_is_shown_works_and_is_not_stored_in_the_clear(lab):
    page = Page(lab.admin, reverse("staff-password", args=[lab.incharge.pk]))
    first, second = page.press({}), page.press({})
    password = second.content == first.content and first.context["password"]
    assert User.objects.get(pk=lab.incharge.pk).check_password(password)
    assert "no-store" in second["Cache-Control"]
    assert password not in LastAnswer.objects.get().sealed


def test_other_fields_files_or_pages_are_no_repeat(lab):
    departments = Page(lab.admin, reverse("departments"))
    departments.press({"name": "Civil"})
    departments.press({"name": "Textile"})
    assert Department.objects.count() == 4
    assert Page(lab.admin, reverse("departments")).press({"name": "Textile"}).status_code == 200

    readings = lab.fill()
    photos = Page(lab.owner, reverse("photos", args=[readings.pk]))
    for colour in ("blue", "blue", "green"):
        assert photos.press({"photo": picture(colour=colour)}).status_code == 302
    assert readings.photos.count() == 2


def test_much_later_the_same_form_is_judged_afresh(lab, monkeypatch):
    person, url, fields = add_batch(lab)
    page = Page(person, url)
    page.press(fields)
    monkeypatch.setattr(repeats, "REPEAT_SECONDS", -1)
    assert page.press(fields).status_code == 200
    assert Batch.objects.filter(name="C").count() == 1


def test_a_hand_in_that_was_cut_off_after_saving_the_draft_can_be_sent_again(lab):
    person, url, fields = hand_in(lab)
    records.save_write_up(record=lab.record(), version=0, result="R", discussion="D")
    assert "Handed in." in text_of(Page(person, url).press(fields, follow=True))
    assert lab.record().state == "submitted"
