// Shows one moment of a recorded run at a time. The data is that of `Page` and `Recording` in the Rust sources.
// Every text of the program goes into the page as a text node.

/**
 * @typedef {[number, number]} Place Byte offsets in the source.
 * @typedef {number | null} Stack The index of its top frame.
 * @typedef {"install" | "escape" | "unwind" | "land" | "seize" | "throw"} Control
 * @typedef {{ below: Stack, text: string, sort: string | null, is_handler: boolean, place: Place | null }} Frame
 * @typedef {{ name: string, variable: string, stack: Stack, moment: number }} Seized
 * @typedef {{ number: number, rule: string, place: Place | null, verb: string, focus: string, stack: Stack,
 *   control?: Control, judgement?: { depth: number, result: string }, facts?: [string, string][], prints?: string }} Moment
 * @typedef {{ file: string, semantics: string, source: string, ending: { kind: string, text: string }, moments: Moment[],
 *   frames: Frame[], continuations: Seized[], rules: Record<string, string> }} Run
 */

const FRAMES_SHOWN = 200;
const FALLEN_SHOWN = 8;
const SEIZED_SHOWN = 20;
const SEIZED_FRAMES_SHOWN = 8;
/** A derivation is drawn from the lowest rule that has at most this many judgements above it. */
const JUDGEMENTS_SHOWN = 24;

/** @type {Record<Control, string>} */
const CONTROL_WORDS = {
  install: "a handler is installed",
  escape: "an escape starts",
  unwind: "the escape passes",
  land: "the escape lands",
  seize: "the stack is seized",
  throw: "the stack is replaced",
};

/** @type {(id: string) => HTMLElement} */
const part = (id) => /** @type {HTMLElement} */ (document.getElementById(id));

/** @type {<T>(items: T[], index: number) => T} */
const item = (items, index) => /** @type {never} */ (items[index]);

/** @type {(tag: string, classes: string, ...children: (Node | string)[]) => HTMLElement} */
function element(tag, classes, ...children) {
  const made = document.createElement(tag);
  made.className = classes;
  made.append(...children);
  return made;
}

/** @type {Run} */
const run = JSON.parse(part("run").textContent ?? "");
const { moments, frames } = run;
const last = moments.length - 1;
const slider = /** @type {HTMLInputElement} */ (part("slider"));
const bytes = new TextEncoder().encode(run.source);
const decoder = new TextDecoder("utf-8", { ignoreBOM: true });
const isDerivation = moments.some((moment) => moment.judgement);
let current = 0;

/** The height of each frame's stack. A frame comes after the one below it. @type {number[]} */
const heights = [];
/** @type {(stack: Stack) => number} */
const height = (stack) => (stack === null ? 0 : item(heights, stack));
for (const frame of frames) heights.push(height(frame.below) + 1);

/** At most `count` frames, from the top. @type {(stack: Stack, count: number) => number[]} */
function topFrames(stack, count) {
  const found = [];
  for (; stack !== null && found.length < count; stack = item(frames, stack).below) found.push(stack);
  return found;
}

/** The frames that the escape or throw under way has taken off the stack, from the top. @type {() => number[]} */
function fallen() {
  const { control, stack } = item(moments, current);
  if (control !== "unwind" && control !== "land" && control !== "throw") return [];
  let start = current - 1;
  while (start > 0 && control !== "throw" && item(moments, start).control === "unwind") start--;
  const gone = [];
  for (let [before, now] = [item(moments, start).stack, stack]; before !== null && before !== now;) {
    if (now !== null && height(now) > height(before)) {
      now = item(frames, now).below;
    } else {
      gone.push(before);
      before = item(frames, before).below;
    }
  }
  return gone;
}

/** @type {(place: Place | null) => void} */
function light(place) {
  const [start, end] = place ?? [0, 0];
  /** @type {(from: number, to?: number) => string} */
  const text = (from, to) => decoder.decode(bytes.subarray(from, to)).replace(/\r\n?/g, "\n");
  const mark = element("mark", "", text(start, end));
  part("source").replaceChildren(text(0, start), mark, text(end));
  part("program").scrollLeft = 0;
  if (place) mark.scrollIntoView({ block: "nearest", inline: "nearest" });
}

