//! Links: a program, its options and a place in its analysis, all in an address's fragment.

mod decode;
mod lesson;
mod packing;
#[cfg(test)]
mod tests;

use std::rc::Rc;

use percent_encoding::{AsciiSet, NON_ALPHANUMERIC, utf8_percent_encode};

pub use decode::VIEWS;
pub use lesson::{LessonLink, LessonSource};

use crate::analysis::{self, prove::strongest};
use crate::options::{Options, STRONGEST, Settings, essential};
use crate::source::{Outcome, Source};

/// Within one version no default changes, since a link leaves defaults out.
const VERSION: u32 = 1;

/// What is left as it is must survive mail, Markdown and an HTML attribute.
const ESCAPED: &AsciiSet =
    &NON_ALPHANUMERIC.remove(b'-').remove(b'_').remove(b',').remove(b'@').remove(b'.').remove(b'/');

#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Program {
    Text(String),
    /// A built-in one, by name.
    Example(String),
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Link {
    pub program: Program,
    pub options: Options,
    /// None for the result.
    pub step: Option<usize>,
    pub view: Option<String>,
    pub mode: Option<String>,
    /// The options that the Compare view lays over `options`.
    pub compare: Option<Options>,
    /// The selected point's number.
    pub point: Option<usize>,
    /// The variables that a picture shows.
    pub show: Option<String>,
}

/// The link that opens this analysis in this release and every later one.
pub fn to_analysis(text: &str, extension: Option<&str>, options: &Options) -> Outcome<Link> {
    let source = Source::new(text);
    let comment = Options::of_program(&source)?;
    let mut options = options.clone();
    let settings = Settings::new(&options.over(&comment))?;
    if options.over(&comment).get("preset") == Some(STRONGEST) {
        options = strongest(&Rc::new(analysis::Program::load(source.clone(), extension, &options)?))?;
    }
    let language = settings.language.unwrap_or_else(|| crate::syntax::detect(&source, extension));
    let options = essential(&options, &comment)?.with("language", language.name());
    Ok(Link::new(Program::Text(source.text().to_owned()), options))
}

fn escaped(value: &str) -> String {
    utf8_percent_encode(value, ESCAPED).to_string()
}

impl Link {
    fn new(program: Program, options: Options) -> Link {
        Link { program, options, step: None, view: None, mode: None, compare: None, point: None, show: None }
    }

    /// The fragment, with its `#`. The program comes last: a deflate stream marks its own end, so any cut shows.
    pub fn encode(&self) -> String {
        let mut fragment = format!("#v={VERSION}");
        let mut add = |name: &str, value: &str| fragment += &format!("&{name}={}", escaped(value));
        for (name, value) in self.options.iter() {
            add(name, value);
        }
        let place = [
            ("step", self.step.map(|step| step.to_string())),
            ("view", self.view.clone()),
            ("mode", self.mode.clone()),
            ("compare", self.compare.as_ref().map(Options::to_string)),
            ("point", self.point.map(|point| point.to_string())),
            ("show", self.show.clone()),
        ];
        for (name, value) in place {
            if let Some(value) = value {
                add(name, &value);
            }
        }
        match &self.program {
            Program::Text(text) => add("z", &packing::pack(text)),
            Program::Example(name) => add("example", name),
        }
        fragment
    }
}
