import { Facts } from "./Facts";
import type { FittedContext } from "./fitting";

/** A point's state in each of its contexts, under their labels. */
export function Contexts({ rows, leftOut }: { rows: FittedContext[]; leftOut: number }) {
  return (
    <ul class="contexts">
      {rows.map(({ label, facts, hidden, empty, active }) => (
        <li class={empty ? "nothing" : undefined} aria-current={active ? "step" : undefined}>
          <span class="label">{label}:</span> <Facts facts={facts} />{" "}
          {hidden > 0 && <span class="label">and {hidden} more</span>}
        </li>
      ))}
      {leftOut > 0 && (
        <li class="label">
          and {leftOut} more {leftOut === 1 ? "context" : "contexts"}
        </li>
      )}
    </ul>
  );
}
