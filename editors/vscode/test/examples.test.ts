// Works on the examples in a real VS Code that has the packed extension and no other set-up.

import assert from "node:assert/strict";
import { after, before, test } from "node:test";
import { Workbench } from "./workbench";

let code: Workbench;
before(async () => (code = await Workbench.start({ folder: "../../examples" })));
after(() => code.close());

test("shows a warning and a hover in Python", async () => {
  await code.goTo("python/shop/stock.py", "FileNotFoundError");
  await code.editor.locator(".squiggly-warning").waitFor();
  await code.hover(/shadowed-handler/);
  await code.goTo("python/shop/stock.py", "reserve");
  assert.match(await code.hover(/potentially aborted/), /OutOfStock/);
});

test("shows a warning and a hover in a block program", async () => {
  await code.goTo("block/warnings.esc", "if amount");
  await code.editor.locator(".squiggly-warning").first().waitFor();
  assert.match(await code.hover(/potentially aborted/), /overdrawn/);
});
