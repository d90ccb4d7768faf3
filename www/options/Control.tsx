import { useLayoutEffect, useState } from "preact/hooks";
import type { Setting } from "./settings";

interface ControlProps {
  setting: Setting;
  id?: string;
  describedBy?: string;
  /** How a choice is written, if not as on the command line. */
  spell?: (value: string) => string;
}

/** The input that suits an option. */
export function Control({ setting, id, describedBy, spell }: ControlProps) {
  const { control, value, fault, set } = setting;
  // What is being typed becomes the option only on Enter or on leaving the field.
  const [typed, setTyped] = useState(value);
  useLayoutEffect(() => setTyped(value), [value]);
  const common = { id, "aria-describedby": describedBy, "aria-invalid": fault !== undefined };
  const field = {
    ...common,
    value: typed,
    onInput: (event: Event) => setTyped((event.target as HTMLInputElement).value),
    onChange: (event: Event) => set((event.target as HTMLInputElement).value.trim()),
  };
  switch (control.kind) {
    case "choice":
      return (
        <select {...common} value={value} onChange={(event) => set(event.currentTarget.value)}>
          {control.values.map((choice) => (
            <option value={choice}>{spell?.(choice) ?? choice}</option>
          ))}
        </select>
      );
    case "flag":
      return (
        <input
          {...common}
          type="checkbox"
          checked={value === "true"}
          onChange={(event) => set(String(event.currentTarget.checked))}
        />
      );
    case "count":
      // A field of type `number` would hand over a bad value as an empty one.
      return <input {...field} type="text" inputMode="numeric" />;
    case "text":
      return <input {...field} type="text" placeholder={control.placeholder} spellcheck={false} autocapitalize="off" />;
  }
}
