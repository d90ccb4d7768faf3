/** Making shapes, for the pictures that are laid out here because they need the true width of their text. */

import type { Shape, ShapeKind, Tone } from "../protocol";
import { variables } from "../state/analysis";
import { withMinus } from "../ui/words";

export type Xy = [number, number];

export const TYPE_SIZE = 15;
export const LINE_HEIGHT = 18;
export const FACES: Partial<Record<ShapeKind, string>> = { maths: "--serif", code: "--mono", words: "--sans" };

export function shape(kind: ShapeKind, tone: Tone, size: number, points: Xy[], more: Partial<Shape> = {}): Shape {
  return { kind, tone, size, points, fill: 0, dash: "solid", text: "", anchor: 0, ...more };
}

export function box(tone: Tone, size: number, [x, y]: Xy, [width, height]: Xy, more: Partial<Shape> = {}): Shape {
  return shape("box", tone, size, [[x, y], [x + width, y + height]], more); // prettier-ignore
}

/** The text in runs, of which the program's variables are set in italics. */
export function runsOf(text: string): { text: string; italic: boolean }[] {
  return withMinus(text)
    .split(/([\p{L}_][\p{L}\d_]*)/u)
    .map((text) => ({ text, italic: variables.value.has(text) }));
}

let ruler: CanvasRenderingContext2D | null | undefined;
const families: Partial<Record<ShapeKind, string>> = {};

export function measure(text: string, kind: ShapeKind = "maths", size = TYPE_SIZE, italics = kind === "maths"): number {
  ruler ??= document.createElement("canvas").getContext("2d");
  if (!ruler) return text.length * size * 0.6;
  families[kind] ??= getComputedStyle(document.body).getPropertyValue(FACES[kind] ?? "--serif");
  let width = 0;
  for (const run of italics ? runsOf(text) : [{ text, italic: false }]) {
    ruler.font = `${run.italic ? "italic " : ""}${size}px ${families[kind]}`;
    width += ruler.measureText(run.text).width;
  }
  return width;
}

/** Fills lines of this width with the items, in order. An item that is wider stands alone. */
export function fill<T>(items: T[], width: number, widthOf: (item: T) => number): T[][] {
  const lines: T[][] = [];
  let left = -1;
  for (const item of items) {
    const needed = widthOf(item);
    if (needed > left) {
      lines.push([]);
      left = width;
    }
    lines.at(-1)?.push(item);
    left -= needed;
  }
  return lines;
}

/** Breaks text at its spaces, but not within an interval. */
export function wrap(text: string, width: number, kind: ShapeKind = "maths", size = TYPE_SIZE): string[] {
  const words = text.match(/(?:[[(][^[\]()]{1,24}[\])]|\S){1,40}\s*/gu) ?? [];
  return fill(words, width, (word) => measure(word, kind, size)).map((line) => line.join("").trimEnd());
}
