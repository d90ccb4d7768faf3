/** A drawing as a file that stands alone: dark on white, whatever the page's theme. */

import { render } from "preact";
import type { Drawing, Export } from "../../protocol";
import { warn } from "../../state/notice";
import { ask, usePictureExports } from "../kit";
import { Shapes } from "./Shapes";
import { LINE_HEIGHT, shape, wrap } from "./shapes";

/** The page's own typeface is not in the file, and these have much the same widths. */
const SERIF = '"STIX Two Text", "Times New Roman", "Liberation Serif", serif';

/** Offers the drawing in the Export menu, if there is one. */
export function useDrawingExports(name: string, make: (() => Drawing) | null | undefined) {
  const svg = async (drawing: Drawing) => ({
    text: svgOf(drawing),
    fileName: `${name}.svg`,
    mediaType: "image/svg+xml",
  });
  async function tikz(drawing: Drawing): Promise<Export | null> {
    const reply = await ask("tikz", drawing);
    if ("ok" in reply) return { text: reply.ok, fileName: `${name}.tex`, mediaType: "application/x-tex" };
    warn(reply.error.message);
    return null;
  }
  usePictureExports(
    make
      ? [
          { label: "SVG", make: () => svg(make()) },
          { label: "TikZ", make: () => tikz(make()) },
        ]
      : [],
  );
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
  probe.style.colorScheme = "light";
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
