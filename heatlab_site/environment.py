"""Reads the HEATLAB_* variables for the settings. An empty variable counts as unset, and a bad one is named."""

import json
import os
import re
from contextlib import suppress
from pathlib import Path
from typing import Any
from urllib.parse import urlsplit
from zoneinfo import ZoneInfo

import dj_database_url
import tzlocal
from django.core.exceptions import ImproperlyConfigured

SQLITE, POSTGRESQL = "django.db.backends.sqlite3", "django.db.backends.postgresql"
SHORTEST_SECRET = 50  # as `check --deploy` asks
_SWITCH = dict.fromkeys(("1", "true", "yes", "on"), True) | dict.fromkeys(("", "0", "false", "no", "off"), False)
_HOST = re.compile(r"(?P<name>\*|\.?[a-z0-9][a-z0-9.-]*|\[[0-9a-f:.]+\])(:[0-9]{1,5})?", re.IGNORECASE)


def text(name: str) -> str:
    return os.environ.get(name, "").strip()


def switch(name: str) -> bool:
    if (value := _SWITCH.get(text(name).lower())) is None:
        raise ImproperlyConfigured(f"{name} is “{text(name)}”. Set it to 1 or 0.")
    return value


def minutes(name: str, default: int) -> int:
    given = text(name) or str(default)
    if not re.fullmatch(r"[0-9]{1,5}", given) or not 1 <= int(given) <= 10_080:
        raise ImproperlyConfigured(f"{name} is “{given}”. Give a whole number of minutes, from 1 to 10080 (a week).")
    return int(given)


def count(name: str, default: int) -> int:
    given = text(name) or str(default)
    if not re.fullmatch(r"[0-9]{1,4}", given) or int(given) < 1:
        raise ImproperlyConfigured(f"{name} is “{given}”. Give a whole number, from 1 to 9999.")
    return int(given)


def folder(name: str, default: Path) -> Path:
    try:
        return Path(os.environ.get(name) or default).expanduser().absolute()
    except RuntimeError as error:
        raise ImproperlyConfigured(f"{name} starts with an unknown user's home. Give the whole path.") from error


def hosts(name: str) -> list[str]:
    """Each may end in a port."""
    named = text(name).replace(",", " ").split()
    for host in named:
        if not _HOST.fullmatch(host):
            raise ImproperlyConfigured(
                f"{name} holds “{host}”. Give only names or addresses, such as lab.example.edu,192.0.2.7."
            )
    return named


def without_port(host: str) -> str:
    return re.sub(r":[0-9]+$", "", host)


def secret(name: str) -> str:
    if (key := text(name)) and (len(key) < SHORTEST_SECRET or len(set(key)) < 5):
        raise ImproperlyConfigured(
            f"{name} is too easy to guess. Give {SHORTEST_SECRET} or more random characters, "
            "such as the first machine's secret.key."
        )
    return key


def time_zone(name: str) -> str:
    """The machine's, unless one is named."""
    if not (zone := text(name)):
        with suppress(LookupError, ValueError, OSError):  # The machine names no zone, or two that disagree.
            return ZoneInfo(tzlocal.get_localzone_name() or "UTC").key
        return "UTC"
    try:
        return ZoneInfo(zone).key
    except (LookupError, ValueError, OSError) as error:
        raise ImproperlyConfigured(f"{name} is “{zone}”. Give a time zone's name, such as Asia/Kolkata.") from error


def database(name: str, sqlite_file: Path) -> dict[str, Any]:
    """No message repeats the URL, or any part of it, since it holds a password."""
    if not (url := text(name)):
        return {"ENGINE": SQLITE, "NAME": sqlite_file}
    with suppress(ValueError):
        parts, found = urlsplit(url), dict[str, Any](dj_database_url.parse(url))
        if found["ENGINE"] == SQLITE and found["NAME"] != ":memory:":
            return found
        # An unescaped / ? or # in a password pushes the rest of it, and the @, out of the address.
        spilt = "@" in parts.path + parts.fragment or ("@" in parts.query and not parts.path)
        if found["ENGINE"] == POSTGRESQL and found["NAME"] and not spilt:
            return found | {"OPTIONS": {"connect_timeout": 10} | found.get("OPTIONS", {})}
    raise ImproperlyConfigured(
        f"{name} cannot be read. Write it as postgres://USER:PASSWORD@HOST:PORT/DATABASE, "
        "with any punctuation in the password percent-encoded."
    )


def options(name: str) -> dict[str, Any]:
    """They may hold keys, so the message does not repeat them."""
    with suppress(ValueError):
        if isinstance(found := json.loads(text(name) or "{}"), dict):
            return found
    raise ImproperlyConfigured(f'{name} cannot be read. Give a JSON object, such as {{"bucket_name": "heatlab"}}.')
