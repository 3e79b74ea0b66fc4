"""Sheets that were opened and never filled. They are nobody's work, so they do not keep a batch or an experiment."""

from collections.abc import Iterable

from django.db.models import QuerySet

from experiments_app.models import ObservationSet, User
from experiments_app.rigs.sheet import Sheet, blank_sheet
from experiments_app.rigs.spec import Rig
from experiments_app.services import log

DISCARDED = "discarded the blank sheet"


def is_untouched(observations: ObservationSet, rig: Rig) -> bool:
    """Its cells are as they were when it was begun."""
    sheet = Sheet.from_json(observations.sheet)
    if observations.state != ObservationSet.State.DRAFT or sheet.faulty or not sheet.is_blank(rig):
        return False
    return _filled(sheet) == _filled(blank_sheet(rig))


def _filled(sheet: Sheet) -> dict[object, str]:
    cells: dict[object, str] = {key: text for key, text in sheet.fields.items() if text}
    for table, columns in sheet.tables.items():
        for column, texts in columns.items():
            cells |= {(table, column, row): text for row, text in enumerate(texts) if text}
    return cells


def among(sets: QuerySet[ObservationSet]) -> list[ObservationSet]:
    drafts = sets.filter(state=ObservationSet.State.DRAFT, remark="", photos=None)
    return [observations for observations in drafts if is_untouched(observations, Rig(**observations.rig))]


def locked_among(sets: QuerySet[ObservationSet]) -> list[ObservationSet]:
    """Autosave does not wait for `log.change()`, so the rows are held before they are judged."""
    list(sets.select_for_update().values_list("pk"))
    return among(sets)


def discard(blank: Iterable[ObservationSet], by: User) -> None:
    """Within the `log.change()` that found them with `locked_among`."""
    for observations in blank:
        log.write(by, DISCARDED, observations.subject)
        observations.delete()
