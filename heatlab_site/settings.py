"""Heatlab's settings. Importing them writes nothing: `data_folder.prepare` makes the folder and the secret.

HEATLAB_DATA          the folder that holds all state (default: the user's data folder)
HEATLAB_DATABASE_URL  a database to use in place of the SQLite file in that folder
HEATLAB_HOSTS         the only names, besides loopback, that the server answers to, separated by commas
HEATLAB_TIME_ZONE     the time zone until the institution has its own (default: the machine's)
"""

import os
from contextlib import suppress
from pathlib import Path
from typing import Any

import dj_database_url
import platformdirs
import tzlocal

# A wheel carries templates/ and static/ inside this package; a checkout has them beside it.
_PACKAGE = Path(__file__).resolve().parent
BASE_DIR = _PACKAGE if (_PACKAGE / "templates").is_dir() else _PACKAGE.parent

DATA_DIR = Path(os.environ.get("HEATLAB_DATA") or platformdirs.user_data_dir("heatlab")).expanduser().absolute()
SECRET_FILE = DATA_DIR / "secret.key"
SQLITE_FILE = DATA_DIR / "heatlab.sqlite3"
MEDIA_ROOT = DATA_DIR / "files"  # No URL leads here: a view checks access, then sends the file.
STATIC_ROOT = DATA_DIR / "static"

DEBUG = False

# Django refuses to sign anything with an empty key, so an unprepared folder is never served with a guessable one.
SECRET_KEY = ""
with suppress(OSError):
    SECRET_KEY = SECRET_FILE.read_text().strip()

BEHIND_PROXY = os.environ.get("HEATLAB_HTTPS") == "1"
NAMED_HOSTS = os.environ.get("HEATLAB_HOSTS", "").replace(",", " ").split()
ALLOWED_HOSTS = [".localhost", "127.0.0.1", "[::1]", *NAMED_HOSTS]

INSTALLED_APPS = [
    "heatlab_site",
    "grading_app",
    "experiments_app",
    "django.contrib.auth",
    "django.contrib.contenttypes",
    "django.contrib.humanize",
    "django.contrib.messages",
    "django.contrib.sessions",
    "django.contrib.staticfiles",
    "bootstrap",
    "crispy_forms",
    "crispy_bootstrap5",
    "django_tasks",
    "django_tasks_db",
]

MIDDLEWARE = [
    "django.middleware.security.SecurityMiddleware",
    "whitenoise.middleware.WhiteNoiseMiddleware",
    "django.middleware.gzip.GZipMiddleware",
    "django.contrib.sessions.middleware.SessionMiddleware",
    "django.middleware.common.CommonMiddleware",
    "django.middleware.csrf.CsrfViewMiddleware",
    "django.contrib.auth.middleware.AuthenticationMiddleware",
    "django.contrib.auth.middleware.LoginRequiredMiddleware",
    "experiments_app.middleware.OwnPasswordMiddleware",
    "grading_app.idle.middleware",
    "django.contrib.messages.middleware.MessageMiddleware",
    "django.middleware.clickjacking.XFrameOptionsMiddleware",
]

ROOT_URLCONF = "heatlab_site.urls"
WSGI_APPLICATION = "heatlab_site.wsgi.application"

TEMPLATES = [
    {
        "BACKEND": "django.template.backends.django.DjangoTemplates",
        "DIRS": [BASE_DIR / "templates"],
        "APP_DIRS": True,
        "OPTIONS": {
            "context_processors": [
                "django.template.context_processors.request",
                "django.contrib.auth.context_processors.auth",
                "django.contrib.messages.context_processors.messages",
            ],
        },
    },
]
CRISPY_ALLOWED_TEMPLATE_PACKS = ["bootstrap5"]
CRISPY_TEMPLATE_PACK = "bootstrap5"

_database: dict[str, Any] = {"ENGINE": "django.db.backends.sqlite3", "NAME": SQLITE_FILE}
if _url := os.environ.get("HEATLAB_DATABASE_URL"):
    _database = dict(dj_database_url.parse(_url))
if _database["ENGINE"] == "django.db.backends.sqlite3":
    _database["OPTIONS"] = {
        # FULL, so that a save which was acknowledged survives a power cut.
        "init_command": "PRAGMA journal_mode=WAL; PRAGMA synchronous=FULL",
        # A writer queues for the lock at the start, where a deferred transaction would fail part-way.
        "transaction_mode": "IMMEDIATE",
        "timeout": 60,
    }
DATABASES = {"default": {**_database, "CONN_MAX_AGE": 600, "CONN_HEALTH_CHECKS": True}}
DEFAULT_AUTO_FIELD = "django.db.models.BigAutoField"

TASKS = {"default": {"BACKEND": "django_tasks_db.DatabaseBackend"}}

STORAGES = {
    "default": {"BACKEND": "django.core.files.storage.FileSystemStorage"},
    "staticfiles": {"BACKEND": "heatlab_site.static_files.StaticStorage"},
}
DATA_UPLOAD_MAX_NUMBER_FIELDS = 20_000  # Without JavaScript, a sheet posts every one of its cells.
FILE_UPLOAD_PERMISSIONS = 0o600
FILE_UPLOAD_DIRECTORY_PERMISSIONS = 0o700
STATIC_URL = "/static/"
STATICFILES_DIRS = [BASE_DIR / "static"]
WHITENOISE_KEEP_ONLY_HASHED_FILES = True

AUTH_USER_MODEL = "experiments_app.User"
AUTH_PASSWORD_VALIDATORS = [
    {"NAME": "django.contrib.auth.password_validation.UserAttributeSimilarityValidator"},
    {"NAME": "django.contrib.auth.password_validation.MinimumLengthValidator"},
    {"NAME": "django.contrib.auth.password_validation.CommonPasswordValidator"},
    {"NAME": "django.contrib.auth.password_validation.NumericPasswordValidator"},
]
LOGIN_URL = "/accounts/login/"
LOGIN_REDIRECT_URL = "home"
LOGOUT_REDIRECT_URL = LOGIN_URL

# A college network is often plain HTTP, where browsers drop secure cookies and complain of an opener policy.
SESSION_COOKIE_SECURE = False
CSRF_COOKIE_SECURE = False
SECURE_CROSS_ORIGIN_OPENER_POLICY = None

LANGUAGE_CODE = "en-gb"
USE_TZ = True
TIME_ZONE = os.environ.get("HEATLAB_TIME_ZONE") or "UTC"
if not os.environ.get("HEATLAB_TIME_ZONE"):
    with suppress(LookupError, ValueError):  # The machine names no zone, or two that disagree.
        TIME_ZONE = tzlocal.get_localzone_name() or "UTC"

LOGGING = {
    "version": 1,
    "disable_existing_loggers": False,
    "formatters": {"plain": {"format": "{asctime} {levelname} {name}: {message}", "style": "{"}},
    "handlers": {
        "stderr": {"class": "logging.StreamHandler", "formatter": "plain", "level": "WARNING"},
        "errors": {"class": "logging.StreamHandler", "formatter": "plain", "level": "ERROR"},
    },
    "root": {"handlers": ["stderr"], "level": "WARNING"},
    "loggers": {
        "django": {"handlers": [], "level": "WARNING"},
        "django.request": {"level": "ERROR"},  # A 404 is no fault of the server's.
        "django_tasks_db": {"handlers": ["errors"], "propagate": False},  # It warns of every ordinary stop.
    },
}
