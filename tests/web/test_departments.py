"""Two departments in one installation, with the same rolls and course code. Every name in the other has ZEBRA in it."""

import io
import re
import zipfile
from collections import Counter
from dataclasses import replace
from urllib.parse import urljoin, urlsplit

import pytest
from django.apps import apps
from django.db import connection, transaction
from django.urls import resolve, reverse
from django.utils import timezone
from lxml import html

from experiments_app.models import Batch, Course, Group, Student, User
from experiments_app.services import courses, students
from grading_app.services import queries
from tests.support.forms import forms_of
from tests.support.lab import PASSWORD, client_for
from tests.support.reading import bytes_of, pdf_text, text_of

MARK = "zebra"
FAR = 770_000  # the other department's keys begin here, so that one is known on sight


def work_in(lab, day_key=None):
    """Both use the sample readings, so each one's sheets are as like the other's as can be."""
    day = lab.batch.days.create(date=timezone.localdate(), pk=day_key)
    day.slots.create(group=lab.owner.group, experiment=lab.experiment)
    day.attendance.create(student=lab.owner, status="present")
    queries.ask(record=lab.sign().record, question=f"From {lab.owner.name}", by=lab.owner.user)
    lab.hand_in(lab.stranger)


@pytest.fixture
def other(lab):
    department = lab.other_hod.department
    department.name = department.vision = "Zebra Engineering"
    department.save()
    course = Course.objects.create(pk=FAR, department=department, code=lab.course.code, title="Zebra Laboratory")
    courses.add_experiment(course=course, rig_key="vemu/composite-wall")
    course.experiments.update(id=FAR, title="Zebra wall")
    experiment = course.experiments.get()
    batch = Batch.objects.create(pk=FAR, course=course, code="ZEBRA-A", name="Zebra section", year=lab.batch.year)
    staff = {"name": "Zebra lecturer", "department": department, "is_lecturer": True}
    batch.incharges.add(incharge := User.objects.create(pk=FAR, username="zebra", **staff))
    groups = [Group.objects.create(pk=FAR + n, batch=batch, name=f"Zebra {n}") for n in (0, 1)]
    for n, ours in enumerate((lab.owner, lab.partner, lab.stranger)):
        place = students.enrol(batch=batch, roll=ours.roll, name=f"Zebra Pupil {n}", group=groups[n // 2])
        Student.objects.filter(pk=place.pk).update(id=FAR + n)
    cast = dict(zip(("owner", "partner", "stranger"), batch.students.all(), strict=True))
    theirs = replace(lab, department=department, course=course, batch=batch, experiment=experiment, **cast)
    theirs.incharge, theirs.hod = incharge, lab.other_hod
    work_in(theirs, FAR)
    if connection.vendor == "sqlite":  # or our next rows would take the keys after theirs
        connection.cursor().execute("UPDATE sqlite_sequence SET seq = %s", [FAR + 1000])
    work_in(lab)
    return theirs


def words_of(response):
    content = bytes_of(response)
    if content.startswith(b"%PDF"):
        return pdf_text(content)
    if content.startswith(b"PK"):
        with zipfile.ZipFile(io.BytesIO(content)) as archive:
            content = b"".join(map(archive.read, archive.namelist()))
    return content.decode(errors="replace") + str(response.headers)


def leaks(words):
    return re.findall(rf"(?i).{{0,60}}(?:{MARK}|[/\"=]{FAR // 10}\d[/\"&]).{{0,60}}", words)


def crawl(client, seen):
    """Each kind of link is followed once, with what it gave."""
    waiting = [reverse("home")]
    while waiting:
        url = waiting.pop()
        parts = urlsplit(url)
        if parts.scheme or parts.path.startswith("/static/"):
            continue
        if (kind := (resolve(parts.path).url_name, re.sub(r"\d+|(?<!format)=[^&]*", "", parts.query))) in seen:
            continue
        seen.add(kind)
        response = client.get(url)
        yield url, response
        if response.status_code == 302:
            waiting.append(urljoin(url, response.url))
        elif is_page(response):
            waiting += [urljoin(url, link) for link in html.fromstring(response.content).xpath("//a/@href|//img/@src")]


def is_page(response):
    return response.status_code == 200 and response["Content-Type"].startswith("text/html")


def with_their_keys(form, tried):
    """In place of each key that a control holds, and of each that its name holds. The rig's editor holds none."""
    page = resolve(urlsplit(form.url).path).url_name
    pressed = tuple(re.sub(r"\d+", "", form.values[name][0]) for name, kind in form.kinds.items() if kind == "button")
    for name in form.kinds if page not in ("logout", "edit-rig") else ():
        if (control := (page, pressed, re.sub(r"\d+|(?<=^of-).*|(?<=^cell:).*", "", name))) in tried:
            continue
        tried.add(control)
        if form.kinds[name] in ("select", "checkbox", "radio", "hidden", "button") and name != "csrfmiddlewaretoken":
            yield {name: str(FAR)}
        if re.search(r"[:-]\d+$", name):
            yield {re.sub(r"\d+$", str(FAR), name): form.values.get(name, ["on"])[0] or "5"}


def rows_of_theirs():
    """Every row that has one of their keys, as its own or as a reference."""
    selects = [
        f"SELECT CAST(\"{model._meta.pk.column}\" AS TEXT), '{model._meta.db_table}', {_digest(model)} "
        f'FROM "{model._meta.db_table}" WHERE ' + " OR ".join(f'"{key}" BETWEEN {FAR} AND {FAR + 9}' for key in keys)
        for model in apps.get_models(include_auto_created=True)
        if model._meta.app_label.endswith("_app") and model.__name__ != "LogEntry"
        if (keys := [f.column for f in model._meta.fields if f.is_relation or f.column == "id"])
    ]
    with connection.cursor() as cursor:
        cursor.execute(" UNION ALL ".join(selects))
        return Counter(cursor.fetchall())


def _digest(model):
    columns = [f.column for f in model._meta.fields if f.column not in ("last_login", "content")]
    return " || ".join(f"COALESCE(CAST(\"{column}\" AS TEXT), '')" for column in columns)


@pytest.mark.parametrize(
    ("who", "reaches"),
    [
        ("hod", {"department-report", "rig-health", "staff", "totals", "attainment"}),
        ("incharge", {"roster", "batch-settings", "mark", "lab-day", "export-course", "rotation", "extensions"}),
        ("owner", {"record", "experiment"}),
    ],
)
def test_nothing_of_the_other_department_is_seen_or_changed(lab, other, who, reaches):
    client, seen, before, found = client_for(getattr(lab, who)), set(), rows_of_theirs(), []
    tried = set()
    for url, response in crawl(client, seen):
        found += [(url, leak) for leak in leaks(words_of(response))]
        for form in forms_of(url, response) if is_page(response) else ():
            for changes in with_their_keys(form, tried):
                with transaction.atomic():
                    answer = getattr(client, form.method)(form.url, form.values | changes, follow=True)
                    if MARK in words_of(answer).lower() or rows_of_theirs() != before:
                        found.append((form.url, changes))
                    transaction.set_rollback(True)
    assert found == []
    assert reaches <= {name for name, _ in seen}


@pytest.mark.usefixtures("blank_pdfs")
def test_their_own_pages_would_be_noticed(other):
    assert leaks(words_of(client_for(other.incharge).get(reverse("home"))))
    before = rows_of_theirs()
    Student.objects.filter(pk=FAR).update(group=None)
    assert rows_of_theirs() != before


@pytest.mark.usefixtures("blank_pdfs")
def test_one_of_our_keys_beside_one_of_theirs_leads_nowhere(lab, other):
    client = client_for(lab.incharge)
    for name in ("record", "mark", "start-readings", "reopen"):
        for url in (lab.url(name, other.owner), lab.url(name, experiment=other.experiment)):
            assert (client.post if name == "start-readings" else client.get)(url).status_code == 404
    assert client.get(reverse("grid", args=[lab.batch.pk, other.experiment.pk])).status_code == 404


@pytest.mark.usefixtures("blank_pdfs")
def test_the_same_roll_in_each_is_two_people(lab, other):
    assert (lab.owner.user.username, other.owner.user.username) == ("21XX0301", "ZEBRA-A-21XX0301")
    other.owner.user.set_password(f"{PASSWORD}-2")
    other.owner.user.save()
    login = {"username": "zebra-a-21xx0301", "password": f"{PASSWORD}-2"}
    assert "Zebra wall" in text_of(client_for(None).post(reverse("login"), login, follow=True))


@pytest.mark.usefixtures("blank_pdfs")
def test_their_roll_is_not_offered_to_our_batch(lab, other):
    students.enrol(batch=other.batch, roll="21XX0399", name="Zebra Pupil")
    client = client_for(lab.incharge)
    preview = text_of(client.post(reverse("load-roster", args=[lab.batch.pk]), {"text": "21XX0399,New Student"}))
    assert "New Student" in preview
    assert not leaks(preview)
    details = {"roll": "21XX0399", "name": "New Student", "account": "link"}
    assert not leaks(text_of(client.post(reverse("add-student", args=[lab.batch.pk]), details, follow=True)))
    assert lab.batch.students.get(roll="21XX0399").user.username == "ME-A-21XX0399"


@pytest.mark.usefixtures("blank_pdfs")
def test_a_batch_code_that_they_hold_is_refused_with_a_free_one(lab, other):
    details = {"course": lab.course.pk, "name": "New", "code": "zebra-a", "year": "2026", "incharges": lab.incharge.pk}
    page = text_of(client_for(lab.incharge).post(reverse("new-batch"), details))
    assert "The code zebra-a is taken. Choose another, such as ME-" in page
    assert not leaks(page.replace("zebra-a", ""))
