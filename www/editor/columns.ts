/** How the editor's width is shared between the code and the states. */

export interface Columns {
  /** In characters of code. */
  code: number;
  /** There is no room for two columns, so states go under their lines. */
  stacked: boolean;
  /** About how many characters a folded state may have. */
  budget: number;
}

/** The states' type is narrower than the code's. */
const STATE_CHARACTERS_PER_COLUMN = 1.2;
/** The point's number and the ∇ toggle. */
const STATE_MARGINS = 8;
const LEAST_FOR_STATES = 22;
/** Widths are multiples of this, so that the states do not move at every keystroke. */
const GRAIN = 4;

/** `available` is in characters of code. */
export function shareWidth(source: string, available: number): Columns {
  const lines = source.replaceAll("\t", "    ").split("\n");
  const widest = (texts: string[]) => {
    const most = texts.reduce((most, text) => Math.max(most, text.trimEnd().length), 0);
    return Math.ceil((most + 2) / GRAIN) * GRAIN;
  };
  // Comments may wrap sooner than code.
  const needed = widest(lines.map((line) => line.replace(/(\/\/|#|\/\*).*/, "")));
  const most = Math.min(available - LEAST_FOR_STATES, available * 0.6);
  const stacked = needed > most + GRAIN && available < 2.6 * LEAST_FOR_STATES;
  const wanted = Math.max(needed, Math.min(widest(lines), available / 2), available / 3);
  const code = Math.floor(stacked ? available : Math.min(wanted, Math.max(most, Math.min(needed, most + GRAIN))));
  const perRow = ((stacked ? available : available - code) - STATE_MARGINS) * STATE_CHARACTERS_PER_COLUMN;
  // A short program can afford taller states.
  const rows = lines.length <= 16 ? 2.5 : perRow < 24 ? 1.7 : 1;
  return { code, stacked, budget: Math.max(16, Math.floor(perRow * rows)) };
}
