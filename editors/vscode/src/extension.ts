// The extension's entry point: connects the server and the commands to VS Code.

import * as vscode from "vscode";
import { MapPanel } from "./map";
import { showReach } from "./reach";
import { runProgram } from "./run";
import { Server } from "./server";
import { Settings } from "./settings";
import { StatusItem } from "./status";
import { StepperPanel } from "./stepper";

let running: Server | undefined;

export async function activate({ extensionPath, extensionUri, subscriptions }: vscode.ExtensionContext): Promise<void> {
  const log = vscode.window.createOutputChannel("Jumpscope");
  const settings = new Settings(log);
  const status = new StatusItem();
  const server = (running = new Server(extensionPath, settings, status, log));
  const map = new MapPanel(server, extensionUri);
  const stepper = new StepperPanel(extensionUri);
  const { registerCommand } = vscode.commands;
  subscriptions.push(
    log,
    settings,
    status,
    map,
    stepper,
    showReach(server),
    registerCommand("jumpscope.showEscapeMap", map.show.bind(map)),
    registerCommand("jumpscope.run", (uri?: vscode.Uri) => runProgram(extensionPath, "run", uri)),
    registerCommand("jumpscope.trace", (uri?: vscode.Uri) => runProgram(extensionPath, "trace", uri)),
    registerCommand("jumpscope.step", (uri?: vscode.Uri) => stepper.show(uri)),
    registerCommand("jumpscope.stepOnMachine", () => stepper.showOnMachine()),
    registerCommand("jumpscope.restart", () => server.restart()),
    registerCommand("jumpscope.showLog", () => {
      log.show(true);
    }),
    settings.onDidChange(() => server.reconfigure()),
    vscode.workspace.onDidChangeConfiguration((change) => {
      if (change.affectsConfiguration("jumpscope.path")) void server.restart();
    }),
  );
  await server.restart();
}

export async function deactivate(): Promise<void> {
  await running?.stop();
}
