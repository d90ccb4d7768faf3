import { useMemo, useRef } from "preact/hooks";
import { LineCells, OperatorSign, Pager, Prose, step, togglePoint, useAnswer, usePage, type ViewProps } from "../kit";

const PAGE = 24;

/** The whole system of equations, with that of `focus` marked. */
export function System({ outline, focus }: ViewProps & { focus: number | null }) {
  const points = outline.points.length;
  // Unrolling gives a point several equations, and only the answer tells how many there are.
  const total = useRef(points);
  const page = usePage(PAGE, Math.max(points, total.current), focus);
  // Each pass has its own system.
  const onePass = outline.timeline.stretches.every(({ pass }) => pass === 0);
  const { answer } = useAnswer("equations", { first: page.first, count: PAGE, step: onePass ? null : step.value });
  const cells = useMemo(() => answer?.equations.map(({ line }) => <LineCells line={line} />), [answer]);
  if (!answer) return null;
  total.current = answer.total;
  return (
    <section class="system">
      <h3>Equations</h3>
      <div class="derivation">
        {answer.equations.map(({ point, widening }, index) => (
          <div class="line" aria-current={point === focus} onClick={() => togglePoint(point)}>
            {cells?.[index]}
            <span class="margin">{widening && <OperatorSign operator="widen" />}</span>
          </div>
        ))}
      </div>
      <Pager what="equations" {...page} total={answer.total} />
      <p class="caption">
        <Prose text={answer.caption} />
      </p>
    </section>
  );
}
