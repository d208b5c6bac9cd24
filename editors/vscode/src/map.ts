// Shows the server's escape map in a panel, and follows clicks on it to the source.

import { randomUUID } from "node:crypto";
import * as vscode from "vscode";
import type * as lsp from "vscode-languageclient/node";
import { ESCAPE_MAP, isServed, toLocation } from "./protocol";
import type { Server } from "./server";

const STYLE = `
body { padding: 8px; }
svg { max-width: max(100%, 500px); height: auto; }
p { margin: 8px 16px; color: var(--vscode-descriptionForeground); }
[data-target] { cursor: pointer; }
[data-target]:hover, [data-target]:focus-visible { outline: 1px solid var(--vscode-focusBorder); border-radius: 4px; }`;

const SCRIPT = `
const editor = acquireVsCodeApi();
for (const box of document.querySelectorAll("[data-target]")) {
  const open = (event) => {
    event.preventDefault();
    event.stopPropagation();
    editor.postMessage(Number(box.dataset.target));
  };
  box.setAttribute("tabindex", "0");
  box.setAttribute("role", "link");
  box.addEventListener("click", open);
  box.addEventListener("keydown", (event) => event.key === "Enter" && open(event));
}`;

export class MapPanel implements vscode.Disposable {
  private panel: vscode.WebviewPanel | undefined;
  private targets: lsp.Location[] = [];
  /** Where a click opens the source: the column that the map was asked from. */
  private column = vscode.ViewColumn.One;

  constructor(
    private readonly server: Server,
    private readonly extensionUri: vscode.Uri,
  ) {}

  /** A code lens gives a place; a menu gives at most a URI, and then the place is the cursor's. */
  async show(uri?: unknown, position?: lsp.Position): Promise<void> {
    const editor = vscode.window.activeTextEditor;
    let map = null;
    if (typeof uri === "string" && position) map = await this.server.ask(ESCAPE_MAP, vscode.Uri.parse(uri), position);
    else if (isServed(editor)) map = await this.server.ask(ESCAPE_MAP, editor.document.uri, editor.selection.active);
    if (!map) {
      void vscode.window.showInformationMessage(
        "There is no escape to map here. Put the cursor on a function's name, a call, a raise or a handler.",
      );
      return;
    }
    const panel = (this.panel ??= this.createPanel());
    this.targets = map.targets;
    this.column = editor?.viewColumn ?? this.column;
    panel.webview.html = this.page(map.svg);
    panel.reveal(panel.viewColumn ?? vscode.ViewColumn.Beside, true);
  }

  private createPanel(): vscode.WebviewPanel {
    const panel = vscode.window.createWebviewPanel(
      "jumpscope.escapeMap",
      "Escape Map",
      { viewColumn: vscode.ViewColumn.Beside, preserveFocus: true },
      { enableScripts: true, localResourceRoots: [] },
    );
    panel.iconPath = vscode.Uri.joinPath(this.extensionUri, "images", "icon.png");
    panel.onDidDispose(() => (this.panel = undefined));
    panel.webview.onDidReceiveMessage(async (index: unknown) => {
      const target = typeof index === "number" ? this.targets[index] : undefined;
      if (!target) return;
      const { uri, range } = toLocation(target);
      await vscode.window.showTextDocument(uri, {
        viewColumn: this.column,
        selection: range.with({ end: range.start }),
      });
    });
    return panel;
  }

  private page(svg: string): string {
    const nonce = randomUUID();
    return `<!DOCTYPE html>
<html lang="en">
<head>
<meta charset="UTF-8">
<meta http-equiv="Content-Security-Policy" content="default-src 'none'; style-src 'unsafe-inline'; script-src 'nonce-${nonce}'">
<style>${STYLE}</style>
</head>
<body><main>${svg}</main><p>Click a step to open its source.</p><script nonce="${nonce}">${SCRIPT}</script></body>
</html>`;
  }

  dispose(): void {
    this.panel?.dispose();
  }
}
