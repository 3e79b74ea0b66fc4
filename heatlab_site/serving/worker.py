"""django-tasks-db's worker, made to outlast other workers' deaths, a full disk and a lost database."""

import logging
import random
import time
from typing import Any

from django.db import Error, close_old_connections, connection
from django_tasks_db.management.commands import db_worker
from django_tasks_db.models import DBTaskResult
from django_tasks_db.utils import exclusive_transaction

from experiments_app.services import locks, outages
from grading_app.services import backlog

logger = logging.getLogger(__name__)

RECOVER_EVERY_SECONDS = 30
RETRY_SECONDS = 2
TROUBLES = (Error, OSError)


class Worker(db_worker.Worker):
    _recover_at = 0.0
    _trouble = ""

    def run(self) -> None:
        """With `batch`, trouble is raised rather than waited out."""
        if self.startup_delay and self.interval:
            time.sleep(random.random())  # noqa: S311 - so that workers started together do not poll together
        while self.running and (self.max_tasks is None or self._run_tasks < self.max_tasks):
            try:
                busy = self._step()
            except TROUBLES as error:
                if self.batch:
                    raise
                self._wait_out(error)
                continue
            if not busy:
                if self.batch:
                    return
                time.sleep(self.interval)

    def _step(self) -> bool:
        """Whether there was a task to run."""
        close_old_connections()
        if time.monotonic() >= self._recover_at:
            backlog.recover()
            self._recover_at = time.monotonic() + RECOVER_EVERY_SECONDS
        busy = self._ready().exists() and self._run_next()
        if self._trouble:
            logger.warning("The worker is working again.")
            self._trouble = ""
        return bool(busy)

    def _ready(self) -> Any:
        ready = DBTaskResult.objects.ready().filter(backend_name=self.backend_name)
        if not self.process_all_queues:
            ready = ready.filter(queue_name__in=self.queue_names)
        return ready.exclude(queue_name__in=self.excluded_queue_names)

    def _run_next(self) -> bool:
        with locks.held(backlog.worker_lock(self.worker_id)):
            with exclusive_transaction():
                if (task := self._ready().get_locked()) is None:
                    return False
                task.claim(self.worker_id)
            self.run_task(task)
        return True

    def _wait_out(self, error: Exception) -> None:
        if (cause := outages.cause(error)) != self._trouble:
            logger.warning("The worker cannot go on (%s). It will keep trying.", cause)
        self._trouble, self._recover_at = cause, 0.0
        connection.close()
        if self.running:
            time.sleep(RETRY_SECONDS)
