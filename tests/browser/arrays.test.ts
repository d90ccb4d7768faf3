/** Arrays in the page: their strips, the kind of an update, and a run that leaves the bounds. */

import { expect, test } from "vitest";
import { button, linkTo, open, sees, view, violations } from "./harness";

const FILL = "int row[900];\ni := 0;\nwhile i < 900 do\n  row[i] := 7;\n  i := i + 1\ndone";

test("a strip shows the segment that a loop has filled", async () => {
  const page = await open(linkTo(FILL, { domain: "zones", arrays: "segments", view: "working", point: 4 }));
  await sees(view(page).locator(".strip li").first(), /row\[k\] = 7.*0/);
  await sees(view(page).locator(".strip li").last(), /⊤.*i.*900/);
  expect(await violations(page)).toEqual([]);
});

test.each([
  ["smash", "weak"],
  ["segments", "strong"],
])("under %s, Working calls the update %s", async (arrays, kind) => {
  const page = await open(linkTo(FILL, { arrays, view: "working", point: 6 }));
  await sees(view(page).locator(".sentence"), `The update of row is ${kind}`);
});

test("a failing run shows the cells, and the index that leaves them", async () => {
  const page = await open(linkTo("int row[3];\nfor i := 0 to 3 do\n  row[i] := 2 * i\ndone", { view: "checks" }));
  await sees(view(page), "the index is 3, but the cells go from 0 to 2");
  await button(view(page), /run/i).first().click();
  await button(page, "To the failure").click();
  await sees(view(page).locator(".run-values"), "row = ⟨0, 2, 4⟩");
});

test("Present tells apart two accesses on one line that have different verdicts", async () => {
  const program = "int a[2]; int b[3];\ni := [0, 2];\na[i] := b[i];\nb[0] := b[1] + b[2] + a[0]";
  const page = await open(linkTo(program, { mode: "present" }));
  await sees(page.locator(".conclusions"), /fails.*line 3 \(a\[i\]\).*proved.*3 \(b\[i\]\), 4\./);
});

test("a box of the graph has room for an array's segments", async () => {
  const page = await open(linkTo("int row[6];\nrow[0] := 1;\nrow[1] := 2", { arrays: "segments", view: "graph" }));
  await sees(view(page).locator("svg text"), "row[1] = 2");
});
