//! Random programs, as text. Most of their loops count, so that most runs end.

use fastrand::Rng;

use super::{Sample, pick};
use crate::options::Language::{self, C, Spl, Tip, While};
use crate::options::Options;

const NAMES: [&str; 4] = ["a", "b", "c", "d"];
pub(super) const C_TYPES: [&str; 8] =
    ["unsigned", "unsigned", "_Bool", "char", "unsigned char", "short", "long", "unsigned long"];
const LABELS: [&str; 2] = ["L", "M"];

#[derive(Clone)]
pub(super) struct Signature {
    pub name: String,
    pub parameters: usize,
    pub results: usize,
}

pub(super) struct Writer<'a> {
    pub random: &'a mut Rng,
    pub language: Language,
    pub finite: bool,
    /// Expressions may have effects here.
    pub effects: bool,
    pub variables: Vec<String>,
    pub procedures: Vec<Signature>,
    /// Labels of this procedure that may be jumped to, and how many of them stand somewhere already.
    labels: usize,
    placed: usize,
    in_loop: bool,
}

pub(super) fn sample(random: &mut Rng, finite: bool) -> Sample {
    let language = pick(random, &[While, While, While, Spl, C, C]);
    let (variables, procedures) = Default::default();
    let mut writer =
        Writer { random, language, finite, effects: true, variables, procedures, labels: 0, placed: 0, in_loop: false };
    let mut options = Options::new().with("language", language.name());
    let choices: [(&str, u32, &[&str]); 5] = [
        ("integers", 20, &["8", "8", "16", "32", "64"]),
        ("numbers", if finite { 0 } else { 15 }, &["rationals"]),
        ("division", 30, &["floor", "floor", "natural"]),
        ("uninitialized", if finite { 0 } else { 30 }, &["zero", "error"]),
        ("points", 25, &["compact"]),
    ];
    for (name, percent, values) in choices {
        if writer.chance(percent) {
            options = options.with(name, writer.one_of(values));
        }
    }
    Sample { text: writer.program(), options }
}

