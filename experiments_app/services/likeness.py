"""Finding readings in the department that are nearly identical to a set's. For staff only."""

from collections.abc import Iterable
from dataclasses import dataclass

from django.core.cache import cache
from django.db.models import JSONField
from django.db.models.functions import Cast

from experiments_app.models import Batch, Experiment, ObservationSet
from experiments_app.rigs.likeness import Likeness, Profile, likeness, profile_of
from experiments_app.rigs.sheet import Sheet, sample_sheet
from experiments_app.rigs.spec import Rig
from experiments_app.services import log

MOST_HINTS = 5
KEPT_FOR = 7 * 24 * 3600


@dataclass(frozen=True)
class Hint:
    """It names nobody, as the other set may be another in-charge's."""

    likeness: Likeness
    other: int | None  # the other set's key, or None for the rig's sample sheet
    source: str


def hints_for(observations: ObservationSet) -> list[Hint]:
    """The closest first. A group's records are marked one by one, so the hints are kept until a set changes."""
    listed = _listed(observations.batch_id, {observations.rig["calculator"]})
    key = f"hints:{observations.pk}:{observations.version}:{log.digest_of(listed)}"
    if (hints := cache.get(key)) is None:
        cache.set(key, hints := _hints(observations, _pool(listed, observations.batch_id)), KEPT_FOR)
    return list(hints)


def hints_for_each(sets: Iterable[ObservationSet]) -> dict[int, list[Hint]]:
    """For sets of one department, in at most three queries. No sheet is read again until it changes."""
    if not (sets := list(sets)):
        return {}
    listed = _listed(sets[0].batch_id, {observations.rig["calculator"] for observations in sets})
    pool = _pool(listed, sets[0].batch_id)
    return {observations.pk: _hints(observations, pool) for observations in sets}


def _hints(observations: ObservationSet, pool: dict[int, tuple[str, Profile]]) -> list[Hint]:
    rig = Rig(**observations.rig)
    ours = profile_of(rig, Sheet.from_json(observations.sheet))
    others: list[tuple[int | None, str, Profile]] = [
        (None, "the rig’s sample sheet", profile_of(rig, sample_sheet(rig)))
    ]
    others += [(pk, source, profile) for pk, (source, profile) in pool.items() if pk != observations.pk]
    hints = [Hint(found, pk, source) for pk, source, theirs in others if (found := likeness(ours, theirs))]
    return sorted(hints, key=lambda hint: -hint.likeness.evidence)[:MOST_HINTS]


def _listed(batch_id: int, calculators: set[str]) -> dict[int, tuple[int, str]]:
    """The department's sets on these calculators, by key: each one's version, and where it comes from."""
    batches = Batch.objects.filter(course__department__courses__batches=batch_id)
    experiments = Experiment.objects.alias(definition=Cast("rig", JSONField())).filter(
        course__in=batches.values("course"), definition__calculator__in=calculators
    )
    listed = ObservationSet.objects.filter(batch__in=batches, experiment__in=experiments)
    rows = listed.values_list("pk", "version", "batch__name", "batch__year", "group__name", "taken_on")
    return {
        pk: (version, f"{group or 'a set'} of {batch}, {year}, on {day:%-d %B %Y}")
        for pk, version, batch, year, group, day in rows
    }


def _pool(listed: dict[int, tuple[int, str]], batch_id: int) -> dict[int, tuple[str, Profile]]:
    profiles = _profiles({pk: version for pk, (version, _) in listed.items()}, batch_id)
    return {pk: (source, profiles[pk]) for pk, (_, source) in listed.items()}


def _profiles(versions: dict[int, int], batch_id: int) -> dict[int, Profile]:
    """Kept in one entry of the cache, which would drop hundreds of small ones."""
    key = f"profiles:{batch_id}"
    kept: dict[int, tuple[int, Profile]] = cache.get(key, {})
    if stale := [pk for pk, version in versions.items() if pk not in kept or kept[pk][0] != version]:
        unread = ObservationSet.objects.filter(pk__in=stale).values_list("pk", "version", "rig", "sheet")
        for pk, version, rig, sheet in unread.iterator(chunk_size=10):
            kept[pk] = version, profile_of(Rig(**rig), Sheet.from_json(sheet))
        cache.set(key, kept, KEPT_FOR)
    return {pk: kept[pk][1] for pk in versions}
