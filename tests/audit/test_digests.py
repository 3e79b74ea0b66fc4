"""A digest is the same after the database has stored what it covers."""

import hashlib

import pytest
from hypothesis import example, given, settings
from hypothesis import strategies as st

from experiments_app.models import LogEntry
from experiments_app.services import log

TEXT = st.text(st.characters(codec="utf-8", exclude_characters="\0"), max_size=6)  # jsonb holds no NUL
SCALARS = st.none() | st.booleans() | st.integers() | st.floats(allow_nan=False, allow_infinity=False) | TEXT
VALUES = st.recursive(
    SCALARS,
    lambda inner: st.lists(inner, max_size=3) | st.tuples(inner, inner) | st.dictionaries(SCALARS, inner, max_size=4),
    max_leaves=10,
)


@pytest.mark.django_db
@settings(max_examples=150)
@given(VALUES)
@example([1e16, -1e16, 1.5e16, 1e23, 9999999999999998.0, 1.7976931348623157e308, 5e-324, 1e-7, -0.0, 40.0])
@example({10: "a", 9: "b", "zz": 1, "aaa": 2, None: 3, True: 4, 1e16: 5})
@example({1: "first", "1": "last"})
def test_a_line_keeps_its_digest_in_the_database(value):
    with log.change():
        written = log.write(None, "tried a value", "test", value=value)
    read = LogEntry.objects.get(pk=written.pk)
    assert log.digest_of(read.detail["value"]) == log.digest_of(value)
    assert log.line_digest(read, "") == log.line_digest(written, "")


def test_the_form_that_is_hashed_is_fixed():
    """Every digest that an installation holds rests on it."""
    text = b'{"10":[10000000000000000,0.0],"9":40.0,"a":[1e-07,"\\u00b0"]}'
    assert log.digest_of({"a": [1e-7, "°"], 9: 40.0, 10: (1e16, -0.0)}) == hashlib.sha256(text).hexdigest()


def test_values_that_differ_have_different_digests():
    values = [1, "1", True, [1], {"1": 1}, 0.1 + 0.2, 0.3, 1e16, 1e16 + 2, None, "null"]
    assert len(set(map(log.digest_of, values))) == len(values)
