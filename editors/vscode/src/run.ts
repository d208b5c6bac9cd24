// Runs or traces a block or lambda program in the terminal panel.

import * as path from "node:path";
import * as vscode from "vscode";
import { findBinary } from "./binary";

/** `uri` is given by the button in an editor's title; otherwise the program is the active editor's. */
export async function savedProgram(
  extensionPath: string,
  uri?: vscode.Uri,
): Promise<{ file: vscode.Uri; binary: string } | undefined> {
  const target = uri ?? vscode.window.activeTextEditor?.document.uri;
  // For an untitled file this asks for a name.
  const file = target && (await vscode.workspace.save(target));
  const binary = file && (await findBinary(extensionPath));
  return file && binary ? { file, binary } : undefined;
}

export async function runProgram(extensionPath: string, command: "run" | "trace", uri?: vscode.Uri): Promise<void> {
  const program = await savedProgram(extensionPath, uri);
  if (!program) return;
  const { file: saved, binary } = program;
  const name = path.basename(saved.fsPath);
  const flags = command === "trace" ? ["--trace"] : [];
  // No shell comes between, so the file's name needs no quoting.
  const execution = new vscode.ProcessExecution(binary, ["run", ...flags, "--", name], {
    cwd: path.dirname(saved.fsPath),
  });
  const scope = vscode.workspace.getWorkspaceFolder(saved) ?? vscode.TaskScope.Workspace;
  const task = new vscode.Task({ type: "jumpscope", command }, scope, `${command} ${name}`, "Jumpscope", execution, []);
  task.presentationOptions = { clear: true, echo: false, showReuseMessage: false };
  await vscode.tasks.executeTask(task);
}
