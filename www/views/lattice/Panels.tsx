import { show, shown } from "../../picture/choices";

const PANELS = [
  ["", "Order"],
  ["operators", "Operators"],
  ["calculator", "Calculator"],
  ["domains", "Domains"],
] as const;

export function Panels() {
  const current = PANELS.findLast(([panel]) => shown().panel.startsWith(panel));
  return (
    <div class="choices panels" role="group" aria-label="What to show">
      {PANELS.map((entry) => (
        <button type="button" class="quiet" aria-pressed={entry === current} onClick={() => show({ panel: entry[0] })}>
          {entry[1]}
        </button>
      ))}
    </div>
  );
}
