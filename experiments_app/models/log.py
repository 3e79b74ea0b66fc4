"""The append-only log of changes of state."""

from django.db import models

from experiments_app.models.people import User


class LogEntry(models.Model):
    """Each line's digest covers the one before it, so a line cannot be altered or taken out unnoticed."""

    at = models.DateTimeField()
    actor = models.ForeignKey(User, models.PROTECT, null=True, related_name="+")
    actor_name = models.CharField(max_length=200)
    action = models.CharField(max_length=60)
    subject = models.CharField(max_length=60, db_index=True)  # such as "record:12"
    detail = models.JSONField(default=dict)
    digest = models.CharField(max_length=64, unique=True)

    class Meta:
        ordering = ["pk"]
        verbose_name_plural = "log entries"

    def __str__(self) -> str:
        return f"{self.subject} {self.action}"


class LogHead(models.Model):
    """One row, with the latest line's digest. No later line vouches for that one, so its loss would not show."""

    digest = models.CharField(max_length=64)

    def __str__(self) -> str:
        return self.digest
