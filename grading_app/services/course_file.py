"""The shape of a course file, and reading one that nobody vouches for."""

import json
from collections import Counter
from collections.abc import Iterator
from typing import Annotated, Any, Final, Literal, TypeAlias

from pydantic import Base64Bytes, Field, JsonValue, StringConstraints, ValidationError
from pydantic_core import from_json

from experiments_app import library, limits
from experiments_app.library import harmless
from experiments_app.library.entries import Outcome, Paragraphs, Text
from experiments_app.models import Experiment
from experiments_app.rigs import validate
from experiments_app.rigs.spec import Part, Rig, Short
from experiments_app.services import attachments
from experiments_app.services.course_edits import MOST_EXPERIMENTS
from experiments_app.services.errors import RefusedError
from grading_app.reports.attainment.plan import MOST_PROGRAMME_OUTCOMES, Plan
from grading_app.services import scheme_copies

FORMAT: Final = "heatlab-course"
VERSION: Final = 1
KILOBYTES_A_PART = 200  # for each rig, and each schematic
MOST_VALUES = 300_000  # a template of a dozen experiments has about 3,000
_MOST_FILES = attachments.MOST
Title: TypeAlias = Annotated[str, StringConstraints(strip_whitespace=True, min_length=1, max_length=200)]


class AttachedFile(Part):
    name: Short
    content: Base64Bytes


class ExperimentFile(Part):
    title: Title
    outcome: Short = ""
    source: Short = ""
    mode: Experiment.Mode = Experiment.Mode.CALCULATE
    feedback: Experiment.Feedback = Experiment.Feedback.AT_ONCE
    tries: Annotated[int, Field(ge=1, le=99)] = 3
    text: Text = Text()
    rig: Rig | None = None
    schematic: Annotated[str, StringConstraints(max_length=KILOBYTES_A_PART * 1024)] = ""
    attachments: Annotated[list[AttachedFile], Field(max_length=_MOST_FILES)] = []


class CourseFile(Part):
    """The experiments are in their order. It holds nothing about any person."""

    format: Literal["heatlab-course"]
    version: Literal[1]
    code: Annotated[str, StringConstraints(max_length=40)] = ""
    title: Title
    objectives: Paragraphs = []
    outcomes: Annotated[list[Outcome], Field(max_length=60)] = []
    tolerance: Annotated[float, Field(ge=0.1, le=25)] = 2
    scheme: dict[Short, JsonValue] = {}
    attainment: Plan | None = None  # the usual settings, if the course never saved its own
    experiments: Annotated[list[ExperimentFile], Field(max_length=MOST_EXPERIMENTS)]


def read(data: bytes) -> CourseFile:
    """Raises RefusedError, naming the first few causes, unless the whole of it can be used."""
    try:
        course = CourseFile.model_validate(_parsed(data))
    except ValidationError as error:
        raise _refusal([f"{_place(found['loc'])}: {_words(found['msg'])}." for found in error.errors()]) from None
    if found := list(_problems(course)):
        raise _refusal(found)
    return course


def _words(message: str) -> str:
    return message.removeprefix("Value error, ").rstrip(".")


def _refusal(causes: list[str]) -> RefusedError:
    more = f" There are {len(causes) - 3} more faults." if len(causes) > 4 else ""
    return RefusedError(" ".join(cause[:400] for cause in causes[: 3 if more else 4]) + more)


def _parsed(data: bytes) -> dict[str, Any]:
    if len(data) > limits.COURSE_FILE.most_bytes:
        raise RefusedError(limits.COURSE_FILE.refusal)
    text = _decoded(data)
    if sum(map(text.count, ",[{")) > MOST_VALUES:
        raise RefusedError(f"This is not a course file: it holds more than {MOST_VALUES:,} values.")
    try:
        content = from_json(text, allow_inf_nan=False)
    except ValueError as error:
        raise RefusedError(f"This is not a course file, or it is damaged or cut short ({error}).") from None
    if not isinstance(content, dict) or content.get("format") != FORMAT:
        raise RefusedError("This is not a course file. Choose one that Heatlab exported.")
    if isinstance(content.get("version"), int) and content["version"] > VERSION:
        raise RefusedError("This file comes from a newer Heatlab than this one. Update Heatlab, and import it again.")
    if "\\u0000" in text.replace("\\\\", ""):
        raise RefusedError("This file holds a null character, which no text may have.")
    return content


