/** A drawing as a file that stands alone: dark on white, whatever the page's theme. */

import { render } from "preact";
import { useLayoutEffect } from "preact/hooks";
import { ask } from "../analyser/client";
import type { Drawing } from "../protocol";
import { orWarn } from "../state/notice";
import { pictureOffers, type Offer } from "../state/transfer";
import { Shapes } from "./Canvas";
import { LINE_HEIGHT, shape, wrap } from "./shapes";

/** The page's own typeface is not in the file, and these have much the same widths. */
const SERIF = '"STIX Two Text", "Times New Roman", "Liberation Serif", serif';

/** Each gives null if it has told the user why it cannot. */
type Draw = () => Drawing | Promise<Drawing | null>;
type Write = (drawing: Drawing) => string | Promise<string | null>;

/** Offers the drawing in the Export menu, if there is one. */
export function useDrawingExports(name: string, make: Draw | null | undefined) {
  useLayoutEffect(() => {
    pictureOffers.value = make ? offers(name, make) : [];
    return () => void (pictureOffers.value = []);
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

function svgOf({ width, height, description, shapes }: Drawing): string {
  const probe = document.body.appendChild(document.createElement("div"));
  probe.dataset.theme = "light";
  const known = new Map([
    ["--serif", SERIF],
    ["--paper", "white"],
  ]);
  function theme(name: string) {
    if (!known.has(name)) {
      probe.style.color = `var(${name})`;
      const style = getComputedStyle(probe);
      known.set(name, ["--sans", "--mono"].includes(name) ? style.getPropertyValue(name) : style.color);
    }
    return known.get(name) ?? "";
  }
  const holder = document.createElement("div");
  const [wide, high] = [Math.ceil(width), Math.ceil(height)];
  render(
    <svg width={wide} height={high} viewBox={`0 0 ${wide} ${high}`} role="img">
      <title>{description}</title>
      <rect width={wide} height={high} fill="white" />
      <Shapes shapes={shapes} theme={theme} />
    </svg>,
    holder,
  );
  const text = new XMLSerializer().serializeToString(holder.firstElementChild ?? holder);
  render(null, holder);
  probe.remove();
  return `<?xml version="1.0" encoding="UTF-8"?>\n${text}\n`;
}
