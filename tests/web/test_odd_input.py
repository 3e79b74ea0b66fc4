"""Every form and query string, given what a database may refuse: an answer, never a traceback."""

import re

import pytest
from django.urls import resolve, reverse
from django.utils import timezone

from tests.support.forms import Form, forms_of
from tests.support.lab import client_for
from tests.support.urls import TABLE, THINGS

pytestmark = pytest.mark.usefixtures("blank_pdfs")

ODD_KEYS = ("a\0b", "9" * 30)
ODD = ("a\0b", "9" * 250, "NaN")
ODD_DATES = ("0001-01-01", "9999-12-31")
ASKED = ("code", "course", "day", "experiment", "format", "known", "next", "page", "question", "rig", "table", "batch")
CHOSEN = ("select", "checkbox", "radio", "hidden", "button")
FILES = re.compile("pdf|book$|zip|manual|document|certificate$|register|marks-sheet|backup|plot|photo$|logo")
ROLES = ("incharge", "owner", "admin", "hod")
HANDED_IN = ("mark", "queue", "review-readings", "grid", "recompute", "record")


def page_of(lab, name):
    things, readers, _ = TABLE[name]
    day = lab.batch.days.create(date=timezone.localdate())
    day.slots.create(group=lab.owner.group, experiment=lab.experiment)
    if name in HANDED_IN:
        lab.hand_in(lab.stranger if name == "record" else lab.owner)
        lab.fill()
    if name in ("reopen", "query-mark", "certificates"):
        lab.sign()
    who = "owner" if name == "record" else next(who for who in ROLES if who in readers)
    return client_for(getattr(lab, who)), reverse(name, args=[THINGS[thing](lab) for thing in things.split()])


def trials(form):
    """Controls that are numbered alike are tried once. A choice is only compared, so it needs fewer values."""
    alike = {re.sub(r"\d+|(?<=-).*(?=-)|(?<=:).*|(?<=^of-).*", "", name): name for name in reversed(form.kinds)}
    names = sorted(set(alike.values()) - {"csrfmiddlewaretoken"})
    for name in names[::5] if "/rig/" in form.url else names:  # each post to the rig's editor works a whole sheet
        kind = form.kinds[name]
        for value in ODD_DATES if kind == "date" else ODD_KEYS if kind in CHOSEN else ODD:
            yield {name: value}


def faults(form, client, changes):
    try:
        status = form.send(client, changes).status_code
    except Exception as error:  # noqa: BLE001 - every one is reported
        status = repr(error)[:150]
    return [] if isinstance(status, int) and status < 500 else [f"{form.url} {str(changes)[:70]}: {status}"]


PAGES = [name for name, (_, readers, _) in TABLE.items() if readers & set(ROLES) and not FILES.search(name)]


@pytest.mark.parametrize("name", PAGES)
def test_a_page_and_its_forms(lab, name):
    client, url = page_of(lab, name)
    page, asking = client.get(url), Form("get", url, {}, {})
    found = [fault for value in ("a\0b", "9" * 5000) for fault in faults(asking, client, dict.fromkeys(ASKED, value))]
    found += faults(Form("get", re.sub(r"/\d+/", f"/{'9' * 30}/", url), {}, {}), client, {})
    if page.get("Content-Type", "").startswith("text/html") and page.status_code == 200:
        seen = set()
        for form in forms_of(url, page):
            key = (resolve(form.url.partition("?")[0]).url_name, *sorted(re.sub(r"\d+", "", k) for k in form.kinds))
            if key[0] != "logout" and key not in seen:
                seen.add(key)
                found += [fault for changes in trials(form) for fault in faults(form, client, changes)]
    assert not found, "\n".join(found)
