"""The in-charge's queue, and the screen on which a record is marked."""

from typing import Any

from django.contrib import messages
from django.core.paginator import Paginator
from django.http import HttpRequest, HttpResponse
from django.shortcuts import redirect, render
from django.urls import reverse
from django.views.decorators.debug import sensitive_post_parameters
from django.views.decorators.http import require_http_methods, require_safe

from experiments_app import access as people
from experiments_app.models import User
from experiments_app.services.errors import RefusedError
from grading_app import access
from grading_app.forms.marking import MarkingForm
from grading_app.forms.queue import QueueFilter, narrowed
from grading_app.models import Record, Scheme
from grading_app.models.records import CREDITED
from grading_app.reports.history import history
from grading_app.services import records, signing
from grading_app.views.records import record_context
from grading_app.views.remembering import remembered

HEAVY = ("experiment__text", "experiment__rig", "experiment__schematic", "judgements", "feedback", "answers")


@require_safe
def queue_page(request: HttpRequest) -> HttpResponse:
    user = people.user_of(request)
    waiting, form = access.queue(user), QueueFilter(initial=request.GET.dict())
    form.offer(waiting)
    shown = narrowed(waiting, request.GET).select_related("student__batch", "student__group", "experiment")
    context = {
        "form": form,
        "all": waiting.count(),
        "page": Paginator(shown.defer(*HEAVY), 100).get_page(request.GET.get("page")),
        "queries": access.open_queries(user).select_related("record__student", "record__experiment"),
    }
    return render(request, "marking/queue.html", context)


@sensitive_post_parameters("password")
@require_http_methods(["GET", "HEAD", "POST"])
@remembered(people.students_taught)
def mark_page(request: HttpRequest, student: int, experiment: int) -> HttpResponse:
    user = people.user_of(request)
    record = access.record_to_mark(user, student, experiment)
    if request.method != "POST" and record.state == Record.State.SIGNED:
        return redirect(record)
    form = MarkingForm(request.POST or None, record=record, request=request)
    waiting = list(
        narrowed(access.queue(user), request.GET).values_list("waiting_since", "pk", "student", "experiment")
    )
    following = _following(request, record, waiting)
    if form.is_valid():
        try:
            messages.success(request, _decide(record, form, user))
            return redirect(following)
        except RefusedError as refusal:
            form.add_error(None, str(refusal))
    form.suggest()
    context = {"form": form, "following": following, "waiting": len(waiting)}
    return render(request, "marking/mark.html", record_context(record, user) | _aids(record) | context)


def _aids(record: Record) -> dict[str, Any]:
    """Each student's viva starts at a different question, since the next one is listening."""
    viva, late = record.experiment.text.get("viva", []), signing.days_late(record)
    start = 3 * record.student_id % len(viva) if viva else 0
    return {
        "viva": viva[start:] + viva[:start],
        "days_late": late,
        "penalty": Scheme.of(record.student.batch.course).penalty(late),
        "faults": [step for step in record.judgements if step["verdict"] not in CREDITED],
        "history": history(record),
    }


def _following(request: HttpRequest, record: Record, waiting: list[tuple[Any, ...]]) -> str:
    """The next record of the queue as it is filtered, coming round to any that were skipped."""
    since = record.waiting_since
    if since is None and request.method == "POST" and record.state != Record.State.SIGNED:
        return record.get_absolute_url()  # it was never in the queue
    others = [line for line in waiting if line[1] != record.pk]
    later = [line for line in others if since and line[:2] > (since, record.pk)]
    return reverse("mark", args=(later or others)[0][2:], query=request.GET) if others else reverse("queue")


def _decide(record: Record, form: MarkingForm, by: User) -> str:
    data = form.cleaned_data
    common = {"record": record, "version": data["version"], "remark": data["remark"], "by": by}
    if not form.signing:
        records.return_record(retake=data["retake"], **common)
        return f"Returned to {record.student}."
    signing.sign_record(marks=form.marks, kind=form.chosen_kind, waive_penalty=data["waive_penalty"], **common)
    return f"Signed: {record.student}, {record.experiment.title}."
