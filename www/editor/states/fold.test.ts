import { expect, test } from "vitest";
import { fold } from "./fold";

const facts = ["a = 1", "b = 2", "c = 3", "d = 4"].map((text) => ({ text, changed: text === "d = 4", old: null }));
const texts = (budget: number) => fold(facts, budget).map(({ text }) => text);

test("a state that fits keeps its order", () => {
  expect(fold(facts, "a = 1, b = 2, c = 3, d = 4".length)).toBe(facts);
});

test("a state that does not fit starts with what changed", () => {
  expect(texts(18)).toEqual(["d = 4", "a = 1"]);
});

test("one fact too long by itself is cut short", () => {
  expect(fold([{ text: `x = ${"9".repeat(500)}`, changed: false, old: null }], 16)[0]?.text).toBe("x = 999999…");
});

test("then comes what the state above does not show", () => {
  expect(fold(facts, 18, facts.slice(0, 2)).map(({ text }) => text)).toEqual(["d = 4", "c = 3"]);
});
