import pytest
from django.db import OperationalError, connection

pytestmark = pytest.mark.django_db


def test_a_well_server_says_so_and_leaves_nothing_behind(client, settings):
    response = client.get("/health/")

    assert (response.status_code, response.json()) == (200, {"status": "ok", "database": "ok", "storage": "ok"})
    assert "no-store" in response["Cache-Control"]
    assert not response.cookies
    assert not any(settings.MEDIA_ROOT.iterdir())


def test_a_lost_database_is_named_but_its_error_goes_only_to_the_log(client, caplog):
    def lost(*_):
        raise OperationalError("no route to db.example")

    with connection.execute_wrapper(lost):
        response = client.get("/health/")

    assert response.status_code == 503
    assert response.json() == {"status": "failing", "database": "failing", "storage": "ok"}
    assert "no route to db.example" in caplog.text


def test_a_storage_that_cannot_be_written_is_named(client, settings):
    settings.MEDIA_ROOT.write_text("A file, where the folder should be.")
    response = client.get("/health/")

    assert response.status_code == 503
    assert response.json() == {"status": "failing", "database": "ok", "storage": "failing"}
