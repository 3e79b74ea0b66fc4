"""The entry point behind both `heatlab` and `manage.py`."""

import os
import sys
from argparse import ArgumentParser
from contextlib import ExitStack
from importlib import import_module

import django
from django.core.exceptions import ImproperlyConfigured
from django.core.management import CommandError, execute_from_command_line, get_commands, load_command_class
from django.core.management.base import handle_default_options
from django.db import Error as DatabaseError

from heatlab_site.version import version

OWN_APPS = {"heatlab_site", "grading_app", "experiments_app"}
FIRST = ("serve", "demo")
MAKE_PDFS = {"serve", "demo", "db_worker", "export_records"}
NEED_TABLES = {"db_worker", "export_records", "changepassword", "clearsessions", "createsuperuser", "dumpdata"}
WRITE_FOR_OTHERS = {"export_records", "makemigrations"}


def main() -> None:
    os.environ.setdefault("DJANGO_SETTINGS_MODULE", "heatlab_site.settings")
    arguments = sys.argv[1:]
    _choose_settings(arguments)
    if arguments in (["--version"], ["version"]):
        sys.stdout.write(f"Heatlab {version()}\n")
        return
    try:
        import_module(os.environ["DJANGO_SETTINGS_MODULE"])
    except ImproperlyConfigured as error:
        sys.exit(str(error))
    django.setup()
    if arguments in ([], ["help"], ["--help"], ["-h"]):
        sys.stdout.write(overview())
    else:
        _run(arguments)


def _choose_settings(arguments: list[str]) -> None:
    """Django would read these two options only after the settings are needed here."""
    parser = ArgumentParser(add_help=False, allow_abbrev=False)
    parser.add_argument("--settings")
    parser.add_argument("--pythonpath")
    handle_default_options(parser.parse_known_args(arguments)[0])


def overview() -> str:
    own = {name: app for name, app in get_commands().items() if app in OWN_APPS}
    lines = ["Usage: heatlab COMMAND [OPTIONS]", ""]
    for name in (*FIRST, *sorted(own.keys() - FIRST)):
        summary = load_command_class(own[name], name).help.partition(". ")[0].rstrip(".")
        lines.append(f"  {name:<16}{summary}")
    lines += ["", "`heatlab help COMMAND` gives a command's options. `heatlab help --commands` lists Django's too."]
    return "\n".join(lines) + "\n"


def _run(arguments: list[str]) -> None:
    from experiments_app.services import database  # Not before Django is set up.

    if arguments[0] not in WRITE_FOR_OTHERS:
        os.umask(0o077)
    try:
        with ExitStack() as held:
            if not {"help", "--help", "-h"} & set(arguments):
                _get_ready(arguments[0], held)
            execute_from_command_line()
    except (CommandError, DatabaseError) as error:
        if "--traceback" in arguments:
            raise
        sys.exit(f"CommandError: {database.explain(error) if isinstance(error, DatabaseError) else error}")


def _get_ready(command: str, held: ExitStack) -> None:
    from heatlab_site.installation import data_folder, machines, preflight

    preflight.storage_backend()
    if command in MAKE_PDFS:
        preflight.pango()
    if command in NEED_TABLES:
        with machines.database_turn():  # A server may be migrating it just now.
            preflight.migrated_database()
    if command == "db_worker":
        data_folder.create()
        held.enter_context(machines.joined())
