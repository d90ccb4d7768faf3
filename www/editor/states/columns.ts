/** How the editor's width is shared between the code and the states. */

export interface Columns {
  /** In characters of code. */
  code: number;
  /** About how many characters of a state fit beside a line; 0 if there is no room for two columns. */
  beside: number;
  /** And how many under it. */
  under: number;
  /** How many rows a folded state may take. */
  rows: number;
}

/** The states' type is narrower than the code's. */
const STATE_CHARACTERS_PER_COLUMN = 1.15;
/** The point's number and the ∇ toggle. */
const STATE_MARGINS = 8;
const LEAST_FOR_STATES = 17;
/** In Present the other states give way, so their column needs room only for the points' numbers. */
const LEAST_FOR_NUMBERS = 12;
/** Widths are multiples of this, so that the states do not move at every keystroke. */
const GRAIN = 3;
/** Rather than squeeze every state, this share of the lines may wrap. */
const MAY_WRAP = 0.06;
/** In a long program, one long line does not move all the states. */
const OUTLIERS = 0.01;
/** What Present has room for at its full size of type. */
const FULL_SIZE = { lines: 9, characters: 21 };
/** Of the full size. Smaller type could not be read from the back row. */
const LEAST_SCALE = 0.8;

/** The program's needs, in characters. */
export interface Widths {
  lines: number;
  longest: number;
  /** Enough for the code of all but a few lines. */
  needed: number;
}

export function widthsOf(source: string): Widths {
  const lines = source.trimEnd().replaceAll("\t", "    ").split("\n");
  const withoutComments = lines.map((line) => line.replace(/(\/\/|#|\/\*).*/, ""));
  return { lines: lines.length, longest: widthOf(lines, OUTLIERS), needed: widthOf(withoutComments, MAY_WRAP) };
}

/** The width in which only the share `wrapping` of the lines wraps. */
function widthOf(lines: string[], wrapping: number): number {
  const longestFirst = lines.map((line) => line.trimEnd().length).sort((a, b) => b - a);
  const length = longestFirst[Math.floor(lines.length * wrapping)] ?? 0;
  return Math.ceil((length + 1) / GRAIN) * GRAIN;
}

/** Present sets a long or wide program smaller. */
export function presentScale({ lines, needed }: Widths): number {
  return Math.max(LEAST_SCALE, Math.min(1, FULL_SIZE.lines / lines, FULL_SIZE.characters / needed));
}

/** `available` is in characters of code. */
export function shareWidth({ lines, longest, needed }: Widths, available: number, presenting: boolean): Columns {
  const characters = (width: number) => Math.max(1, Math.floor((width - STATE_MARGINS) * STATE_CHARACTERS_PER_COLUMN));
  const under = characters(available);
  const short = lines <= (presenting ? FULL_SIZE.lines : 16);

  let most = available - (presenting ? LEAST_FOR_NUMBERS : LEAST_FOR_STATES);
  if (!short && !presenting) most = Math.min(most, available * 0.6);
  if (!presenting && needed > most && available < 3.5 * LEAST_FOR_STATES) {
    return { code: Math.floor(available), beside: 0, under, rows: short ? 2 : 1 };
  }

  const comfortable = presenting ? 0 : Math.min(longest + GRAIN, available * 0.46);
  const code = Math.floor(Math.min(Math.max(needed, comfortable, available / 3), most));
  const beside = characters(available - code);
  // A short program can afford taller states, and a narrow column needs them.
  if (presenting) return { code, beside, under, rows: short ? 2 : 1 };
  return { code, beside, under, rows: short ? 3 : beside < 30 ? 2 : 1 };
}
