/** Where the nodes and the arrows of a graph stand. It runs in a worker, which alone holds dagre. */

import { Graph as Digraph, layout, type Point } from "@dagrejs/dagre";
import type { Xy } from "../../picture/shapes";
import { CODE_HEIGHT, type Layout, type Placed, type Plan, type Route } from "./plan";

const MARGIN = 10;
const LOOP_WIDTH = 14;
/** Room above an entry for its procedure's name. */
const HEADING = 18;

export function layOut({ nodes, arrows }: Plan): Layout {
  const digraph = new Digraph({ multigraph: true });
  digraph.setGraph({ nodesep: 22, edgesep: 16, ranksep: 24, marginx: MARGIN, marginy: MARGIN });
  for (const [point, { size, headed }] of nodes) {
    digraph.setNode(`${point}`, { width: size[0], height: size[1] + (headed ? HEADING : 0) });
  }
  // Any arrow that leads back in the text is laid out forward, so that the graph reads from top to bottom as the
  // program does.
  const edges = arrows.map(({ from, to, kind, code: lines, width }, at) => {
    const isBack = kind === "flow" && to < from;
    const edge = { v: `${isBack ? to : from}`, w: `${isBack ? from : to}`, name: `${at}` };
    const weight = kind !== "flow" ? 1 : isBack ? 2 : 4;
    digraph.setEdge(edge, { width, height: lines.length * CODE_HEIGHT, labelpos: "r", labeloffset: 7, weight });
    return { edge, lines, width, isBack, from, to };
  });
  // What follows a loop stands below its body, or loops in a row would drift sideways.
  const flows = arrows.filter(({ kind }) => kind === "flow");
  for (const { from: end, to: head } of flows.filter(({ from, to }) => to < from)) {
    const exit = flows.find(({ from, to }) => from === head && to > end);
    if (exit) digraph.setEdge({ v: `${end}`, w: `${exit.to}`, name: "below" }, { weight: 2 });
  }
  layout(digraph);

  // Its own bounds leave out the arrows that have no code.
  const allBends = edges
    .filter(({ from, to }) => from !== to)
    .flatMap(({ edge }): Point[] => digraph.edge(edge).points ?? []);
  const { width = 0, height = 0 } = digraph.graph();
  const shift = allBends.reduce((most, { x }) => Math.max(most, MARGIN - x), 0);
  const right = allBends.reduce((most, { x }) => Math.max(most, x + MARGIN), width);

  const placed = new Map<number, Placed>();
  for (const [point, { size, headed }] of nodes) {
    const { x, y } = digraph.node(`${point}`);
    placed.set(point, { at: [shift + x - size[0] / 2, y - size[1] / 2 + (headed ? HEADING / 2 : 0)], size });
  }
  const routes = edges.map(({ edge, lines, width, isBack, from, to }): Route => {
    const { points = [], x = 0, y = 0 } = digraph.edge(edge);
    const start = placed.get(from);
    const end = placed.get(to);
    if (from === to && start) return loopOn(start, lines);
    // An arrow runs straight past its code.
    const reach = (lines.length * CODE_HEIGHT) / 2;
    const bends = (points as Point[])
      .slice(1, -1)
      .flatMap((bend) =>
        (reach > 0 && bend.y === y ? [-reach, reach] : [0]).map((by): Xy => [shift + bend.x, bend.y + by]),
      );
    if (isBack) bends.reverse();
    const way = start && end ? [port(start, bends[0]), ...bends, port(end, bends.at(-1))] : bends;
    return {
      curve: smooth(way),
      code: lines,
      codeAt: [shift + x - width / 2, y - ((lines.length - 1) * CODE_HEIGHT) / 2],
    };
  });
  return { width: shift + right, height, nodes: placed, routes };
}

/** An arrow from a node to itself, on its right, where dagre has left room for the code. */
function loopOn({ at: [left, top], size: [width, height] }: Placed, code: string[]): Route {
  const right = left + width;
  const middle = top + height / 2;
  const reach = Math.min(14, height / 3);
  const curve: Xy[] = [
    [right, middle - reach],
    [right + 2 * LOOP_WIDTH, middle - reach],
    [right + 2 * LOOP_WIDTH, middle + reach],
    [right, middle + reach],
  ];
  return { curve, code, codeAt: [right + 2 * LOOP_WIDTH, middle - ((code.length - 1) * CODE_HEIGHT) / 2] };
}

/** Where an arrow meets a node: as nearly straight above or below its next bend as the node allows. */
function port({ at: [left, top], size: [width, height] }: Placed, [x, y]: Xy = [left, top]): Xy {
  const within = (value: number, low: number, high: number) => Math.min(Math.max(value, low), high);
  if (y > top && y < top + height) return [within(x, left, left + width), y];
  const middle = left + width / 2;
  const reach = width / 2 - 8;
  const aside = x - middle;
  // Arrows from beyond a corner spread out, rather than meet in it.
  const along =
    Math.abs(aside) <= reach * 0.6 ? aside : Math.sign(aside) * reach * (1 - (0.24 * reach) / Math.abs(aside));
  return [middle + along, y < top ? top : top + height];
}

/** Rounds each bend. */
function smooth(way: Xy[]): Xy[] {
  const towards = (from: Xy, to: Xy): Xy => {
    const share = Math.min(0.5, 16 / (Math.hypot(to[0] - from[0], to[1] - from[1]) || 1));
    return [from[0] + (to[0] - from[0]) * share, from[1] + (to[1] - from[1]) * share];
  };
  const curve = way.slice(0, 1);
  const straightTo = (to: Xy) => curve.push(curve.at(-1) ?? to, towards(to, curve.at(-1) ?? to), to);
  for (const [at, bend] of way.slice(1).entries()) {
    const before = way[at] ?? bend;
    const after = way[at + 2];
    straightTo(after ? towards(bend, before) : bend);
    if (after) curve.push(bend, bend, towards(bend, after));
  }
  return curve;
}
