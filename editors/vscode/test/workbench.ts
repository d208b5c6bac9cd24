// Drives a real VS Code, served by code-server to a headless Chromium, as a user would: by keys and clicks.

import assert from "node:assert/strict";
import { execFileSync, spawn } from "node:child_process";
import { once } from "node:events";
import { cpSync, existsSync, mkdirSync, mkdtempSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import * as path from "node:path";
import { createInterface } from "node:readline";
import { setTimeout as sleep } from "node:timers/promises";
import { chromium, type Locator, type Page } from "playwright-core";

const PATIENCE = 60_000;

/** Keeps what is not ours out of the way, and out of the screenshots. */
const QUIET = {
  "workbench.startupEditor": "none",
  "workbench.colorTheme": "Default Dark Modern",
  "workbench.tips.enabled": false,
  "editor.minimap.enabled": false,
  "editor.stickyScroll.enabled": false,
  "editor.cursorBlinking": "solid",
  "editor.fontFamily": "DejaVu Sans Mono",
  "breadcrumbs.enabled": false,
  "extensions.ignoreRecommendations": true,
  "files.autoSave": "off",
  "git.enabled": false,
  "workbench.welcomePage.walkthroughs.openOnInstall": false,
  // So that the terminal's text is in the page.
  "terminal.integrated.gpuAcceleration": "off",
};

export interface Options {
  /** The folder to open a copy of. */
  folder: string;
  /** Files to add to the copy, as programs. */
  files?: Record<string, string>;
  settings?: Record<string, unknown>;
  untrusted?: boolean;
  /** Other .vsix files to install. */
  extensions?: string[];
}

function required(variable: string): string {
  const value = process.env[variable];
  if (!value) throw new Error(`${variable} is not set: run tests/external.sh editors`);
  return value;
}

function write(file: string, text: string): void {
  mkdirSync(path.dirname(file), { recursive: true });
  writeFileSync(file, text, { mode: 0o755 });
}

/** Tries until `attempt` stops throwing. */
export async function eventually<T>(attempt: () => T | Promise<T>): Promise<T> {
  const deadline = Date.now() + PATIENCE;
  for (;;) {
    try {
      return await attempt();
    } catch (error) {
      if (Date.now() > deadline) throw error;
      await sleep(300);
    }
  }
}

/** Installs the .vsix in a fresh profile and gives the address of a VS Code that has it. */
async function serve(home: string, options: Options, cleanUps: (() => unknown)[]): Promise<string> {
  const settings = { ...QUIET, "security.workspace.trust.startupPrompt": "never", ...options.settings };
  write(path.join(home, "data/User/settings.json"), JSON.stringify(settings));
  const env = { PATH: process.env.PATH, HOME: home, SHELL: "/bin/sh", EXTENSIONS_GALLERY: "{}" };
  const profile = [
    required("CODE_SERVER"),
    "--user-data-dir",
    `${home}/data`,
    "--extensions-dir",
    `${home}/extensions`,
  ];
  const installs = [required("VSIX"), ...(options.extensions ?? [])].flatMap((vsix) => ["--install-extension", vsix]);
  execFileSync(process.execPath, [...profile, ...installs], { env, stdio: "pipe" });

  const flags = ["--bind-addr", "127.0.0.1:0", "--auth", "none", "--disable-telemetry", "--disable-update-check"];
  if (!options.untrusted) flags.push("--disable-workspace-trust");
  const server = spawn(process.execPath, [...profile, ...flags], {
    env,
    detached: true,
    stdio: ["ignore", "pipe", "ignore"],
  });
  const closed = once(server, "exit");
  cleanUps.push(() => {
    // The whole group, with the extension host and the language server.
    if (server.pid && server.exitCode === null) process.kill(-server.pid, "SIGKILL");
    return closed;
  });
  for await (const line of createInterface(server.stdout)) {
    const address = /listening on (http:\S+)/.exec(line)?.[1];
    if (address) {
      server.stdout.resume();
      return address;
    }
  }
  throw new Error("code-server ended before it listened");
}

export class Workbench {
  private constructor(
    readonly page: Page,
    readonly folder: string,
    readonly close: () => Promise<void>,
  ) {}

  static async start(options: Options): Promise<Workbench> {
    const home = mkdtempSync(path.join(process.env.SCRATCH ?? tmpdir(), "vscode-"));
    const cleanUps: (() => unknown)[] = [];
    const close = async (): Promise<void> => {
      for (const cleanUp of cleanUps.reverse()) await cleanUp();
      rmSync(home, { recursive: true, force: true, maxRetries: 5 });
    };
    try {
      const folder = path.join(home, path.basename(options.folder));
      cpSync(options.folder, folder, { recursive: true });
      for (const [name, text] of Object.entries(options.files ?? {})) write(path.join(folder, name), text);
      const address = await serve(home, options, cleanUps);
      const browser = await chromium.launch({
        executablePath: required("PATH")
          .split(path.delimiter)
          .map((bin) => path.join(bin, "chromium"))
          .find(existsSync),
        args: ["--disable-background-networking", "--disable-component-update", "--disable-sync", "--disable-quic"],
      });
      cleanUps.push(() => browser.close());
      const page = await browser.newPage({ viewport: { width: 1180, height: 700 } });
      page.setDefaultTimeout(PATIENCE);
      await page.goto(`${address}?folder=${encodeURIComponent(folder)}`);
      await page.locator(".explorer-item").first().waitFor();
      return new Workbench(page, folder, close);
    } catch (error) {
      await close();
      throw error;
    }
  }

  /** Closes what an earlier test left open. */
  async reset(): Promise<void> {
    await this.command("View: Close All Editors");
    await this.page.locator(".editor-group-container.empty").waitFor();
  }

  /** Writes a file in the open folder, as another program would. */
  write(file: string, text: string): void {
    write(path.join(this.folder, file), text);
  }

  setWorkspaceSettings(settings: Record<string, unknown>): void {
    this.write(".vscode/settings.json", JSON.stringify(settings));
  }

  /** The editor that has the focus. */
  get editor(): Locator {
    return this.page.locator(".editor-group-container.active .editor-instance > .monaco-editor");
  }

  /** Waits until the editor shows text, with its inlay hints, that matches. */
  async line(expected: RegExp, editor = this.editor): Promise<void> {
    await eventually(async () => {
      // The page holds the lines in no particular order.
      const lines = await editor
        .locator(".view-line")
        .evaluateAll((lines: HTMLElement[]) =>
          lines.sort((a, b) => a.offsetTop - b.offsetTop).map((line) => line.innerText.replace(/\s/g, " ")),
        );
      assert.match(lines.join("\n"), expected);
    });
  }

  /** Waits until some editor has this note at the end of a line. */
  async noted(note: string): Promise<void> {
    await eventually(async () => {
      const notes = await this.page
        .locator(".view-line [class*=TextEditorDecorationType]")
        .evaluateAll((spans) => spans.map((span) => getComputedStyle(span, "::after").content));
      assert.ok(notes.includes(`"${note}"`), `no ${note} among ${notes.join()}`);
    });
  }

  /** How many lines of the active editor an extension has given a background. */
  shadedLines(): Promise<number> {
    return this.editor
      .locator(".view-overlays [class*=TextEditorDecorationType]")
      .evaluateAll(
        (marks) => marks.filter((mark) => getComputedStyle(mark).backgroundColor !== "rgba(0, 0, 0, 0)").length,
      );
  }

  /** Waits until the cursor is in this file, at this line. */
  async cursorAt(file: string, line: number): Promise<void> {
    await this.editor.and(this.page.locator(`[data-uri$="/${file}"]`)).waitFor();
    await this.page.locator("#status\\.editor\\.selection", { hasText: `Ln ${line},` }).waitFor();
  }

  /** Waits until the status item is in this state. */
  async status(state: string): Promise<void> {
    await this.page.locator(`.statusbar-item[aria-label*="Jumpscope: ${state}"]`).waitFor();
  }

  /** Saves the top of the editor area in the folder $SCREENSHOTS if that is set. */
  async screenshot(name: string, height: number): Promise<void> {
    const area = await this.page.locator(".part.editor").boundingBox();
    assert.ok(area);
    const folder = process.env.SCREENSHOTS;
    if (!folder) return;
    await sleep(1000); // for fading to end
    await this.page.screenshot({ path: path.join(folder, `${name}.png`), clip: { ...area, height } });
  }

  /** Types into the quick input, and takes the first entry once it has this label. */
  private async pick(query: string, label: string): Promise<void> {
    const input = this.page.locator(".quick-input-widget input[type=text]");
    await eventually(async () => {
      await this.page.keyboard.press("Escape");
      await this.page.keyboard.press("F1");
      await input.fill(query, { timeout: 3000 });
      await this.page
        .locator(".quick-input-list .monaco-list-row.focused", { hasText: label })
        .waitFor({ timeout: 5000 });
    });
    await this.page.keyboard.press("Enter");
  }

  command(title: string): Promise<void> {
    return this.pick(`>${title}`, title);
  }

  async open(file: string): Promise<void> {
    await this.pick(path.join(this.folder, file), path.basename(file));
    await this.editor.and(this.page.locator(`[data-uri$="/${file}"]`)).waitFor();
  }

  /** Opens a file with the cursor at the start of the first occurrence of a text. */
  async goTo(file: string, text: string): Promise<void> {
    const source = readFileSync(path.join(this.folder, file), "utf8");
    assert.ok(source.includes(text), `${file} lacks ${text}`);
    const before = source.slice(0, source.indexOf(text)).split("\n");
    await this.open(file);
    await this.pick(`:${before.length}:${(before.at(-1) ?? "").length + 1}`, `line ${before.length}`);
  }

  /** The text of the hover at the cursor, once it matches. */
  hover(expected: RegExp): Promise<string> {
    return eventually(async () => {
      await this.page.keyboard.press("Escape");
      await this.page.keyboard.press("Control+K");
      await this.page.keyboard.press("Control+I");
      const hover = this.editor.locator(".monaco-hover:visible");
      await hover.filter({ hasText: expected }).waitFor({ timeout: 3000 });
      return hover.innerText();
    });
  }
}
