"""Every number in which colleges differ, with the usual ones as defaults."""

from decimal import Decimal
from typing import Annotated, Self

from pydantic import AfterValidator, Field, model_validator

from experiments_app.library.entries import Outcome
from experiments_app.models import Batch, Course
from experiments_app.rigs.spec import Part
from grading_app.models import AttainmentPlan, Survey
from grading_app.reports.totals import plain

TOP_LEVEL = 3
MOST_PROGRAMME_OUTCOMES = 24


def _in_hundredths(figure: Decimal) -> Decimal:
    if figure != round(figure, 2):
        raise ValueError("A percentage can have two decimal places at most.")
    return figure


PerCent = Annotated[Decimal, Field(ge=0, le=100), AfterValidator(_in_hundredths)]
Strength = Annotated[int, Field(ge=1, le=TOP_LEVEL)]
_USUAL = (
    "Engineering knowledge", "Problem analysis", "Design of solutions", "Investigation", "Use of tools",
    "Engineer and society", "Environment", "Ethics", "Teamwork", "Communication", "Project management",
    "Lifelong learning",
)  # fmt: skip


class Plan(Part):
    """Build one with `model_validate`, from what is stored or typed."""

    threshold: PerCent = Decimal(60)
    end_threshold: PerCent = Decimal(60)
    band_1: PerCent = Decimal(50)  # the least share of students for each level
    band_2: PerCent = Decimal(60)
    band_3: PerCent = Decimal(70)
    internal_weight: PerCent = Decimal(30)  # the end examination has the rest
    survey_weight: PerCent = Decimal(20)  # the direct level has the rest
    count_left: bool = False
    count_absent: bool = True
    scaled: bool = False  # a programme outcome's level is also scaled by its mean strength out of 3
    programme: list[Outcome] = [Outcome(code=f"PO{number}", text=text) for number, text in enumerate(_USUAL, 1)]
    strengths: dict[str, dict[str, Strength]] = {}  # by course outcome's code, then programme outcome's

    @model_validator(mode="after")
    def _bands_rise(self) -> Self:
        if not self.band_1 < self.band_2 < self.band_3:
            raise ValueError("Each level must need a larger share of students than the one below it.")
        return self

    @property
    def bands(self) -> tuple[Decimal, Decimal, Decimal]:
        return self.band_1, self.band_2, self.band_3

    def strength(self, course_code: str, programme_code: str) -> int | None:
        return self.strengths.get(course_code, {}).get(programme_code)

    @property
    def rules(self) -> list[str]:
        bands = ", ".join(f"level {level} from {plain(least)}%" for level, least in enumerate(self.bands, 1))
        return [
            "A student’s score in an outcome is the mean percentage of their signed records in its experiments. "
            "Excused records, and marks that are not in, are left out.",
            f"Threshold: {plain(self.threshold)}% in internal work and {plain(self.end_threshold)}% in the end "
            "examination, whose one mark serves every outcome.",
            f"Bands, by the share of students at or above the threshold: {bands}, and otherwise level 0.",
            f"Direct level: {plain(self.internal_weight)}% internal and {plain(100 - self.internal_weight)}% end "
            "examination.",
            f"Attainment: {plain(100 - self.survey_weight)}% direct level and {plain(self.survey_weight)}% survey.",
            f"Students who have left are {'counted' if self.count_left else 'not counted'}.",
            f"An absence {'counts as zero' if self.count_absent else 'is left out'}.",
            "A programme outcome’s level is the mean of the course outcomes’ attainment, weighted by their strengths"
            f"{', times their mean strength out of 3' if self.scaled else ''}.",
        ]


def stored_plan(course: Course) -> AttainmentPlan:
    return AttainmentPlan.objects.filter(course=course).first() or AttainmentPlan(course_id=course.pk)


def stored_survey(batch: Batch) -> Survey:
    return Survey.objects.filter(batch=batch).first() or Survey(batch_id=batch.pk)


def plan_of(course: Course) -> Plan:
    return Plan.model_validate(stored_plan(course).settings)
