"""What the benchmark's visitors need to know, as JSON: their logins, their URLs and what to type."""

import json
import random
from typing import Any

from django.conf import settings
from django.test import Client
from django.urls import reverse

from benchmarks.site.college import FINISHED, MARKING, RIGS, RUSH
from experiments_app.forms.sheet_edits import entries
from experiments_app.models import Batch, ObservationSet, Student, User
from experiments_app.rigs.sheet import Sheet
from experiments_app.rigs.simulate import simulated_answers
from experiments_app.rigs.spec import Rig
from grading_app.models import Document, Record
from grading_app.services import records, working
from heatlab_site.backups import automatic


def show() -> None:
    settings.BACKUPS_DIR.mkdir(exist_ok=True)
    automatic.todays(automatic.DAILY).touch()  # or the day's backup would be taken in the midst of the first timings
    finished = Batch.objects.get(code=FINISHED)
    certified = finished.students.filter(documents__kind=Document.Kind.CERTIFICATE).exclude(records__kind="absent")
    keepers = list(certified[:5])
    signed = Document.objects.filter(student=keepers[0], kind=Document.Kind.RECORD).values_list("pk", "record")
    plan = {
        "incharge": _login(User.objects.get(username="incharge")),
        "hod": _login(User.objects.get(username="hod")),
        "report": reverse("batch-report", args=[finished.pk]),
        "export": reverse("books", args=[finished.pk]),
        "zip": reverse("books-zip", args=[finished.pk]),
        "keeper": _login(keepers[0].user),
        "signed": [{"document": pk, "page": Record.objects.get(pk=record).get_absolute_url()} for pk, record in signed],
        "books": [{"student": student.pk, "url": reverse("book", args=[student.pk])} for student in keepers],
    } | {code.lower(): _sheets(code) for code in (MARKING, RUSH, RIGS)}
    print(json.dumps(plan))  # noqa: T201


def show_rush() -> None:
    """What is stored after the rush."""
    sets = ObservationSet.objects.filter(batch__code=RUSH)
    handed_in = Record.objects.filter(student__batch__code=RUSH, state=Record.State.SUBMITTED)
    stored = {
        "cells": {reverse("sheet", args=[each.pk]): _cells(each) for each in sets},
        "results": {record.get_absolute_url(): record.result for record in handed_in},
    }
    print(json.dumps(stored))  # noqa: T201


def _login(user: User) -> dict[str, str]:
    client = Client()
    client.force_login(user)
    return {settings.SESSION_COOKIE_NAME: client.cookies[settings.SESSION_COOKIE_NAME].value, "csrftoken": "a" * 32}


def _cells(observations: ObservationSet) -> dict[str, str]:
    return entries(Rig(**observations.rig), Sheet.from_json(observations.sheet), "")


def _sheets(code: str) -> list[dict[str, Any]]:
    logins = {student.pk: _login(student.user) for student in Student.objects.filter(batch__code=code)}
    return [
        {
            "rig": observations.experiment.source,
            "page": reverse("sheet", args=[observations.pk]),
            "cells": _cells(observations),
            "students": [
                _student(student, observations) | {"login": logins[student.pk]}
                for student in observations.participants.all()
            ],
        }
        for observations in ObservationSet.objects.filter(batch__code=code)
    ]


def _student(student: Student, observations: ObservationSet) -> dict[str, Any]:
    record = records.record_for(student, observations.experiment)
    task, chance = working.task_of(record), random.Random(student.pk)  # noqa: S311
    answers = simulated_answers(task.run, task.main, chance, slip_chance=0.5) if task else {}
    return {"record": record.get_absolute_url(), "answers": {f"answer:{key}": text for key, text in answers.items()}}
