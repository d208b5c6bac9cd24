// Lists the entry points of an audit. The data is that of `Page` in the Rust source beside this file.
// Users' text goes into the page as text nodes. A map is parsed as XML, in which that text is escaped.

/**
 * @typedef {{ path: string, line: number, own: boolean, first: number, lines: string[] }} Excerpt
 * @typedef {{ name: string, own: boolean, incidental: boolean, chain: [string, number][], map: number[][] }} Crash
 * @typedef {{ kind: string, framework: string, title: string, function: string, place: number, crashes: Crash[],
 *   handled: [string, string, number | null][], unresolved: [string, number][] }} Entry
 * @typedef {{ project: string, entries: Entry[], places: Excerpt[], shapes: string[] }} Audit
 * @typedef {{ entry: Entry, crashes: Crash[] }} Row An entry point, with those of its crashes that pass the filters.
 */

const ROWS_AT_ONCE = 200;
const NAMES_IN_A_ROW = 3;

/**
 * @template {HTMLElement} T
 * @param {string} id
 * @param {new () => T} type
 * @returns {T}
 */
function byId(id, type) {
  const found = document.getElementById(id);
  if (!(found instanceof type)) throw new Error(`the page lacks #${id}`);
  return found;
}

/** @type {unknown} */
const data = JSON.parse(byId("audit", HTMLScriptElement).text);
const audit = /** @type {Audit} */ (data);
const search = byId("search", HTMLInputElement);
const own = byId("own", HTMLInputElement);
const state = byId("state", HTMLSelectElement);
const kind = byId("kind", HTMLSelectElement);
const cause = byId("cause", HTMLSelectElement);
const list = byId("entries", HTMLElement);
const more = byId("more", HTMLButtonElement);
/** @type {Row[]} */
let rows = [];

/**
 * @param {string} tag
 * @param {string} className
 * @param {(Node | string)[]} children
 * @returns {HTMLElement}
 */
function element(tag, className, ...children) {
  const made = document.createElement(tag);
  made.className = className;
  made.append(...children);
  return made;
}

/**
 * What it opens is made when it is first opened.
 * @param {string} className
 * @param {Node[]} heading
 * @param {() => Node[]} contents
 * @returns {HTMLElement}
 */
function fold(className, heading, contents) {
  const details = element("details", className, element("summary", "", ...heading));
  details.addEventListener(
    "toggle",
    () => {
      details.append(element("div", "", ...contents()));
    },
    { once: true },
  );
  return details;
}

/** @type {(place: number) => string} */
const where = (place) => `${audit.places[place]?.path ?? ""}:${String(audit.places[place]?.line)}`;
/** @type {(crash: Crash) => number} */
const originOf = (crash) => crash.chain.at(-1)?.[1] ?? 0;
/** @type {(count: number, noun: string) => string} */
const counted = (count, noun) => `${String(count)} ${noun}${count === 1 ? "" : "s"}`;
/** @type {(entry: Entry) => "crashes" | "unresolved" | "clear"} */
const stateOf = (entry) =>
  entry.crashes.length > 0 ? "crashes" : entry.unresolved.length > 0 ? "unresolved" : "clear";

/** @type {(words: string, place: number) => HTMLElement} */
function step(words, place) {
  const { first = 1, line = 1, lines = [] } = audit.places[place] ?? {};
  const numbered = lines.map((text, at) => {
    const shown = element(first + at === line ? "mark" : "span", "", text);
    shown.dataset.line = String(first + at);
    return shown;
  });
  return element(
    "li",
    "",
    element("code", "", words),
    " ",
    element("span", "muted", where(place)),
    element("pre", "", ...numbered),
  );
}

/** @type {(crash: Crash) => Node} */
function drawMap(crash) {
  const lines = crash.map.map(([shape = 0, ...numbers]) =>
    audit.shapes[shape]?.replaceAll("\0", () => String(numbers.shift())),
  );
  const map = new DOMParser().parseFromString(lines.join("\n"), "image/svg+xml").documentElement;
  // Its stops are links only in an editor.
  for (const stop of Array.from(map.querySelectorAll("g")))
    for (const name of ["role", "tabindex", "cursor"]) stop.removeAttribute(name);
  map.setAttribute("role", "img");
  return map;
}

/** @type {(crash: Crash) => HTMLElement} */
function drawCrash(crash) {
  const place = crash.chain.findLast(([, it]) => audit.places[it]?.own)?.[1] ?? originOf(crash);
  const note = (crash.incidental ? "incidental, " : "") + `from ${where(place)}`;
  return fold("crash", [element("code", "crashes", crash.name), element("span", "muted", note)], () => [
    element("ol", "chain", ...crash.chain.map(([words, it]) => step(words, it))),
    drawMap(crash),
  ]);
}

/** @type {(heading: string, items: HTMLElement[], tag: string) => HTMLElement[]} */
const section = (heading, items, tag) =>
  items.length > 0 ? [element("h2", "", heading), element(tag, "", ...items)] : [];

