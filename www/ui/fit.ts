/** Shrinks type until it fits: wide trees and tables to their pane, and in Present a whole explanation to the screen. */

import type { RefObject } from "preact";
import { useLayoutEffect, useRef } from "preact/hooks";

/** The sizes tried in Present, in rem. */
const SCALES = [0.9, 0.83, 0.76, 0.7, 0.65, 0.6];
/** In pixels: the smallest type at a desk, and in a lecture room. */
const SMALLEST = { normal: 11, present: 13 };

const isPresenting = () => document.documentElement.dataset.layout === "present";

/** The size of type, in pixels, at which the element is no wider than its box. */
function fittingSize(element: HTMLElement): number {
  const size = parseFloat(getComputedStyle(element).fontSize);
  // Borders do not shrink with the type, so leave them some room.
  return element.scrollWidth <= element.clientWidth ? size : (0.96 * size * element.clientWidth) / element.scrollWidth;
}

/** An element that would be illegible at its pane's width is marked `data-narrow`, for a narrower layout. */
function fitWidth(element: HTMLElement) {
  element.style.fontSize = "";
  delete element.dataset.narrow;
  if (element.scrollWidth <= element.clientWidth) return;
  if (fittingSize(element) < (isPresenting() ? SMALLEST.present : SMALLEST.normal)) element.dataset.narrow = "";
  element.style.fontSize = `${Math.max(fittingSize(element), SMALLEST.normal)}px`;
}

function setScale(root: HTMLElement, scale: number) {
  root.style.fontSize = `${scale}rem`;
  for (const element of root.querySelectorAll<HTMLElement>(".fits-width")) fitWidth(element);
}

function endsInView(root: HTMLElement, pane: HTMLElement): boolean {
  return root.getBoundingClientRect().bottom + pane.scrollTop <= pane.getBoundingClientRect().bottom;
}

/** A clicker cannot scroll. If no size shows everything, `data-brief` lets the stylesheet leave out what it can. */
function fit(root: HTMLElement, pane: HTMLElement) {
  delete root.dataset.brief;
  if (!isPresenting()) return setScale(root, 1);
  for (const isBrief of [false, true]) {
    if (isBrief) root.dataset.brief = "";
    for (const scale of SCALES) {
      setScale(root, scale);
      if (endsInView(root, pane)) return;
    }
  }
}

/** A ref for the element to fit. Sizes inside it must be in em. It is fitted again when `content` or the pane changes. */
export function useFit(content: unknown): RefObject<HTMLDivElement | null> {
  const ref = useRef<HTMLDivElement>(null);
  useLayoutEffect(() => {
    const root = ref.current;
    const pane = root?.closest<HTMLElement>(".view");
    if (!root || !pane) return;
    fit(root, pane);
    // Fitting inside the observer's own turn could resize the pane again, which browsers report as an error.
    let frame = 0;
    const refit = () => {
      cancelAnimationFrame(frame);
      frame = requestAnimationFrame(() => fit(root, pane));
    };
    const observer = new ResizeObserver(refit);
    observer.observe(pane);
    document.fonts.addEventListener("loadingdone", refit);
    return () => {
      observer.disconnect();
      cancelAnimationFrame(frame);
      document.fonts.removeEventListener("loadingdone", refit);
    };
  }, [content]);
  return ref;
}
