/** Offers a drawing as a file. */

import { useLayoutEffect } from "preact/hooks";
import { ask } from "../analyser/client";
import type { Drawing } from "../protocol";
import { orWarn } from "../state/notice";
import { pictureOffers, type Offer } from "../state/transfer";
import { LINE_HEIGHT, shape, wrap } from "./shapes";
import { svgOf } from "./svg";

/** Each gives null if it has told the user why it cannot. */
type Draw = () => Drawing | Promise<Drawing | null>;
type Write = (drawing: Drawing) => Promise<string | null>;

/** Offers the drawing in the Export menu, if there is one. */
export function useDrawingExports(name: string, make: Draw | null | undefined) {
  useLayoutEffect(() => {
    pictureOffers.value = make ? offers(name, make) : [];
    return () => {
      pictureOffers.value = [];
    };
  });
}

function offers(name: string, draw: Draw): Offer[] {
  const offer = (label: string, ending: string, mediaType: string, write: Write): Offer => ({
    label,
    async make() {
      const drawing = await draw();
      const text = drawing && (await write(drawing));
      return text === null ? null : { text, fileName: `${name}.${ending}`, mediaType };
    },
  });
  return [
    offer("SVG", "svg", "image/svg+xml", svgOf),
    offer("TikZ", "tex", "application/x-tex", (drawing) => ask("tikz", drawing).then(orWarn)),
  ];
}

/** With a formula and some sentences underneath. */
export function captioned(drawing: Drawing, formula: string, notes: string[]): Drawing {
  const width = Math.max(drawing.width, 280);
  const lines = [
    ...wrap(formula, width - 24).map((text) => ({ text, kind: "maths", tone: "ink", size: 15 }) as const),
    ...wrap(notes.join(" "), width - 24, "words", 12).map(
      (text) => ({ text, kind: "words", tone: "muted", size: 12 }) as const,
    ),
  ];
  const shapes = lines.map(({ text, kind, tone, size }, line) =>
    shape(kind, tone, size, [[8, drawing.height + (line + 1) * LINE_HEIGHT]], { text, anchor: -1 }),
  );
  const height = drawing.height + (lines.length + 1) * LINE_HEIGHT;
  return { ...drawing, width, height, shapes: [...drawing.shapes, ...shapes] };
}
