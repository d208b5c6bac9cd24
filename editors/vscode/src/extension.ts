// The extension's entry point: connects the server to VS Code.

import * as vscode from "vscode";
import { Server } from "./server";

let running: Server | undefined;

export async function activate(context: vscode.ExtensionContext): Promise<void> {
  const server = (running = new Server(context.extensionPath));
  context.subscriptions.push(
    server.log,
    vscode.workspace.onDidChangeConfiguration((change) => {
      if (change.affectsConfiguration("jumpscope.path")) void server.restart();
    }),
  );
  await server.restart();
}

export async function deactivate(): Promise<void> {
  await running?.stop();
}
