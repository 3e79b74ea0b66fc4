"""Exporting, importing and copying a course."""

import json
from copy import deepcopy
from decimal import Decimal
from pathlib import Path

import pytest
from django.core.files.uploadedfile import SimpleUploadedFile
from django.forms.models import model_to_dict
from django.urls import reverse
from hypothesis import given, settings
from hypothesis import strategies as st

from experiments_app import library
from experiments_app.library import harmless
from experiments_app.models import Course, Experiment, User
from experiments_app.services import courses
from experiments_app.services.errors import RefusedError
from grading_app.models import AttainmentPlan, Scheme
from grading_app.reports.attainment.plan import Plan, plan_of
from grading_app.services import course_copies, course_file
from tests.support.lab import client_for
from tests.support.reading import bytes_of, text_of

# Never edit this file to suit the code: colleges hold files like it.
VERSION_1 = (Path(__file__).parents[1] / "fixtures" / "course-version-1.json").read_bytes()
SVG = '<svg xmlns="http://www.w3.org/2000/svg">{}</svg>'


def upload(lab, data):
    file = SimpleUploadedFile("course.json", data)
    return client_for(lab.incharge).post(reverse("import-course"), {"file": file}, follow=True)


def altered(*changes):
    content = json.loads(VERSION_1)
    for place, value in changes:
        holder = content
        for step in place[:-1]:
            holder = holder[step]
        holder[place[-1]] = value
    return json.dumps(content).encode()


def stored(course):
    """Every column of every row, read without the exporter."""
    course = Course.objects.get(pk=course.pk)
    rows = [course, Scheme.of(course), *course.experiments.all()]
    files = [[(f.name, bytes(f.content)) for f in e.attachments.all()] for e in course.experiments.all()]
    return [model_to_dict(row, exclude=["id", "course"]) for row in rows], files


@pytest.mark.parametrize("template", library.templates())
def test_a_template_comes_back_equal(lab, template):
    course = courses.create_course(department=lab.department, template=template, mode="check")
    Scheme.objects.create(course=course, best_of=7, rounding=Decimal("0.25"), end_maximum=100, version=4)
    course.experiments.first().attachments.create(name="टिप्पणी.pdf", content=b"%PDF-1.4\x00\xff" * 40)
    exported = bytes_of(client_for(lab.incharge).get(reverse("export-course", args=[course.pk])))
    assert "Imported." in text_of(upload(lab, exported))
    imported = Course.objects.first()
    assert imported != course
    assert stored(imported) == stored(course)
    assert course_copies.export_course(imported) == exported


def test_a_version_1_file_is_read(lab):
    page = text_of(upload(lab, VERSION_1))
    assert "1 Powder between spheres Check mode CO1" in page
    assert "1 assumed dimension" in page
    assert "2 Study of boilers Study" in page
    course = Course.objects.get(code="XX101")
    assert (course.department, course.tolerance) == (lab.department, 3)
    assert (course.scheme.record_maximum, course.scheme.best_of, course.scheme.rounding) == (25, 8, Decimal("0.5"))
    assert bytes(course.experiments.last().attachments.get().content) == b"%PDF-1.4"


def test_the_attainment_settings_travel_with_the_course(lab):
    plan = Plan(threshold=Decimal("55.5"), count_left=True, strengths={"CO1": {"PO4": 3}})
    AttainmentPlan.objects.create(course=lab.course, settings=plan.model_dump(mode="json"))
    imported = course_copies.import_course(data=course_copies.export_course(lab.course), by=lab.incharge)
    assert plan_of(imported) == plan
    assert plan_of(course_copies.import_course(data=VERSION_1, by=lab.incharge)).threshold == 60


@pytest.mark.parametrize("encoding", ["utf-8-sig", "utf-16", "utf-16-be", "utf-32"])
def test_a_file_saved_again_by_an_editor_reads_the_same(encoding):
    assert course_file.read(VERSION_1.decode().replace("\n", "\r\n").encode(encoding)) == course_file.read(VERSION_1)


def test_a_schemes_figures_may_be_plain_numbers(lab):
    data = altered((("scheme", "best_of"), 8.0), (("scheme", "rounding"), 0.1))
    scheme = Scheme.objects.get(course=course_copies.import_course(data=data, by=lab.incharge))
    assert (scheme.best_of, scheme.rounding) == (8, Decimal("0.1"))


