"""Keeping the queue true to the work that is left. The documents and exports themselves say what that is."""

from collections import defaultdict
from collections.abc import Iterable
from datetime import datetime, timedelta
from typing import Any

from django.utils import timezone
from django_tasks_db.models import DBTaskResult

from experiments_app.services import locks
from grading_app import tasks
from grading_app.models import Document, Export

# How long to wait after the first try, the second, and so on. The last is kept to from then on.
PAUSES = tuple(timedelta(minutes=minutes) for minutes in (0, 1, 5, 15, 60))
QUIET = timedelta(seconds=45)  # longer than a worker takes to start, or to look for dropped work
KEEP_SUCCESSFUL = timedelta(days=1)
KEEP_FAILED = timedelta(days=7)


class WorkerLostError(Exception):
    """Recorded as the failure of a task whose worker died."""


def worker_lock(worker_id: str) -> str:
    """A worker holds this from before it claims a task until it has recorded the outcome."""
    return f"worker:{worker_id}"


def recover() -> None:
    """Queue what a dead worker dropped and what was never queued, and forget old tasks."""
    _fail_dropped()
    queue(tasks.build_document, Document.objects.filter(file="").values_list("pk", flat=True), patiently=True)
    queue(tasks.export_book, _unfinished_items(), patiently=True)
    now = timezone.now()
    DBTaskResult.objects.successful().filter(finished_at__lt=now - KEEP_SUCCESSFUL).delete()
    DBTaskResult.objects.failed().filter(finished_at__lt=now - KEEP_FAILED).delete()


def queue(task: Any, keys: Iterable[int], *, patiently: bool = False) -> None:
    """Queue the task for each key that has none waiting or running; `patiently`, only once its pause is over."""
    if not (keys := list(keys)):
        return
    with locks.held("queue"):
        tries = _tries(task)
        for key in keys:
            ends = [end for end in tries[key] if end]
            if len(ends) == len(tries[key]) and not (patiently and _pausing(ends)):
                task.enqueue(key)


def is_stalled(since: datetime) -> bool:
    """Whether work that was asked for then has waited a while, with no worker busy or lately so."""
    lately = timezone.now() - QUIET
    if since > lately:
        return False
    running = DBTaskResult.objects.running().values_list("worker_ids", flat=True)
    busy = any(_is_alive(workers[-1]) for workers in running)
    return not busy and not DBTaskResult.objects.filter(finished_at__gt=lately).exists()


def _is_alive(worker_id: str) -> bool:
    with locks.held(worker_lock(worker_id), wait=False) as gone:
        return not gone


def _tries(task: Any) -> dict[int, list[datetime | None]]:
    """By key, when each try ended. One that is waiting or running has not."""
    tries = defaultdict(list)
    for given, end in DBTaskResult.objects.filter(task_path=task.module_path).values_list("args_kwargs", "finished_at"):
        tries[given["args"][0]].append(end)
    return tries


def _pausing(ends: list[datetime]) -> bool:
    return len(ends) > 1 and timezone.now() < max(ends) + PAUSES[min(len(ends), len(PAUSES)) - 1]


def _fail_dropped() -> None:
    for pk, workers in DBTaskResult.objects.running().values_list("pk", "worker_ids"):
        with locks.held(worker_lock(workers[-1]), wait=False) as gone:
            if gone and (dropped := DBTaskResult.objects.running().filter(pk=pk).first()):
                dropped.set_failed(WorkerLostError(f"Worker {workers[-1]} stopped with this task in hand."))


def _unfinished_items() -> list[int]:
    """An export whose books are all made still needs one task, to pack them."""
    keys: list[int] = []
    for export in Export.objects.filter(finished_at=None):
        items = export.items.values_list("pk", flat=True)
        keys += items.filter(done=False) or items[:1]
    return keys
