import type { Verdict } from "../protocol";
import "./verdict.css";

export const VERDICTS: Record<Verdict, { sign: string; word: string; alarm: boolean }> = {
  fails: { sign: "✕", word: "fails", alarm: true },
  possible: { sign: "?", word: "may fail", alarm: true },
  proved: { sign: "✓", word: "proved", alarm: false },
  unreachable: { sign: "–", word: "unreachable", alarm: false },
};

export function VerdictLabel({ verdict }: { verdict: Verdict }) {
  return (
    <span class={`verdict ${verdict}`}>
      <span class="verdict-sign" aria-hidden="true" data-sign={VERDICTS[verdict].sign} />
      {VERDICTS[verdict].word}
    </span>
  );
}
