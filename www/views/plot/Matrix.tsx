/** A zone or an octagon as a matrix or as its constraint graph, at one stage of its closure. */

import { useRef } from "preact/hooks";
import { Canvas } from "../../picture/Canvas";
import { Choice, panelNumbers, show } from "../../picture/choices";
import { captioned, useDrawingExports } from "../../picture/exports";
import { usePictureRequest } from "../../picture/Figure";
import { gridDrawing } from "../../picture/grid";
import { TYPE_SIZE } from "../../picture/shapes";
import type { Matrix as MatrixAnswer, MatrixEntry } from "../../protocol";
import { Empty, IconButton, Maths, Prose, step, useAnswer, type ViewProps } from "../kit";
import { Choices } from "./Choices";

const LEGENDS = {
  matrix: "An entry bounds its column minus its row.",
  constraints: "An arrow from u to v with the weight c says v − u ≤ c. A dashed one has just changed.",
};

export function Matrix({ outline, panel }: ViewProps & { panel: keyof typeof LEGENDS }) {
  const { stage: holder, room, request } = usePictureRequest();
  // A stage is chosen for one step. At the next, the view decides again whether to show ∇.
  const chosenAt = useRef(step.value);
  const [chosen] = chosenAt.current === step.value ? panelNumbers() : [];
  const { answer, problem } = useAnswer("matrix", request && { picture: request, stage: chosen });
  const matrix = answer?.nodes.length ? answer : undefined;
  const notes = matrix ? [LEGENDS[panel], ...matrix.picture.notes] : [];
  const drawing = matrix && (panel === "matrix" ? gridDrawing(gridOf(matrix), "The matrix") : matrix.picture.drawing);
  useDrawingExports(panel, drawing && (() => captioned(drawing, "", [matrix.sentence, ...notes])));

  function goToStage(stage: number) {
    chosenAt.current = step.value;
    show({ panel: `${panel}-${stage + 1}` });
  }
  const perVariable = matrix?.nodes[0] === "0" ? matrix.nodes.length - 1 : (matrix?.nodes.length ?? Infinity) / 2;
  return (
    <>
      <Choices outline={outline} picture={answer?.picture} inTable={perVariable} />
      <div class="stage fitting" ref={holder} role="group" aria-label="Picture" tabIndex={0}>
        {!drawing ? (
          <Empty text={problem?.message ?? answer?.picture.notes.join(" ") ?? ""} />
        ) : panel === "matrix" ? (
          <Entries matrix={matrix} ems={drawing.width / TYPE_SIZE} />
        ) : (
          <Canvas drawing={drawing} scale={room?.unit ?? 1} />
        )}
      </div>
      <div class="choices stages">{matrix && <Stages matrix={matrix} onChange={goToStage} />}</div>
      <p class="picture-caption tall" aria-live="polite">
        <span class="maths">
          <Prose text={matrix?.sentence ?? ""} />
        </span>{" "}
        <span class="caption">{notes.join(" ")}</span>
      </p>
    </>
  );
}

function Stages({ matrix: { stage, stages }, onChange }: { matrix: MatrixAnswer; onChange: (stage: number) => void }) {
  return (
    <>
      <IconButton icon="back" label="Earlier stage" disabled={stage === 0} onClick={() => onChange(stage - 1)} />
      <Choice
        label="Stage"
        value={`${stage}`}
        options={stages.map((title, at) => [`${at}`, title])}
        onChange={(at) => onChange(Number(at))}
      >
        {null}
      </Choice>
      <IconButton
        icon="forward"
        label="Later stage"
        disabled={stage === stages.length - 1}
        onClick={() => onChange(stage + 1)}
      />
    </>
  );
}

function Entries({ matrix: { nodes, entries, widens }, ems }: { matrix: MatrixAnswer; ems: number }) {
  return (
    <table class={widens ? "booktabs grid widens" : "booktabs grid"} style={{ "--ems": ems }}>
      <thead>
        <tr>
          <td />
          {nodes.map((node) => (
            <th scope="col">
              <Maths text={node} />
            </th>
          ))}
        </tr>
      </thead>
      <tbody>
        {entries.map((row, at) => (
          <tr>
            <th scope="row">
              <Maths text={nodes[at] ?? ""} />
            </th>
            {row.map(({ text, old, meaning }) => (
              <td class={old === null && meaning === "" ? "trivial" : undefined} title={meaning}>
                {old !== null && <del>{old}</del>} <span class={old === null ? undefined : "changed"}>{text}</span>
              </td>
            ))}
          </tr>
        ))}
      </tbody>
    </table>
  );
}

function gridOf({ nodes, entries }: MatrixAnswer): string[][] {
  const told = ({ text, old }: MatrixEntry) => (old === null ? text : `${old}→${text}`);
  return [["", ...nodes], ...entries.map((row, at) => [nodes[at] ?? "", ...row.map(told)])];
}
