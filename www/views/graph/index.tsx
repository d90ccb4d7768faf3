/** The control-flow graph, with the states at the step and the arrows that the step read. */

import { useMemo } from "preact/hooks";
import type { Graph, Outline } from "../../protocol";
import { PointChoice } from "../../picture/choices";
import { useDrawingExports } from "../../picture/exports";
import { useRoom } from "../../picture/room";
import { Canvas } from "../../picture/Canvas";
import {
  Empty,
  IconButton,
  orWarn,
  Pager,
  selectedPoint,
  step,
  togglePoint,
  useAnswer,
  useMoved,
  type View,
  type ViewProps,
} from "../kit";
import { useCamera } from "./camera";
import { layOut, useLaidOut } from "./client";
import { fullDrawing, fullPlan, pageDrawing, type Subject } from "./drawing";
import "./graph.css";

const LONGEST_SUMMARY = 600;

export const graph: View = { title: "Graph", Component: GraphView, fills: true };

function GraphView({ outline }: ViewProps) {
  const selected = selectedPoint.value;
  const [moved, move] = useMoved(`${step.value} ${selected} ${outline.points.length}`);
  const { answer, problem } = useAnswer("graph", { step: step.value, around: moved ?? selected });
  // A new outline comes ahead of its graph, and must not have the old one laid out again.
  const answered = useMemo(() => answer && { graph: answer, outline }, [answer]);
  const { subject, layout, fault = problem?.message } = useLaidOut(answered && { ...answered, selected });
  const graph = subject?.graph;
  const drawing = useMemo(() => subject && layout && pageDrawing(subject, layout), [graph, layout, subject?.selected]);
  const { stage, room } = useRoom();
  // The result is best seen at a loop.
  const head = graph?.nodes.findIndex((_, at) => step.value === null && outline.points[graph.first + at]?.isHead) ?? -1;
  const resting = graph && head >= 0 ? graph.first + head : graph?.start;
  const focus = moved === null ? (selected ?? graph?.active?.[0] ?? resting) : graph?.first;
  const { scale, band, actions, handlers } = useCamera(stage, room, layout, focus);
  useDrawingExports("graph", subject && (() => exported(subject)));
  const size = graph?.nodes.length ?? 0;

  return (
    <div class="picture graph">
      <div class="choices">
        <PointChoice outline={outline} point={selected} followsStep />
        <span class="zoom">
          <IconButton icon="minus" label="Zoom out" shortcut="−" onClick={actions.further} />
          <IconButton icon="plus" label="Zoom in" shortcut="+" onClick={actions.closer} />
          <IconButton icon="fit" label="Fit the graph" shortcut="0" onClick={actions.fit} />
        </span>
      </div>
      <div
        class="stage"
        ref={stage}
        role="group"
        aria-label="Graph. The arrow keys pan, plus and minus zoom, and 0 fits."
        tabIndex={0}
        {...handlers}
      >
        {fault && <Empty text={fault} />}
        {subject && layout && drawing && (
          <Canvas drawing={drawing} scale={scale} band={band}>
            {[...layout.nodes].map(([point, { at, size }]) => (
              <rect
                class="node"
                data-point={point}
                {...{ x: at[0], y: at[1], width: size[0], height: size[1], rx: 5 }}
                onClick={() => togglePoint(point)}
              >
                <title>{summary(subject.graph, subject.outline, point)}</title>
              </rect>
            ))}
          </Canvas>
        )}
      </div>
      {graph && (
        <>
          <Pager
            what="points"
            first={graph.first}
            size={size}
            total={outline.points.length}
            onMove={(first) => move(first + size / 2)}
          />
          <Remarks graph={graph} />
          <InWords graph={graph} outline={outline} />
        </>
      )}
    </div>
  );
}

async function exported(subject: Subject) {
  const layout = orWarn(await layOut(fullPlan(subject)));
  return layout && fullDrawing(subject, layout);
}

function Remarks({ graph }: { graph: Graph }) {
  const remarks = [
    graph.arrows.some(({ kind }) => kind === "call") && "Calls are dashed, and returns dotted.",
    graph.backward && "This pass goes backward, against the arrows.",
    graph.omission,
  ].filter(Boolean);
  return remarks.length > 0 ? <p class="caption">{remarks.join(" ")}</p> : null;
}

function InWords({ graph, outline }: ViewProps & { graph: Graph }) {
  const told = (point: number) => `${summary(graph, outline, point)}. ${departures(graph, outline, point)}`;
  const items = useMemo(() => graph.nodes.map((_, at) => <li>{told(graph.first + at)}</li>), [graph]);
  return (
    <ul class="spoken" aria-label="The graph in words">
      {items}
    </ul>
  );
}

function summary({ states, first }: Graph, { points, widens }: Outline, point: number): string {
  const facts = states[point - first]?.facts.map(({ text }) => text).join(", ") ?? "outside this window";
  const role = widens && points[point]?.widening ? ", a widening point" : "";
  const state = facts.length > LONGEST_SUMMARY ? `${facts.slice(0, LONGEST_SUMMARY)}…` : facts;
  return `Point ${points[point]?.title}${role}: ${state}`;
}

function departures({ arrows }: Graph, { points }: Outline, point: number): string {
  const told = arrows
    .filter(({ from }) => from === point)
    .map(({ to, kind, code, active }) => {
      const by = kind === "flow" ? code && ` by ${code}` : ` by a ${kind}`;
      return `To ${points[to]?.title}${by}${active ? ", read by this step" : ""}.`;
    });
  return told.join(" ");
}
