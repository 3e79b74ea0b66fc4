"""What a command needs of the machine, tried before it starts so that a lack gets one line of advice."""

import io
from contextlib import redirect_stdout

from django.conf import settings
from django.core.files.storage import storages
from django.core.management import CommandError
from django.db import connection
from django.db.migrations.executor import MigrationExecutor

from experiments_app.services import database
from experiments_app.services.outages import cause
from grading_app.documents import pdf


def pango() -> None:
    try:
        with redirect_stdout(io.StringIO()):  # WeasyPrint prints a banner before it fails.
            pdf.preload()
    except OSError as error:
        raise CommandError(
            "Heatlab needs the Pango library to make PDFs. On Debian or Ubuntu, run "
            "`sudo apt-get install libpango-1.0-0 libpangoft2-1.0-0 fonts-noto-core`, then try again."
        ) from error


def storage_backend() -> None:
    try:
        storages["default"].exists  # noqa: B018 - anything that is no storage lacks it
    except Exception as error:
        raise CommandError(
            f"Cannot start the storage {settings.STORAGES['default']['BACKEND']} ({cause(error)}). "
            "Check HEATLAB_STORAGE and HEATLAB_STORAGE_OPTIONS, and that its package is installed."
        ) from error


def migrated_database() -> None:
    if not database.no_sqlite_file():
        executor = MigrationExecutor(connection)
        if not executor.migration_plan(executor.loader.graph.leaf_nodes()):
            return
    raise CommandError(database.not_ready())
