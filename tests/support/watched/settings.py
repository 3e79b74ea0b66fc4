"""The real settings, with the app that lets a test watch a real process, and hold it at a chosen point."""

from heatlab_site.settings import *  # noqa: F403

INSTALLED_APPS = [*INSTALLED_APPS, "tests.support.watched.apps.Watched"]  # noqa: F405
PASSWORD_HASHERS = ["django.contrib.auth.hashers.MD5PasswordHasher"]
