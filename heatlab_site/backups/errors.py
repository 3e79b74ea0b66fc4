from django.core.management import CommandError


class BackupError(CommandError):
    """Its message is one line, for whoever runs the server."""
