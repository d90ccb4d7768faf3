/** Marks the sheets that were dropped on a lesson, as `nabla mark` does. */

import { signal } from "@preact/signals";
import { ask } from "../analyser/client";
import type { ClassMarks, MarkedSheet, SheetFile } from "../protocol";
import { lesson } from "../state/lesson";
import { orWarn, warn } from "../state/notice";
import { decodeFile, download } from "../state/transfer";
import { Dialog } from "../ui/Dialog";
import { Prose } from "../ui/Maths";
import { capitalised } from "../ui/words";
import { fileNameOf } from "./actions";
import { read, type Read } from "./reading";

interface Marking {
  lesson: Read;
  files: File[];
  marked: number;
  /** Once every sheet is marked. */
  result?: ClassMarks;
}

const marking = signal<Marking | null>(null);

export async function markSheets(dropped: File[]) {
  const open = lesson.value && read.value;
  if (!open) return warn("To mark sheets, open their lesson first, and then drop them on it.");
  const files = dropped.toSorted((a, b) => a.name.localeCompare(b.name));
  const sheets: SheetFile[] = [];
  marking.value = { lesson: open, files, marked: 0 };
  // One at a time, to show progress. The analyser remembers its marks, so the whole table then comes at once.
  for (const file of files) {
    const sheet = { name: file.name, text: await textOf(file) };
    sheets.push(sheet);
    await ask("marks", { lesson: open.text, sheets: [sheet] });
    // Closing the table, or dropping other sheets, stops the marking.
    if (marking.value?.files !== files) return;
    marking.value = { lesson: open, files, marked: sheets.length };
  }
  const result = orWarn(await ask("marks", { lesson: open.text, sheets }));
  if (marking.value?.files === files) marking.value = result && { ...marking.value, result };
}

/** What is not text is no sheet either, and the analyser says so in that sheet's row. */
function textOf(file: File): Promise<string> {
  return decodeFile(file).then(
    ({ text }) => text,
    () => "",
  );
}

export function Marks() {
  if (!marking.value) return null;
  const { lesson, files, marked, result } = marking.value;
  const names = lesson.questions.map(({ name }) => name);
  return (
    <Dialog title="Marks" onClose={() => (marking.value = null)}>
      <div class="actions">
        <p role="status">
          {marked} of {files.length} {files.length === 1 ? "sheet" : "sheets"} marked.
        </p>
        {result && (
          <button
            type="button"
            onClick={() => download({ text: result.csv, fileName: fileNameOf("csv", "marks"), mediaType: "text/csv" })}
          >
            Save as CSV
          </button>
        )}
      </div>
      {result && <Sheets names={names} sheets={result.sheets} />}
      {result && names.map((name) => <Commonest name={name} marks={result} />)}
    </Dialog>
  );
}

function Sheets({ names, sheets }: { names: string[]; sheets: MarkedSheet[] }) {
  return (
    <div class="marks" tabIndex={0} role="group" aria-label="Marks by sheet">
      <table>
        <thead>
          <tr>
            {["File", "Student", "Score", ...names].map((title) => (
              <th scope="col">{title}</th>
            ))}
          </tr>
        </thead>
        <tbody>
          {sheets.map((sheet) => (
            <Row names={names} sheet={sheet} />
          ))}
        </tbody>
      </table>
    </div>
  );
}

function Row({
  names,
  sheet: { file, student, score, marks, answers, problem },
}: {
  names: string[];
  sheet: MarkedSheet;
}) {
  const isMarked = Object.keys(marks).length > 0;
  return (
    <tr>
      <th scope="row">{file}</th>
      {isMarked && <td>{student}</td>}
      {isMarked && <td>{score}</td>}
      {isMarked &&
        names.map((name) => (
          <td data-mark={marks[name]?.mark} title={`${answers[name] ?? ""}\n${marks[name]?.why}`.trim()}>
            {marks[name]?.mark}
          </td>
        ))}
      {problem !== null && (
        <td colSpan={isMarked ? 1 : names.length + 2} data-mark="wrong">
          <Prose text={capitalised(problem)} />
        </td>
      )}
    </tr>
  );
}

function Commonest({ name, marks: { common, sheets } }: { name: string; marks: ClassMarks }) {
  const answers = common.filter(({ question }) => question === name);
  if (answers.length === 0) return null;
  const why = (answer: string) => sheets.find((sheet) => sheet.answers[name] === answer)?.marks[name]?.why ?? "";
  return (
    <section class="commonest">
      <h3>Commonest slips in “{name}”</h3>
      {answers.map(({ count, answer, mark }) => (
        <p>
          {count} × <code>{answer}</code> <strong data-mark={mark}>{mark}.</strong> <Prose text={why(answer)} />
        </p>
      ))}
    </section>
  );
}
