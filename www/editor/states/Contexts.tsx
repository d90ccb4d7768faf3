import { Facts } from "./Facts";
import type { FittedContext } from "./fitting";

/** A point's state in each of its contexts, under their labels. `count` is how many it has in all. */
export function Contexts({ rows, count }: { rows: FittedContext[]; count: number }) {
  return (
    <ul class="contexts">
      {rows.map(({ label, facts, hidden, empty, active }) => (
        <li class={empty ? "nothing" : undefined} aria-current={active ? "step" : undefined}>
          <span class="label">{label}:</span> <Facts facts={facts} />{" "}
          {hidden > 0 && <span class="label">and {hidden} more</span>}
        </li>
      ))}
      {count > rows.length && <li class="label">and {count - rows.length} more contexts</li>}
    </ul>
  );
}
