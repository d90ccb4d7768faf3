/** A clicker's two buttons lead through a lesson: down a long slide, through a program's steps, and to the next slide. */

import { batch } from "@preact/signals";
import { outline, problem } from "../state/analysis";
import { bench, updateLesson } from "../state/lesson";
import { step } from "../state/scene";
import { goTo, move } from "../stepping/moves";
import { pageNumber, read } from "./reading";
import { firstStep, slideNumber, slides } from "./stage";

export function click(backward: boolean) {
  const atEnd = step.value === (backward ? 0 : null);
  if (bench.value === "whole" && !atEnd && !problem.value) stepProgram(backward);
  else if (!scrollSlide(backward)) turnSlide(backward);
}

/** An iteration that never ends has a thousand steps or more. Its first few make the point. */
const STEPS_OF_ENDLESS = 40;

function stepProgram(backward: boolean) {
  const isEndless = outline.value !== null && outline.value.status !== "complete";
  const isPastFirst = step.value === null || step.value >= STEPS_OF_ENDLESS;
  if (isEndless && isPastFirst) goTo(backward ? STEPS_OF_ENDLESS - 1 : null);
  else void move(backward);
}

/** Says whether there was more of the slide to show. */
function scrollSlide(backward: boolean): boolean {
  if (bench.value === "whole") return false;
  for (const part of document.querySelectorAll(".lesson-part, .workbench .cm-scroller")) {
    const before = part.scrollTop;
    part.scrollTop += (backward ? -0.8 : 0.8) * part.clientHeight;
    if (Math.abs(part.scrollTop - before) > 2) return true;
  }
  return false;
}

function turnSlide(backward: boolean) {
  const direction = backward ? -1 : 1;
  const slide = slideNumber.value + direction;
  const page = pageNumber.value + direction;
  if (slides.value[slide]) {
    slideNumber.value = slide;
  } else if (read.value?.pages[page]) {
    batch(() => {
      updateLesson({ page, program: undefined });
      slideNumber.value = backward ? slides.value.length - 1 : 0;
    });
  } else {
    return;
  }
  if (bench.value === "whole") step.value = backward ? null : firstStep();
}
