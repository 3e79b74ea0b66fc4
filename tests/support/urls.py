"""Every URL of the site, who may use it, and how to get what its arguments stand for."""

from django.utils import timezone

from experiments_app.services import reports
from experiments_app.services.institution import setup_token
from grading_app.services import queries
from tests.support.pictures import add_logo, add_photo

CAST = ("visitor", "owner", "partner", "stranger", "incharge", "other_incharge", "hod", "other_hod", "admin")
NO_ONE = set()
EVERYONE = set(CAST)
LOGGED_IN = EVERYONE - {"visitor"}
OVERSEERS = {"incharge", "hod"}
RECORD_READERS = {"owner"} | OVERSEERS
GROUP = {"owner", "partner"}
COURSE_READERS = GROUP | OVERSEERS | {"stranger", "other_incharge"}

# A URL's name: (the things that its arguments stand for, who may GET it or ask for its HEAD, who may POST to it)
TABLE = {
    # Accounts
    "login": ("", EVERYONE, EVERYONE),
    "logout": ("", NO_ONE, LOGGED_IN),
    "unsent": ("", LOGGED_IN, LOGGED_IN),
    "password": ("", LOGGED_IN, LOGGED_IN),
    "home": ("", LOGGED_IN, NO_ONE),
    "health": ("", EVERYONE, NO_ONE),
    # Experiments
    "experiment": ("experiment", COURSE_READERS, NO_ONE),
    "schematic": ("experiment", COURSE_READERS, NO_ONE),
    "viva": ("experiment", COURSE_READERS, NO_ONE),
    "data-book": ("", LOGGED_IN, NO_ONE),
    "study": ("study", LOGGED_IN, NO_ONE),
    # Readings
    "start-readings": ("student experiment", NO_ONE, {"owner", "incharge"}),
    "sheet": ("readings", GROUP | OVERSEERS, GROUP | {"incharge"}),
    "sheet-sync": ("readings", GROUP | {"incharge"}, GROUP | {"incharge"}),
    "import-readings": ("readings", GROUP | {"incharge"}, GROUP | {"incharge"}),
    "blank-sheet": ("experiment csv", COURSE_READERS, NO_ONE),
    "results": ("readings", GROUP | OVERSEERS, NO_ONE),
    "readings-plot": ("readings plot", GROUP | OVERSEERS, NO_ONE),
    "photos": ("readings", GROUP | OVERSEERS, GROUP | {"incharge"}),
    "photo": ("readings photo-digest", GROUP | OVERSEERS, NO_ONE),
    "remove-photo": ("readings photo", NO_ONE, GROUP | {"incharge"}),
    # Records
    "record": ("student experiment", RECORD_READERS, {"owner"}),
    "record-pdf": ("student experiment", RECORD_READERS, NO_ONE),
    # Marking
    "queue": ("", LOGGED_IN, NO_ONE),
    "mark": ("student experiment", {"incharge"}, {"incharge"}),
    "reopen": ("student experiment", {"incharge"}, {"incharge"}),
    "query-mark": ("student experiment", {"owner"}, {"owner"}),
    "answer-query": ("query", {"incharge"}, {"incharge"}),
    # Grids of marks
    "first-grid": ("batch", {"incharge"}, NO_ONE),
    "grid": ("batch experiment", {"incharge"}, {"incharge"}),
    # Schemes and totals
    "totals": ("batch", OVERSEERS, {"incharge"}),
    "import-end-marks": ("batch", {"incharge"}, {"incharge"}),
    "extensions": ("batch", {"incharge"}, {"incharge"}),
    "scheme": ("course", {"incharge", "other_incharge"}, {"incharge", "other_incharge"}),
    # Set-up
    "setup": ("setup-token", NO_ONE, NO_ONE),  # once anyone has an account
    "logo": ("logo", EVERYONE, NO_ONE),
    "institution": ("", {"admin"}, {"admin"}),
    "departments": ("", {"admin"}, {"admin"}),
    "department": ("department", {"admin"}, {"admin"}),
    "staff": ("", {"admin", "hod", "other_hod"}, NO_ONE),
    "new-staff": ("", {"admin", "hod", "other_hod"}, {"admin", "hod", "other_hod"}),
    "staff-member": ("lecturer", {"admin"}, {"admin"}),
    "staff-password": ("lecturer", NO_ONE, {"admin"}),
    "new-course": ("", {"incharge", "other_incharge"}, {"incharge", "other_incharge"}),
    "new-batch": ("", {"incharge", "other_incharge"}, {"incharge", "other_incharge"}),
    "batch-settings": ("batch", {"incharge"}, {"incharge"}),
    "delete-batch": ("batch", {"incharge"}, {"incharge"}),
    # Courses
    "delete-course": ("course", {"incharge", "other_incharge"}, {"incharge", "other_incharge"}),
    "course": ("course", {"incharge", "other_incharge"}, {"incharge", "other_incharge"}),
    "edit-course": ("course", {"incharge", "other_incharge"}, {"incharge", "other_incharge"}),
    "add-experiment": ("course", {"incharge", "other_incharge"}, {"incharge", "other_incharge"}),
    "edit-experiment": ("experiment", {"incharge", "other_incharge"}, {"incharge", "other_incharge"}),
    "move-experiment": ("experiment", NO_ONE, {"incharge", "other_incharge"}),
    "remove-experiment": ("experiment", {"incharge", "other_incharge"}, {"incharge", "other_incharge"}),
    "attach": ("experiment", NO_ONE, {"incharge", "other_incharge"}),
    "attachment": ("attachment", COURSE_READERS, NO_ONE),
    "remove-attachment": ("attachment", NO_ONE, {"incharge", "other_incharge"}),
    "export-course": ("course", {"incharge", "other_incharge"}, NO_ONE),
    "import-course": ("", {"incharge", "other_incharge"}, {"incharge", "other_incharge"}),
    "copy-course": ("course", {"incharge", "other_incharge"}, {"incharge", "other_incharge"}),
    # Rigs
    "edit-rig": ("experiment", {"incharge", "other_incharge"}, {"incharge", "other_incharge"}),
    "recompute": ("experiment", {"incharge", "other_incharge"}, {"incharge", "other_incharge"}),
    # Roster
    "roster": ("batch", {"incharge"}, NO_ONE),
    "load-roster": ("batch", {"incharge"}, {"incharge"}),
    "add-student": ("batch", {"incharge"}, {"incharge"}),
    "slips": ("batch", NO_ONE, {"incharge"}),
    "edit-student": ("student", {"incharge"}, {"incharge"}),
    "slip": ("student", NO_ONE, {"incharge"}),
    # Rotation
    "rotation": ("batch", OVERSEERS, NO_ONE),
    "groups": ("batch", {"incharge"}, {"incharge"}),
    "plan-rotation": ("batch", {"incharge"}, {"incharge"}),
    "add-rotation-day": ("batch", {"incharge"}, {"incharge"}),
    "rotation-day": ("rotation-day", {"incharge"}, {"incharge"}),
    # Lab days
    "lab-day": ("batch", {"incharge"}, NO_ONE),
    "start-lab-day": ("batch", NO_ONE, {"incharge"}),
    "lab-day-news": ("todays-lab", {"incharge"}, NO_ONE),
    "take-attendance": ("todays-lab", NO_ONE, {"incharge"}),
    "begin-readings": ("todays-lab", NO_ONE, {"incharge"}),
    "review-readings": ("readings", {"incharge"}, {"incharge"}),
    "likeness": ("readings", {"incharge"}, NO_ONE),
    # Batches
    "batch": ("batch", OVERSEERS, NO_ONE),
    # Reports
    "department-report": ("", OVERSEERS | {"other_incharge", "other_hod", "admin"}, NO_ONE),
    "batch-report": ("batch", OVERSEERS, NO_ONE),
    # Teaching and rigs
    "teach-again": ("batch", OVERSEERS, NO_ONE),
    "rig-health": ("", OVERSEERS | {"other_incharge", "other_hod", "admin"}, NO_ONE),
    # Attainment
    "attainment": ("batch", OVERSEERS, NO_ONE),
    "attainment-settings": ("batch", OVERSEERS, OVERSEERS),
    # Papers
    "manual": ("batch", GROUP | OVERSEERS | {"stranger"}, NO_ONE),
    "register": ("batch", OVERSEERS, NO_ONE),
    "marks-sheet": ("batch", OVERSEERS, NO_ONE),
    "moodle": ("batch", OVERSEERS, NO_ONE),
    # Certificates
    "certificates": ("batch", OVERSEERS, OVERSEERS),
    "certificate": ("student", RECORD_READERS, NO_ONE),
    "vision": ("department", {"hod", "admin"}, {"hod", "admin"}),
    # Books
    "book": ("student", RECORD_READERS, NO_ONE),
    "books": ("batch", OVERSEERS, OVERSEERS),
    "books-zip": ("batch", OVERSEERS, NO_ONE),
    # Verification
    "verify": ("", EVERYONE, EVERYONE),
    "verify-code": ("document-code", EVERYONE, EVERYONE),
    "backups": ("", {"admin"}, {"admin"}),
    "seal": ("", {"admin"}, {"admin"}),
    # Documents
    "document": ("document", RECORD_READERS, NO_ONE),
    "document-photo": ("document-with-photo signed-photo", RECORD_READERS, NO_ONE),
    "document-plot": ("document plot", RECORD_READERS, NO_ONE),
}

