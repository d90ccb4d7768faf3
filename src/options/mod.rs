//! One configuration for the command line, the JavaScript API and links.
//!
//! [`Options`] holds what a user wrote, [`REGISTRY`] says what may be written, and [`Settings`] is the checked result.

mod presets;
mod registry;
mod settings;
#[cfg(test)]
mod tests;

use std::collections::BTreeMap;
use std::fmt;

pub use presets::{PRESETS, STRONGEST};
pub use registry::{Applies, REGISTRY, Spec, Values};
pub use settings::*;

use crate::source::{Diagnostic, Outcome, Source, Span, plain_form, suggestion};

/// Options by their command-line names, without the dashes. They are checked when they are used.
///
/// ```
/// let options = nabla::Options::new().with("domain", "octagons").with("delay", 2);
/// assert_eq!(options.to_string(), "--delay 2 --domain octagons");
/// ```
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct Options(BTreeMap<String, String>);

impl Options {
    /// No option set: every default.
    pub fn new() -> Options {
        Options::default()
    }

    /// Sets one option. A flag takes `true` or `false`.
    #[must_use]
    pub fn with(mut self, name: &str, value: impl ToString) -> Options {
        self.0.insert(name.to_owned(), value.to_string());
        self
    }

    pub(crate) fn without(mut self, name: &str) -> Options {
        self.0.remove(name);
        self
    }

    pub(crate) fn get(&self, name: &str) -> Option<&str> {
        self.0.get(name).map(String::as_str)
    }

    pub(crate) fn iter(&self) -> impl Iterator<Item = (&str, &str)> {
        self.0.iter().map(|(name, value)| (name.as_str(), value.as_str()))
    }

    /// These options, and those of `fallback` that they do not set.
    pub(crate) fn over(&self, fallback: &Options) -> Options {
        fallback.iter().chain(self.iter()).collect()
    }

    /// Reads `--domain octagons --pre 'x > 0' --guided`.
    pub(crate) fn parse(line: &str) -> Outcome<Options> {
        let words = shlex::split(line).ok_or_else(|| Diagnostic::general("a quote in the options is never closed"))?;
        let mut words = words.iter();
        let mut options = Options::new();
        while let Some(word) = words.next() {
            // Word processors turn two hyphens into a dash.
            let Some(option) = ["--", "-", "–", "—"].iter().find_map(|dashes| word.strip_prefix(dashes)) else {
                return Err(Diagnostic::general(format!("`{word}` is not an option: write `--NAME VALUE`")));
            };
            let macro_option =
                option.strip_prefix('D').map(|rest| format!("macro{}{rest}", if rest.is_empty() { "" } else { "=" }));
            let option = macro_option.as_deref().unwrap_or(option);
            let (name, attached) = match option.split_once('=') {
                Some((name, value)) => (name, Some(value)),
                None => (option, None),
            };
            let value = match (attached, &spec(name)?.values) {
                (Some(value), _) => value,
                (None, Values::Flag) => "true",
                (None, _) => words.next().ok_or_else(|| Diagnostic::general(format!("`--{name}` needs a value")))?,
            };
            options = match options.get(name) {
                Some(earlier) if name == "macro" => options.clone().with(name, format!("{earlier},{value}")),
                _ => options.with(name, value),
            };
        }
        Ok(options)
    }

    /// The options of a first-line comment, `// nabla: --domain octagons`.
    pub(crate) fn of_program(source: &Source) -> Outcome<Options> {
        let text = source.text().trim_start_matches(|c| matches!(plain_form(c), Some(" " | "\n" | "")));
        let line = text.split(|c| c == '\n' || plain_form(c) == Some("\n")).next().unwrap_or_default().trim_end();
        let mut plain = String::new();
        for c in line.chars() {
            match plain_form(c) {
                Some(form) => plain.push_str(form),
                None => plain.push(c),
            }
        }
        let comment = [("//", ""), ("#", ""), ("/*", "*/"), ("(*", "*)")]
            .iter()
            .find_map(|(open, close)| plain.trim_end().strip_prefix(open)?.strip_suffix(close));
        let Some(written) = comment.and_then(|comment| comment.trim_start().strip_prefix("nabla:")) else {
            return Ok(Options::new());
        };
        let start = source.text().len() - text.len();
        Options::parse(written)
            .and_then(|options| Settings::new(&options).map(|_| options))
            .map_err(|error| Diagnostic::at(Span::new(start, start + line.len()), error.message))
    }

    /// With the preset's options filled in under those given by hand.
    pub(crate) fn expanded(&self) -> Outcome<Options> {
        let preset = PRESETS.iter().find(|preset| Some(preset.name) == self.get("preset"));
        match preset {
            Some(preset) => Ok(self.over(&Options::parse(preset.options)?)),
            None => Ok(self.clone()),
        }
    }
}

pub fn spec(name: &str) -> Outcome<&'static Spec> {
    REGISTRY.iter().find(|spec| spec.name == name).ok_or_else(|| {
        let hint = suggestion(name, REGISTRY.iter().map(|spec| spec.name));
        Diagnostic::general(format!("there is no option `{name}`{hint}"))
    })
}

impl<Name: ToString, Value: ToString> FromIterator<(Name, Value)> for Options {
    fn from_iter<I: IntoIterator<Item = (Name, Value)>>(pairs: I) -> Options {
        pairs.into_iter().fold(Options::new(), |options, (name, value)| options.with(&name.to_string(), value))
    }
}

/// As a command line.
impl fmt::Display for Options {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let plain =
            |value: &str| !value.is_empty() && value.chars().all(|c| c.is_alphanumeric() || "-,@./=".contains(c));
        let quoted =
            |value: &str| if plain(value) { value.to_owned() } else { format!("'{}'", value.replace('\'', r"'\''")) };
        let words = self.iter().map(|(name, value)| match spec(name).map(|spec| &spec.values) {
            Ok(Values::Flag) if value == "true" => format!("--{name}"),
            Ok(Values::Flag) => format!("--{name}={}", quoted(value)),
            _ => format!("--{name} {}", quoted(value)),
        });
        f.write_str(&words.collect::<Vec<_>>().join(" "))
    }
}

/// Without the options whose value would be the same if they were left out.
pub fn essential(options: &Options, comment: &Options) -> Outcome<Options> {
    let mut kept = options.clone();
    for (name, value) in options.iter() {
        let others = kept.clone().without(name);
        if others.over(comment).expanded()?.get(name).unwrap_or(spec(name)?.default) == value.trim() {
            kept = others;
        }
    }
    Ok(kept)
}
