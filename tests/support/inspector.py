"""Shows pages in a browser 360 px wide, and notes what would hinder anyone who uses them."""

from collections import defaultdict

from axe_playwright_python.base import AXE_SCRIPT
from django.conf import settings
from django.template.loader import get_template
from lxml import html

RULES = ["wcag2a", "wcag2aa", "wcag21a", "wcag21aa", "best-practice"]
SAME_PAGE = {"load-roster": "roster", "verify-code": "verify"}  # An empty roster shows the form that loads one.
FAULTS = """async (values) => {
  document.querySelectorAll("main details").forEach((fold) => { fold.open = true; });
  const options = { runOnly: { type: "tag", values }, resultTypes: ["violations"], preload: false };
  // A row that is made just as earlier ones were has nothing more to show, and rows are most of the cost.
  const seen = new Set();
  const kind = (one) => [one.tagName, one.classList, one.getAttributeNames(), !one.textContent.trim()].join();
  const exclude = [...document.querySelectorAll("main :is(tbody tr, .step, .reason, .entries > div)")].filter((row) => {
    const before = seen.size;
    row.querySelectorAll("*").forEach((one) => seen.add(`${kind(one.parentNode)} > ${kind(one)}`));
    return seen.size === before;
  });
  const { violations } = await axe.run({ exclude }, options);
  const found = violations.map(({ id, impact, nodes }) => [`${id} (${impact})`, nodes[0].html.slice(0, 200)]);
  const onward = [...document.querySelectorAll("main :is(a[href]:not([href^='#']), button)")];
  if (!onward.some((way) => way.checkVisibility())) found.push(["a dead end", ""]);
  if (document.querySelectorAll("h1").length !== 1) found.push(["not exactly one h1", ""]);
  if (document.documentElement.scrollWidth > innerWidth) found.push(["sideways scrolling", ""]);
  return found;
}"""
# Loading a page and starting axe are slow, so a page that needs no script takes the last one's place.
SWAP = """async (text) => {
  const next = new DOMParser().parseFromString(text, "text/html");
  const sheets = (page) => [...page.querySelectorAll("link[rel=stylesheet]")];
  const [old, wanted] = [sheets(document), sheets(next)];
  const differing = old.findIndex((sheet, place) => !sheet.isEqualNode(wanted[place] ?? null));
  const kept = differing < 0 ? old.length : differing;
  old.slice(kept).forEach((sheet) => sheet.remove());
  const loaded = (sheet) => new Promise((done) => { document.head.appendChild(sheet).onload = done; });
  await Promise.all(wanted.slice(kept).map(loaded));
  [document.title, document.body] = [next.title, next.body];
  await Promise.allSettled([...document.querySelectorAll("img:not([loading])")].map((image) => image.decode()));
}"""


def pieces(response):
    """The kinds of element on a page, each with its parent's kind. Its words and the number of its rows don't count."""

    def kind(element):
        return element.tag, element.get("class"), element.get("type")

    return {(kind(one.getparent()), kind(one)) for one in html.fromstring(response.text).xpath("//main//*")}


def has_its_own_scripts(response):
    common = get_template("base.html").template.source
    page = html.fromstring(response.text)
    scripts = (source.removeprefix(settings.STATIC_URL) for source in page.xpath("//script/@src"))
    return any(script not in common for script in scripts) or bool(page.xpath("//meta[@http-equiv]"))


class Inspector:
    def __init__(self, page):
        self.page, self.states, self.templates, self.is_plain = page, [], set(), False
        self.findings, self.pieces, self.titles = defaultdict(list), defaultdict(set), defaultdict(set)
        page.set_viewport_size({"width": 360, "height": 740})

    def show(self, response, state, always=False):
        """Inspects a test client's response, unless all its pieces have been seen. Says whether it did."""
        if response.status_code == 302 or not response.get("Content-Type", "").startswith("text/html"):
            return False
        assert response.text, f"{state} is blank"
        template = response.templates[0].name
        self.templates |= {one.name for one in response.templates}
        request = response.wsgi_request
        is_its_own_page = (request.method, response.status_code) == ("GET", 200)
        name = request.resolver_match.url_name if is_its_own_page else None
        title = html.fromstring(response.text).findtext(".//title", "").removesuffix("· Heatlab").strip()
        self.titles[title].add((template, SAME_PAGE.get(name, name)))
        found, seen = pieces(response), self.pieces[template]
        if found <= seen and not always:
            return False
        seen |= found
        self.open(request, response)
        self.inspect(f"{template}: {state}")
        return True

    def open(self, request, response):
        """As the person who asked for it, so that its pictures and scripts are answered."""
        name = settings.SESSION_COOKIE_NAME
        cookie = {"name": name, "value": request.COOKIES.get(name, ""), "domain": "localhost", "path": "/"}
        self.page.context.add_cookies([cookie])
        was_plain, self.is_plain = self.is_plain, not has_its_own_scripts(response)
        if was_plain and self.is_plain:
            self.page.evaluate(SWAP, response.text)
        else:
            self._load(request.get_full_path(), response)

    def _load(self, url, response):
        answer = {"status": response.status_code, "headers": dict(response.headers), "body": response.content}
        self.page.route(lambda asked: asked.endswith(url), lambda route: route.fulfill(**answer), times=1)
        self.page.goto(url)

    def inspect(self, state):
        """The page that is open, as it stands."""
        page = self.page
        if not page.evaluate("'axe' in window"):
            page.evaluate(AXE_SCRIPT)
        for fault, where in page.evaluate(FAULTS, RULES):
            self.findings[fault].append(f"{state} {where}")
        self.states.append(state)

    def report(self):
        """Empty if all is well."""
        lines = [f"{fault}: {where}" for fault, places in self.findings.items() for where in places]
        for title, pages in self.titles.items():
            templates, views = ({each for each in column if each} for column in zip(*pages, strict=True))
            if not title or len(templates) > 1 or len(views) > 1:
                lines.append(f"the title “{title}” is missing or shared: {sorted(templates)}")
        return "\n".join(lines)