# How to get each of those things, all of them the owner's or the owner's batch's.
THINGS = {
    "setup-token": lambda lab: setup_token(),
    "logo": lambda lab: add_logo(lab).digest,
    "department": lambda lab: lab.department.pk,
    "lecturer": lambda lab: lab.incharge.pk,
    "experiment": lambda lab: lab.experiment.pk,
    "course": lambda lab: lab.course.pk,
    "attachment": lambda lab: lab.experiment.attachments.create(name="notes.pdf", content=b"%PDF-1.4").pk,
    "csv": lambda lab: "csv",
    "study": lambda lab: "boilers",
    "student": lambda lab: lab.owner.pk,
    "batch": lambda lab: lab.batch.pk,
    "rotation-day": lambda lab: lab.batch.days.create(date="2027-01-04").pk,
    "todays-lab": lambda lab: lab.batch.days.create(date=timezone.localdate()).pk,
    "readings": lambda lab: lab.fill().pk,
    "plot": lambda lab: next(iter(reports.drawn_exhibits(reports.report_of(lab.fill())))),
    "photo": lambda lab: add_photo(lab).pk,
    "photo-digest": lambda lab: add_photo(lab).digest,
    "document-with-photo": lambda lab: add_photo(lab) and lab.sign().pk,
    "signed-photo": lambda lab: lab.fill().photos.get().digest,
    "query": lambda lab: queries.ask(record=lab.sign().record, question="Why?", by=lab.owner.user).pk,
    "document-code": lambda lab: lab.sign().code,
    "document": lambda lab: lab.sign().pk,
}
