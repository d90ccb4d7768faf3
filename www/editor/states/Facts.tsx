import type { FactView } from "../../protocol";
import { Maths } from "../../ui/Maths";

export function Facts({ facts }: { facts: FactView[] }) {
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
