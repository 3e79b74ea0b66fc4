"""The made-up college that the backup among the fixtures holds: small, but with a row in every table."""

import io
from datetime import timedelta
from decimal import Decimal

from django.apps import apps
from django.urls import reverse

from experiments_app.services import attachments, attendance, clock, readings
from grading_app.models import Document, Scheme
from grading_app.reports.attainment.plan import Plan
from grading_app.services import (
    attainment,
    books,
    certificates,
    end_marks,
    exports,
    extensions,
    files,
    queries,
    schemes,
)
from heatlab_site.backups.schema import APPS
from tests.support.lab import build_lab, client_for
from tests.support.pictures import add_logo, add_photo

HANDOUT = b"%PDF-1.4\n" + bytes(range(256)) + b"\n%%EOF"
QUESTION = "Why 4 for the viva? ధన్యవాదాలు"


def build():
    lab = build_lab()
    lab.course.outcomes = [{"code": "CO1", "text": "Measure a conductivity."}]
    lab.course.save()
    add_logo(lab)
    _teach(lab)
    _mark(lab)
    _certify(lab)
    _send_a_form(lab)
    tables = [model for model in apps.get_models(include_auto_created=True) if model._meta.app_label in APPS]
    assert not (empty := [table._meta.label for table in tables if not table.objects.exists()]), empty


def _teach(lab):
    attachments.attach(experiment=lab.experiment, file=io.BytesIO(HANDOUT), name="handout.pdf", by=lab.incharge)
    day = attendance.start_day(batch=lab.batch, by=lab.incharge)
    for student in (lab.owner, lab.stranger):
        day.slots.create(group=student.group, experiment=lab.experiment)
    attendance.mark_the_rest_present(day=day, students=lab.batch.students.all(), by=lab.incharge)
    terms = {"until": clock.today() + timedelta(days=30), "reason": "Away at a match", "by": lab.incharge}
    extensions.grant_extension(batch=lab.batch, students=[lab.stranger], experiment=lab.experiment, **terms)
    add_photo(lab, "The rig")


def _mark(lab):
    usual = Scheme.of(lab.course)
    figures = {name: getattr(usual, name) for name in schemes.FIGURES} | {"rounding": Decimal("0.25")}
    schemes.save_scheme(course=lab.course, version=0, parts=usual.parts, figures=figures, by=lab.hod)
    lab.course.refresh_from_db()
    query = queries.ask(record=lab.sign().record, question=QUESTION, by=lab.owner.user)
    queries.answer(query=query, text="One answer was incomplete.", by=lab.incharge)
    lab.sign(lab.partner)
    lab.fill(lab.stranger)
    end_marks.save_end_marks(batch=lab.batch, edits={lab.owner.pk: readings.Edit("", "61.5")}, by=lab.incharge)
    attainment.save_plan(course=lab.course, version=0, plan=Plan(strengths={"CO1": {"PO1": 3}}), by=lab.hod)
    attainment.save_survey(batch=lab.batch, version=0, levels={"CO1": Decimal("2.6")}, by=lab.hod)


def _certify(lab):
    """The partner's PDF and the batch's export are left unfinished, as a backup may find them."""
    for student in (lab.owner, lab.partner):
        certificates.endorse(student=student, by=lab.incharge)
    certificates.countersign(student=lab.owner, by=lab.hod)
    books.book_of(lab.owner)
    for document in Document.objects.filter(student=lab.owner):
        files.built(document)
    exports.start(batch=lab.batch, by=lab.incharge)


def _send_a_form(lab):
    client, page = client_for(lab.admin), {"path": reverse("departments"), "headers": {"Host": "localhost"}}
    client.post(**page, data={"name": "Civil", "csrfmiddlewaretoken": "x" * 64})
