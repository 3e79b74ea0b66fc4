"""Photos of the rig or the paper sheet, kept with a set of readings."""

from typing import IO

from django.core.files.base import ContentFile
from django.core.files.storage import default_storage
from django.db.models import QuerySet

from experiments_app import pictures
from experiments_app.models import ObservationSet, Photo, User
from experiments_app.services import clock, log
from experiments_app.services.errors import RefusedError

MOST = 6
MOST_EVER = 40  # removed photos keep their files, so there is a limit on those too
LONGEST_SIDE = 2000  # pixels: enough to read handwriting on an A4 sheet


def photos_of(observations: ObservationSet) -> QuerySet[Photo]:
    return observations.photos.filter(removed=False)


def listed(observations: ObservationSet) -> list[dict[str, str]]:
    """As a snapshot holds them."""
    return [
        {"file": str(photo.file), "digest": photo.digest, "caption": photo.caption} for photo in photos_of(observations)
    ]


def content_of(name: str) -> bytes | None:
    """None if the file has gone from storage."""
    if not default_storage.exists(name):
        return None
    with default_storage.open(name) as file:
        return bytes(file.read())


def add_photo(*, observations: ObservationSet, file: IO[bytes], caption: str, by: User) -> Photo:
    """The picture is decoded before the transaction, so that nobody else's save waits for it."""
    _require_open(observations)
    _require_room(observations)
    try:
        picture = pictures.clean_picture(file, longest_side=LONGEST_SIDE)
    except pictures.PictureError as error:
        raise RefusedError(str(error)) from None
    return _keep(observations, picture, caption, by)


@log.change()
def _keep(observations: ObservationSet, picture: pictures.Picture, caption: str, by: User) -> Photo:
    """Sending the same picture again, as after a dropped connection, adds nothing."""
    _require_open(observations)
    if same := photos_of(observations).filter(digest=picture.digest).first():
        return same
    _require_room(observations)
    name = f"photos/{observations.pk}/{picture.digest}.{picture.extension}"
    if content_of(name) != picture.content:
        name = default_storage.save(name, ContentFile(picture.content))
    photo = observations.photos.create(
        file=name, digest=picture.digest, caption=caption, added_by=by, added_at=clock.now()
    )
    log.write(
        by, "added a photo", observations.subject, photo=photo.pk, digest=photo.digest, file=name, caption=caption
    )
    return photo


@log.change()
def remove_photo(*, photo: Photo, by: User) -> None:
    """Its file stays, since a signed record may show it."""
    _require_open(photo.observations)
    if photos_of(photo.observations).filter(pk=photo.pk).update(removed=True):
        log.write(by, "removed a photo", photo.observations.subject, photo=photo.pk, digest=photo.digest)


def _require_open(observations: ObservationSet) -> None:
    if not ObservationSet.objects.filter(pk=observations.pk, state__in=ObservationSet.OPEN).exists():
        raise RefusedError("These readings have been submitted, so their photos are locked.")


def _require_room(observations: ObservationSet) -> None:
    if photos_of(observations).count() >= MOST:
        raise RefusedError(f"These readings already have {MOST} photos, which is the most. Remove one first.")
    if observations.photos.count() >= MOST_EVER:
        raise RefusedError(f"{MOST_EVER} photos have been sent for these readings, so no more can be added.")