RIG = ("experiments", 0, "rig")
FAULTS = {
    "damaged or cut short": VERSION_1[:900],
    "Choose one that Heatlab exported": b"[1]",
    "from a newer Heatlab": altered((("version",), 2)),
    "null character": altered((("title",), "a\0b")),
    "Experiment 2, tries: Input should be greater": altered((("experiments", 1, "tries"), 0)),
    "Experiment 1 (Powder between spheres): There is no calculator": altered(((*RIG, "calculator"), "x")),
    "“furlongz” is not a known unit": altered(((*RIG, "dimensions", "r_inner", "unit"), "furlongz")),
    "Its rig is larger than 200 kB": altered(((*RIG, "notes"), ["x" * 1000] * 210)),
    "The schematic holds the element <script>": altered((("experiments", 0, "schematic"), SVG.format("<script/>"))),
    "CO9, is not one of the course’s": altered((("experiments", 1, "outcome"), "CO9")),
    "is not a PDF, JPEG or PNG": altered((("experiments", 1, "attachments", 0, "content"), "PGh0bWw+")),
    "rounding: It must be from 0.01 to 10": altered((("scheme", "rounding"), "0")),
    "pass_end: It must be from 0 to 100": altered((("scheme", "pass_end"), "101")),
    "Steps of 0.3 do not reach 25 exactly": altered((("scheme", "rounding"), 0.3)),
    "cannot be less than the marks off for one day": altered((("scheme", "late_penalty"), "6")),
    "end_maximum: It must be from 0 to 500": altered((("scheme", "end_maximum"), "501")),
    "best_of: It must be from 1 to 200": altered((("scheme", "best_of"), 201)),
    "Two components are called “Record”": altered((("scheme", "components", 1, "label"), "RECORD ")),
    "a label of up to 30 characters": altered((("scheme", "components", 1, "label"), "x" * 31)),
    "maximum of Viva: It must be from 0.01 to 500": altered((("scheme", "components", 1, "maximum"), "501")),
    "The outcome CO1 is blank": altered((("outcomes", 0, "text"), " ")),
    "Viva question 1 is blank": altered((("experiments", 0, "text", "viva", 0, "question"), "")),
    "no study page called “kettles”": altered((("experiments", 0, "text", "study"), ["kettles"])),
    "Attainment: Each level must need a larger share": altered((("attainment",), {"band_1": "65"})),
    "two decimal places at most": altered((("attainment",), {"threshold": "1e-999999"})),
    "settings: The outcome PO1 is listed twice": altered(
        (("attainment",), {"programme": [{"code": "PO1", "text": "One"}, {"code": "po1", "text": "Two"}]})
    ),
    "line 5 is not UTF-8 text": VERSION_1.replace(b"Made-up Thermal", "Thermal ±".encode("cp1252")),
    "more than 300,000 values": altered((("objectives",), [[]] * 300_000)),
    "Two have the same key": altered((("scheme", "components", 1, "key"), "record")),
    "no rule called “course_id”": altered((("scheme", "course_id"), 1)),
}


@pytest.mark.parametrize("cause", FAULTS)
def test_a_faulty_file_imports_nothing_and_names_the_cause(lab, cause):
    page = text_of(upload(lab, FAULTS[cause]))
    assert "Nothing was imported." in page
    assert cause in page
    assert (Course.objects.count(), Experiment.objects.count()) == (1, 1)


@pytest.mark.parametrize("mode", ["calculate", "check"])
def test_markup_in_an_imported_file_is_shown_as_words(lab, mode):
    markup, table, text = "<q>x</q>", (*RIG, "tables", 0), ("experiments", 0, "text")
    named = [
        *((*table, "columns", 2, key) for key in ("label", "group")),
        *((*RIG, "dimensions", "r_inner", key) for key in ("label", "symbol")),
        *((*RIG, "instruments", "indicator", "name"), (*RIG, "handbook", 0, "name"), (*table, "title")),
        *((*table, "hint"), (*text, "aim"), (*text, "theory"), ("experiments", 0, "title")),
    ]
    upload(lab, altered(*((place, markup) for place in named), (("experiments", 0, "mode"), mode)))
    experiment = Experiment.objects.get(title=markup)
    Experiment.objects.filter(pk=experiment.pk).update(course=lab.course)
    pages = [reverse("experiment", args=[experiment.pk]), reverse("sheet", args=[lab.fill(experiment=experiment).pk])]
    for url in (*pages, lab.url("record", experiment=experiment)):
        response = client_for(lab.owner).get(url)
        assert markup in text_of(response)
        assert b"<q>" not in response.content


def test_an_oversized_file_is_refused():
    with pytest.raises(RefusedError, match="larger than 32 MB"):
        course_file.read(VERSION_1 + b" " * 32 * 2**20)


def test_a_failure_part_way_leaves_nothing(lab, monkeypatch):
    monkeypatch.setattr(course_copies.attachments, "safe_name", lambda *_: 1 / 0)
    with pytest.raises(ZeroDivisionError):
        course_copies.import_course(data=VERSION_1, by=lab.incharge)
    assert (Course.objects.count(), Experiment.objects.count()) == (1, 1)


