//! Random C over all the integer types, run by `nabla run` and by the machine's compiler under its sanitiser for
//! undefined behaviour. `NABLA_PROGRAMS` and `NABLA_SEED` set the count and the first seed.
//!
//! Nabla means what gcc means on x86-64, so the test runs only there.
#![cfg(all(feature = "cli", target_arch = "x86_64", target_os = "linux"))]

use std::fs;
use std::path::Path;
use std::process::Command;

use fastrand::Rng;
use serde_json::Value;

const TYPES: [&str; 16] = [
    "_Bool",
    "char",
    "signed char",
    "unsigned char",
    "short",
    "unsigned short",
    "int",
    "int",
    "unsigned",
    "long",
    "unsigned long",
    "long long",
    "unsigned long long",
    "uint16_t",
    "size_t",
    "enum colour",
];
const LITERALS: [&str; 20] = [
    "127",
    "128",
    "255",
    "32767",
    "65535",
    "2147483647",
    "2147483648",
    "0x80000000",
    "4294967295u",
    "-2147483647",
    "1L",
    "3u",
    "0xF0",
    "7ULL",
    "0x7fffffffffffffff",
    "'a'",
    "INT_MIN",
    "ULONG_MAX",
    "BLUE",
    "sizeof(short)",
];
const VARIABLES: [&str; 5] = ["a", "b", "c", "d", "e"];
const PRELUDE: &str = "#include <limits.h>\n#include <stdint.h>\n#include <stdio.h>\n#include <stdlib.h>\n\
                       enum colour { RED, GREEN = 5, BLUE };\n";
/// Programs that are compiled as one file.
const BATCH: u64 = 150;

struct Writer {
    random: Rng,
    seed: u64,
}

