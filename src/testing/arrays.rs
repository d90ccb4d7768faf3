//! Random programs with arrays. Most indices lie within the bounds, so that runs go far.

use fastrand::Rng;

use super::{Sample, pick};

const SCALARS: [&str; 4] = ["x", "y", "i", "j"];

struct Writer<'a> {
    random: &'a mut Rng,
    is_c: bool,
    /// The arrays with one dimension that are in scope, each with the text of its length.
    arrays: Vec<(&'static str, String)>,
    /// The counters of the enclosing loops.
    counters: Vec<&'static str>,
    may_call: bool,
}

pub fn sample(random: &mut Rng) -> Sample {
    let is_c = random.u32(..3) > 0;
    let semantics = ["", "", "", "--uninitialized zero", "--uninitialized error", "--integers 8"];
    let options = format!("--language {} {}", if is_c { "c" } else { "while" }, pick(random, &semantics));
    let mut writer = Writer { random, is_c, arrays: Vec::new(), counters: Vec::new(), may_call: false };
    let text = if is_c { writer.c_program() } else { writer.while_program() };
    Sample::new(&text, &options)
}

impl Writer<'_> {
    fn c_program(&mut self) -> String {
        self.arrays = vec![("p", "n".into()), ("q", "n".into()), ("g", "3".into())];
        let callee = self.block(1);
        let again = pick(self.random, &["", "", "if (n > 1) x = f(q, p, n - 1);\n"]);
        let first = pick(self.random, &["", " = {1, 2}", " = {x, -1, 5}", " = {0}"]);
        let (n, cell) = (pick(self.random, &["3", "rand(1, 3)"]), pick(self.random, &["int", "int", "unsigned char"]));
        self.arrays = vec![("a", "3".into()), ("b", "n".into()), ("g", "3".into())];
        self.may_call = true;
        let body = [self.block(2), self.block(2)].concat();
        format!(
            "int g[3] = {{4}};\n{cell} m[2][2];\n\
             int f(int p[], int q[], int n) {{\nint x = 0, y = 1, i = 0, j = 0;\n{callee}{again}return x;\n}}\n\
             int main(void) {{\nint x = rand(0, 2), y = 1, i = 0, j = 0, n = {n};\nint a[3]{first}, b[n];\n{body}}}\n"
        )
    }

    fn while_program(&mut self) -> String {
        let n = pick(self.random, &["3", "[1, 4]"]);
        let a = pick(self.random, &["int a[3]", "var a : array[-1..2]"]);
        self.arrays = vec![("a", "3".into()), ("b", "n".into())];
        if self.random.bool() {
            self.arrays.push(("u", "n".into()));
        }
        let body = [self.block(2), self.block(2)].concat();
        format!("x := [0, 2]; y := 1; i := 0; j := 0; n := {n};\n{a};\nint b[n];\n{body}")
    }

    fn block(&mut self, depth: usize) -> String {
        (0..self.random.u32(1..4)).map(|_| self.statement(depth)).collect()
    }

    fn statement(&mut self, depth: usize) -> String {
        match self.random.u32(..if depth == 0 { 8 } else { 13 }) {
            0..=2 => format!("{} {} {};\n", self.cell(), pick(self.random, &["=", "=", "=", "+="]), self.value()),
            3 => format!("{} = {};\n", pick(self.random, &["x", "y"]), self.cell()),
            4 => format!("{} = {};\n", pick(self.random, &["x", "y"]), self.value()),
            5 if self.may_call => {
                let [p, q] = [(); 2].map(|()| pick(self.random, &self.arrays).0);
                format!("y = f({p}, {q}, n);\n")
            }
            5 => format!("{}++;\n", self.cell()),
            6 => format!("{0} = {0} {1};\n", pick(self.random, &["x", "y"]), pick(self.random, &["+ 1", "- 1", "+ j"])),
            7 => format!("{}({});\n", pick(self.random, &["assert", "assume"]), self.test()),
            8 | 9 => format!("if ({}) {{\n{}}} else {{\n{}}}\n", self.test(), self.block(depth - 1), self.block(0)),
            _ => self.counting_loop(depth),
        }
    }

    fn counting_loop(&mut self, depth: usize) -> String {
        let i = ["i", "j"][self.counters.len()];
        let n = pick(self.random, &self.arrays).1;
        let header = match self.random.u32(..6) {
            0 => format!("{i} = {n} - 1; {i} >= 0; {i}--"),
            1 => format!("{i} = {}; {i} < {n}; {i}++", pick(self.random, &["1", "x"])),
            2 => format!("{i} = 0; {i} < {n}; {i} += 2"),
            _ => format!("{i} = 0; {i} < {n}; {i}++"),
        };
        self.counters.push(i);
        let body = self.block(depth - 1);
        self.counters.pop();
        format!("for ({header}) {{\n{body}}}\n")
    }

    fn cell(&mut self) -> String {
        let (array, length) = pick(self.random, &self.arrays);
        let counter = self.counters.last().copied().unwrap_or("0");
        match self.random.u32(..16) {
            0 if self.is_c => format!("m[rand(0, 1)][{counter} % 2]"),
            1 => format!("{array}[{}]", pick(self.random, &SCALARS)),
            2 => format!("{array}[{length} - 1 - {counter}]"),
            3 => format!("{array}[rand(0, {length} - 1)]"),
            4 => format!("{array}[{counter} * {counter} % {length}]"),
            5 => format!("{array}[{counter} {}]", pick(self.random, &["+ 1", "- 1", "/ 2"])),
            6 => format!("{array}[{}]", self.random.u32(..2)),
            _ => format!("{array}[{counter}]"),
        }
    }

    fn value(&mut self) -> String {
        match self.random.u32(..8) {
            0 | 1 => self.random.i32(-2..6).to_string(),
            2 | 3 => pick(self.random, &SCALARS).into(),
            4 => "rand(0, 3)".into(),
            5 => format!("{} + {}", self.cell(), pick(self.random, &["1", "i", "y"])),
            _ => self.cell(),
        }
    }

    fn test(&mut self) -> String {
        format!("{} {} {}", self.cell(), pick(self.random, &["<", "<=", "==", "!=", ">="]), self.value())
    }
}
