//! Writes a value as its `shown` says, and reads that back.

use itertools::Itertools;

use super::definition::Definition;
use super::evaluate::Scope;
use super::syntax::{Form, Term, ValueTerm};
use super::value::Value;
use crate::domain::Meter;
use crate::math::{Bound, Rational};

impl Form {
    /// `range(a, b)`.
    fn signature(&self) -> String {
        if self.parameters.is_empty() {
            self.name.clone()
        } else {
            format!("{}({})", self.name, self.parameters.join(", "))
        }
    }

    /// Cuts a notation into words and what lies between them, each with the parameter that it names.
    fn pieces(&self, notation: &str) -> Vec<(String, Option<usize>)> {
        let runs = notation.chars().chunk_by(|c| c.is_ascii_alphanumeric() || *c == '_');
        let piece = |text: String| {
            let parameter = self.parameters.iter().position(|parameter| *parameter == text);
            (text, parameter)
        };
        runs.into_iter().map(|(_, run)| piece(run.collect())).collect()
    }

    /// One that `shown` leaves out.
    pub fn unshown_parameter(&self) -> Option<&String> {
        let pieces = self.pieces(self.shown.as_ref()?);
        self.parameters.iter().find(|parameter| pieces.iter().all(|(text, _)| text != *parameter))
    }

    fn write(&self, notation: &str, arguments: &[Bound]) -> String {
        let write = |(text, parameter): (String, Option<usize>)| parameter.map_or(text, |at| arguments[at].to_string());
        self.pieces(notation).into_iter().map(write).collect()
    }

    /// The arguments for which the notation gives this text.
    fn arguments(&self, notation: &str, text: &str) -> Option<Vec<Bound>> {
        let mut arguments = vec![None; self.parameters.len()];
        let mut rest = text;
        for (piece, parameter) in self.pieces(notation) {
            let Some(at) = parameter else {
                rest = rest.strip_prefix(&plain(&piece))?;
                continue;
            };
            let (number, after) = leading_number(rest)?;
            if *arguments[at].get_or_insert(number.clone()) != number {
                return None;
            }
            rest = after;
        }
        if rest.is_empty() { arguments.into_iter().collect() } else { None }
    }
}

/// Without spaces, and with one spelling of minus and of infinity.
fn plain(text: &str) -> String {
    text.replace(char::is_whitespace, "").replace(['−', '–'], "-").replace('∞', "oo")
}

fn leading_number(text: &str) -> Option<(Bound, &str)> {
    let unsigned = text.strip_prefix(['+', '-']).unwrap_or(text);
    if let Some(rest) = unsigned.strip_prefix("oo") {
        return Some((if text.starts_with('-') { Bound::NegInf } else { Bound::PosInf }, rest));
    }
    let rest = unsigned.trim_start_matches(|c: char| c.is_ascii_digit());
    Some((Rational::parse(&text[..text.len() - rest.len()])?.into(), rest))
}

impl Definition {
    pub fn show(&self, value: &Value) -> String {
        match value.form().map(|form| &self.forms[form]) {
            Some(form) => form.write(&form.shown.clone().unwrap_or_else(|| form.signature()), value.arguments()),
            None if value.is_bottom() => "⊥".to_owned(),
            None => "⊤".to_owned(),
        }
    }

    /// As a rule calls a value without parameters: `POS`, `top`. Any other is shown.
    pub fn name_of(&self, value: &Value) -> String {
        match value.form() {
            Some(_) if !value.arguments().is_empty() => self.show(value),
            Some(form) => self.forms[form].name.clone(),
            None if value.is_bottom() => "bot".to_owned(),
            None => "top".to_owned(),
        }
    }

    /// A value as a rule would write it, or as it is shown.
    pub fn read_value(&self, text: &str) -> Option<Value> {
        let text = plain(text);
        match text.as_str() {
            "top" | "⊤" => return Some(self.top.clone()),
            "bot" | "⊥" => return Some(self.bottom.clone()),
            _ => {}
        }
        let forms = || self.forms.iter().enumerate();
        let by_name = forms().find_map(|(at, form)| Some((at, form.arguments(&form.signature(), &text)?)));
        let by_shown = || forms().find_map(|(at, form)| Some((at, form.arguments(form.shown.as_ref()?, &text)?)));
        let (form, arguments) = by_name.or_else(by_shown)?;
        self.instance(form, arguments, &Meter::default())
    }

    /// None if the form has no meaning with these arguments.
    pub fn instance(&self, form: usize, arguments: Vec<Bound>, meter: &Meter) -> Option<Value> {
        let term = ValueTerm::Form(form, arguments.into_iter().map(Term::Number).collect());
        self.value(&term, Scope { parameters: &[], meter }).ok()
    }
}
