import { useLayoutEffect, useMemo, useRef, useState } from "preact/hooks";
import type { Mark, Outline } from "../protocol";
import { shownStep } from "../state/frame";
import { predicting } from "../state/scene";
import { OPERATORS } from "../ui/Maths";
import { goTo } from "./moves";

/** In pixels: two signs closer than this would overlap. */
const SIGN_WIDTH = 16;

/** A slider over the steps, marked with phases, rounds, and each ∇ and Δ. */
export function Timeline({ outline, spoken }: { outline: Outline; spoken: string }) {
  const at = shownStep.value ?? outline.steps + 1;
  // Predict shows neither what comes nor how much.
  const known = predicting.value ? at : Infinity;
  const length = predicting.value ? Math.max(10, Math.ceil((at + 1) / 10) * 10) : outline.steps + 1;
  const percent = (step: number) => `${(100 * step) / length}%`;

  const track = useRef<HTMLDivElement>(null);
  const [width, setWidth] = useState(0);
  useLayoutEffect(() => {
    const observer = new ResizeObserver(([entry]) => setWidth(entry?.contentRect.width ?? 0));
    if (track.current) observer.observe(track.current);
    return () => observer.disconnect();
  }, []);

  const markings = useMemo(() => {
    const { stretches, rounds, marks } = outline.timeline;
    const x = (step: number) => ((width * Math.min(step, known)) / length).toFixed(1);
    // One path for each look: a long program has hundreds of stretches.
    const paths = new Map<string, string>();
    const trace = (look: string, piece: string) => paths.set(look, (paths.get(look) ?? "") + piece);
    for (const { from, to, phase, backward } of stretches) {
      if (from < known) trace(`stretch ${phase} ${backward ? "backward" : ""}`, `M${x(from)} 2H${x(to)}`);
    }
    for (const end of rounds.length * SIGN_WIDTH < width ? rounds : []) {
      if (end <= known) trace("tick", `M${Math.round(Number(x(end))) + 0.5} -3v10`);
    }
    return (
      <>
        <svg>
          {[...paths].map(([look, d]) => (
            <path class={look} d={d} />
          ))}
        </svg>
        {spacedOut(marks, (length * SIGN_WIDTH) / width).map(
          ({ step, operator }) =>
            step <= known && (
              <span
                class={`sign operator ${operator}`}
                style={{ left: percent(step) }}
                data-sign={OPERATORS[operator].symbol}
              />
            ),
        )}
      </>
    );
  }, [outline, known, length, width]);

  return (
    <div class="timeline">
      <div ref={track} class="track" aria-hidden="true">
        {markings}
      </div>
      <input
        type="range"
        aria-label="Step"
        aria-valuetext={spoken}
        max={length}
        value={at}
        onInput={({ currentTarget }) => {
          currentTarget.valueAsNumber = Math.min(currentTarget.valueAsNumber, known);
          goTo(currentTarget.valueAsNumber);
        }}
      />
    </div>
  );
}

function spacedOut(marks: Mark[], gap: number): Mark[] {
  let free = 0;
  return marks.filter(({ step }) => {
    if (step < free) return false;
    free = step + gap;
    return true;
  });
}
