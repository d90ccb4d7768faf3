import { helpOpen } from "../help/Help";
import { Control } from "../options/Control";
import { DomainMenu } from "../options/DomainMenu";
import { MoreMenu } from "../options/MoreMenu";
import { mainSettings } from "../options/settings";
import { setPredicting, setPresenting } from "../state/actions";
import { layout, predicting } from "../state/scene";
import { dark, toggleTheme } from "../state/theme";
import { capitalised } from "../ui/words";
import { IconButton } from "../ui/Icon";
import { CourseMenu, ExamplesMenu } from "./CatalogMenus";
import { ExportMenu } from "./ExportMenu";
import { OpenInFull, ShareMenu } from "./ShareMenu";
import "./header.css";

export function Header() {
  const embedded = layout.value === "embed";
  return (
    <header class="header">
      <Logo />
      {!embedded && (
        <div class="header-group sources">
          <ExamplesMenu />
          {layout.value === "normal" && <CourseMenu />}
        </div>
      )}
      <SettingsGroup />
      <div class="header-group modes">{embedded ? <OpenInFull /> : <Modes />}</div>
    </header>
  );
}

export function Logo() {
  return (
    <h1>
      <span aria-hidden="true">∇</span> <span class={layout.value === "normal" ? undefined : "spoken"}>Nabla</span>
    </h1>
  );
}

export function SettingsGroup() {
  const settings = mainSettings.value;
  const widening = settings.named("widening");
  return (
    <div class="header-group settings">
      <DomainMenu label="Domain" settings={settings} />
      {widening && (widening.applies || widening.chosen) && (
        <div class="field">
          <label class="field-label" for="widening">
            Widening
          </label>
          <Control id="widening" setting={widening} spell={capitalised} />
        </div>
      )}
      <MoreMenu label="More…" settings={settings} omit={["preset", "domain", "widening", "language"]} />
    </div>
  );
}

function Modes() {
  return (
    <>
      <button
        type="button"
        class="quiet"
        aria-pressed={predicting.value}
        title="Hide the later steps, and guess each state"
        onClick={() => setPredicting(!predicting.value)}
      >
        Predict
      </button>
      <PresentButton />
      {layout.value === "normal" && <ExportMenu />}
      {layout.value === "normal" && <ShareMenu />}
      <ThemeAndHelp />
    </>
  );
}

export function PresentButton() {
  const presenting = layout.value === "present";
  return (
    <button
      type="button"
      class="quiet"
      aria-pressed={presenting}
      title={presenting ? "Stop presenting (P)" : "Large type, for a projector (P)"}
      onClick={() => setPresenting(!presenting)}
    >
      Present
    </button>
  );
}

export function ThemeAndHelp() {
  return (
    <>
      <IconButton icon="theme" label={dark.value ? "Light theme" : "Dark theme"} onClick={toggleTheme} />
      <IconButton icon="help" label="Help" shortcut="?" onClick={() => (helpOpen.value = true)} />
    </>
  );
}
