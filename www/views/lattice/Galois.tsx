/** Sets of integers on number lines, or of points in a plane: what went in, and γ of what came out. */

import type { Calculated } from "../../protocol";
import { Maths } from "../kit";

/** The picture's units for one step along an axis, and around the axes. */
const STEP = 20;
const MARGIN = 30;

export function Galois({ picture }: { picture: Calculated }) {
  const { axes, ends, sets } = picture;
  const [lo, hi] = ends;
  const numbers = Array.from({ length: hi - lo + 1 }, (_, at) => lo + at);
  const every = numbers.length > 14 || Math.max(-lo, hi) > 99 ? 5 : 1;
  const ticks = numbers.filter((n) => n % every === 0);
  const width = (hi - lo) * STEP + 2 * MARGIN;
  const across = (n = 0) => MARGIN + (n - lo) * STEP;
  const up = (n = 0) => width - across(n);
  // The result is drawn as discs; what went in, as dots and as rings.
  const look = (index: number) => (index === sets.length - 1 ? "result" : index === 0 ? "first" : "second");
  const radius = (index: number) => ({ result: 7.5, first: 2.8, second: 5 })[look(index)];
  const label = (n: number) => String(n).replace("-", "−");

  if (axes.length === 1) {
    return (
      <figure class="galois">
        {sets.map(({ label: name, points }, index) => (
          <div key={index}>
            <Maths text={name} />
            <svg
              viewBox={`0 0 ${width} 34`}
              style={{ maxWidth: `${width / 11}rem` }}
              role="img"
              aria-label={`${name} holds ${points.join(", ") || "nothing"} between ${lo} and ${hi}`}
            >
              <path
                class="axis"
                d={`M${MARGIN / 2} 10H${width - MARGIN / 2}${numbers.map((n) => `M${across(n)} 7v6`).join("")}`}
              />
              {points.map(([n]) => (
                <circle class={look(index) === "result" ? "result" : "first"} cx={across(n)} cy={10} r={5} />
              ))}
              {ticks.map((n) => (
                <text x={across(n)} y={29}>
                  {label(n)}
                </text>
              ))}
            </svg>
          </div>
        ))}
      </figure>
    );
  }

  const grid = numbers.map((n) => `M${across(n)} ${up(lo)}V${up(hi)}M${across(lo)} ${up(n)}H${across(hi)}`);
  const description = sets.map(({ label, points }) => `${label} holds ${points.length} of the points shown`);
  return (
    <figure class="galois plane">
      <svg viewBox={`0 0 ${width} ${width}`} role="img" aria-label={description.join("; ")}>
        <path class="grid" d={grid.join("")} />
        {lo <= 0 && hi >= 0 && (
          <path class="axis" d={`M${across(0)} ${up(lo)}V${up(hi)}M${across(lo)} ${up(0)}H${across(hi)}`} />
        )}
        {sets
          .map(({ points }, index) =>
            points.map(([x, y]) => <circle class={look(index)} cx={across(x)} cy={up(y)} r={radius(index)} />),
          )
          .toReversed()}
        {ticks.map((n) => (
          <>
            <text x={across(n)} y={width - 8}>
              {label(n)}
            </text>
            <text x={11} y={up(n) + 3}>
              {label(n)}
            </text>
          </>
        ))}
        <text class="name" x={width - 12} y={up(lo) + 3}>
          {axes[0]}
        </text>
        <text class="name" x={across(lo)} y={14}>
          {axes[1]}
        </text>
      </svg>
      <figcaption>
        {sets.map(({ label }, index) => (
          <p>
            <svg viewBox="-9 -9 18 18" aria-hidden="true">
              <circle class={look(index)} r={radius(index)} />
            </svg>{" "}
            <Maths text={label} />
          </p>
        ))}
      </figcaption>
    </figure>
  );
}
