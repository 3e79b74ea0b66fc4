"""Viva practice."""

import pytest
from django.urls import reverse

from tests.support.lab import client_for
from tests.support.reading import text_of

TWO = [{"question": "Why wait?", "answer": "To be steady."}, {"question": "Is 1 < 2?", "answer": "<i>Yes</i>"}]


@pytest.mark.parametrize(
    ("questions", "query", "words"),
    [
        (TWO, "", "Question 1 of 2 Why wait? Show the answer To be steady. Next question"),
        (TWO, "?question=two", "Question 1 of 2"),
        (TWO, "?question=9", "Question 2 of 2 Is 1 < 2? Show the answer <i>Yes</i> Start again Previous"),
        (TWO, "?all", "Why wait? Show the answer To be steady. Is 1 < 2?"),
        ([], "", "no viva questions yet"),
    ],
)
def test_the_questions_come_singly_or_together(lab, questions, query, words):
    lab.experiment.text["viva"] = questions
    lab.experiment.save()
    assert words in text_of(client_for(lab.owner).get(reverse("viva", args=[lab.experiment.pk]) + query))


@pytest.mark.parametrize(("who", "edits"), [("incharge", True), ("hod", False)])
def test_staff_are_led_to_the_questions_and_only_an_editor_to_the_editor(lab, who, edits):
    page = client_for(getattr(lab, who)).get(reverse("experiment", args=[lab.experiment.pk])).text
    assert f'href="/experiments/{lab.experiment.pk}/viva/?all"' in page
    assert (f'href="/experiments/{lab.experiment.pk}/edit/"' in page) is edits
