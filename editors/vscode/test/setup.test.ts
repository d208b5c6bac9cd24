// Tests which binary, interpreter and settings the extension uses.

import { createVSIX } from "@vscode/vsce";
import assert from "node:assert/strict";
import { existsSync, mkdtempSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import * as path from "node:path";
import { test } from "node:test";
import { eventually, Workbench } from "./workbench";

const SHOP = "../../examples/python";

test("says how to get a missing binary, and restarts on command", async (context) => {
  const code = await Workbench.start({ folder: SHOP, settings: { "jumpscope.path": "bin/jumpscope" } });
  context.after(code.close);
  await code.open("app.py");
  await code.status("stopped");
  // A toast may have gone by now; the list keeps it.
  await code.command("Notifications: Show Notifications");
  const notice = code.page.locator(".notifications-center .notification-list-item", { hasText: "bin/jumpscope" });
  assert.match(await notice.innerText(), /cargo install/);

  code.write("bin/jumpscope", '#!/bin/sh\nexec "$HOME"/extensions/jumpscope*/server/jumpscope "$@"\n');
  await code.command("Jumpscope: Restart Server");
  await code.status("ready");
  await code.command("Jumpscope: Show Log");
  // Only the channel is checked: code-server is installed without the native module that writes a channel's text.
  await eventually(async (timeout) => {
    assert.equal(await code.page.locator(".part.panel select:visible").inputValue({ timeout }), "Jumpscope");
  });
});

test("an untrusted workspace cannot choose the binary", async (context) => {
  const files = { ".vscode/settings.json": '{ "jumpscope.path": "./own" }', own: '#!/bin/sh\ntouch "$0.ran"\n' };
  const code = await Workbench.start({ folder: SHOP, files, untrusted: true });
  context.after(code.close);
  await code.page.locator(".statusbar-item", { hasText: "Restricted Mode" }).waitFor();
  await code.goTo("shop/stock.py", "reserve");
  await code.hover(/OutOfStock/);
  const mark = path.join(code.folder, "own.ran");
  assert.ok(!existsSync(mark));

  await code.command("Workspaces: Manage Workspace Trust");
  await code.page.locator(".workspace-trust-editor .monaco-button", { hasText: /^Trust$/ }).click();
  await eventually(() => {
    assert.ok(existsSync(mark));
  });
});

/** A stand-in for the Python extension, whose command selects the environment `second` in place of `first`. */
async function packPythonExtension(): Promise<string> {
  const cwd = mkdtempSync(path.join(process.env.SCRATCH ?? tmpdir(), "python-"));
  const manifest = {
    publisher: "ms-python",
    name: "python",
    version: "0.0.0",
    engines: { vscode: "^1.90.0" },
    main: "main.js",
    files: ["main.js"],
    activationEvents: [],
    contributes: { commands: [{ command: "select", title: "Select the Second Environment" }] },
  };
  const main = `const vscode = require("vscode");
    exports.activate = () => {
      const changed = new vscode.EventEmitter();
      let name = "first";
      vscode.commands.registerCommand("select", () => { name = "second"; changed.fire(); });
      const active = () => ({ path: vscode.workspace.workspaceFolders[0].uri.fsPath + "/" + name + "/bin/python" });
      return { environments: { getActiveEnvironmentPath: active, onDidChangeActiveEnvironmentPath: changed.event } };
    };`;
  writeFileSync(path.join(cwd, "package.json"), JSON.stringify(manifest));
  writeFileSync(path.join(cwd, "main.js"), main);
  const packagePath = path.join(cwd, "python.vsix");
  await createVSIX({ cwd, packagePath, dependencies: false, allowMissingRepository: true, skipLicense: true });
  return packagePath;
}

/** A virtual environment whose one library raises this class. */
function environment(name: string, raised: string): Record<string, string> {
  return {
    [`${name}/pyvenv.cfg`]: "home = /usr/bin\nversion = 3.11.0\n",
    [`${name}/bin/python`]: "",
    [`${name}/lib/python3.11/site-packages/parcel.py`]: `def send():\n    raise ${raised}\n`,
  };
}

test("follows the Python extension's interpreter, and overrides jumpscope.toml only with what is set", async (context) => {
  const files = {
    ...environment("first", "EOFError"),
    ...environment("second", "BufferError"),
    "post.py": "import parcel\n\nparcel.send()\n",
    ".vscode/settings.json": "{}",
    "jumpscope.toml": "code-lens = false\n",
  };
  const code = await Workbench.start({ folder: SHOP, files, extensions: [await packPythonExtension()] });
  context.after(code.close);
  await code.goTo("post.py", "send");
  await code.hover(/EOFError/);
  await code.command("Select the Second Environment");
  await code.hover(/BufferError/);

  await code.open("shop/orders.py");
  await code.line(/raises CardDeclined/);
  const lens = code.editor.locator(".codelens-decoration a");
  assert.equal(await lens.count(), 0);
  code.setWorkspaceSettings({ "jumpscope.codeLens": true });
  await lens.waitFor();
  code.setWorkspaceSettings({});
  await lens.waitFor({ state: "detached" });
});

test("checks a notebook, whose cells see each other", async (context) => {
  const sources = [
    "%matplotlib inline\nclass Empty(Exception): ...\ndef take(): pass",
    "try:\n  take()\nexcept Empty:\n  pass",
  ];
  const cells = sources.map((source) => ({ cell_type: "code", source, metadata: {}, outputs: [] }));
  const notebook = { cells, metadata: { language_info: { name: "python" } }, nbformat: 4, nbformat_minor: 2 };
  const code = await Workbench.start({ folder: SHOP, files: { "report.ipynb": JSON.stringify(notebook) } });
  context.after(code.close);
  // Until its extensions have loaded, VS Code opens a notebook as JSON.
  await code.page.locator(".explorer-item", { hasText: "app.py" }).click();
  await code.page.locator(".codelens-decoration", { hasText: "UnknownItem" }).first().waitFor();
  await code.page.locator(".explorer-item", { hasText: "report.ipynb" }).click();
  await code.page.locator(".notebook-editor, .notebookOverlay").locator(".squiggly-warning").first().waitFor();
  await code.command("View: Focus Problems");
  await code.page.locator(".markers-panel .monaco-list-row", { hasText: /never runs.*Empty.*Ln 3/s }).waitFor();
  assert.equal(await code.page.locator(".squiggly-error").count(), 0);
});
