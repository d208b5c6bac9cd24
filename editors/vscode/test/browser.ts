// The Chromium on the PATH, headless, and pictures of what it shows.

import { execFileSync } from "node:child_process";
import { existsSync, writeFileSync } from "node:fs";
import * as path from "node:path";
import { chromium, type Browser } from "playwright-core";

/** How many milliseconds a condition may take to come true. Only a failure waits this long. */
export const PATIENCE = 180_000;
/** The folder for screenshots, if they are to be kept. */
export const SCREENSHOTS = process.env.SCREENSHOTS;

export function required(variable: string): string {
  const value = process.env[variable];
  if (!value) throw new Error(`${variable} is not set: run this through tests/external.sh`);
  return value;
}

export function launch(): Promise<Browser> {
  return chromium.launch({
    executablePath: required("PATH")
      .split(path.delimiter)
      .map((bin) => path.join(bin, "chromium"))
      .find(existsSync),
    args: ["background-networking", "component-update", "sync", "quic", "lcd-text"].map((it) => `--disable-${it}`),
    timeout: PATIENCE,
  });
}

export function keepPicture(name: string, picture: Buffer): void {
  if (!SCREENSHOTS) return;
  const small = execFileSync("pngquant", ["--nofs", "--strip", "128", "-"], { input: picture });
  writeFileSync(path.join(SCREENSHOTS, `${name}.png`), small);
}
