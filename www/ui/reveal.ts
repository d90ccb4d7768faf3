/**
 * Scrolls a container, and nothing around it, until the element that `selector` names is clear of its
 * `scroll-padding`. `scrollIntoView` would also move the page, and the course notes around an embedded one.
 */
export function reveal(container: HTMLElement | null, selector: string) {
  const inner = container?.querySelector(selector)?.getBoundingClientRect();
  if (!container || !inner) return;
  const outer = container.getBoundingClientRect();
  const { scrollPaddingLeft, scrollPaddingTop } = getComputedStyle(container);
  const shift = (before: number, after: number) => (before < 0 ? before : Math.min(before, Math.max(0, after)));
  container.scrollBy(
    shift(
      inner.left - outer.left - (parseFloat(scrollPaddingLeft) || 0),
      inner.right - outer.left - container.clientWidth,
    ),
    shift(
      inner.top - outer.top - (parseFloat(scrollPaddingTop) || 0),
      inner.bottom - outer.top - container.clientHeight,
    ),
  );
}
