from typing import Any

from django.apps import AppConfig
from django.contrib.auth.signals import user_logged_in
from django.core.signals import request_started
from django.db import DEFAULT_DB_ALIAS
from django.db.backends.signals import connection_created
from django_tasks.signals import task_started


class ExperimentsConfig(AppConfig):
    name = "experiments_app"

    def ready(self) -> None:
        """A request and a task take the institution's time zone as they start; a command, as it opens the database."""
        for signal in (request_started, task_started, connection_created):
            signal.connect(_follow_zone)
        user_logged_in.connect(_start_idle_clock)


def _start_idle_clock(request: Any, **_: Any) -> None:
    from experiments_app.logins import idle

    idle.password_given(request)


def _follow_zone(connection: Any = None, **_: Any) -> None:
    from experiments_app.services import zone

    if connection is None or connection.alias == DEFAULT_DB_ALIAS:
        zone.follow()
