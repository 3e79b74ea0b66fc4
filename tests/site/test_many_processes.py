"""Two servers and two workers on one PostgreSQL."""

import io
import zipfile
from concurrent.futures import ThreadPoolExecutor
from contextlib import ExitStack

from tests.support.installation import Installation, eventually
from tests.support.reading import pdf_text
from tests.support.visitor import Visitor
from tests.support.watched.site import WatchedSite

ROLLS = ["21XX0301", "21XX0302", "21XX0303"]
CERTIFY_THE_PARTNER = """
from experiments_app.services import attendance
from grading_app.services import certificates
from django_tasks_db.models import DBTaskResult
lab.sign(lab.partner)
day = attendance.start_day(batch=lab.batch, by=lab.incharge)
attendance.mark(day=day, student=lab.partner, status="present", by=lab.incharge)
certificates.endorse(student=lab.partner, by=lab.incharge)
certificates.countersign(student=lab.partner, by=lab.hod)
DBTaskResult.objects.all().delete()
"""


def drawn(site, point):
    return sorted(roll for _, roll in site.passes(point))


def test_one_signature_wins_and_each_book_is_made_once(tmp_path, postgres):
    site = WatchedSite(tmp_path, postgres, CERTIFY_THE_PARTNER)
    with ExitStack() as running, ThreadPoolExecutor(4) as pool:
        running.callback(site.release_all)
        servers = [running.enter_context(site.serving()) for _ in range(2)]
        visitors = [site.visitor(server, "incharge") for server in servers]
        eventually(lambda: len({pid for pid, _ in site.passes("recovered")}) == 2)
        site.reached("record")  # the partner's, which was never queued

        site.hold("about-to-sign")
        signings = [pool.submit(site.sign, visitor, mark_viva=mark) for mark, visitor in enumerate(visitors, 1)]
        assert len({pid for pid, _ in site.reached("about-to-sign", 2)}) == 2
        site.release_all()
        answers = [signing.result() for signing in signings]
        downloads = pool.map(lambda n: Visitor(servers[n % 2].port, visitors[0].cookies).get(site.at["pdf"]), range(4))
        statuses = [answer.status for answer in answers]
        assert sorted(statuses) == [200, 302]
        assert "was signed after you opened the page" in answers[statuses.index(200)].text
        (pdf,) = {download.content for download in downloads}
        assert f"{22.5 + statuses.index(302) + 1} / 30" in pdf_text(pdf)

        site.hold("book")
        assert [answer.status for answer in pool.map(lambda v: v.post(site.at["books"], {}), visitors)] == [302, 302]
        (one, first), (other, second) = site.reached("book", 2)  # Neither worker has finished a book yet.
        assert one != other
        assert first != second
        site.release_all()
        site.wait_for("SELECT id FROM grading_app_export WHERE finished_at IS NOT NULL")
        archive = zipfile.ZipFile(io.BytesIO(visitors[1].get(site.at["zip"]).content))

    assert [name[:8] for name in archive.namelist()] == ROLLS
    assert ["DRAFT" in pdf_text(archive.read(name)) for name in archive.namelist()] == [True, False, True]
    assert drawn(site, "book") == ROLLS
    assert drawn(site, "record") == ROLLS[:2]
    assert drawn(site, "certificate") == [ROLLS[1]]
    assert len(site.passes("zip")) == len(site.stored("exports")) == 1
    kinds = site.rows("SELECT kind FROM grading_app_document ORDER BY kind")
    assert kinds == [("book",), ("certificate",), ("record",), ("record",)]
    assert len(site.stored("documents")) == 4
    assert site.rows("SELECT traceback FROM django_tasks_database_dbtaskresult WHERE status = 'FAILED'") == []
    site.check_records()


def test_a_worker_on_a_machine_of_its_own_builds_what_was_left(tmp_path, postgres):
    site = WatchedSite(tmp_path, postgres, CERTIFY_THE_PARTNER)
    elsewhere = Installation(tmp_path / "elsewhere", **site.environment, HEATLAB_FILES=str(site.folder / "files"))
    result = elsewhere.run("db_worker", "--batch")
    assert result.returncode == 0, result.stderr
    texts = [pdf_text(path.read_bytes()) for path in site.stored("documents")]
    assert ["Student Partner" in text for text in texts] == [True, True]
