/** How the step's state is computed: its equation, its transfers, and the system that it belongs to. */

import { useMemo } from "preact/hooks";
import type { Transfer, Working as Answer } from "../../protocol";
import {
  Derivation,
  Empty,
  PointBadge,
  Prose,
  selectedPoint,
  step,
  useAnswer,
  type View,
  type ViewProps,
} from "../kit";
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
  return (
    <>
      <h2 class="view-title">{answer.title}</h2>
      <Derivation lines={answer.lines} />
      <p class="sentence">
        <Prose text={answer.sentence} />
      </p>
      {answer.queue && <Queue points={answer.queue} />}
      {answer.transfers.length > 0 && (
        <section>
          <h3>{answer.transfers.length === 1 ? "Transfer" : "Transfers"}</h3>
          {answer.transfers.map((transfer) => (
            <TransferWorking transfer={transfer} />
          ))}
        </section>
      )}
    </>
  );
}

function TransferWorking({ transfer }: { transfer: Transfer }) {
  return (
    <div class="transfer">
      <Derivation lines={transfer.lines} />
      {transfer.trees.map((tree) => (
        <Tree root={tree} />
      ))}
    </div>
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
