//! Reads a link, and says what is wrong with one that cannot be read.

use percent_encoding::percent_decode_str;

use super::packing::{Fault, unpack};
use super::{Link, Program, VERSION};
use crate::domain::catalog::Catalog;
use crate::limits;
use crate::options::{Options, REGISTRY, Settings, Values, spec};
use crate::source::{Diagnostic, Outcome, suggestion};

const PROGRAMS: [&str; 3] = ["z", "code", "example"];
const PLACES: [&str; 6] = ["step", "view", "mode", "compare", "point", "show"];
pub const VIEWS: [&str; 8] = ["working", "table", "graph", "plot", "lattice", "checks", "compare", "domain"];
const MODES: [&str; 3] = ["present", "predict", "embed"];

/// A name, and its value if an `=` follows.
pub type Field<'a> = (&'a str, Option<&'a str>);

impl Link {
    /// Reads a fragment or a whole address, from any copy of the page. None if it is no link of ours.
    pub fn decode(address: &str) -> Outcome<Option<Link>> {
        let fragment = fragment_of(address);
        let fields = fields_of(&fragment);
        if !fields.iter().any(|(name, value)| value.is_some() && (*name == "v" || PROGRAMS.contains(name))) {
            return if address.trim().ends_with("#v") { Err(refusal(Fault::Truncated)) } else { Ok(None) };
        }
        check_version(&fields)?;
        let mut link = Link::new(program(&fields)?, Options::new());
        // A definition may be half written, or name its domain otherwise: the page opens it and says so.
        let is_defined_in_program = matches!(&link.program, Program::Text(text) if text.lines().next().is_some_and(|line| line.contains("--definition")));
        let has_definition = is_defined_in_program || fields.iter().any(|(name, _)| *name == "definition");
        for (index, &(name, value)) in fields.iter().enumerate() {
            link.set(name, value, has_definition).map_err(|error| {
                let cut = index + 1 == fields.len() && is_unfinished(name, value);
                if cut { refusal(Fault::Truncated) } else { damaged(&error.message) }
            })?;
        }
        Ok(Some(link))
    }

    fn set(&mut self, name: &str, value: Option<&str>, has_definition: bool) -> Outcome<()> {
        if value.is_some() && (name == "v" || PROGRAMS.contains(&name)) {
            return Ok(());
        }
        let is_flag = !PLACES.contains(&name) && matches!(known_option(name)?, Values::Flag);
        let value = value.or(is_flag.then_some("true"));
        let value = unescaped(value.ok_or_else(|| Diagnostic::general(format!("`{name}` has no value")))?)?;
        let number = || match value.parse::<u32>() {
            Ok(number) => Ok(number as usize),
            Err(_) => Err(Diagnostic::general(format!("`{name}` takes a whole number, not `{value}`"))),
        };
        match name {
            "step" => self.step = Some(number()?),
            "point" => self.point = Some(number()?),
            "view" => self.view = Some(one_of("view", value, &VIEWS)?),
            "mode" => {
                for mode in value.split(',') {
                    one_of("mode", mode.into(), &MODES)?;
                }
                self.mode = Some(value);
            }
            "compare" => self.compare = Some(checked(Options::parse(&value)?, has_definition)?),
            "show" => self.show = Some(value),
            _ => self.options = checked(Options::new().with(name, value), has_definition)?.over(&self.options),
        }
        Ok(())
    }
}

/// What follows the `#`, as it was before mail or HTML wrapped it.
pub fn fragment_of(address: &str) -> String {
    let address = address.trim();
    let bracketed = address.strip_prefix('<').and_then(|address| address.strip_suffix('>'));
    let address = bracketed.unwrap_or(address);
    address.split_once('#').map_or(address, |(_, fragment)| fragment).replace("&amp;", "&")
}

pub fn fields_of(fragment: &str) -> Vec<Field<'_>> {
    let written = fragment.split('&').filter(|field| !field.is_empty());
    written.map(|field| field.split_once('=').map_or((field, None), |(name, value)| (name, Some(value)))).collect()
}

