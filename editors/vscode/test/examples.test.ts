// Works on the examples in a real VS Code that has the packed extension and no other set-up.

import assert from "node:assert/strict";
import { execFileSync } from "node:child_process";
import { after, before, beforeEach, test } from "node:test";
import { required } from "./browser";
import { eventually, Workbench } from "./workbench";

const FIRST = `exception Empty (* a (* nested *) comment *)
fun first [] = raise Empty
  | first (x :: _) = x
val () = print (Int.toString (first [] handle Empty => 6 * 7))
`;

const UNTIDY = "while   false do   skip   od\n";

const WEATHER = `import requests
from pydantic import BaseModel


class Forecast(BaseModel):
    high: float


def forecast(url: str) -> Forecast:
    response = requests.get(url, timeout=5)
    response.raise_for_status()
    return Forecast.model_validate_json(response.content)


def report(url: str) -> str:
    """Tells the day's weather in one sentence.

    The service is often down, which is no reason to crash.
    """
    try:
        today = forecast(url)
    except requests.RequestException:
        return "The weather service is down"
    return f"Up to {today.high} degrees"
`;

let code: Workbench;
before(async () => {
  code = await Workbench.start({
    folder: "../../examples",
    files: { "first one.lam": FIRST, "untidy.esc": UNTIDY, "weather.py": WEATHER },
    settings: { "jumpscope.python": required("LIBRARIES") },
  });
  await code.command("View: Toggle Primary Side Bar Visibility");
  await code.open("python/app.py");
  await code.status("ready");
});
beforeEach(() => code.reset());
after(() => code.close());

test("shows hints, and a hover that says where each exception lands", async () => {
  await code.goTo("python/app.py", "place_order(stock");
  await code.line(/place_order\(stock, card, name, 2\).*raises CardDeclined, OutOfStock/);
  await code.lens("UnknownItem");
  await code.noted("→ line 14, line 16");
  await code.shades(0);
  await code.scrollTo(5);
  const hover = await code.hover(/potentially aborted.*lands/s);
  assert.match(hover, /OutOfStock.*stock\.py:28.*lands at.*14/);
  await code.screenshot("hover", { width: 1000, height: 358 });
});

test("says what real libraries raise, and which of it no handler takes", async () => {
  await code.goTo("weather.py", "forecast(url)");
  await code.line(/raise_for_status\(\).*raises HTTPError/);
  await code.lens("RequestException");
  const hover = await code.hover(/potentially aborted.*lands/s);
  assert.match(hover, /requests\.RequestException as.*ConnectionError.*lands at line 22/);
  await code.screenshot("libraries", { height: 520 });
});

test("shades the reach of a raise, and jumps to its handler in another file", async () => {
  await code.goTo("python/shop/stock.py", "raise OutOfStock");
  await code.noted("→ app.py:14");
  // The lines of `reserve`.
  await code.shades(6);
  await code.page.keyboard.press("F12");
  await code.cursorAt("app.py", 14);

  await code.command("View: Move Editor into Next Group");
  await code.page.locator(".editor-group-container").nth(1).waitFor();
  await code.lens("UnknownItem");
  await code.scrollTo(3);
  await code.command("View: Focus First Editor Group");
  await code.cursorAt("stock.py", 28);
  await code.noted("← OutOfStock");
  await code.lens("OutOfStock");
  await code.line(/self\.find\(name\).*raises UnknownItem/);
  await code.scrollTo(15);
  await code.screenshot("reach", { height: 418 });
  await code.page.keyboard.press("Control+ArrowRight");
  await code.page.keyboard.press("ArrowDown");
  await code.shades(0);
});

test("opens the map from a code lens, and follows a click on it", async () => {
  await code.open("python/shop/orders.py");
  await (await code.lens("OutOfStock")).click();
  const map = code.page.frameLocator("iframe.webview").frameLocator("#active-frame");
  const origin = map.locator("[data-target]", { hasText: "payments.py:15" });
  await origin.waitFor();
  await code.line(/charge\(price\).*raises CardDeclined/);
  await code.screenshot("map", { height: 560 });

  const explain = ["explain", "--format", "svg", "python/shop/orders.py:8"];
  const drawn = execFileSync(required("JUMPSCOPE"), explain, { cwd: code.folder, encoding: "utf8" });
  const texts = await code.page.evaluate(
    (svg) =>
      Array.from(new DOMParser().parseFromString(svg, "image/svg+xml").querySelectorAll("text")).map(
        (it) => it.textContent,
      ),
    drawn,
  );
  assert.deepEqual(await map.locator("svg text").allTextContents(), texts);

  await origin.click();
  await code.cursorAt("payments.py", 15);
});

