/** The whole lesson on paper. It is drawn only while the browser prints. */

import { render } from "preact";
import { ask } from "../analyser/client";
import type { LessonBlock, LessonQuestion, StudentAnswer } from "../protocol";
import { lesson } from "../state/lesson";
import { orWarn } from "../state/notice";
import { Maths, Prose } from "../ui/Maths";
import { Listing } from "./Listing";
import { Markdown } from "./Markdown";
import { read, type Read } from "./reading";

/** By the question's name; null for a handout without them. */
let solutions: Map<string, StudentAnswer | null> | null = null;

const paper = document.createElement("div");
paper.className = "handout lesson-text";

addEventListener("beforeprint", () => {
  if (!lesson.value || !read.value) return;
  document.body.append(paper);
  render(<Pages lesson={read.value} />, paper);
});
addEventListener("afterprint", () => {
  solutions = null;
  render(null, paper);
  paper.remove();
});

export async function printLesson(withSolutions: boolean) {
  const view = read.value;
  if (!view) return;
  const found = new Map<string, StudentAnswer | null>();
  for (const { name } of withSolutions ? view.questions : []) {
    found.set(name, orWarn(await ask("solution", { lesson: view.text, question: name })));
  }
  solutions = withSolutions ? found : null;
  print();
}

function Pages({ lesson }: { lesson: Read }) {
  return <>{lesson.pages.flatMap(({ blocks }) => blocks).map((block) => drawBlock(lesson, block))}</>;
}

function drawBlock(lesson: Read, block: LessonBlock) {
  if (block.kind === "question") {
    const question = lesson.questions[block.index];
    return question && <Printed question={question} number={block.index + 1} />;
  }
  const program = block.kind === "program" && lesson.programs[block.index];
  return program ? <Listing source={program.source} options={program.options} /> : <Markdown blocks={[block]} />;
}

function Printed({ question, number }: { question: LessonQuestion; number: number }) {
  const solution = solutions?.get(question.name);
  return (
    <section class="question">
      <h3>Question {number}</h3>
      <Markdown blocks={question.prompt} />
      <p class="caption">
        <Prose text={question.instruction} />
      </p>
      {solution === undefined && <div class="blank" data-kind={question.kind} />}
      {solution === null && <p class="solution">Nabla finds no solution of its own, but marks one that is given.</p>}
      {solution != null && <Solution question={question} solution={solution} />}
    </section>
  );
}

function Solution({ question, solution }: { question: LessonQuestion; solution: StudentAnswer }) {
  const written = (text: string) => (question.kind === "options" ? <code>{text}</code> : <Maths text={text} />);
  if (typeof solution === "string") {
    return (
      <p class="solution">
        <strong>A solution:</strong> {solution.includes("\n") ? <pre>{solution}</pre> : written(solution)}
      </p>
    );
  }
  const rows = solution.map((row) => [row].flat());
  const titles = [question.kind === "table" ? "Round" : "State", ...question.columns.map((title) => `Point ${title}`)];
  return (
    <table class="prose-table solution">
      <tbody>
        <tr>
          {titles.map((title) => (
            <th>{title}</th>
          ))}
        </tr>
        {rows.map((cells, row) => (
          <tr>
            {[String(row + 1), ...cells].map((cell) => (
              <td>
                <Maths text={cell} />
              </td>
            ))}
          </tr>
        ))}
      </tbody>
    </table>
  );
}
