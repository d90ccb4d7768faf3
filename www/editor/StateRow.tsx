import type { FactView, PointInfo, PointState } from "../protocol";
import { toggleWidening } from "../state/actions";
import { outline } from "../state/analysis";
import { frame, runMoment } from "../state/frame";
import { selectedPoint, togglePoint } from "../state/scene";
import { Maths, OperatorSign } from "../ui/Maths";
import { PointBadge } from "../ui/PointBadge";
import type { Columns } from "./columns";
import { fold } from "./fold";

interface StateRowProps {
  point: number;
  info: PointInfo;
  state: PointState | undefined;
  /** That of the point before it. */
  above: PointState | undefined;
  columns: Columns;
  unfolded: boolean;
  onFold: (point: number) => void;
  /** One row at a time is a tab stop; the arrows lead to the others. */
  tabStop: boolean;
}

/** One point's state, beside its line. */
export function StateRow({ point, info, state, above, columns, unfolded, onFold, tabStop }: StateRowProps) {
  const event = frame.value?.event;
  const run = runMoment.value?.point === point ? runMoment.value : null;
  const active = runMoment.value ? run !== null : event?.point === point;
  const facts: FactView[] =
    run?.values.map(({ name, value, changed }) => ({ text: `${name} = ${value}`, changed, old: null })) ??
    state?.facts ??
    [];
  const folded = fold(facts, Math.floor(columns.perRow * columns.rows), above?.facts);
  const shown = unfolded ? facts : folded;
  const tabIndex = tabStop ? 0 : -1;
  const look = {
    active,
    run,
    selected: selectedPoint.value === point,
    source: !runMoment.value && event?.sources.includes(point),
    nothing: state?.empty,
  };
  const own = (action: () => unknown) => (click: MouseEvent) => {
    click.stopPropagation();
    action();
  };
  const applied = active && !run && event?.changed && ["widen", "narrow", "meet"].includes(event.operator);

  const old = run ? null : state?.old;
  const oldFits = `${facts.map(({ text }) => text).join(", ")} was ${old}`.length < columns.perRow;

  return (
    <div
      class={["state", ...Object.entries(look).flatMap(([name, on]) => (on ? [name] : []))].join(" ")}
      data-point={point}
      aria-current={active ? "step" : undefined}
      onClick={() => togglePoint(point)}
    >
      <PointBadge point={point} tabIndex={tabIndex} />
      <span class="facts">
        {run && <span class="caption">in this run </span>}
        {shown.map(({ text, changed, old }, index) => (
          <>
            {index > 0 && ", "}
            <span class={changed ? "fact changed" : "fact"} title={old === null ? undefined : `was ${old}`}>
              <Maths text={text} />
            </span>
          </>
        ))}
        {folded !== facts && (
          <button
            type="button"
            class="fold"
            tabIndex={tabIndex}
            aria-expanded={unfolded}
            title={unfolded ? "Fold this state" : "Show the whole state"}
            onClick={own(() => onFold(point))}
          >
            {unfolded ? "less" : facts.length > folded.length ? `+${facts.length - folded.length}` : "more"}
          </button>
        )}
        {applied && !info.widening && <OperatorSign operator={event.operator} />}
      </span>
      {info.onCycle && outline.value?.widens && (
        <button
          type="button"
          class="widen-toggle"
          tabIndex={tabIndex}
          aria-pressed={info.widening}
          aria-label={`Widen at point ${info.title}`}
          title={info.widening ? "A widening point. Click to stop widening here." : "Widen here too"}
          onClick={own(() => toggleWidening(point))}
        />
      )}
      {old && (
        <span class={oldFits ? "was" : "spoken"}>
          was <Maths text={old} />
        </span>
      )}
    </div>
  );
}
