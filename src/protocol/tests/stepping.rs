//! Frames, moves, the table and the working.

use super::*;
use crate::gallery::EXAMPLES;

fn states(frame: &Value) -> Vec<String> {
    let facts =
        |state: &Value| items(&state["facts"]).iter().map(|fact| text(&fact["text"])).collect::<Vec<_>>().join(", ");
    items(&frame["states"]).iter().map(facts).collect()
}

#[test]
fn a_frame_marks_what_its_step_changed() {
    let mut page = Page::open("y := 7;\nx := 1;\nwhile x <= 100 do\n  x := x + 1\ndone", "");
    let step = page.ask("seek", json!({ "step": 0, "by": "operator", "backward": false }));
    let frame = page.ask("frame", json!({ "step": step, "firstLine": 3, "lastLine": 3 }));
    assert_eq!((&frame["caption"], &frame["settled"]), (&json!("ascending, round 2"), &json!(false)));
    assert_eq!((&frame["event"]["operator"], &frame["event"]["sources"]), (&json!("widen"), &json!([2, 5])));
    assert_eq!(column(&frame["states"], "old"), json!(["y = 7, x = 1", null]));
    let facts = json!([
        { "text": "y = 7", "changed": false, "old": null },
        { "text": "x ∈ [1, +∞)", "changed": true, "old": "x = 1" },
    ]);
    assert_eq!(frame["states"][0]["facts"], facts);
}

#[test]
fn moves_stop_at_rounds_and_operators() {
    let mut page = Page::open(COUNT, "");
    let mut stops = |by: &str, backward: bool, point: Option<usize>| {
        let mut step = json!(if backward { 15 } else { 0 });
        let mut next = || {
            step = page.ask("seek", json!({ "step": step, "by": by, "backward": backward, "point": point }));
            step.as_u64().unwrap()
        };
        [next(), next(), next(), next()]
    };
    assert_eq!(stops("operator", false, None), [6, 10, 15, 15]);
    assert_eq!(stops("operator", true, None), [10, 6, 0, 0]);
    assert_eq!(stops("round", false, None), [5, 8, 9, 12]);
    assert_eq!(stops("change", false, Some(2)), [3, 6, 10, 15]);
}

#[test]
fn equations_follow_the_pass_and_the_problem() {
    let system = |options, step: Option<usize>| {
        let answer = Page::open(COUNT, options).ask("equations", json!({ "first": 2, "count": 2, "step": step }));
        lines(&column(&answer["equations"], "line"))
    };
    assert_eq!(system("--analysis fb", Some(1)), ["X₃ = X₂ ⊔ X₅", "X₄ = ⟦x ≤ 100⟧ X₃"]);
    assert_eq!(system("--analysis fb", None)[1], "X₄ = ⟦x := x + 1⟧⁻¹ X₅ ⊓ Y₄");
    assert_eq!(system("--domain frequencies", None), ["X₃ = X₂ + X₅", "X₄ = X₃ × 1/2"]);
    assert_eq!(system("--unroll 1", None), ["X₃⁽¹⁾ = X₂", "X₃⁽²⁾ = X₅⁽¹⁾ ⊔ X₅⁽²⁾"]);
}

#[test]
fn the_table_hides_what_is_to_be_predicted() {
    let mut page = Page::open(COUNT, "");
    let table = page.ask("table", json!({ "step": 6, "rows": 10, "columns": 10 }));
    let head = &table["rows"][2]["cells"];
    assert_eq!(column(head, "step"), json!([3, 6, 9, 10, 13]));
    assert_eq!(column(head, "operator"), json!([null, "widen", null, "narrow", null]));
    assert_eq!(column(head, "current"), json!([false, true, false, false, false]));
    assert_eq!(column(head, "later"), json!([false, false, true, true, true]));

    let table = page.ask("table", json!({ "step": 6, "hideLater": true, "rows": 10, "columns": 10 }));
    assert_eq!(column(&table["rows"][3]["cells"], "text"), json!(["[1, 1]", ""]));
}

