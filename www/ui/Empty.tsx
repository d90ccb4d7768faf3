import { Prose } from "./Maths";

/** In place of a view that has nothing to show: say what would make it useful. */
export function Empty({ text }: { text: string }) {
  return (
    <p class="empty">
      <Prose text={text} />
    </p>
  );
}
