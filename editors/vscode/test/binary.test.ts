// Tests which binary the extension runs.

import assert from "node:assert/strict";
import { test } from "node:test";
import { Workbench } from "./workbench";

test("says how to get the binary if it is missing", async (context) => {
  const code = await Workbench.start({
    folder: "../../examples/python",
    settings: { "jumpscope.path": "/no/jumpscope" },
  });
  context.after(code.close);
  await code.open("app.py");
  const message = await code.page.locator(".notification-toast", { hasText: "/no/jumpscope" }).innerText();
  assert.match(message, /cargo install/);
});
