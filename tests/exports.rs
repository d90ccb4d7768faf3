//! The exported formats, as their readers see them. The ignored tests need `z3`, `pdflatex` and `dot`:
//! `cargo test --test exports -- --include-ignored`.
#![cfg(feature = "cli")]

use std::io::{Seek, Write};
use std::path::{Path, PathBuf};
use std::process::{Command, Output};

/// Text that each format would take for its own syntax.
const AWKWARD: &str = "\
// 100% & <b>\"bold\"</b> \\end{verbatim} \\input{x} $x^2$ #1 ~ ``` |a|b| !` 'q' {
// é ß þ « » “q” — ∇ ≤ α ж 漢 😀 \u{1b}[31m
x_1 := [-5, 5]; _y := 0;
L_1: while x_1 < 9 & _y % 3 != 2 do
\t_y := _y + x_1 * x_1; x_1 := x_1 + 1 // [link](x) \\
done;
assert x_1 > -9 || _y = 0
";

fn scratch() -> &'static Path {
    Path::new(env!("CARGO_TARGET_TMPDIR"))
}

/// Input goes through a file, so that a full pipe cannot block either side.
fn run(program: &str, arguments: &[&str], input: &str) -> Output {
    let path = scratch().join(format!("input-{}", std::thread::current().name().unwrap()));
    let mut file = std::fs::File::options().read(true).write(true).create(true).truncate(true).open(path).unwrap();
    file.write_all(input.as_bytes()).and_then(|()| file.rewind()).unwrap();
    let output = Command::new(program).args(arguments).stdin(file).current_dir(scratch()).output();
    output.unwrap_or_else(|error| panic!("this test needs `{program}`: {error}"))
}

fn nabla(source: &str, options: &str) -> Output {
    let arguments: Vec<&str> = ["analyze", "-"].into_iter().chain(options.split_whitespace()).collect();
    run(env!("CARGO_BIN_EXE_nabla"), &arguments, source)
}

fn export(source: &str, options: &str) -> String {
    let output = nabla(source, options);
    assert_ne!(output.status.code(), Some(2), "{}", String::from_utf8_lossy(&output.stderr));
    String::from_utf8(output.stdout).unwrap()
}

fn programs(folder: &str) -> Vec<(PathBuf, String)> {
    let entries = std::fs::read_dir(Path::new(env!("CARGO_MANIFEST_DIR")).join(folder)).unwrap();
    let mut paths: Vec<PathBuf> = entries.map(|entry| entry.unwrap().path()).collect();
    paths.retain(|path| {
        path.extension().is_some_and(|extension| ["while", "spl", "c"].iter().any(|known| extension == *known))
    });
    paths.sort();
    paths.into_iter().map(|path| (path.clone(), std::fs::read_to_string(path).unwrap())).collect()
}

#[test]
fn markdown_keeps_text_as_text() {
    let markdown = export(AWKWARD, "--format markdown --trace");
    assert_eq!(markdown.lines().filter(|line| line.starts_with("````")).count(), 2, "{markdown}");
    assert!(markdown.contains(r"| assert x\_1 \> -9 \|\| \_y = 0 | proved |"), "{markdown}");
    assert!(markdown.contains(r"x\_1 ∈ [-5, +∞) (∇)") && !markdown.contains('\u{1b}'), "{markdown}");
}

#[test]
fn csv_quotes_its_fields_and_holds_no_formula() {
    let csv = export("x := [-5, 5]; y := 1 // \"a\", b\n  + x", "--format csv --domain polyhedra");
    assert!(csv.contains("\"x := [-5, 5]; y := 1 // \"\"a\"\", b\",\"2\",\"'-5 ≤ x ≤ 5\"\r\n"), "{csv}");
    assert!(csv.contains("\"'  + x\""), "{csv}");
}

#[test]
fn conditions_need_a_numeric_domain() {
    let output = nabla(AWKWARD, "--format smt2 --domain dominators");
    assert!(String::from_utf8_lossy(&output.stderr).contains("`dominators` is not a numeric domain"));
}

/// Each document starts a new page of one file, since TeX is slow to start.
#[test]
#[ignore = "needs pdflatex"]
fn latex_compiles_and_stays_within_the_page() {
    let long = format!("// {}\nx := {};\n{}", "w".repeat(400), "9".repeat(300), "x := x + 1;\n".repeat(120));
    let mut documents = vec![export(AWKWARD, "--format latex --trace"), export(&long, "--format latex")];
    documents.extend(
        programs("examples").iter().map(|(_, source)| export(source, "--format latex --trace --max-steps 200")),
    );
    let (preamble, _) = documents[0].split_once("\\begin{document}").unwrap();
    let bodies =
        documents.iter().map(|document| document[preamble.len()..].replace("\\begin{document}", "\\clearpage"));
    let bodies = bodies.collect::<String>().replace("\\end{document}", "");
    for (name, text) in
        [("one.tex", &documents[0]), ("all.tex", &format!("{preamble}\\begin{{document}}{bodies}\\end{{document}}"))]
    {
        std::fs::write(scratch().join(name), text).unwrap();
        let output = run("pdflatex", &["-halt-on-error", "-no-shell-escape", name], "");
        let log = String::from_utf8_lossy(&output.stdout);
        assert!(output.status.success() && !log.contains("Overfull"), "{log}");
    }
}