pub fn check_version(fields: &[Field]) -> Outcome<()> {
    let Some((_, version)) = fields.iter().find(|(name, _)| *name == "v") else { return Ok(()) };
    let version = version.unwrap_or_default();
    let digits = version.bytes().all(|byte| byte.is_ascii_digit());
    match version.parse::<u32>() {
        _ if version.is_empty() => Err(refusal(Fault::Truncated)),
        Ok(1..=VERSION) => Ok(()),
        parsed if !digits || parsed == Ok(0) => Err(damaged("its version is not a number from 1 up")),
        _ => Err(Diagnostic::general(format!(
            "this link comes from a later version of Nabla (this copy reads links up to v={VERSION}): \
             open it in a newer copy"
        ))),
    }
}

pub fn program(fields: &[Field]) -> Outcome<Program> {
    let mut given = fields.iter().filter(|(name, _)| PROGRAMS.contains(name));
    let Some(&(name, Some(value))) = given.next() else { return Err(refusal(Fault::Truncated)) };
    if given.next().is_some() {
        return Err(damaged("it holds more than one program"));
    }
    let value = unescaped(value).map_err(|error| damaged(&error.message))?;
    let text = match name {
        "example" => return Ok(Program::Example(value)),
        "z" => unpack(&value).map_err(refusal)?,
        _ => value,
    };
    if text.len() > limits::SOURCE_BYTES { Err(refusal(Fault::TooLong)) } else { Ok(Program::Text(text)) }
}

/// A `+` stays a plus: programs written by hand are full of them.
pub fn unescaped(value: &str) -> Outcome<String> {
    let text = percent_decode_str(value).decode_utf8();
    text.map(String::from).map_err(|_| Diagnostic::general("it holds an escape that is not UTF-8"))
}

fn known_option(name: &str) -> Outcome<&'static Values> {
    let hint = || suggestion(name, field_names());
    spec(name)
        .map(|spec| &spec.values)
        .map_err(|_| Diagnostic::general(format!("there is no field `{name}`{}", hint())))
}

fn field_names() -> impl Iterator<Item = &'static str> {
    REGISTRY.iter().map(|spec| spec.name).chain(PLACES)
}

fn one_of(what: &str, value: String, known: &[&str]) -> Outcome<String> {
    if known.contains(&value.as_str()) {
        return Ok(value);
    }
    Err(Diagnostic::general(format!("there is no {what} `{value}`{}", suggestion(&value, known.iter().copied()))))
}

fn checked(options: Options, has_definition: bool) -> Outcome<Options> {
    let domains = Settings::new(&options)?.domains;
    if options.get("domain").is_some() && !has_definition && options.get("definition").is_none() {
        let catalog = Catalog::built_in();
        let known: Vec<&str> = catalog.entries().iter().map(|entry| entry.name.as_str()).collect();
        for name in domains {
            one_of("domain", name, &known)?;
        }
    }
    Ok(options)
}

/// Whether a field that cannot be read is the beginning of one that can, in a link whose program is not last.
fn is_unfinished(name: &str, value: Option<&str>) -> bool {
    let Some(value) = value else { return field_names().any(|known| known.starts_with(name)) };
    let last_item = value.rsplit(',').next().unwrap_or_default();
    let begins = |known: &[&str]| known.iter().any(|known| known.starts_with(last_item));
    match (name, spec(name).map(|spec| &spec.values)) {
        ("view", _) => begins(&VIEWS),
        ("mode", _) => begins(&MODES),
        ("domain", _) => Catalog::built_in().entries().iter().any(|entry| begins(&[&entry.name])),
        (_, Ok(Values::OneOf(values))) => begins(values),
        (_, Ok(Values::Flag)) => begins(&["true", "false"]),
        _ => last_item.is_empty() && field_names().any(|known| known == name),
    }
}

pub fn damaged(reason: &str) -> Diagnostic {
    Diagnostic::general(format!("this link is damaged: {reason}"))
}

fn refusal(fault: Fault) -> Diagnostic {
    match fault {
        Fault::Truncated => Diagnostic::general("this link is cut short: copy all of it, up to its last character"),
        Fault::Damaged => damaged("its program cannot be unpacked"),
        Fault::TooLong => Diagnostic::general(format!(
            "the program in this link is longer than the limit of {} bytes",
            limits::SOURCE_BYTES
        )),
    }
}
