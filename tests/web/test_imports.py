"""Paste and upload: send, preview, confirm."""

import html
import io
import re
from datetime import timedelta

import openpyxl
import pytest
from django.core.files.storage import default_storage
from django.core.files.uploadedfile import SimpleUploadedFile
from django.test import Client
from django.urls import reverse

from experiments_app import library
from experiments_app.models import LogEntry
from experiments_app.rigs.sheet import Sheet
from experiments_app.services import clock, readings, reports
from tests.support.lab import client_for
from tests.support.loggers import logger_file, logs_of
from tests.support.reading import text_of

RUN = "V\tI (mA)\n111\t700\n"


class Sender:
    def __init__(self, lab, rig=None, *, filled=False):
        experiment = lab.add(rig) if rig else lab.experiment
        self.set = readings.start_readings(student=lab.owner, experiment=experiment, by=lab.owner.user)
        if filled:
            self.set = lab.fill(experiment=experiment)
        self.client, self.url = client_for(lab.owner), reverse("import-readings", args=[self.set.pk])

    def send(self, content, name="readings.csv"):
        data = {"text": content} if isinstance(content, str) else {"file": SimpleUploadedFile(name, content)}
        self.page = self.client.post(self.url, data)
        return text_of(self.page)

    def hidden(self):
        return dict(re.findall(r'type="hidden" name="(upload|version|shown)" value="(.*?)"', self.page.text))

    def press(self, button="update", **choices):
        self.page = self.client.post(self.url, self.hidden() | choices | {button: ""}, follow=True)
        return text_of(self.page)

    def pickers(self):
        return [html.unescape(name) for name in re.findall(r'name="(column:[^"]+)"', self.page.text)]

    @property
    def sheet(self):
        self.set.refresh_from_db()
        return Sheet.from_json(self.set.sheet)


def staged():
    return default_storage.listdir("uploads")[1] if default_storage.exists("uploads") else []


def test_nothing_changes_until_the_preview_is_confirmed(lab):
    sender = Sender(lab, filled=True)
    before, version = sender.sheet, sender.set.version
    page = sender.send(RUN)
    assert "V, row 1: 100 becomes 111" in page
    assert "The file has nothing for T1, T2, T3, T4, T5, T6, T7, T8." in page
    assert re.search(r"V, row 2: \d+ is cleared", page)
    assert (sender.sheet, len(staged())) == (before, 1)
    assert "The readings are on the sheet" in sender.press("confirm")
    assert (sender.sheet.tables["runs"]["V"], sender.sheet.tables["runs"]["I"]) == (["111"], ["700 mA"])
    assert sender.sheet.tables["runs"]["T1"] == before.tables["runs"]["T1"]
    assert (sender.set.version, staged()) == (version + 1, [])
    assert LogEntry.objects.filter(action="imported readings").count() == 1


def test_rows_can_go_below_or_in_place_of_the_table(lab):
    sender = Sender(lab, filled=True)
    volts = sender.sheet.tables["runs"]["V"]
    sender.send(RUN)
    assert "No reading already on the sheet will be replaced" in sender.press(placing="below")
    sender.press("confirm", placing="below")
    assert sender.sheet.tables["runs"]["V"] == [*volts, "111"]
    sender.send(RUN)
    sender.press(placing="tables")
    sender.press("confirm", placing="tables")
    assert sender.sheet.tables["runs"] == {"V": ["111"], "I": ["700 mA"]}


def test_columns_are_matched_by_hand_and_only_what_was_shown_is_stored(lab):
    sender = Sender(lab)
    assert "Row 1, column B: “Temperature” could be any of" in sender.send("V;Temperature\n100;33,4".encode("utf-16"))
    assert 'name="confirm"' not in sender.page.text
    choice = {sender.pickers()[1]: "T8"}
    assert "Your choices changed the preview" in sender.press("confirm", **choice)
    assert sender.sheet.get("runs.0.T8") == ""
    sender.press("confirm", **choice)
    assert sender.sheet.get("runs.0.T8") == "33.4"


def test_a_worksheet_and_a_table_are_chosen_by_hand(lab):
    book = openpyxl.Workbook()
    for name, inlet in (("Monday", 61), ("Tuesday", 62)):
        page = book.create_sheet(name)
        page.append(["T_hi", "T_ho"])
        page.append([inlet, 50])
    book.save(out := io.BytesIO())
    sender, choices = Sender(lab, "vemu/heat-exchanger"), {"worksheet": "Tuesday", "table": "counter"}
    assert "Nothing says which table this is" in sender.send(out.getvalue())
    sender.press(**choices)
    sender.press("confirm", **choices)
    assert sender.sheet.tables == {"counter": {"T_hi": ["62"], "T_ho": ["50"]}}


def test_a_sheet_changed_meanwhile_is_previewed_again(lab):
    sender = Sender(lab)
    sender.send(RUN)
    lab.fill(lab.partner)
    page = sender.press("confirm")
    assert "The sheet changed after your preview" in page
    assert "100 becomes 111" in page
    assert sender.sheet.get("runs.0.V") == "100"
    sender.press("confirm")
    assert sender.sheet.get("runs.0.V") == "111"


