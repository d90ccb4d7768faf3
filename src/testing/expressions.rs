//! Random expressions and conditions, as text. Most are linear and small, so that domains have something to find.

use super::pick;
use super::programs::{C_TYPES, Writer};
use crate::options::Language::{C, Spl, Tip, While};

impl Writer<'_> {
    pub fn chance(&mut self, percent: u32) -> bool {
        self.random.u32(..100) < percent
    }

    pub fn one_of(&mut self, words: &[&'static str]) -> &'static str {
        pick(self.random, words)
    }

    pub fn variable(&mut self) -> String {
        pick(self.random, &self.variables)
    }

    pub fn literal(&mut self) -> String {
        match self.random.u32(..40) {
            0 => self.one_of(&["100", "127", "-128", "64"]).into(),
            1 if self.language == While && !self.finite => {
                self.one_of(&["300", "9223372036854775807", "-2147483648"]).into()
            }
            2..=4 if self.language == Spl && !self.finite => self.one_of(&["0.5", "1/3", "2.25", "0.1"]).into(),
            5..=10 => self.random.i64(-6..0).to_string(),
            11..=15 => self.random.i64(0..=20).to_string(),
            _ => self.random.i64(0..=4).to_string(),
        }
    }

    pub fn range(&mut self) -> String {
        let lo = self.random.i64(-4..=3);
        let hi = lo + self.random.i64(0..=if self.finite { 2 } else { 9 });
        let (lo, hi) = match self.random.u32(..12) {
            0 if !self.finite && self.effects => (self.number(0), self.number(1)),
            1 if !self.finite && self.language == While => ("-oo".into(), hi.to_string()),
            2 if !self.finite && self.language == While => (lo.to_string(), "+oo".into()),
            _ => (lo.to_string(), hi.to_string()),
        };
        if self.language == C { format!("rand({lo}, {hi})") } else { format!("[{lo}, {hi}]") }
    }

    pub fn any_value(&mut self) -> String {
        let language = self.language;
        match language {
            Spl if self.finite => self.literal(),
            Spl => "random".into(),
            _ if self.finite || self.chance(60) => self.range(),
            While | Tip => "?".into(),
            C => format!("__VERIFIER_nondet_{}()", self.one_of(&["int", "int", "uint", "bool"])),
        }
    }

    fn suffix(&mut self, percent: u32) -> String {
        if self.language != Spl || !self.chance(percent) {
            return String::new();
        }
        let format = self.one_of(&["_i", "_i", "_i", "_i", "_f", "_d"]);
        format!("{format}{}", self.one_of(&["", ",n", ",0", ",+oo", ",-oo"]))
    }

    pub fn number(&mut self, depth: u32) -> String {
        if depth == 0 || self.chance(25) {
            return if self.chance(65) { self.variable() } else { self.literal() };
        }
        let depth = depth - 1;
        let (operator, suffixed) = match self.random.u32(..24) {
            0..=6 => ("+", 10),
            7..=10 => ("-", 10),
            11 | 12 => return format!("({} * {})", self.literal(), self.number(depth)),
            13 => ("*", 10),
            14 | 15 => ("/", 85),
            16 | 17 => ("%", 10),
            18 => return format!("(-({}))", self.number(depth)),
            19 | 20 if self.language == C => return self.on_bits(depth),
            _ => return self.unusual(depth),
        };
        let by_literal = matches!(operator, "/" | "%") && self.chance(65);
        let right = if by_literal { self.one_of(&["2", "2", "3", "4", "-2", "-1"]).into() } else { self.number(depth) };
        format!("({} {operator}{} {right})", self.number(depth), self.suffix(suffixed))
    }

    fn on_bits(&mut self, depth: u32) -> String {
        let (operator, literals): (_, &[&str]) = match self.random.u32(..8) {
            0 => return format!("(~{})", self.number(depth)),
            1..=3 => (self.one_of(&["<<", ">>"]), &["1", "2", "3"]),
            _ => (self.one_of(&["&", "&", "|", "^"]), &["1", "3", "6", "5", "-4", "15u"]),
        };
        let right = if self.chance(60) { self.one_of(literals).into() } else { self.number(depth) };
        format!("({} {operator} {right})", self.number(depth))
    }

    /// What only some of the languages have.
    fn unusual(&mut self, depth: u32) -> String {
        let step = self.one_of(&["++", "--"]);
        match (self.language, self.random.u32(..12)) {
            (Spl, 0..=2) if !self.finite => format!("sqrt{} ({})", self.suffix(80), self.number(depth)),
            (Spl, _) => format!("cast{} ({})", self.suffix(90), self.number(depth)),
            (_, 0..=2) => self.any_value(),
            _ if !self.effects => self.variable(),
            (_, 3 | 4) => format!("({}{step})", self.variable()),
            (While, 6) => format!("abs({})", self.number(depth)),
            (While, 7) => format!("{}({}, {})", self.one_of(&["min", "max"]), self.number(depth), self.number(depth)),
            (While, 8) => format!("({})", self.comparison(depth)),
            (While, 9) if !self.finite => format!("]{}, {}]", self.random.i64(-4..0), self.random.i64(0..4)),
            (While | Tip, _) | (C, 5) => format!("({step}{})", self.variable()),
            (C, 6) => {
                format!("({} {} {})", self.variable(), self.one_of(&["=", "+=", "-=", "&=", "^="]), self.number(depth))
            }
            (C, 7) => format!("({} ? {} : {})", self.condition(depth), self.number(depth), self.number(depth)),
            (C, 8) => match self.random.u32(..3) {
                0 => format!("({}, {})", self.number(depth), self.number(depth)),
                1 => format!(
                    "(({}) {})",
                    if self.chance(25) { "int" } else { self.one_of(&C_TYPES) },
                    self.number(depth)
                ),
                _ => format!("({})", self.comparison(depth)),
            },
            (C, _) => self.call(depth).map_or_else(|| self.variable(), |call| call.0),
        }
    }

    /// With its number of results.
    pub fn call(&mut self, depth: u32) -> Option<(String, usize)> {
        let callee = self.random.choice(self.procedures.clone())?;
        let argument = |_| if self.language == Spl { self.variable() } else { self.number(depth) };
        let arguments: Vec<String> = (0..callee.parameters).map(argument).collect();
        Some((format!("{}({})", callee.name, arguments.join(", ")), callee.results))
    }

    fn comparison(&mut self, depth: u32) -> String {
        let operator = self.one_of(&["<", "<=", ">", ">=", "<", "<=", "==", "!="]);
        let left = if self.chance(50) { self.variable() } else { self.number(depth + 1) };
        let right = if self.chance(50) { self.literal() } else { self.number(depth) };
        if self.language == While && self.effects && operator.starts_with('<') && self.chance(15) {
            format!("{left} {operator} {right} <= {}", self.number(depth + 1))
        } else {
            format!("{left} {operator} {right}")
        }
    }

    pub fn condition(&mut self, depth: u32) -> String {
        let [and, or, not, toss] = match self.language {
            While | Tip => ["and", "or", "not", "?"],
            Spl => ["and", "or", "not", "brandom"],
            C => ["&&", "||", "!", "unknown()"],
        };
        match self.random.u32(..24) {
            0..=2 => toss.into(),
            3 if self.chance(30) => self.one_of(&["true", "false"]).into(),
            4 if self.language == C => self.number(depth),
            _ if depth == 0 => self.comparison(0),
            5..=9 => {
                format!("(({}) {} ({}))", self.condition(depth - 1), self.one_of(&[and, or]), self.condition(depth - 1))
            }
            10 | 11 => format!("({not} ({}))", self.condition(depth - 1)),
            12 if self.language == While => {
                let effects = std::mem::replace(&mut self.effects, false);
                let (left, right) = (self.condition(depth - 1), self.condition(depth - 1));
                self.effects = effects;
                format!("(({left}) {} ({right}))", self.one_of(&["&", "|"]))
            }
            _ => self.comparison(depth - 1),
        }
    }
}
