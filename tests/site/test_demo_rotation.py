from collections import Counter

import pytest

from experiments_app.models import Batch
from experiments_app.services import clock
from heatlab_site.demo import college


@pytest.mark.parametrize(("size", "sub_batches"), [(24, 1), (600, 10)])
def test_today_is_a_lab_day_part_way_through_a_rotation_with_no_clash(db, monkeypatch, size, sub_batches):
    monkeypatch.setattr(college.Term, "play", lambda term: None)  # the readings take minutes at this size
    monkeypatch.setattr(college, "finish_term", lambda *arguments: None)
    batch = Batch.objects.get(code=college.build(size).batch)
    assert batch.days.count() == 13 * sub_batches
    for group in batch.groups.all()[:2]:
        dates = sorted(group.slots.values_list("day__date", flat=True))
        assert dates.index(clock.today()) == 7
    assert set(Counter(batch.days.values_list("pk", "slots__experiment")).values()) == {1}
    assert set(Counter(batch.groups.values_list("pk", "slots__experiment")).values()) == {1}
    assert batch.groups.values("slots").count() == 13 * round(size / 5)
