/**
 * Scrolls a container, and nothing around it, until the element that `selector` names is clear of its
 * `scroll-padding`. `scrollIntoView` would also move the page, and the course notes around an embedded one.
 */
export function reveal(container: HTMLElement | null, selector: string) {
  const inner = container?.querySelector(selector)?.getBoundingClientRect();
  if (!container || !inner) return;
  const outer = container.getBoundingClientRect();
  const style = getComputedStyle(container);
  const padding = (side: string) => parseFloat(style.getPropertyValue(`scroll-padding-${side}`)) || 0;
  container.scrollBy(
    shift(inner.left - outer.left, inner.width, container.clientWidth, padding("left"), padding("right")),
    shift(inner.top - outer.top, inner.height, container.clientHeight, padding("top"), padding("bottom")),
  );
}

/** The least scroll that shows a stretch with its paddings. Paddings give way first, and then the stretch's end. */
export function shift(start: number, length: number, visible: number, before: number, after: number): number {
  const spare = Math.max(0, visible - length);
  const keptBefore = Math.min(before, spare);
  const keptAfter = Math.min(after, spare - keptBefore);
  const toStart = start - keptBefore;
  const toEnd = start + length + keptAfter - visible;
  return Math.min(toStart, Math.max(0, toEnd));
}
