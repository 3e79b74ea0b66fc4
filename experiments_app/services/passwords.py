"""Generated passwords, and the change from one to a password of the person's own."""

import secrets

from django.contrib.auth.hashers import PBKDF2PasswordHasher, get_hasher, make_password

from experiments_app.models import User
from experiments_app.services import log

_UNMISTAKABLE = "abcdefghjkmnpqrstuvwxyz23456789"  # nothing that reads as another letter on a printed slip
# Slow hashing protects guessable passwords. Twelve random characters hold 59 bits, so even with these few rounds a
# stolen hash takes 2^72 steps to search. Django hashes it again at full strength when it is first used.
_ROUNDS = 10_000


def _generated() -> str:
    return "-".join("".join(secrets.choice(_UNMISTAKABLE) for _ in range(4)) for _ in range(3))


def _quick_hash(generated: str) -> str:
    hasher = get_hasher()
    if isinstance(hasher, PBKDF2PasswordHasher):
        return hasher.encode(generated, hasher.salt(), _ROUNDS)
    return make_password(generated)


def password_and_hash() -> tuple[str, str]:
    """A lasting one, hashed at full strength."""
    password = _generated()
    return password, make_password(password)


def give_one_time_password(*, user: User, by: User | None) -> str:
    """It serves only to choose another. A session is tied to the old hash, so all of the user's end."""
    password = _generated()
    user.password, user.must_change_password = _quick_hash(password), True
    with log.change():
        user.save(update_fields=["password", "must_change_password"])
        log.write(by, "issued a one-time password", f"user:{user.pk}", username=user.username)
    return password


def choose_password(*, user: User, password: str) -> None:
    user.set_password(password)
    user.must_change_password = False
    with log.change():
        user.save(update_fields=["password", "must_change_password"])
        log.write(user, "chose a password", f"user:{user.pk}")
