import { expect, test } from "vitest";
import { linkTo, open, sees, view, violations } from "./harness";

const summing = (invariant: string) =>
  `n := [0, +oo]; i := 0; s := 0;\ninvariant ${invariant}\nwhile i < n do i := i + 1; s := s + i done;\nassert 2 * s = n * (n + 1)`;

test("Checks judges a written invariant on entry, after a turn, and for its strength", async () => {
  const enough = await open(linkTo(summing("2 * s = i * (i + 1) and i <= n"), { view: "checks" }));
  await sees(view(enough), "Inductive, and strong enough.");
  expect(await view(enough).locator(".invariant .met").count()).toBe(3);

  const weak = await open(linkTo(summing("s >= 0 and i >= 0"), { view: "checks" }));
  await sees(view(weak).locator(".invariant .refuted"), /not enough for line 4: it allows n = \d+, i = \d+, s = \d+/);

  const broken = await open(linkTo(summing("s = i"), { view: "checks" }));
  await sees(view(broken), /Not inductive\..*i = 1, s = 1, and one turn leads from there to .*i = 2, s = 3/);
  expect(await violations(broken)).toEqual([]);
});
