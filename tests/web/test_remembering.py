"""Pages and plots that are kept are never stale, and never anyone else's."""

import re
import time

from django.db import connection
from django.test.utils import CaptureQueriesContext
from django.urls import reverse

from experiments_app.plots import draw
from experiments_app.services import readings, reports
from experiments_app.services.readings import Edit
from grading_app.services import records
from tests.support.lab import client_for
from tests.support.reading import text_of
from tests.support.threads import at_once

TOKEN = re.compile(r'name="csrfmiddlewaretoken" value="(\w+)"')


def seen_twice(client, url):
    with CaptureQueriesContext(connection) as drawing:
        first = client.get(url)
    with CaptureQueriesContext(connection) as recalling:
        second = client.get(url)
    assert len(recalling) <= 5 < len(drawing)
    assert TOKEN.sub("", first.text) == TOKEN.sub("", second.text)
    return second


def test_a_kept_page_has_a_token_of_its_own_that_works(lab):
    lab.fill()
    client, url = client_for(lab.owner), lab.url("record")
    client.handler.enforce_csrf_checks = True
    one, another = (TOKEN.findall(page.text)[-1] for page in (seen_twice(client, url), client.get(url)))
    assert one != another
    client.post(url, {"csrfmiddlewaretoken": another, "version": 0, "result": "k is 0.4"})
    assert lab.record().result == "k is 0.4"
    assert "Draft saved." in text_of(client.get(url))
    assert "Draft saved." not in text_of(client.get(url))


def test_it_follows_a_partners_typing_and_a_draft_saved_elsewhere(lab):
    observations = lab.fill(cells={"runs.0.V": "101"})
    client, url = client_for(lab.owner), lab.url("record")
    assert "<td>101</td>" in seen_twice(client, url).text
    readings.save_cells(observations=observations, edits={"runs.0.V": Edit("101", "103")})
    assert "<td>103</td>" in seen_twice(client, url).text
    records.save_write_up(record=lab.record(), version=0, result="Typed on the phone", discussion="")
    assert "Typed on the phone" in seen_twice(client, url).text


def test_the_marking_screen_follows_the_queue(lab):
    lab.hand_in()
    client, url = client_for(lab.incharge), lab.url("mark")
    assert "1 waiting" in text_of(seen_twice(client, url))
    lab.hand_in(lab.partner)
    assert "2 waiting" in text_of(seen_twice(client, url))


def test_it_is_kept_for_one_person_and_only_while_they_may_see_it(lab):
    lab.hand_in()
    incharge, url = client_for(lab.incharge), lab.url("record")
    assert "Mark it" in text_of(seen_twice(incharge, url))
    assert "Mark it" not in text_of(seen_twice(client_for(lab.owner), url))
    assert client_for(lab.stranger).get(url).status_code == 404
    lab.batch.incharges.clear()
    assert incharge.get(url).status_code == 404


def test_a_browser_keeps_a_plot_for_one_login(lab):
    observations = lab.fill(experiment=lab.add("vemu/pin-fin"))
    client = client_for(lab.owner)
    address = re.search(
        r'src="(/readings/\d+/plots/[^"]+)"', client.get(reverse("results", args=[observations.pk])).text
    )
    plot = client.get(address[1])
    assert {"private", "immutable"} <= set(plot["Cache-Control"].split(", "))
    assert "Cookie" in plot["Vary"]


def test_a_plot_that_a_group_asks_for_together_is_drawn_once(transactional_db, monkeypatch):
    drawn = []

    def slowly(exhibit):
        drawn.append(exhibit)
        time.sleep(0.2)
        return b"<svg></svg>"

    monkeypatch.setattr(draw, "svg", slowly)
    assert at_once(lambda: reports.drawing({"digest": "abc"}), 5) == [b"<svg></svg>"] * 5
    assert len(drawn) == 1


def test_an_impossibly_large_key_is_not_found(lab):
    for keys in ([10**30, lab.experiment.pk], [lab.owner.pk, 10**30]):
        assert client_for(lab.owner).get(reverse("record", args=keys)).status_code == 404