impl Writer<'_> {
    fn program(&mut self) -> String {
        let mut text = String::new();
        let globals = if self.language == C && self.chance(50) { vec!["g".to_owned()] } else { Vec::new() };
        for global in &globals {
            let value = if self.chance(50) { format!(" = {}", self.literal()) } else { String::new() };
            text += &format!("{} {global}{value};\n", self.type_name());
        }
        let count = if self.language == While { 0 } else { pick(self.random, &[0, 1, 1, 2]) };
        let signature = |index| Signature {
            name: format!("f{index}"),
            parameters: self.random.u32(1..=2) as usize,
            results: if self.language == Spl { pick(self.random, &[0, 1, 1, 2]) } else { 1 },
        };
        let signatures: Vec<Signature> = (0..count).map(signature).collect();
        for (index, signature) in signatures.iter().enumerate() {
            self.procedures = signatures[..if self.chance(35) { count } else { index }].to_vec();
            text += &self.procedure(Some(signature), &globals);
        }
        self.procedures = signatures;
        text + &self.procedure(None, &globals)
    }

    fn type_name(&mut self) -> &'static str {
        let language = self.language;
        match language {
            Spl if !self.finite && self.chance(35) => "real",
            C if self.chance(30) => self.one_of(&C_TYPES),
            _ => "int",
        }
    }

    fn declarations(&mut self, names: &[&str]) -> String {
        let declaration = |name: &&str| match self.language {
            Spl => format!("{name}:{}", self.type_name()),
            _ => format!("{} {name}", self.type_name()),
        };
        names.iter().map(declaration).collect::<Vec<_>>().join(if self.language == Spl { ", " } else { "; " })
    }

    /// None is the main program.
    fn procedure(&mut self, signature: Option<&Signature>, globals: &[String]) -> String {
        let (inputs, outputs) = signature.map_or((0, 0), |each| (each.parameters, each.results));
        let named = inputs + if self.language == Spl { outputs } else { 0 };
        let names = &NAMES[..(self.random.u32(2..=4) as usize).max(named)];
        self.variables = names.iter().map(|name| name.to_string()).chain(globals.iter().cloned()).collect();
        self.labels = if self.language != Spl && self.chance(20) { LABELS.len() } else { 0 };
        self.placed = 0;
        let mut body = String::new();
        for name in &names[inputs..] {
            if self.finite || self.chance(80) {
                let value = if self.chance(50) { self.any_value() } else { self.literal() };
                body += &self.assignment(name, &value);
            }
        }
        let statements = self.block(2, if signature.is_some() { 3 } else { 5 });
        body += &match signature {
            // A parameter that counts down is what makes a recursion end.
            Some(_) if self.chance(60) => self.branch("a > 0", &(self.assignment("a", "a - 1") + &statements), None),
            _ => statements,
        };
        for label in &LABELS[self.placed..self.labels] {
            body += &format!("{label}: {}", self.skip());
        }
        let (parameters, locals) = (self.declarations(&names[..inputs]), self.declarations(&names[named..]));
        match (self.language, signature) {
            (While, _) if self.chance(12) => {
                format!("var a : {}..{};\n{body}", self.random.i64(-9..=1), self.random.i64(4..30))
            }
            (While | Tip, _) => body,
            (Spl, None) => format!("var {locals};\nbegin\n{body}end\n"),
            (Spl, Some(Signature { name, .. })) => {
                let results = self.declarations(&names[inputs..named]);
                let locals = if locals.is_empty() { locals } else { format!("var {locals};\n") };
                format!("proc {name}({parameters}) returns ({results})\n{locals}begin\n{body}end\n")
            }
            (C, None) => format!("int main() {{\n{locals};\n{body}}}\n"),
            (C, Some(Signature { name, .. })) => {
                let end = if self.finite || self.chance(95) {
                    format!("return {};\n", self.number(1))
                } else {
                    String::new()
                };
                format!("{} {name}({}) {{\n{locals};\n{body}{end}}}\n", self.type_name(), parameters.replace(';', ","))
            }
        }
    }

    fn skip(&self) -> &'static str {
        if self.language == C { ";\n" } else { "skip;\n" }
    }

    fn assignment(&self, name: &str, value: &str) -> String {
        format!("{name} {} {value};\n", if self.language == While { ":=" } else { "=" })
    }

    fn block(&mut self, depth: u32, most: u32) -> String {
        let mut text = String::new();
        for _ in 0..self.random.u32(most.div_ceil(3)..=most) {
            if self.placed < self.labels && self.chance(20) {
                text += &format!("{}: ", LABELS[self.placed]);
                self.placed += 1;
            }
            text += &match self.random.u32(..10) {
                0 | 1 if depth > 0 => {
                    let (cond, yes) = (self.condition(2), self.scope(depth - 1));
                    let no = self.chance(50).then(|| self.scope(depth - 1));
                    self.branch(&cond, &yes, no.as_deref())
                }
                2 | 3 if depth > 0 => self.repetition(depth - 1),
                4 if depth > 0 && self.language == C && self.chance(60) => self.switch(),
                _ => self.simple(),
            };
        }
        text
    }

    /// A block that may shadow a variable.
    fn scope(&mut self, depth: u32) -> String {
        if self.language != C || !self.chance(20) {
            return self.block(depth, 2);
        }
        let (ty, name) = (self.type_name(), self.variable());
        let value =
            if self.finite || self.chance(80) { format!(" = {}", self.any_value_apart()) } else { String::new() };
        format!("{ty} {name}{value};\n{}", self.block(depth, 2))
    }

    /// One that reads no variable.
    fn any_value_apart(&mut self) -> String {
        self.effects = false;
        let value = self.any_value();
        self.effects = true;
        value
    }

    fn branch(&self, cond: &str, yes: &str, no: Option<&str>) -> String {
        match (self.language, no) {
            (C, None) => format!("if ({cond}) {{\n{yes}}}\n"),
            (C, Some(no)) => format!("if ({cond}) {{\n{yes}}} else {{\n{no}}}\n"),
            (_, None) => format!("if {cond} then\n{yes}endif;\n"),
            (_, Some(no)) => format!("if {cond} then\n{yes}else\n{no}endif;\n"),
        }
    }

    fn repetition(&mut self, depth: u32) -> String {
        let (counter, first, by) = (self.variable(), self.literal(), pick(self.random, &[1, 1, 1, 2, 3]));
        let limit = if self.chance(30) { self.variable() } else { self.random.i64(-3..=12).to_string() };
        let (below, sign) = if self.chance(75) { (self.one_of(&["<", "<=", "<", "!="]), '+') } else { (">", '-') };
        let cond = if self.chance(30) { self.condition(1) } else { format!("{counter} {below} {limit}") };
        let outer = std::mem::replace(&mut self.in_loop, true);
        let body = self.scope(depth);
        self.in_loop = outer;
        let step = self.assignment(&counter, &format!("{counter} {sign} {by}"));
        let invariant = format!("skip;\ninvariant {}\n", self.condition(1));
        match (self.language, self.random.u32(..10)) {
            (While, 0) => format!("for {counter} := {first} to {limit} do\n{body}done;\n"),
            (While, 1) => format!("repeat\n{body}{step}until not ({cond});\n"),
            (While, 3) if !cond.contains("++") && !cond.contains("--") => {
                format!("do {cond} ->\n{body}{step}[] {counter} == {first} ->\n{step}od;\n")
            }
            (While, 2) => format!("{invariant}while {cond} do\n{body}{step}done;\n"),
            (While | Spl | Tip, _) => format!("while {cond} do\n{body}{step}done;\n"),
            (C, 0..=3) => {
                let ty = self.one_of(&["", "int "]);
                format!("for ({ty}{counter} = {first}; {cond}; {counter} {sign}= {by}) {{\n{body}}}\n")
            }
            (C, 4) => format!("do {{\n{body}{step}}} while ({cond});\n"),
            (C, _) => format!("while ({cond}) {{\n{body}{step}}}\n"),
        }
    }

    /// No label or declaration stands inside it.
    fn switch(&mut self) -> String {
        let mut labels = ["case 0:", "case 1:", "case 2: case 3:", "case -1:", "default:"];
        self.random.shuffle(&mut labels);
        let mut text = format!("switch ({}) {{\n", self.number(1));
        for label in &labels[..self.random.u32(1..=3) as usize] {
            text += &format!("{label} {}{}", self.simple(), self.one_of(&["break;\n", "break;\n", ""]));
        }
        text + "}\n"
    }

    fn simple(&mut self) -> String {
        let (target, other) = (self.variable(), self.variable());
        match (self.language, self.random.u32(..24)) {
            (_, 0..=2) => format!("assert({});\n", self.condition(2)),
            (_, 3) => format!("assume({});\n", self.condition(1)),
            (_, 4..=6) => self.jump(),
            (While, 7) if target != other => format!("{target}, {other} := {}, {};\n", self.number(1), self.number(2)),
            (C, 7) => format!("{};\n", self.number(2)),
            (While | C, 8) => format!("{target}{};\n", self.one_of(&["++", "--"])),
            (Spl | C, 7..=12) => match self.call(1) {
                Some((call, 0)) => format!("() = {call};\n"),
                Some((call, 1)) => self.assignment(&target, &call),
                Some((call, _)) if target != other => format!("({target}, {other}) = {call};\n"),
                _ => self.skip().into(),
            },
            (_, kind) => {
                let value = if kind == 13 { self.any_value() } else { self.number(1 + kind % 2) };
                self.assignment(&target, &value)
            }
        }
    }

    fn jump(&mut self) -> String {
        let jump = match (self.language, self.random.u32(..8)) {
            // A jump into a scope would leave a variable unassigned.
            (_, 0..=5) if self.labels > 0 && !(self.finite && self.language == C) => {
                format!("goto {}", self.one_of(&LABELS))
            }
            (Spl, _) => self.one_of(&["halt", "fail"]).into(),
            (_, 0..=6) if self.in_loop => self.one_of(&["break", "continue"]).into(),
            (C, _) => format!("return {}", self.number(1)),
            (While | Tip, _) => "halt".into(),
        };
        let cond = self.condition(1);
        self.branch(&cond, &format!("{jump};\n"), None)
    }
}
