import type { Options } from "./built/options.js";

export type { Options };

/**
 * Analyses a program, and returns what `nabla analyze --format json` prints. It runs on the calling thread.
 *
 * @throws {InputError} If the program or the options cannot be read, make no sense together, or pass a size limit.
 */
export function analyze(program: string, options?: Options | OwnDomainOptions): Report;

/** With a `definition`, a domain may have any name. */
type OwnDomainOptions = Options<string> & { definition: string };

/** A refusal of the program or the options. */
export class InputError extends Error implements Problem {
  private constructor();
  name: "InputError";
  line: number | null;
  column: number | null;
}

export interface Problem {
  /** What is wrong, and what would fix it. */
  message: string;
  /** From 1; null if the fault is not in the program's text. */
  line: number | null;
  /** From 1, in characters. */
  column: number | null;
}

/** A later release may add fields. */
export interface Report {
  version: 1;
  language: "while" | "spl" | "c" | "tip";
  /** False if the budget ran out. The states are then iterates, and no check is proved. */
  complete: boolean;
  /** Present if a domain given as `definition` has an unsound rule. No check is then proved. */
  unsound?: true;
  variables: { name: string; type: "int" | "real" }[];
  /** In the order of the source. */
  points: Point[];
  /** In the order of the source. */
  checks: Check[];
  /** How each procedure's results depend on its parameters. */
  summaries?: { procedure: string; text: string }[];
  /** Doubts about how the text was read. */
  warnings?: Problem[];
  /** Where the analysis gave up precision, or why it stopped. */
  notices?: string[];
  /** With the option `trace`: each evaluation of a point's equation. */
  trace?: Step[];
}

export interface Point {
  /** From 1. */
  id: number;
  /** Such as `head@2` or `exit`, the earliest in the source first. */
  names: string[];
  /** Its label in the source. */
  label?: string;
  line: number;
  column: number;
  /** After the last pass. */
  state: State;
  /** Where calls, iterations or branches are kept apart: the state in each. */
  contexts?: { label: string; state: State }[];
}

export interface State {
  /** For people; its wording may change. */
  text: string;
  /** In a numeric domain: the states held, as a condition that Nabla reads back. */
  formula?: string;
  /** In a numeric domain: each variable in scope, in the domain's notation. */
  values?: Record<string, string>;
  /** In a numeric domain: what is known of each array in scope. */
  arrays?: Record<string, string>;
  /** In a flow domain whose states are sets. */
  set?: string[];
  /** In `frequencies`: such as `2`, `4/3` or `inf`. */
  value?: string;
}

export interface Check {
  kind: "assertion" | "division" | "overflow" | "uninitialized" | "fraction" | "index" | "termination";
  line: number;
  column: number;
  verdict: "proved" | "unreachable" | "possible" | "fails";
  /** For `fails`: the choices of a run that fails. */
  inputs?: string[];
  /** Beside `inputs`: the variable that each one goes to, or else its line, as `line 4`. */
  input_names?: string[];
  /** For a `termination` that is proved: its ranking function. */
  measure?: string;
  /** For one that `fails`: a condition on the states from which it can go on for ever. `inputs` lead to one. */
  recurrent?: string;
  /** For either, or a written measure: the conclusion in words. */
  text?: string;
  /** For a written invariant. */
  invariant?: Invariant;
  /** What would fix a failure, where that is not plain. */
  advice?: string;
}

/** Floyd's three conditions. Each is true if it is proved. */
export interface Invariant {
  holds_on_entry: boolean;
  kept_by_body: boolean;
  /** Whether it proves the assertions in and after its loop. */
  sufficient: boolean;
  /** Those that are false without being refuted. */
  undecided: ("holds_on_entry" | "kept_by_body" | "sufficient")[];
  text: string;
}

export interface Step {
  /** From 0. */
  pass: number;
  round: number;
  phase: "ascending" | "descending";
  /** A point's `id`. */
  point: number;
  operator: "assign" | "join" | "widen" | "narrow" | "meet" | "keep" | "restore" | "dual-widen";
  state: State;
  /** Under `worklist`: the points that wait. */
  queue?: number[];
}