test("shades the reach of a re-raise", async () => {
  await code.goTo("python/shop/orders.py", "raise\n");
  await code.noted("→ app.py:16");
  await code.shades(10);
});

test("warns of a shadowed handler, and fixes it", async () => {
  await code.goTo("python/shop/stock.py", "except FileNotFoundError");
  const warning = code.editor.locator(".squiggly-warning");
  await warning.waitFor();
  await code.lens("SystemExit");
  await code.scrollTo(34);
  await code.hover(/shadowed-handler/);
  await eventually(async (timeout) => {
    await code.page.keyboard.press("Escape");
    await code.page.keyboard.press("Control+.");
    await code.page.locator(".action-widget .focused", { hasText: "Move this handler" }).waitFor({ timeout });
  });
  await code.screenshot("fix", { width: 860, height: 410 });
  await code.page.keyboard.press("Enter");
  await code.line(/except FileNotFoundError: {2}# A bug.*\n.*\n.*except OSError/);
  await warning.waitFor({ state: "detached" });
  await code.command("File: Revert File");
  await warning.waitFor();
});

test("warns and explains in a block program", async () => {
  await code.goTo("block/warnings.esc", "if amount");
  await code.editor.locator(".squiggly-warning").first().waitFor();
  assert.match(await code.hover(/potentially aborted/), /overdrawn/);
});

test("shades, runs and traces a block program", async () => {
  await code.goTo("block/any.esc", "esc hit\n");
  await code.noted("→ line 5");
  await code.screenshot("block", { width: 900, height: 410 });
  await code.command("Jumpscope: Run Program");
  await code.terminal(/found = true/);
  await code.command("Jumpscope: Trace Program");
  await code.terminal(/lands at hit/);
});

test("steps through a program in a panel", async () => {
  await code.open("lambda/composition.lam");
  await code.command("Jumpscope: Step Through Program");
  const stepper = code.page.frameLocator("iframe.webview").frameLocator("#active-frame");
  await stepper.locator("#next-control").click();
  await stepper.locator("#rule", { hasText: "29.5a letcc" }).waitFor();
  await code.page.keyboard.press("Shift+ArrowRight");
  await stepper.locator("#continuations", { hasText: "k2 = " }).waitFor();
  await code.screenshot("stepper-panel", { height: 640 });
});

test("formats a block program", async () => {
  await code.goTo("untidy.esc", "skip");
  await code.line(/do {3}skip/);
  await code.command("Format Document");
  await code.line(/^while false do\s+skip\s+od\s*$/);
  await code.command("File: Revert File");
  await code.line(/do {3}skip/);
});

test("colours, explains, runs and traces a lambda program", async () => {
  await code.goTo("first one.lam", "first []");
  assert.match(await code.hover(/potentially aborted/), /Empty/);
  // One token, so the grammar has followed the nesting.
  await code.editor
    .locator(".view-line span span", { hasText: /^\(\*\sa\s\(\*\snested\s\*\)\scomment\s\*\)$/ })
    .waitFor();
  await code.goTo("first one.lam", "raise");
  await code.noted("→ line 4");
  await code.command("Jumpscope: Run Program");
  await code.terminal(/^\s*42\b/);
  await code.command("Jumpscope: Trace Program");
  await code.terminal(/prints "42"/);
});

test("shows the pictures on the extension's page", async () => {
  await code.command("View: Show Extensions");
  await code.page.locator(".extension-list-item", { hasText: "Jumpscope" }).first().click();
  const pictures = code.page.frameLocator("iframe.webview").frameLocator("#active-frame").locator("img");
  await eventually(async () => {
    const loaded = await pictures.evaluateAll((all: HTMLImageElement[]) => all.map((it) => it.naturalWidth > 0));
    assert.deepEqual(loaded, [true, true, true, true, true]);
  });
});
