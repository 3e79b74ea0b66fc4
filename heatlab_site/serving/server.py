"""The web server, the background workers and the daily backup, under one supervisor."""

import os
import socket
import sys
from collections.abc import Callable
from typing import Any

from django.core.handlers.wsgi import WSGIHandler
from django.core.management import call_command
from django.db import connections
from gunicorn.app.base import BaseApplication

from heatlab_site.backups import automatic
from heatlab_site.serving import preloading
from heatlab_site.serving.supervisor import GRACE_SECONDS, Chore, Supervisor

WEB_PROCESSES = 2
WORKERS = 1
WORKER_TASKS = 80  # A worker is then replaced, since each PDF leaves a little memory behind.
THREADS = 8
WORKER_NICENESS = 5  # Documents give way to people waiting for a page.
# After each query a thread waits this long for one that is drawing a plot. At Python's 5 ms, a save that held the
# database's lock took a second.
SWITCH_SECONDS = 0.0003


class WebServer(BaseApplication):  # type: ignore[misc]
    def __init__(self, application: WSGIHandler, listener: socket.socket, processes: int) -> None:
        self._processes = processes
        self._application = application
        self._listener = listener
        super().__init__()

    def load_config(self) -> None:
        options: dict[str, Any] = {
            "bind": f"fd://{self._listener.fileno()}",
            "worker_class": "gthread",
            "workers": self._processes,
            "threads": THREADS,
            "preload_app": True,
            "graceful_timeout": GRACE_SECONDS - 5,
            "loglevel": "warning",
            # Gunicorn would believe these from loopback. Django alone decides, by HEATLAB_HTTPS.
            "secure_scheme_headers": {},
            "forwarder_headers": "",
            "control_socket_disable": True,
        }
        for name, value in options.items():
            self.cfg.set(name, value)

    def load(self) -> WSGIHandler:
        return self._application


def run(listener: socket.socket, ready: Callable[[], None], processes: int, workers: int) -> None:
    """Serve until told to stop. Each job loads what it needs for itself, so that this process stays small."""

    def serve_pages() -> None:
        preloading.for_pages()
        sys.setswitchinterval(SWITCH_SECONDS)
        server = WebServer(WSGIHandler(), listener, processes)
        connections.close_all()
        ready()
        server.run()

    def work() -> None:
        listener.close()
        os.nice(WORKER_NICENESS)
        call_command("db_worker", "--no-startup-delay", "--no-reload", "--interval=0.5", f"--max-tasks={WORKER_TASKS}")

    def back_up() -> None:
        listener.close()
        os.nice(WORKER_NICENESS)
        automatic.take_turn()

    working = {"worker" if workers == 1 else f"worker {number + 1}": work for number in range(workers)}
    connections.close_all()  # A connection must not cross a fork.
    preloading.tidy_memory()
    backup = Chore(back_up, every=automatic.LOOK_EVERY, after_failure=automatic.RETRY_AFTER)
    Supervisor({"web server": serve_pages, **working}, backup).run()
