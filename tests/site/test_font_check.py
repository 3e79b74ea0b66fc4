"""The warning of a missing font."""

from django.core.checks import run_checks

from tests.support.installation import Installation


def test_nothing_is_said_when_the_fonts_are_there():
    assert run_checks(tags=["fonts"]) == []


def test_serve_names_the_missing_scripts_and_the_remedy(tmp_path, monkeypatch):
    (tmp_path / "fonts.conf").write_text(f"<fontconfig><cachedir>{tmp_path}</cachedir></fontconfig>")
    monkeypatch.setenv("FONTCONFIG_FILE", str(tmp_path / "fonts.conf"))
    with Installation(tmp_path / "data").serving("--workers", "0") as server:
        said = server.preamble
    assert "No font is installed for Telugu, Tamil, Bengali or Devanagari" in said
    assert "sudo apt-get install fonts-noto-core" in said


def test_it_says_so_when_fontconfig_is_missing(tmp_path, monkeypatch):
    monkeypatch.setenv("PATH", str(tmp_path))
    (warning,) = run_checks(tags=["fonts"])
    assert "install fontconfig" in warning.hint
