//! Options once they are checked and typed.

use super::registry::LANGUAGES;
use super::{Options, Values, spec};
use crate::math::{Bound, Rational};
use crate::source::{Diagnostic, Outcome, suggestion};

/// An enum whose variants stand in the order of its option's values in the registry.
macro_rules! choices {
    ($($(#[$doc:meta])* $name:ident { $($variant:ident),* })*) => {$(
        $(#[$doc])*
        #[derive(Clone, Copy, Debug, PartialEq, Eq)]
        pub enum $name { $($variant),* }

        impl $name {
            pub const ALL: &[$name] = &[$($name::$variant),*];
        }
    )*};
}

choices! {
    Language { While, Spl, C, Tip }
    Iteration { Wto, Jacobi, GaussSeidel, Worklist, Structural }
    Descent { Narrowing, Meet }
    /// How the contents of arrays are abstracted.
    Contents { Smash, Cells, Segments }
    Division { Truncate, Floor, Natural }
    Uninitialized { Any, Zero, Error }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Pass {
    Forward,
    Backward,
}

/// What a program means.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Semantics {
    /// Bits in an integer; None if they are unbounded.
    pub width: Option<u32>,
    /// Undeclared variables are rationals.
    pub rationals: bool,
    pub division: Division,
    pub uninitialized: Uninitialized,
}

/// The width of `int` where integers are unbounded: `unsigned` and conversions still need one.
const USUAL_INT_BITS: u32 = 32;

impl Semantics {
    pub fn int_bits(&self) -> u32 {
        self.width.unwrap_or(USUAL_INT_BITS)
    }
}

/// What a compiler of C would be told.
#[derive(Clone, Debug)]
pub struct Target {
    pub int_bits: u32,
    pub long_bits: u32,
    /// Each name, with any parameters, and its text.
    pub macros: Vec<(String, String)>,
}

impl Default for Target {
    fn default() -> Target {
        Target { int_bits: USUAL_INT_BITS, long_bits: 64, macros: Vec::new() }
    }
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub enum WidenAt {
    Heads,
    All,
    /// Names, numbers or labels.
    Points(Vec<String>),
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Thresholds {
    Auto,
    /// The bounds in the declarations of variables.
    Declared,
    Given(Vec<Rational>),
}

#[derive(Clone, Debug)]
pub struct Settings {
    /// None if it is to be detected.
    pub language: Option<Language>,
    pub semantics: Semantics,
    pub target: Target,
    pub pre: Option<String>,
    pub post: Option<String>,
    pub compact: bool,
    /// The catalog checks these names.
    pub domains: Vec<String>,
    pub reduce: bool,
    pub bounds: (Bound, Bound),
    pub partition: usize,
    pub arrays: Contents,
    pub iteration: Iteration,
    pub widening: bool,
    pub widen_at: WidenAt,
    pub thresholds: Thresholds,
    pub delay: usize,
    pub unroll: usize,
    /// The length of call strings; None keeps all calls apart.
    pub context: Option<usize>,
    /// The lines of the tests whose branches stay apart.
    pub split: Vec<usize>,
    pub narrowing: usize,
    pub descent: Descent,
    pub guided: bool,
    pub termination: bool,
    pub local_iterations: usize,
    pub passes: Vec<Pass>,
    pub from_top: bool,
    pub from_below: bool,
    pub initial_definitions: bool,
    /// Names of variables.
    pub live_at_exit: Vec<String>,
    /// By line.
    pub probabilities: Vec<(usize, Rational)>,
    pub max_steps: Option<usize>,
}

impl Language {
    pub fn name(self) -> &'static str {
        LANGUAGES[self as usize + 1]
    }
}

impl Settings {
    pub fn new(options: &Options) -> Outcome<Settings> {
        for (name, value) in options.iter() {
            check(name, value.trim())?;
        }
        let given = Checked(options.expanded()?);
        let written = |name: &str| Some(given.text(name).to_owned()).filter(|text| !text.is_empty());
        Ok(Settings {
            language: given.index("language").checked_sub(1).map(|index| Language::ALL[index]),
            semantics: Semantics {
                width: given.text("integers").parse().ok(),
                rationals: given.text("numbers") == "rationals",
                division: Division::ALL[given.index("division")],
                uninitialized: Uninitialized::ALL[given.index("uninitialized")],
            },
            target: Target {
                int_bits: given.text("integers").parse().unwrap_or(USUAL_INT_BITS),
                long_bits: if given.text("data-model") == "ilp32" { 32 } else { 64 },
                macros: macros(given.text("macro"))?,
            },
            pre: written("pre"),
            post: written("post"),
            compact: given.text("points") == "compact",
            domains: given.list("domain", "domain names, as in `intervals,congruences`", |name| Some(name.into()))?,
            reduce: given.text("reduce") == "mutual",
            bounds: given.bounds()?,
            partition: given.count("partition"),
            arrays: Contents::ALL[given.index("arrays")],
            iteration: Iteration::ALL[given.index("iteration")],
            widening: given.text("widening") == "standard",
            widen_at: match given.text("widen-at") {
                "heads" => WidenAt::Heads,
                "all" => WidenAt::All,
                _ => WidenAt::Points(given.list("widen-at", "`heads`, `all` or points", |name| Some(name.into()))?),
            },
            thresholds: match given.text("thresholds") {
                "auto" => Thresholds::Auto,
                "declared" => Thresholds::Declared,
                "none" => Thresholds::Given(Vec::new()),
                _ => Thresholds::Given(given.list(
                    "thresholds",
                    "`none`, `auto`, `declared` or numbers, as in `5,15`",
                    number,
                )?),
            },
            delay: given.count("delay"),
            unroll: given.count("unroll"),
            context: given.context()?,
            split: given.optional_list("split", "line numbers, as in `3,7`", |line| line.parse().ok())?,
            narrowing: given.count("narrowing"),
            descent: Descent::ALL[given.index("descent")],
            termination: given.text("termination") == "true",
            guided: given.text("guided") == "true",
            local_iterations: given.count("local-iterations"),
            passes: given.passes()?,
            from_top: given.text("start") == "top",
            from_below: given.text("approximation") == "below",
            initial_definitions: given.text("initial-definitions") == "true",
            live_at_exit: given.optional_list("live-at-exit", "variables, as in `x,y`", |name| Some(name.into()))?,
            probabilities: given.optional_list(
                "probability",
                "LINE=Q with Q from 0 to 1, as in `3=3/4`",
                probability,
            )?,
            max_steps: given.text("max-steps").parse().ok(),
        })
    }
}

fn refusal(name: &str, expected: &str, found: &str) -> Diagnostic {
    Diagnostic::general(format!("`--{name}` takes {expected}, not `{found}`"))
}

fn check(name: &str, value: &str) -> Outcome<()> {
    match spec(name)?.values {
        Values::OneOf(values) if !values.contains(&value) => {
            let message = refusal(name, &format!("one of {}", values.join(", ")), value).message;
            Err(Diagnostic::general(message + &suggestion(value, values.iter().copied())))
        }
        Values::Count(least, most) if !value.parse().is_ok_and(|count| (least..=most).contains(&count)) => {
            Err(refusal(name, &format!("a whole number from {least} to {most}"), value))
        }
        Values::Flag if value != "true" && value != "false" => Err(refusal(name, "true or false", value)),
        _ => Ok(()),
    }
}

fn number(text: &str) -> Option<Rational> {
    Rational::parse(&text.replace('−', "-"))
}

fn bound(text: &str) -> Option<Bound> {
    match text.replace('−', "-").trim_start_matches('+') {
        "-inf" | "-oo" | "-∞" => Some(Bound::NegInf),
        "inf" | "oo" | "∞" => Some(Bound::PosInf),
        finite => number(finite).filter(Rational::is_integer).map(Bound::from),
    }
}

/// `A=1,B,F(x,y)=x`: commas outside parentheses separate the macros. One with no text is 1.
fn macros(list: &str) -> Outcome<Vec<(String, String)>> {
    let mut depth = 0;
    let separates = |character: char| {
        depth += i32::from(character == '(') - i32::from(character == ')');
        character == ',' && depth == 0
    };
    let mut macros = Vec::new();
    for definition in list.split(separates).map(str::trim).filter(|_| !list.is_empty()) {
        let (name, text) = definition.split_once('=').unwrap_or((definition, "1"));
        let word = name.split('(').next().unwrap_or_default().trim_end();
        let is_name = word.chars().all(|c| c.is_ascii_alphanumeric() || c == '_')
            && word.starts_with(|c: char| !c.is_ascii_digit());
        if !is_name || definition.contains(char::is_control) {
            return Err(refusal("macro", "NAME=TEXT, as in `LIMIT=10`", definition));
        }
        macros.push((name.to_owned(), text.to_owned()));
    }
    Ok(macros)
}

fn probability(text: &str) -> Option<(usize, Rational)> {
    let (line, chance) = text.split_once('=')?;
    let chance = number(chance.trim()).filter(|chance| !chance.is_negative() && *chance <= Rational::ONE)?;
    Some((line.trim().parse().ok()?, chance))
}

/// Options whose names, choices and counts are known to be valid.
struct Checked(Options);

impl Checked {
    fn text(&self, name: &str) -> &str {
        self.0.get(name).map_or_else(|| spec(name).map_or("", |spec| spec.default), str::trim)
    }

    fn index(&self, name: &str) -> usize {
        let Ok(Values::OneOf(values)) = spec(name).map(|spec| &spec.values) else { return 0 };
        values.iter().position(|value| *value == self.text(name)).unwrap_or_default()
    }

    fn count(&self, name: &str) -> usize {
        self.text(name).parse().unwrap_or_default()
    }

    fn list<T>(&self, name: &str, expected: &str, read: impl Fn(&str) -> Option<T>) -> Outcome<Vec<T>> {
        let text = self.text(name);
        let items = text.split(',').map(|item| Some(item.trim()).filter(|item| !item.is_empty()).and_then(&read));
        items.collect::<Option<_>>().ok_or_else(|| refusal(name, expected, text))
    }

    fn optional_list<T>(&self, name: &str, expected: &str, read: impl Fn(&str) -> Option<T>) -> Outcome<Vec<T>> {
        if self.text(name).is_empty() { Ok(Vec::new()) } else { self.list(name, expected, read) }
    }

    fn bounds(&self) -> Outcome<(Bound, Bound)> {
        let expected = "two whole numbers, as in `-10,10` or `0,inf`";
        let pair: Result<[Bound; 2], _> = self.list("bounds", expected, bound)?.try_into();
        pair.map(Into::into).map_err(|_| refusal("bounds", expected, self.text("bounds")))
    }

    fn context(&self) -> Outcome<Option<usize>> {
        match self.text("context") {
            "all" => Ok(None),
            text => text.parse().map(Some).map_err(|_| refusal("context", "`all` or a number of call sites", text)),
        }
    }

    fn passes(&self) -> Outcome<Vec<Pass>> {
        const MOST: usize = 16;
        let text = self.text("analysis");
        let pass = |letter| match letter {
            'f' => Some(Pass::Forward),
            'b' => Some(Pass::Backward),
            _ => None,
        };
        let passes: Option<Vec<Pass>> = text.chars().map(pass).collect();
        let expected = format!("up to {MOST} letters `f` (forward) and `b` (backward), as in `fb`");
        passes.filter(|passes| (1..=MOST).contains(&passes.len())).ok_or_else(|| refusal("analysis", &expected, text))
    }
}
