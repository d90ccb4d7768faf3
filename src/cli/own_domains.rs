//! `nabla laws` and `nabla eval`, and the files that `--domain` names.

use std::ffi::OsString;
use std::path::Path;
use std::rc::Rc;

use clap::ArgMatches;
use itertools::Itertools;
use serde_json::json;

use super::{Exit, Input, arguments, print, print_json};
use crate::domain::catalog::Catalog;
use crate::domain::defined::OwnDomain;
use crate::domain::laws::{self, Finding, Laws};
use crate::domain::{Setup, calculator, notation};
use crate::export::json::VERSION;
use crate::math::{Type, Var};
use crate::options::Options;
use crate::source::{Diagnostic, Outcome, Source};

/// The options of a command. Each `PATH.domain` gives way to its domain's name, and its text joins `definition`.
pub fn options(matches: &ArgMatches) -> Outcome<Options> {
    let options = arguments::options(matches);
    let Some(items) = options.get("domain").filter(|items| items.contains(".domain")) else { return Ok(options) };
    let mut texts = options.get("definition").map(str::to_owned).into_iter().collect_vec();
    let mut names = Vec::new();
    for item in items.split(',').map(str::trim) {
        if !item.ends_with(".domain") {
            names.push(item.to_owned());
            continue;
        }
        let mut file = Input::default();
        file.read(Path::new(item))?;
        let source = Source::new(&file.text);
        let domains =
            OwnDomain::read(source.text()).map_err(|error| OwnDomain::located(&error, source.text(), item))?;
        names.extend(domains.iter().map(|domain| domain.name().to_owned()));
        if !texts.iter().any(|text| text == source.text()) {
            texts.push(source.text().to_owned());
        }
    }
    Ok(options.with("domain", names.join(",")).with("definition", texts.join("\n")))
}

pub fn laws(input: &mut Input, matches: &ArgMatches, format: &str) -> Outcome<Exit> {
    let path = matches.get_one::<OsString>("FILE").map_or(Path::new("-"), Path::new);
    let mut reports = Vec::new();
    if let Some(entry) =
        path.to_str().and_then(|name| Catalog::built_in().find(name).cloned()).filter(|_| !path.is_file())
    {
        let domain = entry.domain(&Rc::new(Setup::over(&[("x", Type::Int)])));
        let Some(lattice) = domain.and_then(|domain| domain.abstract_values(&domain.top(), Var(0)).pop()) else {
            return Err(Diagnostic::general(format!(
                "these laws are about values, and `{}` is no lattice of values",
                entry.name
            )));
        };
        reports.push((entry.name, laws::of_built_in(&*lattice.domain)));
    } else {
        input.read(path)?;
        for domain in OwnDomain::read(&input.text)? {
            reports.push((domain.name().to_owned(), domain.laws()?));
        }
    }
    let source = Source::new(&input.text);
    if format == "json" {
        print_json(&as_json(&reports, &source));
    } else {
        print(&reports.iter().map(|(name, laws)| as_text(name, laws, &source)).join("\n"));
    }
    Ok(if reports.iter().all(|(_, laws)| laws.broken().next().is_none()) { Exit::Holds } else { Exit::Alarm })
}

fn line(finding: &Finding, source: &Source) -> Option<usize> {
    finding.span.map(|span| source.line_of(span.start))
}

fn as_json(reports: &[(String, Laws)], source: &Source) -> serde_json::Value {
    let mut rows = Vec::new();
    for (name, laws) in reports {
        for law in &laws.laws {
            rows.push(json!({
                "domain": name,
                "rule": law.rule,
                "law": law.law,
                "holds": law.holds(),
                "written": law.written,
                "best": law.best,
                "counterexample": law.counterexample.as_ref().map(|finding| &finding.text),
                "remark": law.remark.as_ref().map(|finding| &finding.text),
                "line": law.counterexample.as_ref().or(law.remark.as_ref()).and_then(|finding| line(finding, source)),
            }));
        }
    }
    json!({ "version": VERSION, "proved": reports.iter().all(|(_, laws)| laws.are_proved), "laws": rows })
}

fn as_text(name: &str, laws: &Laws, source: &Source) -> String {
    let mut text = format!("domain {name}\n\n");
    for law in &laws.laws {
        let verdict = if law.holds() { "holds" } else { "BROKEN" };
        let origin = if law.written { "written" } else { "derived" };
        text += &format!("{:7}{verdict:8}{origin:9}{}\n", law.rule, law.law);
        for finding in law.counterexample.iter().chain(&law.remark) {
            let place = line(finding, source).map_or(String::new(), |line| format!("line {line}: "));
            text += &format!("{:7}{place}{}\n", "", finding.text);
        }
    }
    format!("{text}\n{}\n", laws.summary())
}

pub fn eval(input: &mut Input, matches: &ArgMatches, format: &str) -> Outcome<Exit> {
    let expression = matches.get_one::<String>("EXPRESSION").map_or("", String::as_str);
    input.name = "the expression".into();
    input.text = Source::new(expression).text().to_owned();
    let result = calculator::evaluate(&input.text, &options(matches)?)?;
    if format == "json" {
        let formula = result.formula.map(|formula| notation::formula(&formula, &result.setup.variables));
        print_json(&json!({ "version": VERSION, "text": result.text, "formula": formula }));
    } else {
        print(&format!("{}\n", result.text));
    }
    Ok(Exit::Holds)
}
