/** Runs the native build, through `probe.rs`. */

import { spawn } from "node:child_process";
import { once } from "node:events";
import { writeFileSync } from "node:fs";
import { join } from "node:path";
import { text } from "node:stream/consumers";

const BINARIES = process.env.NABLA_BINARIES ?? "";
const NABLA = join(BINARIES, "nabla");
const PROBE = join(BINARIES, "examples/probe");
const INPUT = join(BINARIES, "bench-input");
/** A command that takes longer counts as hung. */
export const PATIENCE_MS = 30_000;

export interface Usage {
  /** Null if it was killed. */
  status: number | null;
  time: number;
  memory: number;
  messages: string;
}

/** The answer is null if it hung. */
async function probe<Answer>(input: string, words: string[]): Promise<{ answer: Answer | null; messages: string }> {
  writeFileSync(INPUT, input);
  // In a process group of its own, so that the command it watches can be ended with it.
  const child = spawn(PROBE, words, { detached: true, stdio: ["ignore", "pipe", "pipe"] });
  const timer = setTimeout(() => child.pid && process.kill(-child.pid, "SIGKILL"), PATIENCE_MS);
  child.once("exit", () => clearTimeout(timer));
  const [printed, messages] = await Promise.all([text(child.stdout), text(child.stderr), once(child, "exit")]);
  if (child.signalCode === "SIGKILL") return { answer: null, messages };
  if (child.exitCode !== 0) throw new Error(`probe ${words.join(" ")} failed: ${messages}`);
  return { answer: JSON.parse(printed) as Answer, messages };
}

async function watch(input: string, command: string[]): Promise<Usage> {
  const { answer, messages } = await probe<Usage>(input, ["watch", ...command, INPUT]);
  return { status: null, time: Infinity, memory: NaN, ...answer, messages };
}

export const nabla = (words: string[], program: string) => watch(program, [NABLA, ...words]);
export const follow = (link: string) => watch(link, [PROBE, "follow"]);

export async function leastTime(domain: string, program: string, span: number): Promise<number> {
  return (await probe<number>(program, ["repeat", domain, INPUT, String(span)])).answer ?? Infinity;
}
