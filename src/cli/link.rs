//! `nabla link`.

use clap::ArgMatches;

use super::{Exit, Input, mark, messages, own_domains, print};
use crate::analysis::Analysis;
use crate::link::{LessonLink, to_analysis};
use crate::options::Options;
use crate::source::{Diagnostic, Outcome, Source};

/// Characters in a link that most mail and chat programs pass whole.
const LONGEST_MAILED: usize = 2_000;

pub fn link(input: &Input, matches: &ArgMatches) -> Outcome<Exit> {
    const LOCAL_SERVER: &str = "http://127.0.0.1:8080/";
    let base = matches.get_one::<String>("base").cloned().or_else(|| std::env::var("NABLA_URL").ok());
    let base = base.as_deref().filter(|base| !base.is_empty()).unwrap_or(LOCAL_SERVER);
    let address = format!("{}{}", base.split('#').next().unwrap_or_default(), fragment(input, matches)?);
    if is_lesson(input) && address.len() > LONGEST_MAILED {
        messages::note_all(&["mail and chat may cut so long a link: send the file, or publish it beside the page"]);
    }
    print(&(address + "\n"));
    Ok(Exit::Holds)
}

fn is_lesson(input: &Input) -> bool {
    matches!(input.extension.as_deref(), Some("md" | "markdown"))
}

fn fragment(input: &Input, matches: &ArgMatches) -> Outcome<String> {
    let options = own_domains::options(matches)?;
    if is_lesson(input) {
        if options != Options::new() {
            return Err(Diagnostic::general("a lesson takes no options: each of its programs has its own"));
        }
        mark::read_lesson(input)?;
        return Ok(LessonLink::holding(Source::new(&input.text).text()).encode());
    }
    // A link to an analysis that is refused would only open on the message.
    Analysis::of(input.load(&options)?, false)?;
    Ok(to_analysis(&input.text, input.extension.as_deref(), &options)?.encode())
}
