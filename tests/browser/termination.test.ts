/** Termination in the page: at the loop's head, under Checks, and in the Plot. */

import { expect, test } from "vitest";
import { button, linkTo, open, sees, showView, view } from "./harness";

const TWO_LOOPS =
  "used := 0;\nwhile used < room do used := used + 2 done;\nwhile level != 0 do level := level - 1 done";

test("a measure and a recurrent set stand at their loops, and are drawn", async () => {
  const page = await open(linkTo(TWO_LOOPS, { termination: "true", view: "checks" }));
  await sees(page.locator(".termination.proved"), /ends: room . used falls/);
  await sees(page.locator(".termination.fails"), /can be endless from level ≤ −1/);

  await button(page, "Step through the failing run").click();
  await button(page, "To the failure").click();
  await sees(page.locator(".run-values"), /level = −\d+.*go on for ever/);

  await showView(page, "Plot");
  await button(page, "Termination").click();
  await sees(view(page), "The measure along");
  await page.getByLabel("At", { exact: true }).selectOption({ index: 1 });
  await sees(view(page), "The recurrent set is the shaded region");
});

test("a written measure fails with a real turn, and offers no other domain", async () => {
  const page = await open(linkTo("k := 0;\ndecreases k\nwhile k < 5 do k := k + 1 done", { view: "checks" }));
  await sees(view(page), "starts one turn with the measure at 0, and the next with it at 1");
  expect(await button(page, "Find a proof").count()).toBe(0);
});
