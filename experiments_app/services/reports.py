"""The working of a set of readings, and the stored drawings of its plots."""

import hashlib
import json
from collections.abc import Mapping
from functools import lru_cache
from typing import Any

from django.core.cache import cache
from django.core.files.base import ContentFile
from django.core.files.storage import default_storage

from experiments_app.library import schematics
from experiments_app.models import Experiment, ObservationSet
from experiments_app.rigs.evaluate import Evaluation, evaluate
from experiments_app.rigs.report import Report, build_report
from experiments_app.rigs.sheet import Sheet
from experiments_app.rigs.spec import Rig
from experiments_app.services import locks

LONGEST_KEPT = 30_000  # characters of rig and sheet; a logger's file has millions


def evaluation_of(observations: ObservationSet) -> Evaluation:
    """Not to be altered: the latest few are kept, since each member of a group asks for the same one."""
    content = _content(observations)
    return (_kept_evaluation if len(content) <= LONGEST_KEPT else _evaluation)(content)


def _content(observations: ObservationSet) -> str:
    return json.dumps([observations.rig, observations.sheet])


def _evaluation(content: str) -> Evaluation:
    rig, sheet = json.loads(content)
    return evaluate(Rig(**rig), Sheet.from_json(sheet))


_kept_evaluation = lru_cache(maxsize=32)(_evaluation)


def report_of(observations: ObservationSet) -> Report:
    """Submitted readings keep the report they were submitted with. Open ones are worked as they stand."""
    report: Report | None = observations.report
    if report is None:
        key = f"report:{hashlib.sha256(_content(observations).encode()).hexdigest()}"
        if (report := cache.get(key)) is None:
            cache.set(key, report := build_report(evaluation_of(observations)), timeout=3600)
    return report


def drawing(exhibit: Mapping[str, Any]) -> bytes:
    """The SVG of a plot, drawn once, though a whole group asks for it together."""
    name = f"plots/{exhibit['digest'][:2]}/{exhibit['digest']}.svg"
    if svg := _stored(name):
        return svg

    from experiments_app.plots import draw  # matplotlib is slow to import

    with locks.held(name):
        if not (svg := _stored(name)):
            default_storage.delete(name)  # Its writer may have been cut off.
            default_storage.save(name, ContentFile(svg := draw.svg(exhibit)))
    return svg


def _stored(name: str) -> bytes:
    """Empty unless it is there, and whole."""
    if not default_storage.exists(name):
        return b""
    with default_storage.open(name) as stored:
        svg: bytes = stored.read()
    return svg if svg.rstrip().endswith(b"</svg>") else b""


def drawn_exhibits(report: Report | None) -> dict[str, dict[str, Any]]:
    """The plots and diagrams, by digest."""
    exhibits = report["exhibits"] if report else []
    return {exhibit["digest"]: exhibit for exhibit in exhibits if exhibit["kind"] in ("plot", "sankey")}


def schematic_of(experiment: Experiment, rig: Mapping[str, Any] | None = None) -> str:
    rig = rig or experiment.rig
    return schematics.dressed(experiment.schematic, Rig(**rig)) if rig and experiment.schematic else ""
