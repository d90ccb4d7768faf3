//! What a release gave, and every later one must still give. It may add to an answer, but not change one.
//!
//! A fixture is a list of cases. `RECORD=1 cargo test --test compatibility` fills in the `answer` of a case that
//! has none; it never rewrites one.

use std::io::Write;
use std::process::{Command, Stdio};
use std::{env, fs};

use serde_json::{Value, json};

/// Fields whose text may be improved. They must stay, and stay strings.
const WORDING: [&str; 7] = ["text", "message", "summary", "by", "law", "counterexample", "remark"];

#[test]
fn links_open_what_they_opened() {
    check(&["links-v1.json", "links-v1-additions.json"], |case| {
        let mut session = nabla::Session::default();
        let mut opened = ask(&mut session, "follow", json!({ "text": case["link"] }));
        let program = json!({ "source": opened["source"], "options": opened["options"] });
        // A link leaves defaults out, so it is the options in effect that must stay.
        let configuration = ask(&mut session, "configure", program.clone());
        let in_effect = configuration["options"].as_array().unwrap().iter();
        let in_effect = in_effect.map(|option| (option["name"].as_str().unwrap(), option["value"].clone()));
        opened["options"] = in_effect.collect();
        opened["language"] = configuration["language"].clone();
        let mut progress = ask(&mut session, "start", program);
        while progress["status"] == "running" {
            progress = ask(&mut session, "run", json!({}));
        }
        if !opened["step"].is_null() {
            let frame = ask(&mut session, "frame", json!({ "step": opened["step"], "firstLine": 1, "lastLine": 1 }));
            opened["event"] = json!({ "point": frame["event"]["point"], "operator": frame["event"]["operator"] });
        }
        opened
    });
}

#[test]
fn examples_keep_their_names_and_programs() {
    check(&["examples-v1.json"], |case| {
        let link = format!("#v=1&example={}", case["name"].as_str().unwrap());
        let opened = ask(&mut nabla::Session::default(), "follow", json!({ "text": link }));
        let options = opened["options"].to_string();
        json!({ "source": opened["source"], "options": options })
    });
}

#[test]
fn json_keeps_its_fields_and_their_values() {
    check(&["json-v1.json", "json-v1-additions.json"], |case| {
        let mut command = Command::new(env!("CARGO_BIN_EXE_nabla"));
        command.args(shlex::split(case["command"].as_str().unwrap()).unwrap()).args(["--format", "json"]);
        let mut child = command.stdin(Stdio::piped()).stdout(Stdio::piped()).stderr(Stdio::null()).spawn().unwrap();
        child.stdin.take().unwrap().write_all(case["program"].as_str().unwrap_or_default().as_bytes()).unwrap();
        let output = child.wait_with_output().unwrap();
        let mut printed: Value = serde_json::from_slice(&output.stdout).unwrap();
        // By name, so that the catalog may grow anywhere.
        if let Some(Value::Array(domains)) = printed.get("domains").cloned() {
            printed["domains"] =
                domains.iter().map(|domain| (domain["name"].as_str().unwrap(), domain.clone())).collect();
        }
        json!({ "status": output.status.code(), "printed": printed })
    });
}

#[test]
fn only_additions_and_new_wording_pass() {
    let then = json!({ "checks": [{ "line": 2, "text": "old" }], "step": null });
    let passes = |now: Value| departures(&then, &now, "").is_empty();
    assert!(passes(json!({ "checks": [{ "line": 2, "text": "new", "more": 1 }], "step": null })));
    assert!(!passes(json!({ "checks": [{ "line": 3, "text": "old" }], "step": null })));
    assert!(!passes(json!({ "checks": [{ "line": 2, "text": 0 }], "step": null })));
    assert!(!passes(json!({ "checks": [{ "line": 2, "text": "old" }] })));
    assert!(!passes(json!({ "checks": [], "step": null })));
}

fn ask(session: &mut nabla::Session, call: &str, request: Value) -> Value {
    let reply = session.ask(call, &request, serde_json::value::Serializer).unwrap();
    reply.get("ok").unwrap_or_else(|| panic!("{call} of {request} gave {reply}")).clone()
}

fn check(fixtures: &[&str], answer: impl Fn(&Value) -> Value) {
    for fixture in fixtures {
        check_fixture(fixture, &answer);
    }
}

fn check_fixture(fixture: &str, answer: impl Fn(&Value) -> Value) {
    let path = format!("{}/tests/compatibility/{fixture}", env!("CARGO_MANIFEST_DIR"));
    let mut cases: Vec<Value> = serde_json::from_str(&fs::read_to_string(&path).unwrap()).unwrap();
    if env::var_os("RECORD").is_some() {
        cases.iter_mut().filter(|case| case.get("answer").is_none()).for_each(|case| case["answer"] = answer(case));
        let lines: Vec<_> = cases.iter().map(Value::to_string).collect();
        fs::write(&path, format!("[\n{}\n]\n", lines.join(",\n"))).unwrap();
    }
    let of_case = |case: &Value| departures(&case["answer"], &answer(case), case["name"].as_str().unwrap());
    let found: Vec<_> = cases.iter().flat_map(of_case).collect();
    assert!(found.is_empty(), "{fixture}:\n{}", found.join("\n"));
}

fn departures(then: &Value, now: &Value, path: &str) -> Vec<String> {
    match (then, now) {
        (Value::Object(fields), Value::Object(present)) => fields
            .iter()
            .flat_map(|(name, then)| match present.get(name) {
                None => vec![format!("{path}.{name} is gone")],
                Some(Value::String(_)) if WORDING.contains(&name.as_str()) => Vec::new(),
                Some(now) => departures(then, now, &format!("{path}.{name}")),
            })
            .collect(),
        (Value::Array(items), Value::Array(present)) if items.len() == present.len() => {
            (0..items.len()).flat_map(|at| departures(&items[at], &present[at], &format!("{path}[{at}]"))).collect()
        }
        _ if then == now => Vec::new(),
        _ => vec![format!("{path} was {then} and is {now}")],
    }
}
