from typing import Any

from django.core.management.base import BaseCommand, CommandError, CommandParser

from experiments_app.models import User
from experiments_app.services import passwords
from heatlab_site.installation import data_folder


class Command(BaseCommand):
    help = "Print a one-time password for an administrator, or anyone else, who has forgotten theirs."
    requires_system_checks = []

    def add_arguments(self, parser: CommandParser) -> None:
        parser.add_argument("username", nargs="?", metavar="USERNAME", help="leave it out to list the administrators")

    def handle(self, *, username: str | None, **options: Any) -> None:
        data_folder.require_installation()
        with data_folder.explained():
            user = _account(username)
            password = passwords.give_one_time_password(user=user, by=None)
        self.stdout.write(f"The one-time password of {user.username} ({user.name}) is: {password}")
        self.stdout.write("Log in with it, and Heatlab asks for a new one.")


def _account(username: str | None) -> User:
    if not username:
        raise CommandError(f"Give a username. {_administrators()}")
    try:
        user = User.objects.get_by_natural_key(username)
    except User.DoesNotExist:
        raise CommandError(f"Nobody has the username “{username}”. {_administrators()}") from None
    if not user.is_active:
        raise CommandError(f"{user.username} may not log in until an administrator allows it. {_administrators()}")
    return user


def _administrators() -> str:
    found = User.objects.filter(is_admin=True, is_active=True).order_by("username")
    if listed := ", ".join(f"{user.username} ({user.name})" for user in found):
        return f"The administrators are: {listed}."
    return "There is no administrator yet: `heatlab serve` prints the link that sets one up."
