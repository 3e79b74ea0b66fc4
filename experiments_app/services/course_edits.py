"""Changing a course and its experiments. Signed records are drawn from their snapshots, so none of this alters them."""

from collections import Counter
from collections.abc import Mapping
from typing import Any

from django.db import DEFAULT_DB_ALIAS
from django.db.models import ProtectedError
from django.db.models.deletion import Collector

from experiments_app.library.entries import Text
from experiments_app.models import Course, Experiment, ObservationSet, User
from experiments_app.services import blank_sheets, courses, log
from experiments_app.services.errors import RefusedError, StaleError

MOST_EXPERIMENTS = 60
COURSE_FIELDS = ("code", "title", "objectives", "outcomes", "tolerance")
EXPERIMENT_FIELDS = ("title", "outcome", "mode", "feedback", "tries", "text")


def version_of(row: Course | Experiment) -> str:
    """A digest of what its form edits, so that a move or a change of rig makes nobody's save stale."""
    names = COURSE_FIELDS if isinstance(row, Course) else EXPERIMENT_FIELDS
    return log.digest_of([getattr(row, name) for name in names])


def _subject(course_id: int) -> str:
    return f"course:{course_id}"


def _update(row: Course | Experiment, version: str, values: Mapping[str, Any]) -> list[str]:
    """Returns the names of the fields that changed. The same save sent twice is not stale."""
    changed = [name for name, value in values.items() if getattr(row, name) != value]
    if changed and version != version_of(row):
        raise StaleError(
            "Someone changed this after you opened it, so yours is not saved yet. The newer text is shown beside "
            "yours wherever they differ. Take what you want from it, and save again."
        )
    for name in changed:
        setattr(row, name, values[name])
    row.save(update_fields=changed)
    return changed


def current(experiment: Experiment) -> Experiment:
    """As it now stands. Call inside `log.change()`."""
    if found := Experiment.objects.filter(pk=experiment.pk).first():
        return found
    raise RefusedError("This experiment has been removed from the course.")


@log.change()
def save_course(*, course: Course, version: str, values: Mapping[str, Any], by: User) -> None:
    course = Course.objects.get(pk=course.pk)
    before = course.outcomes
    if changed := _update(course, version, values):
        _follow_outcomes(course, before)
        log.write(by, "edited the course", _subject(course.pk), fields=changed)


def _follow_outcomes(course: Course, before: list[dict[str, str]]) -> None:
    """An outcome that keeps its words under a new code keeps its experiments. One in use cannot be dropped."""
    codes = {outcome["text"]: outcome["code"] for outcome in course.outcomes}
    kept = {outcome["code"] for outcome in course.outcomes}
    gone = {outcome["code"]: codes.get(outcome["text"]) for outcome in before if outcome["code"] not in kept}
    for old, new in gone.items():
        using = course.experiments.filter(outcome=old)
        if new:
            using.update(outcome=new)
        elif numbers := [str(number) for number in using.values_list("number", flat=True)]:
            which = f"experiment{'s' * (len(numbers) > 1)} {', '.join(numbers)}"
            raise RefusedError(f"{old} cannot be taken out while it is the outcome of {which}. Change that first.")


@log.change()
def save_experiment(*, experiment: Experiment, version: str, values: Mapping[str, Any], by: User) -> None:
    experiment = current(experiment)
    if changed := _update(experiment, version, values):
        log.write(by, "edited an experiment", _subject(experiment.course_id), experiment=experiment.pk, fields=changed)


@log.change()
def set_mode(*, course: Course, mode: str, by: User) -> None:
    if course.experiments.exclude(mode=mode).update(mode=mode):
        log.write(by, "set the mode of every experiment", _subject(course.pk), mode=mode)


def _renumber(experiments: list[Experiment]) -> None:
    for number, experiment in enumerate(experiments, 1):
        experiment.number = number
    Experiment.objects.bulk_update(experiments, ["number"])


@log.change()
def move(*, experiment: Experiment, to: int, by: User) -> None:
    """It names a place and not a direction, so a double click moves it once."""
    experiment = current(experiment)
    order, was = list(experiment.course.experiments.exclude(pk=experiment.pk).only("course")), experiment.number
    order.insert(min(max(to - 1, 0), len(order)), experiment)
    _renumber(order)
    if experiment.number != was:
        detail = {"experiment": experiment.pk, "was": was, "now": experiment.number}
        log.write(by, "moved an experiment", _subject(experiment.course_id), **detail)


def _require_room(course: Course) -> None:
    if course.experiments.count() >= MOST_EXPERIMENTS:
        raise RefusedError(f"A course can have at most {MOST_EXPERIMENTS} experiments. Remove one first.")


def _added(experiment: Experiment, by: User) -> Experiment:
    log.write(by, "added an experiment", _subject(experiment.course_id), experiment=experiment.pk)
    return experiment


@log.change()
def add_rig(*, course: Course, rig_key: str, by: User) -> Experiment:
    """It takes the mode that most of the course has."""
    _require_room(course)
    modes = Counter(course.experiments.exclude(rig=None).values_list("mode", flat=True))
    mode = max(modes, key=modes.__getitem__, default=Experiment.Mode.CALCULATE)
    return _added(courses.add_experiment(course=course, rig_key=rig_key, mode=mode), by)


@log.change()
def add_study(*, course: Course, title: str, by: User) -> Experiment:
    _require_room(course)
    number = courses.next_number(course)
    return _added(Experiment.objects.create(course=course, number=number, title=title, text=Text().model_dump()), by)


def work_on(experiment: Experiment) -> str:
    """Why it cannot be removed, or nothing if it can."""
    try:
        Collector(using=DEFAULT_DB_ALIAS).collect([experiment])
    except ProtectedError as error:
        held = set(error.protected_objects) - set(blank_sheets.among(experiment.observation_sets.all()))
        sets = sum(isinstance(row, ObservationSet) for row in held)
        records = len(held) - sets
        counts = {f"{sets} set{'s' * (sets > 1)} of readings": sets, f"{records} record{'s' * (records > 1)}": records}
        work = " and ".join(words for words, count in counts.items() if count)
        return f"“{experiment.title}” cannot be removed, because students have work on it: {work}." if work else ""
    return ""


@log.change()
def remove(*, experiment: Experiment, by: User) -> None:
    """Its blank sheets and its cells of any rotation go with it, and the rest close up."""
    experiment = current(experiment)
    course, detail = experiment.course, {"experiment": experiment.pk, "title": experiment.title}
    blank = blank_sheets.locked_among(experiment.observation_sets.all())
    if refusal := work_on(experiment):
        raise RefusedError(refusal)
    blank_sheets.discard(blank, by)
    experiment.delete()
    _renumber(list(course.experiments.only("course")))
    log.write(by, "removed an experiment", _subject(course.pk), **detail)
