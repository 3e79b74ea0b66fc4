"""The rig editor's page, and recomputing after it."""

from html.parser import HTMLParser

import pytest
from django.urls import reverse

from experiments_app import library
from experiments_app.models import LogEntry, ObservationSet
from experiments_app.rigs.spec import Rig
from experiments_app.services import readings
from grading_app.services import records, working
from tests.support.lab import client_for
from tests.support.reading import text_of

pytestmark = pytest.mark.usefixtures("blank_pdfs")


class Controls(HTMLParser):
    """What a browser would send from a page that was left as it is."""

    def __init__(self, response):
        super().__init__()
        self.sent = {}
        self.feed(response.content.decode())

    def handle_starttag(self, tag, attrs):
        attrs = dict(attrs)
        if tag == "input" and (attrs.get("type") != "checkbox" or "checked" in attrs):
            self.sent[attrs["name"]] = attrs.get("value", "on" if "checked" in attrs else "")
        elif tag == "select":
            self.select = attrs["name"]
        elif tag == "option" and ("selected" in attrs or self.select not in self.sent):
            self.sent[self.select] = attrs["value"]


def opened(lab, name="edit-rig", experiment=None, who=None):
    return client_for(who or lab.incharge).get(reverse(name, args=[(experiment or lab.experiment).pk]))


def send(page, typed=None, button="save"):
    sent = Controls(page).sent | (typed or {}) | {button: ""}
    return page.client.post(page.request["PATH_INFO"], sent, follow=True)


def stored(experiment):
    experiment.refresh_from_db()
    return Rig(**experiment.rig)


def u_of(observations):
    observations.refresh_from_db()
    return next(line for line in observations.report["headlines"] if line["key"] == "U")["findings"][0]["si"]


def double_the_diameter(lab, **more):
    """Four times the area, so a quarter of U."""
    diameter = stored(lab.experiment).dimensions["diameter"].value
    return send(opened(lab), {"dimension-diameter-value": 2 * diameter} | more)


def test_saving_any_rig_untouched_changes_nothing(lab):
    for key in library.keys():
        experiment = lab.add(key)
        assert "Nothing had changed." in text_of(send(opened(lab, experiment=experiment))), key


def test_previews_build_on_each_other_and_save_nothing_until_asked(lab):
    before = stored(lab.experiment)
    typed = {"dimension-diameter-value": 2 * before.dimensions["diameter"].value, "channel-I-unit": "mA"}
    page = send(opened(lab), typed, "preview")
    assert "−75.0%" in text_of(page)
    assert "The sample sheet: before" in text_of(page)
    page = send(page, {"new-channel-like": "T4", "new-channel-label": "Centre"}, "preview")
    assert "Channel added: Centre" in text_of(page)
    assert "Diameter of the slabs:" in text_of(page)
    assert "The schematic does not mark Centre." in text_of(page)
    assert stored(lab.experiment) == before
    assert "The rig is saved." in text_of(send(page))
    assert stored(lab.experiment).inputs["T_face"][0] == "mean(T4, T5, T9)"
    entry = LogEntry.objects.get(subject=f"experiment:{lab.experiment.pk}")
    assert entry.actor == lab.incharge
    assert len(entry.detail["changes"]) == 3


def test_every_kind_of_row_saves(lab):
    typed = {
        "dimension-sides-value": "1",
        "dimension-thickness-0-remove": "on",
        "dimension-thickness-1-name": "Bakelite",
        "new-layer-name": "cork",
        "new-layer-size": "12",
        "instrument-voltmeter-least_count": "0,5",
        "new-instrument-name": "Probe",
        "new-instrument-least_count": "1",
        "new-instrument-unit": "°C",
        "limit-0-most": "150",
        "new-limit-of": "V * I",
        "new-limit-most": "90",
        "new-handbook-result": "k_layer[3]",
        "new-handbook-name": "teak",
        "new-handbook-value": "0.17",
    }
    assert "The rig is saved." in text_of(send(opened(lab), typed))
    rig = stored(lab.experiment)
    assert (rig.dimensions["thickness"].names, rig.dimensions["thickness"].value) == (
        ["Bakelite", "wood", "cork"],
        [6, 10, 12],
    )
    assert (rig.dimensions["sides"].value, rig.instruments["voltmeter"].least_count) == (1, 0.5)
    assert [(limit.of, limit.most) for limit in rig.limits] == [("V", 150), ("V * I", 90)]
    assert (rig.handbook[-1].name, rig.handbook[-1].item) == ("teak", 2)


def test_an_assumed_dimension_is_flagged_until_confirmed(lab):
    key = next(key for key in library.keys() if any(d.assumed for d in library.entry(key).rig.dimensions.values()))
    experiment = lab.add(key)
    page = opened(lab, experiment=experiment)
    assert "assumed, because the manual gives no figure" in text_of(page)
    send(page, {f"dimension-{name}-confirmed": "on" for name in stored(experiment).dimensions})
    assert "ssumed" not in text_of(opened(lab, experiment=experiment))


@pytest.mark.parametrize(
    ("typed", "words"),
    [
        ({"dimension-diameter-value": "wide"}, "“wide” is not a number."),
        ({"dimension-diameter-value": "-3"}, "Diameter of the slabs must be more than 0"),
        ({"instrument-voltmeter-least_count": "1e12"}, "a figure is too large"),
        ({"instrument-voltmeter-remove": "on"}, "cannot be removed while it reads V"),
        ({"channel-T1-label": "T2"}, "Two columns are headed “T2”."),
        ({"channel-T4-remove": "on", "channel-T5-remove": "on"}, "T4 cannot be removed."),
        ({"new-layer-name": "cork"}, "This field is required."),
        ({"handbook-0-low": "900"}, "must lie between"),
    ],
)
def test_a_bad_edit_says_why_and_keeps_what_was_typed(lab, typed, words):
    before, typed = stored(lab.experiment), typed | {"channel-V-group": "Supply"}
    page = send(opened(lab), typed)
    assert words in text_of(page)
    assert typed.items() <= Controls(page).sent.items()
    assert stored(lab.experiment) == before


