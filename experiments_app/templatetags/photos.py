"""What the photos panel needs, so that any page of a set of readings can include it."""

from typing import Any

from django import template

from experiments_app import limits, pictures
from experiments_app.models import ObservationSet
from experiments_app.services import photos

register = template.Library()


@register.simple_tag
def album_of(observations: ObservationSet) -> dict[str, Any]:
    return {
        "photos": list(photos.photos_of(observations)),
        "most": photos.MOST,
        "pictures": pictures,
        "limit": limits.PICTURE,
    }
