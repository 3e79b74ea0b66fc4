// Readings that the server does not have yet, kept in this browser for one user, and the exchange that sends them.
//
// An edit is {was, now, label, sent, theirs}. `was` is the text that it replaces. `sent` lists texts that went out with
// no answer, so the server may hold one of them. `theirs` is what someone else saved there meanwhile: a clash.
// Edits hold only under the `layout` that they were typed in. A stray is one that a later layout has no place for.

const owner = document.body.dataset.draftOwner;
const PREFIX = `heatlab:draft:${owner}:`;
const PATIENCE_MS = 20000;
const LARGEST_KEEPALIVE = 60000;

function csrfToken() {
  return document.cookie.match(/(?:^|; )csrftoken=([^;]+)/)?.[1] ?? "";
}

async function ask(url, method, fields) {
  const query = new URLSearchParams({ owner, ...fields });
  const abort = new AbortController();
  const timer = setTimeout(() => abort.abort(), PATIENCE_MS);
  const options = { method, redirect: "manual", signal: abort.signal };
  if (method === "POST") {
    const keepalive = String(query).length < LARGEST_KEEPALIVE;
    Object.assign(options, { body: query, headers: { "X-CSRFToken": csrfToken() }, keepalive });
  }
  try {
    const response = await fetch(method === "POST" ? url : `${url}?${query}`, options);
    if (response.type === "opaqueredirect") return { state: "logged-out" };
    if (response.headers.get("Content-Type") === "application/json") return await response.json();
    return { state: { 403: "no-token", 404: "gone" }[response.status] ?? "failed" };
  } catch {
    return { state: "offline" };
  } finally {
    clearTimeout(timer);
  }
}

class Draft {
  static all() {
    try {
      const keys = Object.keys(localStorage).filter((key) => key.startsWith(PREFIX));
      return keys.map((key) => new Draft(key.slice(PREFIX.length)));
    } catch {
      return [];
    }
  }

  constructor(url, about = {}) {
    this.url = url;
    this.about = about;
    this.durable = true; // false once the browser refuses to store it
    this.inMemory = {};
  }

  // Read afresh each time, because another tab may share it.
  read() {
    try {
      if (this.durable) return JSON.parse(localStorage.getItem(PREFIX + this.url)) ?? {};
    } catch {
      this.durable = false;
    }
    return this.inMemory;
  }

  get edits() {
    return this.read().edits ?? {};
  }

  change(alter) {
    const draft = { edits: {}, ...this.read(), ...this.about };
    alter(draft.edits, draft);
    this.inMemory = draft;
    try {
      if (Object.keys(draft.edits).length || draft.strays?.length) localStorage.setItem(PREFIX + this.url, JSON.stringify(draft));
      else localStorage.removeItem(PREFIX + this.url);
    } catch {
      this.durable = false;
    }
  }

  get hasUnsent() {
    return Object.values(this.edits).some((edit) => edit.theirs === undefined);
  }

  type(typings) {
    this.change((edits) => {
      for (const { name, was, now, label } of typings) {
        const edit = Object.assign(edits[name] ?? { was, sent: [] }, { now, label });
        const undone = now === edit.was && edit.theirs === undefined && !edit.sent.length;
        if (undone || now === edit.theirs) delete edits[name];
        else edits[name] = edit;
      }
    });
  }

  keepMine(name) {
    this.change((edits) => edits[name] && rebase(edits[name], edits[name].theirs ?? edits[name].was));
  }

  discard(names) {
    this.change((edits) => names.forEach((name) => delete edits[name]));
  }

  get strays() {
    return this.read().strays ?? [];
  }

  // Bring the edits of an earlier layout into this one, setting aside each that `fits` turns down.
  carryOver(fits) {
    if ([undefined, this.about.layout].includes(this.read().layout)) return;
    this.change((edits, draft) => {
      for (const [name, edit] of Object.entries(edits).filter(([name, edit]) => !fits(name, edit))) {
        if (edit.now) draft.strays = [...(draft.strays ?? []), edit];
        delete edits[name];
      }
    });
  }

  discardStrays() {
    this.change((_, draft) => delete draft.strays);
  }

  get layout() {
    return this.about.layout ?? this.read().layout ?? "";
  }

  async poll(fields) {
    const reply = await ask(this.url, "GET", { ...fields, layout: this.layout });
    if (reply.cells) this.change((edits) => reopenClashes(edits, reply.cells));
    return reply;
  }

  async send(fields = {}) {
    const pairs = {};
    this.change((edits) => {
      for (const [name, edit] of Object.entries(edits)) {
        pairs[name] = [edit.was, edit.now];
        if (edit.theirs === undefined && !edit.sent.includes(edit.now)) edit.sent.push(edit.now);
      }
    });
    const post = () => ask(this.url, "POST", { ...fields, layout: this.layout, edits: JSON.stringify(pairs) });
    let reply = await post();
    if (reply.state === "no-token") {
      reply = await ask(this.url, "GET", {}); // which sets the cookie, or shows that the login has expired
      if (reply.state === "open") reply = await post();
    }
    if (reply.state === "open") this.change((edits) => settle(edits, pairs, reply));
    return reply;
  }
}

function rebase(edit, was) {
  Object.assign(edit, { was, sent: [], theirs: undefined });
}

// A clash with a value that has since changed is tried again.
function reopenClashes(edits, cells) {
  for (const [name, edit] of Object.entries(edits)) {
    if (edit.theirs !== (cells[name] ?? "")) delete edit.theirs;
  }
}

// Only the server's answer takes an edit out of the draft.
function settle(edits, pairs, { cells, clashes }) {
  for (const [name, [, sent]] of Object.entries(pairs)) {
    const edit = edits[name];
    const theirs = clashes[name];
    if (!edit) continue;
    if (edit.now === (theirs ?? sent)) delete edits[name];
    else if (theirs === undefined) rebase(edit, cells[name] ?? sent);
    else if (edit.sent.includes(theirs)) rebase(edit, theirs);
    else Object.assign(edit, { theirs, sent: [] });
  }
}

function element(tag, properties = {}, ...children) {
  const made = Object.assign(document.createElement(tag), properties);
  made.append(...children);
  return made;
}

function button(text, onclick) {
  return element("button", { type: "button", className: "btn btn-quiet btn-sm", onclick }, text);
}

window.heatlab = { ...window.heatlab, Draft, csrfToken, element, button };
