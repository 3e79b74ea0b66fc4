import gc
import json
from argparse import ArgumentParser
from dataclasses import asdict
from typing import Any

from django.conf import settings
from django.core.management import BaseCommand, CommandError

from heatlab_site.backups import stored
from heatlab_site.demo import college
from heatlab_site.installation import contents, data_folder, probe

ROLES = {"student": "Student", "incharge": "Lab in-charge", "hod": "Head of department", "admin": "Administrator"}
SIZES = range(2, 2001)
COLLECT_EVERY = 50_000  # new objects; at Python's usual 700, collecting takes a second


class Command(BaseCommand):
    help = "Fill an empty data folder with a made-up college, and print its logins."
    requires_system_checks = []

    def add_arguments(self, parser: ArgumentParser) -> None:
        parser.add_argument("--students", type=int, default=24, metavar="N", help="the size of the batch (default 24)")
        parser.add_argument("--json", action="store_true", help="print the batch's code and the logins as JSON")

    def handle(self, *args: Any, **options: Any) -> None:
        if options["students"] not in SIZES:
            raise CommandError(f"--students must be from {SIZES[0]} to {SIZES[-1]}.")
        with data_folder.explained():
            occupied = contents.holds_data() or any(stored.names())
        if occupied:
            raise CommandError(
                f"{settings.DATA_DIR}, its database or its file storage already holds data, so nothing was changed. "
                "Set HEATLAB_DATA to an empty folder for the demo."
            )
        gc.set_threshold(COLLECT_EVERY)
        data_folder.prepare()
        probe.try_storage()
        demo = college.build(options["students"])
        if options["json"]:
            self.stdout.write(json.dumps(asdict(demo)))
            return
        self.stdout.write(
            f"The demo college is made up, and so are its people and readings. Its batch is {demo.batch}.\n\n"
        )
        self.stdout.write(f"  {'Log in as':<20}{'Username':<14}Password")
        for login in demo.accounts:
            self.stdout.write(f"  {ROLES[login.role]:<20}{login.username:<14}{login.password}")
