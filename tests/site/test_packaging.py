import ast
import re
import sys
import tomllib
from importlib import metadata
from pathlib import Path

from packaging.requirements import Requirement
from packaging.utils import canonicalize_name

ROOT = Path(__file__).resolve().parents[2]
PROJECT = tomllib.loads((ROOT / "pyproject.toml").read_text())
PACKAGES = PROJECT["tool"]["hatch"]["build"]["targets"]["wheel"]["packages"]
SOURCES = [path for package in PACKAGES for path in (ROOT / package).rglob("*.py")]


def required(name):
    lines = (line.partition("#")[0].strip() for line in (ROOT / name).read_text().splitlines())
    return {canonicalize_name(Requirement(line).name) for line in lines if line and not line.startswith("-r")}


def imported(path):
    for node in ast.walk(ast.parse(path.read_text())):
        if isinstance(node, ast.Import):
            yield from (alias.name for alias in node.names)
        elif isinstance(node, ast.ImportFrom) and not node.level:
            yield node.module


def test_requirements_txt_is_the_one_list():
    assert "dependencies" not in PROJECT["project"]
    assert PROJECT["tool"]["hatch"]["metadata"]["hooks"]["requirements_txt"]["files"] == ["requirements.txt"]
    assert not required("requirements.txt") & required("requirements-dev.txt")


def test_it_lists_all_that_the_source_imports_or_installs(settings):
    modules = {module for path in SOURCES for module in imported(path)} | {*settings.INSTALLED_APPS}
    foreign = {module.partition(".")[0] for module in modules} - {*sys.stdlib_module_names, *PACKAGES}
    owners, listed = metadata.packages_distributions(), required("requirements.txt")

    assert {"django", "weasyprint", "PIL"} <= foreign
    assert {name for name in foreign if not listed & set(map(canonicalize_name, owners.get(name, [])))} == set()


def test_the_table_of_settings_lists_every_variable_and_no_other():
    read = {name for path in SOURCES for name in re.findall(r"\bHEATLAB_[A-Z_]+", path.read_text())}
    section = (ROOT / "docs/server.md").read_text().partition("\n## Settings\n")[2].partition("\n## ")[0]

    assert set(re.findall(r"^\| `(HEATLAB_\w+)`", section, re.MULTILINE)) == read


def test_the_version_is_heatlabs_own(installation):
    assert installation.run("--version").stdout == f"Heatlab {PROJECT['project']['version']}\n"


def test_help_leads_with_heatlabs_own_commands(installation):
    commands = re.findall(r"^  (\w+) ", installation.run().stdout, re.MULTILINE)

    assert commands[:2] == ["serve", "demo"]
    assert "calculate" in commands
    assert "startproject" not in commands
    assert not installation.folder.exists()
