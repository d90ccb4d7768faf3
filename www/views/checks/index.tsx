/** Each check's verdict, and for an alarm the ways to understand and settle it. */

import { useState } from "preact/hooks";
import type { CheckInfo, Outline } from "../../protocol";
import {
  Empty,
  Maths,
  Pager,
  PointBadge,
  Prose,
  usePage,
  VerdictLabel,
  VERDICTS,
  type View,
  type ViewProps,
} from "../kit";
import { Invariant } from "./Invariant";
import { FailingRun } from "./FailingRun";
import { ProofSearch, Reason } from "./inquiries";
import "./checks.css";

const PAGE = 40;

/** Another domain may settle it. None has a say in termination. */
const isOpenAlarm = ({ verdict, repetition }: CheckInfo) => verdict === "possible" && !repetition;

const INQUIRIES = [
  { label: "Why?", Component: Reason, suits: isOpenAlarm },
  { label: "Find a proof", Component: ProofSearch, suits: isOpenAlarm },
  {
    label: "Step through the failing run",
    Component: FailingRun,
    suits: ({ verdict }: CheckInfo) => verdict === "fails",
  },
];

/** One inquiry is open at a time, and only for the analysis that it was made of. */
type Opened = { outline: Outline; check: number; label: string } | null;

const isAlarm = ({ verdict }: CheckInfo) => VERDICTS[verdict].alarm;

export const checks: View = { title: "Checks", Component: Checks, Badge: AlarmCount, showsResult: true };

function Checks({ outline }: ViewProps) {
  const [opened, setOpened] = useState<Opened>(null);
  const page = usePage(PAGE, outline.checks.length, null);
  const ranked = outline.checks
    .map((info, check) => ({ info, check }))
    .sort((a, b) => Number(isAlarm(b.info)) - Number(isAlarm(a.info)));
  return (
    <div class="checks">
      {ranked.length === 0 ? (
        <Empty text="No check is judged here. Add an assertion, such as `assert x >= 0`, or a division, and use a numeric domain." />
      ) : (
        <h2 class="view-title">{tally(outline.checks)}</h2>
      )}
      {ranked.slice(page.first, page.first + PAGE).map(({ info, check }) => (
        <Check
          key={check}
          info={info}
          check={check}
          open={opened?.outline === outline && opened.check === check ? opened.label : null}
          onOpen={(label) => setOpened(label === null ? null : { outline, check, label })}
        />
      ))}
      <Pager what="checks" {...page} />
      {outline.summaries.length > 0 && <Summaries outline={outline} />}
    </div>
  );
}

function AlarmCount({ outline }: ViewProps) {
  const alarms = outline.checks.filter(isAlarm).length;
  if (alarms === 0) return null;
  return (
    <span class="count" title="Checks that are not proved">
      {alarms}
      <span class="spoken"> not proved</span>
    </span>
  );
}

function tally(checks: CheckInfo[]): string {
  const holding = checks.filter((check) => !isAlarm(check)).length;
  if (checks.length === 1 && checks[0]?.verdict === "fails") return "The check fails.";
  if (checks.length === 1) return holding === 1 ? "The check holds." : "The check is not proved.";
  return holding === checks.length
    ? `All ${holding} checks hold.`
    : `${holding} of ${checks.length} checks ${holding === 1 ? "is" : "are"} shown to hold.`;
}

interface CheckProps {
  info: CheckInfo;
  check: number;
  open: string | null;
  onOpen: (label: string | null) => void;
}

function Check({ info, check, open, onOpen }: CheckProps) {
  const offered = INQUIRIES.filter(({ suits }) => suits(info));
  const Inquiry = offered.find(({ label }) => label === open)?.Component;
  return (
    <article class={isAlarm(info) ? "check" : "check holds"} aria-label={`${info.title} on line ${info.range.line}`}>
      <div class="check-head">
        <PointBadge point={info.point} />
        <span class="check-place">
          {info.title}, line {info.range.line}
        </span>
        <VerdictLabel verdict={info.verdict} />
      </div>
      <code>{info.code}</code>
      <p class={info.repetition ? undefined : "meaning"}>
        <Prose text={info.sentence} />
      </p>
      {info.invariant && <Invariant status={info.invariant} />}
      {offered.length > 0 && (
        <div class="actions">
          {offered.map(({ label }) => (
            <button type="button" aria-expanded={label === open} onClick={() => onOpen(label === open ? null : label)}>
              {label}
            </button>
          ))}
        </div>
      )}
      <div aria-live="polite">
        {Inquiry && (
          <div class="inquiry">
            <Inquiry check={check} />
          </div>
        )}
      </div>
    </article>
  );
}

function Summaries({ outline }: ViewProps) {
  return (
    <section>
      <h3>Procedures, in the runs that return</h3>
      <dl class="summaries">
        {outline.summaries.map(({ signature, facts }) => (
          <>
            <dt>
              <code>{signature}</code>
            </dt>
            <dd>
              <Maths text={facts.join(", ")} />
            </dd>
          </>
        ))}
      </dl>
    </section>
  );
}
