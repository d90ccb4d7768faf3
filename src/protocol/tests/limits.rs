//! Past a limit of a view, the answer stays small and names the limit.

use super::*;
use crate::limits;

#[track_caller]
fn assert_names(answer: &Value, limit: impl std::fmt::Display) {
    assert!(answer.to_string().contains(&format!(" {limit}")), "{:.600}", answer.to_string());
}

#[test]
fn states_give_way_to_a_notice_once_a_view_is_full() {
    let long = "v".repeat(400);
    let source: String = (0..260).map(|at| format!("{long}{at} := 1; ")).collect();
    let mut page = Page::open(&source, "");
    let requests = [
        ("frame", json!({})),
        ("table", json!({ "rows": 300, "columns": 1 })),
        ("compare", json!({ "options": {}, "first": 0, "count": 300 })),
    ];
    for (name, request) in requests {
        let answer = std::iter::repeat_with(|| page.ask(name, request.clone())).find(|it| !it.is_null()).unwrap();
        assert_names(&answer, limits::VIEW_BYTES);
        assert!(answer.to_string().len() < limits::VIEW_BYTES * 5 / 4, "{name}");
    }
    assert!(!page.ask("frame", json!({ "lastLine": 0 })).to_string().contains("limit"));
    assert!(!page.ask("table", json!({ "rows": 3, "columns": 1 })).to_string().contains("limit"));
}

#[test]
fn a_working_says_what_it_leaves_out() {
    let working = |source: &str, options, request| Page::open(source, options).ask("working", request);
    let exit = working(COUNT, "--unroll 300", json!({ "point": 5 }));
    assert_names(&exit["lines"][0], limits::SHOWN_TERMS);
    assert_eq!(items(&exit["transfers"]).len(), limits::SHOWN_TERMS);

    let deep = format!("y := x{}", " + x".repeat(20));
    assert_names(&working(&deep, "", json!({}))["legend"], limits::SHOWN_TREE_DEPTH);
    let wide = format!("assume x > 0{}", (1..20).map(|at| format!(" and x > {at}")).collect::<String>());
    assert_names(&working(&wide, "", json!({}))["legend"], limits::SHOWN_TREES);
    let options = "--domain live-variables --iteration worklist";
    assert_names(&working(&"skip;\n".repeat(300), options, json!({ "step": 1 }))["legend"], limits::SHOWN_QUEUE);
}

#[test]
fn a_state_of_too_many_pieces_is_plotted_as_its_bounds() {
    let mut page = Page::open("x := [1, 40000]; y := x * x", "--domain concrete --max-steps 100000");
    let plot = page.ask("plot", json!({ "variables": ["x", "y"], "width": 600, "height": 400 }));
    assert_names(&plot["notes"], limits::PLOT_WORK);
    assert!(items(&plot["drawing"]["shapes"]).iter().any(|shape| shape["kind"] == "polygon" && shape["size"] == 0.0));
}

#[test]
fn a_plot_says_when_it_leaves_out_runs() {
    let source = "x := 0; while x < 1600 do x := x + 1 done";
    let request = json!({ "variables": [], "width": 600, "height": 400 });
    assert_names(&Page::open(source, "").ask("plot", request)["notes"], limits::PLOT_RUN_STATES);
}

#[test]
fn a_guess_past_a_limit_is_refused_by_it() {
    let mut page = Page::open(COUNT, "");
    let mut refusal = |text: String| json!(page.refusal("judge", json!({ "step": 2, "text": text })));
    assert_names(&refusal("x = 1, ".repeat(3_000)), limits::GUESS_BYTES);
    assert_names(&refusal(format!("{}x = 1{}", "(".repeat(40), ")".repeat(40))), limits::GUESS_NESTING);
}
