"""What `check_records` prints, and its exit status."""

import io
import json

import pytest
from django.core.management import CommandError, call_command

from experiments_app.models import LogEntry
from grading_app.models import Record
from tests.support.audit import play_a_term
from tests.support.installation import Installation


def printed(*arguments):
    call_command("check_records", *arguments, stdout=(out := io.StringIO()))
    return out.getvalue()


def test_it_counts_what_it_checked_and_gives_the_latest_digest(lab):
    play_a_term(lab)
    first, last = LogEntry.objects.first().digest, LogEntry.objects.last().digest
    assert printed("--digest", first.upper()).splitlines() == [
        f"Checked {LogEntry.objects.count()} log lines, 2 records, 1 set of readings, 3 documents, 3 PDFs, 1 photo.",
        "All agree with the log. It still holds each digest that you gave.",
        f"Latest log digest: {last}",
    ]
    assert json.loads(printed("--json")).items() >= {"ok": True, "findings": [], "latest_digest": last}.items()
    with pytest.raises(CommandError, match="Found 1 sign of a change"):
        printed("--digest", "0" * 64)
    with pytest.raises(CommandError, match="takes a whole digest"):
        printed("--digest", last[:12])


def test_a_finding_in_json(lab):
    lab.sign()
    Record.objects.update(total=30)
    with pytest.raises(CommandError) as raised:
        call_command("check_records", "--json", stdout=(out := io.StringIO()))
    result = json.loads(out.getvalue())
    assert (raised.value.returncode, result["ok"]) == (1, False)
    assert result["findings"] == [
        {
            "kind": "record",
            "batch": "ME-A",
            "roll": "21XX0301",
            "experiment": f"1 ({lab.experiment.title})",
            "problem": "The total is 30, and should be 26.5.",
        }
    ]


def test_a_new_installation_has_nothing_to_check(db):
    assert printed() == "There is nothing to check yet: this installation has no records, and its log is empty.\n"


def test_a_missing_folder_gets_one_line_is_not_made_and_loads_no_heavy_library(tmp_path):
    result = Installation(tmp_path / "data", PYTHONPROFILEIMPORTTIME="1").run("check_records")
    imports = [line for line in result.stderr.splitlines() if line.startswith("import time:")]
    (words,) = set(result.stderr.splitlines()) - set(imports)
    assert (result.returncode, result.stdout, list(tmp_path.iterdir())) == (1, "", [])
    assert f"There is nothing to check: {tmp_path / 'data'} holds no Heatlab data." in words
    packages = {line.rpartition("|")[2].strip().partition(".")[0] for line in imports}
    assert "grading_app" in packages
    assert not packages & {"CoolProp", "matplotlib", "weasyprint"}
