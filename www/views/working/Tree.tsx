import type { ExpressionTree } from "../../protocol";
import { Maths } from "../kit";

/** An expression, with its values going up and its refinements coming down. */
export function Tree({ root }: { root: ExpressionTree }) {
  return (
    <div class="tree fits-width" role="group" aria-label="Expression tree">
      <ul>
        <Node node={root} />
      </ul>
    </div>
  );
}

function Node({ node: { label, up, down, children } }: { node: ExpressionTree }) {
  return (
    <li>
      <div class="node">
        <code>{label}</code>
        {up && <Value arrow="↑" meaning="evaluates to" text={up} />}
        {down !== null && <Value arrow="↓" meaning="is refined to" text={down} refined={down !== up} />}
      </div>
      {children.length > 0 && (
        <ul>
          {children.map((child) => (
            <Node node={child} />
          ))}
        </ul>
      )}
    </li>
  );
}

function Value({ arrow, meaning, text, refined }: { arrow: string; meaning: string; text: string; refined?: boolean }) {
  return (
    <span class={refined ? "value changed" : "value"} title={`${meaning} ${text}`}>
      <span class="arrow" role="img" aria-label={meaning}>
        {arrow}
      </span>
      <Maths text={text} />
    </span>
  );
}