/** @type {(index: number, classes: string, seized: Seized[]) => HTMLElement} */
function frameRow(index, classes, seized) {
  const frame = item(frames, index);
  const row = element("li", `frame ${frame.is_handler ? "handler" : ""} ${classes}`, element("code", "", frame.text));
  if (frame.is_handler) row.append(element("span", "tag install", "handler"));
  for (const { name } of seized.filter(({ stack }) => stack === index)) row.append(element("span", "tag seize", name));
  if (frame.sort) row.append(element("code", "sort", frame.sort));
  row.addEventListener("mouseenter", () => light(frame.place));
  row.addEventListener("mouseleave", () => light(item(moments, current).place));
  return row;
}

/** @type {(seized: Seized[]) => void} */
function showStack(seized) {
  const { stack } = item(moments, current);
  const gone = fallen();
  const heightBefore = height(moments[current - 1]?.stack ?? null);
  const rows = gone
    .slice(-FALLEN_SHOWN)
    .map((index) => frameRow(index, height(index) <= heightBefore ? "fallen falling" : "fallen", seized));
  if (gone.length > FALLEN_SHOWN)
    rows.unshift(element("li", "bottom", `${gone.length - FALLEN_SHOWN} more have fallen`));
  rows.push(...topFrames(stack, FRAMES_SHOWN).map((index) => frameRow(index, "", seized)));
  const hidden = height(stack) - FRAMES_SHOWN;
  rows.push(element("li", "bottom", hidden > 0 ? `${hidden} more below` : "ε"));
  part("stack").replaceChildren(...rows);
}

/** @type {(seized: Seized) => HTMLElement} */
function seizedRow({ name, variable, stack }) {
  const shown = topFrames(stack, SEIZED_FRAMES_SHOWN).map((index) => item(frames, index).text);
  const hidden = height(stack) - shown.length;
  const text = [hidden > 0 ? `⟨${hidden} more⟩` : "ε", ...shown.reverse()].join("; ");
  const definition = element("code", "", element("b", "name", name), ` = ${text}`);
  return element("li", "", element("code", "sort", `letcc ${variable}: `), definition);
}

/** For each judgement: its premises, the one that it is a premise of, and how many there are from it up. */
const inferences = moments.map(() => ({ premises: /** @type {number[]} */ ([]), conclusion: -1, size: 1 }));
{
  /** @type {number[]} */
  const waiting = [];
  /** @type {(index: number | undefined) => number} */
  const depth = (index) => moments[index ?? -1]?.judgement?.depth ?? -1;
  inferences.forEach((inference, index) => {
    while (isDerivation && depth(waiting.at(-1)) > depth(index)) {
      const premise = /** @type {number} */ (waiting.pop());
      inference.premises.unshift(premise);
      inference.size += item(inferences, premise).size;
      item(inferences, premise).conclusion = index;
    }
    waiting.push(index);
  });
}

/** A judgement under its premises, as far as they have been reached. @type {(index: number, room: number) => HTMLElement} */
function derivation(index, room) {
  const { focus, rule, judgement } = item(moments, index);
  const isOpen = index > current;
  const reached = item(inferences, index).premises.filter((it) => it - item(inferences, it).size < current);
  const above = room > 0 ? reached.map((it) => derivation(it, room - 1)) : reached.slice(0, 1).map(() => "⋮");
  const conclusion = element("div", "conclusion", `${focus} ${isOpen ? "⇓ ?" : (judgement?.result ?? "")}`);
  conclusion.addEventListener("click", () => show(index));
  const classes = `inference ${isOpen ? "open" : ""} ${index === current ? "current" : ""}`;
  return element(
    "div",
    classes,
    element("div", "premises", ...above),
    conclusion,
    element("div", "label", isOpen ? "" : rule),
  );
}

