import "./style/theme.css";
import "./style/controls.css";
import "./style/layout.css";

import { effect } from "@preact/signals";
import { render } from "preact";
import { ask, loadAnalyser } from "./analyser/client";
import { EditorPane } from "./editor/EditorPane";
import { Header } from "./header/Header";
import { Help } from "./help/Help";
import { listenForShortcuts } from "./shortcuts";
import { startAnalysing, upToDate } from "./state/analysis";
import { startHistory } from "./state/history";
import { catalog, example, fileName, layout } from "./state/scene";
import { StepBar } from "./stepping/StepBar";
import { Divider } from "./ui/Divider";
import { Prose } from "./ui/Maths";
import { Messages } from "./ui/Messages";
import { ViewPane } from "./views/ViewPane";

function Page() {
  return (
    <>
      <Header />
      <main>
        <div class="panes">
          <EditorPane />
          <Divider />
          <ViewPane />
        </div>
        <StepBar />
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
    document.title = [example.value?.title ?? fileName.value, "Nabla"].filter(Boolean).join(" · ");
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
      Nabla could not start: <Prose text={error instanceof Error ? error.message : String(error)} />. Your drafts are
      untouched; reload the page to try again.
    </p>,
    root,
  );
}
