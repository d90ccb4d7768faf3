import { useLayoutEffect, useRef, useState } from "preact/hooks";
import { counted, IconButton, Maths, PointBadge, Prose, reveal, runMoment, useAnswer } from "../kit";
import { Pending, type InquiryProps } from "./Pending";

/** Moments fetched at once: each request runs the program again. */
const WINDOW = 200;

/** A real run that breaks the check, point by point. The editor shows where it stands. */
export function FailingRun({ check }: InquiryProps) {
  const [at, setAt] = useState(0);
  const { answer: run, problem } = useAnswer("replay", { check, first: at - (at % WINDOW), count: WINDOW });
  const moment = run?.moments[at - run.first];
  useLayoutEffect(() => {
    if (moment) runMoment.value = moment;
  }, [moment]);
  useLayoutEffect(() => () => void (runMoment.value = null), []);
  const group = useRef<HTMLDivElement>(null);
  const shown = runMoment.value;
  useLayoutEffect(() => reveal(group.current?.closest(".view") ?? null, ".run-values"), [shown]);
  if (!run) return <Pending problem={problem} text="Running the program…" />;

  const last = run.total - 1;
  const moveTo = (index: number) => setAt(Math.max(0, Math.min(index, last)));
  function onKeyDown(event: KeyboardEvent) {
    const moves = { ArrowLeft: at - 1, PageUp: at - 1, ArrowRight: at + 1, PageDown: at + 1, Home: 0, End: last };
    const target = moves[event.key as keyof typeof moves] as number | undefined;
    if (target === undefined) return;
    event.preventDefault();
    moveTo(target);
  }

  return (
    <div role="group" aria-label="Failing run" ref={group} onKeyDown={onKeyDown}>
      <p>{run.inputs.length > 0 ? <Prose text={`Its inputs: ${run.inputs}.`} /> : "It takes no input."}</p>
      <div class="run-controls">
        <IconButton icon="back" label="Back in the run" disabled={at === 0} onClick={() => moveTo(at - 1)} />
        <IconButton icon="forward" label="Forward in the run" disabled={at >= last} onClick={() => moveTo(at + 1)} />
        <IconButton icon="last" label="To the failure" disabled={at >= last} onClick={() => moveTo(last)} />
        <input
          type="range"
          aria-label="Place in the run"
          ref={focusOnce}
          max={last}
          value={at}
          onInput={(event) => moveTo(event.currentTarget.valueAsNumber)}
        />
        <span class="caption">
          {at + 1} of {counted(run.total)}
        </span>
      </div>
      {shown && (
        <p class="run-values">
          <PointBadge point={shown.point} />
          {shown.values.length === 0 && <span class="caption">No variable exists yet.</span>}
          {shown.values.map(({ name, value, changed }) => (
            <span class={changed ? "changed" : undefined}>
              <Maths text={`${name} = ${value}`} />
            </span>
          ))}
          {at >= last && <strong class="verdict fails">{run.ending}</strong>}
        </p>
      )}
      {run.command && (
        <p class="caption">
          In a terminal: <code>{run.command}</code>
        </p>
      )}
    </div>
  );
}

/** So that the arrows, and a clicker, step the run from the moment it opens. */
function focusOnce(element: HTMLElement | null) {
  element?.focus({ preventScroll: true });
}
