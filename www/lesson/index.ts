/** Lessons: one Markdown file that is a lecture, an exercise sheet and a handout. */

import "./lesson.css";

export { addScene, openLessonFile, saveLesson } from "./actions";
export { LessonHeader } from "./LessonHeader";
export { libraryOpen } from "./Library";
export { markSheets } from "./Marks";
export { Above, Below, Dialogs } from "./Reader";
export { read } from "./reading";
export { click } from "./slides";
export { Writer } from "./Writer";
