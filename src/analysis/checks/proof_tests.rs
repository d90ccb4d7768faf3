use std::rc::Rc;

use super::prove::{LADDER, Proof, prove};
use super::verdicts::Verdict;
use crate::analysis::Program;
use crate::options::Options;
use crate::source::Source;

fn proofs(text: &str, options: &str) -> Vec<Proof> {
    let program = Program::load(Source::new(text), None, &Options::parse(options).unwrap()).unwrap();
    prove(&Rc::new(program)).unwrap()
}

/// For each rung, a program whose last check it is the first to prove.
const FIRST_PROVED: [&str; LADDER.len()] = [
    "k := [0, 5]; assert k < 6",
    "k := 0; while ? do if k != 40 then k := k + 1 fi done; assert k <= 40",
    "k := 2 * n; assert k != 7",
    "k := n + 1; assert k > n",
    "k := 0 - n; m := k; assert m + n = 0",
    "a := 0; b := 0; assume n > 0; while ? do if a + n != 0 then a := a - 1 fi; b := b + 1 done; assert a + n >= 0",
    "k := 3 * n; m := k; assert m - n - n = n",
    "k := 0; while k < 5 do m := n; k := k + 1 done; assert m = n",
    "k := 2 * m + n; m := ?; d := k - n; assert d != 1",
    "if ? then k := 1 else k := 9 fi; if ? then k := 0 fi; assert k * k != 4",
    "k := 0; while k < n do m := k; k := k + 1 done; if n > 0 then assert m < n fi",
    "if a > b then c := 1; d := a else c := 2; d := b fi; if c = 1 then e := a - d else e := b - d fi; assert e * n = 0",
    "if a > 0 then d := 2 * m + a else d := 2 * m + 1 + a fi; m := 0;
     if a > 0 then e := d - a else e := d - a - 1 fi; assert e != 1",
];

#[test]
fn every_rung_is_the_first_to_prove_something() {
    let first = |text: &str| proofs(text, "").pop().unwrap().by.map(|by| by.to_string()).unwrap_or_default();
    let rungs: Vec<String> = LADDER.iter().map(|rung| Options::parse(rung).unwrap().to_string()).collect();
    assert_eq!(FIRST_PROVED.map(first).to_vec(), rungs);
}

#[test]
fn trying_every_run_is_a_proof() {
    let text =
        "s := 0; k := 0; while k < n do k := k + 1; s := s + k * k done; assert 6 * s = n * (n + 1) * (2 * n + 1)";
    let found = proofs(text, "--pre '0 <= n <= 11'").remove(0);
    assert_eq!((found.verdict, found.by, found.runs), (Verdict::Proved, None, Some(12)));
}

#[test]
fn trying_some_runs_is_none() {
    let squares = "k := 0; while k < 20 do k := k + 1 done;\nassert n * n != k + 3 or n * n * n != 5";
    for (text, options) in [
        (squares.to_owned(), ""),
        (squares.to_owned(), "--pre '0 <= n <= 9' --numbers rationals"),
        (format!("while n = 3 do skip done; {squares}"), "--pre '0 <= n <= 9'"),
    ] {
        assert_eq!(proofs(&text, options)[0].runs, None, "{text} {options}");
    }
}

#[test]
fn an_alarm_names_the_rungs_that_were_cut_short() {
    let text = "k := 0; while k < n do k := k + 1 done; assert k >= n";
    let starved = proofs(text, "--max-steps 3").remove(0);
    assert_eq!((&starved.verdict, starved.cut_short.len()), (&Verdict::Possible, LADDER.len()));
    assert!(starved.shortfall().unwrap().contains("rungs 1, 2, 3"));
    assert_eq!(proofs(text, "")[0].shortfall(), None);
}
