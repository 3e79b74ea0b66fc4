"""Static files, gathered into the data folder under hashed names and compressed, so that browsers keep them."""

from django.conf import settings
from django.core.management import CommandError, call_command
from whitenoise.storage import CompressedManifestStaticFilesStorage

from heatlab_site.installation import data_folder

# Bootstrap ships many builds of itself, and compressing them all would hold up the first start.
UNUSED = [
    "*.map",
    "*.rtl.*",
    "bootstrap-grid*",
    "bootstrap-reboot*",
    "bootstrap-utilities*",
    "bootstrap.bundle.js",
    "bootstrap.css",
    "bootstrap.esm.*",
    "bootstrap.js",
    "bootstrap.min.js",
    "jquery*",
]


class StaticStorage(CompressedManifestStaticFilesStorage):  # type: ignore[misc]
    """Follows only `url()` in style sheets, since source maps are not collected."""

    patterns = (("*.css", (r"""(?P<matched>url\(['"]?\s*(?P<url>.*?)["']?\))""",)),)


def collect() -> None:
    try:
        with data_folder.turn():
            call_command("collectstatic", interactive=False, ignore_patterns=UNUSED, verbosity=0)
    except OSError as error:
        raise CommandError(
            f"Cannot write to {settings.STATIC_ROOT} ({error.strerror}). Free some space, or make it writable."
        ) from error
