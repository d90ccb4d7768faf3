import { useId } from "preact/hooks";
import { only } from "../state/options";
import { Prose } from "../ui/Maths";
import { Menu } from "../ui/Menu";
import { capitalised } from "../ui/words";
import { Control } from "./Control";
import type { Setting, Settings } from "./settings";
import "./options.css";

interface MoreMenuProps {
  label: string;
  settings: Settings;
  /** The options that have a control elsewhere. */
  omit: string[];
}

/** The options that apply to the domain, each with its sentence of help. */
export function MoreMenu({ label, settings, omit: others }: MoreMenuProps) {
  // A definition has a view of its own.
  const omit = [...others, "definition"];
  const shown = settings.all.filter(({ name, applies, chosen }) => (applies || chosen) && !omit.includes(name));
  const changed = shown.filter(({ chosen }) => chosen);
  const kept = only(settings.chosen, omit);
  const button = (
    <>
      {label}
      {changed.length > 0 && (
        <span class="count" title={changed.map(({ title, value }) => `${title}: ${value}`).join("\n")}>
          {changed.length}
          <span class="spoken"> set</span>
        </span>
      )}
    </>
  );
  return (
    <Menu label={button} name="Options" width={46}>
      {() => (
        <>
          <div class="option-list">
            {shown.map((setting) => (
              <Option key={setting.name} setting={setting} />
            ))}
          </div>
          <div class="menu-foot">
            <button type="button" aria-disabled={changed.length === 0} onClick={() => settings.replace(kept)}>
              Reset these options
            </button>
          </div>
        </>
      )}
    </Menu>
  );
}

function Option({ setting }: { setting: Setting }) {
  const id = useId();
  const help = setting.applies ? setting.help : "It has no effect on this domain.";
  return (
    <div class={setting.chosen ? "option chosen" : "option"}>
      <label for={id} title={`--${setting.name}`}>
        {setting.title}
      </label>
      <Control setting={setting} id={id} describedBy={`${id}-help`} />
      <p id={`${id}-help`} class={setting.fault && "refused"} aria-live="polite">
        <Prose text={setting.fault ? capitalised(setting.fault) : help} />
      </p>
    </div>
  );
}
