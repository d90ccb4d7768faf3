import { useErrorBoundary, useRef } from "preact/hooks";
import { outline, problem } from "../state/analysis";

import { predicting, selectedPoint, viewName } from "../state/scene";
import { IconButton } from "../ui/Icon";
import { VERDICTS } from "../ui/Verdict";
import { Predict } from "../predict/Predict";
import { VIEWS } from ".";
import { checks } from "./checks";
import { Empty, type View } from "./kit";
import "./views.css";

const nameOf = (view: View) => view.title.toLowerCase();

export function showView(view: View) {
  viewName.value = view === VIEWS[0] ? null : nameOf(view);
}

export function ViewPane() {
  const current = VIEWS.find((view) => nameOf(view) === viewName.value) ?? VIEWS[0];
  const panel = useRef<HTMLDivElement>(null);

  function onKeyDown(event: KeyboardEvent) {
    const direction = { ArrowRight: 1, ArrowLeft: -1 }[event.key];
    const next = direction && VIEWS.at((VIEWS.indexOf(current) + direction) % VIEWS.length);
    if (!next) return;
    event.preventDefault();
    showView(next);
    document.getElementById(`tab-${nameOf(next)}`)?.focus();
  }

  function onClick(view: View, event: MouseEvent) {
    showView(view);
    // After a click the arrows should step, not change tabs.
    if (event.detail > 0) panel.current?.focus({ preventScroll: true, focusVisible: false } as FocusOptions);
  }

  return (
    <section class="view-pane" aria-label="Views">
      <div class="tabs" role="tablist" aria-label="Views" onKeyDown={onKeyDown}>
        {VIEWS.map((view) => (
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
            {view === checks && <AlarmCount />}
          </button>
        ))}
      </div>
      {predicting.value && outline.value && <Predict />}
      <Selection />
      <div
        ref={panel}
        id="view"
        role="tabpanel"
        tabIndex={0}
        aria-labelledby={`tab-${nameOf(current)}`}
        class={`view ${current.fills ? "fills" : ""} ${problem.value ? "stale" : ""}`}
      >
        <Content key={current.title} view={current} />
      </div>
    </section>
  );
}

function Content({ view }: { view: View }) {
  const [error] = useErrorBoundary() as [unknown, unknown];
  if (error) return <Empty text={`This view could not be drawn (${String(error)}). The others still work.`} />;
  if (!outline.value) return problem.value && <Empty text="The analysis appears here once the program can be read." />;
  if (view.showsResult && predicting.value) {
    return <Empty text="This view would give the result away. Leave Predict to see it." />;
  }
  return <view.Component outline={outline.value} />;
}

function AlarmCount() {
  const alarms = outline.value?.checks.filter(({ verdict }) => VERDICTS[verdict].alarm).length ?? 0;
  if (alarms === 0 || predicting.value) return null;
  return (
    <span class="count" title="Checks that are not proved">
      {alarms}
      <span class="spoken"> not proved</span>
    </span>
  );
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