impl Writer {
    fn one_of(&mut self, words: &[&'static str]) -> &'static str {
        words[self.random.usize(..words.len())]
    }

    fn literal(&mut self) -> String {
        if self.random.u32(..3) == 0 { self.one_of(&LITERALS).into() } else { self.random.i32(-3..12).to_string() }
    }

    /// A variable or, in the main function, sometimes a cell. Few indices leave the bounds.
    fn place(&mut self, variables: &[&'static str]) -> String {
        let name = self.one_of(variables);
        match self.random.u32(..if variables == VARIABLES { 12 } else { 1 }) {
            1 | 2 => format!("t[{name} & 3]"),
            3 => format!("m[{name} & 1][{}]", self.one_of(&["0", "1", "2", "(a & 1) + 1", "b & 3"])),
            _ => name.into(),
        }
    }

    /// It has no effect, so the order of evaluation does not matter.
    fn expression(&mut self, depth: u32, variables: &[&'static str]) -> String {
        if depth == 0 || self.random.u32(..5) == 0 {
            return if self.random.u32(..4) == 0 { self.literal() } else { self.place(variables) };
        }
        let [left, right] = [(); 2].map(|()| self.expression(depth - 1, variables));
        match self.random.u32(..16) {
            0..=3 => format!("({left} {} {right})", self.one_of(&["+", "-", "*"])),
            4 => format!("({left} {} ({right} | {}))", self.one_of(&["/", "%"]), self.one_of(&["1", "1", "0"])),
            5..=7 => format!("({left} {} {right})", self.one_of(&["&", "|", "^"])),
            8 | 9 => {
                format!("({left} {} ({right} & {}))", self.one_of(&["<<", ">>", ">>"]), self.one_of(&["3", "31", "63"]))
            }
            10 | 11 => format!("({left} {} {right})", self.one_of(&["<", ">=", "==", "!=", "&&", "||"])),
            12 => format!("({} {left})", self.one_of(&["-", "+", "~", "!", "sizeof"])),
            13 | 14 => format!("(({}) {left})", self.one_of(&TYPES)),
            _ => format!("({} ? {left} : {right})", self.one_of(variables)),
        }
    }

    fn statement(&mut self, depth: u32) -> String {
        let (target, value) = (self.place(&VARIABLES), self.expression(2, &VARIABLES));
        let other = VARIABLES.into_iter().find(|name| !target.contains(name)).unwrap();
        match self.random.u32(..if depth > 0 { 12 } else { 9 }) {
            0..=3 => format!("{target} = {value};\n"),
            4 | 5 => format!("{target} {}= {value};\n", self.one_of(&["+", "-", "*", "&", "|", "^"])),
            6 => format!("{target} {} {};\n", self.one_of(&["<<=", ">>=", "/=", "%="]), self.random.u32(1..9)),
            7 => format!("{other} = {};\n", self.one_of(&["_++", "_--", "++_", "--_"]).replace('_', &target)),
            8 => format!("{target} = f{}({value});\n", self.seed),
            9 => format!("if ({value}) {{\n{}}} else {{\n{}}}\n", self.statement(0), self.statement(0)),
            10 => format!("for (int i = 0; i < 3; i++) {{\n{}}}\n", self.statement(depth - 1)),
            _ => {
                let mut labels = ["case 0:", "case 1:", "case -1:", "default:"];
                self.random.shuffle(&mut labels);
                let case = |label: &&str| format!("{label} {}{}", self.statement(0), self.one_of(&["", "break;\n"]));
                format!("switch ({value} % 3) {{\n{}}}\n", labels[..3].iter().map(case).collect::<String>())
            }
        }
    }

    /// A function with a `static` variable, and then the body of a main function that calls it.
    fn program(&mut self) -> (String, String) {
        let [result, parameter, kept] = [(); 3].map(|()| self.one_of(&TYPES));
        let value = self.expression(2, &["p", "s"]);
        let function =
            format!("{result} f{}({parameter} p) {{\nstatic {kept} s = 3;\ns ^= p;\nreturn {value};\n}}\n", self.seed);
        let mut body = String::new();
        for name in VARIABLES {
            body += &format!("{} {name} = {};\n", self.one_of(&TYPES), self.literal());
        }
        let [cell, first, second] = [self.one_of(&TYPES).into(), self.literal(), self.literal()];
        body +=
            &format!("{cell} t[4] = {{{first}, b}};\n{} m[][3] = {{{{c}}, {{1, {second}}}}};\n", self.one_of(&TYPES));
        let seed = self.seed;
        let function = format!("{function}void g{seed}({cell} p[], {cell} q[]) {{\np[1] ^= q[0];\nq[2] = p[1];\n}}\n");
        for _ in 0..5 {
            body += &self.statement(2);
        }
        body += &format!("g{seed}(t, t);\nd ^= t[2] ^ t[3];\ne ^= m[1][e & 1] ^ sizeof m;\n");
        (function, body)
    }
}

/// One executable, whose argument says which program to run.
fn compile(folder: &Path, programs: &[(String, String)]) {
    let mut text = PRELUDE.to_owned();
    text += "#define SHOW(v) (v < 0 ? printf(\"%lld \", (long long) v) : printf(\"%llu \", (unsigned long long) v))\n";
    let shown = VARIABLES.map(|name| format!("SHOW({name});")).concat();
    let mut calls = String::new();
    for (index, (function, body)) in programs.iter().enumerate() {
        text += &format!("{function}void run{index}(void) {{\n{body}{shown}\n}}\n");
        calls += &format!("case {index}: run{index}(); break;\n");
    }
    text += &format!("int main(int count, char **words) {{ switch (atoi(words[1])) {{\n{calls}}} }}\n");
    fs::write(folder.join("all.c"), text).unwrap();
    let flags = ["-w", "-fsanitize=undefined", "-fno-sanitize-recover=all", "all.c", "-o", "all"];
    assert!(Command::new("cc").args(flags).current_dir(folder).status().expect("a C compiler").success());
}

/// The final values, or None if a check fails.
fn by_nabla(file: &Path, integers: &str) -> Option<String> {
    let options = ["--format", "json", "--integers", integers];
    let output = Command::new(env!("CARGO_BIN_EXE_nabla")).arg("run").arg(file).args(options).output().unwrap();
    let run: Value = serde_json::from_slice(&output.stdout).unwrap();
    assert!(run["ending"] == "finished" || run["ending"] == "failed", "{run}\n{}", fs::read_to_string(file).unwrap());
    let value = |name| format!("{} ", run["values"][name].as_str().unwrap());
    (run["ending"] == "finished").then(|| VARIABLES.map(value).concat())
}

#[test]
fn runs_agree_with_the_c_compiler() {
    let setting = |name, usual| std::env::var(name).map_or(usual, |text| text.parse::<u64>().unwrap());
    let (first, count) = (setting("NABLA_SEED", 0), setting("NABLA_PROGRAMS", BATCH));
    let folder = Path::new(env!("CARGO_TARGET_TMPDIR")).join(format!("c-compiler-{}", std::process::id()));
    fs::create_dir_all(&folder).unwrap();
    let (mut same_values, mut both_fail, mut unseen) = (0, 0, 0);
    for start in (first..first + count).step_by(BATCH as usize) {
        let seeds = start..(start + BATCH).min(first + count);
        let programs: Vec<_> = seeds.map(|seed| Writer { random: Rng::with_seed(seed), seed }.program()).collect();
        compile(&folder, &programs);
        for (index, (function, body)) in programs.iter().enumerate() {
            let (file, text) = (folder.join("one.c"), format!("{PRELUDE}{function}int main(void) {{\n{body}}}\n"));
            fs::write(&file, &text).unwrap();
            let compiled = Command::new(folder.join("all")).arg(index.to_string()).output().unwrap();
            let expected = compiled.status.success().then(|| String::from_utf8(compiled.stdout).unwrap());
            match (by_nabla(&file, "32"), expected) {
                (Some(values), expected) => {
                    assert_eq!(Some(&values), expected.as_ref(), "{text}");
                    // With no overflow, unbounded integers change nothing.
                    assert_eq!(by_nabla(&file, "unbounded"), expected, "{text}");
                    same_values += 1;
                }
                (None, None) => both_fail += 1,
                // The compiler simplifies some undefined operations away before the sanitiser sees them.
                (None, Some(_)) => {
                    println!("only Nabla finds undefined behaviour in\n{function}{body}");
                    unseen += 1;
                }
            }
        }
    }
    fs::remove_dir_all(folder).unwrap();
    println!("{same_values} programs end in the same values, {both_fail} fail in both, {unseen} only in Nabla");
    assert!(2 * same_values > count && 5 * unseen <= both_fail, "{same_values} {both_fail} {unseen}");
}
