// Starts, restarts and stops the language server, and carries questions to it.

import * as vscode from "vscode";
import * as lsp from "vscode-languageclient/node";
import { findBinary } from "./binary";
import { type AtPosition, DOCUMENTS, STATUS } from "./protocol";
import type { Settings } from "./settings";
import type { StatusItem } from "./status";

/** VS Code shows this hint on top of the hover, which links to the same places. */
function brief(diagnostic: vscode.Diagnostic): vscode.Diagnostic {
  const code = typeof diagnostic.code === "object" ? diagnostic.code.value : diagnostic.code;
  if (code === "potentially-aborted" && diagnostic.severity === vscode.DiagnosticSeverity.Hint) {
    diagnostic.relatedInformation = undefined;
  }
  return diagnostic;
}

export class Server {
  private client: lsp.LanguageClient | undefined;
  private initial: Record<string, unknown> = {};
  /** Starts and stops take turns, so that two quick restarts leave one server. */
  private turn = Promise.resolve();
  private readonly settled = new vscode.EventEmitter<void>();
  /** Fires when earlier answers may be out of date: indexing has ended, or the server has stopped. */
  readonly onDidSettle = this.settled.event;

  constructor(
    private readonly extensionPath: string,
    private readonly settings: Settings,
    private readonly status: StatusItem,
    private readonly log: vscode.OutputChannel,
  ) {}

  restart(): Promise<void> {
    return this.inTurn(async () => {
      await this.stopClient();
      await this.startClient();
    });
  }

  stop(): Promise<void> {
    return this.inTurn(() => this.stopClient());
  }

  /** Makes the server ask for the settings again. */
  reconfigure(): Promise<void> {
    // The server falls back on the values that it started with, so only a restart takes one of those away.
    const chosen = this.settings.chosen();
    if (this.client && Object.keys(this.initial).some((name) => !(name in chosen))) return this.restart();
    return this.inTurn(async () => {
      if (!this.client?.isRunning()) return;
      await this.client.sendNotification(lsp.DidChangeConfigurationNotification.type, { settings: {} });
    });
  }

  async ask<Result>(
    request: AtPosition<Result>,
    uri: vscode.Uri,
    { line, character }: lsp.Position,
    token?: vscode.CancellationToken,
  ): Promise<Result | null> {
    await this.turn;
    if (!this.client?.isRunning()) throw new Error("The Jumpscope server is not running.");
    const params = { textDocument: { uri: uri.toString() }, position: { line, character } };
    return token ? this.client.sendRequest(request, params, token) : this.client.sendRequest(request, params);
  }

  private inTurn(work: () => Promise<void>): Promise<void> {
    this.turn = this.turn.then(work).catch((error: unknown) => {
      this.log.appendLine(String(error));
    });
    return this.turn;
  }

  private async startClient(): Promise<void> {
    const command = await findBinary(this.extensionPath);
    if (!command) {
      this.status.set("stopped", "The jumpscope binary was not found.");
      return;
    }
    this.log.appendLine(`Starting ${command} serve`);
    this.status.set("indexing", "Starting");
    const options: lsp.LanguageClientOptions = {
      documentSelector: DOCUMENTS,
      outputChannel: this.log,
      revealOutputChannelOn: lsp.RevealOutputChannelOn.Never,
      initializationOptions: () => ({ ...(this.initial = this.settings.chosen()), commands: true }),
      middleware: {
        workspace: { configuration: ({ items }) => items.map(() => this.settings.chosen()) },
        handleDiagnostics: (uri, diagnostics, next) => {
          next(uri, diagnostics.map(brief));
        },
        provideDiagnostics: async (document, previous, token, next) => {
          const report = await next(document, previous, token);
          return report && "items" in report ? { ...report, items: report.items.map(brief) } : report;
        },
      },
    };
    const client = (this.client = new lsp.LanguageClient(
      "jumpscope",
      "Jumpscope",
      { command, args: ["serve"] },
      options,
    ));
    client.onNotification(STATUS, ({ state, message }) => {
      this.status.set(state, message);
      if (state === "warning") this.log.appendLine(message);
      if (state !== "indexing") this.settled.fire();
    });
    client.onDidChangeState(({ newState }) => {
      if (newState !== lsp.State.Stopped) return;
      this.status.set("stopped", "The server has stopped.");
      this.settled.fire();
    });
    await client.start();
  }

  private async stopClient(): Promise<void> {
    const client = this.client;
    this.client = undefined;
    // A client that failed to start refuses to stop.
    await client?.dispose().catch((error: unknown) => {
      this.log.appendLine(String(error));
    });
  }
}
