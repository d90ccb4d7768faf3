/** How the step's state is computed: its equation, its transfers, and the system that it belongs to. */

import { useMemo } from "preact/hooks";
import type { Transfer, Working as Answer } from "../../protocol";
import {
  Calculation,
  Empty,
  focusPane,
  goTo,
  PointBadge,
  Prose,
  selectedPoint,
  step,
  useAnswer,
  useFit,
  type View,
  type ViewProps,
} from "../kit";
import { Strips } from "./Strips";
import { System } from "./System";
import { Tree } from "./Tree";
import "./working.css";

const QUEUE_SHOWN = 24;

export const working: View = { title: "Working", Component: Working };

function Working({ outline }: ViewProps) {
  const { answer, problem } = useAnswer("working", { step: step.value, point: selectedPoint.value });
  // A step comes ahead of its answer, and the old one need not be drawn again meanwhile.
  const explanation = useMemo(() => answer && <Explanation answer={answer} />, [answer]);
  if (!answer) return problem ? <Empty text={problem.message} /> : null;
  return (
    <div class="working">
      {explanation}
      <System outline={outline} focus={answer.point} />
    </div>
  );
}

function Explanation({ answer }: { answer: Answer }) {
  const fitted = useFit(answer);
  const { highlight } = answer;
  return (
    <div class="explanation" ref={fitted}>
      <h2 class="view-title">{answer.title}</h2>
      <Calculation working={answer} />
      <p class="sentence">
        <Prose text={answer.sentence} />
      </p>
      {answer.strips.length > 0 && <Strips strips={answer.strips} />}
      {highlight && (
        <button type="button" class="highlight" onClick={() => showStep(highlight.step)}>
          <span>
            <Prose text={highlight.label} />
          </span>
        </button>
      )}
      {answer.queue && <Queue points={answer.queue} />}
      {answer.transfers.length > 0 && <Transfers transfers={answer.transfers} />}
      {answer.legend && (
        <p class="legend">
          <Prose text={answer.legend} />
        </p>
      )}
    </div>
  );
}

function showStep(number: number) {
  goTo(number);
  focusPane();
}

function Transfers({ transfers }: { transfers: Transfer[] }) {
  return (
    <>
      <div class="transfers">
        {transfers.map(({ code, trees }) => (
          <figure>
            {transfers.length > 1 && (
              <figcaption>
                <code>{code}</code>
              </figcaption>
            )}
            {trees.map((tree) => (
              <Tree root={tree} />
            ))}
          </figure>
        ))}
      </div>
      <p class="legend no-room">Leave Present to see the expression’s tree: it does not fit here.</p>
    </>
  );
}

function Queue({ points }: { points: number[] }) {
  return (
    <p class="queue">
      <span>Worklist{points.length === 0 && ": empty"}</span>
      {points.slice(0, QUEUE_SHOWN).map((point) => (
        <PointBadge point={point} />
      ))}
      {points.length > QUEUE_SHOWN && <span>and {points.length - QUEUE_SHOWN} more</span>}
    </p>
  );
}
