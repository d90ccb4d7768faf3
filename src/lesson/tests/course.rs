//! The built-in course. The answers here were worked out from the lessons' own explanations, not copied from Nabla.

use std::collections::BTreeSet;
use std::fs;

use super::*;
use crate::analysis::Analysis;
use crate::lesson::data::{QuestionKind, StudentAnswer};
use crate::present::answers::options_of;

const SIGNS: &str =
    "domain sign3\nvalue NEG means n < 0\nvalue ZERO means n = 0\nvalue POS means n > 0\nmul(NEG, NEG) = POS\n";

/// By lesson and question: a right answer, and a wrong one.
fn answers() -> Value {
    json!({
        "01-fixpoints": {
            "reachable": ["{7, 5, 3, 1, -1}", "{7, 5, 3, 1}"],
            "climb": [["1", "[1, 2]", "[1, 4]", "[1, 8]", "[1, 10]"], ["1", "[1, 2]", "[1, 4]", "[1, 8]"]],
            "rounds": [[["1", "2"], ["1..2", "2..4"], ["1..4", "2..8"], ["1..5", "2..10"]], [["1", "2"], ["2", "4"], ["4", "8"]]],
            "leaving": ["[6, 10]", "8"],
        },
        "02-expressions-and-tests": {
            "product": ["[-10, 15]", "[-8, 15]"],
            "cancel": ["x in [1, 4], y in [-3, 3]", "x in [1, 4], y = 0"],
            "taken": ["low in [0, 4], high in [3, 5]", "low in [0, 2], high in [3, 5]"],
            "joined": ["low in [0, 8], high in [3, 5], gap in [-1, 5]", "low in [0, 8], high in [3, 5], gap in [0, 5]"],
            "crash": ["8, 3", "0, 3"],
        },
        "03-widening-and-narrowing": {
            "jump": ["[-oo, 5]", "[1, 5]"],
            "updown": [["50", "[-oo, 50]", "[0, 50]"], ["50", "[46, 50]", "[2, 50]"]],
            "lost": ["slot >= 0", "[0, 59]"],
            "remedy": ["--thresholds 59", "--delay 3"],
        },
        "04-value-domains": {
            "stride": ["4Z+3", "8Z+3"],
            "folded": ["a = 2, b = 5", "a = 2, b = 5, c = 1"],
            "both": ["--domain intervals,congruences", "--domain intervals,parity"],
            "rules": [format!("{SIGNS}div(POS, POS) = top"), format!("{SIGNS}div(POS, POS) = POS")],
        },
        "05-errors": {
            "real": ["7, 13", "1, 20"],
            "spurious": ["--domain congruences", "--domain parity"],
            "spill": ["100, 28", "100, 27"],
            "survivors": ["a: [0, 100], b: [0, 100], sum: [0, 127], mean: [0, 63]", "a: [0, 100], b: [0, 27]"],
            "unset": ["x: INI, y: INI, z: TOP", "x: INI, y: INI, z: POS"],
        },
        "06-backward-analysis": {
            "undo": ["[5, 8]", "[0, 3]"],
            "either": ["[-4, 4]", "{-4, 4}"],
            "crack": ["504", "500"],
            "refute": ["--analysis fb", "--thresholds auto"],
        },
        "07-one-framework": {
            "live": ["{a, b}", "{a}"],
            "inputs": ["{c}", "{}"],
            "available": ["{x * y}", "{x * y, u + v}"],
            "reaching": ["{i@2, i@4, s@6}", "{i@4, s@6}"],
            "squares": ["sum = k^2 and k <= n", "sum = 2k - 1"],
        },
        "08-relational-domains": {
            "zone": ["0 <= x <= 2, y = x + 2", "x = 0, y = 2"],
            "line": ["wheels = 4*cars + 1", "wheels = 4cars + 1, cars >= 0"],
            "slope": ["pos <= 3t and t <= 100", "pos <= 300"],
            "enough": ["--domain polyhedra", "--domain octagons"],
        },
        "09-beyond-convex": {
            "filled": ["x in [1, 9], y in [-4, 4]", "x in [1, 9], y in [-4, 4], y != 0"],
            "apart": ["(x in [1, 3] and y in [-4, -2]) or (x in [7, 9] and y in [2, 4])", "x in [1, 3], y in [-4, -2]"],
            "flag": ["--partition 2", "--domain octagons"],
            "modes": ["side = 3 or side = 7", "side = 3"],
        },
        "10-procedures": {
            "clamped": ["digit in [0, 9]", "digit in [1, 8]"],
            "nine": ["12", "8"],
            "shared": ["--context all", "--unroll 2"],
            "recursive": ["dogs >= 0, total = 4dogs", "dogs = 1, total = 4"],
        },
        "11-contexts": {
            "merged": ["a in [-9, 2]", "a = 2"],
            "apart": ["--context 1", "--unroll 2"],
            "wrapped": ["a in [-6, 4]", "a = 4"],
            "deeper": ["--context 2", "--context 0"],
            "joined": ["x in [-20, 20], sign in [-1, 1]", "x in [-20, 20], sign = 1"],
            "split": ["--split 2", "--domain octagons"],
        },
        "12-termination": {
            "pages": ["30 - page", "page"],
            "gap": ["high - low", "high"],
            "euclid": ["a + b", "a - b"],
            "clock": ["hours, minutes", "60 * hours + minutes"],
        },
        "13-arrays": {
            "off-by-one": ["7", "6"],
            "search": ["--domain polyhedra", "--arrays segments"],
            "strong": ["--arrays cells", "--domain polyhedra"],
            "maximum": ["--domain zones --arrays segments", "--domain zones --arrays cells"],
        },
    })
}

