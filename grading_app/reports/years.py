"""Batches by academic year. A year is typed freely, so 2026-27 and 2026–27 are taken as one."""

import re
from collections import defaultdict
from collections.abc import Iterable

from experiments_app.models import Batch


def by_year(batches: Iterable[Batch]) -> dict[str, list[Batch]]:
    """The latest first."""
    years = defaultdict(list)
    for batch in batches:
        years[re.sub(r"\s*[-–—/]\s*", "–", batch.year)].append(batch)
    return {year: years[year] for year in sorted(years, key=_in_time, reverse=True)}


def _in_time(year: str) -> tuple[list[str], str]:
    return re.findall("[0-9]{4}", year)[:1], year
