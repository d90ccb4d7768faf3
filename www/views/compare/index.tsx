/** Two configurations on one program, point by point. */

import { useLayoutEffect, useRef } from "preact/hooks";
import type { CheckInfo, ComparedPoint, Comparison, Outline, Precision } from "../../protocol";
import {
  activePoint,
  compared,
  cut,
  DomainMenu,
  Empty,
  layout,
  Maths,
  MoreMenu,
  Pager,
  PointBadge,
  program,
  Prose,
  reveal,
  selectedPoint,
  settingsOf,
  step,
  useAnswer,
  usePage,
  VerdictLabel,
  type View,
  type ViewProps,
} from "../kit";
import "./compare.css";

const PAGE = 40;
/** The exact semantics is the one yardstick that suits every domain. */
const AT_FIRST = { domain: "concrete" };

const PRECISION: Record<Precision, { sign: string; words: string }> = {
  more: { sign: "⊏", words: "more precise" },
  less: { sign: "⊐", words: "less precise" },
  equal: { sign: "=", words: "equal" },
  incomparable: { sign: "≠", words: "incomparable" },
  unknown: { sign: "?", words: "undecided" },
};

/** In Present, where nothing scrolls, a state is cut after about this many characters. */
const LONGEST_PRESENTED = 130;

function fitting(text: string): string {
  const isTooLong = layout.value === "present" && text.length > LONGEST_PRESENTED;
  return isTooLong ? cut({ text, changed: false, old: null }, LONGEST_PRESENTED).text : text;
}

const followedPoint = () => selectedPoint.value ?? activePoint.value;

export const compare: View = { title: "Compare", Component: Compare, showsResult: true };

function Compare({ outline }: ViewProps) {
  const differences = compared.value ?? AT_FIRST;
  const page = usePage(PAGE, outline.points.length, followedPoint());
  const { answer, problem, working } = useAnswer(
    "compare",
    { options: differences, first: page.first, count: PAGE },
    true,
  );
  const other = { ...program.value, options: { ...program.value.options, ...differences } };
  const settings = settingsOf(
    useAnswer("configure", other).answer ?? null,
    differences,
    (options) => (compared.value = options),
    true,
  );
  return (
    <div class="compare">
      <div class="compare-with">
        <DomainMenu label="Compare with" settings={settings} />
        <MoreMenu label="Its options…" settings={settings} omit={["domain", "preset", "language"]} />
      </div>
      {problem && <Empty text={problem.message} />}
      {working && <Empty text="Running the other analysis…" />}
      {answer && !working && (
        <>
          <p class="sentence">
            <Prose text={answer.summary} />
          </p>
          <Sides comparison={answer} outline={outline} />
          <Pager what="points" {...page} />
        </>
      )}
    </div>
  );
}

function Sides({ comparison, outline }: { comparison: Comparison; outline: Outline }) {
  const checks = outline.checks.map((info, index) => ({ info, other: comparison.verdicts[index] }));
  // Of many checks, those on which the sides agree are not worth a row.
  const shown = checks.filter(({ info, other }) => checks.length <= PAGE || info.verdict !== other).slice(0, PAGE);
  const rows = comparison.rows.map((row) => <PointRow row={row} exactSide={comparison.exactSide} />);
  const verdicts = shown.map((check) => <VerdictRow {...check} />);
  // The states beside the code are then those of a step.
  const when = step.value === null ? "" : ": the result";
  const table = useRef<HTMLTableElement>(null);
  const followed = followedPoint();
  useLayoutEffect(() => reveal(table.current?.closest(".view") ?? null, "tr.selected"), [followed, comparison]);
  return (
    <table class="booktabs" ref={table}>
      <thead>
        <tr>
          <th scope="col">
            <span class="spoken">Point</span>
          </th>
          <th scope="col">{comparison.leftTitle + when}</th>
          <th scope="col">
            <span class="spoken">Precision</span>
          </th>
          <th scope="col">{comparison.rightTitle + when}</th>
        </tr>
      </thead>
      <tbody>{rows}</tbody>
      {shown.length > 0 && <tbody class="verdicts">{verdicts}</tbody>}
    </table>
  );
}

function VerdictRow({ info, other }: { info: CheckInfo; other?: CheckInfo["verdict"] | null }) {
  return (
    <tr title={info.code}>
      <th scope="row">line {info.range.line}</th>
      <td>
        {info.title}: <VerdictLabel verdict={info.verdict} />
      </td>
      <td />
      <td>{other && <VerdictLabel verdict={other} />}</td>
    </tr>
  );
}

function PointRow({ row, exactSide }: { row: ComparedPoint; exactSide: Comparison["exactSide"] }) {
  const { sign, words } = PRECISION[row.precision];
  const differs = row.precision !== "equal";
  // α stands under the set that it abstracts, and the loss under the state that suffers it.
  const alpha = differs && row.alpha !== null && (
    <div class="alpha">
      <Maths text={`α: ${row.alpha}`} />
    </div>
  );
  const loss = differs && row.loss && <div class="caption loss">{row.loss}</div>;
  return (
    <tr data-precision={row.precision} class={row.point === followedPoint() ? "selected" : undefined}>
      <th scope="row">
        <PointBadge point={row.point} />
      </th>
      <td>
        <Maths text={fitting(row.left)} />
        {exactSide === "left" ? alpha : loss}
      </td>
      <td class="precision">
        <span aria-hidden="true">{sign}</span>
        <span class={differs ? "caption" : "spoken"}>{words}</span>
      </td>
      <td>
        <Maths text={fitting(row.right)} />
        {exactSide === "left" ? loss : alpha}
      </td>
    </tr>
  );
}