def test_locked_readings_refuse_and_the_upload_waits(lab):
    sender = Sender(lab, filled=True)
    sender.send(RUN.encode(), "monday.txt")
    readings.submit_readings(observations=sender.set, version=sender.set.version, by=lab.partner.user)
    assert "locked" in sender.press("confirm")
    assert sender.sheet.get("runs.0.V") == "100"
    readings.return_readings(observations=sender.set, remark="Again.", by=lab.incharge)
    link = re.search(r'href="([^"]+)">monday.txt', sender.client.get(sender.url).text)[1]
    sender.page = sender.client.get(link)
    sender.press("confirm")
    assert sender.sheet.get("runs.0.V") == "111"


def test_an_upload_is_its_senders_alone(lab):
    sender = Sender(lab)
    sender.send(RUN.encode(), "monday.txt")
    sender.client = client_for(lab.partner)
    assert "monday.txt" not in sender.client.get(sender.url).text
    assert "no longer waiting" in sender.press("confirm")
    assert (sender.sheet.get("runs.0.V"), len(staged())) == ("", 1)


def test_uploads_are_cleared_when_discarded_surplus_or_old(lab, monkeypatch):
    sender = Sender(lab)
    for _ in range(7):
        sender.send(RUN)
    assert len(staged()) == 5
    assert "discarded" in sender.press("discard")
    assert len(staged()) == 4
    later = clock.now() + timedelta(hours=25)
    monkeypatch.setattr(clock, "now", lambda: later)
    sender.client = client_for(lab.partner)
    sender.send(RUN)
    assert len(staged()) == 1


@pytest.mark.parametrize(
    ("make", "message"),
    [
        (lambda: "", "Paste some readings"),
        (lambda: b"", "The file is empty"),
        (lambda: b"%PDF-1.7", "is a PDF"),
        (lambda: b"PK\x03\x04cut short", "damaged"),
        (lambda: "1\t2\n" * 250_001, "1,000,000 characters at most"),
        (lambda: "1\t2\n" * 700_000, "more than 2.5 MB, the most for a form"),
        (lambda: b"1\n" * 500_001, "more than 500,000 rows"),
        (lambda: b"1" * (50 * 2**20 + 1), "This file is larger than 50 MB"),
        (lambda: b"1" * (53 * 2**20), "This file is larger than 50 MB"),
    ],
)
def test_what_cannot_be_read_is_refused_with_its_cause(lab, make, message):
    sender = Sender(lab)
    sender.send(make())
    assert message in re.search(r'role="alert">(.*?)</p>', sender.page.text)[1]
    assert staged() == []


def test_refused_text_stays_in_the_box(lab):
    sender = Sender(lab)
    assert "Row 2 opens a quotation mark" in sender.send('V,I\n"100,0.62')
    assert "&quot;100,0.62</textarea>" in sender.page.text


def test_a_post_needs_its_csrf_token(lab):
    sender = Sender(lab)
    sender.client = Client(enforce_csrf_checks=True)
    sender.client.force_login(lab.owner.user)
    sender.send(RUN)
    assert (sender.page.status_code, staged()) == (403, [])


def test_a_log_sent_to_a_table_of_runs_is_refused(lab):
    sender = Sender(lab)
    assert "That makes 61 rows" in sender.send("V,I\n" + "100,0.6\n" * 61)
    sender.press("confirm")
    assert sender.sheet.get("runs.0.V") == ""


def test_a_logs_gaps_are_placed_in_the_file_and_can_be_left_out(lab):
    sender = Sender(lab, "wctm/stefan-boltzmann")
    page = sender.send("Logger 9\nTime,T3,T1\n0,30,88\n5,OPEN,89\nNaN,32,90\n15,33,91")
    assert "Row 4, column B: T3: “OPEN” is not a number" in page
    assert "the mean of its 4 readings is used: 89.5 °C" in page
    assert "Leave out the 2 rows" in page
    sender.press(skip_gaps="on")
    sender.press("confirm", skip_gaps="on")
    assert sender.sheet.tables["warming"] == {"time": ["0", "15"], "T3": ["30", "33"]}


@pytest.mark.parametrize("key", [key for key in library.keys() if logs_of(library.entry(key).rig)])
def test_every_timed_rig_takes_a_loggers_file(lab, key):
    sender, rig = Sender(lab, key, filled=True), library.entry(key).rig
    for table in logs_of(rig):
        sender.send(logger_file(rig, table, 1500))
        assert "40 of 1,500 rows are shown" in sender.press(table=table.key)
        assert "The readings are on the sheet" in sender.press("confirm", table=table.key)
        assert sender.sheet.length(table) == 1500
    assert reports.report_of(sender.set)["errors"] == []


@pytest.mark.parametrize("kind", ["csv", "xlsx"])
def test_the_sheet_links_to_a_blank_one_that_reads_back(lab, kind):
    sender = Sender(lab, "wctm/stefan-boltzmann")
    sheet = sender.client.get(reverse("sheet", args=[sender.set.pk])).text
    assert f'href="{sender.url}"' in sheet
    blank = sender.client.get(re.search(rf'href="([^"]+\.{kind})"', sheet)[1])
    assert blank["Content-Disposition"].endswith(f'-sheet.{kind}"')
    page = sender.send(blank.content)
    assert "headings here, but no complete readings" in page
    assert "left out" not in page
