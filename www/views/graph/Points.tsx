/** The control-flow graph, with the states at the step and the arrows that the step read. */

import type { ComponentChildren } from "preact";
import { useMemo } from "preact/hooks";
import { apart, ApartChoice, PointChoice } from "../../picture/choices";
import { useDrawingExports } from "../../picture/exports";
import { measure } from "../../picture/shapes";
import type { FactView, Graph, Outline } from "../../protocol";
import {
  orWarn,
  Pager,
  selectedPoint,
  step,
  togglePoint,
  toggleSplit,
  useAnswer,
  useMoved,
  type ViewProps,
} from "../kit";
import { layOut, useLaidOut } from "./client";
import { CODE_SIZE, fullDrawing, fullPlan, layoutKey, pageDrawing, pagePlan, type Subject } from "./drawing";
import { CODE_HEIGHT, type Layout } from "./plan";
import { Stage } from "./Stage";

const LONGEST_SUMMARY = 600;

export function Points({ outline, children }: ViewProps & { children: ComponentChildren }) {
  const selected = selectedPoint.value;
  const [moved, move] = useMoved(`${step.value} ${selected} ${outline.points.length}`);
  const { answer, problem } = useAnswer("graph", { step: step.value, around: moved ?? selected, apart: apart.value });
  // A new outline comes ahead of its graph, and must not have the old one laid out again.
  const answered = useMemo(() => answer && { graph: answer, outline }, [answer]);
  const wanted = answered && { ...answered, selected };
  const { subject, layout, fault = problem?.message } = useLaidOut(wanted, wanted && layoutKey(wanted), pagePlan);
  const graph = subject?.graph;
  const drawing = useMemo(() => subject && layout && pageDrawing(subject, layout), [graph, layout, subject?.selected]);
  useDrawingExports("graph", subject && (() => exported(subject)));
  const size = graph?.nodes.length ?? 0;

  // The result is best seen at a loop.
  const head = graph?.nodes.findIndex((_, at) => step.value === null && outline.points[graph.first + at]?.isHead) ?? -1;
  const resting = graph && head >= 0 ? graph.first + head : graph?.start;
  const focus = moved === null ? (selected ?? graph?.active?.[0] ?? resting) : graph?.first;
  const choices = (
    <>
      {children}
      <PointChoice outline={outline} point={selected} followsStep />
      {outline.hasContexts && <ApartChoice />}
    </>
  );
  return (
    <>
      <Stage choices={choices} layout={layout} drawing={drawing} focus={focus} fault={fault}>
        {subject && layout && <Targets subject={subject} layout={layout} />}
      </Stage>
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
    </>
  );
}

/** A click on a point selects it, and one on a test keeps its branches apart, or no longer. */
function Targets({ subject: { graph, outline }, layout }: { subject: Subject; layout: Layout }) {
  const points = [...layout.nodes].map(([point, { at, size }]) => (
    <rect
      class="node"
      data-point={point}
      {...{ x: at[0], y: at[1], width: size[0], height: size[1], rx: 5 }}
      onClick={() => togglePoint(point)}
    >
      <title>{summary(graph, outline, point)}</title>
    </rect>
  ));
  const tests = graph.arrows.map(({ testLine }, at) => {
    const { code = [], codeAt: [x, y] = [0, 0] } = layout.routes[at] ?? {};
    if (testLine === null || code.length === 0) return null;
    const width = Math.max(...code.map((line) => measure(line, "code", CODE_SIZE)));
    const isSplit = outline.split.includes(testLine);
    return (
      <rect
        class={isSplit ? "test split" : "test"}
        {...{ x: x - 3, y: y - CODE_HEIGHT / 2 - 2, width: width + 6, height: code.length * CODE_HEIGHT + 4, rx: 3 }}
        onClick={() => toggleSplit(testLine)}
      >
        <title>
          {isSplit ? "Its branches are kept apart. Click to join them." : "Click to keep its branches apart."}
        </title>
      </rect>
    );
  });
  return <>{[points, tests]}</>;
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

function summary({ states, nodes, first }: Graph, { points, widens }: Outline, point: number): string {
  const text = (facts: FactView[]) => facts.map(({ text }) => text).join(", ");
  const known = states[point - first];
  const contexts = nodes[point - first]?.contexts ? known?.contexts : undefined;
  const told = contexts?.map(({ label, facts }) => `${label}: ${text(facts)}`).join("; ");
  const facts = told ?? (known ? text(known.facts) : "outside this window");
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
