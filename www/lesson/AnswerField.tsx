/** The boxes in which a question is answered. */

import type { LessonQuestion, StudentAnswer } from "../protocol";

interface FieldProps {
  question: LessonQuestion;
  answer: StudentAnswer;
  onInput: (answer: StudentAnswer) => void;
}

const PLAIN = { autocomplete: "off", autocapitalize: "off", autocorrect: "off", spellcheck: false } as const;

export function AnswerField({ question, answer, onInput }: FieldProps) {
  const label = "Your answer";
  const text = typeof answer === "string" ? answer : "";
  const rows = typeof answer === "string" ? [] : answer.map((row) => [row].flat());
  const field = {
    ...PLAIN,
    "aria-label": label,
    onInput: (event: Event) => onInput((event.target as HTMLInputElement).value),
  };
  switch (question.kind) {
    case "domain": {
      const shown = text || (question.start ?? "");
      return <textarea {...field} rows={shown.split("\n").length + 2} value={shown} />;
    }
    case "chain":
      return <Grid row="State" columns={[""]} rows={rows} onInput={(typed) => onInput(typed.flat())} />;
    case "table":
      return (
        <Grid row="Round" columns={question.columns.map((title) => `Point ${title}`)} rows={rows} onInput={onInput} />
      );
    default:
      return <input {...field} type="text" value={text} />;
  }
}

interface GridProps {
  /** What a row is called. */
  row: string;
  columns: string[];
  rows: string[][];
  onInput: (rows: string[][]) => void;
}

/** It always ends in an empty row, so that it does not tell how many the answer has. */
function Grid({ row: name, columns, rows, onInput }: GridProps) {
  const shown = [...rows, []].map((row) => columns.map((_, column) => row[column] ?? ""));

  function change(row: number, column: number, text: string) {
    const changed = shown.with(row, shown[row]?.with(column, text) ?? []);
    const last = changed.findLastIndex((cells) => cells.some((cell) => cell !== ""));
    onInput(changed.slice(0, last + 1));
  }

  return (
    <div class="answer-grid">
      <table>
        {columns.some((title) => title !== "") && (
          <thead>
            <tr>
              <td />
              {columns.map((title) => (
                <th scope="col">{title}</th>
              ))}
            </tr>
          </thead>
        )}
        <tbody>
          {shown.map((cells, row) => (
            <tr>
              <th scope="row">
                {name} {row + 1}
              </th>
              {cells.map((cell, column) => (
                <td>
                  <input
                    {...PLAIN}
                    type="text"
                    aria-label={`${name} ${row + 1} ${columns[column] ?? ""}`.trim()}
                    value={cell}
                    onInput={(event) => change(row, column, event.currentTarget.value)}
                  />
                </td>
              ))}
            </tr>
          ))}
        </tbody>
      </table>
    </div>
  );
}
