"""Heatlab's settings. Importing them writes nothing: `data_folder.prepare` makes the folder and the secret.

docs/server.md lists the HEATLAB_* variables that change them.
"""

from contextlib import suppress
from datetime import timedelta
from pathlib import Path

import platformdirs

from experiments_app import limits
from heatlab_site import environment

# A wheel carries templates/ and static/ inside this package; a checkout has them beside it.
_PACKAGE = Path(__file__).resolve().parent
BASE_DIR = _PACKAGE if (_PACKAGE / "templates").is_dir() else _PACKAGE.parent

# The data folder

DATA_DIR = environment.folder("HEATLAB_DATA", Path(platformdirs.user_data_dir("heatlab")))
SECRET_FILE = DATA_DIR / "secret.key"
SQLITE_FILE = DATA_DIR / "heatlab.sqlite3"
BACKUPS_DIR = environment.folder("HEATLAB_BACKUPS", DATA_DIR / "backups")
BACKUPS_KEPT = environment.count("HEATLAB_BACKUPS_KEPT", 7)

# Django refuses to sign anything with an empty key, so an unprepared folder is never served with a guessable one.
SECRET_KEY = GIVEN_SECRET = environment.secret("HEATLAB_SECRET_KEY")
with suppress(OSError, UnicodeError):
    SECRET_KEY = GIVEN_SECRET or SECRET_FILE.read_text().strip()

# The application

DEBUG = False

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
    "axes",
    "django_tasks",
    "django_tasks_db",
]

MIDDLEWARE = [
    "heatlab_site.web.headers.content_security_policy",
    "django.middleware.security.SecurityMiddleware",
    "whitenoise.middleware.WhiteNoiseMiddleware",
    "heatlab_site.web.headers.no_store",
    "heatlab_site.web.downloads.announce_arrival",
    "heatlab_site.web.compression.TextGZipMiddleware",
    "django.contrib.sessions.middleware.SessionMiddleware",
    "django.middleware.common.CommonMiddleware",
    "heatlab_site.web.request_size.RequestSizeMiddleware",
    "django.middleware.csrf.CsrfViewMiddleware",
    "django.contrib.auth.middleware.AuthenticationMiddleware",
    "experiments_app.logins.idle.middleware",
    "experiments_app.logins.middleware.LoginMiddleware",
    "experiments_app.logins.middleware.OwnPasswordMiddleware",
    "django.contrib.messages.middleware.MessageMiddleware",
    "django.middleware.clickjacking.XFrameOptionsMiddleware",
    "heatlab_site.web.errors.wrong_method",
    "heatlab_site.web.repeats.RepeatedFormMiddleware",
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

# The database, and the queue in it

_database = environment.database("HEATLAB_DATABASE_URL", SQLITE_FILE)
if _database["ENGINE"] == environment.SQLITE:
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

# Stored and static files

# No URL leads here: a view checks access, then sends the file.
MEDIA_ROOT = environment.folder("HEATLAB_FILES", DATA_DIR / "files")
STORAGES: dict[str, dict[str, object]] = {
    "default": {"BACKEND": "heatlab_site.installation.storage.DurableStorage"},
    "staticfiles": {"BACKEND": "heatlab_site.serving.static_files.StaticStorage"},
}
if NAMED_STORAGE := environment.text("HEATLAB_STORAGE"):
    STORAGES["default"] = {"BACKEND": NAMED_STORAGE}
STORAGES["default"]["OPTIONS"] = environment.options("HEATLAB_STORAGE_OPTIONS")
FILE_UPLOAD_PERMISSIONS = 0o600
FILE_UPLOAD_DIRECTORY_PERMISSIONS = 0o700

STATIC_ROOT = DATA_DIR / "static"
STATIC_URL = "/static/"
STATICFILES_DIRS = [BASE_DIR / "static"]
WHITENOISE_KEEP_ONLY_HASHED_FILES = True

# Logins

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
IDLE_MINUTES = environment.minutes("HEATLAB_IDLE_MINUTES", 120)

AUTHENTICATION_BACKENDS = ["experiments_app.logins.throttle.Backend", "django.contrib.auth.backends.ModelBackend"]
AXES_FAILURE_LIMIT = 5
AXES_COOLOFF_TIME = timedelta(minutes=5)
AXES_LOCKOUT_PARAMETERS = [["username", "ip_address"]]  # Together, since a whole lab may share one address.
AXES_USERNAME_CALLABLE = "experiments_app.logins.throttle.counted_name"
AXES_CLIENT_IP_CALLABLE = "experiments_app.logins.throttle.address"
AXES_RESET_ON_SUCCESS = True
AXES_RESET_COOL_OFF_ON_FAILURE_DURING_LOCKOUT = False
AXES_DISABLE_ACCESS_LOG = True
AXES_SENSITIVE_PARAMETERS = ["username", "old_password", "new_password1", "new_password2", "csrfmiddlewaretoken"]
# Each form reports a lock itself. The middleware of axes would replace the page, and lose the marks typed on it.
SILENCED_SYSTEM_CHECKS = ["axes.W002"]

# The network, and what may be sent over it

BEHIND_PROXY = environment.switch("HEATLAB_HTTPS")
NAMED_HOSTS = environment.hosts("HEATLAB_HOSTS")
ALLOWED_HOSTS = [".localhost", "127.0.0.1", "[::1]", *map(environment.without_port, NAMED_HOSTS)]

# A college network is often plain HTTP, where browsers drop secure cookies and complain of an opener policy.
SESSION_COOKIE_SECURE = CSRF_COOKIE_SECURE = BEHIND_PROXY
SECURE_CROSS_ORIGIN_OPENER_POLICY = "same-origin" if BEHIND_PROXY else None
if BEHIND_PROXY:
    SECURE_PROXY_SSL_HEADER = ("HTTP_X_FORWARDED_PROTO", "https")
    SECURE_SSL_REDIRECT = True
    SECURE_REDIRECT_EXEMPT = [r"^health/$"]
    SECURE_HSTS_SECONDS = 180 * 24 * 3600
    SECURE_HSTS_INCLUDE_SUBDOMAINS = True
    SILENCED_SYSTEM_CHECKS += ["security.W021"]  # Browsers' preload list takes only a college's whole domain.

DATA_UPLOAD_MAX_MEMORY_SIZE = limits.FORM.most_bytes
DATA_UPLOAD_MAX_NUMBER_FILES = 1
DATA_UPLOAD_MAX_NUMBER_FIELDS = 20_000  # Without JavaScript, a sheet posts every one of its cells.

# Language, time and the server's log

LANGUAGE_CODE = "en-gb"
USE_TZ = True
TIME_ZONE = environment.time_zone("HEATLAB_TIME_ZONE")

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
        "axes": {"level": "ERROR"},  # It warns of every mistyped password.
        "django": {"handlers": [], "level": "WARNING"},
        "django.request": {"level": "ERROR"},  # A 404 is no fault of the server's.
        "django_tasks_db": {"handlers": ["errors"], "propagate": False},  # It warns of every ordinary stop.
    },
}
