"""Work for the background worker. Each task can be repeated without harm."""

from django_tasks import task

from grading_app.models import Document
from grading_app.services import files


@task()
def build_document(pk: int) -> None:
    files.built(Document.objects.get(pk=pk), wait=False)


@task(priority=-10)  # Someone may be waiting for a single document.
def export_book(pk: int) -> None:
    from grading_app.services import exports  # here, since the services that it needs queue these tasks

    exports.advance(pk)
