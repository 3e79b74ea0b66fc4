"""A term's work done through the services, and what the check then says."""

from datetime import timedelta

from experiments_app.services import attendance, clock
from experiments_app.services.readings import Edit
from experiments_app.services.rotation import days
from grading_app.audit.report import audit
from grading_app.services import books, certificates, end_marks, files
from tests.support.pictures import add_photo


def said():
    return [str(finding) for finding in audit().findings]


def hold_a_day(lab):
    """The stranger is absent."""
    day = days.add_day(batch=lab.batch, on=clock.today() - timedelta(days=3), make_up=False, by=lab.incharge)
    attendance.mark(day=day, student=lab.stranger, status="absent", by=lab.incharge)
    attendance.mark_the_rest_present(day=day, students=lab.batch.students.all(), by=lab.incharge)
    return day


def examine(lab, student, was, now):
    end_marks.save_end_marks(batch=lab.batch, edits={student.pk: Edit(was, now)}, by=lab.incharge)


def certify(lab):
    certificates.endorse(student=lab.owner, by=lab.incharge)
    return certificates.countersign(student=lab.owner, by=lab.hod)


def play_a_term(lab):
    """The owner has a signed record with a photo, a certificate and a book. The partner has handed in."""
    lab.day, lab.photo = hold_a_day(lab), add_photo(lab, "The rig")
    lab.document = files.built(lab.sign())
    lab.hand_in(lab.partner)
    examine(lab, lab.owner, "", "52.5")
    lab.certificate, lab.book = files.built(certify(lab)), files.built(books.issued(lab.owner))
    return lab
