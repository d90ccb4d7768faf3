//! Links as the page holds them.

use super::sharing::Link;
use crate::gallery::EXAMPLES;
use crate::link::{self, Program};
use crate::options::Options;
use crate::present::answers::{option_map, options_of};
use crate::source::{Diagnostic, Outcome, Source, suggestion};
use crate::syntax;

pub fn encode(page: Link) -> Outcome<String> {
    let link = link::Link {
        step: page.step,
        view: page.view,
        mode: page.mode,
        compare: page.compare.as_ref().map(options_of),
        point: page.point.map(|point| point.saturating_add(1)),
        show: page.show,
        ..link::to_analysis(&page.source, page.extension.as_deref(), &options_of(&page.options))?
    };
    Ok(link.encode())
}

pub fn follow(address: &str) -> Outcome<Option<Link>> {
    let Some(link) = link::Link::decode(address)? else { return Ok(None) };
    let (text, mut options) = match link.program {
        Program::Text(text) => (text, link.options),
        Program::Example(name) => {
            let example = EXAMPLES.iter().find(|example| example.name == name).ok_or_else(|| {
                let hint = suggestion(&name, EXAMPLES.iter().map(|example| example.name));
                Diagnostic::general(format!("this link names an example `{name}` that this copy does not have{hint}"))
            })?;
            (example.source.to_owned(), link.options.over(&Options::parse(example.options)?))
        }
    };
    // A language that is detected anyway must not stick when the visitor types another program.
    let source = Source::new(&text);
    let commented = Options::of_program(&source).is_ok_and(|comment| comment.get("language").is_some());
    if !commented && options.get("language") == Some(syntax::detect(&source, None).name()) {
        options = options.without("language");
    }
    Ok(Some(Link {
        example: EXAMPLES.iter().find(|example| example.source == text).map(|example| example.name.to_owned()),
        source: source.text().to_owned(),
        options: option_map(&options),
        extension: None,
        step: link.step,
        view: link.view,
        mode: link.mode,
        compare: link.compare.as_ref().map(option_map),
        point: link.point.and_then(|number| number.checked_sub(1)),
        show: link.show,
    }))
}
