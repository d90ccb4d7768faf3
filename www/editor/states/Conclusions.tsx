/** At the result, Present gathers each loop's state and each verdict under the code: a clicker cannot scroll to them. */

import type { CheckInfo, Outline } from "../../protocol";
import { outline } from "../../state/analysis";
import { runMoment, settled, shownStep, stale } from "../../state/frame";
import { useAnswer } from "../../state/query";
import { layout } from "../../state/scene";
import { Maths, Prose } from "../../ui/Maths";
import { VerdictLabel, VERDICTS } from "../../ui/Verdict";

/** More loops than this would not fit on any screen. */
const MOST_LOOPS = 40;
/** With more checks than this, those that have one verdict share a row. */
const MOST_CHECKS_APART = 5;
const LONGEST_STATE = 600;

export function Conclusions() {
  const isResult = shownStep.value === null && settled.value && !stale.value && !runMoment.value;
  return layout.value === "present" && isResult && outline.value ? <List outline={outline.value} /> : null;
}

function List({ outline }: { outline: Outline }) {
  const { points, checks } = outline;
  const heads = [...points.keys()].filter((point) => points[point]?.isHead);
  // A program without a loop is summed up by its end.
  const shown = heads.length > 0 ? heads.slice(0, MOST_LOOPS) : [points.length - 1];
  const { answer } = useAnswer("frame", { lastLine: points[shown.at(-1) ?? 0]?.place.line });
  if (!answer) return null;

  const loops = answer.states
    .filter(({ point }) => shown.includes(point))
    .map(({ point, facts }) => ({ line: points[point]?.place.line, text: facts.map(({ text }) => text).join(", ") }));
  const characters = loops.reduce((sum, { text }) => sum + text.length, 0);
  const isLong = characters > 120 || loops.length + checks.length > 4;
  return (
    <section class="conclusions" aria-label="Result" tabIndex={0} style={{ "--scale": isLong ? 0.8 : 0.9 }}>
      <dl>
        {loops.map(({ line, text }) => (
          <>
            <dt>
              {heads.length > 0 ? "Loop" : "End"}, line {line}
            </dt>
            <dd>
              <Maths
                text={text.length > LONGEST_STATE ? `${text.slice(0, text.lastIndexOf(" ", LONGEST_STATE))} …` : text}
              />
            </dd>
          </>
        ))}
        {heads.length > shown.length && (
          <>
            <dt>Other loops</dt>
            <dd>{heads.length - shown.length} more stand beside the code.</dd>
          </>
        )}
        {checks.length > MOST_CHECKS_APART ? (
          <ByVerdict checks={checks} />
        ) : (
          checks.map((check) => <Check {...check} />)
        )}
      </dl>
    </section>
  );
}

function Check({ title, range, verdict, code, repetition }: CheckInfo) {
  return (
    <>
      <dt>
        {title}, line {range.line}
      </dt>
      <dd>
        <VerdictLabel verdict={verdict} />{" "}
        {repetition?.note ? <Maths text={repetition.note} /> : <code class="whole">{code}</code>}
      </dd>
    </>
  );
}

function ByVerdict({ checks }: { checks: CheckInfo[] }) {
  /** Its line, and its code too if a like check on that line has another verdict. */
  const placeOf = ({ title, range: { line }, verdict, code }: CheckInfo) => {
    const differs = (other: CheckInfo) =>
      other.range.line === line && other.title === title && other.verdict !== verdict;
    return checks.some(differs) ? `${line} (\`${code}\`)` : `${line}`;
  };
  const rows = Object.keys(VERDICTS).map((name) => {
    const alike = checks.filter(({ verdict }) => verdict === name);
    if (!alike[0]) return null;
    const told = [...new Set(alike.map(({ title }) => title))].map((title) => {
      const lines = [...new Set(alike.filter((check) => check.title === title).map(placeOf))];
      return `${title}, ${lines.length > 1 ? "lines" : "line"} ${lines.join(", ")}.`;
    });
    return (
      <>
        <dt>
          <VerdictLabel verdict={alike[0].verdict} />
        </dt>
        <dd>
          <Prose text={told.join(" ")} />
        </dd>
      </>
    );
  });
  return <>{rows}</>;
}
