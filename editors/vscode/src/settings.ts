// The settings for the server: only those that the user has chosen, so that no default overrides jumpscope.toml.

import * as path from "node:path";
import * as vscode from "vscode";
import { expand } from "./binary";

const NAMES = [
  "python",
  "exclude",
  "models",
  "entryPoints",
  "severity",
  "perFileIgnores",
  "shown",
  "incidental",
  "inlayHints",
  "codeLens",
];

/** The part of the Python extension's API that we use. */
interface PythonApi {
  environments: {
    getActiveEnvironmentPath(folder?: vscode.Uri): { path: string };
    onDidChangeActiveEnvironmentPath: vscode.Event<unknown>;
  };
}

/** The interpreter of each workspace folder by its URI, and under "" the one for files outside them all. */
function selectedInterpreters({ environments }: PythonApi): Record<string, string | null> {
  const folders = [undefined, ...(vscode.workspace.workspaceFolders ?? []).map((folder) => folder.uri)];
  return Object.fromEntries(
    folders.map((folder) => {
      // While nothing is selected, the Python extension answers with a bare "python".
      const selected = environments.getActiveEnvironmentPath(folder).path;
      return [folder?.toString() ?? "", path.isAbsolute(selected) ? selected : null];
    }),
  );
}

export class Settings implements vscode.Disposable {
  private readonly changed = new vscode.EventEmitter<void>();
  readonly onDidChange = this.changed.event;
  private readonly subscriptions: { dispose(): unknown }[] = [this.changed];
  private following = false;
  private python: PythonApi | undefined;

  constructor(private readonly log: vscode.OutputChannel) {
    this.subscriptions.push(
      vscode.workspace.onDidChangeConfiguration((change) => {
        if (NAMES.some((name) => change.affectsConfiguration(`jumpscope.${name}`))) this.changed.fire();
      }),
      vscode.workspace.onDidChangeWorkspaceFolders(() => {
        this.changed.fire();
      }),
      vscode.extensions.onDidChange(() => void this.followPythonExtension()),
      vscode.workspace.onDidOpenTextDocument(() => void this.followPythonExtension()),
    );
    void this.followPythonExtension();
  }

  chosen(): Record<string, unknown> {
    const configuration = vscode.workspace.getConfiguration("jumpscope");
    const isSet = (name: string): boolean => {
      const values = configuration.inspect(name);
      return (values?.workspaceValue ?? values?.globalValue) !== undefined;
    };
    const chosen = Object.fromEntries(NAMES.filter(isSet).map((name) => [name, configuration.get(name)]));
    const python = configuration.get<string>("python")?.trim();
    if (python) return { ...chosen, python: /^[~$]/.test(python) ? expand(python)[0] : python };
    return this.python ? { ...chosen, selectedPython: selectedInterpreters(this.python) } : chosen;
  }

  /** The Python extension may be slow to start, so the server starts without it and is told later. */
  private async followPythonExtension(): Promise<void> {
    const extension = vscode.extensions.getExtension<PythonApi>("ms-python.python");
    const needed = vscode.workspace.textDocuments.some((document) => document.languageId === "python");
    if (this.following || !extension || !needed) return;
    this.following = true;
    try {
      const api = await extension.activate();
      this.subscriptions.push(
        api.environments.onDidChangeActiveEnvironmentPath(() => {
          this.changed.fire();
        }),
      );
      this.python = api;
      this.changed.fire();
    } catch (error) {
      this.log.appendLine(`The Python extension gave no interpreter: ${String(error)}`);
    }
  }

  dispose(): void {
    vscode.Disposable.from(...this.subscriptions).dispose();
  }
}
