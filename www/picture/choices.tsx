/** What the user chooses in a picture. A link's `show` holds variables, and after a colon the Lattice view's panel. */

import type { ComponentChildren } from "preact";
import { useMemo } from "preact/hooks";
import type { Outline } from "../protocol";
import { selectedPoint, shownVariables } from "../state/scene";

/** A menu lists this many points, around the one chosen. */
const MOST_POINTS = 300;

export function shown(): { variables: string[]; panel: string } {
  const [names = "", panel = ""] = shownVariables.value?.split(":") ?? [];
  return { variables: names.split(",").filter(Boolean), panel };
}

export function show(change: Partial<ReturnType<typeof shown>>) {
  const { variables, panel } = { ...shown(), ...change };
  shownVariables.value = variables.join(",") + (panel && `:${panel}`) || null;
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
