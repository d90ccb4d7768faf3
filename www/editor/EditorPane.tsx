import type { EditorView } from "@codemirror/view";
import { useLayoutEffect, useRef } from "preact/hooks";
import { Control } from "../options/Control";
import { mainSettings } from "../options/settings";
import type { TextRange } from "../protocol";
import { configuration } from "../state/analysis";
import { currentDraft } from "../state/drafting";
import { settled, stale } from "../state/frame";
import { example, fileName, layout, openings, predicting } from "../state/scene";
import { Prose } from "../ui/Maths";
import { DIALECTS } from "./code/dialects";
import { FileMenu } from "./FileMenu";
import { mountEditor } from "./mount";
import { Conclusions } from "./states/Conclusions";
import { Status } from "./Status";
import "./editor.css";

export function EditorPane() {
  const host = useRef<HTMLDivElement>(null);
  const view = useRef<EditorView | null>(null);
  useLayoutEffect(() => {
    if (host.current) view.current = mountEditor(host.current);
  }, []);

  function goToText({ from }: TextRange) {
    view.current?.dispatch({
      selection: { anchor: Math.min(from, view.current.state.doc.length) },
      scrollIntoView: true,
    });
    view.current?.focus();
  }

  return (
    <section class="editor-pane" aria-label="Program and states">
      <Heading />
      <div ref={host} class={`editor ${settled.value ? "settled" : "iterating"} ${stale.value ? "stale" : ""}`} />
      <Conclusions />
      <Status onGoTo={goToText} />
    </section>
  );
}

function Heading() {
  const language = mainSettings.value.named("language");
  const titleOf = (name = "") => DIALECTS[name]?.title ?? name;
  const detected = language?.value === "auto" ? `${titleOf(configuration.value?.language)} (detected)` : "Detect";
  return (
    <div class="program-head">
      <div class="program-title">
        <h2>{example.value?.title ?? fileName.value ?? (currentDraft.value ? "Your draft" : "Program")}</h2>
        {layout.value === "normal" && language && (
          <>
            <label class="spoken" for="language">
              Language
            </label>
            <Control id="language" setting={language} spell={(name) => (name === "auto" ? detected : titleOf(name))} />
            <FileMenu />
          </>
        )}
      </div>
      <Description />
    </div>
  );
}

/** It stays while the example is being edited, so that the code does not jump at the first keystroke. */
function Description() {
  const last = useRef({ opening: -1, text: "" });
  if (example.value || last.current.opening !== openings.value) {
    last.current = { opening: openings.value, text: example.value?.description ?? "" };
  }
  // It tells what will happen, which is for the lecturer to say and the student to guess.
  if (last.current.text === "" || layout.value !== "normal" || predicting.value) return null;
  return (
    <p class="description">
      {!example.value && <span class="spoken">Of the example before your changes: </span>}
      <Prose text={last.current.text} />
    </p>
  );
}
