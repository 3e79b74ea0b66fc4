"""The layout of an archive, and the list of its contents."""

from typing import Annotated, Literal

from pydantic import AwareDatetime, BaseModel, Field

from heatlab_site.backups.schema import Key

FORMAT = 1
MANIFEST = "manifest.json"
SECRET = "keys/secret.key"  # noqa: S105
FILES = "files/"


def rows_member(table: str) -> str:
    return f"rows/{table}.jsonl"


class Member(BaseModel):
    size: Annotated[int, Field(ge=0)]
    sha256: str


class TableEntry(BaseModel):
    columns: list[str]
    rows: Annotated[int, Field(ge=0)]
    last_key: Annotated[int, Field(ge=0, lt=2**63)]


class Heading(BaseModel):
    """What every format must begin with, so that an older Heatlab can say why it cannot read a newer archive."""

    format: int
    heatlab: Annotated[str, Field(pattern=r"^[\w.+!-]{1,60}$")]


class Manifest(Heading):
    format: Literal[1]
    made_at: AwareDatetime
    migrations: list[Key]
    tables: dict[str, TableEntry]
    members: dict[str, Member]
    missing: list[str]  # files that a row named, but that storage had already lost

    @property
    def files(self) -> list[str]:
        """By their names in storage."""
        return [name.removeprefix(FILES) for name in self.members if name.startswith(FILES)]

    @property
    def summary(self) -> str:
        return f"{sum(table.rows for table in self.tables.values()):,} rows and {len(self.files):,} files"
