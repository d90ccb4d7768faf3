import type { Stride } from "../protocol";
import { outline } from "../state/analysis";
import { frame, shownStep, stale } from "../state/frame";
import { predicting } from "../state/scene";
import { IconButton } from "../ui/Icon";
import { counted } from "../ui/words";
import { chosenStride, goTo, move, playing, stepsPerSecond, stride, togglePlaying } from "./moves";
import { Timeline } from "./Timeline";
import "./stepping.css";

const STRIDES: Record<Stride, string> = {
  step: "by step",
  change: "by change",
  round: "by round",
  operator: "by ∇ or Δ",
};
const SPEEDS = [0.5, 1, 2, 5, 20];

export function StepBar() {
  const none = outline.value === null;
  const atStart = none || shownStep.value === 0;
  const atResult = shownStep.value === null;
  const { place, phase } = caption();
  return (
    <section class="step-bar" aria-label="Stepping">
      <div class="transport">
        <IconButton icon="first" label="Start" shortcut="Home" disabled={atStart} onClick={() => goTo(0)} />
        <IconButton icon="back" label="Back" shortcut="←" disabled={atStart} onClick={() => void move(true)} />
        <IconButton icon="forward" label="Forward" shortcut="→" disabled={none} onClick={() => void move(false)} />
        <IconButton
          icon="last"
          label="Result"
          shortcut="End"
          disabled={none || atResult || predicting.value}
          onClick={() => goTo(null)}
        />
        <IconButton
          icon={playing.value ? "pause" : "play"}
          label={playing.value ? "Pause" : "Play"}
          shortcut="Space"
          disabled={none}
          onClick={togglePlaying}
        />
        <select
          class="quiet"
          aria-label="Move"
          value={stride.value}
          onChange={(event) => (chosenStride.value = event.currentTarget.value as Stride)}
        >
          {Object.entries(STRIDES).map(([value, words]) => (
            <option value={value}>{words}</option>
          ))}
        </select>
        <select
          class="quiet speed"
          aria-label="Speed of play"
          value={stepsPerSecond.value}
          onChange={(event) => (stepsPerSecond.value = Number(event.currentTarget.value))}
        >
          {SPEEDS.map((speed) => (
            <option value={speed}>{speed}×</option>
          ))}
        </select>
      </div>
      {outline.value && <Timeline outline={outline.value} spoken={`${place}, ${phase}`} />}
      <p
        class={stale.value ? "step-caption stale" : "step-caption"}
        aria-live={playing.value ? "off" : "polite"}
        aria-atomic="true"
      >
        <strong>{place}</strong> <span>{phase}</span>
        <span class="spoken"> {frame.value?.event?.announcement}</span>
      </p>
    </section>
  );
}

function caption(): { place: string; phase: string } {
  if (!outline.value) return { place: "", phase: "" };
  const steps = counted(outline.value.steps);
  if (shownStep.value === null) {
    return { place: outline.value.status === "complete" ? "Result" : "Stopped", phase: `after ${steps} steps` };
  }
  const place = `Step ${counted(shownStep.value)}`;
  return { place: predicting.value ? place : `${place} of ${steps}`, phase: frame.value?.caption ?? "" };
}
