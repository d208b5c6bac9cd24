// What the server speaks beyond LSP, and the documents that it serves.

import * as vscode from "vscode";
import * as lsp from "vscode-languageclient/node";

// Standard ML files keep whatever language another extension gives them, or none, so they are also found by name.
export const DOCUMENTS = [
  ...["python", "block", "lambda", "sml"].flatMap((language) =>
    ["file", "untitled"].map((scheme) => ({ language, scheme })),
  ),
  { scheme: "file", pattern: "**/*.sml" },
  { scheme: "vscode-notebook-cell", language: "python" },
];

export function isServed(editor: vscode.TextEditor | undefined): editor is vscode.TextEditor {
  return editor !== undefined && vscode.languages.match(DOCUMENTS, editor.document) > 0;
}

export interface Escape {
  name: string;
  origin: lsp.Location;
  /** In the document that was asked about. */
  aborted: lsp.Range[];
  lands: lsp.Location[];
}

export interface EscapeMap {
  title: string;
  /** Its clickable elements carry an index into `targets`, as `data-target`. */
  svg: string;
  targets: lsp.Location[];
}

export interface Status {
  state: "indexing" | "ready" | "warning";
  message: string;
}

export type AtPosition<Result> = lsp.RequestType<lsp.TextDocumentPositionParams, Result | null, void>;

export const REACH: AtPosition<{ escapes: Escape[] }> = new lsp.RequestType("jumpscope/reach");
export const ESCAPE_MAP: AtPosition<EscapeMap> = new lsp.RequestType("jumpscope/escapeMap");
export const STATUS = new lsp.NotificationType<Status>("jumpscope/status");

export function toRange({ start, end }: lsp.Range): vscode.Range {
  return new vscode.Range(start.line, start.character, end.line, end.character);
}

export function toLocation({ uri, range }: lsp.Location): vscode.Location {
  return new vscode.Location(vscode.Uri.parse(uri), toRange(range));
}
