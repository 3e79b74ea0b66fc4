"""Changing how a course's attainment is worked out, and a batch's survey. Neither changes a mark."""

from collections.abc import Mapping
from decimal import Decimal

from experiments_app.models import Batch, Course, User
from experiments_app.services import log
from experiments_app.services.errors import RefusedError, StaleError
from grading_app.models import AttainmentPlan, Survey
from grading_app.reports.attainment.plan import TOP_LEVEL, Plan, stored_plan, stored_survey
from grading_app.reports.totals import plain

_STALE = (
    "Someone else changed the {} after you opened this page, so nothing was saved. The report shows theirs. "
    "Save again to replace it with yours."
)


@log.change()
def save_plan(*, course: Course, version: int, plan: Plan, by: User) -> AttainmentPlan:
    """The same save sent twice is not stale."""
    stored = stored_plan(course)
    before = Plan.model_validate(stored.settings)
    if changed := [name for name, value in plan if value != getattr(before, name)]:
        if stored.version != version:
            raise StaleError(_STALE.format("settings"))
        old, stored.settings = before.model_dump(mode="json"), plan.model_dump(mode="json")
        stored.version += 1
        stored.save()
        changes = {name: {"old": old[name], "new": stored.settings[name]} for name in changed}
        log.write(by, "changed the attainment settings", f"course:{course.pk}", **changes)
    return stored


@log.change()
def save_survey(*, batch: Batch, version: int, levels: Mapping[str, Decimal], by: User) -> Survey:
    """`levels` is by course outcome's code. One that is left out has no survey."""
    codes = {outcome["code"] for outcome in batch.course.outcomes}
    for code, level in levels.items():
        if code not in codes:
            raise RefusedError(f"{code} is not one of the course’s outcomes.")
        if not (level.is_finite() and 0 <= level <= TOP_LEVEL):
            raise RefusedError(f"The survey’s level for {code} must be from 0 to {TOP_LEVEL}.")
    survey, new = stored_survey(batch), {code: plain(level) for code, level in levels.items()}
    if new != survey.levels:
        if survey.version != version:
            raise StaleError(_STALE.format("survey"))
        log.write(by, "changed the survey", f"batch:{batch.pk}", old=survey.levels, new=new)
        survey.levels, survey.version = new, survey.version + 1
        survey.save()
    return survey
