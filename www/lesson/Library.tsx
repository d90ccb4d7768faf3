/** The list of lessons: the built-in course with the student's progress, and those written in this browser. */

import { signal } from "@preact/signals";
import { useEffect, useRef, useState } from "preact/hooks";
import { DraftRows } from "../editor/DraftRows";
import { COURSE } from "../state/course";
import { lesson, lessonDrafts } from "../state/lesson";
import { Dialog } from "../ui/Dialog";
import { Item } from "../ui/Menu";
import { newLesson, openDraft, openLesson, openLessonFile } from "./actions";
import { isRight, progressOf } from "./answers";
import { readLesson, type Read } from "./reading";

export const libraryOpen = signal(false);

const close = () => (libraryOpen.value = false);

export function Library() {
  if (!libraryOpen.value) return null;
  return (
    <Dialog title="Lessons" onClose={close}>
      <Course />
      <Own />
    </Dialog>
  );
}

/** The course is read once, when the list is first opened. */
let reading: Promise<(Read | null)[]> | undefined;

function Course() {
  const [course, setCourse] = useState<(Read | null)[]>([]);
  useEffect(() => {
    reading ??= Promise.all(COURSE.map(({ text }) => readLesson(text)));
    void reading.then(setCourse);
  }, []);
  return (
    <section class="course">
      <h3>A first course</h3>
      {COURSE.map(({ name, text }, index) => (
        <div class="item-row">
          <Item
            title={`${index + 1}. ${titleOf(text)}`}
            current={name === lesson.value?.builtIn}
            onClick={() => {
              close();
              openLesson({ text, builtIn: name, page: 0 });
            }}
          />
          {course[index] && <Progress lesson={course[index]} />}
        </div>
      ))}
    </section>
  );
}

function Progress({ lesson }: { lesson: Read }) {
  const right = lesson.questions.filter((question) => isRight(lesson, question));
  return (
    <>
      <span class="caption">{progressOf(lesson)}</span>
      <progress aria-hidden="true" max={lesson.questions.length} value={right.length} />
    </>
  );
}

/** Its first line, which is usually a heading. */
function titleOf(text: string): string {
  return (
    text
      .trim()
      .split("\n", 1)[0]
      ?.replace(/^#+\s*/, "")
      .slice(0, 80) ?? ""
  );
}

function Own() {
  const picker = useRef<HTMLInputElement>(null);
  function openPicked() {
    const file = picker.current?.files?.[0];
    if (!file) return;
    close();
    void openLessonFile(file);
  }
  return (
    <section>
      <h3>Your own</h3>
      <DraftRows
        drafts={lessonDrafts}
        current={lesson.value?.draft}
        titleOf={({ source }) => titleOf(source)}
        onOpen={(draft) => {
          close();
          openDraft(draft);
        }}
      />
      <div class="actions">
        <button
          type="button"
          onClick={() => {
            close();
            newLesson();
          }}
        >
          Write a lesson
        </button>
        <button type="button" onClick={() => picker.current?.click()}>
          Open a file…
        </button>
        <input ref={picker} type="file" accept=".md,.markdown,.txt" hidden onChange={openPicked} />
      </div>
    </section>
  );
}
