/** What the page tells the worker that lays a graph out, and what it gets back. Only the page can measure text. */

import type { Xy } from "../../picture/shapes";
import type { ArrowKind } from "../../protocol";

export const CODE_HEIGHT = 15;

export interface Plan {
  /** By point, in order. A heading stands above its node. */
  nodes: Map<number, { size: Xy; headed: boolean }>;
  /** `width` is that of the longest line of code. */
  arrows: { from: number; to: number; kind: ArrowKind; code: string[]; width: number }[];
}

export interface Placed {
  /** The top left corner. */
  at: Xy;
  size: Xy;
}

export interface Route {
  /** Cubic Bézier segments. */
  curve: Xy[];
  code: string[];
  /** The left end of the code's first line. */
  codeAt: Xy;
}

export interface Layout {
  width: number;
  height: number;
  /** By point, with those outside the window that an arrow leads to. */
  nodes: Map<number, Placed>;
  /** One for each arrow. */
  routes: Route[];
}
