"""What can still happen to a signed record: a query, its answer, and reopening."""

from typing import Any

from django import forms
from django.contrib import messages
from django.http import HttpRequest, HttpResponse
from django.shortcuts import get_object_or_404, redirect, render
from django.views.decorators.http import require_http_methods

from experiments_app import access as people
from experiments_app.services.errors import RefusedError
from grading_app import access
from grading_app.forms.marking import ReasonForm
from grading_app.forms.queries import AnswerForm, QuestionForm
from grading_app.models import Record
from grading_app.services import certificates, queries, signing, snapshots

METHODS = ["GET", "HEAD", "POST"]


def _page(request: HttpRequest, record: Record, form: forms.Form, **words: Any) -> HttpResponse:
    signed = snapshots.signed_document(record)
    context = {"record": record, "form": form, "doc": signed.snapshot if signed else None}
    return render(request, "records/one_question.html", context | words)


@require_http_methods(METHODS)
def query_mark(request: HttpRequest, student: int, experiment: int) -> HttpResponse:
    user = people.user_of(request)
    record, form = access.record_to_write(user, student, experiment), QuestionForm(request.POST or None)
    if form.is_valid():
        try:
            queries.ask(record=record, question=form.cleaned_data["question"], by=user)
            messages.success(request, "Your query has gone to the lab in-charge. The answer will appear here.")
            return redirect(record)
        except RefusedError as refusal:
            form.add_error(None, str(refusal))
    return _page(request, record, form, title="Query this mark", button="Send the query")


@require_http_methods(METHODS)
def answer_query(request: HttpRequest, pk: int) -> HttpResponse:
    user = people.user_of(request)
    query, form = get_object_or_404(access.queries_to_answer(user), pk=pk), AnswerForm(request.POST or None)
    if form.is_valid():
        try:
            queries.answer(query=query, text=form.cleaned_data["answer"], by=user)
            messages.success(request, f"Answered the query of {query.record.student}.")
            if "reopen" in request.POST:
                return redirect("reopen", query.record.student_id, query.record.experiment_id)
            return redirect("queue")
        except RefusedError as refusal:
            form.add_error(None, str(refusal))
    return _page(request, query.record, form, title="Answer a query", button="Send the answer", quoted=query.question)


@require_http_methods(METHODS)
def reopen(request: HttpRequest, student: int, experiment: int) -> HttpResponse:
    user = people.user_of(request)
    record = access.record_to_mark(user, student, experiment)
    form = ReasonForm(request.POST or None, initial={"version": record.version})
    if form.is_valid():
        certified = certificates.valid_certificate(record.student)
        try:
            record = signing.reopen_record(record=record, by=user, **form.cleaned_data)
            messages.success(request, "Reopened. Its signed version is withdrawn until you sign it again.")
            if certified:
                messages.warning(request, "The certificate is withdrawn too, and needs both signatures again.")
            return redirect(record) if record.is_open else redirect("mark", student, experiment)
        except RefusedError as refusal:
            form.add_error(None, str(refusal))
    return _page(request, record, form, title="Reopen this record", button="Reopen")
