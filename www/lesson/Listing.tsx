import type { ComponentChildren } from "preact";
import { catalog, type Options } from "../state/scene";

interface ListingProps {
  source: string;
  options?: Options;
  children?: ComponentChildren;
}

/** A text that is not running, with the line numbers that questions use. */
export function Listing({ source, options = {}, children }: ListingProps) {
  const lines = source.trimEnd().split("\n");
  return (
    <figure>
      <pre class="listing">
        {lines.map((text) => (
          <span>{`${text}\n`}</span>
        ))}
      </pre>
      <OptionsLine options={options} />
      {children}
    </figure>
  );
}

/** The options that were set, as the menus name them. */
export function OptionsLine({ options }: { options: Options }) {
  const set = catalog.value.options.filter(({ name }) => name in options && name !== "definition");
  if (set.length === 0) return null;
  const worded = set.map(({ name, title }) => (options[name] === "true" ? title : `${title}: ${options[name]}`));
  return <p class="caption">{worded.join(" · ")}</p>;
}
