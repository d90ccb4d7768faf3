/** Under the code: what is wrong with it, or how its analysis stands. */

import { crash } from "../analyser/client";
import { inPageWords } from "../options/faults";
import type { Outline, Problem, TextRange } from "../protocol";
import { setOptions } from "../state/actions";
import { analyse, extend, outline, problem, progress } from "../state/analysis";
import { frame, settled, shownStep, stale, states } from "../state/frame";
import { options, predicting, source } from "../state/scene";
import { Maths, Prose } from "../ui/Maths";
import { capitalised, counted } from "../ui/words";
import "./status.css";

const REMARKS_SHOWN = 5;

interface StatusProps {
  onGoTo: (range: TextRange) => void;
}

export function Status({ onGoTo }: StatusProps) {
  const result = problem.value ? null : outline.value;
  const remarks = [
    ...(result?.warnings ?? []),
    ...(result?.notices ?? []).map((message) => ({ message, range: null })),
  ];
  return (
    <div class="status">
      <div role="alert">
        {problem.value && (
          <p class="fault">
            <Message problem={problem.value} onGoTo={onGoTo} /> <Remedy problem={problem.value} />
          </p>
        )}
      </div>
      {remarks.slice(0, REMARKS_SHOWN).map((remark) => (
        <p class="remark">
          <Message problem={remark} onGoTo={onGoTo} />
        </p>
      ))}
      {remarks.length > REMARKS_SHOWN && <p class="remark">And {remarks.length - REMARKS_SHOWN} more.</p>}
      {progress.value !== null ? (
        <p class="standing">Analysing: {counted(progress.value)} steps so far…</p>
      ) : stale.value && !problem.value ? (
        <p class="standing">Analysing…</p>
      ) : (
        result && <Standing outline={result} />
      )}
    </div>
  );
}

function Message({ problem: { message, range }, onGoTo }: StatusProps & { problem: Problem }) {
  // In a first-line comment the user did write flags.
  const isInComment = range !== null && /^.{0,4}nabla:/.test(source.value.slice(range.from, range.to));
  const worded = isInComment ? message : inPageWords(message);
  return (
    <>
      {range && (
        <button type="button" class="link" onClick={() => onGoTo(range)}>
          Line {range.line}, column {range.column}
        </button>
      )}
      {range && ": "}
      <Prose text={range ? worded : capitalised(worded)} />
    </>
  );
}

function Remedy({ problem }: { problem: Problem }) {
  const crashed = problem.message === crash.value?.message;
  if (!crashed && (problem.range || Object.keys(options.value).length === 0)) return null;
  return (
    <button type="button" onClick={() => (crashed ? void analyse() : setOptions({}))}>
      {crashed ? "Try again" : "Reset the options"}
    </button>
  );
}

function Standing({ outline }: { outline: Outline }) {
  const atEnd = shownStep.value === null || (shownStep.value === outline.steps && !predicting.value);
  if (atEnd && outline.status !== "complete") {
    return (
      <p class="standing unfinished">
        <Prose text={outline.summary} />{" "}
        {outline.status === "stopped" && (
          <button type="button" onClick={() => void extend()}>
            Continue
          </button>
        )}
      </p>
    );
  }
  if (settled.value || shownStep.value === null) {
    return (
      <p class="standing">
        <strong>{outline.nature}</strong> <Prose text={outline.summary} />
      </p>
    );
  }
  return (
    <p class="standing">
      <strong>Iterates,</strong> not yet invariants. <Change outline={outline} />
    </p>
  );
}

/** The old value of what the step changed. */
function Change({ outline }: { outline: Outline }) {
  const point = frame.value?.event?.point;
  const state = states.value.get(point ?? -1);
  if (point === undefined || !state) return null;
  const title = outline.points[point]?.title;
  if (state.old === null) return <>Point {title} is unchanged.</>;
  // The old values of several facts may overlap, so then the whole state is given.
  const [only, another] = new Set(state.facts.flatMap(({ old }) => old ?? []));
  return (
    <>
      Point {title} had <Maths text={only && !another ? only : state.old} />.
    </>
  );
}
