use super::{block, lower, program, reads};
use crate::limits::{BRACKETS, LITERAL_DIGITS, NESTING, SOURCE_BYTES};
use crate::options::Language::{self, C, Spl, While};
use crate::source::Source;
use crate::syntax::{decode, detect, differs_as_c, read};

#[test]
fn encodings_and_typography_change_nothing() {
    let text = "// café\nflag' := a - 1;\nif flag' <= 2 * b then\n\tb--\nfi";
    let expected = block(&program(While, text).main.body);
    let utf16 = |text: &str, bytes: fn(u16) -> [u8; 2]| text.encode_utf16().flat_map(bytes).collect::<Vec<u8>>();
    let marked = format!("\u{feff}{}", text.replace('\n', "\r\n"));
    let pasted = "// café\nﬂag’ ≔ a\u{a0}–\u{2009}1;\nif ﬂ\u{ad}ag′ ⩽ 2 ∗ b then\n\u{200b}b−−\nﬁ";
    let files = [
        marked.clone().into_bytes(),
        utf16(&marked, u16::to_le_bytes),
        utf16(&marked, u16::to_be_bytes),
        utf16(text, u16::to_le_bytes),
        text.chars().map(|latin1| latin1 as u8).collect(),
        pasted.into(),
    ];
    for file in files {
        let decoded = decode(&file).unwrap();
        assert!(decoded.starts_with("// caf"));
        reads(While, &[&decoded], &expected);
    }
    let latin1 = decode(b"a := 2 \xd7 b").unwrap();
    assert!(read(&Source::new(&latin1), While).unwrap_err().message.contains("save it as UTF-8"));
    reads(C, &["#deﬁne N −1\nprintf(“%d”, a + N);"], "evaluate (a + -1)");
    assert!(decode(b"\x7fELF\x02\0\0").unwrap_err().message.contains("binary"));
}

#[test]
fn the_language_is_told_by_tokens_then_by_extension() {
    let cases = [
        ("x := 1 // int main() {", Some("c"), While),
        ("(* proc f() *) x = ", None, While),
        ("# include the bound\nwhile x < 3 do x = ", None, While),
        ("var x : int; begin x := 1 end", None, While),
        ("int x; x = 1;", None, While),
        ("int x; x = 1;", Some("C"), C),
        ("{ int x; }", None, C),
        ("int main() { x := 1; }", Some("while"), C),
        ("#define N 3\nint x = N;", None, C),
        ("var x:int; begin x = 1; end", Some("txt"), Spl),
        ("/* /* nested */ x := 1 */ var x:int; begin x = 1; end", None, Spl),
        ("proc f() returns () begin", None, Spl),
        ("begin skip; end", Some("spl"), Spl),
        ("var x:int; begin x := 1; end", Some("spl"), Spl),
    ];
    for (text, extension, language) in cases {
        assert_eq!(detect(&Source::new(text), extension), language, "{text}");
    }
}

#[test]
fn a_text_that_means_something_else_as_c_is_pointed_out() {
    for (text, difference) in [
        ("if (a = 1) b = 2;", Some("assigns")),
        ("a = 010;", Some("octal")),
        ("if (0 <= a < 5) b = 2;", Some("groups")),
        ("if (a != (b + 1) != 5) b = 2;", Some("groups")),
        ("if (!(a) == 5) b = 2;", Some("groups")),
        ("if (a < 5 && !(b >= 2)) b = 2;", None),
        ("while (a < 5)\n  a = 1;\n  b = 2;", None),
        ("int a, i = 5; for (int i = 0; i < 3; i++) { }", Some("another variable")),
        ("int i = 5; for (int j = 0; j < i; j++) { }", None),
        ("a := 010", None),
        ("if (a = 1) b = [0, 1];", None),
    ] {
        let found = differs_as_c(&Source::new(text)).map(|warning| warning.message);
        assert_eq!(found.is_some(), difference.is_some(), "{text}");
        assert!(found.zip(difference).is_none_or(|(found, words)| found.contains(words)), "{text}");
    }
}

