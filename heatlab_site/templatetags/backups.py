"""The age of the latest backup, for the home page."""

from typing import Any

from django import template

from experiments_app.models import User
from heatlab_site.backups import history

register = template.Library()


@register.inclusion_tag("backups/status.html")
def backup_status(user: User) -> dict[str, Any]:
    return {"status": history.status(), "user": user, "at_home": True}
