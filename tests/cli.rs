//! The command line, as a script uses it.

use std::io::Write;
use std::process::{Command, Stdio};

use serde_json::{Value, json};

struct Ran {
    status: i32,
    out: String,
    err: String,
}

fn nabla(arguments: &str, input: impl AsRef<[u8]>) -> Ran {
    let mut command = Command::new(env!("CARGO_BIN_EXE_nabla"));
    command.args(shlex::split(arguments).unwrap()).env_remove("NABLA_URL");
    let mut child = command.stdin(Stdio::piped()).stdout(Stdio::piped()).stderr(Stdio::piped()).spawn().unwrap();
    // The command may refuse its flags before it reads.
    let _ = child.stdin.take().unwrap().write_all(input.as_ref());
    let output = child.wait_with_output().unwrap();
    let text = |bytes| String::from_utf8(bytes).unwrap();
    Ran { status: output.status.code().unwrap(), out: text(output.stdout), err: text(output.stderr) }
}

fn report(arguments: &str, input: impl AsRef<[u8]>) -> (i32, Value) {
    let ran = nabla(&format!("{arguments} --format json"), input);
    (ran.status, serde_json::from_str(&ran.out).unwrap())
}

#[test]
fn the_exit_status_follows_the_verdicts() {
    assert_eq!(nabla("analyze -", "a := 1").status, 0);
    assert_eq!(nabla("analyze -", "a := [0, 3]; assert a < 4").status, 0);
    assert_eq!(nabla("analyze -", "a := [0, 3]; assert a < 3").status, 1);
    assert_eq!(nabla("prove -", "a := [0, 3]; assert a < 3").status, 1);
    assert_eq!(nabla("analyze -", "a := ").status, 2);
    let (status, stopped) =
        report("analyze - --widening none --max-steps 40", "a := 0; assert a = 0; while true do a++ done");
    assert_eq!(
        (status, &stopped["complete"], &stopped["checks"][0]["verdict"]),
        (3, &json!(false), &json!("possible"))
    );
}

#[test]
fn a_failure_replays() {
    let program = "a := [-50, 50];\nif ? then b := 100 / (a + 17) fi";
    let (_, found) = report("analyze -", program);
    assert_eq!(found["checks"][0]["inputs"], json!(["-17", "1"]));
    let (status, run) = report("run - --inputs -17,1", program);
    assert_eq!((status, &run["check"]["line"], &run["values"]), (1, &json!(2), &json!({ "a": "-17" })));
    assert_eq!(nabla("run - --inputs -17,0", program).status, 0);
    assert!(nabla("run - --inputs 99", program).err.contains("[-50, 50]"));
    assert_eq!(nabla("run - --max-steps 50", "while true do skip done").status, 3);
}

#[test]
fn bad_input_is_told_with_its_place_and_also_as_json() {
    let ran = nabla("analyze -", "a := 0;\nb := a * ;\n");
    assert!(ran.out.is_empty() && ran.err.contains("standard input:2:") && ran.err.contains('^'), "{}", ran.err);
    assert_eq!(report("analyze -", "a := 0;\nb := a * ;\n").1["error"]["line"], 2);
    for (arguments, mention) in [
        ("analyze - --domian signs", "--domain"),
        ("analyze - --domain octagon", "`octagons`"),
        ("analyze - --delay many", "whole number"),
        ("analyze no-such-file.while", "cannot read"),
    ] {
        let (status, refusal) = report(arguments, "skip");
        assert!(status == 2 && refusal["error"]["message"].as_str().unwrap().contains(mention), "{refusal}");
    }
}

#[test]
fn the_command_line_wins_over_the_first_line() {
    let program = "// nabla: --domain parity --division floor\na := -7 / 2";
    let exit = |arguments| report(arguments, program).1["points"][1]["state"]["formula"].clone();
    assert_eq!(exit("analyze - --domain constants"), "a == -4");
    assert_eq!(exit("analyze - --domain constants --division truncate"), "a == -3");
}

#[test]
fn a_file_reads_the_same_however_it_was_saved() {
    let clean = "// nabla: --delay 1\n// été\na := -3;\nwhile a <= 9 do a := a + 2 done;\nassert a > 9\n";
    let utf16 = |order: fn(u16) -> [u8; 2]| format!("\u{feff}{clean}").encode_utf16().flat_map(order).collect();
    let variants: [Vec<u8>; 5] = [
        format!("\u{feff}{}", clean.replace('\n', "\r\n")).into_bytes(),
        utf16(u16::to_le_bytes),
        utf16(u16::to_be_bytes),
        clean.chars().map(|c| c as u8).collect(),
        clean.replace("-3", "–3").replace(' ', "\u{a0}").into_bytes(),
    ];
    for variant in variants {
        assert_eq!(report("analyze - --trace", variant), report("analyze - --trace", clean));
    }
}

