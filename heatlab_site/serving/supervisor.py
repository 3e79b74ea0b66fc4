"""Keeps a few forked jobs running, runs a chore from time to time, and stops them all together."""

import ctypes
import logging
import multiprocessing
import os
import signal
import sys
import time
from collections.abc import Callable, Iterable, Mapping
from dataclasses import dataclass
from multiprocessing.process import BaseProcess

logger = logging.getLogger(__name__)

Job = Callable[[], None]

GRACE_SECONDS = 30
RESTART_SECONDS = 2  # The least time between starts, so that a job which cannot run does not spin.
POLL_SECONDS = 0.1
STOP_SIGNALS = (signal.SIGINT, signal.SIGTERM, signal.SIGHUP)
PR_SET_PDEATHSIG = 1
CHORE = "chore"


@dataclass(frozen=True)
class Chore:
    """A job that ends, and so holds no memory between its turns. The rests are in seconds."""

    job: Job
    every: float
    after_failure: float


class Supervisor:
    def __init__(self, jobs: Mapping[str, Job], chore: Chore) -> None:
        self._jobs, self._chore = jobs, chore
        self._chore_due = time.monotonic()
        self._processes: dict[str, BaseProcess] = {}
        self._stop_requests = 0

    def run(self) -> None:
        """Run until Ctrl-C or SIGTERM, then let the jobs finish. A second signal ends them at once."""
        for number in STOP_SIGNALS:
            if number != signal.SIGHUP or signal.getsignal(number) != signal.SIG_IGN:  # Respect nohup.
                signal.signal(number, self._request_stop)
        try:
            while not self._stop_requests:
                self._start_missing()
                self._see_to_chore()
                _wait(RESTART_SECONDS, until=lambda: self._stop_requests > 0)
        finally:
            self._stop(self._processes.values())

    def _request_stop(self, *_: object) -> None:
        self._stop_requests += 1

    def _start_missing(self) -> None:
        for name, job in self._jobs.items():
            if process := self._processes.get(name):
                if process.is_alive():
                    continue
                if process.exitcode:
                    logger.warning("The %s stopped (exit status %s). Starting it again.", name, process.exitcode)
                _kill_group(process)
            self._start(name, job)

    def _see_to_chore(self) -> None:
        if (turn := self._processes.get(CHORE)) is None:
            if time.monotonic() >= self._chore_due:
                self._start(CHORE, self._chore.job)
        elif not turn.is_alive():
            self._chore_due = time.monotonic() + (self._chore.after_failure if turn.exitcode else self._chore.every)
            del self._processes[CHORE]

    def _start(self, name: str, job: Job) -> None:
        process = multiprocessing.get_context("fork").Process(target=_run_child, args=(job, os.getpid()))
        # Held back until the child has its own handlers, so that it cannot miss an early request to stop.
        signal.pthread_sigmask(signal.SIG_BLOCK, STOP_SIGNALS)
        process.start()
        self._processes[name] = process
        signal.pthread_sigmask(signal.SIG_UNBLOCK, STOP_SIGNALS)

    def _stop(self, processes: Iterable[BaseProcess]) -> None:
        running = [process for process in processes if process.is_alive()]
        for process in running:
            process.terminate()
        _wait(GRACE_SECONDS, until=lambda: self._stop_requests > 1 or not any(p.is_alive() for p in running))
        for process in running:
            _kill_group(process)
            process.join()


def _run_child(job: Job, parent: int) -> None:
    # In a group of its own a job hears Ctrl-C once, from the supervisor, and so finishes what it is doing.
    os.setpgid(0, 0)
    for number in STOP_SIGNALS:
        signal.signal(number, signal.SIG_DFL)
    signal.pthread_sigmask(signal.SIG_UNBLOCK, STOP_SIGNALS)
    if sys.platform == "linux":  # Stop even if the supervisor is killed outright.
        ctypes.CDLL(None).prctl(PR_SET_PDEATHSIG, int(signal.SIGTERM))
    if os.getppid() == parent:
        job()


def _kill_group(process: BaseProcess) -> None:
    """End a job and whatever it started."""
    assert process.pid is not None
    try:
        os.killpg(process.pid, signal.SIGKILL)
    except ProcessLookupError:
        process.kill()


def _wait(seconds: float, *, until: Callable[[], bool]) -> None:
    deadline = time.monotonic() + seconds
    while not until() and time.monotonic() < deadline:
        time.sleep(POLL_SECONDS)
