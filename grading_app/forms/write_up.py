"""The student's own words and, in check mode, their own value at each step."""

from collections.abc import Mapping
from dataclasses import dataclass
from typing import Any

from django import forms

from experiments_app.rigs.checking import Paper, Question
from experiments_app.working.parsing import LONGEST, NumberError, read_value

ANSWER = "answer:"
MOST_ANSWERS = 200


class WriteUpForm(forms.Form):
    version = forms.IntegerField(widget=forms.HiddenInput)
    readings_version = forms.IntegerField(widget=forms.HiddenInput, required=False)
    result = forms.CharField(
        required=False,
        max_length=2000,
        widget=forms.Textarea(attrs={"rows": 3}),
        help_text="What you found, with its units, in a sentence or two.",
    )
    discussion = forms.CharField(required=False, max_length=10_000, widget=forms.Textarea(attrs={"rows": 8}))

    @property
    def answers(self) -> dict[str, str]:
        """As typed. One that cannot be read is kept too, and gets a message when it is shown."""
        names = [name for name in self.data if name.startswith(ANSWER) and "\0" not in name][:MOST_ANSWERS]
        return {
            name.removeprefix(ANSWER)[:LONGEST]: self.data[name].replace("\0", "").strip()[:LONGEST] for name in names
        }


@dataclass(frozen=True)
class AnswerRow:
    question: Question
    typed: str
    verdict: str = ""
    hint: str = ""


def answer_rows(paper: Paper, answers: Mapping[str, str], feedback: Mapping[str, Mapping[str, Any]]) -> list[AnswerRow]:
    return [_row(question, answers.get(question.key, ""), feedback.get(question.key)) for question in paper.questions]


@dataclass(frozen=True)
class Review:
    """How the steps stand after a check. Each one to mend has its number on the page."""

    right: int
    to_mend: list[tuple[int, AnswerRow]]


def review_of(rows: list[AnswerRow]) -> Review:
    to_mend = [(number, row) for number, row in enumerate(rows, 1) if row.verdict in ("wrong", "unreadable")]
    return Review(sum(row.verdict in ("right", "carried") for row in rows), to_mend)


def _row(question: Question, typed: str, told: Mapping[str, Any] | None) -> AnswerRow:
    if told and told["typed"] == typed:
        return AnswerRow(question, typed, told["verdict"], told["hint"])
    try:
        if typed:
            read_value(typed, question.unit)
    except NumberError as error:
        return AnswerRow(question, typed, "unreadable", str(error))
    return AnswerRow(question, typed)
