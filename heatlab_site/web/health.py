"""For a monitor or a load balancer. Anyone may ask, so the cause of a failure goes only to the server's log."""

import logging
from collections.abc import Callable

from django.contrib.auth.decorators import login_not_required
from django.http import HttpRequest, JsonResponse
from django.views.decorators.cache import never_cache
from django.views.decorators.http import require_safe

from experiments_app.models import Institution
from experiments_app.services.outages import cause
from heatlab_site.installation import machines, probe

logger = logging.getLogger(__name__)


@login_not_required
@never_cache
@require_safe
def health(request: HttpRequest) -> JsonResponse:
    parts = {"database": _state("database", Institution.objects.exists), "storage": _state("storage", _try_storage)}
    well = set(parts.values()) == {"ok"}
    return JsonResponse({"status": "ok" if well else "failing", **parts}, status=200 if well else 503)


def _try_storage() -> None:
    if not machines.has_its_files():
        raise OSError("It is not the storage that the server started with. Is the shared folder mounted?")
    probe.try_storage()


def _state(part: str, attempt: Callable[[], object]) -> str:
    try:
        attempt()
    except Exception as error:  # noqa: BLE001 - whatever went wrong, the answer is 503
        logger.warning("The %s is failing: %s", part, cause(error))
        return "failing"
    return "ok"
