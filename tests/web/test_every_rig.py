"""Each rig's sample sheet, from the web form to a signed PDF."""

import html
import re

import pytest
from django.db import connection

from experiments_app import calculators, library
from experiments_app.rigs.evaluate import evaluate
from experiments_app.rigs.report import build_report
from experiments_app.rigs.sheet import sample_sheet
from tests.support.lab import client_for, sample_cells
from tests.support.reading import bytes_of, pdf_text


def test_the_templates_hold_every_manuals_experiments():
    sizes = {key: len(template.experiments) for key, template in library.templates().items()}
    assert sizes == {"annamalai": 10, "vemu": 13, "wctm": 9, "bench-units": 7, "steam-trials": 3}
    assert [item.rig for template in library.templates().values() for item in template.experiments] == library.keys()
    assert sorted({library.entry(key).rig.calculator for key in library.keys()}) == calculators.keys()


@pytest.mark.parametrize("key", library.keys())
def test_the_sample_sheet_goes_through_the_form_to_a_pdf(lab, key, request):
    """What is stored can differ between databases, but not how it is laid out, so on PostgreSQL the HTML is read."""
    laid_out = request.getfixturevalue("blank_pdfs") if connection.vendor == "postgresql" else None
    experiment, client, rig = lab.add(key), client_for(lab.owner), library.entry(key).rig
    form = client.post(lab.url("start-readings", experiment=experiment), follow=True)
    typed = {f"cell:{cell}": text for cell, text in sample_cells(experiment).items()}
    assert set(typed) <= set(re.findall(r'name="(cell:[^"]+)"', form.content.decode()))
    client.post(form.request["PATH_INFO"], typed)

    words = {"result": "As found.", "discussion": "As discussed.", "hand_in": ""}
    versions = {"version": 0, "readings_version": lab.record(experiment=experiment).observations.version}
    client.post(lab.url("record", experiment=experiment), words | versions)
    assert lab.record(experiment=experiment).state == "submitted"
    lab.sign(experiment=experiment)

    pdf = bytes_of(client.get(lab.url("record-pdf", experiment=experiment)))
    text = pdf_text(pdf) if laid_out is None else html.unescape(re.sub(r"<[^>]+>", " ", laid_out[-1]))
    for headline in build_report(evaluate(rig, sample_sheet(rig)))["headlines"]:
        assert headline["findings"][-1]["value"].replace(" ", "") in text.replace(" ", "")
    assert not re.search(r"\b(nan|inf|None)\b|\d\.\d{8}", text)
