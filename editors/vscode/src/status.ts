// The status bar's item: whether the server is indexing, ready or in trouble.

import * as vscode from "vscode";
import { isServed, type Status } from "./protocol";

type State = Status["state"] | "stopped";

const LOOKS: Record<State, { icon: string; background?: string }> = {
  indexing: { icon: "loading~spin" },
  ready: { icon: "check" },
  warning: { icon: "warning", background: "statusBarItem.warningBackground" },
  stopped: { icon: "error", background: "statusBarItem.errorBackground" },
};

export class StatusItem implements vscode.Disposable {
  private readonly item = vscode.window.createStatusBarItem("status", vscode.StatusBarAlignment.Right, 50);
  private readonly subscription = vscode.window.onDidChangeActiveTextEditor(() => {
    this.showIfRelevant();
  });

  constructor() {
    this.item.name = "Jumpscope";
    this.set("indexing", "Starting");
    this.showIfRelevant();
  }

  set(state: State, message: string): void {
    const { icon, background } = LOOKS[state];
    const stopped = state === "stopped";
    this.item.text = `$(${icon}) Jumpscope`;
    this.item.backgroundColor = background ? new vscode.ThemeColor(background) : undefined;
    this.item.command = stopped ? "jumpscope.restart" : "jumpscope.showLog";
    this.item.tooltip = `${message}\nClick to ${stopped ? "start it again" : "show the log"}.`;
    this.item.accessibilityInformation = { label: `Jumpscope: ${state}. ${message}` };
  }

  private showIfRelevant(): void {
    if (isServed(vscode.window.activeTextEditor)) this.item.show();
    else this.item.hide();
  }

  dispose(): void {
    this.subscription.dispose();
    this.item.dispose();
  }
}
