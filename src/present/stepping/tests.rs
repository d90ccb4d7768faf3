//! Contexts in the editor, the Table, the Graph and the Plot.

use itertools::Itertools;

use crate::present::answers::*;
use crate::present::picture::tests::{at, subject};

const TWICE: &str = "int inc(int a) {\n  return a + 1;\n}\nint main() {\n  int x = inc(1);\n  int y = inc(10);\n}";
const SIGN: &str = "x := [-5, 5];\nif x < 0 then s := -1 else s := 1 fi;\ny := x / s";

fn text(facts: &[FactView]) -> String {
    facts.iter().map(|fact| &fact.text).join(", ")
}

fn told(state: &PointState) -> Vec<String> {
    state.contexts.iter().map(|context| format!("{}: {}", context.label, text(&context.facts))).collect()
}

#[test]
fn a_state_lists_its_contexts_beside_their_join() {
    let entry = &subject(TWICE, "").frame(&FrameRequest::default()).states[0];
    assert_eq!(text(&entry.facts), "a ∈ [1, 10]");
    assert_eq!(told(entry), ["called from line 5: a = 1", "called from line 6: a = 10"]);
    assert!(subject(TWICE, "--context 0").frame(&FrameRequest::default()).states[0].contexts.is_empty());
}

#[test]
fn each_step_is_in_one_context_and_one_cell() {
    let subject = subject(TWICE, "");
    for step in (1..=subject.analysis.steps()).map(Some) {
        let frame = subject.frame(&FrameRequest { step, ..Default::default() });
        let state = &frame.states[frame.event.unwrap().point];
        let active = state.contexts.iter().filter(|context| context.active).map(|context| &context.label).collect_vec();
        assert_eq!(active.len(), state.contexts.len().min(1));
        let table =
            subject.table(&TableRequest { step, apart: Some(true), rows: 50, columns: 50, ..Default::default() });
        let current = table.rows.iter().filter(|row| row.cells.iter().any(|cell| cell.current)).collect_vec();
        assert_eq!(current.iter().map(|row| row.label.as_ref()).collect_vec(), [active.first().copied()]);
    }
}

#[test]
fn a_picture_shows_one_context_alone() {
    let subject = subject(SIGN, "--split 2");
    let point = Some(subject.cfg().points.len() - 1);
    let plot =
        |context| subject.plot(&PictureRequest { point, context, variables: vec!["s".into()], ..at(None) }).unwrap();
    assert_eq!(plot(None).contexts, ["then on line 2", "else on line 2"]);
    assert_eq!([plot(Some(0)).caption, plot(Some(1)).caption], ["s = -1", "s = 1"]);
    assert_eq!(plot(Some(7)).context, None);
}

#[test]
fn the_tests_that_can_be_split_are_those_of_conditionals() {
    let text = "i := 0;\nwhile i < 9 do\n  if i < 5 then skip fi;\n  i := i + 1\ndone";
    let lines = |options| subject(text, options).outline().points.iter().filter_map(|it| it.test_line).collect_vec();
    assert_eq!(lines(""), [3]);
    assert!(lines("--domain live-variables").is_empty());
}

#[test]
fn the_call_graph_has_a_node_for_each_calling_context() {
    let graph = |options| subject(TWICE, options).calls(&GraphRequest::default()).unwrap();
    let nodes = |graph: &CallGraph| graph.nodes.iter().map(|it| format!("{} {}", it.name, it.label)).collect_vec();
    let apart = graph("");
    assert_eq!(nodes(&apart), ["main ", "inc called from line 5", "inc called from line 6"]);
    assert_eq!(text(&apart.nodes[2].entry.facts), "a = 10");
    let shared = graph("--context 0");
    assert_eq!(nodes(&shared), ["main ", "inc "]);
    assert_eq!(shared.arrows, [CallArrow { from: 0, to: 1, text: "lines 5, 6".into() }]);
}
