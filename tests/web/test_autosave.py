import json

import pytest
from django.urls import reverse

from experiments_app.rigs.sheet import Sheet
from experiments_app.services import readings, reports
from experiments_app.templatetags.drafts import draft_owner
from tests.support.lab import client_for, sample_cells


@pytest.fixture
def observations(lab):
    return readings.start_readings(student=lab.owner, experiment=lab.experiment, by=lab.owner.user)


def url_of(observations):
    return reverse("sheet-sync", args=[observations.pk])


def save(observations, student, cells, was="", **extra):
    edits = json.dumps({name: [was, text] for name, text in cells.items()})
    return client_for(student).post(url_of(observations), {"edits": edits} | extra).json()


def stored(observations):
    observations.refresh_from_db()
    return Sheet.from_json(observations.sheet)


def notes_of(reply):
    return [text for notes in reply["notes"].values() for _, text in notes]


def test_cells_merge_and_a_clash_keeps_the_first_value(lab, observations):
    save(observations, lab.owner, {"runs.0.V": "100"})
    reply = save(observations, lab.partner, {"runs.0.V": "110", "runs.0.I": " 0.62 "})
    assert reply["clashes"] == {"runs.0.V": "100"}
    assert reply["cells"] == {"runs.0.V": "100", "runs.0.I": "0.62"}


def test_the_same_save_twice_is_one_save(lab, observations):
    first, second = (save(observations, lab.owner, {"runs.0.V": "100", "faulty:runs.*.T2": "yes"}) for _ in range(2))
    assert first == second
    assert stored(observations).faulty == ["runs.*.T2"]


def test_a_poll_brings_cells_only_when_there_is_something_new(lab, observations):
    client, asked = client_for(lab.partner), {"version": observations.version}
    assert client.get(url_of(observations), asked).json() == {"state": "open"}
    save(observations, lab.owner, {"runs.0.V": "100"})
    assert client.get(url_of(observations), asked).json()["cells"] == {"runs.0.V": "100"}


def test_only_blanks_that_were_passed_over_are_called_missing(lab, observations):
    assert notes_of(save(observations, lab.owner, {})) == []
    assert notes_of(save(observations, lab.owner, {"runs.0.V": "100", "runs.1.V": "120"})) == []
    reply = save(observations, lab.owner, {"runs.0.T1": "50"})
    assert reply["notes"] == {"runs.0": [["error", "I, row 1: this reading is missing."]]}
    reply = save(observations, lab.owner, {}, checked="", at="runs.1")
    assert reply["levels"]["runs.0.T8"] == "error"
    assert "runs.1.T8" not in reply["levels"]


def test_the_blanks_of_one_row_make_one_note_and_each_is_marked(lab, observations):
    row = {name: text for name, text in sample_cells(lab.experiment).items() if ".0." in name}
    reply = save(observations, lab.owner, row | {"runs.0.I": "", "runs.0.T2": "", "runs.0.T3": "", "runs.0.T5": "hot"})
    missing, unreadable = sorted(text for _, text in reply["notes"]["runs.0"])
    assert missing == "I, T2 and T3, row 1: these readings are missing."
    assert unreadable.startswith("T5, row 1:")
    assert reply["levels"] == {f"runs.0.{column}": "error" for column in ("I", "T2", "T3", "T5")}


def test_the_first_row_of_a_log_draws_no_error_until_the_sheet_is_finished(lab):
    experiment = lab.add("vemu/transient")
    observations = readings.start_readings(student=lab.owner, experiment=experiment, by=lab.owner.user)
    first = {name: text for name, text in sample_cells(experiment).items() if "." not in name or ".0." in name}
    assert "at least 2 values" not in str(save(observations, lab.owner, first)["notes"])
    assert "at least 2 values" in str(save(observations, lab.owner, {}, checked="")["notes"])


def test_a_poll_sets_the_token_only_when_the_browser_has_none(lab, observations):
    client = client_for(lab.owner)
    assert ["csrftoken" in client.get(url_of(observations)).cookies for _ in range(2)] == [True, False]


def test_a_note_is_escaped(lab, observations):
    reply = save(observations, lab.owner, {"runs.0.V": "<i>"})
    assert notes_of(reply) == ["V, row 1: “&lt;i&gt;” is not a number."]


def test_no_worked_value_is_sent(lab, observations):
    reply = save(observations, lab.owner, sample_cells(lab.experiment) | {"runs.0.I": "0.02"})
    observations.refresh_from_db()
    worked = [message for message in reports.evaluation_of(observations).outcome.warnings if message.detail]
    assert worked
    for message in worked:
        assert message.detail not in json.dumps(reply, ensure_ascii=False)
    assert any("outside the usual range" in note for note in notes_of(reply))


def test_a_draft_is_not_saved_under_another_login(lab, observations):
    reply = save(observations, lab.partner, {"runs.0.V": "100"}, owner=draft_owner(lab.owner.user))
    assert reply == {"state": "other-user"}
    assert stored(observations).get("runs.0.V") == ""


def test_locked_readings_stay_as_they_were(lab, observations):
    lab.hand_in()
    assert save(observations, lab.partner, {"runs.0.V": "55"}, was="100") == {"state": "locked"}
    assert stored(observations).get("runs.0.V") == "100"


UNKNOWN = ["runs.120.V", "runs.-1.V", "runs.01.V", "runs.*.V", "runs.0.X", "V", "faulty:runs.0.V", ""]


@pytest.mark.parametrize(
    "edits", ["", "[]", '{"runs.0.V": "1"}', '{"runs.0.V": ["", 1]}', *(json.dumps({n: ["", "1"]}) for n in UNKNOWN)]
)
def test_malformed_edits_are_refused(lab, observations, edits):
    reply = client_for(lab.owner).post(url_of(observations), {"edits": edits}).json()
    assert reply["state"] == "refused"
    assert stored(observations) == Sheet()


def test_a_save_and_a_poll_take_few_queries(lab, observations, django_assert_max_num_queries):
    client = client_for(lab.owner)
    with django_assert_max_num_queries(7):  # session, user, access, then a read and a write inside a transaction
        reply = client.post(url_of(observations), {"edits": '{"runs.0.V": ["", "100"]}'}).json()
    with django_assert_max_num_queries(3):
        assert client.get(url_of(observations), {"version": reply["version"]}).json() == {"state": "open"}


def test_nothing_typed_under_an_earlier_layout_is_saved_unseen(lab, observations):
    client, page = client_for(lab.owner), reverse("sheet", args=[observations.pk])
    assert save(observations, lab.owner, {"runs.0.V": "100"}, layout="earlier") == {"state": "changed"}
    assert client.get(url_of(observations), {"layout": "earlier"}).json() == {"state": "changed"}
    shown = client.post(page, {"layout": "earlier", "cell:runs.0.V": "100", "cell:runs.0.gone": "41.5"})
    assert 'name="cell:runs.0.V" value="100"' in shown.text
    assert "no longer has a cell for these: 41.5." in shown.text
    assert stored(observations).get("runs.0.V") == ""
    client.post(page, {"layout": shown.context["layout"], "cell:runs.0.V": "100"})
    assert stored(observations).get("runs.0.V") == "100"
