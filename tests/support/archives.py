"""The backup among the fixtures, and spoilt copies of it."""

import hashlib
import json
from pathlib import Path
from zipfile import ZIP_DEFLATED, ZipFile

FIXTURE = Path(__file__).resolve().parents[1] / "fixtures" / "backup-format-1.zip"


def members_of(archive):
    with ZipFile(archive) as packed:
        return {name: packed.read(name) for name in packed.namelist()}


def rows_of(archive, table):
    members = members_of(archive)
    columns = json.loads(members["manifest.json"])["tables"][table]["columns"]
    return [dict(zip(columns, json.loads(line), strict=True)) for line in members[f"rows/{table}.jsonl"].splitlines()]


def altered(path, changes=None, *, listed=True, **manifest_changes):
    """`changes` gives members' new contents, or None to remove them. With `listed`, the manifest vouches for them."""
    members = members_of(FIXTURE)
    manifest = json.loads(members["manifest.json"]) | manifest_changes
    for name, content in (changes or {}).items() if listed else ():
        manifest["members"][name] = {"size": len(content), "sha256": hashlib.sha256(content).hexdigest()}
    with ZipFile(path, "w", ZIP_DEFLATED, compresslevel=1) as packed:
        for name, content in (members | {"manifest.json": json.dumps(manifest)} | (changes or {})).items():
            if content is not None:
                packed.writestr(name, content)
    return path


def contents(folder):
    return {path: path.read_bytes() if path.is_file() else None for path in folder.rglob("*")}
