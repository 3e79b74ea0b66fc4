from contextlib import ExitStack
from functools import partial
from typing import Any

from django.conf import settings
from django.core.management.base import BaseCommand, CommandError, CommandParser
from django.urls import reverse

from experiments_app.services import institution
from heatlab_site.backups import occupancy
from heatlab_site.installation import data_folder, machines
from heatlab_site.serving import network, server, static_files

MOST = 256


class Command(BaseCommand):
    help = "Bring the database up to date, then run the web server and a background worker."
    requires_system_checks = ()  # They run once the start is sure, so that a refusal is one line.

    def add_arguments(self, parser: CommandParser) -> None:
        parser.add_argument(
            "--host",
            default="127.0.0.1",
            help="the address to listen on; 0.0.0.0 for the network (default: %(default)s)",
        )
        parser.add_argument("--port", type=int, default=8000, help="the port to listen on (default: %(default)s)")
        parser.add_argument(
            "--processes",
            type=int,
            default=server.WEB_PROCESSES,
            metavar="N",
            help=f"web processes, each with {server.THREADS} threads (default: %(default)s)",
        )
        parser.add_argument(
            "--workers",
            type=int,
            default=server.WORKERS,
            metavar="N",
            help="background workers; 0 if they run elsewhere (default: %(default)s)",
        )

    def handle(self, *, host: str, port: int, processes: int, workers: int, **options: Any) -> None:
        for option, number, least in (("--processes", processes, 1), ("--workers", workers, 0)):
            if not least <= number <= MOST:
                raise CommandError(f"{option} must be from {least} to {MOST}.")
        # The port is taken first, so that a second start does not disturb the folder of a running server.
        with network.listen(host, port) as listener, ExitStack() as held:
            address, port = listener.getsockname()[:2]
            settings.ALLOWED_HOSTS = network.allowed_hosts(address)
            held.enter_context(occupancy.shared())
            data_folder.prepare()
            held.enter_context(machines.joined())
            static_files.collect()
            self.check()
            server.run(listener, partial(self._announce, self._welcome(address, port)), processes, workers)
        self.stdout.write("Heatlab has stopped.")

    def _welcome(self, address: str, port: int) -> list[str]:
        public = network.public_url(address, port)
        through = f" through a proxy to {network.url(address, port)}" if settings.BEHIND_PROXY else ""
        lines = [f"Heatlab is at {public}{through} with its data in {settings.DATA_DIR}"]
        if settings.BEHIND_PROXY and not settings.NAMED_HOSTS:
            lines.append("Set HEATLAB_HOSTS to the name by which people reach the proxy.")
        if institution.needs_setting_up():
            link = public.rstrip("/") + reverse("setup", args=[institution.setup_token()])
            lines.append(f"To set it up, open this link, which works once: {link}")
        return [*lines, "Press Ctrl-C to stop it."]

    def _announce(self, lines: list[str]) -> None:
        self.stdout.write("\n".join(lines))
        self.stdout.flush()
