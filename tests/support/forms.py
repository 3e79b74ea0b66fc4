"""The forms of a page, as a browser would send them once they were filled in."""

from dataclasses import dataclass
from urllib.parse import urljoin

from django.db import transaction
from lxml import html

USUAL = {"date": "2027-02-01", "password": "another-made-up-password"}


@dataclass
class Form:
    method: str
    url: str
    values: dict[str, list[str]]  # what it sends
    kinds: dict[str, str]  # of every control, sent or not

    def send(self, client, changes=None):
        """Whatever it changes is undone."""
        with transaction.atomic():
            response = getattr(client, self.method)(self.url, self.values | (changes or {}))
            transaction.set_rollback(True)
        return response


def forms_of(url, response):
    """One for each button that sends something of its own."""
    page = html.fromstring(response.content.decode())
    for form in page.forms:
        outside = page.xpath("//*[@form=$id]", id=form.get("id", ""))
        controls = [*form.xpath(".//input|.//select|.//textarea|.//button"), *outside]
        fields = [one for one in controls if one.get("name") and one.tag != "button" and one.get("type") != "file"]
        values, kinds = {}, {one.name: one.get("type", one.tag) for one in fields}
        for field in fields:
            if (value := _value(field, values)) is not None:
                values.setdefault(field.name, []).append(value)
        buttons = {(one.get("name"), one.get("formaction")): one for one in controls if one.tag == "button"}
        for (name, action), button in buttons.items():
            pressed = {name: [button.get("value", "")]} if name else {}
            target = urljoin(url, action or form.get("action", "")).partition("#")[0]
            yield Form(form.method.lower(), target, values | pressed, kinds | dict.fromkeys(pressed, "button"))


def _value(field, values):
    if field.tag == "select":
        return next(iter(field.xpath(".//option[@selected]/@value") + field.xpath(".//option/@value")), None)
    if field.get("type") in ("checkbox", "radio"):
        first = field.get("type") == "radio" and field.name not in values
        return field.get("value", "on") if first or "checked" in field.attrib else None
    needed = "required" in field.attrib
    return (field.value or "").removeprefix("\n") or (USUAL.get(field.get("type"), "2") if needed else "")
