/** A file that is dropped or picked is a program, a lesson, a domain, or one of a class's answer sheets. */

import { withDefinitions } from "./definition/load";
import { withLessons } from "./lesson/load";
import { openFile } from "./state/actions";

export async function openFiles(files: File[]) {
  const [first] = files;
  if (!first) return;
  const lesson = files.find(({ name }) => /\.(md|markdown)$/i.test(name));
  if (lesson) await withLessons(({ openLessonFile }) => openLessonFile(lesson));
  else if (files.some(({ name }) => /\.json$/i.test(name))) await withLessons(({ markSheets }) => markSheets(files));
  else if (/\.domain$/i.test(first.name)) await withDefinitions(({ openDefinitionFile }) => openDefinitionFile(first));
  else await openFile(first);
}
