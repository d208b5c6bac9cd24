// Searches and opens the page that `audit --format html` writes, by keyboard.

import assert from "node:assert/strict";
import { execFileSync } from "node:child_process";
import { mkdirSync, writeFileSync } from "node:fs";
import * as path from "node:path";
import { after, afterEach, before, test } from "node:test";
import { pathToFileURL } from "node:url";
import type { Browser, Page } from "playwright-core";
import { launch, PATIENCE, required } from "../browser";

const MARKUP = "</script><img src=x onerror=alert(1)>";
const ROUTES = Array.from({ length: 1000 }, (_, n) => `@app.get("/item/${n}")\ndef item${n}(): return ${n}\n`);
const APP = `import flask
app = flask.Flask(__name__)
class Declined(Exception): pass
def charge():
    raise Declined("${MARKUP}")
@app.post("/pay/${MARKUP}")
def pay():
    charge()
${ROUTES.join("")}`;

let browser: Browser;
let page: Page;
/** Errors of the script, dialogs, and requests for anything but the page. */
const mishaps: string[] = [];

before(async () => {
  const cwd = path.join(required("SCRATCH"), "audited");
  mkdirSync(cwd, { recursive: true });
  writeFileSync(path.join(cwd, "app.py"), APP);
  const file = path.join(cwd, "audit.html");
  writeFileSync(file, execFileSync(required("JUMPSCOPE"), ["audit", "--format", "html"], { cwd, maxBuffer: 1 << 28 }));
  browser = await launch();
  page = await browser.newPage();
  page.setDefaultTimeout(PATIENCE);
  page.on("pageerror", (error) => mishaps.push(error.message));
  page.on("console", (message) => mishaps.push(message.text()));
  page.on("request", (request) => request.isNavigationRequest() || mishaps.push(request.url()));
  await page.goto(pathToFileURL(file).href);
});
afterEach(() => {
  assert.deepEqual(mishaps.splice(0), []);
});
after(() => browser.close());

const text = (selector: string): Promise<string> => page.locator(selector).innerText();

test("draws a thousand routes a part at a time, and filters them", async () => {
  assert.deepEqual([await text("#count"), await page.locator(".entry").count()], ["1001 of 1001 entry points", 200]);
  await page.click("#more");
  assert.equal(await page.locator(".entry").count(), 400);
  await page.selectOption("#state", "clear");
  assert.equal(await text("#count"), "1000 of 1001 entry points");
  await page.selectOption("#state", "");
});

test("opens a crash by keyboard, and keeps users' text as text", async () => {
  await page.click("h1");
  await page.keyboard.type("/declined");
  assert.equal(await text(".title"), `POST /pay/${MARKUP}`);
  for (const opened of [".crash", ".chain"]) {
    await page.keyboard.press("ArrowDown");
    await page.keyboard.press("Enter");
    await page.waitForSelector(opened);
  }
  const marked = await page.locator("mark").allInnerTexts();
  assert.deepEqual(marked, ["    charge()", `    raise Declined("${MARKUP}")`]);
  assert.match((await page.locator("svg").textContent()) ?? "", /raise app\.Declined.*call charge.*<img.*status 500/s);
  assert.equal(await page.locator("img").count(), 0);
});

test("follows the light and the dark scheme", async () => {
  const backgrounds = [];
  for (const colorScheme of ["light", "dark"] as const) {
    await page.emulateMedia({ colorScheme });
    backgrounds.push(await page.evaluate("getComputedStyle(document.body).backgroundColor"));
  }
  assert.deepEqual(backgrounds, ["rgb(255, 255, 255)", "rgb(27, 28, 31)"]);
});
