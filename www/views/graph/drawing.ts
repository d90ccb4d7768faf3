/** The graph at one step, as shapes. */

import { box, LINE_HEIGHT, measure, shape, TYPE_SIZE, wrap, type Xy } from "../../picture/shapes";
import type { Drawing, Graph, Outline, PointState, Shape, Tone } from "../../protocol";
import { OPERATORS } from "../kit";
import { drawLines, linesOf, linesOfContexts, roomFor, widthOf } from "./boxes";
import { CODE_HEIGHT, type Layout, type Placed, type Plan } from "./plan";

const PADDING = 5;
const TITLE_SIZE = 13;
export const CODE_SIZE = 13;
const CODE_WIDTH = 165;
const SIGN_WIDTH = 18;
/** In an export, where a state is written out. */
const FULL_ROOM: Xy = [250, 40];

export interface Subject {
  graph: Graph;
  outline: Outline;
  selected: number | null;
}

const titleOf = ({ outline }: Subject, point: number) => outline.points[point]?.title.slice(0, 16) ?? "";
const titleWidth = (subject: Subject, point: number) =>
  Math.max(24, measure(titleOf(subject, point), "words", TITLE_SIZE) + 12);
const widens = ({ outline }: Subject, point: number) => outline.widens && outline.points[point]?.widening;

const isApart = ({ graph }: Subject, point: number) => (graph.nodes[point - graph.first]?.contexts ?? 0) > 0;

function roomOf({ graph }: Subject, point: number): Xy {
  const node = graph.nodes[point - graph.first];
  return node ? roomFor(node) : FULL_ROOM;
}

/** All that `pagePlan` depends on. */
export function layoutKey(subject: Subject): string {
  const { first, nodes, arrows } = subject.graph;
  const points = nodes.map((node, at) => [node, titleOf(subject, first + at), widens(subject, first + at)]);
  return JSON.stringify([first, points, arrows.map(({ from, to, kind, code }) => [from, to, kind, code])]);
}

function planWith(subject: Subject, room: (point: number, state: PointState) => Xy): Plan {
  const { first, nodes, states, arrows } = subject.graph;
  function sizeOf(point: number): Xy {
    const state = states[point - first];
    if (!state) return [titleWidth(subject, point) + 2 * PADDING, LINE_HEIGHT + PADDING];
    const [width, lines] = room(point, state);
    const sign = widens(subject, point) ? SIGN_WIDTH : 0;
    return [titleWidth(subject, point) + width + sign + 2 * PADDING, lines * LINE_HEIGHT + 2 * PADDING];
  }
  const points = new Set([...nodes.map((_, at) => first + at), ...arrows.flatMap(({ from, to }) => [from, to])]);
  const planned = (point: number) => [point, { size: sizeOf(point), headed: !!nodes[point - first]?.heading }] as const;
  return {
    nodes: new Map([...points].sort((a, b) => a - b).map(planned)),
    arrows: arrows.map(({ from, to, kind, code }) => {
      const lines = wrap(code, CODE_WIDTH, "code", CODE_SIZE);
      const width = Math.max(0, ...lines.map((line) => measure(line, "code", CODE_SIZE)));
      return { from, to, kind, code: lines, width };
    }),
  };
}

export const pagePlan = (subject: Subject) => planWith(subject, (point) => roomOf(subject, point));
export const pageDrawing = (subject: Subject, layout: Layout) =>
  draw(subject, layout, (point) => roomOf(subject, point));

export function fullPlan(subject: Subject): Plan {
  return planWith(subject, (point, state) => {
    const lines = isApart(subject, point) ? linesOfContexts(state, FULL_ROOM) : linesOf(state.facts, FULL_ROOM);
    return [Math.max(...lines.map((line) => line.reduce((sum, piece) => sum + widthOf(piece), 0))), lines.length];
  });
}

export function fullDrawing(subject: Subject, layout: Layout): Drawing {
  return draw({ ...subject, selected: null }, layout, () => FULL_ROOM);
}

function draw(subject: Subject, { width, height, nodes, routes }: Layout, room: (point: number) => Xy): Drawing {
  const { graph } = subject;
  const arrows = graph.arrows.flatMap(({ kind, active }, at) => {
    const { curve = [], code = [], codeAt: [x, y] = [0, 0] } = routes[at] ?? {};
    const dash = ({ flow: "solid", call: "dashed", return: "dotted" } as const)[kind];
    const tone = active ? "accent" : "ink";
    return [
      !(active && !graph.backward) && shape("arrow", "edge", kind === "return" ? 1.6 : 1.1, curve, { dash }),
      active && shape("arrow", "accent", 2.6, graph.backward ? curve.toReversed() : curve, { dash }),
      ...code.map((text, line) =>
        shape("code", tone, CODE_SIZE, [[x, y + line * CODE_HEIGHT]], { text, anchor: -1, fill: 1 }),
      ),
    ].filter((shape) => shape !== false);
  });
  const lines = arrows.filter(({ kind }) => kind === "arrow");
  const codes = arrows.filter(({ kind }) => kind === "code");
  const boxes = [...nodes].flatMap(([point, placed]) => drawNode(subject, point, placed, room(point)));
  const description = `The control-flow graph, with ${graph.nodes.length} points and ${graph.arrows.length} arrows`;
  return { width, height, description, shapes: [...lines, ...codes, ...boxes] };
}

function drawNode(subject: Subject, point: number, { at, size }: Placed, room: Xy): Shape[] {
  const { graph } = subject;
  const [left, top] = at;
  const state = graph.states[point - graph.first];
  const title = titleOf(subject, point);
  const tab = titleWidth(subject, point);
  const middle = top + size[1] / 2;
  if (!state) {
    const text = shape("words", "muted", TITLE_SIZE, [[left + size[0] / 2, middle]], { text: title });
    return [box("edge", 1, at, size, { dash: "dashed" }), text];
  }
  const operator = graph.active?.[0] === point ? graph.active[1] : null;
  const isSelected = subject.selected === point;
  const tones: Partial<Record<string, Tone>> = { join: "join", meet: "join", widen: "widen", narrow: "narrow" };
  const tone = operator ? (tones[operator] ?? "accent") : isSelected ? "accent" : "edge";
  const shapes = [
    box("paper", 0, at, size, { fill: 1 }),
    box(isSelected ? "accent" : "edge", 0, at, [tab, size[1]], { fill: isSelected ? 1 : 0.16 }),
    box(tone, operator ? 2.6 : 1, at, size),
    shape("words", isSelected ? "paper" : "ink", TITLE_SIZE, [[left + tab / 2, middle]], { text: title }),
  ];
  const heading = graph.nodes[point - graph.first]?.heading;
  if (heading) shapes.push(shape("words", "ink", 13, [[left, top - 10]], { text: heading, anchor: -1, fill: 1 }));
  if (widens(subject, point)) {
    const text = (operator && OPERATORS[operator].symbol) || "∇";
    const at: Xy = [left + size[0] - SIGN_WIDTH / 2 - 3, middle];
    shapes.push(shape("maths", text === "∇" ? "widen" : tone, TYPE_SIZE, [at], { text }));
  }
  const above = graph.states[point - graph.first - 1]?.facts;
  const lines = isApart(subject, point) ? linesOfContexts(state, room) : linesOf(state.facts, room, above);
  const start: Xy = [left + tab + PADDING + 1, middle - ((lines.length - 1) / 2) * LINE_HEIGHT];
  return [...shapes, ...drawLines(lines, start, state.empty)];
}
