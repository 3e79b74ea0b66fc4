"""What lets a form that is sent twice take effect once."""

from django.db import models

from experiments_app.models.people import User


class LastAnswer(models.Model):
    """The answer to a person's latest form. Only a repeat of that very request can unseal it."""

    user = models.OneToOneField(User, models.CASCADE, primary_key=True, related_name="+")
    sealed = models.TextField()

    def __str__(self) -> str:
        return f"Last answer to {self.user}"
