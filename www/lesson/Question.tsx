import { useEffect, useState } from "preact/hooks";
import type { LessonQuestion, Standing } from "../protocol";
import { Prose } from "../ui/Maths";
import { AnswerField } from "./AnswerField";
import { attemptAt, check, record } from "./answers";
import { Markdown } from "./Markdown";
import type { Read } from "./reading";

const MARKS: Record<Standing, string> = {
  right: "Right.",
  weak: "Too weak.",
  wrong: "Wrong.",
  unreadable: "Not read, so no try is counted.",
  undecided: "Undecided.",
  blank: "Write an answer first.",
};

export function Question({ lesson, question }: { lesson: Read; question: LessonQuestion }) {
  const { answer, tries, hintsOpened, marked } = attemptAt(lesson, question);
  const [checking, setChecking] = useState(false);
  // The author may have changed the question since this mark was stored.
  useEffect(() => void (marked && check(lesson, question)), [lesson.text]);

  async function submit(event: Event) {
    event.preventDefault();
    setChecking(true);
    await check(lesson, question);
    setChecking(false);
  }

  const number = lesson.questions.indexOf(question) + 1;
  return (
    <form
      class="question"
      data-mark={marked?.mark}
      aria-label={`Question ${number}`}
      onSubmit={(event) => void submit(event)}
    >
      <h3>Question {number}</h3>
      <Markdown blocks={question.prompt} />
      <p class="caption">
        <Prose text={question.instruction} />
      </p>
      <AnswerField
        question={question}
        answer={answer}
        onInput={(typed) => record(lesson, question, { answer: typed, marked: undefined })}
      />
      <div class="actions">
        <button type="submit" class="primary" aria-busy={checking}>
          Check
        </button>
        {hintsOpened < question.hints.length && (
          <button type="button" onClick={() => record(lesson, question, { hintsOpened: hintsOpened + 1 })}>
            {hintsOpened === 0 ? "Hint" : "Another hint"}
          </button>
        )}
        {tries > 0 && <span class="caption">{tries === 1 ? "1 try" : `${tries} tries`}</span>}
      </div>
      <div role="status">
        {marked && (
          <p class="mark">
            <strong>{MARKS[marked.mark]}</strong> {marked.mark !== "blank" && <Prose text={marked.why} />}
          </p>
        )}
        {question.hints.slice(0, hintsOpened).map((hint) => (
          <div class="hint">
            <Markdown blocks={hint} />
          </div>
        ))}
      </div>
    </form>
  );
}
