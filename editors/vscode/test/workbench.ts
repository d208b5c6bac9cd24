// Drives a real VS Code, served by code-server to a headless Chromium, as a user would: by keys and clicks.

import assert from "node:assert/strict";
import { execFileSync, spawn } from "node:child_process";
import { once } from "node:events";
import { cpSync, mkdirSync, mkdtempSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import * as path from "node:path";
import { createInterface } from "node:readline";
import { setTimeout as sleep } from "node:timers/promises";
import type { Locator, Page } from "playwright-core";
import { keepPicture, launch, PATIENCE, required, SCREENSHOTS } from "./browser";

/** Keeps what is not ours out of the way, and out of the screenshots. */
const QUIET = {
  "workbench.startupEditor": "none",
  "workbench.colorTheme": "Default Dark Modern",
  "workbench.tips.enabled": false,
  "workbench.activityBar.location": "hidden",
  "editor.minimap.enabled": false,
  "editor.lightbulb.enabled": "off",
  "editor.codeLensFontSize": 13,
  "editor.scrollbar.vertical": "hidden",
  "editor.scrollbar.horizontal": "hidden",
  "editor.stickyScroll.enabled": false,
  "editor.cursorBlinking": "solid",
  "editor.fontFamily": "DejaVu Sans Mono",
  "editor.fontSize": 13,
  "editor.lineHeight": 20,
  "breadcrumbs.enabled": false,
  "extensions.ignoreRecommendations": true,
  "files.autoSave": "off",
  "git.enabled": false,
  "security.workspace.trust.startupPrompt": "never",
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

function write(file: string, text: string): void {
  mkdirSync(path.dirname(file), { recursive: true });
  writeFileSync(file, text, { mode: 0o755 });
}

/**
 * Tries until `attempt` stops throwing. An attempt that presses keys and awaits their effect should give up after
 * `timeout`, which grows, so that a slow machine is not interrupted for ever.
 */
export async function eventually<T>(attempt: (timeout: number) => T | Promise<T>): Promise<T> {
  const start = Date.now();
  for (;;) {
    try {
      return await attempt(2000 + Math.round((Date.now() - start) / 2));
    } catch (error) {
      if (Date.now() - start > PATIENCE) throw error;
      await sleep(100);
    }
  }
}

/** Installs the .vsix in a fresh profile and gives the address of a VS Code that has it. */
async function serve(home: string, options: Options, cleanUps: (() => unknown)[]): Promise<string> {
  write(path.join(home, "data/User/settings.json"), JSON.stringify(QUIET));
  // To VS Code the server is a remote machine, and only that machine's settings can give a path on it.
  write(path.join(home, "data/Machine/settings.json"), JSON.stringify(options.settings ?? {}));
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
      const browser = await launch();
      cleanUps.push(() => browser.close());
      const page = await browser.newPage({
        viewport: { width: 1340, height: 700 },
        deviceScaleFactor: SCREENSHOTS ? 2 : 1,
      });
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
  async line(expected: RegExp): Promise<void> {
    await eventually(async () => {
      // The page holds the lines in no particular order.
      const lines = await this.editor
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

  /** Waits until an extension has given this many lines of the active editor a background. */
  async shades(count: number): Promise<void> {
    await eventually(async () => {
      const colours = await this.editor
        .locator(".view-overlays [class*=TextEditorDecorationType]")
        .evaluateAll((marks) => marks.map((mark) => getComputedStyle(mark).backgroundColor));
      assert.equal(colours.filter((colour) => colour !== "rgba(0, 0, 0, 0)").length, count);
    });
  }

  /** Waits until the terminal shows text that matches. */
  async terminal(expected: RegExp): Promise<void> {
    await eventually(async (timeout) => {
      const text = await this.page.locator(".terminal-wrapper.active .xterm-rows").innerText({ timeout });
      assert.match(text.replaceAll("\u00a0", " "), expected);
    });
  }

  /** Waits until the editor shows a code lens with this text, and gives it. */
  async lens(hasText: string): Promise<Locator> {
    const lens = this.editor.locator(".codelens-decoration a", { hasText }).first();
    await lens.waitFor();
    return lens;
  }

  private async shows(file: string): Promise<void> {
    await this.editor.and(this.page.locator(`[data-uri$="/${encodeURI(file)}"]`)).waitFor();
  }

  /** Waits until the cursor is in this file, at this line. */
  async cursorAt(file: string, line: number): Promise<void> {
    await this.shows(file);
    await this.page.locator("#status\\.editor\\.selection", { hasText: `Ln ${line},` }).waitFor();
  }

  /** Waits until the status item is in this state. */
  async status(state: string): Promise<void> {
    await this.page.locator(`.statusbar-item[aria-label*="Jumpscope: ${state}"]`).waitFor();
  }

  /** Scrolls this row of a short file to the top, and leaves the cursor where it is. A code lens is a row too. */
  async scrollTo(row: number): Promise<void> {
    await this.page.keyboard.press("Alt+PageUp");
    await this.page.keyboard.press("Alt+PageUp");
    for (let top = 1; top < row; top++) await this.page.keyboard.press("Control+ArrowDown");
  }

  /** Saves the top left of the editor area, once it has stopped changing, if screenshots are to be kept. */
  async screenshot(name: string, size: { width?: number; height: number }): Promise<void> {
    if (!SCREENSHOTS) return;
    const area = await this.page.locator(".part.editor").boundingBox();
    assert.ok(area);
    let picture: Buffer = Buffer.alloc(0);
    await eventually(async () => {
      const earlier = picture;
      picture = await this.page.screenshot({ clip: { ...area, ...size }, animations: "disabled" });
      assert.ok(picture.equals(earlier), `${name} keeps changing`);
    });
    keepPicture(name, picture);
  }

  /** Types into the quick input, and takes the first entry once it has this label. */
  private async pick(query: string, label: string): Promise<void> {
    const input = this.page.locator(".quick-input-widget input[type=text]");
    await eventually(async (timeout) => {
      await this.page.keyboard.press("Escape");
      await this.page.keyboard.press("F1");
      await input.fill(query, { timeout });
      await this.page.locator(".quick-input-list .monaco-list-row.focused", { hasText: label }).waitFor({ timeout });
    });
    await this.page.keyboard.press("Enter");
  }

  command(title: string): Promise<void> {
    return this.pick(`>${title}`, title);
  }

  async open(file: string): Promise<void> {
    await this.pick(path.join(this.folder, file), path.basename(file));
    await this.shows(file);
  }

  /** Opens a file with the cursor at the start of the first occurrence of a text. */
  async goTo(file: string, text: string): Promise<void> {
    const source = readFileSync(path.join(this.folder, file), "utf8");
    assert.ok(source.includes(text), `${file} lacks ${text}`);
    const before = source.slice(0, source.indexOf(text)).split("\n");
    await this.open(file);
    await this.pick(`:${before.length}:${(before.at(-1) ?? "").length + 1}`, `line ${before.length}`);
    await this.cursorAt(file, before.length);
  }

  /** The text of the hover at the cursor, once it matches. */
  hover(expected: RegExp): Promise<string> {
    return eventually(async (timeout) => {
      await this.page.keyboard.press("Escape");
      await this.page.keyboard.press("Control+K");
      await this.page.keyboard.press("Control+I");
      const hover = this.editor.locator(".monaco-hover:visible");
      await hover.filter({ hasText: expected }).waitFor({ timeout });
      return hover.innerText({ timeout });
    });
  }
}
