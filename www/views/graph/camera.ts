/** Pan and zoom. The stage scrolls as any element does, so the wheel, a finger and the scroll bars work unaided. */

import type { RefObject, TargetedKeyboardEvent, TargetedPointerEvent, TargetedWheelEvent } from "preact";
import { useLayoutEffect, useRef, useState } from "preact/hooks";
import type { Room } from "../../picture/room";
import type { Xy } from "../../picture/shapes";
import { focusPane, layout as pageLayout, shift } from "../kit";
import type { Layout } from "./plan";

const ZOOM_STEP = 1.25;
const LARGEST = 3;
/** Until the user zooms, the graph fits the stage if that leaves it this large; or else its width does. */
const READABLE = 0.85;
/** In Present, a graph that has to scroll anyway is not shrunk. */
const READABLE_IN_A_ROOM = 1;
const SCROLL_BAR = 16;
const PAN_STEP = 60;
/** A pointer that moves less than this has clicked. */
const DRAG_SLACK = 4;

export function useCamera(stage: RefObject<HTMLElement | null>, room: Room | null, layout?: Layout, focus?: number) {
  const [chosen, setChosen] = useState<number | "fit" | null>(null);
  const fit = room && layout ? Math.min(1.25, room.width / layout.width, room.height / layout.height) : 1;
  const across = room && layout ? (room.width - SCROLL_BAR) / layout.width : 1;
  const least = pageLayout.value === "present" ? READABLE_IN_A_ROOM : READABLE;
  const unasked = fit >= READABLE ? fit : Math.max(least, Math.min(1, across));
  const zoom = chosen === "fit" ? fit : (chosen ?? unasked);
  const scale = zoom * (room?.unit ?? 1);
  /** A place in the graph, and where on the screen it is to stay during a zoom. */
  const pivot = useRef<{ place: Xy; screen: Xy } | null>(null);
  const drag = useRef({ from: [0, 0] as Xy, moved: false });
  const corner = () => stage.current?.querySelector("svg")?.getBoundingClientRect() ?? { x: 0, y: 0 };

  function zoomBy(factor: number, around?: Xy) {
    const { x = 0, y = 0, width = 0, height = 0 } = stage.current?.getBoundingClientRect() ?? {};
    const screen = around ?? [x + width / 2, y + height / 2];
    pivot.current = { place: [(screen[0] - corner().x) / scale, (screen[1] - corner().y) / scale], screen };
    setChosen(Math.min(LARGEST, Math.max(Math.min(fit, 0.3), zoom * factor)));
  }

  useLayoutEffect(() => {
    if (!pivot.current) return;
    const { place, screen } = pivot.current;
    stage.current?.scrollBy(corner().x + place[0] * scale - screen[0], corner().y + place[1] * scale - screen[1]);
    pivot.current = null;
  }, [scale]);

  // Brings the point into view, with some of what leads to it, and moves no more than that takes.
  useLayoutEffect(() => {
    const element = stage.current;
    const node = layout?.nodes.get(focus ?? -1);
    if (!element || !node) return;
    const along = (axis: 0 | 1, scrolled: number, visible: number, before: number, after: number) => {
      const length = node.size[axis] * scale;
      const margin = (wanted: number) => Math.min(wanted * scale, (visible - length) * (wanted / (before + after)));
      return shift(node.at[axis] * scale - scrolled, length, visible, margin(before), margin(after));
    };
    // Code stands to the right of its arrow.
    element.scrollBy(
      along(0, element.scrollLeft, element.clientWidth, 30, 110),
      along(1, element.scrollTop, element.clientHeight, 170, 80),
    );
  }, [layout, focus, room]);

  // What is worth drawing: the stage's height, with half as much again to each side. It moves in strides.
  const [strides, setStrides] = useState(0);
  const stride = (room?.height ?? 0) / 2 / zoom;
  const band: Xy = [(strides - 1) * stride, (strides + 4) * stride];
  const onScroll = () => setStrides(Math.floor((stage.current?.scrollTop ?? 0) / scale / stride) || 0);
  useLayoutEffect(onScroll, [layout, focus, room, scale]);

  const actions = {
    closer: () => zoomBy(ZOOM_STEP),
    further: () => zoomBy(1 / ZOOM_STEP),
    fit: () => setChosen("fit"),
  };
  const handlers = {
    onScroll,
    onKeyDown(event: TargetedKeyboardEvent<HTMLElement>) {
      const pan = (x: number, y: number) => () => stage.current?.scrollBy(x * PAN_STEP, y * PAN_STEP);
      const keys: Partial<Record<string, () => void>> = {
        "+": actions.closer,
        "=": actions.closer,
        "-": actions.further,
        "0": actions.fit,
        ArrowLeft: pan(-1, 0),
        ArrowRight: pan(1, 0),
        ArrowUp: pan(0, -1),
        ArrowDown: pan(0, 1),
      };
      const action = event.ctrlKey || event.metaKey || event.altKey ? undefined : keys[event.key];
      if (action) event.preventDefault();
      action?.();
    },
    onWheel(event: TargetedWheelEvent<HTMLElement>) {
      if (!event.ctrlKey && !event.metaKey) return;
      event.preventDefault();
      zoomBy(ZOOM_STEP ** Math.max(-1, Math.min(1, -event.deltaY / 40)), [event.clientX, event.clientY]);
    },
    onPointerDown(event: TargetedPointerEvent<HTMLElement>) {
      drag.current = { from: [event.clientX, event.clientY], moved: false };
    },
    // After a click the arrow keys should step; they pan only when the keyboard has come here.
    onMouseDown(event: MouseEvent) {
      event.preventDefault();
      focusPane();
    },
    onPointerMove(event: TargetedPointerEvent<HTMLElement>) {
      const onScrollBar = event.target === event.currentTarget && !drag.current.moved;
      if (event.pointerType !== "mouse" || event.buttons !== 1 || onScrollBar) return;
      const [dx, dy] = [drag.current.from[0] - event.clientX, drag.current.from[1] - event.clientY];
      if (!drag.current.moved && Math.hypot(dx, dy) < DRAG_SLACK) return;
      // Once captured, the pointer clicks no node.
      event.currentTarget.setPointerCapture(event.pointerId);
      drag.current = { from: [event.clientX, event.clientY], moved: true };
      event.currentTarget.scrollBy(dx, dy);
    },
  };
  return { scale, band, actions, handlers };
}
