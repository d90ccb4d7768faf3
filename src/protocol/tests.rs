//! The views through `ask`, as the page calls them.

mod checks;
mod limits;
mod meaning;
mod sentences;
mod stepping;

use serde_json::{Value, json};

use super::Session;
use crate::options::Options;
use crate::present::answers::option_map;

const COUNT: &str = "x := 1;\nwhile x <= 100 do\n  x := x + 1\ndone;\nassert x = 101\n";

#[derive(Default)]
struct Page(Session);

impl Page {
    /// With the analysis run until it stops.
    fn open(source: &str, options: &str) -> Page {
        let mut page = Page::default();
        let mut progress = page.ask("start", program(source, options));
        while progress["status"] == "running" {
            progress = page.ask("run", json!({}));
        }
        page
    }

    fn reply(&mut self, name: &str, request: Value) -> Value {
        self.0.ask(name, request, serde_json::value::Serializer).unwrap()
    }

    #[track_caller]
    fn ask(&mut self, name: &str, request: Value) -> Value {
        let mut reply = self.reply(name, request.clone());
        assert!(reply.get("ok").is_some(), "{name} {request}: {reply}");
        reply["ok"].take()
    }

    #[track_caller]
    fn refusal(&mut self, name: &str, request: Value) -> String {
        text(&self.reply(name, request)["error"]["message"]).to_owned()
    }

    fn steps(&mut self) -> u64 {
        self.ask("frame", json!({ "lastLine": 0 }))["step"].as_u64().unwrap()
    }

    fn compare(&mut self, other: &str) -> Value {
        let request = json!({ "options": options(other), "first": 0, "count": 100 });
        std::iter::repeat_with(|| self.ask("compare", request.clone())).find(|answer| !answer.is_null()).unwrap()
    }
}

fn options(line: &str) -> Value {
    json!(option_map(&Options::parse(line).unwrap()))
}

fn program(source: &str, line: &str) -> Value {
    json!({ "source": source, "options": options(line) })
}

#[track_caller]
fn text(value: &Value) -> &str {
    value.as_str().unwrap_or_else(|| panic!("{value} is not text"))
}

fn items(value: &Value) -> &[Value] {
    value.as_array().unwrap()
}

/// One field of every item.
fn column(list: &Value, field: &str) -> Value {
    items(list).iter().map(|item| item[field].clone()).collect()
}

fn lines(lines: &Value) -> Vec<String> {
    let side = |tokens: &Value| items(tokens).iter().map(|token| text(&token["text"])).collect::<String>();
    let line = |line: &Value| format!("{} {} {}", side(&line["left"]), text(&line["relation"]), side(&line["right"]));
    items(lines).iter().map(|it| line(it).trim().to_owned()).collect()
}

#[test]
fn an_option_is_taken_from_the_user_the_comment_the_preset_or_its_default() {
    let source = "// nabla: --preset mine --delay 2 --unroll 1\nx := 1";
    let answer = Page::default().ask("configure", program(source, "--delay 3 --domain signs"));
    let option = |name: &str| {
        let found = items(&answer["options"]).iter().find(|option| option["name"] == name).unwrap();
        json!([found["value"], found["inherited"], found["applies"]])
    };
    assert_eq!(option("delay"), json!(["3", "2", false]));
    assert_eq!(option("unroll"), json!(["1", "1", true]));
    assert_eq!(option("iteration"), json!(["jacobi", "jacobi", true]));
    assert_eq!(option("reduce"), json!(["mutual", "mutual", false]));
    assert_eq!(answer["course"], "mine");
}

#[test]
fn an_option_applies_where_it_has_an_effect() {
    let applies = |line: &str, name: &str| {
        let answer = Page::default().ask("configure", program(COUNT, line));
        items(&answer["options"]).iter().any(|option| option["name"] == name && option["applies"] == true)
    };
    assert!(applies("--domain signs --partition 2", "delay") && !applies("--domain signs", "delay"));
    assert!(applies("", "partition") && !applies("--domain concrete", "partition"));
}

#[test]
fn every_course_is_recognised_once_chosen() {
    let mut page = Page::default();
    for course in items(&page.ask("catalog", json!({}))["courses"]) {
        let answer = page.ask("configure", json!({ "source": COUNT, "options": course["options"] }));
        assert_eq!(answer["course"], course["name"]);
    }
}

#[test]
fn an_error_is_placed_in_utf16_units_and_keeps_the_last_analysis() {
    let mut page = Page::open(COUNT, "");
    let reply = page.reply("start", program("// 😀∇\r\nx := 1; /* 😀 */ y := $", ""));
    assert_eq!(reply["error"]["range"], json!({ "from": 29, "to": 30, "line": 2, "column": 23 }));
    assert_eq!(page.ask("outline", json!({}))["checks"][0]["verdict"], "proved");
}

#[test]
fn requests_out_of_range_are_refused_or_clamped() {
    assert!(Page::default().refusal("outline", json!({})).contains("no analysis"));
    let (mut page, far) = (Page::open(COUNT, ""), usize::MAX);
    assert!(page.refusal("nothing", json!({})).contains("no call"));
    assert!(page.refusal("seek", json!({ "step": -1 })).contains("malformed"));
    for name in ["toggle", "working", "why", "prove", "replay", "judge"] {
        let request = json!({ "point": far, "check": far, "step": far, "count": far, "text": "⊥" });
        assert!(page.refusal(name, request).contains("no such"), "{name}");
    }
    let request = json!({ "step": far, "firstRow": far, "rows": far, "firstColumn": far, "columns": 0 });
    assert_eq!(items(&page.ask("table", request)["rows"]).len(), 7);
    assert_eq!(page.ask("question", json!({ "step": far })), Value::Null);
}

#[test]
fn a_link_restores_the_scene() {
    let mut page = Page::default();
    let scene = json!({
        "source": COUNT, "options": options("--delay 2"), "extension": null, "step": 6, "view": "compare",
        "mode": "present,predict", "compare": options("--domain signs"), "point": 2, "show": "x",
    });
    let fragment = page.ask("link", scene.clone());
    assert!(text(&fragment).contains("&language=while&") && text(&fragment).contains("&point=3&"));
    let restored = page.ask("follow", json!({ "text": fragment }));
    scene.as_object().unwrap().iter().for_each(|(field, value)| assert_eq!(&restored[field], value, "{field}"));

    let kleene = page.ask("follow", json!({ "text": "#example=kleene&iteration=worklist" }));
    assert_eq!((&kleene["options"]["widening"], &kleene["options"]["iteration"]), (&json!("none"), &json!("worklist")));
    assert!(page.refusal("follow", json!({ "text": "#example=kleen" })).contains("did you mean `kleene`"));
}

#[test]
fn a_link_holds_what_strongest_stands_for() {
    let source = "x := 0; y := 0; while x < 9 do x := x + 1; y := y + 2 done; assert y = 2 * x";
    let fragment = Page::default().ask("link", program(source, "--preset strongest"));
    assert!(text(&fragment).starts_with("#v=1&domain=polyhedra&language=while&z="), "{fragment}");
}
