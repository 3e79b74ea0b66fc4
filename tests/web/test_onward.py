"""A student's pages offer what can be done next, and nothing that would only be refused."""

from django.core.files.storage import default_storage
from django.urls import reverse

from experiments_app.models import Student
from grading_app.models import Document
from grading_app.services import queries
from tests.support.lab import client_for
from tests.support.reading import text_of


def test_a_stored_pdf_that_has_gone_gives_a_page_with_a_way_to_the_record(lab):
    document = lab.sign()
    Document.objects.filter(pk=document.pk).update(file="documents/gone.pdf")
    assert not default_storage.exists("documents/gone.pdf")
    for url in (lab.url("record-pdf"), reverse("document", args=[document.pk])):
        page = client_for(lab.owner).get(url)
        assert (page.status_code, "The PDF is missing" in page.text) == (404, True)
        assert f'href="{lab.url("record")}"' in page.text
    assert "put documents/gone.pdf back from a backup" in text_of(client_for(lab.incharge).get(lab.url("record-pdf")))


def test_handing_in_is_offered_once_there_are_readings(lab):
    client = client_for(lab.owner)
    assert 'name="hand_in"' not in client.get(lab.url("record")).text
    lab.fill()
    assert 'name="hand_in"' in client.get(lab.url("record")).text


def test_a_second_query_is_offered_once_the_first_is_answered(lab):
    lab.sign()
    client = client_for(lab.owner)
    query = queries.ask(record=lab.record(), question="Why?", by=lab.owner.user)
    assert "Query the mark" not in client.get(lab.url("record")).text
    queries.answer(query=query, text="No units.", by=lab.incharge)
    assert "Query the mark" in client.get(lab.url("record")).text


def test_a_student_left_out_of_the_groups_is_told_whom_to_ask(lab):
    Student.objects.filter(pk=lab.owner.pk).update(group=None)
    assert "Ask your lab in-charge to put you in one." in text_of(client_for(lab.owner).get("/"))