fn lesson(name: &str) -> Marker {
    faultless(&fs::read_to_string(format!("{}/lessons/{name}.md", env!("CARGO_MANIFEST_DIR"))).unwrap())
}

#[test]
fn every_question_is_answered_rightly_and_wrongly() {
    let answers = answers();
    let files = fs::read_dir(concat!(env!("CARGO_MANIFEST_DIR"), "/lessons")).unwrap();
    let names: BTreeSet<String> =
        files.map(|file| file.unwrap().path().file_stem().unwrap().to_str().unwrap().into()).collect();
    assert!(names.len() >= 10);
    let mut faults = Vec::new();
    for name in names {
        let marker = lesson(&name);
        assert!(marker.lesson.questions.len() >= 4, "{name}");
        for (index, question) in marker.lesson.questions.iter().enumerate() {
            assert!(!question.hints.is_empty(), "{name} {}", question.name);
            let [right, wrong]: [_; 2] = serde_json::from_value(answers[&name][&question.name].clone()).unwrap();
            let solution = marker.solution(index).map(|solution| (solution, "right"));
            // The program's own options must not be an answer already.
            let is_options = question.kind == QuestionKind::Options;
            let no_change = is_options.then(|| (StudentAnswer::Text("--points all".into()), "wrong"));
            for (answer, expected) in [(right, "right"), (wrong, "wrong")].into_iter().chain(solution).chain(no_change)
            {
                let marked = marker.mark(index, &answer);
                if marked.mark.name() != expected {
                    faults.push(format!("{name} {}: {answer:?} is not {expected}: {marked:?}", question.name));
                }
            }
        }
    }
    assert!(faults.is_empty(), "{}", faults.join("\n"));
}

/// What the prose says of each program that it walks through: a state at a point, and the verdicts.
#[test]
fn the_prose_agrees_with_the_analyses() {
    let claims = [
        ("01-fixpoints", 0, "3", "n ∈ {0, 3, 6, 9}", ""),
        ("01-fixpoints", 2, "head@2", "n ∈ [0, 11]", ""),
        ("02-expressions-and-tests", 0, "exit", "cost ∈ [3, 19]", ""),
        ("02-expressions-and-tests", 2, "exit", "a ∈ [0, 2], b ∈ [5, 7]", ""),
        ("03-widening-and-narrowing", 0, "head@2", "i ∈ [0, 1000]", ""),
        ("03-widening-and-narrowing", 2, "head@2", "level ∈ [0, +∞)", "possible"),
        ("04-value-domains", 0, "after@2", "n ∈ [1, +∞)", "possible proved"),
        ("04-value-domains", 3, "after@2", "n ∈ [20, 24]", "possible"),
        ("05-errors", 0, "after@1", "d ∈ [1, 9]", "proved possible fails"),
        ("06-backward-analysis", 0, "after@1", "x ∈ [7, 17]", ""),
        ("06-backward-analysis", 0, "entry", "x ∈ [4, 8]", ""),
        ("06-backward-analysis", 3, "after@1", "n = 37", "fails"),
        ("06-backward-analysis", 5, "then@3", "y ∈ [-50, 50]", "possible"),
        ("07-one-framework", 0, "after@1", "{n}", ""),
        ("07-one-framework", 4, "head@3", "i ∈ [0, +∞)", "proved proved"),
        ("08-relational-domains", 0, "head@2", "ready + waiting = 12", "proved"),
        ("09-beyond-convex", 0, "after@1", "step ∈ [-1, 1]", "possible"),
        ("09-beyond-convex", 1, "after@1", "step = -1 ∨ step = 1", "proved"),
        ("10-procedures", 0, "exit@1", "return = n + 1", "proved"),
        ("10-procedures", 2, "after@7", "small ∈ [2, 20], large ∈ [2, 20]", "possible"),
        ("11-contexts", 0, "entry@1", "n ∈ [-10, 1]", "possible"),
        ("11-contexts", 1, "entry@1", "p ∈ [-3, 2]", "possible"),
        ("11-contexts", 2, "after@2", "sign ∈ [-1, 1]", "possible"),
        ("12-termination", 3, "head@3", "portion ∈ [1, 5]", "proved"),
        ("12-termination", 4, "head@4", "n ∈ [1, 9]", "fails"),
        ("12-termination", 8, "head@2", "⊤", "fails"),
        ("13-arrays", 1, "head@4", "lo ∈ [0, +∞)", "proved possible"),
        ("13-arrays", 2, "after@3", "t[*] ∈ [4, 9]", "proved proved possible"),
        ("13-arrays", 3, "head@3", "∀k ∈ [0, i): a[k] = k", "proved"),
    ];
    let mut faults = Vec::new();
    for (name, index, point, facts, verdicts) in claims {
        let program = &lesson(name).lesson.programs[index];
        let mut analysis = Analysis::start(&program.source, None, &options_of(&program.options), false).unwrap();
        analysis.finish().unwrap();
        let point = analysis.cfg().find_point(point).unwrap();
        let state = analysis.model.text(point, &analysis.last_pass().parts(point, analysis.steps()));
        let found: Vec<&str> = analysis.verdicts().iter().map(|verdict| verdict.name()).collect();
        if !state.contains(facts) || found.join(" ") != verdicts {
            faults.push(format!("{name} {index}: {state}; {found:?}"));
        }
    }
    assert!(faults.is_empty(), "{}", faults.join("\n"));
}
