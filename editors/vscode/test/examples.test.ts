// Works on the examples in a real VS Code that has the packed extension and no other set-up.

import assert from "node:assert/strict";
import { after, before, beforeEach, test } from "node:test";
import { eventually, Workbench } from "./workbench";

const FIRST = `exception Empty (* a (* nested *) comment *)
fun first [] = raise Empty
  | first (x :: _) = x
val () = print (Int.toString (first [] handle Empty => 6 * 7))
`;

let code: Workbench;
before(async () => {
  code = await Workbench.start({ folder: "../../examples", files: { "first one.lam": FIRST } });
  await code.command("View: Toggle Primary Side Bar Visibility");
  await code.open("python/app.py");
  await code.status("ready");
});
beforeEach(() => code.reset());
after(() => code.close());

async function terminalShows(expected: RegExp): Promise<void> {
  await eventually(async () => {
    const text = await code.page.locator(".terminal-wrapper.active .xterm-rows").innerText();
    assert.match(text.replaceAll("\u00a0", " "), expected);
  });
}

test("shows hints, and a hover that says where each exception lands", async () => {
  await code.goTo("python/app.py", "place_order(stock");
  await code.line(/place_order\(stock, card, name, 2\).*raises CardDeclined, OutOfStock/);
  const hover = await code.hover(/potentially aborted.*lands/s);
  assert.match(hover, /OutOfStock.*stock\.py:28.*lands at.*14/);
  await code.screenshot("hover", 450);
});

test("shades the reach of a raise, and jumps to its handler in another file", async () => {
  await code.goTo("python/shop/stock.py", "raise OutOfStock");
  await code.noted("→ app.py:14");
  // The lines of `reserve`.
  assert.equal(await code.shadedLines(), 6);
  await code.page.keyboard.press("F12");
  await code.cursorAt("app.py", 14);

  await code.command("View: Move Editor into Next Group");
  await code.command("View: Focus First Editor Group");
  await code.noted("← OutOfStock");
  await code.screenshot("reach", 480);
  await code.page.keyboard.press("Control+Home");
  await eventually(async () => {
    assert.equal(await code.shadedLines(), 0);
  });
});

test("opens the map from a code lens, and follows a click on it", async () => {
  await code.open("python/shop/orders.py");
  await code.editor.locator(".codelens-decoration a", { hasText: "OutOfStock" }).click();
  const map = code.page.frameLocator("iframe.webview").frameLocator("#active-frame");
  const origin = map.locator("[data-target]", { hasText: "payments.py:15" });
  await origin.waitFor();
  await code.screenshot("map", 500);
  await origin.click();
  await code.cursorAt("payments.py", 15);
});

test("warns of a shadowed handler, and fixes it", async () => {
  await code.goTo("python/shop/stock.py", "except FileNotFoundError");
  const warning = code.editor.locator(".squiggly-warning");
  await warning.waitFor();
  await code.hover(/shadowed-handler/);
  await eventually(async () => {
    await code.page.keyboard.press("Escape");
    await code.page.keyboard.press("Control+.");
    await code.page.locator(".action-widget .focused", { hasText: "Move this handler" }).waitFor({ timeout: 3000 });
  });
  await code.screenshot("fix", 520);
  await code.page.keyboard.press("Enter");
  await code.line(/except FileNotFoundError: {2}# A bug.*\n.*\n.*except OSError/);
  await warning.waitFor({ state: "detached" });
  await code.command("File: Revert File");
});

test("warns, explains and shades in a block program", async () => {
  await code.goTo("block/warnings.esc", "if amount");
  await code.editor.locator(".squiggly-warning").first().waitFor();
  assert.match(await code.hover(/potentially aborted/), /overdrawn/);
  await code.goTo("block/any.esc", "esc hit\n");
  await code.noted("→ line 5");
  await code.screenshot("block", 400);
});

test("runs and traces a block program", async () => {
  await code.open("block/any.esc");
  await code.command("Jumpscope: Run Program");
  await terminalShows(/found = true/);
  await code.command("Jumpscope: Trace Program");
  await terminalShows(/a := a \+ 1|c := c \+ 1/);
});

test("colours, explains and runs a lambda program", async () => {
  await code.goTo("first one.lam", "first []");
  assert.match(await code.hover(/potentially aborted/), /Empty/);
  // One token, so the grammar has followed the nesting.
  await code.editor
    .locator(".view-line span span", { hasText: /^\(\*\sa\s\(\*\snested\s\*\)\scomment\s\*\)$/ })
    .waitFor();
  await code.command("Jumpscope: Run Program");
  await terminalShows(/42/);
});
