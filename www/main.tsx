import "./style/theme.css";
import "./style/controls.css";
import "./style/layout.css";
import "./lesson/workbench.css";

import { effect } from "@preact/signals";
import { render } from "preact";
import { ask, loadAnalyser } from "./analyser/client";
import { EditorPane } from "./editor/EditorPane";
import { Header } from "./header/Header";
import { Help } from "./help/Help";
import { lessons, withLessons } from "./lesson/load";
import { listenForShortcuts } from "./shortcuts";
import { startAnalysing, upToDate } from "./state/analysis";
import { startHistory } from "./state/history";
import { bench, lesson } from "./state/lesson";
import { catalog, example, fileName, layout } from "./state/scene";
import { reasonOf } from "./state/transfer";
import { StepBar } from "./stepping/StepBar";
import { Divider } from "./ui/Divider";
import { Prose } from "./ui/Maths";
import { Messages } from "./ui/Messages";
import { ViewPane } from "./views/ViewPane";

/** The playground keeps its place in the tree, so that its editor outlives a lesson that is set around it. */
function Page() {
  const loaded = lessons.value;
  const around = lesson.value && loaded;
  const shown = lesson.value && !loaded ? "absent" : bench.value;
  return (
    <>
      {around ? <around.LessonHeader /> : <Header />}
      {around && lesson.value?.writing && layout.value === "normal" && <around.Writer />}
      <main data-bench={around ? shown : undefined}>
        {around && <around.Above />}
        <div class="workbench" hidden={shown === "absent"}>
          <div class="panes">
            <EditorPane />
            {shown === "whole" && <Divider />}
            {shown === "whole" && <ViewPane />}
          </div>
          {shown === "whole" && <StepBar />}
        </div>
        {around && <around.Below />}
        {loaded && <loaded.Dialogs />}
        <Messages />
        <Help />
      </main>
    </>
  );
}

async function start(root: HTMLElement) {
  await loadAnalyser();
  const reply = await ask("catalog", {});
  if ("error" in reply) throw new Error(reply.error.message);
  catalog.value = reply.ok;
  await startHistory();
  startAnalysing();
  effect(() => {
    if (lesson.value) void withLessons();
  });
  effect(() => {
    const title = lesson.value ? lessons.value?.read.value?.title : (example.value?.title ?? fileName.value);
    document.title = [title, "Nabla"].filter(Boolean).join(" · ");
    document.documentElement.toggleAttribute("data-lesson", lesson.value !== null);
    document.documentElement.dataset.layout = layout.value;
    root.dataset.analysed = String(upToDate.value);
  });
  root.replaceChildren();
  render(<Page />, root);
  listenForShortcuts();
}

const root = document.getElementById("app") ?? document.body;
// `boot.js` reads the one mark and sets the other.
root.dataset.started = "";
if (!("refused" in root.dataset)) start(root).catch(showFailure);

function showFailure(error: unknown) {
  root.replaceChildren();
  render(
    <p class="splash" role="alert">
      Nabla could not start: <Prose text={reasonOf(error)} />. Your drafts are untouched; reload the page to try again.
    </p>,
    root,
  );
}
