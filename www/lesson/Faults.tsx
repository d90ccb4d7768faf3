import { Prose } from "../ui/Maths";
import { read } from "./reading";

const MOST_SHOWN = 3;

/** What is wrong with the lesson, each at its line. */
export function Faults({ onGoTo }: { onGoTo: (line: number) => void }) {
  const faults = read.value?.faults ?? [];
  return (
    <div role="alert">
      {faults.slice(0, MOST_SHOWN).map(({ line, message }) => (
        <p class="lesson-fault">
          <button type="button" class="link" onClick={() => onGoTo(line)}>
            Line {line} of the lesson
          </button>
          : <Prose text={message} />
        </p>
      ))}
      {faults.length > MOST_SHOWN && <p class="lesson-fault">And {faults.length - MOST_SHOWN} more.</p>}
    </div>
  );
}
