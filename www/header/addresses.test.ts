import { expect, test } from "vitest";
import { embedSnippet, isPrivate } from "./addresses";

test.each([
  ["http://localhost:8080/", true],
  ["http://127.0.0.1/", true],
  ["http://[::1]:8080/", true],
  ["file:///home/me/nabla.html", true],
  ["https://localhost.example.org/", false],
  ["https://example.org/nabla/", false],
])("%s is private: %s", (address, expected) => {
  expect(isPrivate(new URL(address))).toBe(expected);
});

test("a title stays text in the snippet", () => {
  expect(embedSnippet("https://example.org/#v=1&z=AA", '"><b>', 5)).toContain(
    'src="https://example.org/#v=1&amp;z=AA" title="&quot;>&lt;b>"',
  );
});
