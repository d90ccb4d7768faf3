//! `nabla link`.

use clap::ArgMatches;

use super::{Exit, Input, arguments, print};
use crate::analysis::Analysis;
use crate::link::to_analysis;
use crate::source::Outcome;

pub fn link(input: &Input, matches: &ArgMatches) -> Outcome<Exit> {
    const LOCAL_SERVER: &str = "http://127.0.0.1:8080/";
    let options = arguments::options(matches);
    // A link to an analysis that is refused would only open on the message.
    Analysis::of(input.load(&options)?, false)?;
    let base = matches.get_one::<String>("base").cloned().or_else(|| std::env::var("NABLA_URL").ok());
    let base = base.as_deref().filter(|base| !base.is_empty()).unwrap_or(LOCAL_SERVER);
    let link = to_analysis(&input.text, input.extension.as_deref(), &options)?;
    print(&format!("{}{}\n", base.split('#').next().unwrap_or_default(), link.encode()));
    Ok(Exit::Holds)
}
