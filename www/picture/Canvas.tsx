/** A drawing's shapes as SVG. */

import type { ComponentChildren } from "preact";
import { useMemo } from "preact/hooks";
import type { Drawing, Shape } from "../protocol";
import { FACES, runsOf, type Xy } from "./shapes";

interface CanvasProps {
  drawing: Drawing;
  /** Pixels to a unit. */
  scale: number;
  /** Only what lies between these heights is drawn. */
  band?: Xy;
  children?: ComponentChildren;
}

export function Canvas({ drawing, scale, band: [top, bottom] = [-Infinity, Infinity], children }: CanvasProps) {
  const { width, height, description, shapes } = drawing;
  const inBand = ({ points }: Shape) => points.some(([, y]) => y >= top) && points.some(([, y]) => y <= bottom);
  // Each shape keeps its place in the list, and so its element, as the band moves.
  const drawn = useMemo(
    () => <Shapes shapes={shapes.map((shape) => (inBand(shape) ? shape : null))} />,
    [shapes, top, bottom],
  );
  return (
    <svg
      role="img"
      aria-label={description}
      width={width * scale}
      height={height * scale}
      viewBox={`0 0 ${width} ${height}`}
    >
      {drawn}
      {children}
    </svg>
  );
}

interface ShapesProps {
  shapes: (Shape | null)[];
  /** The value of a variable of the theme. */
  theme?: (name: string) => string;
  /** The length that a text is held to. */
  lengthOf?: (shape: Shape) => number;
}

export function Shapes({ shapes, theme = (name) => `var(${name})`, lengthOf }: ShapesProps) {
  return (
    <g stroke-linecap="round" stroke-linejoin="round">
      {shapes.map((shape) => shape && draw(shape, theme, lengthOf))}
    </g>
  );
}

const rounded = (value: number) => Math.round(value * 100) / 100;
const list = (points: Xy[]) => points.map((point) => point.map(rounded).join(",")).join(" ");

function draw(shape: Shape, theme: (name: string) => string, lengthOf?: (shape: Shape) => number) {
  const { kind, points, size, fill, text } = shape;
  const [[x, y] = [0, 0], [right, bottom] = [0, 0]] = points;
  if (points.length === 0) return null;
  const colour = theme(`--${shape.tone}`);
  const dashes = { solid: undefined, dashed: `5 ${size + 3}`, dotted: `0 ${size + 3}` }[shape.dash];
  const stroke = size > 0 && { stroke: colour, "stroke-width": size, "stroke-dasharray": dashes };
  const filling = fill > 0 ? { fill: colour, "fill-opacity": fill } : { fill: "none" };
  const marks = (mark: string) => points.map((point) => `M${list([point])}${mark}`).join("");
  const radius = rounded(size);
  const diameter = rounded(2 * size);
  const circle = `m-${radius} 0a${radius} ${radius} 0 1 0 ${diameter} 0a${radius} ${radius} 0 1 0-${diameter} 0`;
  switch (kind) {
    case "line":
      return <polyline points={list(points)} fill="none" {...stroke} />;
    case "polygon":
      return <polygon points={list(points)} {...filling} {...stroke} />;
    case "box": {
      const [width, height] = [rounded(right - x), rounded(bottom - y)];
      return <rect x={rounded(x)} y={rounded(y)} width={width} height={height} rx={5} {...filling} {...stroke} />;
    }
    case "arrow": {
      const { shaft, head } = arrow(points, size);
      return (
        <g>
          <path d={`M${list(shaft.slice(0, 1))}C${list(shaft.slice(1))}`} fill="none" {...stroke} />
          <polygon points={list(head)} fill={colour} />
        </g>
      );
    }
    case "discs":
      return <path d={marks(circle)} {...filling} />;
    case "rings":
      return <path d={marks(circle)} fill={theme("--paper")} stroke={colour} stroke-width={1.5} />;
    case "crosses": {
      const cross = `m-${radius}-${radius}l${diameter} ${diameter}m0-${diameter}l-${diameter} ${diameter}`;
      return <path d={marks(cross)} stroke={colour} stroke-width={1.1} />;
    }
    default:
      if (text === "") return null;
      return (
        <text
          x={rounded(x)}
          y={rounded(y + 0.3 * size)}
          fill={colour}
          font-size={size}
          style={{ fontFamily: theme(FACES[kind] ?? "") }}
          text-anchor={["start", "middle", "end"][shape.anchor + 1]}
          {...(lengthOf && { textLength: rounded(lengthOf(shape)), lengthAdjust: "spacingAndGlyphs" })}
          {...(fill > 0 && { stroke: theme("--paper"), "stroke-width": 5, "paint-order": "stroke" })}
        >
          {kind === "maths"
            ? runsOf(text).map((run) => (run.italic ? <tspan font-style="italic">{run.text}</tspan> : run.text))
            : text}
        </text>
      );
  }
}

/** The shaft stops within the head, or it would blunt it. */
function arrow(points: Xy[], width: number): { shaft: Xy[]; head: Xy[] } {
  const [x, y] = points.at(-1) ?? [0, 0];
  const [fromX, fromY] = points.findLast((point) => Math.hypot(point[0] - x, point[1] - y) > 3) ?? [x, y - 1];
  const scale = (5.5 + 1.8 * width) / Math.hypot(x - fromX, y - fromY);
  const [dx, dy] = [(x - fromX) * scale, (y - fromY) * scale];
  const at = (back: number, aside: number): Xy => [x - back * dx - aside * dy, y - back * dy + aside * dx];
  return { shaft: [...points.slice(0, -1), at(0.7, 0)], head: [at(0, 0), at(1, 0.42), at(0.78, 0), at(1, -0.42)] };
}