@pytest.mark.parametrize(
    ("drawing", "cause"),
    [
        (SVG.format("<g>"), "not well-formed"),
        (SVG.format("<text>&x;</text>"), "not well-formed"),
        ('<!DOCTYPE svg [<!ENTITY x "y">]>' + SVG.format(""), "document type or entity"),
        ('<?xml-stylesheet href="made-up.css"?>' + SVG.format(""), "processing instruction"),
        ('<?xml version="1.0" encoding="utf-7"?>' + SVG.format(""), "encoding"),
        ("<svg/>", "outermost"),
        (SVG.format('<g onload="x"/>'), "“onload”"),
        (SVG.format('<g xmlns="made-up"/>'), "“xmlns”"),
        (SVG.format('<image href="made-up.png"/>'), "<image>"),
        (SVG.format('<marker href="made-up.svg"/>'), "“href”"),
        (SVG.format("<foreignObject/>"), "<foreignObject>"),
        (SVG.format("<style/>"), "<style>"),
        (SVG.format('<g fill="url(made-up.svg#a)"/>'), "outside reference"),
        (SVG.format('<g style="fill:u\\72l&#40;made-up.svg)"/>'), "outside reference"),
        (SVG.format('<g data-channel="T1" class="/>"/>'), "outside reference or code"),
        (SVG.format("<!-- <svg> -->"), "comment"),
        (SVG.format("<g>" * 40 + "</g>" * 40), "deep"),
        (SVG.format('<g data-channel="T1" data-label="1.2.3 4"/>'), "not a number"),
    ],
)
def test_a_schematic_must_be_only_a_drawing(drawing, cause):
    assert cause in harmless.problem(drawing, library.entry("vemu/insulating-powder").rig)


def places(content, above=()):
    items = content.items() if isinstance(content, dict) else enumerate(content) if isinstance(content, list) else ()
    for step, inner in items:
        yield (*above, step)
        yield from places(inner, (*above, step))


PLAN = Plan(programme=[{"code": "PO1", "text": "Knowledge"}], strengths={"CO1": {"PO1": 2}}).model_dump(mode="json")
PLACES = list(places(json.loads(VERSION_1) | {"attainment": PLAN}))
WORDS = ["", "0", "NaN", "1e999", "V", "T1", "k", "mm", "K", "°F", "1/0", "V/0", "first(V)", "mean()", "True", "\ud800"]
NUMBERS = [0, -1, 1e15, 1e-300, 10**30]
LEAVES = st.sampled_from([None, True, *WORDS, *NUMBERS]) | st.floats() | st.text(max_size=8)
VALUES = st.recursive(
    LEAVES, lambda inner: st.lists(inner) | st.dictionaries(st.sampled_from(WORDS), inner), max_leaves=4
)
MUTATED = st.lists(st.tuples(st.sampled_from(PLACES), LEAVES | VALUES), min_size=1, max_size=2).map(
    lambda changes: altered((("attainment",), deepcopy(PLAN)), *sorted(changes, key=lambda change: -len(change[0])))
)
SPLICED = st.tuples(st.integers(0, len(VERSION_1)), st.integers(0, 9), st.binary(max_size=4)).map(
    lambda cut: VERSION_1[: cut[0]] + cut[2] + VERSION_1[cut[0] + cut[1] :]
)


def test_any_file_gives_a_course_or_a_message(lab):
    @settings(max_examples=500)
    @given(st.one_of(MUTATED, SPLICED, st.binary(), VALUES.map(lambda value: json.dumps(value).encode())))
    def check(data):
        try:
            course = course_copies.import_course(data=data, by=lab.incharge)
        except RefusedError as refusal:
            message = str(refusal)
        else:
            message = course_file.read(course_copies.export_course(course)).title
        assert 0 < len(message.encode()) < 8000

    check()


def test_deep_nesting_gets_a_message():
    with pytest.raises(RefusedError, match="not a course file"):
        course_file.read(b"[" * 100_000)


def test_any_lecturer_of_the_department_starts_a_new_term_from_the_last(lab):
    lab.hand_in()
    Scheme.objects.create(course=lab.course, best_of=9)
    newcomer = User.objects.create(username="new", name="Test new", department=lab.department, is_lecturer=True)
    details = {"code": lab.course.code, "title": lab.course.title}
    response = client_for(newcomer).post(reverse("copy-course", args=[lab.course.pk]), details, follow=True)
    copy = Course.objects.first()
    assert response.redirect_chain == [(f"{reverse('new-batch')}?course={copy.pk}", 302)]
    assert "is copied for the new term" in text_of(response)
    assert copy != lab.course
    assert stored(copy) == stored(lab.course)
    assert not copy.batches.exists()
    assert not copy.experiments.get().records.exists()


def test_another_department_can_neither_copy_nor_export(lab):
    outsider = User.objects.create(username="out", department=lab.other_hod.department, is_lecturer=True)
    client = client_for(outsider)
    assert "HT101" not in text_of(client.get(reverse("import-course")))
    for name in ("copy-course", "export-course"):
        assert client.get(reverse(name, args=[lab.course.pk])).status_code == 404
