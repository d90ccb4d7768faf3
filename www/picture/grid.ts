/** A table as a drawing, so that it can be exported as one. */

import type { Drawing } from "../protocol";
import { measure, shape, TYPE_SIZE } from "./shapes";

const ROW_HEIGHT = 24;

/** The first row and the first column are the headings. */
export function gridDrawing(grid: string[][], description: string): Drawing {
  const columns = grid[0] ?? [];
  const widths = columns.map((_, x) => 16 + 1.1 * Math.max(...grid.map((row) => measure(row[x] ?? ""))));
  const left = (x: number) => widths.slice(0, x).reduce((sum, width) => sum + width, 0);
  const width = left(columns.length);
  const height = ROW_HEIGHT * grid.length;
  const texts = grid.flatMap((row, y) =>
    row.map((text, x) =>
      shape("maths", "ink", TYPE_SIZE, [[(left(x) + left(x + 1)) / 2, (y + 0.5) * ROW_HEIGHT]], { text }),
    ),
  );
  const rules = [
    shape("line", "ink", 0.8, [[0, ROW_HEIGHT], [width, ROW_HEIGHT]]), // prettier-ignore
    shape("line", "ink", 0.8, [[left(1), 0], [left(1), height]]), // prettier-ignore
  ];
  return { width, height, description, shapes: [...rules, ...texts] };
}
