/** What the keyboard, the clipboard and a dropped file do anywhere on the page. */

import { openFiles } from "./files";
import { helpOpen } from "./help/Help";
import { lessons } from "./lesson/load";
import { openLink, saveFile, setPresenting } from "./state/actions";
import { bench, lesson } from "./state/lesson";
import { layout, predicting, selectedPoint, step } from "./state/scene";
import { click, goTo, move, togglePlaying } from "./stepping/moves";
import { VIEWS } from "./views";
import { showView } from "./views/ViewPane";

/** A button keeps the focus after a click. Space presses it only for someone who came to it by the keyboard. */
let focusedByPointer = false;

export function listenForShortcuts() {
  addEventListener("pointerdown", () => (focusedByPointer = true), { capture: true });
  addEventListener("keydown", (event) => {
    if (event.key === "Tab") focusedByPointer = false;
    const action = event.defaultPrevented ? undefined : actionOf(event);
    if (!action) return;
    event.preventDefault();
    action();
  });
  // These two come before the editor's own handlers, which would insert the text.
  addEventListener("paste", onPaste, { capture: true });
  addEventListener("drop", onDrop, { capture: true });
  addEventListener("dragover", (event) => event.dataTransfer?.types.includes("Files") && event.preventDefault());
}

function actionOf(event: KeyboardEvent): (() => unknown) | undefined {
  const { key } = event;
  const within = (selector: string) => event.target instanceof Element && event.target.closest(selector) !== null;
  if ((event.ctrlKey || event.metaKey) && !event.altKey) return key === "s" ? save : undefined;
  if (document.querySelector(".menu, dialog[open]")) return undefined;

  // A key held down stops at the result; a new press starts again.
  const stepper = (backward: boolean, go: () => unknown) => () => {
    const isHeldAtEnd = event.repeat && !backward && step.value === null;
    if (!isHeldAtEnd) go();
  };
  if (key === "PageUp" || key === "PageDown") {
    if (!lesson.value) return stepper(key === "PageUp", () => click(key === "PageUp"));
    // A lesson that is being read scrolls.
    return layout.value === "present" ? () => lessons.value?.click(key === "PageUp") : undefined;
  }
  if (within(".cm-content, textarea, input[type=text]") && !within(".states")) return undefined;
  if (key === "?") return () => (helpOpen.value = true);
  const isPlain = !within("select") && !event.altKey;
  if (key === "p" && isPlain && layout.value !== "embed") return () => setPresenting(layout.value === "normal");
  // Some clickers send arrows.
  if (lesson.value && layout.value === "present" && isPlain && !event.shiftKey && /^Arrow(Left|Right)$/.test(key)) {
    return () => lessons.value?.click(key === "ArrowLeft");
  }
  if (bench.value !== "whole") return undefined;

  switch (key) {
    case "ArrowLeft":
    case "ArrowRight": {
      const backward = key === "ArrowLeft";
      return event.altKey ? undefined : stepper(backward, () => move(backward, event.shiftKey ? "round" : undefined));
    }
    case "[":
    case "]":
      return stepper(key === "[", () => move(key === "[", "operator"));
    case "Home":
      return () => goTo(0);
    case "End":
      return predicting.value ? undefined : () => goTo(null);
    case " ":
      return !focusedByPointer && within("button, select, summary, input[type=checkbox]") ? undefined : togglePlaying;
    case "Escape":
      return () => (selectedPoint.value = null);
  }
  const view = isPlain ? VIEWS[Number(key) - 1] : undefined;
  return view && (() => showView(view));
}

function save() {
  if (lesson.value?.writing) lessons.value?.saveLesson();
  else void saveFile();
}

/** A link from any copy of the page opens here, wherever it is pasted but for a form's field. */
function onPaste(event: ClipboardEvent) {
  const text = event.clipboardData?.getData("text/plain").trim() ?? "";
  if (!/^((https?|file):\S*)?#(\S*&)?(v|z|code|example|lesson)=\S+$/.test(text)) return;
  if (event.target instanceof Element && event.target.matches("textarea, input[type=text]")) return;
  event.preventDefault();
  event.stopPropagation();
  void openLink(text);
}

function onDrop(event: DragEvent) {
  const files = [...(event.dataTransfer?.files ?? [])];
  if (files.length === 0) return;
  event.preventDefault();
  event.stopPropagation();
  void openFiles(files);
}
