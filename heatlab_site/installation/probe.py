"""Finding out whether the file storage works, at the start and for /health/."""

import secrets

from django.conf import settings
from django.core.files.base import ContentFile
from django.core.files.storage import default_storage
from django.core.management import CommandError

from experiments_app.services.outages import cause

PREFIX = "probe-"


def try_storage() -> None:
    """Write a small file, read it back and remove it."""
    try:
        name = default_storage.save(PREFIX + secrets.token_hex(8), ContentFile(b"probe"))
        try:
            with default_storage.open(name) as file:
                file.read()
        finally:
            default_storage.delete(name)
    except Exception as error:  # Each backend has errors of its own.
        if settings.NAMED_STORAGE:
            place, remedy = settings.NAMED_STORAGE, "Check HEATLAB_STORAGE_OPTIONS"
        else:
            place = str(settings.MEDIA_ROOT)
            remedy = "Free some space, or set HEATLAB_FILES to a folder you can write to"
        raise CommandError(f"Cannot keep files in {place} ({cause(error)}). {remedy}.") from error
