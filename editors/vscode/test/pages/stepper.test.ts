// Steps through runs in the page that `run --format html` writes, by keys and clicks.

import assert from "node:assert/strict";
import { spawnSync } from "node:child_process";
import { readFileSync, writeFileSync } from "node:fs";
import * as path from "node:path";
import { after, afterEach, before, test } from "node:test";
import { pathToFileURL } from "node:url";
import type { Browser, Page } from "playwright-core";
import { keepPicture, launch, PATIENCE, required, SCREENSHOTS } from "../browser";

const COMPOSE = `(* Harper 29.1: a function composed with a continuation. *)
fun compose (f, k) =
  letcc ret in
    throw k (f (letcc r in throw ret r));

1 + (letcc k in throw (compose (fn n => n * 2, k)) 5)
`;

const PRODUCT = `(* é *) exception Zero
fun product [] = 1
  | product (0 :: _) = raise Zero
  | product (n :: rest) = n * product rest;
print "start\\n";
product [2, 3, 0] handle Zero => 0
`;

let browser: Browser;
let page: Page;
/** Errors of the script, and requests for anything but the page. */
const mishaps: string[] = [];

before(async () => {
  browser = await launch();
  page = await browser.newPage({ viewport: { width: 1100, height: 560 }, deviceScaleFactor: SCREENSHOTS ? 2 : 1 });
  page.setDefaultTimeout(PATIENCE);
  page.on("pageerror", (error) => mishaps.push(error.message));
  page.on("console", (message) => mishaps.push(message.text()));
  page.on("request", (request) => request.isNavigationRequest() || mishaps.push(request.url()));
});
afterEach(() => {
  assert.deepEqual(mishaps.splice(0), []);
});
after(() => browser.close());

async function open(name: string, program: string, ...flags: string[]): Promise<void> {
  const file = path.join(required("SCRATCH"), name);
  writeFileSync(file, program);
  const run = spawnSync(required("JUMPSCOPE"), ["run", file, "--format", "html", ...flags], { maxBuffer: 1 << 28 });
  writeFileSync(`${file}.html`, run.stdout);
  await page.goto(pathToFileURL(`${file}.html`).href);
}

async function press(key: string, times = 1): Promise<void> {
  for (let count = 0; count < times; count++) await page.keyboard.press(key);
}

const text = (selector: string): Promise<string> => page.locator(selector).innerText();
const texts = (selector: string): Promise<string[]> => page.locator(selector).allInnerTexts();
const standing = (): Promise<string[]> => texts(".frame:not(.fallen) > :first-child");
const fallen = (): Promise<string[]> => texts(".frame.fallen > :first-child");

async function picture(name: string): Promise<void> {
  if (SCREENSHOTS) keepPicture(name, await page.screenshot({ animations: "disabled" }));
}

test("steps both ways through Harper's compose, and names the stacks that it seizes", async () => {
  await open("compose.lam", COMPOSE);
  await press("ArrowRight", 3);
  await press("ArrowLeft");
  assert.deepEqual([await text("#position"), await text("#rule")], ["Step 2 of 34", "27.3a value"]);

  await press("Shift+ArrowRight", 3);
  assert.deepEqual([await text("#rule"), await text("mark")], ["29.5a letcc", "throw ret r"]);
  assert.equal(
    (await texts("#continuations code:last-child"))[0],
    "k3 = ε; 1 + –; throw – 5; throw k1 –; (fn n => n * 2) –",
  );
  assert.equal((await texts(".frame .sort"))[0], "int ⇒ int");

  await page.locator("#next-control").click();
  assert.deepEqual([await text("#rule"), await text("#focus")], ["29.5b restore", "k3"]);
  assert.deepEqual(await fallen(), ["throw k2 –", "(fn n => n * 2) –", "throw k1 –"]);
  assert.deepEqual(await standing(), ["throw – 5", "1 + –"]);
  await picture("stepper");

  await press("End");
  assert.equal(await text("#ending"), "The result is 11");
  await press("Home");
  assert.ok((await page.locator("#ending").isHidden()) && (await page.locator("#previous").isDisabled()));
});

test("lets frames fall until an exception reaches its handler", async () => {
  await open("product.lam", PRODUCT);
  assert.equal(await text("#output"), "");
  await press("Shift+ArrowRight", 2);
  assert.deepEqual([await text("mark"), await text("#output")], ["raise Zero", "start\n"]);
  await press("ArrowRight", 2);
  assert.deepEqual(await fallen(), ["3 * –", "2 * –"]);
  assert.deepEqual(await texts(".frame.handler > :first-child"), ["– handle Zero => 0"]);
  await picture("unwinding");
});

test("shows an escape out of a recursive procedure, call by call", async () => {
  const collatz = readFileSync("../../examples/block/unrestricted.esc", "utf8");
  await open("collatz.esc", collatz, "--set", "start=445");
  await press("Shift+ArrowRight");
  assert.deepEqual([await text("#rule"), await text("mark")], ["escape", "esc too_high"]);
  assert.match(await text("#schema"), /Ms⟦esc id⟧ c e s/);
  assert.match(await text("#facts"), /too_high ↦ esc \(back to collatz ▸ rest collatz/);
  await picture("escape");
  await press("ArrowRight", 2);
  assert.deepEqual(await fallen(), ["collatz(steps : 3 * n + 1)", "collatz(steps : start)"]);
  assert.match(await text("#facts"), /copies out\s+steps = 1/);
  await press("ArrowRight", 2);
  assert.deepEqual(await standing(), ["new esc too_high ="]);
  await picture("stepper-block");
  await press("End");
  assert.match(await text("#focus"), /overflowed = true/);
});

test("grows the tree of a natural derivation", async () => {
  await open("sum.lam", "try x <= 1 + 2 div 0 in x unless Div => 3 + 4 end", "--machine", "natural");
  assert.deepEqual(await texts(".inference:not(.open) > .conclusion"), ["2 div 0 ↑ Div"]);
  await press("End");
  assert.deepEqual(await texts("#tree > div > .inference > .premises > .inference > .label"), ["propagate", "operate"]);
  await picture("derivation");
  await page.locator(".conclusion", { hasText: "3 + 4 ⇓ 7" }).click();
  assert.equal(await text("mark"), "3 + 4");
});

test("shows the state of each other machine in its own notation", async () => {
  const states = { "handler-stack": "(Ø,  Ø,  7)", "stack-free": "try y <= 7 in y unless {}", structural: "7" };
  for (const [machine, state] of Object.entries(states)) {
    await open("seven.lam", "1 + 2 * 3", "--machine", machine);
    await press("End");
    assert.equal(await text("#facts dd"), state);
  }
});

test("cuts a long run, and says so", async () => {
  await open("long.lam", "fun sum 0 = 0 | sum n = n + sum (n - 1); sum 10000");
  assert.match(await text("#cut"), /only its first 10000 steps/);
  await press("End");
  assert.equal(await text("#position"), "Step 10000 of 10000");
  assert.match(await text("#stack .bottom"), /\d+ more below/);
});

test("keeps the program's text as text", async () => {
  const markup = "</script><img src=x><!-- {data}";
  await open("<b>.lam", `(* ${markup} *) print "${markup}"; raise Fail "${markup}"`);
  await press("End");
  for (const part of ["#source", "#output", "#ending"]) assert.ok((await text(part)).includes(markup), part);
  assert.equal(await text("#file"), "<b>.lam");
  assert.equal(await page.locator("img").count(), 0);
});
