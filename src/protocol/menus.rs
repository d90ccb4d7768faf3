//! The catalog, and the value that each option has.

use std::rc::Rc;

use super::setup::*;
use crate::analysis::suitability::{has_effect, misfit, still_relevant};
use crate::domain::catalog::{self, Entry, Group, Trait};
use crate::options::{Options, PRESETS, REGISTRY, STRONGEST, Settings, Spec, Values, spec};
use crate::present::answers::{Program, option_map, options_of};
use crate::source::Source;
use crate::{analysis, gallery, limits, syntax};

/// A course that needs no preset.
const KLEENE: (&str, &str) = ("kleene", "--iteration jacobi --widening none");

const GROUPS: [(Group, &str); 5] = [
    (Group::NonRelational, "Non-relational"),
    (Group::WithErrors, "With errors"),
    (Group::Relational, "Relational"),
    (Group::Exact, "Exact"),
    (Group::Flow, "Data flow"),
];

fn parsed(line: &str) -> Options {
    Options::parse(line).unwrap_or_default()
}

fn domain_info(entry: &Entry) -> DomainInfo {
    DomainInfo {
        name: entry.name.clone(),
        title: entry.title.clone(),
        summary: entry.summary.clone(),
        combines: entry.combines(),
        widens: entry.has(Trait::Widens),
    }
}

pub fn catalog() -> Catalog {
    let built_in = catalog::Catalog::built_in();
    let group = |(group, title)| DomainGroup {
        title,
        domains: built_in.entries().iter().filter(|entry| entry.group == group).map(domain_info).collect(),
    };
    let kleene = Course {
        name: KLEENE.0,
        title: "Plain Kleene iteration",
        summary: KLEENE.1,
        options: option_map(&parsed(KLEENE.1)),
        domains: Vec::new(),
    };
    let presets = PRESETS.iter().map(|preset| Course {
        name: preset.name,
        title: preset.title,
        summary: preset.options,
        options: option_map(&Options::new().with("preset", preset.name)),
        domains: preset.domains.to_vec(),
    });
    let example = |example: &gallery::Example| ExampleInfo {
        name: example.name,
        title: example.title,
        chapter: example.chapter,
        description: example.description,
        options: option_map(&parsed(example.options)),
        source: example.source,
    };
    // The first screen needs an example that shows the defaults at work.
    let plain = gallery::EXAMPLES.iter().find(|example| example.options.is_empty()).or(gallery::EXAMPLES.first());
    Catalog {
        version: env!("CARGO_PKG_VERSION"),
        groups: GROUPS.into_iter().map(group).collect(),
        options: REGISTRY.iter().map(option_info).collect(),
        courses: presets.chain([kleene]).collect(),
        examples: gallery::EXAMPLES.iter().map(example).collect(),
        first_example: plain.map_or("", |example| example.name),
        source_limit: limits::SOURCE_BYTES,
    }
}

fn option_info(spec: &Spec) -> OptionInfo {
    let control = match spec.values {
        Values::OneOf(values) => Control::Choice { values: values.to_vec() },
        Values::Count(least, most) => Control::Count { least, most },
        Values::Flag => Control::Flag,
        Values::Text(placeholder) => Control::Text { placeholder },
    };
    OptionInfo { name: spec.name, title: spec.title, help: spec.help, default: spec.default, control }
}

/// Under the course Strongest, the options that it stands for in this program.
fn strongest_rung(program: &Program, source: &Source) -> Option<Options> {
    let user = options_of(&program.options);
    if user.over(&Options::of_program(source).ok()?).get("preset") != Some(STRONGEST) {
        return None;
    }
    let program = analysis::Program::load(source.clone(), program.extension.as_deref(), &user).ok()?;
    analysis::prove::best_rung(&Rc::new(program)).ok()
}

pub fn configure(program: &Program) -> Configuration {
    let source = Source::new(&program.source);
    let (user, comment) = (options_of(&program.options), Options::of_program(&source).unwrap_or_default());
    let strongest = strongest_rung(program, &source).unwrap_or_default();
    let in_force = |user: &Options| {
        let chosen = user.over(&comment).expanded().unwrap_or_default();
        chosen.over(&still_relevant(&strongest, &chosen))
    };
    let all = in_force(&user);
    let value_in = |options: &Options, spec: &Spec| options.get(spec.name).unwrap_or(spec.default).to_owned();
    let chosen = |name| spec(name).map(|spec| value_in(&all, spec)).unwrap_or_default();
    let catalog = catalog::Catalog::of(&all).unwrap_or_else(|_| catalog::Catalog::built_in());
    let domains: Vec<Entry> =
        chosen("domain").split(',').filter_map(|name| catalog.find(name.trim()).cloned()).collect();
    let has_disjuncts = chosen("partition") != "1" && misfit("partition", &domains).is_none();
    let value = |spec: &Spec| OptionValue {
        name: spec.name,
        value: value_in(&all, spec),
        inherited: value_in(&in_force(&user.clone().without(spec.name)), spec),
        applies: has_effect(spec.applies, &domains, has_disjuncts) && misfit(spec.name, &domains).is_none(),
    };
    let preset = PRESETS.iter().map(|preset| preset.name).find(|&name| all.get("preset") == Some(name));
    let is_kleene = parsed(KLEENE.1).iter().all(|(name, value)| all.get(name) == Some(value));
    let given = all.get("language").and_then(|name| Settings::new(&Options::new().with("language", name)).ok());
    let detected = || syntax::detect(&source, program.extension.as_deref());
    Configuration {
        options: REGISTRY.iter().map(value).collect(),
        own: catalog.entries().iter().filter(|entry| entry.own.is_some()).map(domain_info).collect(),
        course: preset.or(is_kleene.then_some(KLEENE.0)),
        language: given.and_then(|settings| settings.language).unwrap_or_else(detected).name(),
    }
}
