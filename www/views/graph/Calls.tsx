/** The call graph: each procedure once for each of its calling contexts, with its states at entry and at exit. */

import type { ComponentChildren } from "preact";
import { useMemo } from "preact/hooks";
import { useDrawingExports } from "../../picture/exports";
import { box, LINE_HEIGHT, measure, shape, wrap, type Xy } from "../../picture/shapes";
import type { CallGraph, CallNode, Drawing, PointState, Shape } from "../../protocol";
import { step, togglePoint, useAnswer } from "../kit";
import { drawLines, linesOf, NOTE_SIZE } from "./boxes";
import { useLaidOut } from "./client";
import { CODE_HEIGHT, type Layout, type Placed, type Plan } from "./plan";
import { Stage } from "./Stage";

const PADDING = 7;
const NAME_SIZE = 14;
/** Of the words "entry" and "exit". */
const MARGIN = 40;
/** For each of the two states. It does not change with the step, so the graph stays still. */
const ROOM: Xy = [122, 3];
const WIDTH = MARGIN + ROOM[0] + 2 * PADDING;

const labelOf = ({ label }: CallNode) => wrap(label, WIDTH - 2 * PADDING, "words", NOTE_SIZE);

export function Calls({ children }: { children: ComponentChildren }) {
  const { answer, problem } = useAnswer("calls", { step: step.value });
  const key = answer && JSON.stringify([answer.nodes.map(({ label }) => label), answer.arrows]);
  const { subject: graph, layout, fault = problem?.message } = useLaidOut(answer, key, planOf);
  const drawing = useMemo(() => graph && layout && draw(graph, layout), [graph, layout]);
  useDrawingExports("calls", drawing && (() => drawing));
  return (
    <>
      <Stage choices={children} layout={layout} drawing={drawing} focus={graph?.active ?? 0} fault={fault}>
        {graph?.nodes.map((node, index) => {
          const { at = [0, 0], size = [0, 0] } = layout?.nodes.get(index) ?? {};
          return (
            <rect
              class="node"
              {...{ x: at[0], y: at[1], width: size[0], height: size[1], rx: 5 }}
              onClick={() => togglePoint(node.entry.point)}
            >
              <title>{summary(node)}</title>
            </rect>
          );
        })}
      </Stage>
      <p class="caption">A procedure has a box for each set of calls that is kept apart. {graph?.omission}</p>
    </>
  );
}

function summary({ name, label, entry, exit }: CallNode): string {
  const text = ({ facts }: PointState) => facts.map(({ text }) => text.slice(0, 200)).join(", ");
  return `${[name, label].filter(Boolean).join(", ")}. At entry ${text(entry)}; at exit ${text(exit)}.`;
}

function planOf({ nodes, arrows }: CallGraph): Plan {
  const height = (node: CallNode) => (1 + labelOf(node).length + 2 * ROOM[1]) * LINE_HEIGHT + 3 * PADDING;
  return {
    nodes: new Map(nodes.map((node, index) => [index, { size: [WIDTH, height(node)], headed: false }])),
    arrows: arrows.map(({ from, to, text }) => {
      return { from, to, kind: "call", code: [text], width: measure(text, "words", NOTE_SIZE) };
    }),
  };
}

function draw(graph: CallGraph, { width, height, nodes, routes }: Layout): Drawing {
  const arrows = routes.flatMap(({ curve, code, codeAt: [x, y] }) => [
    shape("arrow", "edge", 1.2, curve),
    ...code.map((text, line) =>
      shape("words", "ink", NOTE_SIZE, [[x, y + line * CODE_HEIGHT]], { text, anchor: -1, fill: 1 }),
    ),
  ]);
  const boxes = graph.nodes.flatMap((node, index) => {
    const placed = nodes.get(index);
    return placed ? drawNode(node, placed, index === graph.active) : [];
  });
  const description = `The call graph. ${graph.nodes.map(summary).join(" ")}`;
  return { width, height, description, shapes: [...arrows, ...boxes] };
}

function drawNode(node: CallNode, { at, size }: Placed, isActive: boolean): Shape[] {
  const left = at[0] + PADDING;
  const label = labelOf(node);
  const headHeight = (1 + label.length) * LINE_HEIGHT + PADDING;
  const note = (text: string, y: number) => shape("words", "muted", NOTE_SIZE, [[left, y]], { text, anchor: -1 });
  const nameY = at[1] + PADDING / 2 + LINE_HEIGHT / 2;
  const shapes = [
    box("paper", 0, at, size, { fill: 1 }),
    box("edge", 0, at, [size[0], headHeight], { fill: 0.16 }),
    box(isActive ? "accent" : "edge", isActive ? 2.6 : 1, at, size),
    shape("code", "ink", NAME_SIZE, [[left, nameY]], { text: node.name, anchor: -1 }),
    ...label.map((text, line) => note(text, nameY + (line + 1) * LINE_HEIGHT)),
  ];
  for (const [index, side] of (["entry", "exit"] as const).entries()) {
    const y = at[1] + headHeight + LINE_HEIGHT / 2 + index * ROOM[1] * LINE_HEIGHT + (index + 1) * (PADDING / 1.5);
    const lines = linesOf(node[side].facts, ROOM, side === "exit" ? node.entry.facts : []);
    shapes.push(note(side, y), ...drawLines(lines, [left + MARGIN, y], node[side].empty));
  }
  return shapes;
}
