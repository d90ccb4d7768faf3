/** Takes the place of the playground's header while a lesson is open. */

import { useEffect, useRef, useState } from "preact/hooks";
import { ask } from "../analyser/client";
import { isPrivate } from "../header/addresses";
import { Logo, PresentButton, ThemeAndHelp } from "../header/Header";
import { Copyable, pageAddress } from "../header/ShareMenu";
import type { Reply } from "../protocol";
import { lesson, linkOfLesson, updateLesson } from "../state/lesson";
import { layout } from "../state/scene";
import { download } from "../state/transfer";
import { Prose } from "../ui/Maths";
import { Item, Menu } from "../ui/Menu";
import { closeLesson, fileNameOf, saveLesson } from "./actions";
import { progressOf, setStudent, sheetOf, student } from "./answers";
import { printLesson } from "./Handout";
import { libraryOpen } from "./Library";
import { markSheets } from "./Marks";
import { saveOffline } from "./offline";
import { pageNumber, read, type Read } from "./reading";
import { turnTo } from "./stage";

/** Mail programs and chats cut a link at about this many characters. */
const LONG_LINK = 2000;

export function LessonHeader() {
  const view = read.value;
  const normal = layout.value === "normal";
  return (
    <header class="header lesson-header">
      <Logo />
      <div class="header-group">
        {normal && (
          <button type="button" class="quiet" onClick={() => (libraryOpen.value = true)}>
            Lessons
          </button>
        )}
        {view && view.pages.length > 1 && <Contents lesson={view} />}
      </div>
      <div class="header-group modes">
        {normal && view && view.questions.length > 0 && <SheetMenu lesson={view} />}
        {normal && <LessonMenu />}
        <PresentButton />
        {normal && (
          <Menu label="Share" class="primary" name="Share" width={28}>
            {() => <Share />}
          </Menu>
        )}
        <ThemeAndHelp />
      </div>
    </header>
  );
}

function Contents({ lesson: { pages } }: { lesson: Read }) {
  return (
    <Menu label={`Page ${pageNumber.value + 1} of ${pages.length}`} drops name="Pages" width={22}>
      {(close) =>
        pages.map(({ title }, page) => (
          <Item
            title={`${page + 1}. ${title || "Start"}`}
            current={page === pageNumber.value}
            onClick={() => {
              close();
              turnTo(page);
            }}
          />
        ))
      }
    </Menu>
  );
}

function SheetMenu({ lesson }: { lesson: Read }) {
  function save(event: Event) {
    event.preventDefault();
    download({ text: sheetOf(lesson), fileName: fileNameOf("json", student()), mediaType: "application/json" });
  }
  return (
    <Menu label={progressOf(lesson)} drops name="Your answers" width={22}>
      {() => (
        <form class="menu-form" onSubmit={save}>
          <p class="caption">Your answers are kept in this browser. To hand them in, save them as a sheet.</p>
          <div class="copyable">
            <input
              type="text"
              required
              aria-label="Your name"
              placeholder="Your name"
              value={student()}
              onInput={(event) => setStudent(event.currentTarget.value)}
            />
            <button type="submit">Save the sheet</button>
          </div>
        </form>
      )}
    </Menu>
  );
}

function LessonMenu() {
  const picker = useRef<HTMLInputElement>(null);
  const actions: [title: string, action: () => unknown][] = [
    ["Edit the text", () => updateLesson({ writing: true })],
    ["Save as Markdown", saveLesson],
    ["Print", () => printLesson(false)],
    ["Print with solutions", () => printLesson(true)],
    ["Mark sheets…", () => picker.current?.click()],
    ["Back to the playground", closeLesson],
  ];
  return (
    <>
      <Menu label="Lesson" drops name="Lesson" width={15}>
        {(close) =>
          actions.map(([title, action]) => (
            <Item
              title={title}
              onClick={() => {
                close();
                action();
              }}
            />
          ))
        }
      </Menu>
      <input
        ref={picker}
        type="file"
        accept=".json"
        multiple
        hidden
        onChange={({ currentTarget }) => {
          void markSheets([...(currentTarget.files ?? [])]);
          currentTarget.value = "";
        }}
      />
    </>
  );
}

function Share() {
  const open = lesson.value;
  const [reply, setReply] = useState<Reply<string>>();
  useEffect(() => {
    if (open) void ask("lesson_link", linkOfLesson({ ...open, page: 0 }, false)).then(setReply);
  }, [open?.text]);
  const address = reply && "ok" in reply ? pageAddress() + reply.ok : "";
  return (
    <div class="menu-form">
      <div>
        <h2>Link to the lesson</h2>
        <Copyable name="Link" text={address} />
        {reply && "error" in reply && <Prose text={reply.error.message} />}
        {address.length > LONG_LINK && (
          <p class="aside">
            This link has {address.length.toLocaleString("en")} characters, which mail and chat may cut short. Send the
            file below, or publish the Markdown beside this page and link to <code>#lesson=NAME.md</code>.
          </p>
        )}
        {isPrivate(location) && (
          <p class="aside">Others cannot open this address, which is on your computer. Send them the file below.</p>
        )}
      </div>
      <div>
        <h2>One file</h2>
        <p class="caption">The lesson and the whole playground, as a page that needs no network.</p>
        <div class="actions">
          <button type="button" onClick={() => void saveOffline(open?.text ?? "", fileNameOf("html"))}>
            Save as HTML
          </button>
        </div>
      </div>
    </div>
  );
}
