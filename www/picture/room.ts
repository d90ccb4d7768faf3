/** The room that a picture has. */

import { useLayoutEffect, useRef, useState } from "preact/hooks";

export interface Room {
  /** In a drawing's units. */
  width: number;
  height: number;
  /** Pixels to a unit. It follows the size of type, so that Present enlarges pictures too. */
  unit: number;
}

export function useRoom() {
  const stage = useRef<HTMLDivElement>(null);
  const [room, setRoom] = useState<Room | null>(null);
  useLayoutEffect(() => {
    const element = stage.current;
    if (!element) return;
    const observer = new ResizeObserver(() => {
      const unit = parseFloat(getComputedStyle(element).fontSize) / 16;
      const [width, height] = [element.offsetWidth, element.offsetHeight].map((size) => Math.floor((size - 1) / unit));
      if (width && height) setRoom({ width: Math.max(1, width), height: Math.max(1, height), unit });
    });
    observer.observe(element);
    return () => observer.disconnect();
  }, []);
  return { stage, room };
}
