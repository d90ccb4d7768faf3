/** Why? and Find a proof. */

import { useLayoutEffect } from "preact/hooks";
import { Calculation, focusPane, goTo, Prose, selectedPoint, setOptions, useAnswer, useFit } from "../kit";
import { FailingRun } from "./FailingRun";
import { Pending, type InquiryProps } from "./Pending";

/** Goes to the step where the needed fact was lost, and shows its working. */
export function Reason({ check }: InquiryProps) {
  const { answer: why, problem } = useAnswer("why", { check });
  const { answer: working } = useAnswer("working", why && why.step !== null ? { step: why.step } : null);
  useLayoutEffect(() => {
    if (!why) return;
    goTo(why.step);
    selectedPoint.value = why.step === null ? why.point : null;
  }, [why]);
  const fitted = useFit(working ?? why);
  if (!why) return <Pending problem={problem} text="Looking back through the steps…" />;
  return (
    <div class="reason" ref={fitted}>
      <p>
        <Prose text={why.sentence} />
      </p>
      {working && (
        <>
          <p class="caption">{working.title}</p>
          <Calculation working={working} />
        </>
      )}
    </div>
  );
}

export function ProofSearch({ check }: InquiryProps) {
  const { answer: proof, problem } = useAnswer("prove", { check });
  if (!proof) return <Pending problem={problem} text="Trying configurations, from the cheapest…" />;
  const { options } = proof;
  return (
    <>
      <p>
        <Prose text={proof.sentence} />
      </p>
      {proof.verdict === "fails" && <FailingRun check={check} />}
      {options && proof.verdict !== "fails" && (
        <button
          type="button"
          class="primary"
          onClick={() => {
            setOptions(options);
            focusPane();
          }}
        >
          Use these options
        </button>
      )}
    </>
  );
}
