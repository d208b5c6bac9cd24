// With the cursor on an escape, shades what it aborts and marks the way to where it lands.

import * as path from "node:path";
import * as vscode from "vscode";
import { type Escape, isServed, REACH, toLocation, toRange } from "./protocol";
import type { Server } from "./server";

/** The cursor must rest for this many milliseconds, so that typing and scrolling by key ask nothing. */
const REST = 120;
const MOST_NAMED = 2;

const line = new vscode.ThemeColor("jumpscope.reachLine");

const STYLES = {
  aborted: { backgroundColor: new vscode.ThemeColor("jumpscope.reachBackground"), isWholeLine: true },
  way: { borderColor: line, borderStyle: "solid", borderWidth: "0 0 0 2px", isWholeLine: true },
  landing: {
    border: "1px solid",
    borderColor: line,
    borderRadius: "3px",
    overviewRulerColor: line,
    overviewRulerLane: vscode.OverviewRulerLane.Center,
  },
  note: { after: { color: line, fontStyle: "italic", margin: "0 0 0 2ch" } },
} satisfies Record<string, vscode.DecorationRenderOptions>;

type Marks = Record<keyof typeof STYLES, vscode.DecorationOptions[]>;

function list(items: string[]): string {
  const distinct = [...new Set(items)];
  const rest = distinct.length - MOST_NAMED;
  return distinct.slice(0, MOST_NAMED).join(", ") + (rest > 0 ? ` and ${rest} more` : "");
}

function isIn(document: vscode.TextDocument, location: vscode.Location): boolean {
  return location.uri.toString() === document.uri.toString();
}

function placeName(from: vscode.TextDocument, place: vscode.Location): string {
  const number = place.range.start.line + 1;
  return isIn(from, place) ? `line ${number}` : `${path.basename(place.uri.path)}:${number}`;
}

/** Joins ranges that share a line, since shades that overlap would add up. */
function wholeLines(ranges: vscode.Range[]): vscode.DecorationOptions[] {
  const joined: { range: vscode.Range }[] = [];
  for (const range of ranges.toSorted((a, b) => a.start.compareTo(b.start))) {
    const last = joined.at(-1);
    if (last && range.start.line <= last.range.end.line) last.range = last.range.union(range);
    else joined.push({ range });
  }
  return joined;
}

/** Whether the cursor is on an escape rather than a call. Only a re-raise is an escape whose origin is elsewhere. */
function isOnEscape(document: vscode.TextDocument, escapes: Escape[], cursor: vscode.Position): boolean {
  const origins = escapes.map(({ origin }) => toLocation(origin));
  if (origins.some((origin) => isIn(document, origin) && origin.range.contains(cursor))) return true;
  const word = document.getWordRangeAtPosition(cursor);
  return word !== undefined && document.getText(word) === "raise";
}

/** The marks for one visible document: that of the cursor, or another in which an escape lands. */
function marksIn(document: vscode.TextDocument, escapes: Escape[], cursor: vscode.Location): Marks {
  const marks: Marks = { aborted: [], way: [], landing: [], note: [] };
  const note = (number: number, contentText: string): void => {
    const end = document.validatePosition(new vscode.Position(number, Number.MAX_SAFE_INTEGER));
    marks.note.push({ range: new vscode.Range(end, end), renderOptions: { after: { contentText } } });
  };
  const lands = escapes.flatMap(({ name, lands }) => lands.map((land) => ({ name, place: toLocation(land) })));
  const here = lands.filter(({ place }) => isIn(document, place));
  marks.landing = here.map(({ place }) => ({ range: place.range }));
  for (const number of new Set(here.map(({ place }) => place.range.start.line))) {
    const names = here.filter(({ place }) => place.range.start.line === number).map(({ name }) => name);
    note(number, `← ${list(names)}`);
  }
  if (!isIn(document, cursor) || escapes.length === 0) return marks;

  const aborted = wholeLines(escapes.flatMap((escape) => escape.aborted.map(toRange)));
  // In real code most calls can abort their whole function, and shading that would tint the screen at every step.
  if (isOnEscape(document, escapes, cursor.range.start)) marks.aborted = aborted;
  // A line is drawn only within what is aborted: a handler in another function is not reached by way of the lines between.
  marks.way = wholeLines(
    here
      .map(({ place }) => place.range.union(cursor.range))
      .filter((way) =>
        aborted.some(({ range }) => range.start.line - 1 <= way.start.line && way.end.line <= range.end.line + 1),
      ),
  );
  const elsewhere = lands
    .map(({ place }) => place)
    .filter((place) => !isIn(document, place) || place.range.start.line !== cursor.range.start.line)
    .sort((a, b) => a.uri.path.localeCompare(b.uri.path) || a.range.start.compareTo(b.range.start));
  if (elsewhere.length > 0)
    note(cursor.range.start.line, `→ ${list(elsewhere.map((place) => placeName(document, place)))}`);
  return marks;
}

export function showReach(server: Server): vscode.Disposable {
  const types = Object.entries(STYLES).map(([name, style]) => ({
    name: name as keyof Marks,
    type: vscode.window.createTextEditorDecorationType(style),
  }));
  let timer: NodeJS.Timeout | undefined;
  let pending: vscode.CancellationTokenSource | undefined;

  const paint = (marksFor?: (document: vscode.TextDocument) => Marks): void => {
    for (const editor of vscode.window.visibleTextEditors) {
      const marks = marksFor?.(editor.document);
      for (const { name, type } of types) editor.setDecorations(type, marks?.[name] ?? []);
    }
  };

  const update = async (token: vscode.CancellationToken): Promise<void> => {
    const editor = vscode.window.activeTextEditor;
    const enabled = vscode.workspace.getConfiguration("jumpscope").get<boolean>("shadeReach");
    if (!enabled || !isServed(editor) || !editor.selection.isEmpty) {
      paint();
      return;
    }
    const cursor = new vscode.Location(editor.document.uri, editor.selection.active);
    // Nobody asked for these marks, so a failure only takes them away.
    const reach = await server.ask(REACH, cursor.uri, cursor.range.start, token).catch(() => null);
    if (!token.isCancellationRequested) paint((document) => marksIn(document, reach?.escapes ?? [], cursor));
  };

  const cancel = (): void => {
    clearTimeout(timer);
    pending?.cancel();
  };

  const schedule = (): void => {
    cancel();
    const { token } = (pending = new vscode.CancellationTokenSource());
    timer = setTimeout(() => void update(token), REST);
  };

  return vscode.Disposable.from(
    { dispose: cancel },
    ...types.map(({ type }) => type),
    server.onDidSettle(schedule),
    vscode.window.onDidChangeTextEditorSelection(schedule),
    vscode.window.onDidChangeActiveTextEditor(schedule),
    vscode.window.onDidChangeVisibleTextEditors(schedule),
    vscode.workspace.onDidChangeConfiguration(schedule),
    vscode.workspace.onDidChangeTextDocument(({ document }) => {
      if (document === vscode.window.activeTextEditor?.document) schedule();
    }),
  );
}
