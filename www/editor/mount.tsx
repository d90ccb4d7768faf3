/** Sets up CodeMirror and ties it to the page's state. */

import { Compartment, EditorState } from "@codemirror/state";
import { EditorView, lineNumbers, placeholder } from "@codemirror/view";
import { computed, signal } from "@preact/signals";
import { render } from "preact";
import { edit } from "../state/actions";
import { configuration, outline, problem } from "../state/analysis";
import { activePoint, runMoment } from "../state/frame";
import { layout, openings, selectedPoint, source } from "../state/scene";
import { highlighting } from "./code/highlighting";
import { keys } from "./code/keys";
import { anchors, markOutline, markProblem, marks } from "./code/marks";
import { shareWidth, widthsOf, type Columns } from "./states/columns";
import { room } from "./states/room";
import { States } from "./states/States";

const language = computed(() => configuration.value?.language ?? "while");
const widths = computed(() => widthsOf(source.value));
const runPoint = computed(() => runMoment.value?.point ?? null);

/** The page has one editor, for as long as it lives. */
export function mountEditor(parent: HTMLElement): EditorView {
  const geometry = signal(0);
  const columns = signal<Columns>({ code: 40, stacked: false, perRow: 40, rows: 1 });
  const highlighter = new Compartment();

  let moving: ReturnType<typeof setTimeout> | undefined;
  function moveStates() {
    clearTimeout(moving);
    moving = undefined;
    geometry.value = geometry.peek() + 1;
  }

  const freshState = () =>
    EditorState.create({
      doc: source.value,
      extensions: [
        marks,
        lineNumbers(),
        room,
        keys,
        highlighter.of(highlighting(language.value)),
        placeholder("Type a program, or drop a file here."),
        EditorView.lineWrapping,
        EditorView.contentAttributes.of({ "aria-label": "Program", tabindex: "0" }),
        EditorView.updateListener.of((update) => {
          if (update.docChanged) edit(update.state.doc.toString());
          // After an edit the browser has yet to lay the line out, and asking for a width would hurry it.
          if (update.geometryChanged && !update.docChanged) fitColumns();
          else if (update.docChanged) requestAnimationFrame(fitColumns);
          const reanchored = update.startState.field(anchors.field) !== update.state.field(anchors.field);
          if (update.docChanged || reanchored) moveStates();
          // Drawing the lines that scroll into view is enough for one task: the states follow in the next.
          else if (update.viewportChanged) moving ??= setTimeout(moveStates);
          else if (update.geometryChanged && moving === undefined) moveStates();
        }),
      ],
    });

  const view = new EditorView({ parent, state: freshState() });
  const host = view.scrollDOM.appendChild(document.createElement("div"));
  host.className = "states";
  render(<States view={view} geometry={geometry} columns={columns} />, host);

  function fitColumns() {
    const gutters = view.contentDOM.offsetLeft;
    const fit = shareWidth(widths.peek(), (view.scrollDOM.offsetWidth - gutters) / view.defaultCharacterWidth - 1);
    if (JSON.stringify(fit) === JSON.stringify(columns.peek())) return;
    parent.style.setProperty("--code-columns", String(fit.code));
    parent.toggleAttribute("data-stacked", fit.stacked);
    columns.value = fit;
  }

  new ResizeObserver(() => requestAnimationFrame(fitColumns)).observe(parent);
  layout.subscribe(() => requestAnimationFrame(() => view.requestMeasure()));
  openings.subscribe(() => {
    if (view.state.doc.toString() === source.value) return;
    view.setState(freshState());
    view.scrollDOM.scrollTop = 0;
    moveStates();
  });
  language.subscribe((name) => view.dispatch({ effects: highlighter.reconfigure(highlighting(name)) }));
  let shownOpening = -1;
  outline.subscribe((result) => {
    view.dispatch({ effects: markOutline(view.state.doc, result) });
    if (!result || shownOpening === openings.peek()) return;
    // A link selects its point before there is an outline to find it in.
    shownOpening = openings.peek();
    scrollTo(view, selectedPoint.peek());
  });
  problem.subscribe((fault) => view.dispatch({ effects: markProblem(view.state.doc, fault) }));
  for (const followed of [activePoint, selectedPoint, runPoint]) followed.subscribe((point) => scrollTo(view, point));
  return view;
}

/** Scrolls the editor alone: CodeMirror's own way would also move the page around it. */
function scrollTo(view: EditorView, point: number | null) {
  const place = outline.value?.points[point ?? -1]?.place;
  if (!place) return;
  const { scrollDOM } = view;
  const adjust = () => {
    const { top, bottom } = view.lineBlockAt(Math.min(place.from, view.state.doc.length));
    const visible =
      top >= scrollDOM.scrollTop && bottom + view.documentPadding.top <= scrollDOM.scrollTop + scrollDOM.clientHeight;
    if (!visible) scrollDOM.scrollTop = top - scrollDOM.clientHeight / 3;
    return visible;
  };
  // The heights of lines not yet drawn are estimates, so a long jump needs correcting once they are.
  if (!adjust())
    setTimeout(() => [activePoint, selectedPoint, runPoint].some(({ value }) => value === point) && adjust(), 100);
}
