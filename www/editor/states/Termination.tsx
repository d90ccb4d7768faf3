import { outline } from "../../state/analysis";
import { runMoment, settled } from "../../state/frame";
import { predicting } from "../../state/scene";
import { Maths } from "../../ui/Maths";
import "./termination.css";

/** At a loop's head, once the states are final: its measure, or the states from which it goes on for ever. */
export function Termination({ point }: { point: number }) {
  if (!settled.value || predicting.value || runMoment.value) return null;
  const check = outline.value?.checks.find((check) => check.point === point && check.repetition?.note);
  if (!check?.repetition?.note) return null;
  return (
    <span class={`termination ${check.verdict}`}>
      <Maths text={check.repetition.note} />
    </span>
  );
}
