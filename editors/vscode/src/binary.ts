// Finds the server's binary, and says how to get one if there is none.

import { constants } from "node:fs";
import { access, chmod, stat } from "node:fs/promises";
import { homedir } from "node:os";
import * as path from "node:path";
import * as vscode from "vscode";

const NAME = process.platform === "win32" ? "jumpscope.exe" : "jumpscope";
const INSTALL = "cargo install --locked --path server";

/** The binary in the settings, or else the one that the extension carries, or else the one on PATH. */
export async function findBinary(extensionPath: string): Promise<string | undefined> {
  // In an untrusted workspace VS Code withholds the workspace's value: see `restrictedConfigurations`.
  const configured = vscode.workspace.getConfiguration("jumpscope").get<string>("path")?.trim();
  if (configured) {
    const found = await firstProgram(
      path.basename(configured) === configured ? onPath(configured) : expand(configured),
    );
    if (!found) void complain(`"${configured}", given in the setting jumpscope.path, is not a program.`);
    return found;
  }
  const bundled = path.join(extensionPath, "server", NAME);
  // Not every way of unpacking a .vsix keeps the mode. If this fails, the search passes the file over.
  await chmod(bundled, 0o755).catch(() => undefined);
  const found = await firstProgram([bundled, ...onPath(NAME)]);
  if (!found) void complain("The jumpscope binary is not on PATH.");
  return found;
}

/** Relative entries of PATH are left out, since they would let the workspace supply the program. */
function onPath(name: string): string[] {
  const folders = (process.env.PATH ?? "").split(path.delimiter).filter((folder) => path.isAbsolute(folder));
  return folders.map((folder) => path.join(folder, name));
}

/** What a path in the settings may stand for. Only a trusted workspace can be the base of a relative one. */
export function expand(setting: string): string[] {
  const file = setting.replace(/^~(?=[/\\])/, homedir).replace(/^\$\{workspaceFolder\}/, ".");
  if (path.isAbsolute(file)) return [file];
  const folders = vscode.workspace.isTrusted ? (vscode.workspace.workspaceFolders ?? []) : [];
  return folders.map((folder) => path.join(folder.uri.fsPath, file));
}

async function firstProgram(files: string[]): Promise<string | undefined> {
  for (const file of files) {
    try {
      await access(file, constants.X_OK);
      if ((await stat(file)).isFile()) return file;
    } catch {
      continue;
    }
  }
  return undefined;
}

async function complain(problem: string): Promise<void> {
  const advice = `To get it, run "${INSTALL}" in Jumpscope's source folder.`;
  const choice = await vscode.window.showErrorMessage(`${problem} ${advice}`, "Set Path", "Copy Command");
  if (choice === "Set Path") await vscode.commands.executeCommand("workbench.action.openSettings", "jumpscope.path");
  if (choice === "Copy Command") await vscode.env.clipboard.writeText(INSTALL);
}
