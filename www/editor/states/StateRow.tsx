import type { FactView } from "../../protocol";
import { toggleWidening } from "../../state/actions";
import { togglePoint } from "../../state/scene";
import { Maths, OperatorSign } from "../../ui/Maths";
import { PointBadge } from "../../ui/PointBadge";
import { toggleFold, type Row } from "./rows";

/** One point's state, beside its line. */
export function StateRow({ row }: { row: Row }) {
  const { point, look, old, widening } = row;
  const tabIndex = row.tabStop ? 0 : -1;
  const looks = Object.entries(look).flatMap(([name, on]) => (on ? [name] : []));
  const own = (action: (point: number) => unknown) => (click: MouseEvent) => {
    click.stopPropagation();
    action(point);
  };
  return (
    <div
      class={["state", ...looks].join(" ")}
      data-point={point}
      // A click leaves the focus here, for the arrows to go on from.
      tabIndex={-1}
      aria-current={look.active ? "step" : undefined}
      onClick={() => togglePoint(point)}
    >
      <PointBadge point={point} tabIndex={tabIndex} />
      <span class="facts">
        {look.run && <span class="caption">in this run </span>}
        <Facts facts={row.facts} />{" "}
        {row.fold !== null && (
          <button
            type="button"
            class="fold"
            tabIndex={tabIndex}
            aria-expanded={row.unfolded}
            title={row.unfolded ? "Fold this state" : "Show the whole state"}
            onClick={own(toggleFold)}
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
      {old !== null && (
        <span class="was">
          was <Maths text={old} />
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
          {index > 0 && " "}
          <span class="fact" title={old === null ? undefined : `was ${old}`}>
            <span class={changed ? "changed" : undefined}>
              <Maths text={text} />
            </span>
            {index < facts.length - 1 && ","}
          </span>
        </>
      ))}
    </>
  );
}
