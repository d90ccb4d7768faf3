import { useRef } from "preact/hooks";
import { LineCells } from "../../ui/Maths";
import { OperatorSign, Pager, Prose, step, togglePoint, useAnswer, usePage } from "../kit";

const PAGE = 24;

/** The whole system of equations, with that of `focus` marked. */
export function System({ points, focus }: { points: number; focus: number | null }) {
  // Unrolling gives a point several equations, and only the answer tells how many there are.
  const total = useRef(points);
  const page = usePage(PAGE, Math.max(points, total.current), focus);
  const { answer } = useAnswer("equations", { first: page.first, count: PAGE, step: step.value });
  if (!answer) return null;
  total.current = answer.total;
  return (
    <section class="system">
      <h3>Equations</h3>
      <div class="derivation">
        {answer.equations.map(({ point, line, widening }) => (
          <div class="line" aria-current={point === focus} onClick={() => togglePoint(point)}>
            <LineCells line={line} />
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
