/** A drawing as an SVG file that stands alone: dark on white whatever the theme, and with its own typeface. */

import { render } from "preact";
import type { Drawing, Shape } from "../protocol";
import italic from "../style/fonts/stix-italic.woff2?inline";
import upright from "../style/fonts/stix-math.woff2?inline";
import { Shapes } from "./Canvas";
import { measure } from "./shapes";

const FONTS = `
@font-face { font-family: "STIX Subset"; src: url("${upright}"); }
@font-face { font-family: "STIX Subset"; font-style: italic; src: url("${italic}"); }`;
/** Some drawing programs ignore a file's own fonts. These have much the same widths. */
const FAMILIES = '"STIX Subset", "STIX Two Text", "Times New Roman", "Liberation Serif", serif';

/** Each text states its length, so that it keeps its place in any typeface. */
const lengthOf = ({ text, kind, size }: Shape) => measure(text, "maths", size, kind === "maths");

export async function svgOf({ width, height, description, shapes }: Drawing): Promise<string> {
  await Promise.all(["", "italic"].map((style) => document.fonts.load(`${style} 1em "STIX Subset"`)));
  const probe = document.body.appendChild(document.createElement("div"));
  probe.dataset.theme = "light";
  function theme(name: string) {
    if (["--serif", "--sans", "--mono"].includes(name)) return FAMILIES;
    return name === "--paper" ? "white" : getComputedStyle(probe).getPropertyValue(name).trim();
  }
  const holder = document.createElement("div");
  const [wide, high] = [Math.ceil(width), Math.ceil(height)];
  render(
    <svg width={wide} height={high} viewBox={`0 0 ${wide} ${high}`} role="img">
      <title>{description}</title>
      <style>{FONTS}</style>
      <rect width={wide} height={high} fill="white" />
      <Shapes shapes={shapes} theme={theme} lengthOf={lengthOf} />
    </svg>,
    holder,
  );
  const text = new XMLSerializer().serializeToString(holder.firstElementChild ?? holder);
  render(null, holder);
  probe.remove();
  return `<?xml version="1.0" encoding="UTF-8"?>\n${text}\n`;
}
