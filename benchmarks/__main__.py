"""Prints each figure beside its target, as a Markdown table. The exit status is 1 if a target is missed."""

import argparse
import os
import sys
import tempfile
from pathlib import Path

from benchmarks import arrival, documents, pages, rush, uploads
from benchmarks.bench import Data

PARTS = {
    "autosave": pages.autosave,
    "records": pages.records,
    "report": pages.report,
    "downloads": documents.downloads,
    "export": documents.export,
    "export-memory": documents.export_memory,
    "rush": rush.on_sqlite,
    "rush-postgres": rush.on_postgres,
    "logger": uploads.logger,
    "phone": arrival.phone,
    "demo": arrival.demo,
}


def main() -> int:
    parser = argparse.ArgumentParser(prog="scripts/benchmark", description=__doc__)
    parser.add_argument("parts", nargs="*", metavar="PART", help=f"some of: {', '.join(PARTS)} (default: all)")
    parser.add_argument("--keep", type=Path, metavar="FOLDER", help="build the data here, or use what was built here")
    options = parser.parse_args()
    parts = options.parts or list(PARTS)
    if unknown := set(parts) - set(PARTS):
        parser.error(f"there is no part called {min(unknown)}")
    if "rush-postgres" in parts and not os.environ.get("HEATLAB_TEST_POSTGRES"):
        parser.error("rush-postgres needs a PostgreSQL: start the benchmark with scripts/benchmark")
    missed = False
    sys.stdout.write("| Work | Measured | Target | Detail |\n|---|---|---|---|\n")
    with tempfile.TemporaryDirectory(prefix="heatlab-benchmark-") as scratch:
        for part in parts:
            for figure in PARTS[part](Data((options.keep or Path(scratch)).absolute())):
                print(figure.row(), flush=True)  # noqa: T201
                missed |= not figure.met
    return int(missed)


if __name__ == "__main__":
    sys.exit(main())
