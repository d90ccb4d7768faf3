import { useErrorBoundary, useLayoutEffect } from "preact/hooks";
import { definition, DefinitionView } from "../definition/load";
import { Predict } from "../predict/Predict";
import { origin, outline, problem } from "../state/analysis";
import { stale } from "../state/frame";
import { openings, predicting, selectedPoint, viewName } from "../state/scene";
import { IconButton } from "../ui/Icon";
import { VIEWS } from ".";
import { Empty, focusPane, type View } from "./kit";
import "./views.css";

/** It has a tab only while there is a definition, and needs no analysis. */
const DOMAIN: View = { title: "Domain", Component: DefinitionView };

const nameOf = (view: View) => view.title.toLowerCase();
const isHidden = (view: View) => view.showsResult && predicting.value;

export function showView(view: View) {
  viewName.value = view === VIEWS[0] ? null : nameOf(view);
}

export function ViewPane() {
  const views = definition.value === null ? VIEWS : [...VIEWS, DOMAIN];
  const current = views.find((view) => nameOf(view) === viewName.value) ?? VIEWS[0];

  function onKeyDown(event: KeyboardEvent) {
    const direction = { ArrowRight: 1, ArrowLeft: -1 }[event.key];
    const next = direction && views.at((views.indexOf(current) + direction) % views.length);
    if (!next) return;
    event.preventDefault();
    showView(next);
    document.getElementById(`tab-${nameOf(next)}`)?.focus();
  }

  function onClick(view: View, event: MouseEvent) {
    showView(view);
    // After a click the arrows should step, not change tabs.
    if (event.detail > 0) focusPane();
  }

  return (
    <section class="view-pane" aria-label="Views">
      <div class="tabs" role="tablist" aria-label="Views" onKeyDown={onKeyDown}>
        {views.map((view) => (
          <button
            type="button"
            role="tab"
            id={`tab-${nameOf(view)}`}
            aria-selected={view === current}
            aria-controls="view"
            tabIndex={view === current ? 0 : -1}
            onClick={(event) => onClick(view, event)}
          >
            {view.title}
            {view.Badge && outline.value && !isHidden(view) && <view.Badge outline={outline.value} />}
          </button>
        ))}
      </div>
      {predicting.value && outline.value && <Predict />}
      <Selection />
      <div
        id="view"
        role="tabpanel"
        tabIndex={0}
        aria-labelledby={`tab-${nameOf(current)}`}
        class={`view ${current.fills ? "fills" : ""} ${stale.value && current !== DOMAIN ? "stale" : ""}`}
      >
        <Content key={current.title} view={current} />
      </div>
    </section>
  );
}

function Content({ view }: { view: View }) {
  const [error, forget] = useErrorBoundary() as [unknown, () => void];
  // Another analysis deserves another try.
  useLayoutEffect(() => {
    if (error) forget();
  }, [outline.value]);
  if (error) return <Empty text={`This view could not be drawn (${String(error)}). The others still work.`} />;
  if (view === DOMAIN) return <DefinitionView />;
  if (!outline.value) return problem.value && <Empty text="The analysis appears here once the program can be read." />;
  // A dimmed view stands in for that of an edited program, but never for another program's.
  if (stale.value && !problem.value && origin.value.opening !== openings.value) return <Empty text="Analysing…" />;
  if (isHidden(view)) return <Empty text="This view would give the result away. Leave Predict to see it." />;
  return <view.Component outline={outline.value} />;
}

function Selection() {
  const info = outline.value?.points[selectedPoint.value ?? -1];
  if (!info) return null;
  return (
    <div class="selection">
      <span>
        Following point {info.title}, {info.description}
      </span>
      <IconButton icon="close" label="Stop following" shortcut="Esc" onClick={() => (selectedPoint.value = null)} />
    </div>
  );
}