/** @type {(row: Row) => HTMLElement} */
function drawRow({ entry, crashes }) {
  const names = [...new Set(crashes.map((it) => it.name.split(".").at(-1)))];
  const rest = names.length > NAMES_IN_A_ROW ? ` +${String(names.length - NAMES_IN_A_ROW)}` : "";
  const words = {
    crashes: names.slice(0, NAMES_IN_A_ROW).join(", ") + rest,
    unresolved: "not fully resolved",
    clear: "no crash found",
  };
  const heading = [element("span", "title", entry.title), element("span", stateOf(entry), words[stateOf(entry)])];
  /** @type {(name: string, note: string) => HTMLElement} */
  const item = (name, note) => element("li", "", element("code", "", name), " ", element("span", "muted", note));
  return fold("entry", heading, () => [
    element("p", "muted", `${entry.function} at ${where(entry.place)}`),
    ...section("Crashes", crashes.map(drawCrash), "div"),
    ...section(
      "Handled",
      entry.handled.map(([name, effect, by]) =>
        item(name, `${effect} ${by === null ? `in ${entry.framework}` : `at ${where(by)}`}`),
      ),
      "ul",
    ),
    ...section(
      "Not resolved, so more may crash it",
      entry.unresolved.map(([name, place]) => item(name, `at ${where(place)}`)),
      "ul",
    ),
  ]);
}

function drawMore() {
  list.append(...rows.slice(list.childElementCount, list.childElementCount + ROWS_AT_ONCE).map(drawRow));
  more.hidden = list.childElementCount === rows.length;
  more.textContent = `Show more (${String(rows.length - list.childElementCount)} left)`;
}

/** Each word must be in the entry point's own names, or in those of one of its crashes. */
function filter() {
  const words = search.value.toLowerCase().split(/\s+/).filter(Boolean);
  rows = audit.entries.flatMap((entry) => {
    if (![stateOf(entry), ""].includes(state.value) || ![entry.kind, ""].includes(kind.value)) return [];
    const names = `${entry.title} ${entry.function} ${where(entry.place)}`.toLowerCase();
    const wanted = words.filter((word) => !names.includes(word));
    const crashes = entry.crashes.filter(
      (crash) =>
        [crash.name, ""].includes(cause.value) &&
        (!own.checked || crash.own || audit.places[originOf(crash)]?.own) &&
        wanted.every(
          (word) =>
            crash.name.toLowerCase().includes(word) ||
            crash.chain.some(([, it]) => where(it).toLowerCase().includes(word)),
        ),
    );
    const asksForCrash = wanted.length > 0 || cause.value !== "" || own.checked;
    return crashes.length > 0 || !asksForCrash ? [{ entry, crashes }] : [];
  });
  byId("count", HTMLElement).textContent = `${String(rows.length)} of ${counted(audit.entries.length, "entry point")}`;
  list.replaceChildren();
  drawMore();
}

/** @type {(select: HTMLSelectElement, values: string[]) => void} */
function offer(select, values) {
  /** @type {Map<string, number>} */
  const counts = new Map();
  for (const value of values) counts.set(value, (counts.get(value) ?? 0) + 1);
  const sorted = [...counts].sort(([a], [b]) => a.localeCompare(b));
  select.append(...sorted.map(([value, count]) => new Option(`${value} (${String(count)})`, value)));
}

/** @type {(event: KeyboardEvent) => void} */
function onKey(event) {
  if (event.ctrlKey || event.metaKey || event.altKey || event.target instanceof HTMLSelectElement) return;
  if (event.key === "/" && event.target !== search) {
    search.focus();
    search.select();
  } else if (event.key === "ArrowDown" || event.key === "ArrowUp") {
    const stops = [search, ...Array.from(list.querySelectorAll("summary")), more].filter((it) => it.checkVisibility());
    const at = stops.findIndex((it) => it === event.target);
    stops[Math.max(at, 0) + (event.key === "ArrowDown" ? 1 : -1)]?.focus();
  } else {
    return;
  }
  event.preventDefault();
}

/** @type {(wanted: string) => string} */
const total = (wanted) => String(audit.entries.filter((it) => stateOf(it) === wanted).length);
byId("project", HTMLElement).textContent = audit.project;
document.title = `Audit of ${audit.project}`;
byId("totals", HTMLElement).append(
  element("span", "crashes", `${total("crashes")} can crash`),
  " · ",
  element("span", "unresolved", `${total("unresolved")} not fully resolved`),
  " · ",
  element("span", "clear", `${total("clear")} with no crash found`),
);
offer(
  kind,
  audit.entries.map((it) => it.kind),
);
offer(
  cause,
  audit.entries.flatMap((it) => it.crashes.map((crash) => crash.name)),
);
byId("filters", HTMLElement).addEventListener("input", filter);
byId("filters", HTMLElement).addEventListener("submit", (event) => {
  event.preventDefault();
});
more.addEventListener("click", () => {
  const shown = list.childElementCount;
  drawMore();
  list.children[shown]?.querySelector("summary")?.focus();
});
document.addEventListener("keydown", onKey);
filter();
