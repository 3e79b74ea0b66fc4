"""What the site itself keeps. A backup holds none of it."""

from django.db import models


class Backup(models.Model):
    """The latest of each kind. It is kept in the database so that every machine tells the same story."""

    class Kind(models.TextChoices):
        DAILY = "daily", "Daily"
        UPGRADE = "upgrade", "Before an upgrade"
        COMMAND = "command", "By the backup command"
        DOWNLOAD = "download", "Downloaded"
        RESTORED = "restored", "The one that this installation was restored from"
        FAILED = "failed", "Failed"  # a daily one, until the next succeeds

    kind = models.CharField(max_length=10, choices=Kind, primary_key=True)
    at = models.DateTimeField()
    place = models.TextField(blank=True)
    size = models.PositiveBigIntegerField(default=0)
    problem = models.TextField(blank=True)

    class Meta:
        ordering = ["-at"]

    def __str__(self) -> str:
        return f"Backup: {self.kind}"
