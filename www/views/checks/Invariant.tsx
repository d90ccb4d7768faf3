import type { InvariantStatus } from "../../protocol";
import { Prose } from "../kit";
import "./invariant.css";

/** Floyd's conditions on a written invariant, each proved, refuted or undecided. */
export function Invariant({ status }: { status: InvariantStatus }) {
  return (
    <div class="invariant">
      <strong>{status.summary}</strong>
      <ul>
        {status.conditions.map(({ holds, sentence }) => (
          <li class={holds === null ? "undecided" : holds ? "met" : "refuted"}>
            <span aria-hidden="true">{holds === null ? "?" : holds ? "✓" : "✗"}</span>
            <span>
              <Prose text={sentence} />
            </span>
          </li>
        ))}
      </ul>
    </div>
  );
}