def _decoded(data: bytes) -> str:
    """Notepad and PowerShell may save it as UTF-16. A legacy code page is not guessed at."""
    try:
        return data.decode(json.detect_encoding(data)).rstrip("\x00\x1a")
    except UnicodeDecodeError as error:
        line = data.count(b"\n", 0, error.start) + 1
        raise RefusedError(
            f"This is not a course file, or it is damaged or cut short: line {line} is not UTF-8 text. "
            "If you edited it, save it as UTF-8."
        ) from None


def _place(location: tuple[int | str, ...]) -> str:
    """Such as "Experiment 2, rig, tables 1", counting from 1."""
    words = "".join(f" {step + 1}" if isinstance(step, int) else f", {step[:40]}" for step in location)
    words = words.removeprefix(", ").replace("experiments ", "experiment ", 1)
    return words[:1].upper() + words[1:]


def _problems(course: CourseFile) -> Iterator[str]:
    codes = [outcome.code for outcome in course.outcomes]
    yield from _outcome_problems(course.outcomes)
    if course.attainment:
        yield from (f"The attainment settings: {problem}" for problem in _plan_problems(course.attainment))
    yield from (f"The scheme: {problem}" for problem in scheme_copies.problems(course.scheme))
    size = sum(len(file.content) for experiment in course.experiments for file in experiment.attachments)
    if size > attachments.MEGABYTES_A_COURSE * 2**20:
        yield f"The attachments come to more than {attachments.MEGABYTES_A_COURSE} MB."
    for number, experiment in enumerate(course.experiments, 1):
        found = [*_rig_problems(experiment), *_text_problems(experiment.text), *_attachment_problems(experiment)]
        if experiment.outcome not in ("", *codes):
            found.append(f"Its outcome, {experiment.outcome}, is not one of the course’s.")
        yield from (f"Experiment {number} ({experiment.title[:60]}): {problem}" for problem in found)


def _outcome_problems(outcomes: list[Outcome]) -> Iterator[str]:
    counts = Counter(outcome.code.upper() for outcome in outcomes)
    yield from (f"The outcome {code} is listed twice." for code, count in counts.items() if count > 1)
    for code, text in ((outcome.code, outcome.text) for outcome in outcomes):
        if ":" in code or not 0 < len(code) <= 20 or code != code.strip() or "\n" in code:
            yield f"The outcome code “{code}” must have 1 to 20 characters, with no colon or stray space."
        elif not text.strip():
            yield f"The outcome {code} is blank."


def _plan_problems(plan: Plan) -> Iterator[str]:
    """A strength may name an outcome that has since gone, as it may in the course that was exported."""
    if len(plan.programme) > MOST_PROGRAMME_OUTCOMES:
        yield f"There can be at most {MOST_PROGRAMME_OUTCOMES} programme outcomes."
    yield from _outcome_problems(plan.programme)


def _text_problems(text: Text) -> Iterator[str]:
    yield from (f"Viva question {n} is blank." for n, item in enumerate(text.viva, 1) if not item.question.strip())
    yield from (f"There is no study page called “{key}”." for key in text.study if key not in library.study_pages())


def _rig_problems(experiment: ExperimentFile) -> Iterator[str]:
    if (rig := experiment.rig) is None:
        yield from ["It has a schematic but no rig."] if experiment.schematic else []
    elif len(rig.model_dump_json(exclude_defaults=True)) > KILOBYTES_A_PART * 1024:
        yield f"Its rig is larger than {KILOBYTES_A_PART} kB."
    else:
        yield from validate.problems(rig)
        if experiment.schematic and (problem := harmless.problem(experiment.schematic, rig)):
            yield f"The schematic {problem}"


def _attachment_problems(experiment: ExperimentFile) -> Iterator[str]:
    for file in experiment.attachments:
        if not attachments.extension_of(file.content):
            yield f"The attachment “{file.name}” is not a PDF, JPEG or PNG file."
        elif len(file.content) > limits.ATTACHMENT.most_bytes:
            yield f"The attachment “{file.name}” is larger than {limits.ATTACHMENT.size}."
