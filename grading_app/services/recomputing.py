"""Bringing earlier readings up to date, after a rig or its calculator has been corrected."""

from collections.abc import Iterable, Mapping
from copy import copy
from dataclasses import dataclass, field
from typing import Any

from experiments_app import calculators
from experiments_app.models import Batch, Experiment, ObservationSet, User
from experiments_app.rigs.editing.carrying import carried_back
from experiments_app.rigs.editing.differences import differences
from experiments_app.rigs.editing.movements import Movement, movements
from experiments_app.rigs.editing.parts import EditError
from experiments_app.rigs.evaluate import evaluate
from experiments_app.rigs.report import Report, build_report
from experiments_app.rigs.sheet import Sheet, blank_sheet
from experiments_app.rigs.spec import Rig
from experiments_app.services import blank_sheets, log, reports
from experiments_app.services.errors import RefusedError, StaleError
from grading_app.models import Document, Record
from grading_app.services import records, working


@dataclass(frozen=True)
class Rejudged:
    """A handed-in record, and how its working stands against the corrected results."""

    record: Record
    run: int | None
    judgements: list[dict[str, Any]]

    @property
    def before(self) -> dict[str, int]:
        return working.tally(self.record.judgements)

    @property
    def after(self) -> dict[str, int]:
        return working.tally(self.judgements)


@dataclass(frozen=True)
class Update:
    """What recomputing one set would do: `after` is an unsaved copy of it, or None with the `obstacle`."""

    observations: ObservationSet
    after: ObservationSet | None = None
    obstacle: str = ""
    blank: bool = False
    keeps_columns: bool = False
    changes: list[str] = field(default_factory=list)
    moved: list[Movement] = field(default_factory=list)
    records: list[Rejudged] = field(default_factory=list)


def edition(experiment: Experiment) -> str:
    """Names the present rig and calculator, so that a confirmation holds only for what was previewed."""
    return log.digest_of([experiment.rig, _version(Rig(**experiment.rig or {}))])


def _version(rig: Rig) -> object:
    return calculators.get(rig.calculator).version


def update_for(observations: ObservationSet, now: Rig) -> Update | None:
    """None if the set is as up to date as it can be. Nothing is saved."""
    then, stored, after = Rig(**observations.rig), observations.report, copy(observations)
    if then != now and blank_sheets.is_untouched(observations, then):
        after.rig, after.sheet = now.model_dump(exclude_defaults=True), blank_sheet(now).as_json()
        return Update(observations, after, blank=True, changes=differences(then, now))
    try:
        rig = carried_back(then, now)
    except EditError as error:
        return Update(observations, obstacle=str(error))
    old_calculator = stored is not None and stored["version"] != _version(rig)
    if rig == then and not old_calculator:
        return None
    before, report = reports.report_of(observations), build_report(evaluate(rig, Sheet.from_json(observations.sheet)))
    if report["errors"] and not before["errors"]:
        return Update(observations, obstacle=f"They could no longer be worked out. {report['errors'][0]['text']}")
    after.rig, after.report = rig.model_dump(exclude_defaults=True), None if observations.is_open else report
    return Update(
        observations,
        after,
        keeps_columns=rig != now,
        changes=differences(then, rig) + _calculator_change(before, report),
        moved=[movement for movement in movements(before, report) if movement.change],
        records=[_rejudged(record, after) for record in observations.records.filter(state=Record.State.SUBMITTED)],
    )


def _calculator_change(before: Report, after: Report) -> list[str]:
    return [f"Calculator: version {before['version']} → {after['version']}"] * (before["version"] != after["version"])


def _rejudged(record: Record, observations: ObservationSet) -> Rejudged:
    trial = copy(record)
    trial.observations = observations
    task = working.task_of(trial) if record.judgements else None
    return Rejudged(record, working.specimen_run(trial), task.judge(record.answers) if task else record.judgements)


def updates(experiment: Experiment, batches: Iterable[Batch]) -> list[Update]:
    now = Rig(**experiment.rig or {})
    sets = experiment.observation_sets.filter(batch__in=batches).select_related("batch", "group")
    return [update for observations in sets if (update := update_for(observations, now))]


def signed_before(experiment: Experiment, batches: Iterable[Batch]) -> list[Record]:
    """The signed records that show figures which have since been corrected."""
    now = Rig(**experiment.rig or {})
    valid = Document.objects.filter(
        record__experiment=experiment, student__batch__in=batches, status=Document.Status.VALID
    )
    shown = valid.values_list("record", "snapshot__readings__rig", "snapshot__readings__report__version")
    behind = [pk for pk, rig, version in shown if rig and (version != _version(now) or _is_behind(Rig(**rig), now))]
    return list(
        Record.objects.filter(pk__in=behind)
        .select_related("student__batch")
        .order_by("student__batch", "student__roll")
    )


def _is_behind(then: Rig, now: Rig) -> bool:
    """Readings from a rig that has since been rebuilt were not wrong."""
    try:
        return carried_back(then, now) != then
    except EditError:
        return False


@log.change()
def recompute(*, experiment: Experiment, previewed: str, versions: Mapping[int, int], by: User) -> int:
    """Bring these sets up to date, all or none. `versions` holds the version of each that was previewed."""
    experiment = Experiment.objects.get(pk=experiment.pk)
    if edition(experiment) != previewed:
        raise StaleError("The rig changed after you opened this page, so nothing was recomputed. Look again.")
    done = 0
    for observations in experiment.observation_sets.select_for_update().filter(pk__in=versions):
        if (update := update_for(observations, Rig(**experiment.rig or {}))) is None:
            continue
        if observations.version != versions[observations.pk]:
            raise StaleError("Some readings changed after you opened this page, so nothing was recomputed. Look again.")
        _apply(update, by)
        done += 1
    return done


def _apply(update: Update, by: User) -> None:
    if (after := update.after) is None:
        raise RefusedError(f"Nothing was recomputed, because one set cannot be. {update.obstacle}")
    moved = [
        f"{', '.join(filter(None, (m.label, m.run)))}: {m.before} → {m.after} {m.unit}".strip() for m in update.moved
    ]
    reason = "; ".join(update.changes)
    after.version += 1
    after.save(update_fields=["rig", "sheet", "report", "version"])
    stored = log.stored(after, "rig", "report")
    log.write(by, "recomputed the readings", after.subject, reason=reason, moved=moved, stored=stored)
    for rejudged in update.records:
        record = rejudged.record
        record.judgements, record.run = rejudged.judgements, rejudged.run
        stored = records.stored(record, "judgements")
        log.write(by, "recomputed the record", records.save(record).subject, reason=reason, moved=moved, stored=stored)
