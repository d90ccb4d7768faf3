/** Drawing a long list over several frames, so that no one of them holds the page. */

import type { ComponentChild } from "preact";
import { useEffect, useRef, useState } from "preact/hooks";

/** How much is drawn anew in one frame, in characters of the items as JSON. */
const BUDGET = 3000;

/** While `behind`, draws the component again once each frame is painted. */
export function useCatchingUp(behind: boolean) {
  const [, redraw] = useState({});
  useEffect(() => void (behind && redraw({})));
}

/**
 * An item that is as it was is not drawn again, so `draw` must depend on nothing else. If many have changed, some keep
 * their old look for a few frames: give `busy` to their container's `aria-busy`.
 */
export function useGradual<Item>(items: Item[], draw: (item: Item) => ComponentChild) {
  const drawn = useRef<{ data: string; node: ComponentChild }[]>([]);
  let left = BUDGET;
  let busy = false;
  drawn.current = items.flatMap((item, at) => {
    const [old, data] = [drawn.current[at], JSON.stringify(item)];
    if (old?.data === data) return old;
    busy = left <= 0;
    if (busy) return old ?? [];
    left -= data.length;
    return { data, node: draw(item) };
  });
  useCatchingUp(busy);
  return { nodes: drawn.current.map(({ node }) => node), busy };
}
