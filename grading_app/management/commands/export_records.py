from pathlib import Path
from typing import Any

from django.core.management import BaseCommand, CommandError, CommandParser
from django.db import DatabaseError
from tqdm import tqdm

from experiments_app.management.commands._batches import batch_with
from experiments_app.management.commands._output import print_in_utf8
from experiments_app.models import Student
from experiments_app.services.database import explain
from experiments_app.services.errors import RefusedError
from grading_app.services import books


class Command(BaseCommand):
    help = "Write every student's record book into a folder. A bad record is named, and does not stop the rest."
    requires_system_checks = ()

    def add_arguments(self, parser: CommandParser) -> None:
        parser.add_argument("code", metavar="BATCH", help="the batch's code")
        parser.add_argument("folder", metavar="FOLDER", type=Path, help="it is made if it does not exist")

    def handle(self, *args: Any, code: str, folder: Path, **options: Any) -> None:
        print_in_utf8()
        try:
            students = list(batch_with(code).students.all())
            written, problems = _write(students, folder)
        except RefusedError as error:
            raise CommandError(str(error)) from error
        except OSError as error:
            raise CommandError(f"Cannot write to {folder} ({error.strerror}).") from error
        except DatabaseError as error:
            raise CommandError(explain(error)) from error
        self.stdout.write(f"Wrote {written} of {len(students)} books to {folder}.")
        if problems:
            raise CommandError("\n".join(["Not everything could be included.", *problems]))


def _write(students: list[Student], folder: Path) -> tuple[int, list[str]]:
    folder.mkdir(parents=True, exist_ok=True)
    names, written, problems = books.file_names(students), 0, []
    for student in tqdm(students, unit="book"):
        book = books.attempt(student)
        problems += [f"{student}: {problem}" for problem in book.problems]
        if book.pdf:
            (folder / names[student.pk]).write_bytes(book.pdf)
            written += 1
    return written, problems
