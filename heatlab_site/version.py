"""Which Heatlab this is."""

import tomllib
from importlib import metadata
from pathlib import Path


def version() -> str:
    """A checkout need not be installed, and its own pyproject.toml is the truth about it."""
    if (project := Path(__file__).parents[1] / "pyproject.toml").is_file():
        return str(tomllib.loads(project.read_text(encoding="utf-8"))["project"]["version"])
    return metadata.version("heatlab")
