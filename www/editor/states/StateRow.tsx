import { useMemo } from "preact/hooks";
import type { FactView, Operator } from "../../protocol";
import { toggleWidening } from "../../state/actions";
import { togglePoint } from "../../state/scene";
import { Maths, OperatorSign } from "../../ui/Maths";
import { PointBadge } from "../../ui/PointBadge";

/** Plain data, so that a row that has not changed is easy to tell. */
export interface Row {
  point: number;
  title: string;
  /** Those shown. */
  facts: FactView[];
  /** The label of the button that folds or unfolds it, if it is long. */
  fold: string | null;
  unfolded: boolean;
  /** The state before the step, and whether there is room to show it. */
  old: { text: string; fits: boolean } | null;
  /** An operator of the step that the ∇ toggle does not show already. */
  operator: Operator | null;
  /** Null where widening makes no sense. */
  widening: boolean | null;
  look: Record<"active" | "source" | "selected" | "run" | "nothing", boolean>;
  /** One row at a time is a tab stop; the arrows lead to the others. */
  tabStop: boolean;
}

/** One point's state, beside its line. */
export function StateRow({ row, onFold }: { row: Row; onFold: (point: number) => void }) {
  const { point, look, old, widening } = row;
  const tabIndex = row.tabStop ? 0 : -1;
  // After an edit, most rows have only a new number.
  const facts = useMemo(() => <Facts facts={row.facts} />, [JSON.stringify(row.facts)]);
  const own = (action: (point: number) => unknown) => (click: MouseEvent) => {
    click.stopPropagation();
    action(point);
  };
  return (
    <div
      class={["state", ...Object.entries(look).flatMap(([name, on]) => (on ? [name] : []))].join(" ")}
      data-point={point}
      // A click leaves the focus here, for the arrows to go on from.
      tabIndex={-1}
      aria-current={look.active ? "step" : undefined}
      onClick={() => togglePoint(point)}
    >
      <PointBadge point={point} tabIndex={tabIndex} />
      <span class="facts">
        {look.run && <span class="caption">in this run </span>}
        {facts}
        {row.fold !== null && (
          <button
            type="button"
            class="fold"
            tabIndex={tabIndex}
            aria-expanded={row.unfolded}
            title={row.unfolded ? "Fold this state" : "Show the whole state"}
            onClick={own(onFold)}
          >
            {row.fold}
          </button>
        )}
        {row.operator && <OperatorSign operator={row.operator} />}
      </span>
      {widening !== null && (
        <button
          type="button"
          class="widen-toggle"
          tabIndex={tabIndex}
          aria-pressed={widening}
          aria-label={`Widen at point ${row.title}`}
          title={widening ? "A widening point. Click to stop widening here." : "Widen here too"}
          onClick={own(toggleWidening)}
        />
      )}
      {old && (
        <span class={old.fits ? "was" : "spoken"}>
          was <Maths text={old.text} />
        </span>
      )}
    </div>
  );
}

function Facts({ facts }: { facts: FactView[] }) {
  return (
    <>
      {facts.map(({ text, changed, old }, index) => (
        <>
          {index > 0 && ", "}
          <span class={changed ? "fact changed" : "fact"} title={old === null ? undefined : `was ${old}`}>
            <Maths text={text} />
          </span>
        </>
      ))}
    </>
  );
}
