/** Asks for the next state, and has the guess judged by its meaning. */

import { useEffect, useLayoutEffect, useState } from "preact/hooks";
import { ask } from "../analyser/client";
import type { Grade, Judgement, Reply } from "../protocol";
import { session } from "../state/analysis";
import { useAnswer } from "../state/query";
import { step } from "../state/scene";
import { goTo, stride } from "../stepping/moves";
import { Maths, Prose } from "../ui/Maths";
import { askedPoint } from "./asked";
import "./predict.css";

const GRADES: Record<Grade, string> = {
  right: "Right.",
  weaker: "Sound, but weaker.",
  // What it leaves out may be a state that no run is in.
  unsound: "Too strong, so it may be unsound.",
};

export function Predict() {
  const at = step.value;
  // Moving by change, the question passes over the steps that change nothing.
  const skipping = at !== null && stride.value === "change";
  const { answer: change } = useAnswer("seek", skipping ? { step: at, by: "change", backward: false } : null);
  const { answer: question } = useAnswer("question", at === null ? null : { step: Math.max(at, (change ?? 0) - 1) });
  const [guess, setGuess] = useState("");
  /** It is shown for as long as the page stays at `step` of that analysis. */
  const [judged, setJudged] = useState<{
    step: number | null;
    session: unknown;
    guess: string;
    reply: Reply<Judgement>;
  }>();

  // A new question starts with an empty box.
  useLayoutEffect(() => setGuess(""), [question?.step, session.value]);
  useEffect(() => {
    askedPoint.value = question?.point ?? null;
    return () => void (askedPoint.value = null);
  }, [question?.point]);

  async function submit(event: Event) {
    event.preventDefault();
    if (!question || guess.trim() === "") return;
    const reply = await ask("judge", { step: question.step, text: guess });
    const shownAt = "ok" in reply ? question.step : at;
    setJudged({ step: shownAt, session: session.value, guess, reply });
    goTo(shownAt);
  }

  const shown = judged?.step === step.value && judged.session === session.value ? judged : undefined;
  return (
    <form class="predict" aria-label="Predict" onSubmit={(event) => void submit(event)}>
      <div role="status">{shown && <Marking guess={shown.guess} reply={shown.reply} />}</div>
      {question ? (
        <>
          <label for="guess">
            <Prose text={question.prompt} />
          </label>
          <div class="actions">
            <input
              id="guess"
              type="text"
              autocomplete="off"
              autocapitalize="off"
              spellcheck={false}
              placeholder={`such as ${question.hint}`}
              value={guess}
              onInput={(event) => setGuess(event.currentTarget.value)}
            />
            <button type="submit" class="primary">
              Check
            </button>
            <button type="button" onClick={() => goTo(question.step)}>
              Reveal
            </button>
          </div>
        </>
      ) : (
        (question === null || step.value === null) && <p>There is no further step. Home starts again.</p>
      )}
    </form>
  );
}

function Marking({ guess, reply }: { guess: string; reply: Reply<Judgement> }) {
  if ("error" in reply) {
    return (
      <p class="judgement hint">
        <strong>Not graded.</strong> <Prose text={reply.error.message} />
      </p>
    );
  }
  const { grade, sentence, answer } = reply.ok;
  return (
    <p class={`judgement ${grade}`}>
      <strong>{GRADES[grade]}</strong> <Prose text={sentence} />
      <span class="against">
        You wrote <code>{guess}</code>; the state is <Maths text={answer} />.
      </span>
    </p>
  );
}
