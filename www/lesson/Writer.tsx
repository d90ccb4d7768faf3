/** The lesson's text, beside its preview. The preview follows the caret. */

import { useLayoutEffect, useRef } from "preact/hooks";
import { bench, lesson, updateLesson } from "../state/lesson";
import { rewrite, sceneBlock } from "./actions";
import { Faults } from "./Faults";
import { pageNumber, read } from "./reading";

const area = () => document.querySelector<HTMLTextAreaElement>(".writer textarea");

/** Shows the text, with the caret on this line. */
export function writeAt(line: number) {
  const above = lesson.value?.text.split("\n", line - 1) ?? [];
  const offset = above.reduce((sum, text) => sum + text.length + 1, 0);
  updateLesson({ writing: true });
  requestAnimationFrame(() => {
    area()?.setSelectionRange(offset, offset);
    // A browser scrolls to the caret when the focus arrives.
    area()?.blur();
    area()?.focus();
  });
}

export function Writer() {
  const textarea = useRef<HTMLTextAreaElement>(null);
  useLayoutEffect(() => {
    if (document.activeElement === textarea.current) followCaret();
  }, [read.value]);
  return (
    <aside class="writer" aria-label="The lesson’s text">
      <div class="actions">
        <button
          type="button"
          aria-disabled={bench.value === "absent"}
          title="Insert the running program at the caret, with its options, step and view"
          onClick={() => void insertScene()}
        >
          Add this scene
        </button>
        <button type="button" onClick={() => updateLesson({ writing: false })}>
          Done
        </button>
      </div>
      <textarea
        ref={textarea}
        aria-label="Lesson"
        spellcheck={false}
        autocapitalize="off"
        value={lesson.value?.text}
        onInput={(event) => rewrite(event.currentTarget.value)}
        onClick={followCaret}
        onKeyUp={followCaret}
      />
      <Faults onGoTo={writeAt} />
      <Syntax />
    </aside>
  );
}

/** The line of the caret, from 1. */
function caretLine({ value, selectionStart }: HTMLTextAreaElement): number {
  return value.slice(0, selectionStart).split("\n").length;
}

function followCaret() {
  const text = area();
  const view = read.value;
  if (!text || view?.text !== text.value) return;
  const line = caretLine(text);
  const page = Math.max(
    0,
    view.pages.findLastIndex((page) => page.line <= line),
  );
  const above = view.programs.findLastIndex((program) => program.line <= line);
  const program = above < 0 ? undefined : above;
  if (page !== pageNumber.value || program !== lesson.value?.program) updateLesson({ page, program });
}

/** After the caret's paragraph or block, so that it never lands inside another. */
async function insertScene() {
  const block = bench.value === "absent" ? null : await sceneBlock();
  const text = area();
  if (block === null || !text) return;
  const lines = text.value.split("\n");
  const isOutside = (line: number) => lines.slice(0, line).filter((it) => it.startsWith("```")).length % 2 === 0;
  let line = text.selectionStart === 0 ? lines.length : caretLine(text);
  while (line < lines.length && !(isOutside(line) && lines[line]?.trim() === "")) line++;
  const before = `${lines.slice(0, line).join("\n").trimEnd()}\n\n`;
  rewrite(before + block + lines.slice(line).join("\n"));
  writeAt(before.split("\n").length);
}

const KINDS = [
  ["state POINT [round N]", "the state there"],
  ["chain POINT", "the states that it goes through"],
  ["table POINT,…", "the iterates, round by round"],
  ["invariant LINE", "an invariant that proves the assertions"],
  ["input LINE", "inputs that make that check fail"],
  ["options LINE", "options that prove that check"],
  ["value EXPRESSION", "the calculator’s result"],
  ["domain RULE,…", "rules for the domain block above"],
];

function Syntax() {
  return (
    <details class="caption">
      <summary>What a lesson can hold</summary>
      <p>
        A <code>```nabla</code> block is a live program, with options as on the command line and <code>--view</code>,{" "}
        <code>--step</code>, <code>--point</code>, <code>--compare</code>. A <code>```question NAME KIND</code> block
        asks about the program above it, and may end in <code>hint:</code> lines. The kinds ask for:
      </p>
      <dl>
        {KINDS.map(([kind, meaning]) => (
          <>
            <dt>
              <code>{kind}</code>
            </dt>
            <dd>{meaning}</dd>
          </>
        ))}
      </dl>
    </details>
  );
}
