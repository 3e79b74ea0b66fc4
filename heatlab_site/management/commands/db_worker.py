from typing import Any

from django.core.management import CommandError
from django.utils.autoreload import run_with_reloader
from django_tasks_db.management.commands import db_worker

from experiments_app.services.outages import cause
from heatlab_site.serving import preloading, worker

PASSED_ON = ("interval", "batch", "backend_name", "startup_delay", "max_tasks", "worker_id")


class Command(db_worker.Command):
    help = "Build documents and books in the background, including any that a dead worker left unfinished."

    def handle(self, **options: Any) -> None:
        self.configure_logging(options["verbosity"])
        queues, excluded = options["queue_name"].split(","), list(filter(None, options["exclude_queues"].split(",")))
        if excluded and "*" not in queues:
            raise CommandError("--exclude-queues needs --queue-name=*.")
        preloading.for_documents()
        ours = worker.Worker(
            queue_names=queues, excluded_queue_names=excluded, **{name: options[name] for name in PASSED_ON}
        )
        ours.configure_signals()
        if options["reload"] and not options["batch"]:
            run_with_reloader(ours.run)
            return
        try:
            ours.run()
        except worker.TROUBLES as error:
            raise CommandError(f"The worker cannot go on ({cause(error)}).") from error
