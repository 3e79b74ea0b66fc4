// A server is often left on UTC. The browser of whoever sets it up knows the college's own time zone.
const zones = document.querySelector("select[name=time_zone]");
const own = Intl.DateTimeFormat().resolvedOptions().timeZone;

// A browser may know a zone by an older name, such as Asia/Calcutta, and may not know the newest zones at all.
function isOwn({ value }) {
  try {
    return Intl.DateTimeFormat("en", { timeZone: value }).resolvedOptions().timeZone === own;
  } catch {
    return false;
  }
}

if (zones.value.endsWith("UTC") && !own.endsWith("UTC")) {
  const options = [...zones.options];
  const found = options.find(({ value }) => value === own) ?? options.find(isOwn);
  if (found) found.selected = true;
}
