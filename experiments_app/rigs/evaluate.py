"""Work a sheet: each of its runs through the calculator, then the rig's own checks."""

from dataclasses import dataclass, field, replace
from typing import Any

from experiments_app import calculators
from experiments_app.calculators.base import Outcome, Run
from experiments_app.rigs import settling
from experiments_app.rigs.doubts import doubts
from experiments_app.rigs.readings import Readings
from experiments_app.rigs.scope import Scope, scopes
from experiments_app.rigs.sheet import Sheet
from experiments_app.rigs.spec import Handbook, Rig
from experiments_app.working import Quantity, units
from experiments_app.working.expr import anywhere
from experiments_app.working.figures import significant, with_unit
from experiments_app.working.messages import Message, about
from experiments_app.working.steps import Comparison

MOST_RUNS = 60


@dataclass
class Evaluation:
    readings: Readings
    outcome: Outcome
    settled: list[settling.Settling] = field(default_factory=list)

    @property
    def rig(self) -> Rig:
        return self.readings.rig


def evaluate(rig: Rig, sheet: Sheet) -> Evaluation:
    readings = Readings(rig, sheet)
    outcome = Outcome(rig.calculator, calculators.get(rig.calculator))
    evaluation = Evaluation(readings, outcome)
    if not any(readings.rows.values()) and sheet.is_blank(rig):
        outcome.errors.append(Message("No readings have been entered.", kind="missing"))
        return evaluation
    for scope in scopes(readings, outcome.calculator.inputs.fields()):
        if len(outcome.runs) == MOST_RUNS:
            outcome.errors.append(Message(f"A sheet can hold {MOST_RUNS} runs at most. Remove the other rows."))
            break
        _work_run(scope, outcome)
    outcome.warnings[:0] = doubts(readings, outcome)
    _check_tables(evaluation)
    return evaluation


def _work_run(scope: Scope, outcome: Outcome) -> None:
    offers = scope.offers()
    if scope.faults:
        outcome.add_failure(scope.label, dict.fromkeys(scope.faults))
        run = None
    else:
        earlier = len(outcome.errors)
        run = outcome.add_run(scope.label, offers)
        outcome.errors[earlier:] = [told for error in outcome.errors[earlier:] for told in _naming_faulty(scope, error)]
    found = _over_limits(scope) + (_against_handbook(scope.rig, run) if run else [])
    outcome.warnings += [replace(warning, run=len(outcome.runs)) for warning in found]


def _naming_faulty(scope: Scope, error: Message) -> list[Message]:
    """The calculator knows only that an input is missing or short. Say which faulty channel made it so."""
    short = error.field and (not error.cells or " needs at least " in error.text)
    blamed = [replace(message, run=error.run) for message in scope.faulty_behind(error.field or "")] if short else []
    return blamed or [error]


def _over_limits(scope: Scope) -> list[Message]:
    found = []
    for limit in scope.rig.limits:
        value = scope.reduce(limit.of)
        most = units.to_si(limit.most, limit.unit, temperature=units.is_temperature(limit.unit))
        if value is not None and anywhere(value.value > most * (1 + 1e-9)):
            text = f"{limit.label} is over this rig's safety limit of {significant(limit.most)} {limit.unit}."
            found.append(replace(about(value, f"{text} Turn it down, and tell the lab in-charge."), kind="limit"))
    return found


def _against_handbook(rig: Rig, run: Run[Any]) -> list[Message]:
    found = []
    for entry in rig.handbook:
        if (comparison := _comparison(entry, run)) is None:
            continue
        run.work.comparisons.append(comparison)
        result, low, high = comparison.result, comparison.low, comparison.high
        if (low is not None and result.value < low) or (high is not None and result.value > high):
            text = f"{result.label} is outside the usual range for {entry.name}."
            found.append(about(result, text, f"It comes to {with_unit(result.value, result.unit, 3)}."))
    return found


def _comparison(entry: Handbook, run: Run[Any]) -> Comparison | None:
    result = run.work.results.get(entry.result)
    if isinstance(result, list):
        result = result[entry.item - 1] if entry.item and 0 < entry.item <= len(result) else None
    applies = all(getattr(run.given, name, None) == value for name, value in entry.where.items())
    if not (applies and isinstance(result, Quantity) and not result.is_list and result.defined):
        return None
    value, low, high = (None if v is None else units.to_si(v, entry.unit) for v in (entry.value, entry.low, entry.high))
    return Comparison(result, entry.name, value, low, high, entry.source)


def _check_tables(evaluation: Evaluation) -> None:
    readings, outcome = evaluation.readings, evaluation.outcome
    if not outcome.runs:
        outcome.errors.append(Message("The table has no readings yet.", kind="missing"))
    for table in readings.rig.tables:
        if outcome.runs and table.use != "shared" and not readings.rows[table.key]:
            outcome.warnings.append(Message(f"“{table.title}” has no readings.", table.key, kind="missing"))
        elif table.use == "last-row" and readings.rows[table.key]:
            evaluation.settled.append(state := settling.judge(readings, table))
            if not state.steady:
                outcome.warnings.append(Message(state.verdict, table.key, state.cells, kind="unsteady"))
    _report_unused_cells(readings, outcome)


def _report_unused_cells(readings: Readings, outcome: Outcome) -> None:
    """A cell that no result rests on still belongs to the record, so a fault in it is a warning."""
    told = {cell for error in outcome.errors for cell in error.cells}
    for channels in (readings.fields, *readings.tables.values()):
        for channel in channels.values():
            outcome.warnings += [fault for fault in channel.faults.values() if fault.cells[0] not in told]