/** @type {() => void} */
function showDerivation() {
  let [root, levels] = [current, 0];
  for (let below; (below = item(inferences, root).conclusion) >= 0; root = below, levels++) {
    if (levels > 1 && item(inferences, below).size > JUDGEMENTS_SHOWN) break;
  }
  const { size, conclusion } = item(inferences, root);
  const tree = element("div", "", derivation(root, size > JUDGEMENTS_SHOWN ? levels + 2 : size));
  if (conclusion >= 0) tree.append(element("div", "premises", "⋮"));
  part("tree").replaceChildren(tree);
  tree.querySelector(".current > .conclusion")?.scrollIntoView({ block: "center", inline: "center" });
}

/** The nearest step in a direction that concerns control, or else the end of the run. @type {(by: number) => number} */
function nextControl(by) {
  let index = current + by;
  while (index > 0 && index < last && !item(moments, index).control) index += by;
  return index;
}

/** @type {(index: number) => void} */
function show(index) {
  current = Math.max(0, Math.min(last, index));
  part("ending").hidden = current < last;
  const moment = moments[current];
  if (!moment) return;
  slider.value = String(current);
  part("position").textContent = `Step ${moment.number} of ${item(moments, last).number}`;
  for (const id of ["first", "previous", "previous-control"]) part(id).toggleAttribute("disabled", current === 0);
  for (const id of ["last", "next", "next-control"]) part(id).toggleAttribute("disabled", current === last);

  light(moment.place);
  part("rule").textContent = moment.rule;
  const isSaid = moment.control && !moment.judgement;
  part("control").className = isSaid ? `tag ${moment.control}` : "";
  part("control").textContent = isSaid && moment.control ? CONTROL_WORDS[moment.control] : "";
  part("schema").textContent = run.rules[moment.rule] ?? "";
  part("verb").textContent = moment.judgement ? "concludes" : moment.verb;
  part("focus").textContent = moment.judgement ? `${moment.focus} ${moment.judgement.result}` : moment.focus;
  const facts = (moment.facts ?? []).flatMap(([label, text]) => [element("dt", "", label), element("dd", "", text)]);
  part("facts").replaceChildren(...facts);

  const seized = run.continuations.filter((it) => it.moment <= current);
  const latest = seized.slice(-SEIZED_SHOWN).reverse().map(seizedRow);
  if (seized.length > SEIZED_SHOWN) latest.push(element("li", "bottom", `${seized.length - SEIZED_SHOWN} earlier`));
  part("continuations").replaceChildren(...latest);
  part("output").textContent = moments.reduce(
    (all, it, at) => (it.prints && at <= current ? all + it.prints : all),
    "",
  );
  part("printed").scrollTop = part("printed").scrollHeight;
  if (isDerivation) showDerivation();
  else showStack(seized.slice(-SEIZED_SHOWN));
}

/** Where each button leads, and the key that does the same. @type {[string, string, () => number][]} */
const MOVES = [
  ["first", "Home", () => 0],
  ["previous-control", "Shift+ArrowLeft", () => nextControl(-1)],
  ["previous", "ArrowLeft", () => current - 1],
  ["next", "ArrowRight", () => current + 1],
  ["next-control", "Shift+ArrowRight", () => nextControl(1)],
  ["last", "End", () => last],
];
for (const [id, , target] of MOVES) part(id).addEventListener("click", () => show(target()));
slider.addEventListener("input", () => show(Number(slider.value)));
window.addEventListener("keydown", (event) => {
  const move = MOVES.find(([, key]) => key === (event.shiftKey ? "Shift+" : "") + event.key);
  if (!move || event.ctrlKey || event.altKey || event.metaKey) return;
  event.preventDefault();
  show(move[2]());
});

document.title = `${run.file}: ${run.semantics}`;
part("file").textContent = run.file;
part("semantics").textContent = run.semantics;
part("lines").textContent = Array.from(run.source.trimEnd().split(/\r\n?|\n/), (_, index) => index + 1).join("\n");
part("ending").textContent = run.ending.text;
part("ending").className = run.ending.kind;
part("cut").textContent = run.ending.text;
part("cut").hidden = run.ending.kind !== "cut";
part("seized").hidden = run.continuations.length === 0;
part("printed").hidden = !moments.some((moment) => moment.prints);
part("pile").hidden = isDerivation;
part("derivation").hidden = !isDerivation;
slider.max = String(last);
light(null);
show(0);

export {};