/// Programs nested this deep, each in its own way.
fn deep_programs(depth: usize) -> Vec<(Language, String)> {
    let around = |open: &str, core: &str, close: &str| format!("{}{core}{}", open.repeat(depth), close.repeat(depth));
    let pairs = depth - (NESTING - BRACKETS);
    let bracketed =
        |open: &str, core: &str, close: &str| format!("{}{core}{}", open.repeat(pairs), close.repeat(pairs));
    let in_spl = |statement: String| (Spl, format!("var a:int; begin {statement} end"));
    vec![
        (While, format!("a := {}", bracketed("(", "a", ")"))),
        (While, format!("a := {}", bracketed("[0, ", "a", "]"))),
        (While, format!("a := {}", bracketed("rand(0, ", "a", ")"))),
        (While, format!("a := {}", around("a + ", "a", ""))),
        (While, format!("assume {}", around("not ", "true", ""))),
        (While, around("while ? do ", "skip", "")),
        (While, around("if ? then skip else ", &format!("a := {}", around("- ", "a", "")), "")),
        (While, around("{", "skip", "}")),
        (C, around("while (1) {", "", "}")),
        in_spl(format!("a = {};", bracketed("(a + ", "a", ")"))),
        in_spl(around("if brandom then ", "skip;", " endif;")),
        (C, format!("int a = {};", bracketed("f(", "0", ")"))),
        (C, format!("int a = {};", bracketed("(", "0", ")"))),
        (C, format!("int a = {};", around("a ? 1 : ", "0", ""))),
        (C, format!("int a = {};", around("a = ", "0", ""))),
        (C, format!("int f{};", bracketed("(", "", ")"))),
    ]
}

/// As much stack as the analyser has in wasm. `tests/browser/nesting.test.ts` tries the browser's own.
fn with_deep_stack(test: fn()) {
    std::thread::Builder::new().stack_size(16 << 20).spawn(test).unwrap().join().unwrap();
}

#[test]
fn nesting_up_to_the_limit_is_read() {
    with_deep_stack(|| {
        for (language, text) in deep_programs(NESTING) {
            program(language, &text);
        }
    });
}

#[test]
fn each_limit_is_refused_by_name() {
    let refusal = |language, text: &str| read(&Source::new(text), language).expect_err("a refusal").message;
    for (language, text) in [NESTING + 1, 5 * NESTING].into_iter().flat_map(deep_programs) {
        assert!(refusal(language, &text).contains("limit on nesting"), "{}", &text[..40]);
    }
    for (language, shape) in [(While, "a := N"), (Spl, "begin a = N; end"), (C, "a = N;")] {
        program(language, &shape.replace('N', &"9".repeat(LITERAL_DIGITS)));
        assert!(refusal(language, &shape.replace('N', &"9".repeat(LITERAL_DIGITS + 1))).contains("limit on a literal"));
    }
    assert!(refusal(Spl, "begin a = 1.e999999999; end").contains("limit on a literal"));
    let huge = " ".repeat(SOURCE_BYTES + 1);
    assert!(refusal(While, &huge).contains("source size"));
    assert!(decode(huge.as_bytes()).unwrap_err().message.contains("source size"));
}

#[test]
fn the_manuals_programs_are_read_as_their_languages() {
    let samples = include_str!("../../../docs/languages.md")
        .split("```")
        .filter_map(|block| block.strip_prefix("text"))
        .map(Source::new);
    let languages = samples.map(|source| {
        let language = detect(&source, None);
        assert_eq!(lower(&program(language, source.text()), &source).unwrap().checks.len(), 1);
        language
    });
    assert_eq!(languages.collect::<Vec<_>>(), [While, Spl, Language::Tip]);
}

#[test]
fn long_programs_are_ordinary() {
    let arms = "if (a == 1) { b = 2; } else ".repeat(300) + "{ b = 0; }";
    assert_eq!([While, C].map(|language| program(language, &arms).main.body.statements.len()), [1, 1]);
    let unclosed_loops = "while a < 9 do\n  a := a + 1;\n".repeat(5_000);
    assert_eq!(program(While, &unclosed_loops).main.body.statements.len(), 5_000);
    let conjunction = "assume a > 0".to_owned() + &" and a > 0".repeat(5 * NESTING);
    assert_eq!(program(While, &conjunction).main.body.statements.len(), 1);
}
