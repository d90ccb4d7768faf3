import { toggleWidening } from "../../state/actions";
import { togglePoint } from "../../state/scene";
import { toggleSplit } from "../../state/split";
import { Icon } from "../../ui/Icon";
import { Maths, OperatorSign } from "../../ui/Maths";
import { PointBadge } from "../../ui/PointBadge";
import { Contexts } from "./Contexts";
import { Facts } from "./Facts";
import { toggleContexts, toggleFold, type Row } from "./rows";
import "./termination.css";

/** One point's state, beside its line. */
export function StateRow({ row }: { row: Row }) {
  const { point, look, old, widening, test } = row;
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
      <div class="facts">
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
        {row.contextCount > 0 && (
          <button
            type="button"
            class="fold apart"
            tabIndex={tabIndex}
            aria-expanded={row.contextsOpen}
            title={row.contextsOpen ? "Show only their join" : "Show the state in each context"}
            onClick={own(toggleContexts)}
          >
            {row.contextCount} contexts
          </button>
        )}
        {row.escape !== null && (
          <span class="escape">
            but a real run{" "}
            {row.escape === "" ? (
              "gets here"
            ) : (
              <>
                has <Maths text={row.escape} />
              </>
            )}
          </span>
        )}
        {row.contexts.length > 0 && (
          <Contexts rows={row.contexts} leftOut={row.contextsOpen ? row.contextCount - row.contexts.length : 0} />
        )}
        {row.note && (
          <span class={`termination ${row.note.verdict}`}>
            <Maths text={row.note.text} />
          </span>
        )}
      </div>
      {test && (
        <button
          type="button"
          class="split-toggle"
          tabIndex={tabIndex}
          aria-pressed={test.isSplit}
          aria-label={`Split the test on line ${test.line}`}
          title={
            test.isSplit ? "The branches are kept apart. Click to join them." : "Keep the branches of this test apart"
          }
          onClick={own(() => toggleSplit(test.line))}
        >
          <Icon name="split" />
        </button>
      )}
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
