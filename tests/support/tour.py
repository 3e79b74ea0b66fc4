"""Every page, for everyone who may see it, at each stage of a term; and what each of its forms leads to."""

import re
from copy import deepcopy
from urllib.parse import parse_qs, urljoin

from django.test import Client
from django.urls import resolve, reverse
from lxml import html

from experiments_app.models import Batch, Course
from experiments_app.services import attendance, readings
from grading_app.services import certificates, end_marks, queries, records
from tests.support import marks
from tests.support.forms import forms_of
from tests.support.lab import client_for
from tests.support.pictures import add_photo
from tests.support.urls import TABLE, THINGS

# Slow to make, and not HTML.
DOWNLOADS = {"record-pdf", "manual", "certificate", "book", "books-zip", "document", "document-plot", "readings-plot"}
# The people who see the most come first, so that fewer pages have anything new.
PEOPLE = ("incharge", "owner", "hod", "admin", "partner", "other_hod", "visitor")
CHOSEN = ("hidden", "button", "select", "radio", "checkbox")


def empty(lab):
    """A course with no experiments and a batch with no students."""
    course = Course.objects.create(department=lab.department, code="HT102", title="Thermal Laboratory")
    batch = Batch.objects.create(course=course, code="ME-C", name="Section C", year="2026–27")
    batch.incharges.add(lab.incharge)
    return {"course": course.pk, "batch": batch.pk, "department": lab.department.pk}


def begun(lab):
    """A lab day, and a sheet with nothing on it."""
    day = attendance.start_day(batch=lab.batch, by=lab.incharge)
    for student in (lab.owner, lab.stranger):
        day.slots.create(group=student.group, experiment=lab.experiment)
    sheet = readings.start_readings(student=lab.owner, experiment=lab.experiment, by=lab.owner.user)
    return _things(lab, "batch student experiment") | {"readings": sheet.pk}


def checked(lab):
    """The student does the working, with one step right, one wrong and one carried forward."""
    experiment = lab.add("vemu/composite-wall")
    experiment.mode = "check"
    experiment.save()
    sheet = lab.fill(experiment=experiment)
    typed = {"answer:Q": "31", "answer:A": "0.283", "answer:q": "110", "check": ""}
    versions = {"version": 0, "readings_version": sheet.version}
    client_for(lab.owner).post(lab.url("record", experiment=experiment), typed | versions)
    assert lab.record(experiment=experiment).tries_used == 1
    return {"student": lab.owner.pk, "experiment": experiment.pk, "readings": sheet.pk}


def checked_and_handed_in(lab):
    experiment = lab.course.experiments.get(mode="check")
    lab.hand_in(experiment=experiment)
    return {"student": lab.owner.pk, "experiment": experiment.pk}


def without_a_rig(lab):
    return {"student": lab.owner.pk, "experiment": marks.study(lab, 1)[0].pk}


def handed_in(lab):
    """Two groups have the very same readings."""
    add_photo(lab, "The rig")
    for student in (lab.owner, lab.stranger):
        lab.hand_in(student)
    return _things(lab, "batch student experiment readings")


def rig_changed(lab):
    lab.experiment.rig["dimensions"]["diameter"]["value"] = 250
    lab.experiment.save()
    return _things(lab, "experiment")


def returned(lab):
    record = lab.record()
    records.return_record(record=record, version=record.version, remark="Read T2 again.", by=lab.incharge, retake=True)
    return _things(lab, "student experiment readings")


def signed(lab):
    lab.course.outcomes = [{"code": "CO1", "text": "Measure a conductivity."}]
    lab.course.save()
    lab.course.experiments.update(outcome="CO1")
    document = lab.sign()
    query = queries.ask(record=document.record, question="Why 4 for the viva?", by=lab.owner.user)
    end_marks.save_end_marks(batch=lab.batch, edits={lab.owner.pk: readings.Edit("", "61.5")}, by=lab.incharge)
    photo = lab.fill().photos.get()
    made = {"query": query.pk, "todays-lab": lab.batch.days.get().pk, "photo": photo.pk, "photo-digest": photo.digest}
    made |= {"document": document.pk, "document-code": document.code, "document-with-photo": document.pk}
    return made | _things(lab, " ".join(set(THINGS) - set(made)))


def certified(lab):
    lab.sign(experiment=lab.course.experiments.get(mode="check"))
    marks.signed(lab.owner, lab.course.experiments.last(), 25, kind="paper")
    certificates.endorse(student=lab.owner, by=lab.incharge)
    certificates.countersign(student=lab.owner, by=lab.hod)
    return _things(lab, "batch")


STAGES = (
    empty,
    begun,
    checked,
    checked_and_handed_in,
    without_a_rig,
    handed_in,
    rig_changed,
    returned,
    signed,
    certified,
)


def _things(lab, names):
    return {name: THINGS[name](lab) for name in sorted(names.split())}


class Tour:
    def __init__(self, lab, inspector):
        self.lab, self.inspector, self.reached, self.tried = lab, inspector, set(), set()
        self.cookies = {who: client_for(None if who == "visitor" else getattr(lab, who)).cookies for who in PEOPLE}

    def client(self, who):
        client = Client()
        client.cookies.update(deepcopy(self.cookies[who]))
        return client

    def go_round(self, stage):
        """Every URL whose arguments this stage can supply. One that only takes forms is opened too."""
        things = stage(self.lab)
        for name, (needs, readers, writers) in TABLE.items():
            if name not in DOWNLOADS and set(needs.split()) <= set(things):
                self.reached.add(name)
                url = reverse(name, args=[things[need] for need in needs.split()])
                for who in [who for who in PEOPLE if who in (readers or writers)]:
                    self.visit(url, who, f"{name}, {stage.__name__}, as {who}")

    def visit(self, url, who, state):
        response = self.client(who).get(url)
        if self.inspector.show(response, state):
            self.follow_queries(url, response, who, state)
            self.send_forms(url, response, who, state)

    def follow_queries(self, url, response, who, state):
        """Links to other views of the same page, such as one question of the viva."""
        for link in html.fromstring(response.text).xpath("//main//a[starts-with(@href, '?')]/@href"):
            asked = set(parse_qs(link[1:]))
            if "format" not in asked and self._is_new(resolve(url).url_name, *sorted(asked)):
                self.inspector.show(self.client(who).get(urljoin(url, link)), f"{state}, {link}")

    def send_forms(self, url, response, who, state):
        """Each goes with nonsense in its boxes, and then as it stands. Whatever they change is undone."""
        for form in forms_of(url, response):
            name = resolve(form.url.partition("?")[0]).url_name
            boxes = [key for key, kind in form.kinds.items() if kind not in CHOSEN]
            buttons = [key for key, kind in form.kinds.items() if kind == "button"]
            is_a_download = name in DOWNLOADS or "format" in form.values
            if not is_a_download and self._is_new(
                name, form.method, bool(boxes), *(re.sub(r"\d", "", b) for b in buttons)
            ):
                for how, changes in (("nonsense", dict.fromkeys(boxes, "x\0")), ("as it stands", {})):
                    self.inspector.show(form.send(self.client(who), changes), f"{state}, sent to {name}, {how}")

    def _is_new(self, *key):
        new = key not in self.tried
        self.tried.add(key)
        return new
