"""The settings every test runs under: the real ones, in a temporary data folder, with the slow parts replaced.

With HEATLAB_TEST_POSTGRES, which scripts/with-postgres sets, the tests that use a database run on that server.
"""

import gc
import os
import tempfile
from pathlib import Path

import dj_database_url
import hypothesis
import pytest
from django.conf import settings as django_settings

hypothesis.settings.register_profile(
    "heatlab",
    derandomize=True,
    deadline=None,
    database=None,
    suppress_health_check=[hypothesis.HealthCheck.too_slow],
)
hypothesis.settings.load_profile("heatlab")

POSTGRES = os.environ.get("HEATLAB_TEST_POSTGRES")
FOR_TESTS = ("HEATLAB_CHROMIUM", "HEATLAB_TEST_POSTGRES")


def pytest_configure(config):
    if django_settings.configured:
        raise pytest.UsageError("Unset DJANGO_SETTINGS_MODULE: the tests choose their own settings and data folder.")
    folder = tempfile.TemporaryDirectory(prefix="heatlab-tests-")
    config.add_cleanup(folder.cleanup)
    # Set in the environment, so that the commands which tests start are kept from real data too.
    for name in [name for name in os.environ if name.startswith("HEATLAB_") and name not in FOR_TESTS]:
        del os.environ[name]
    os.environ.update(HEATLAB_DATA=folder.name, HEATLAB_TIME_ZONE="UTC")
    os.environ.pop("PYTHONDONTWRITEBYTECODE", None)  # or each of those commands would compile the source again
    django_settings.configure(**_test_settings(Path(folder.name)))


def _test_settings(folder):
    from heatlab_site import settings as real

    return {name: value for name, value in vars(real).items() if name.isupper()} | {
        "SECRET_KEY": "only-for-tests",
        "PASSWORD_HASHERS": ["django.contrib.auth.hashers.MD5PasswordHasher"],
        "TASKS": {"default": {"BACKEND": "django_tasks.backends.immediate.ImmediateBackend"}},
        # The live server finds static files where they lie, so nothing is collected.
        "STORAGES": real.STORAGES
        | {"staticfiles": {"BACKEND": "django.contrib.staticfiles.storage.StaticFilesStorage"}},
        "MIDDLEWARE": [name for name in real.MIDDLEWARE if not name.startswith("whitenoise.")],
        "DATABASES": {"default": _test_database(real.DATABASES["default"], folder) | {"CONN_MAX_AGE": 0}},
    }


def _test_database(real, folder):
    if POSTGRES:
        name = f"test_{os.urandom(6).hex()}"
        return dj_database_url.parse(POSTGRES) | {
            "TEST": {"NAME": name},
            "OPTIONS": {"options": "-c synchronous_commit=off"},
        }
    return real | {
        "TEST": {"NAME": str(folder / "test.sqlite3")},  # A file, so that each thread has a connection of its own.
        "OPTIONS": real["OPTIONS"] | {"init_command": "PRAGMA journal_mode=WAL; PRAGMA synchronous=OFF"},
    }


def pytest_collection_modifyitems(config, items):
    if POSTGRES:
        config.hook.pytest_deselected(items=[item for item in items if not _for_postgresql(item)])
        items[:] = filter(_for_postgresql, items)


def _for_postgresql(item):
    """Nothing more is shown there by a test with no database, or by a browser's, whose views tests/web also runs."""
    if "browser" in item.fixturenames:
        return False
    return item.get_closest_marker("django_db") or {"db", "transactional_db", "postgres"} & set(item.fixturenames)


def pytest_collection_finish():
    """What has been imported lasts the whole run, so the collector of garbage need not keep going through it."""
    gc.freeze()
    gc.set_threshold(20_000)


@pytest.fixture(autouse=True)
def _own_file_storage(tmp_path_factory, settings):
    """No test sees the files that another stored. The folder is made only when something is saved."""
    settings.MEDIA_ROOT = tmp_path_factory.getbasetemp() / f"files-{os.urandom(8).hex()}"


@pytest.fixture(autouse=True)
def _machine_time_zone():
    """No test inherits the time zone that another set, or counts the query that looks for one."""
    from django.utils import timezone

    from experiments_app.services import zone

    zone.remember("")
    timezone.deactivate()


@pytest.fixture(autouse=True)
def _nothing_kept():
    """Pages and sheets' profiles are cached by their rows' keys, which every test uses afresh."""
    from django.core.cache import cache

    cache.clear()


@pytest.fixture
def lab(db):
    """The fixed cast of tests/support/lab.py."""
    from tests.support.lab import build_lab

    return build_lab()


@pytest.fixture
def blank_pdfs(monkeypatch):
    """For a test that signs or downloads, but reads no PDF. Each is one blank page, and this lists their HTML."""
    from tests.support import blank_pdfs

    return blank_pdfs.install(monkeypatch)
