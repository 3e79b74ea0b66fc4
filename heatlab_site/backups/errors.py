from django.core.management import CommandError


class BackupError(CommandError):
    """Its message is one line, for whoever runs the server."""


def cause(error: Exception) -> str:
    return str(getattr(error, "strerror", None) or error).strip().partition("\n")[0] or type(error).__name__
