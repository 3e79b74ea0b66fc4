"""A record as its student sees it: the working, their write-up, and handing it in."""

from typing import Any

from django.contrib import messages
from django.http import HttpRequest, HttpResponse
from django.shortcuts import redirect, render
from django.urls import reverse
from django.views.decorators.http import require_http_methods

from experiments_app import access as people
from experiments_app.models import User
from experiments_app.services.errors import RefusedError, StaleError
from grading_app import access
from grading_app.forms.write_up import WriteUpForm, answer_rows, review_of
from grading_app.models import Record
from grading_app.reports.due import due_of
from grading_app.reports.history import history
from grading_app.services import records, snapshots, working
from grading_app.views.remembering import remembered


def record_context(record: Record, user: User) -> dict[str, Any]:
    """What every page that shows a record needs. A signed one is shown from its snapshot."""
    document = snapshots.signed_document(record)
    snapshot = document.snapshot if document else access.draft_snapshot(user, record)
    if document:
        plots_at = reverse("document", args=[document.pk])
    else:
        plots_at = reverse("sheet", args=[record.observations_id]) if record.observations_id else ""
    return {
        "record": record,
        "experiment": record.experiment,
        "observations": record.observations,
        "doc": snapshot,
        "report": snapshot["readings"]["report"] if snapshot["readings"] else None,
        "plot_base": f"{plots_at}plots/",
        "photo_base": f"{plots_at}photos/",
    }


@require_http_methods(["GET", "HEAD", "POST"])
@remembered(people.students)
def record_page(request: HttpRequest, student: int, experiment: int) -> HttpResponse:
    user = people.user_of(request)
    if request.method == "POST":
        return _save(request, access.record_to_save(user, student, experiment))
    record = access.record_to_read(user, student, experiment)
    return _page(request, record, _written(record))


def _written(record: Record) -> dict[str, Any]:
    return {"result": record.result, "discussion": record.discussion, "answers": record.answers}


def _paper(record: Record, answers: dict[str, str]) -> dict[str, Any]:
    if (task := working.task_of(record)) is None:
        return {}
    paper = task.paper()
    rows = answer_rows(paper, answers, working.feedback_on(record))
    return {
        "task": task,
        "paper": paper,
        "rows": rows,
        "review": review_of(rows),
        "tries_left": working.tries_left(record),
    }


def _page(request: HttpRequest, record: Record, words: dict[str, Any], **extra: Any) -> HttpResponse:
    user = people.user_of(request)
    own = record.student.user_id == user.pk and not record.student.left_on
    versions = {"version": record.version, "readings_version": record.observations and record.observations.version}
    queries = list(record.queries.select_related("answered_by")) if record.pk else []
    context = record_context(record, user) | {
        "student": record.student if own else None,
        "due": due_of(record) if record.state == Record.State.DRAFT and not record.student.left_on else None,
        "history": history(record),
        "queries": queries,
        "query_waiting": any(query.answered_at is None for query in queries),
        "teaches": people.teaches(user, record.student.batch_id),
        "form": WriteUpForm(initial=words | versions) if own and record.is_open else None,
    }
    if own and record.is_open:
        context |= _paper(record, words["answers"])
    return render(request, "records/record.html", context | extra, status=409 if "newer" in extra else 200)


def _save(request: HttpRequest, record: Record) -> HttpResponse:
    form = WriteUpForm(request.POST)
    if not form.is_valid():
        record = records.record_for(record.student, record.experiment)
        return _page(request, record, {"answers": form.answers}, form=form)
    data = form.cleaned_data
    words = {"result": data["result"], "discussion": data["discussion"], "answers": form.answers}
    try:
        if "hand_in" in request.POST:
            return _hand_in(request, record, data["version"], data["readings_version"] or 0, words)
        record = records.save_write_up(record=record, version=data["version"], **words)
    except RefusedError as refusal:
        record = records.record_for(record.student, record.experiment)
        words["answers"] = record.answers | form.answers
        if words == _written(record):
            if "hand_in" in request.POST and record.is_open:  # the first try saved the draft, and got no further
                return _hand_in(request, record, record.version, data["readings_version"] or 0, words)
            return redirect(record)  # a second click of the same button
        messages.error(request, str(refusal))
        return _page(request, record, words, newer=isinstance(refusal, StaleError), unsaved=words)
    if "check" in request.POST:
        return _check(request, record)
    messages.success(request, "Draft saved.")
    return redirect(record)


def _check(request: HttpRequest, record: Record) -> HttpResponse:
    try:
        records.check_answers(record=record, version=record.version, by=people.user_of(request))
    except RefusedError as refusal:
        messages.error(request, f"Your draft is saved. {refusal}")
        return redirect(record)
    return redirect(f"{record.get_absolute_url()}#write-up")


def _hand_in(
    request: HttpRequest, record: Record, version: int, readings_version: int, words: dict[str, Any]
) -> HttpResponse:
    by = people.user_of(request)
    try:
        records.submit_record(record=record, version=version, readings_version=readings_version, by=by, **words)
    except records.SavedOnlyError as refusal:
        messages.error(request, f"Your draft is saved, but it was not handed in. {refusal}")
    else:
        messages.success(request, "Handed in. The lab in-charge will mark it.")
    return redirect(record)
