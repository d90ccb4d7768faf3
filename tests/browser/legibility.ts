/** Faults that a reader would see, found from the boxes that the browser has laid out. */

import type { Page } from "playwright-core";

/** Pairs of visible texts that cover each other. */
export function overprints(page: Page): Promise<string[]> {
  return page.evaluate(() => {
    const shared = (a: DOMRect, b: DOMRect) => {
      const [x, y] = [Math.max(a.left, b.left), Math.max(a.top, b.top)];
      const [width, height] = [Math.min(a.right, b.right) - x, Math.min(a.bottom, b.bottom) - y];
      return new DOMRect(x, y, Math.max(0, width), Math.max(0, height));
    };
    const windows = new Map<Element, DOMRect>();
    /** The part of the screen through which the element's contents can be seen. */
    function windowOf(element: Element | null): DOMRect {
      if (!element) return new DOMRect(0, 0, innerWidth, innerHeight);
      let known = windows.get(element);
      if (!known) {
        known = windowOf(element.parentElement);
        if (getComputedStyle(element).overflow !== "visible") known = shared(known, element.getBoundingClientRect());
        windows.set(element, known);
      }
      return known;
    }

    const texts: { text: string; box: DOMRect }[] = [];
    const range = document.createRange();
    for (const element of document.body.querySelectorAll("*")) {
      if (getComputedStyle(element).visibility !== "visible") continue;
      for (const node of element.childNodes) {
        if (!(node instanceof Text) || node.data.trim() === "") continue;
        range.selectNode(node);
        for (const line of range.getClientRects())
          texts.push({ text: node.data, box: shared(line, windowOf(element)) });
      }
    }
    const seen = texts.filter(({ box }) => box.width > 2 && box.height > 5);
    // The boxes of neighbouring lines touch, since type is taller than its letters.
    const covers = (a: DOMRect, b: DOMRect) => {
      const { width, height } = shared(a, b);
      return width > 4 && height > Math.min(a.height, b.height) / 2;
    };
    return seen.flatMap((a, at) =>
      seen.slice(at + 1).flatMap((b) => (covers(a.box, b.box) ? [`“${a.text}” and “${b.text}”`] : [])),
    );
  });
}

/** The elements that `selector` names and that cannot be seen whole without scrolling. There must be some to look at. */
export function hiddenParts(page: Page, selector: string): Promise<string[]> {
  return page.$$eval(selector, (elements) => {
    if (elements.length === 0) return ["there is no such element"];
    const isSeen = (element: Element) => {
      const { left, right, top, bottom } = element.getBoundingClientRect();
      const within = (outer: DOMRect) =>
        left >= outer.left - 1 && right <= outer.right + 1 && top >= outer.top - 1 && bottom <= outer.bottom + 1;
      for (let outer = element.parentElement; outer; outer = outer.parentElement) {
        if (getComputedStyle(outer).overflow !== "visible" && !within(outer.getBoundingClientRect())) return false;
      }
      const barTop = document.querySelector(".step-bar")?.getBoundingClientRect().top ?? innerHeight;
      return within(new DOMRect(0, 0, innerWidth, barTop));
    };
    return elements.filter((element) => !isSeen(element)).map((element) => `hidden: ${element.textContent}`);
  });
}

/** The facts beside the code that run over more than one line. */
export function brokenFacts(page: Page): Promise<string[]> {
  return page.$$eval(".fact", (facts) =>
    facts
      .filter((fact) => fact.getBoundingClientRect().height > 1.9 * parseFloat(getComputedStyle(fact).fontSize))
      .map((fact) => `broken: ${fact.textContent}`),
  );
}
