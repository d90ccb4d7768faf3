import { askedPoint } from "../predict/asked";
import { outline } from "../state/analysis";
import { selectedPoint, togglePoint } from "../state/scene";
import "./point.css";

/** A point's circled number. A click selects the point in every view. */
export function PointBadge({ point, tabIndex }: { point: number; tabIndex?: number }) {
  const info = outline.value?.points[point];
  if (!info) return null;
  return (
    <button
      type="button"
      class={askedPoint.value === point ? "point asked" : "point"}
      tabIndex={tabIndex}
      aria-pressed={selectedPoint.value === point}
      aria-label={`Point ${info.title}, ${info.description}`}
      title={`${info.names[0]}: ${info.description}`}
      onClick={(event) => {
        event.stopPropagation();
        togglePoint(point);
      }}
    >
      <span>{info.title}</span>
    </button>
  );
}
