"""Whether a stored file is the one whose digest was logged."""

import hashlib
from collections.abc import Iterator

from django.core.exceptions import SuspiciousFileOperation
from django.core.files.storage import default_storage


def problems(label: str, name: str, digest: str) -> Iterator[str]:
    found = hashlib.sha256()
    try:
        with default_storage.open(name) as file:
            for chunk in file.chunks():
                found.update(chunk)
    except FileNotFoundError:
        yield f"{label}, {name}, is missing."
    except (OSError, SuspiciousFileOperation) as error:
        yield f"{label}, {name}, cannot be read ({getattr(error, 'strerror', None) or error})."
    else:
        if found.hexdigest() != digest:
            digests = f"its SHA-256 begins {found.hexdigest()[:12]}, and should begin {digest[:12]}"
            yield f"{label}, {name}, has been altered or replaced: {digests}."
