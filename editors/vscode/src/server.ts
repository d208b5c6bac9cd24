// Starts, restarts and stops the language server.

import * as vscode from "vscode";
import { LanguageClient, RevealOutputChannelOn } from "vscode-languageclient/node";
import { findBinary } from "./binary";

const LANGUAGES = ["python", "block"];

export class Server {
  readonly log = vscode.window.createOutputChannel("Jumpscope");
  private client: LanguageClient | undefined;
  /** Starts and stops take turns, so that two quick restarts leave one server. */
  private turn = Promise.resolve();

  constructor(private readonly extensionPath: string) {}

  restart(): Promise<void> {
    return this.inTurn(() => this.stopClient()).then(() => this.inTurn(() => this.startClient()));
  }

  stop(): Promise<void> {
    return this.inTurn(() => this.stopClient());
  }

  private inTurn(work: () => Promise<void>): Promise<void> {
    this.turn = this.turn.then(work).catch((error: unknown) => {
      this.log.appendLine(String(error));
    });
    return this.turn;
  }

  private async startClient(): Promise<void> {
    if (this.client) return;
    const command = await findBinary(this.extensionPath);
    if (!command) return;
    this.log.appendLine(`Starting ${command} serve`);
    const documentSelector = LANGUAGES.flatMap((language) => ["file", "untitled"].map((scheme) => ({ language, scheme })));
    this.client = new LanguageClient(
      "jumpscope",
      "Jumpscope",
      { command, args: ["serve"] },
      { documentSelector, outputChannel: this.log, revealOutputChannelOn: RevealOutputChannelOn.Never },
    );
    await this.client.start();
  }

  private async stopClient(): Promise<void> {
    const client = this.client;
    this.client = undefined;
    await client?.dispose();
  }
}
