/** How the editor's width is shared between the code and the states. */

export interface Columns {
  /** In characters of code. */
  code: number;
  /** There is no room for two columns, so states go under their lines. */
  stacked: boolean;
  /** About how many characters of a state fit on one row. */
  perRow: number;
  /** How many rows a folded state may take. */
  rows: number;
}

/** The states' type is narrower than the code's. */
const STATE_CHARACTERS_PER_COLUMN = 1.2;
/** The point's number and the ∇ toggle. */
const STATE_MARGINS = 8;
const LEAST_FOR_STATES = 17;
/** Widths are multiples of this, so that the states do not move at every keystroke. */
const GRAIN = 3;
/** Rather than squeeze every state, this share of the lines may wrap. */
const MAY_WRAP = 0.06;
/** In a long program, one long line does not move all the states. */
const OUTLIERS = 0.01;

/** The program's needs, in characters. */
interface Widths {
  lines: number;
  longest: number;
  /** Enough for the code of all but a few lines. */
  needed: number;
}

export function widthsOf(source: string): Widths {
  const lines = source.replaceAll("\t", "    ").split("\n");
  const width = (texts: string[], wrapping: number) => {
    const lengths = Uint32Array.from(texts.map((text) => text.trimEnd().length)).sort();
    return Math.ceil(((lengths.at(-1 - Math.floor(texts.length * wrapping)) ?? 0) + 1) / GRAIN) * GRAIN;
  };
  const withoutComments = lines.map((line) => line.replace(/(\/\/|#|\/\*).*/, ""));
  return { lines: lines.length, longest: width(lines, OUTLIERS), needed: width(withoutComments, MAY_WRAP) };
}

/** `available` is in characters of code. */
export function shareWidth({ lines, longest, needed }: Widths, available: number): Columns {
  const comfortable = Math.max(Math.min(longest + GRAIN, available * 0.46), available / 3);
  const short = lines <= 16;
  const most = Math.min(available - LEAST_FOR_STATES, short ? Infinity : available * 0.6);
  const stacked = needed > most && available < 3.5 * LEAST_FOR_STATES;
  const code = Math.floor(stacked ? available : Math.min(Math.max(needed, comfortable), most));
  const perRow = Math.floor(((stacked ? available : available - code) - STATE_MARGINS) * STATE_CHARACTERS_PER_COLUMN);
  // A short program can afford taller states.
  return { code, stacked, perRow, rows: short ? 2.7 : perRow < 24 ? 1.75 : 1 };
}
