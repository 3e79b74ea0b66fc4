"""The working of a set of readings, and the stored drawings of its plots."""

import hashlib
import json
from collections.abc import Mapping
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


def evaluation_of(observations: ObservationSet) -> Evaluation:
    return evaluate(Rig(**observations.rig), Sheet.from_json(observations.sheet))


def report_of(observations: ObservationSet) -> Report:
    """Submitted readings keep the report they were submitted with. Open ones are worked as they stand."""
    report: Report | None = observations.report
    if report is None:
        key = f"report:{hashlib.sha256(json.dumps([observations.rig, observations.sheet]).encode()).hexdigest()}"
        if (report := cache.get(key)) is None:
            cache.set(key, report := build_report(evaluation_of(observations)), timeout=3600)
    return report


def drawing(exhibit: Mapping[str, Any]) -> bytes:
    """The SVG of a plot, drawn the first time that it is asked for."""
    name = f"plots/{exhibit['digest'][:2]}/{exhibit['digest']}.svg"
    if default_storage.exists(name):
        with default_storage.open(name) as stored:
            svg: bytes = stored.read()
        if svg.rstrip().endswith(b"</svg>"):
            return svg
        default_storage.delete(name)  # its writer was cut off

    from experiments_app.plots import draw  # matplotlib is slow to import

    svg = draw.svg(exhibit)
    if (saved := default_storage.save(name, ContentFile(svg))) != name:
        default_storage.delete(saved)  # another process drew it meanwhile
    return svg


def drawn_exhibits(report: Report | None) -> dict[str, dict[str, Any]]:
    """The plots and diagrams, by digest."""
    exhibits = report["exhibits"] if report else []
    return {exhibit["digest"]: exhibit for exhibit in exhibits if exhibit["kind"] in ("plot", "sankey")}


def schematic_of(experiment: Experiment, rig: Mapping[str, Any] | None = None) -> str:
    rig = rig or experiment.rig
    return schematics.dressed(experiment.schematic, Rig(**rig)) if rig and experiment.schematic else ""
