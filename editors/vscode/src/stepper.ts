// Shows the stepper's page for a block or lambda program in a panel.

import { execFile } from "node:child_process";
import * as path from "node:path";
import * as vscode from "vscode";
import { savedProgram } from "./run";

const MACHINES: vscode.QuickPickItem[] = [
  { label: "control-stack", description: "Harper's stack of frames" },
  { label: "handler-stack", description: "A control stack and a stack of handlers" },
  { label: "natural", description: "A big-step derivation, as a tree" },
  { label: "stack-free", description: "Benton and Kennedy's transitions" },
  { label: "structural", description: "One redex at a time" },
];

const LARGEST_PAGE = 256 * 1024 * 1024;

export class StepperPanel implements vscode.Disposable {
  private panel: vscode.WebviewPanel | undefined;

  constructor(private readonly extensionUri: vscode.Uri) {}

  async show(uri?: vscode.Uri, flags: string[] = []): Promise<void> {
    const program = await savedProgram(this.extensionUri.fsPath, uri);
    if (!program) return;
    const name = path.basename(program.file.fsPath);
    const options = { cwd: path.dirname(program.file.fsPath), maxBuffer: LARGEST_PAGE };
    // A run that fails has a page too, so the exit status does not matter.
    const [page, complaint] = await new Promise<[string, string]>((resolve) => {
      execFile(program.binary, ["run", "--format", "html", ...flags, "--", name], options, (error, out, errors) => {
        resolve([out, errors || (error?.message ?? "")]);
      });
    });
    if (!page.trimEnd().endsWith("</html>")) {
      // A message would turn `[text](target)` into a link.
      const reason = (complaint.split("\n")[0] ?? "").replaceAll("](", "] (");
      void vscode.window.showErrorMessage(`This program cannot be stepped through. ${reason}`);
      return;
    }
    const panel = (this.panel ??= this.createPanel());
    panel.title = `Steps of ${name}`;
    panel.webview.html = page;
    panel.reveal();
  }

  async showOnMachine(): Promise<void> {
    const uri = vscode.window.activeTextEditor?.document.uri;
    const machine = await vscode.window.showQuickPick(MACHINES, { placeHolder: "The semantics to follow" });
    if (machine) await this.show(uri, ["--machine", machine.label]);
  }

  private createPanel(): vscode.WebviewPanel {
    const options = { enableScripts: true, localResourceRoots: [], retainContextWhenHidden: true };
    const panel = vscode.window.createWebviewPanel("jumpscope.stepper", "Steps", vscode.ViewColumn.Active, options);
    panel.iconPath = vscode.Uri.joinPath(this.extensionUri, "images", "icon.png");
    panel.onDidDispose(() => (this.panel = undefined));
    return panel;
  }

  dispose(): void {
    this.panel?.dispose();
  }
}
