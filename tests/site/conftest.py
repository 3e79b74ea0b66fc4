import os
from urllib.parse import urlsplit

import psycopg
import pytest

from tests.support.installation import Installation


@pytest.fixture
def installation(tmp_path):
    return Installation(tmp_path / "data")


@pytest.fixture
def postgres():
    """The URL of an empty PostgreSQL database."""
    if not (url := os.environ.get("HEATLAB_TEST_POSTGRES")):
        pytest.skip("needs PostgreSQL: scripts/with-postgres scripts/test")
    name = f"heatlab_{os.urandom(6).hex()}"
    with psycopg.connect(url, autocommit=True) as server:
        server.execute(f"CREATE DATABASE {name}")
        yield urlsplit(url)._replace(path=name).geturl()
        server.execute(f"DROP DATABASE {name} WITH (FORCE)")
