/** What the user chooses in a view. A link's `show` holds it: variables, a panel and contexts, between colons. */

import { computed } from "@preact/signals";
import type { ComponentChildren } from "preact";
import { useMemo } from "preact/hooks";
import type { Outline, Picture } from "../protocol";
import { outline } from "../state/analysis";
import { selectedPoint, shownVariables } from "../state/scene";

/** A menu lists this many points, around the one chosen. */
const MOST_POINTS = 300;

/** `contexts` is "apart", "joined", or the number of the one that a picture shows. */
export function shown(): { variables: string[]; panel: string; contexts: string } {
  const [names = "", panel = "", contexts = ""] = shownVariables.value?.split(":") ?? [];
  return { variables: names.split(",").filter(Boolean), panel, contexts };
}

export function show(change: Partial<ReturnType<typeof shown>>) {
  const { variables, panel, contexts } = { ...shown(), ...change };
  shownVariables.value = [variables.join(","), panel, contexts].join(":").replace(/:+$/, "") || null;
}

/** Whether each context is shown under its label. Unless the user has said, it is if the options speak of contexts. */
export const apart = computed(() => {
  const { contexts } = shown();
  if (contexts !== "") return contexts !== "joined";
  const { split = [], options = {} } = outline.value ?? {};
  return split.length > 0 || "context" in options;
});

/** Its name in a link, and its title. */
export type Panel = [name: string, title: string];

/** The name of the chosen one of these panels. The empty name is the first panel's. */
export function panelOf(panels: Panel[]): string {
  const name = shown().panel.replace(/(-\d+)+$/, "");
  return panels.some(([known]) => known === name) ? name : "";
}

/** The choices within a panel follow its name, counted from 1: `operators-3-2`. These are counted from 0. */
export function panelNumbers(): number[] {
  return (shown().panel.match(/\d{1,6}/g) ?? []).map((number) => Math.max(0, Number(number) - 1));
}

export function Panels({ panels }: { panels: Panel[] }) {
  if (panels.length === 0) return null;
  const current = panelOf(panels);
  return (
    <div class="choices panels" role="group" aria-label="What to show">
      {panels.map(([name, title]) => (
        <button type="button" class="quiet" aria-pressed={name === current} onClick={() => show({ panel: name })}>
          {title}
        </button>
      ))}
    </div>
  );
}

export function ApartChoice() {
  return (
    <label class="choice">
      <input
        type="checkbox"
        checked={apart.value}
        onChange={(event) => show({ contexts: event.currentTarget.checked ? "apart" : "joined" })}
      />
      Contexts apart
    </label>
  );
}

/** The index of the context that a picture shows alone. */
export function chosenContext(): number | null {
  return /^[1-9]\d{0,5}$/.test(shown().contexts) ? Number(shown().contexts) - 1 : null;
}

export function ContextChoice({ picture }: { picture: Picture }) {
  if (picture.contexts.length === 0) return null;
  return (
    <Choice
      label="Context"
      value={picture.context === null ? "" : `${picture.context + 1}`}
      options={[["", "all contexts"], ...picture.contexts.map((label, at) => [`${at + 1}`, label] as const)]}
      onChange={(contexts) => show({ contexts })}
    >
      {null}
    </Choice>
  );
}

interface ChoiceProps {
  label: string;
  /** What stands before the menu, if not its label. */
  children?: ComponentChildren;
  value: string;
  /** Each is a value and its text. */
  options: (readonly [string, string])[];
  onChange: (value: string) => void;
}

export function Choice({ label, children = label, value, options, onChange }: ChoiceProps) {
  const entries = useMemo(() => options.map(([value, text]) => <option value={value}>{text}</option>), [options]);
  return (
    <label class="choice">
      {children}
      <select aria-label={label} value={value} onChange={(event) => onChange(event.currentTarget.value)}>
        {entries}
      </select>
    </label>
  );
}

interface PointChoiceProps {
  outline: Outline;
  point: number | null;
  /** With no point selected, the view follows the step. */
  followsStep?: boolean;
}

/** Selects a point in every view. */
export function PointChoice({ outline, point, followsStep }: PointChoiceProps) {
  const first = Math.max(0, (point ?? 0) - MOST_POINTS / 2);
  const options = useMemo(() => {
    const points = outline.points
      .slice(first, first + MOST_POINTS)
      .map(({ title, names }, at) => [`${first + at}`, `${title} · ${names[0]}`] as const);
    return followsStep ? [["", "the step"] as const, ...points] : points;
  }, [outline, first, followsStep]);
  return (
    <Choice
      label={followsStep ? "Follow" : "At point"}
      value={`${point ?? ""}`}
      options={options}
      onChange={(value) => (selectedPoint.value = value ? Number(value) : null)}
    >
      {followsStep ? "Follow" : "at"}
    </Choice>
  );
}
