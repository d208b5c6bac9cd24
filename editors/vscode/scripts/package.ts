// Packs the extension for this platform, with the server inside: npm run package [-- OUTPUT.vsix]
// The server is $JUMPSCOPE, or else a fresh release build.

import { createVSIX } from "@vscode/vsce";
import { execFileSync } from "node:child_process";
import { copyFileSync, mkdirSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import * as path from "node:path";

const ROOT = path.resolve("../..");
const NAME = process.platform === "win32" ? "jumpscope.exe" : "jumpscope";
const PAGE = "dist/README.md";

function buildServer(): string {
  execFileSync("cargo", ["build", "--release", "--locked"], { cwd: ROOT, stdio: "inherit" });
  return path.resolve(ROOT, process.env.CARGO_TARGET_DIR ?? "target", "release", NAME);
}

/** The extension's page cannot load the extension's files, so the pictures go into its text. */
function writePage(): string {
  const inline = (file: string): string => `data:image/png;base64,${readFileSync(file, "base64")}`;
  writeFileSync(PAGE, readFileSync("README.md", "utf8").replace(/(?<=\]\()images\/\w+\.png/g, inline));
  return PAGE;
}

async function pack(output: string): Promise<void> {
  rmSync("server", { recursive: true, force: true });
  mkdirSync("server");
  copyFileSync(process.env.JUMPSCOPE ?? buildServer(), path.join("server", NAME));
  const licences = ["LICENSE-MIT", "LICENSE-APACHE"].map((name) => readFileSync(path.join(ROOT, name), "utf8"));
  writeFileSync("LICENSE", ["Jumpscope is under either of these licences, at your option.\n", ...licences].join("\n"));
  await createVSIX({
    packagePath: output,
    target: `${process.platform}-${process.arch}`,
    readmePath: writePage(),
    dependencies: false,
    allowMissingRepository: true,
    rewriteRelativeLinks: false,
  });
}

void pack(process.argv[2] ?? "jumpscope.vsix");
