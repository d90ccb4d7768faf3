/** Figures, and the Markdown that shows them. Times are in milliseconds and sizes in bytes. */

export interface Row {
  cells: string[];
  target: string;
  met: boolean;
}

export interface Table {
  columns: string[];
  rows: Row[];
}

export function markdown({ columns, rows }: Table): string {
  const line = (cells: string[]) => `| ${cells.map((cell) => cell.replaceAll("|", "\\|")).join(" | ")} |`;
  const head = [...columns, "target", "met"];
  const body = rows.map(({ cells, target, met }) => line([...cells, target, met ? "yes" : "**no**"]));
  return [line(head), `|${"---|".repeat(head.length)}`, ...body].join("\n");
}

export const count = (value: number) => value.toLocaleString("en");
const rounded = (value: number) => value.toLocaleString("en", { maximumSignificantDigits: 3 });

export const ratio = (value: number) => `${value.toFixed(1)}×`;

/** Stands for a figure of a run that never ended. */
const NONE = "–";

export function time(ms: number): string {
  if (!Number.isFinite(ms)) return NONE;
  return ms < 1000 ? `${rounded(ms)} ms` : `${rounded(ms / 1000)} s`;
}

export function size(bytes: number): string {
  if (!Number.isFinite(bytes)) return NONE;
  if (bytes < 1e6) return `${rounded(bytes / 1e3)} kB`;
  return bytes < 1e9 ? `${rounded(bytes / 1e6)} MB` : `${rounded(bytes / 1e9)} GB`;
}

export function median(values: number[]): number {
  return values.toSorted((a, b) => a - b)[values.length >> 1] ?? NaN;
}
