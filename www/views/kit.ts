/** All that a view needs from the rest of the page. Reading a signal's `value` while drawing follows it. */

import { signal } from "@preact/signals";
import type { ComponentType } from "preact";
import { useLayoutEffect } from "preact/hooks";
import type { Export, Outline } from "../protocol";

export { ask } from "../analyser/client";
export { activePoint, frame, settled } from "../state/frame";
export { useAnswer } from "../state/query";
export { layout, predicting, selectedPoint, shownVariables, step, togglePoint } from "../state/scene";
export { goTo } from "../stepping/moves";
export { Derivation, Maths, OperatorSign, Prose } from "../ui/Maths";
export { Pager, usePage } from "../ui/Pager";
export { PointBadge } from "../ui/PointBadge";
export { Empty } from "./Empty";

export interface ViewProps {
  outline: Outline;
}

export interface View {
  /** In lower case, it is the view's name in links. */
  title: string;
  Component: ComponentType<ViewProps>;
  /** It shows the result whatever the step, so Predict hides it. */
  showsResult?: boolean;
  /** It takes the whole pane and does its own scrolling. */
  fills?: boolean;
}

export interface PictureExport {
  /** Such as "SVG". */
  label: string;
  /** Null if it has told the user why there is none. */
  make(): Promise<Export | null>;
}

export const pictureExports = signal<PictureExport[]>([]);

/** Offers these in the Export menu for as long as the view is shown. */
export function usePictureExports(exports: PictureExport[]) {
  useLayoutEffect(() => {
    pictureExports.value = exports;
    return () => {
      pictureExports.value = [];
    };
  });
}
