"""Slow imports: light commands make none, and a server has made them all before its first request."""

import json
import os
import subprocess
import sys

import pytest

from tests.support.installation import MANAGE

HEAVY = {"CoolProp", "matplotlib", "weasyprint"}
# Single modules, of packages that are loaded already.
SMALL = ("django.", "axes.", "encodings.", "heatlab_site.", "openpyxl.packaging.", "pyhanko.pdf_utils.")


def in_a_fresh_process(folder, call):
    code = f"from tests.support import fresh_process; print(fresh_process.{call})"
    settings = {"HEATLAB_DATA": str(folder), "DJANGO_SETTINGS_MODULE": "heatlab_site.settings"}
    done = subprocess.run(
        [sys.executable, "-c", code],
        cwd=MANAGE.parent,
        env=os.environ | settings,
        capture_output=True,
        text=True,
        check=False,
    )
    assert done.returncode == 0, done.stderr
    return json.loads(done.stdout)


@pytest.fixture(scope="module")
def worked_in(tmp_path_factory):
    """A data folder that holds one student's work, and what that work imported."""
    folder = tmp_path_factory.mktemp("imports") / "data"
    return folder, in_a_fresh_process(folder, "imported_by_a_student()")


def test_a_student_waits_for_no_library(worked_in):
    assert [name for name in worked_in[1] if not name.startswith(SMALL)] == []


def test_commands_that_calculate_and_draw_nothing_stay_light(worked_in, tmp_path):
    roster, backup = tmp_path / "roster.csv", str(tmp_path / "backup.zip")
    roster.write_text("Roll,Name\n21XX0399,Student Newcomer\n")
    commands = [["--version"], ["help"], ["check"], ["migrate"], ["rigs"], ["import_roster", "ME-A", str(roster)]]
    commands += [["check_records"], ["reset_password", "admin"], ["backup", backup]]
    for folder, run in ((worked_in[0], commands), (tmp_path / "restored", [["restore", backup]])):
        imported = set(in_a_fresh_process(folder, f"packages_after(*{run!r})"))
        assert "django" in imported
        assert not imported & HEAVY
    assert (tmp_path / "restored" / "heatlab.sqlite3").exists()
