use super::*;
use crate::limits;

fn blocks(text: &str) -> Value {
    json!(faultless(text).lesson.pages[0].blocks)
}

#[test]
fn headings_start_pages_and_blocks_carry_their_scene() {
    let text = "Before.\n\n# One\n\n### Within\n\n```nabla --domain octagons --view=table --step 3 --point exit \
                --compare '--delay 1'\nx := 1\n```\n\n## Two $x$\n\n```question q state exit\nWhat?\nhint: *This*,\nand more.\n\
                hint: That.\n```\n";
    let lesson = faultless(text).lesson;
    let pages: Vec<_> = lesson.pages.iter().map(|page| (page.title.as_str(), page.line, page.blocks.len())).collect();
    assert_eq!((lesson.title.as_str(), pages), ("One", vec![("", 1, 1), ("One", 3, 3), ("Two x", 11, 2)]));
    let scene = json!({
        "line": 7, "source": "x := 1\n", "options": { "domain": "octagons" }, "step": 3, "view": "table",
        "compare": { "delay": "1" }, "point": 1, "show": null
    });
    assert_eq!(json!(lesson.programs), json!([scene]));
    assert_eq!((lesson.questions[0].program, lesson.questions[0].hints.len()), (Some(0), 2));
    let saved_on_windows = format!("\u{feff}{}", text.replace('\n', "\r\n"));
    assert_eq!(Marker::new(&saved_on_windows).lesson, lesson);
}

#[test]
fn prose_is_a_tree() {
    let text = |text: &str| json!({ "kind": "text", "text": text });
    let paragraph = |content: Value| json!({ "kind": "paragraph", "content": content });
    let maths = json!({ "kind": "maths", "tex": "a_1 * b_2", "display": false });
    let inner = json!({ "kind": "list", "start": 3, "items": [[paragraph(json!([maths]))]] });
    let list = json!({ "kind": "list", "start": null, "items": [[paragraph(json!([text("a")])), inner]] });
    assert_eq!(blocks("- a\n\n  3. $a_1 * b_2$"), json!([list]));
    let rows = json!([[[text("a")], [text("b")]], [[text("1")], []]]);
    assert_eq!(
        blocks("|a|b|\n|-|-:|\n|1||"),
        json!([{ "kind": "table", "alignments": ["left", "right"], "rows": rows }])
    );
}

#[test]
fn markup_stays_text_and_nothing_is_fetched() {
    assert_eq!(blocks("<script>alert(1)</script>"), json!([{ "kind": "code", "text": "<script>alert(1)</script>" }]));
    assert_eq!(blocks("a <b onclick=x>")[0]["content"][1], json!({ "kind": "text", "text": "<b onclick=x>" }));
    for address in
        ["javascript:alert(1)", "JaVa&#x53;cript:x", "<java\tscript:x>", "< javascript:x>", "data:text/html,x"]
    {
        assert_eq!(
            blocks(&format!("[a]({address})"))[0]["content"],
            json!([{ "kind": "text", "text": "a" }]),
            "{address}"
        );
    }
    assert_eq!(blocks("![a](https://example.org/a.png)")[0]["content"][0]["kind"], "link");
}

#[test]
fn a_fault_is_reported_at_its_line() {
    let count = "x := 0;\nwhile x < 99 do x := x + 1 done;\nassert x > 0";
    let cases = [
        (asking("", "x := 1;\nx := * 2", "state exit"), 3, "expected"),
        (asking("--domain octagon", count, "state exit"), 1, "did you mean `octagons`"),
        (asking("--view tabel", count, "state exit"), 1, "did you mean `table`"),
        (asking("--compare '--domain x'", count, "state exit"), 1, "no domain `x`"),
        (asking("", count, "state head@9"), 7, "head@9"),
        (asking("", count, "state head@2 round 50"), 7, "no round 50"),
        (asking("", count, "stat exit"), 7, "did you mean `state`"),
        (asking("", count, "chain"), 7, "what the question is about"),
        (asking("--widening none", count, "chain head@2"), 7, "more than 30 states"),
        (asking("--widening none --max-steps 9", count, "state exit"), 7, "no fixpoint"),
        (asking("--unroll 1", count, "table head@2"), 7, "one equation"),
        (asking("", count, "options 1"), 7, "no check on line 1"),
        (asking("", "x := [0, 30];\nassert x <= 29", "options 2"), 6, "no options prove line 2"),
        (asking("", count, "input 3"), 7, "proves it"),
        (asking("", count, "state exit").repeat(2), 16, "also called `q`"),
        ("\n```question q state exit\n```".to_owned(), 2, "needs a `nabla` block"),
        ("a\n\n".to_owned() + &">".repeat(10_000), 3, "nested"),
        ("a".repeat(limits::LESSON_BYTES + 1), 1, "at most"),
    ];
    for (text, line, words) in cases {
        let faults = Marker::new(&text).lesson.faults;
        assert!(faults[0].line == line && faults[0].message.contains(words), "{words}: {faults:?}");
    }
}

#[test]
fn no_text_makes_the_reader_panic() {
    let pieces = [
        "# ",
        "- ",
        "1. ",
        "> ",
        "\n",
        "\n\n",
        "  ",
        "```",
        "nabla",
        "question q state 1",
        "x := 1",
        "|",
        "-|-",
        "*",
        "$",
    ];
    let pieces = [&pieces[..], &["[", "](a)", "![", "<p>", "hint:", "---", "\\", "`", "é", "\0"]].concat();
    let mut random = fastrand::Rng::with_seed(1);
    for _ in 0..2000 {
        let text: String = (0..random.usize(..30)).map(|_| crate::testing::pick(&mut random, &pieces)).collect();
        let lesson = Marker::new(&text).lesson;
        assert!(lesson.pages.iter().all(|page| !page.blocks.is_empty()), "{text:?}");
    }
}