#[test]
fn a_cell_is_the_same_in_every_window() {
    let mut page = Page::open(COUNT, "--analysis fb --unroll 1 --iteration jacobi");
    let whole = page.ask("table", json!({ "rows": 10, "columns": 100 }));
    for first in 0..items(&whole["columns"]).len() {
        let alone = page.ask("table", json!({ "rows": 10, "columns": 1, "firstColumn": first }));
        for (row, of_whole) in items(&alone["rows"]).iter().zip(items(&whole["rows"])) {
            assert_eq!(row["cells"][0], of_whole["cells"][first]);
        }
    }
}

#[test]
fn a_diverging_analysis_stops_early_and_goes_on() {
    let mut page = Page::open("x := 0; while ? do x := x + 1 done", "--widening none");
    let outline = page.ask("outline", json!({}));
    assert_eq!((&outline["status"], &outline["steps"]), (&json!("stopped"), &json!(5_000)));
    while page.steps() < 100_000 {
        let mut progress = page.ask("extend", json!({}));
        while progress["status"] == "running" {
            progress = page.ask("run", json!({}));
        }
    }
    assert!(page.ask("outline", json!({})).to_string().len() < 5_000);
    assert_eq!(states(&page.ask("frame", json!({ "step": 90_003 })))[2], "x ∈ [0, 30000]");
    let table = page.ask("table", json!({ "step": 90_003, "rows": 10, "columns": 4 }));
    assert_eq!((&table["firstColumn"], &table["rows"][2]["cells"][0]["step"]), (&json!(30_000), &json!(90_003)));
}

#[test]
fn the_timeline_of_many_loops_stays_small() {
    let source = "x := 0; while x < 9 do x := x + 1 done;\n".repeat(700);
    let outline = Page::open(&source, "").ask("outline", json!({}));
    let (stretches, marks) = (items(&outline["timeline"]["stretches"]), items(&outline["timeline"]["marks"]));
    assert!(stretches.len() <= 210 && (100..=420).contains(&marks.len()));
    assert!(stretches.windows(2).all(|pair| pair[0]["to"] == pair[1]["from"]));
    assert_eq!(stretches[stretches.len() - 1]["to"], outline["steps"]);
}

#[test]
fn a_toggle_moves_the_widening_point_but_never_leaves_a_cycle_uncut() {
    assert_eq!(Page::open(COUNT, "").ask("toggle", json!({ "point": 3 })), options("--widen-at 3,4"));
    assert_eq!(Page::open(COUNT, "--widen-at 3,4").ask("toggle", json!({ "point": 3 })), options(""));
    assert!(Page::open(COUNT, "").refusal("toggle", json!({ "point": 2 })).contains("every cycle"));
    assert!(Page::open(COUNT, "--widen-at 1,3").refusal("toggle", json!({ "point": 2 })).contains("cycle"));
}

#[test]
fn every_view_of_every_example_agrees_with_the_report() {
    for example in EXAMPLES {
        let (mut page, name) = (Page::open(example.source, example.options), example.name);
        let (steps, outline) = (page.steps(), page.ask("outline", json!({})));
        for step in (0..=steps).step_by(1 + steps as usize / 25) {
            let (frame, working) =
                (page.ask("frame", json!({ "step": step })), page.ask("working", json!({ "step": step })));
            assert_eq!(working["point"], frame["event"]["point"], "{name}");
            assert!(text(&working["sentence"]).ends_with('.') && !states(&frame).contains(&String::new()), "{name}");
        }
        for check in 0..items(&outline["checks"]).len() {
            assert!(text(&page.ask("why", json!({ "check": check }))["sentence"]).ends_with('.'), "{name}");
        }
        if outline["status"] == "complete" {
            let report = crate::analyze(example.source, &Options::parse(example.options).unwrap()).unwrap();
            let texts: Vec<_> = report.points.iter().map(|point| point.state.text.clone()).collect();
            assert_eq!(states(&page.ask("frame", json!({}))), texts, "{name}");
            let exported = page.ask("export", json!({ "format": "json", "table": false }));
            assert_eq!(text(&exported["text"]).trim_end(), serde_json::to_string_pretty(&report).unwrap(), "{name}");
        }
    }
}
