/** The graph at one step, as shapes. */

import type { Drawing, FactView, Graph, Outline, PointState, Shape, Tone } from "../../protocol";
import { box, fill, LINE_HEIGHT, measure, shape, TYPE_SIZE, wrap, type Xy } from "../../picture/shapes";
import { OPERATORS } from "../kit";
import { CODE_HEIGHT, type Layout, type Placed, type Plan } from "./plan";

const PADDING = 5;
const TITLE_SIZE = 11.5;
const CODE_SIZE = 12;
const CODE_WIDTH = 170;
const SIGN_WIDTH = 18;
/** The width and the lines of a state on the page, by the number of its facts. They do not change with the step. */
const ROOMS: Xy[] = [[56, 1], [104, 1], [196, 1], [196, 2], [196, 2], [216, 3]]; // prettier-ignore
/** In an export, where a state is written out. */
const FULL_ROOM: Xy = [250, 40];

export interface Scene {
  graph: Graph;
  outline: Outline;
  selected: number | null;
}

const titleOf = ({ outline }: Scene, point: number) => outline.points[point]?.title.slice(0, 16) ?? "";
const titleWidth = (scene: Scene, point: number) =>
  Math.max(24, measure(titleOf(scene, point), "words", TITLE_SIZE) + 12);
const widens = ({ outline }: Scene, point: number) => outline.widens && outline.points[point]?.widening;
const factWidth = ({ text }: FactView) => measure(`${text} `);

function roomOf({ graph }: Scene, point: number): Xy {
  return ROOMS[Math.min(graph.nodes[point - graph.first]?.size ?? 0, ROOMS.length - 1)] ?? FULL_ROOM;
}

/** All that `pagePlan` depends on. */
export function layoutKey(scene: Scene): string {
  const { first, nodes, arrows } = scene.graph;
  const points = nodes.map((node, at) => [node, titleOf(scene, first + at), widens(scene, first + at)]);
  return JSON.stringify([first, points, arrows.map(({ from, to, kind, code }) => [from, to, kind, code])]);
}

function planWith(scene: Scene, room: (point: number, state: PointState) => Xy): Plan {
  const { first, nodes, states, arrows } = scene.graph;
  function sizeOf(point: number): Xy {
    const state = states[point - first];
    if (!state) return [titleWidth(scene, point) + 2 * PADDING, LINE_HEIGHT + PADDING];
    const [width, lines] = room(point, state);
    const sign = widens(scene, point) ? SIGN_WIDTH : 0;
    return [titleWidth(scene, point) + width + sign + 2 * PADDING, lines * LINE_HEIGHT + 2 * PADDING];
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

export const pagePlan = (scene: Scene) => planWith(scene, (point) => roomOf(scene, point));
export const pageDrawing = (scene: Scene, layout: Layout) => draw(scene, layout, (point) => roomOf(scene, point));

export function fullPlan(scene: Scene): Plan {
  return planWith(scene, (_, { facts }) => {
    const lines = linesOf(facts, FULL_ROOM);
    return [Math.max(...lines.map((line) => line.reduce((sum, fact) => sum + factWidth(fact), 0))), lines.length];
  });
}

export function fullDrawing(scene: Scene, layout: Layout): Drawing {
  return draw({ ...scene, selected: null }, layout, () => FULL_ROOM);
}

/** The facts in lines. If they do not all fit, the changed ones come first, and the end says that there is more. */
function linesOf(facts: FactView[], [width, most]: Xy): FactView[][] {
  const set = (facts: FactView[]) =>
    facts.flatMap((fact, at) => {
      // A set of states is one fact, and can run to megabytes.
      const text = fact.text.slice(0, 100 * most) + (at + 1 < facts.length ? "," : "");
      return (measure(text) > width ? wrap(text, width) : [text]).map((text) => ({ ...fact, text }));
    });
  const fits = (lines: FactView[][]) =>
    lines.length <= most && lines.every(([first]) => measure(first?.text ?? "") <= width);
  const whole = facts.length <= 20 * most ? fill(set(facts), width + 4, factWidth) : null;
  if (whole && fits(whole)) return whole;
  const changedFirst = facts.toSorted((a, b) => +b.changed - +a.changed).slice(0, 20 * most);
  const narrower = width - measure("…");
  const cut = (fact: FactView): FactView =>
    measure(fact.text) <= narrower ? fact : cut({ ...fact, text: `${fact.text.slice(0, -2)}…` });
  const lines = fill(
    set(changedFirst)
      .slice(0, 20 * most)
      .map(cut),
    narrower,
    factWidth,
  ).slice(0, most);
  const last = lines.at(-1);
  if (!last?.at(-1)?.text.endsWith("…")) last?.push({ text: "…", changed: false, old: null });
  return lines;
}

function draw(scene: Scene, { width, height, nodes, routes }: Layout, room: (point: number) => Xy): Drawing {
  const { graph } = scene;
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
  const [lines, codes] = [arrows.filter(({ kind }) => kind === "arrow"), arrows.filter(({ kind }) => kind === "code")];
  const boxes = [...nodes].flatMap(([point, placed]) => drawNode(scene, point, placed, room(point)));
  const description = `The control-flow graph, with ${graph.nodes.length} points and ${graph.arrows.length} arrows`;
  return { width, height, description, shapes: [...lines, ...codes, ...boxes] };
}

function drawNode(scene: Scene, point: number, { at, size }: Placed, room: Xy): Shape[] {
  const { graph } = scene;
  const [[left, top], state] = [at, graph.states[point - graph.first]];
  const [title, tab, middle] = [titleOf(scene, point), titleWidth(scene, point), top + size[1] / 2];
  if (!state) {
    const text = shape("words", "muted", TITLE_SIZE, [[left + size[0] / 2, middle]], { text: title });
    return [box("edge", 1, at, size, { dash: "dashed" }), text];
  }
  const operator = graph.active?.[0] === point ? graph.active[1] : null;
  const isSelected = scene.selected === point;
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
  if (widens(scene, point)) {
    const text = (operator && OPERATORS[operator].symbol) || "∇";
    const at: Xy = [left + size[0] - SIGN_WIDTH / 2 - 3, middle];
    shapes.push(shape("maths", text === "∇" ? "widen" : tone, TYPE_SIZE, [at], { text }));
  }
  const lines = linesOf(state.facts, room);
  lines.forEach((line, row) => {
    const [start, y] = [left + tab + PADDING + 1, middle + (row - (lines.length - 1) / 2) * LINE_HEIGHT];
    let x = start;
    for (const fact of line) {
      if (fact.changed) {
        const width = measure(fact.text.replace(/,$/, ""));
        shapes.push(box("changed", 0, [x - 2, y - 8.5], [width + 4, 17], { fill: 1 }));
        shapes.push(shape("line", "muted", 1, [[x, y + 8.5], [x + width, y + 8.5]])); // prettier-ignore
      }
      shapes.push(shape("maths", state.empty ? "muted" : "ink", TYPE_SIZE, [[x, y]], { text: fact.text, anchor: -1 }));
      x += factWidth(fact);
    }
  });
  return shapes;
}
