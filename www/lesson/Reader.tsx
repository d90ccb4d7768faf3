/** A page of the lesson, in two parts: the playground stands between them, on the program that runs. */

import { SettingsGroup } from "../header/Header";
import type { LessonBlock } from "../protocol";
import { bench, lesson, updateLesson } from "../state/lesson";
import { layout, options } from "../state/scene";
import { closeLesson } from "./actions";
import { Faults } from "./Faults";
import { Library } from "./Library";
import { Listing, OptionsLine } from "./Listing";
import { Markdown } from "./Markdown";
import { Marks } from "./Marks";
import { Question } from "./Question";
import { pageNumber, read, type Read } from "./reading";
import { arrangement, isChanged, openQuestion, resetProgram, revealStates, slideNumber, turnTo } from "./stage";
import { writeAt } from "./Writer";

export function Above() {
  const view = read.value;
  const presenting = layout.value === "present";
  return (
    <>
      <div
        class="lesson-part above"
        key={`${pageNumber.value} ${slideNumber.value}`}
        tabIndex={presenting ? 0 : undefined}
      >
        <div class="lesson-text">
          {!lesson.value?.writing && <Faults onGoTo={writeAt} />}
          {view && <Blocks lesson={view} blocks={arrangement.value.above} />}
          {(bench.value === "concealed" || (presenting && bench.value === "whole")) && (
            <OptionsLine options={options.value} />
          )}
        </div>
      </div>
      {bench.value !== "absent" && !presenting && <ProgramBar />}
    </>
  );
}

export function Below() {
  const view = read.value;
  const { below } = arrangement.value;
  const presenting = layout.value === "present";
  if (!view || (presenting && below.length === 0)) return null;
  return (
    <div class="lesson-part below">
      <div class="lesson-text">
        <Blocks lesson={view} blocks={below} />
        {!presenting && <Neighbours lesson={view} />}
      </div>
    </div>
  );
}

export function Dialogs() {
  return (
    <>
      <Library />
      <Marks />
    </>
  );
}

function ProgramBar() {
  return (
    <div class="program-bar">
      {bench.value === "concealed" ? (
        <p class="caption">
          The states are hidden until question {openQuestion.value + 1} is answered.{" "}
          <button type="button" class="link" onClick={revealStates}>
            Show them anyway
          </button>
        </p>
      ) : (
        <SettingsGroup />
      )}
      <div class="actions">
        {isChanged.value && (
          <button
            type="button"
            class="quiet"
            title="The questions are about the program as the lesson gives it"
            onClick={resetProgram}
          >
            Undo my changes
          </button>
        )}
        {bench.value === "whole" && layout.value === "normal" && (
          <button type="button" class="quiet" onClick={closeLesson}>
            Open in the playground
          </button>
        )}
      </div>
    </div>
  );
}

function Blocks({ lesson, blocks }: { lesson: Read; blocks: LessonBlock[] }) {
  return <>{blocks.map((block) => drawBlock(lesson, block))}</>;
}

function drawBlock(lesson: Read, block: LessonBlock) {
  switch (block.kind) {
    case "question": {
      const question = lesson.questions[block.index];
      return question && <Question key={question.name} lesson={lesson} question={question} />;
    }
    case "program": {
      const program = lesson.programs[block.index];
      return (
        <Listing source={program?.source ?? ""} options={program?.options}>
          {layout.value !== "present" && (
            <button type="button" onClick={() => run(block.index)}>
              Run this program
            </button>
          )}
        </Listing>
      );
    }
    default:
      return <Markdown blocks={[block]} />;
  }
}

function run(program: number) {
  updateLesson({ program });
  requestAnimationFrame(() => {
    document.querySelector(".program-bar")?.scrollIntoView();
    document.querySelector<HTMLElement>(".workbench #view")?.focus({ preventScroll: true });
  });
}

function Neighbours({ lesson: { pages } }: { lesson: Read }) {
  const link = (page: number, name: string) => {
    const neighbour = pages[page];
    return (
      neighbour && (
        <button type="button" class={name.toLowerCase()} onClick={() => turnTo(page)}>
          {name}: {neighbour.title || "Start"}
        </button>
      )
    );
  };
  return (
    <div class="neighbours">
      {link(pageNumber.value - 1, "Previous")}
      {link(pageNumber.value + 1, "Next")}
    </div>
  );
}