def test_a_stale_save_is_refused_and_shown_beside_the_newer(lab):
    mine = opened(lab)
    send(opened(lab, who=lab.other_incharge), {"dimension-diameter-value": "222"})
    page = send(mine, {"dimension-diameter-value": "333"})
    assert "Someone else changed this rig" in text_of(page)
    assert "→ 222 mm" in text_of(page)
    assert Controls(page).sent["dimension-diameter-value"] == "333"
    send(page)
    assert stored(lab.experiment).dimensions["diameter"].value == 222


def test_recomputing_moves_unsigned_records_and_leaves_signed_ones(lab):
    document, record = lab.sign(), lab.hand_in(lab.partner)
    observations, snapshot = record.observations, document.snapshot
    u, sheet = u_of(observations), observations.sheet
    page = double_the_diameter(lab, **{"channel-T4-unit": "°F", "channel-T5-remove": "on"})
    assert "−75.0%" in text_of(page)
    assert "keep that day’s columns" in text_of(page)
    assert u_of(observations) == u
    done = send(page)
    assert "1 set of readings brought up to date." in text_of(done)
    assert "are up to date" in text_of(done)
    assert u_of(observations) == pytest.approx(u / 4)
    assert observations.sheet == sheet
    assert lab.record(lab.partner).version == record.version + 1
    assert {entry.subject for entry in LogEntry.objects.filter(action__startswith="recomputed")} == {
        observations.subject,
        record.subject,
    }
    assert "Diameter of the slabs: 300 mm → 600 mm" in text_of(page.client.get(lab.url("record", lab.partner)))
    document.refresh_from_db()
    assert document.snapshot == snapshot
    assert f"{lab.owner.roll} {lab.owner.name}" in text_of(done).partition("Signed before the correction")[2]


def test_handed_in_working_is_judged_again(lab):
    lab.experiment.mode = "check"
    lab.experiment.save()
    lab.fill()
    area = 3.14159 * (stored(lab.experiment).dimensions["diameter"].value / 1000) ** 2 / 4
    records.save_write_up(record=lab.record(), version=0, result="", discussion="", answers={"A": f"{4 * area:.5f}"})
    assert working.tally(lab.hand_in().judgements)["credited"] == 0
    page = double_the_diameter(lab)
    assert "steps right now, 1 of" in text_of(page)
    send(page)
    assert working.tally(lab.record().judgements)["credited"] == 1


def test_an_older_calculator_is_listed(lab):
    lab.hand_in()
    ObservationSet.objects.update(report=ObservationSet.objects.get().report | {"version": 0})
    page = opened(lab, "recompute")
    assert "Calculator: version 0 →" in text_of(page)
    assert "No main result moves." in text_of(page)
    assert "are up to date" in text_of(send(page))


def test_a_blank_draft_takes_new_layers_and_typed_readings_do_not(lab):
    typed = lab.fill()
    blank = readings.start_readings(student=lab.stranger, experiment=lab.experiment, by=lab.incharge)
    page = send(opened(lab), {"dimension-thickness-0-remove": "on"})
    assert "The rig had other layers that day" in text_of(page)
    assert "simply takes the new rig" in text_of(page)
    assert "because one set cannot be" in text_of(send(page, {f"set-{typed.pk}": typed.version}))
    send(page)
    assert Rig(**ObservationSet.objects.get(pk=blank.pk).rig) == stored(lab.experiment)
    assert ObservationSet.objects.get(pk=typed.pk).rig == typed.rig


def test_only_what_was_previewed_for_ones_own_batches_is_recomputed(lab):
    observations = lab.fill()
    page = double_the_diameter(lab)
    theirs = opened(lab, "recompute", who=lab.other_incharge)
    assert "Group 1" not in text_of(theirs)
    assert "Tick the sets" in text_of(send(theirs, Controls(page).sent))
    lab.fill(cells={"runs.0.V": "77"})
    assert "Some readings changed" in text_of(send(page))
    page = opened(lab, "recompute")
    double_the_diameter(lab)
    assert "The rig changed after" in text_of(send(page))
    assert ObservationSet.objects.get().rig == observations.rig


@pytest.mark.parametrize(("year", "ticked"), [("2025-26", False), ("2026-27", True)])
def test_only_the_latest_years_readings_start_ticked(lab, year, ticked):
    observations = lab.fill()
    lab.batch.year = year
    lab.batch.save()
    page = double_the_diameter(lab)
    assert (f"set-{observations.pk}" in Controls(page).sent) == ticked
    assert "1 set of readings brought" in text_of(send(page, {f"set-{observations.pk}": observations.version}))


def test_a_stored_rig_keeps_its_dimensions_in_their_order(lab):
    written = list(library.entry("vemu/pin-fin").rig.dimensions)
    assert written != sorted(written, key=lambda key: (len(key), key))  # the order of PostgreSQL's jsonb

    observations = lab.fill(experiment=lab.add("vemu/pin-fin"))

    stored = ObservationSet.objects.get(pk=observations.pk)
    assert list(stored.rig["dimensions"]) == list(stored.experiment.rig["dimensions"]) == written
