"""Kinds of column that Django lacks."""

import json
from typing import Any

from django.db import models


class OrderedJSONField(models.JSONField):
    """Kept as text, since PostgreSQL's jsonb sorts keys by length. To query inside one, cast it to a JSONField."""

    def db_type(self, connection: Any) -> str:
        return "text"

    def get_db_prep_value(self, value: Any, connection: Any, prepared: bool = False) -> str:
        return json.dumps(value if prepared else self.get_prep_value(value))