#[test]
fn a_link_starts_with_its_base() {
    assert!(nabla("link - --delay 2", "skip").out.starts_with("http://127.0.0.1:8080/#v=1&delay=2&language=while&z="));
    let link = nabla("link - --delay 2 --base https://example.org/n/#old", "skip").out;
    assert!(
        link.starts_with("https://example.org/n/#v=1&")
            && link.contains("&delay=2")
            && link.contains("&language=while")
    );
    assert_eq!(nabla("link - --domain nothing", "skip").status, 2);
}

#[test]
fn interproc_keeps_its_flags_and_its_exit_status() {
    let program = "var n:int;\nbegin\n  n = 0;\n  while n < 5 do n = n + 1; done;\n  if n > 4 then fail; endif;\nend";
    let ran = nabla("interproc -display text -domain box -analysis fb -", program);
    assert_eq!((ran.status, ran.out.matches("Annotated program after").count()), (0, 2));
    assert!(ran.out.contains("done; /* (L4 C33) [|n-5=0|] */"), "{}", ran.out);
    assert!(nabla("interproc -display text -widening 1 0 -domain box -", program).out.contains("(L4 C33) [|n-5>=0|]"));
    assert!(nabla("interproc -domain boxpolicy -", program).err.contains("no policy iteration"));
    let misspelt = nabla("interproc -domian box -", program);
    assert!(misspelt.status == 2 && misspelt.err.contains("`-domain`"));
}

#[test]
fn the_graph_of_interproc_has_the_states_of_its_listing() {
    let file = format!("{}/interproc.dot", env!("CARGO_TARGET_TMPDIR"));
    let drawn = |flags: &str, program| {
        let ran = nabla(&format!("interproc -display text {flags} -dot '{file}' -"), program);
        (ran.out, std::fs::read_to_string(&file).unwrap())
    };
    let program = "var n:int;\nbegin\n  n = 0;\n  while brandom do if n < 7 then n = n + 1; endif; done;\nend";
    // One analysis loses the bound, and the intersection of several keeps it.
    let (listing, graph) = drawn("-plain", program);
    assert!(listing.contains("(L4 C56) [|n>=0|]") && graph.contains("9: n ≥ 0"), "{listing}{graph}");
    let (listing, graph) = drawn("", program);
    assert!(listing.contains("(L4 C56) [|n>=0; -n+7>=0|]") && graph.contains("9: 0 ≤ n ≤ 7"), "{listing}{graph}");
}

#[test]
fn every_export_of_states_warns_of_an_unsound_domain() {
    for format in ["text", "json", "markdown", "latex", "csv", "csv --trace", "dot"] {
        let warns = |domain: &str| {
            let out = nabla(&format!("analyze - --domain {domain} --format {format}"), "a := 1").out;
            out.contains("unsound") || out.contains("may leave out real runs")
        };
        assert!(warns("docs/domains/careless.domain") && !warns("three-signs"), "{format}");
    }
}

#[test]
fn help_shows_examples_and_domains_lists_the_catalog() {
    for arguments in ["--help", "analyze --help", "prove --help", "run --help", "link --help", "interproc -help"] {
        let ran = nabla(arguments, "");
        assert!(ran.status == 0 && ran.out.contains("Example"), "{arguments}");
    }
    for domain in report("domains", "").1["domains"].as_array().unwrap() {
        assert_eq!(
            nabla(&format!("analyze - --domain {}", domain["name"]), "a := 1; b := a + 1").status,
            0,
            "{domain}"
        );
    }
}

#[test]
fn an_export_past_its_limit_is_refused() {
    let program: String = (0..1_100).map(|index| format!("v{index} := 0;\n")).collect();
    let ran = nabla("analyze - --format smt2", program);
    assert!(ran.status == 2 && ran.err.contains("1000000 values"), "{}", ran.err);
}

#[test]
fn a_stored_fraction_points_to_integer_division() {
    for command in ["analyze -", "analyze - --format json", "run -", "interproc -"] {
        let ran = nabla(command, "var n:int; begin n = 7 / 2; end");
        assert!((ran.out + &ran.err).contains("/_i"), "{command}");
    }
}
