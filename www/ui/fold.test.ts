import { expect, test } from "vitest";
import { factsOf } from "./breaks";
import { cut, fold } from "./fold";

const facts = ["a = 1", "b = 2", "c = 3", "d = 4"].map((text) => ({ text, changed: text === "d = 4", old: null }));
const texts = (shown: { text: string }[]) => shown.map(({ text }) => text);

test("a state that fits keeps its order", () => {
  expect(fold(facts, "a = 1, b = 2, c = 3, d = 4".length, 1)).toBe(facts);
  expect(fold(facts, "a = 1, b = 2".length, 2)).toBe(facts);
});

test("a state that does not fit starts with what changed", () => {
  expect(texts(fold(facts, 23, 1))).toEqual(["d = 4", "a = 1"]);
});

test("then comes what the state above does not show", () => {
  expect(texts(fold(facts, 23, 1, facts.slice(0, 2)))).toEqual(["d = 4", "c = 3"]);
});

test("a fact that is too long is not cut within a number", () => {
  expect(cut({ text: `x ∈ {1234, 5678, ${"9".repeat(500)}}`, changed: false, old: null }, 30).text).toBe(
    "x ∈ {1234, 5678, …",
  );
});

test("a line may break between facts, and not within an interval", () => {
  expect(factsOf("x ∈ [0, 1], y = 2 ∧ z ∈ (-∞, 3]")).toEqual(["x ∈ [0, 1],", "y = 2 ∧", "z ∈ (-∞, 3]"]);
});

test("a folded set has no stray brace", () => {
  const members = ["{alpha", "beta", "gamma}"].map((text) => ({ text, changed: text === "gamma}", old: null }));
  expect(texts(fold(members, 16, 1))).toEqual(["gamma"]);
});

test("one short fact is shown rather than counted", () => {
  const three = facts.slice(0, 3).map((fact) => ({ ...fact, text: `${fact.text}00000` }));
  expect(fold(three, 32, 1)).toBe(three);
});

test("a line does not break within the range of a quantifier", () => {
  const facts = ["∀k ∈ [0, min(2, j)): a[k] = 1,", "∀k ∈ [max(2, j), 6): a[k] = 0"];
  expect(factsOf(facts.join(" "))).toEqual(facts);
});
