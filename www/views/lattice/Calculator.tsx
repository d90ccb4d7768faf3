/** Works out an expression in the chosen domain, and draws what its operands and its result stand for. */

import { signal } from "@preact/signals";
import { useRef } from "preact/hooks";
import { Maths, Prose, useAnswer } from "../kit";
import { Galois } from "./Galois";
import "./calculator.css";

const EXAMPLES = [
  "α {0, 1, 3}",
  "[0, 1] ∇ [0, 2]",
  "[1, 5] * [-3, -1]",
  "γ [1, 3]",
  "α {(0, 0), (1, 3), (4, 2)}",
  "(x <= y, y <= 3) ⊔ (x = 5)",
];
const SIGNS = { "⊔": "join", "⊓": "meet", "∇": "widen", Δ: "narrow", "⊑": "leq", α: "alpha", γ: "gamma" };

/** It stays while the user looks at another view. */
const expression = signal(EXAMPLES[0] ?? "");

export function Calculator() {
  const field = useRef<HTMLInputElement>(null);
  const text = expression.value;
  const { answer, problem } = useAnswer("calculate", text.trim() === "" ? null : { text });

  function insert(sign: string) {
    const input = field.current;
    if (!input) return;
    input.setRangeText(`${sign} `, input.selectionStart ?? 0, input.selectionEnd ?? 0, "end");
    expression.value = input.value;
    input.focus();
  }

  return (
    <div class="calculator">
      <div class="calculator-line">
        <input
          ref={field}
          type="text"
          aria-label="Expression"
          aria-invalid={problem !== undefined}
          spellcheck={false}
          autocapitalize="off"
          value={text}
          onInput={(event) => (expression.value = event.currentTarget.value)}
        />
        <span role="group" aria-label="Signs">
          {Object.entries(SIGNS).map(([sign, word]) => (
            <button
              type="button"
              class="quiet"
              aria-label={word}
              title={`Or type ${word}`}
              onClick={() => insert(sign)}
            >
              {sign}
            </button>
          ))}
        </span>
      </div>
      <p role="status" class={problem ? "refused" : "result"}>
        {problem ? <Prose text={problem.message} /> : answer && <Maths text={`= ${answer.text}`} />}
      </p>
      {answer && answer.axes.length > 0 && <Galois picture={answer} />}
      <p class="examples">
        Try{" "}
        {EXAMPLES.map((example) => (
          <button type="button" class="link" onClick={() => (expression.value = example)}>
            {example}
          </button>
        ))}
      </p>
    </div>
  );
}
