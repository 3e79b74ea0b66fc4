"""The key that seals certificates and books. It is kept in storage, where no URL leads.

Keys are read and written inside `log.change()`, which lets in one process at a time: so only one key is ever made,
and none is read half-written.
"""

from django.core.files.base import ContentFile
from django.core.files.storage import default_storage

from experiments_app.models import Institution, User
from experiments_app.services import clock, log, photos
from grading_app.documents import seal

MADE, OWN = "seal/made.p12", "seal/own.p12"
SPARE = ".old"


@log.change()
def _stored(name: str) -> seal.Key | None:
    content = photos.content_of(name) or photos.content_of(name + SPARE)
    return seal.Key(content) if content else None


def _store(name: str, key: seal.Key) -> None:
    """Storage cannot replace a file in one step, so a copy of the old key stands in until the new one is whole."""
    if old := photos.content_of(name):
        default_storage.delete(name + SPARE)
        default_storage.save(name + SPARE, ContentFile(old))
    default_storage.delete(name)
    default_storage.save(name, ContentFile(key.bundle))
    default_storage.delete(name + SPARE)


def own_key() -> seal.Key | None:
    return _stored(OWN)


def _made_key() -> seal.Key:
    if key := _stored(MADE):
        return key
    key = seal.make_key(Institution.current().name, clock.now())  # slow, so not while others wait
    with log.change():
        if sooner := _stored(MADE):
            return sooner
        _store(MADE, key)
    return key


def key_in_use() -> seal.Key:
    """The institution's own until it expires; otherwise Heatlab's, which is made when first needed."""
    own = own_key()
    return own if own and clock.now() <= own.certificate.not_valid_after_utc else _made_key()


def sealed(pdf: bytes) -> bytes:
    return seal.sealed(pdf, key_in_use())


@log.change()
def use_own_key(*, key: seal.Key, by: User) -> None:
    log.write(by, "changed the seal's key", "institution", fingerprint=key.fingerprint)
    _store(OWN, key)


@log.change()
def remove_own_key(*, by: User) -> None:
    if key := own_key():
        log.write(by, "removed the institution's key from the seal", "institution", fingerprint=key.fingerprint)
        default_storage.delete(OWN + SPARE)
        default_storage.delete(OWN)