#[test]
#[ignore = "needs Graphviz"]
fn graphviz_draws_every_graph() {
    let wide: String = (0..40).map(|index| format!("v{index} := {};", "9".repeat(500))).collect();
    let sources = programs("examples").into_iter().chain(programs("tests/conditions")).map(|(_, source)| source);
    let graphs: Vec<String> =
        [AWKWARD.into(), wide].into_iter().chain(sources).map(|source| export(&source, "--format dot")).collect();
    let output = run("dot", &["-Tsvg"], &graphs.concat());
    assert!(output.status.success() && output.stderr.is_empty(), "{}", String::from_utf8_lossy(&output.stderr));
    let drawings = String::from_utf8(output.stdout).unwrap();
    assert_eq!(drawings.matches("<svg").count(), graphs.len());
    assert!(drawings.contains("x_1 &lt; 9 &amp; _y % 3 ≠ 2"));
}

/// Quantifiers can keep z3 busy for ever, so it answers `unknown` to a query after a minute.
fn solve(script: &str) -> Vec<String> {
    let answers = String::from_utf8(run("z3", &["-in", "-t:60000"], script).stdout).unwrap();
    assert_eq!(answers.lines().count(), script.matches("(check-sat)").count(), "{answers}");
    answers.lines().map(String::from).collect()
}

/// The script with one state made empty.
fn spoilt(script: &str, index: usize) -> String {
    let mut lines: Vec<&str> = script.lines().collect();
    let definitions: Vec<usize> = (0..lines.len()).filter(|&at| lines[at].starts_with("(define-fun X")).collect();
    lines[definitions[index] + 1] = "false)";
    lines.join("\n")
}

/// Confirms every result, then refutes it once its first state is spoilt.
fn confirm(cases: &[(String, String)]) {
    let mut queries = 0;
    for (name, script) in cases {
        let (first, second) = (solve(script), solve(&spoilt(script, 0)));
        assert!(first.iter().all(|answer| answer == "unsat"), "{name}: {first:?}");
        assert!(second.iter().any(|answer| answer == "sat"), "{name} is confirmed even when spoilt");
        queries += first.len();
    }
    println!("{queries} queries on {} results are unsat", cases.len());
}

#[test]
#[ignore = "needs z3"]
fn z3_confirms_the_gallery() {
    let complete_and_numeric = programs("examples").into_iter().filter_map(|(path, source)| {
        let output = nabla(&source, "--format smt2");
        matches!(output.status.code(), Some(0 | 1))
            .then(|| (path.display().to_string(), String::from_utf8(output.stdout).unwrap()))
    });
    let cases: Vec<_> = complete_and_numeric.collect();
    assert!(cases.len() >= 20);
    confirm(&cases);
}

#[test]
#[ignore = "needs z3"]
fn z3_confirms_every_operator_and_semantics() {
    let configurations = [
        "",
        "--domain polyhedra,congruences --unroll 1",
        "--domain octagons --division floor --partition 2",
        "--domain error-intervals --uninitialized error --integers 8 --division natural",
        "--uninitialized error --points compact",
        "--preset cousot",
        "--domain zones --arrays cells",
        "--domain zones --arrays segments --context 0",
    ];
    let mut cases = Vec::new();
    for (path, source) in programs("tests/conditions") {
        let case =
            |options| (format!("{} {options}", path.display()), export(&source, &format!("--format smt2 {options}")));
        cases.extend(configurations.map(case));
    }
    confirm(&cases);
}

/// No condition holds merely because its edge was encoded as one that nothing takes.
#[test]
#[ignore = "needs z3"]
fn z3_refutes_any_one_spoilt_state() {
    for (path, source) in programs("tests/conditions") {
        let script = export(&source, "--format smt2 --domain polyhedra");
        let bodies = script.lines().zip(script.lines().skip(1)).filter(|(line, _)| line.starts_with("(define-fun X"));
        let reached = bodies.enumerate().filter(|(_, (_, body))| body.trim() != "false)");
        let scripts: Vec<String> = reached.map(|(index, _)| spoilt(&script, index)).collect();
        let answers = solve(&scripts.join("\n(reset)\n"));
        for (index, answers) in answers.chunks(answers.len() / scripts.len()).enumerate() {
            assert!(answers.iter().any(|answer| answer == "sat"), "{}: state {index}", path.display());
        }
    }
}

#[test]
#[ignore = "needs z3"]
fn z3_confirms_measures_and_recurrent_sets_and_refuses_spoilt_ones() {
    let answers = |script: &str| String::from_utf8(run("z3", &["-in"], script).stdout).unwrap();
    let nested = "while k > 0 do b := k; while b > 9 do b := b - 1 done; k := b - 1 done";
    let written = "k := 0;\ndecreases 40 - k\nwhile k < 40 do k := k + 1 done";
    for source in [nested, written, "while k > 5 do k := k + 3 done"] {
        let script = export(source, "--termination --format smt2");
        let (_, own) = script.rsplit_once("(reset)").unwrap();
        assert!(own.contains("(check-sat)") && answers(&script).lines().all(|line| line == "unsat"), "{script}");
        // With −k for k, the measure rises, and the set is left.
        let spoil =
            |line: &str| if line.starts_with("(assert (not ") { line.replace("k.0", "(- k.0)") } else { line.into() };
        let spoilt = own.lines().map(spoil).collect::<Vec<_>>().join("\n");
        assert!(answers(&spoilt).lines().any(|line| line == "sat"), "{spoilt}");
    }
}
