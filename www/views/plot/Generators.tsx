/** A polyhedron in its two descriptions. */

import { usePictureRequest } from "../../picture/Figure";
import { Empty, Maths, useAnswer, type ViewProps } from "../kit";
import { Choices } from "./Choices";

export function Generators({ outline }: ViewProps) {
  const { stage, request } = usePictureRequest();
  const { answer, problem } = useAnswer("generators", request);
  const found = answer?.vertices.length ? answer : undefined;
  const notes = answer?.picture.notes.join(" ") ?? "";
  return (
    <>
      <Choices outline={outline} picture={answer?.picture} inTable={found?.coordinates.length ?? Infinity} />
      <div class="stage" ref={stage} role="group" aria-label="Constraints and generators" tabIndex={0}>
        {found ? (
          <div class="descriptions">
            <div>
              <List title="Constraints" items={found.constraints} />
            </div>
            <div>
              <List title="Coordinates" items={[`(${found.coordinates.join(", ")})`]} />
              <List title="Vertices" items={found.vertices} />
              <List title="Rays" items={found.rays} />
              <List title="Lines" items={found.lines} />
            </div>
          </div>
        ) : (
          <Empty text={problem?.message ?? notes} />
        )}
      </div>
      {found && (
        <p class="caption">
          Its points are the convex combinations of the vertices
          {found.rays.length > 0 && ", plus non-negative multiples of the rays"}
          {found.lines.length > 0 && ", plus any multiples of the lines"}. {notes}
        </p>
      )}
    </>
  );
}

function List({ title, items }: { title: string; items: string[] }) {
  if (items.length === 0) return null;
  return (
    <section aria-label={title}>
      <h3>{title}</h3>
      <ul>
        {items.map((text) => (
          <li>
            <Maths text={text} />
          </li>
        ))}
      </ul>
    </section>
  );
}
