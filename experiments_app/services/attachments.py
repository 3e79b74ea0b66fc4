"""Handouts and pictures to read with an experiment. They are told by their content, and only ever downloaded."""

import re
from pathlib import PurePosixPath
from typing import IO

from django.db.models import Sum
from django.db.models.functions import Length

from experiments_app import limits, pictures
from experiments_app.models import Attachment, Experiment, User
from experiments_app.services import course_edits, log
from experiments_app.services.errors import RefusedError

MOST = 10  # on one experiment
MEGABYTES_A_COURSE = 15  # so that any course fits in a course file
_KINDS = {b"%PDF-": "pdf", b"\xff\xd8\xff": "jpg", b"\x89PNG\r\n\x1a\n": "png"}


def extension_of(content: bytes) -> str:
    """Nothing, if it is not a kind that can be attached."""
    return next((extension for start, extension in _KINDS.items() if content.startswith(start)), "")


def safe_name(name: str, content: bytes) -> str:
    """The ending is the content's own, whatever the file was called."""
    stem = "".join(filter(str.isprintable, re.sub(r'[\\/:*?"<>|]', " ", PurePosixPath(name).stem)))
    return f"{stem[:100].strip(' .') or 'attachment'}.{extension_of(content)}"


def attach(*, experiment: Experiment, file: IO[bytes], name: str, by: User) -> None:
    """A picture is redrawn, outside the transaction, so that it keeps nothing but its pixels."""
    content = file.read(limits.ATTACHMENT.most_bytes + 1)
    if (kind := extension_of(content)) != "pdf":
        try:
            content = pictures.clean_picture(file, longest_side=2000, lossless=kind == "png").content
        except pictures.PictureError as error:
            raise RefusedError(f"{error} A PDF can be attached too.") from None
    if len(content) > limits.ATTACHMENT.most_bytes:
        raise RefusedError(limits.ATTACHMENT.refusal)
    _keep(experiment, safe_name(name, content), content, by)


@log.change()
def _keep(experiment: Experiment, name: str, content: bytes, by: User) -> None:
    experiment = course_edits.current(experiment)
    if experiment.attachments.filter(name=name, content=content).exists():
        return
    if experiment.attachments.count() >= MOST:
        raise RefusedError(f"An experiment can have at most {MOST} attachments. Remove one first.")
    held = Attachment.objects.filter(experiment__course=experiment.course_id).aggregate(size=Sum(Length("content")))
    if (held["size"] or 0) + len(content) > MEGABYTES_A_COURSE * 2**20:
        raise RefusedError(f"A course’s attachments can come to at most {MEGABYTES_A_COURSE} MB. Remove one first.")
    experiment.attachments.create(name=name, content=content)
    log.write(by, "attached a file", f"course:{experiment.course_id}", experiment=experiment.pk, name=name)


@log.change()
def detach(*, attachment: Attachment, by: User) -> None:
    experiment = attachment.experiment
    if Attachment.objects.filter(pk=attachment.pk).delete()[0]:
        detail = {"experiment": experiment.pk, "name": attachment.name}
        log.write(by, "removed an attachment", f"course:{experiment.course_id}", **detail)
