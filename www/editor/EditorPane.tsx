import type { EditorView } from "@codemirror/view";
import { useLayoutEffect, useMemo, useRef } from "preact/hooks";
import { Control } from "../options/Control";
import { mainSettings } from "../options/settings";
import type { TextRange } from "../protocol";
import { configuration } from "../state/analysis";
import { currentDraft } from "../state/drafting";
import { resembles } from "../state/edits";
import { settled, stale } from "../state/frame";
import { differences, without } from "../state/options";
import { example, fileName, layout, openings, options, predicting, source } from "../state/scene";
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

/** What to watch in an example. It is true of that text and those options alone. */
function Description() {
  const opened = useMemo(() => example.peek(), [openings.value]);
  const paragraph = useRef<HTMLParagraphElement>(null);
  const height = useRef(0);
  useLayoutEffect(() => {
    if (example.value) height.current = paragraph.current?.offsetHeight ?? 0;
  });
  // It tells what will happen, which is for the lecturer to say and the student to guess.
  if (layout.value !== "normal" || predicting.value) return null;
  if (example.value) {
    return (
      <p class="description" ref={paragraph}>
        {differences(example.value.options, without(options.value, ["definition"])) > 0 && (
          <em>With the example’s own options: </em>
        )}
        <Prose text={example.value.description} />
      </p>
    );
  }
  if (!opened || !resembles(opened.source, source.value)) return null;
  // It keeps its height, so that the code does not jump at the first keystroke.
  return (
    <p class="description" style={{ minHeight: `${height.current}px` }}>
      Edited from the example “{opened.title}”.
    </p>
  );
}
