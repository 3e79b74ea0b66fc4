"""The edits that come back from a sheet, by its form or by autosave."""

import json
import re
from collections.abc import Mapping
from typing import Any

from experiments_app.rigs.sheet import Sheet, cell_id
from experiments_app.rigs.spec import Rig, Table
from experiments_app.services.log import digest_of
from experiments_app.services.readings import FAULTY, REMARK, TICKED, Edit

MOST_ROWS = 120  # a longer table came from a file, and is not typed in
LONGEST_CELL = 60
LONGEST_REMARK = 2000
_IN_A_TABLE = re.compile(r"(\w+)\.(0|[1-9][0-9]{0,2})\.(\w+)")
_UNSTORABLE = re.compile("[\0\r\ud800-\udfff]")


def is_long(sheet: Sheet, table: Table) -> bool:
    return sheet.length(table) > MOST_ROWS


def layout_of(rig: Mapping[str, Any]) -> str:
    """Names a stored rig's cells and headings. What was typed under another layout may be in the wrong unit."""
    return digest_of([rig.get("fields"), rig.get("tables")])[:16]


def is_outdated(rig: Mapping[str, Any], asked: Mapping[str, Any]) -> bool:
    return bool(asked.get("layout")) and asked["layout"] != layout_of(rig)


def entries(rig: Rig, sheet: Sheet, remark: str) -> dict[str, str]:
    """All that the form's controls hold, by the names that edits use. Blanks are left out."""
    found = sheet.fields | {f"{FAULTY}{channel}": TICKED for channel in sheet.faulty} | {REMARK: remark}
    for table in rig.tables:
        if not is_long(sheet, table):
            for column in table.columns:
                found |= {cell_id(table, row, column): text for row, text in enumerate(sheet.column(table, column))}
    return {name: text for name, text in found.items() if text}


def posted_edits(rig: Rig, data: Mapping[str, Any]) -> dict[str, Edit]:
    """The controls whose text differs from what the page started with."""
    try:
        seen = dict(json.loads(data.get("seen") or "{}"))
    except (ValueError, TypeError, RecursionError):
        seen = {}
    typed = {name.removeprefix("cell:"): data[name] for name in data if name.startswith("cell:")}
    pairs = {name: (str(seen.get(name, "")), now) for name, now in typed.items() if now != seen.get(name, "")}
    return {name: edit for name, edit in _edits(rig, pairs).items() if edit.was != edit.now}


def placeless(rig: Rig, data: Mapping[str, Any]) -> list[str]:
    """The texts that were posted for cells which the rig does not have."""
    typed = {name.removeprefix("cell:"): ("", data[name]) for name in data if name.startswith("cell:") and data[name]}
    placed = _edits(rig, typed)
    return [_cleaned(name, text) for name, (_, text) in typed.items() if name not in placed]


def sent_edits(rig: Rig, text: str) -> dict[str, Edit]:
    """From autosave's `{name: [was, now]}`. Raises ValueError if it is anything else, or names what the rig lacks."""
    try:
        pairs = json.loads(text)
    except RecursionError:
        pairs = None
    if not isinstance(pairs, dict) or not all(map(_is_pair, pairs.values())):
        raise ValueError("Each edit must be the old text and the new.")
    edits = _edits(rig, pairs)
    if unknown := pairs.keys() - edits.keys():
        raise ValueError(f"This sheet has no cell {min(unknown)!r}.")
    return edits


def _is_pair(pair: object) -> bool:
    return isinstance(pair, list) and len(pair) == 2 and all(isinstance(text, str) for text in pair)


def _edits(rig: Rig, pairs: Mapping[str, tuple[str, str]]) -> dict[str, Edit]:
    channels = {cell_id(table, "*", column) for table, column in rig.columns()}
    return {name: Edit(was, _cleaned(name, now)) for name, (was, now) in pairs.items() if _exists(name, channels)}


def _exists(name: str, channels: set[str]) -> bool:
    if name.startswith(FAULTY):
        return name.removeprefix(FAULTY) in channels
    if cell := _IN_A_TABLE.fullmatch(name):
        return int(cell[2]) < MOST_ROWS and f"{cell[1]}.*.{cell[3]}" in channels
    return name == REMARK or ("." not in name and name in channels)


def _cleaned(name: str, text: str) -> str:
    text = _UNSTORABLE.sub("", text).strip()
    if name.startswith(FAULTY):
        return TICKED if text else ""
    return text[: LONGEST_REMARK if name == REMARK else LONGEST_CELL]
