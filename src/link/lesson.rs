//! Links to lessons. The field `lesson` marks one: alone, the link's text is the lesson; with a value, it is a path.

use super::decode::{self, Field};
use super::{Program, VERSION, escaped, packing};
use crate::source::Outcome;

#[derive(Clone, Debug, PartialEq, Eq)]
pub enum LessonSource {
    Text(String),
    /// A lesson of the built-in course, by name.
    BuiltIn(String),
    /// A file beside the page.
    Path(String),
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub struct LessonLink {
    pub source: LessonSource,
    /// From 1.
    pub page: usize,
    pub present: bool,
}

impl LessonLink {
    /// The link that holds the whole of this lesson.
    pub fn holding(text: &str) -> LessonLink {
        LessonLink { source: LessonSource::Text(text.to_owned()), page: 1, present: false }
    }

    /// The fragment, with its `#`.
    pub fn encode(&self) -> String {
        let mut fragment = format!("#v={VERSION}");
        if self.page > 1 {
            fragment += &format!("&page={}", self.page);
        }
        if self.present {
            fragment += "&mode=present";
        }
        match &self.source {
            LessonSource::Text(text) => format!("{fragment}&lesson&z={}", packing::pack(text)),
            LessonSource::BuiltIn(name) => format!("{fragment}&lesson&example={}", escaped(name)),
            LessonSource::Path(path) => format!("{fragment}&lesson={}", escaped(path)),
        }
    }

    /// Reads a fragment, or a whole address from any copy of the page.
    pub fn decode(address: &str) -> Outcome<LessonLink> {
        let fragment = decode::fragment_of(address);
        let fields = decode::fields_of(&fragment);
        decode::check_version(&fields)?;
        let mut link = LessonLink { source: source_of(&fields)?, page: 1, present: false };
        for &(name, value) in &fields {
            let value = value.unwrap_or_default();
            match name {
                "v" | "lesson" | "z" | "code" | "example" => {}
                "mode" if value == "present" => link.present = true,
                "mode" => return Err(decode::damaged(&format!("a lesson has no mode `{value}`"))),
                "page" => link.page = page_number(value)?,
                _ => return Err(decode::damaged(&format!("a link to a lesson has no field `{name}`"))),
            }
        }
        Ok(link)
    }
}

fn source_of(fields: &[Field]) -> Outcome<LessonSource> {
    let path = fields.iter().find(|(name, _)| *name == "lesson").and_then(|&(_, path)| path);
    if let Some(path) = path.filter(|path| !path.is_empty()) {
        return Ok(LessonSource::Path(decode::unescaped(path)?));
    }
    Ok(match decode::program(fields)? {
        Program::Text(text) => LessonSource::Text(text),
        Program::Example(name) => LessonSource::BuiltIn(name),
    })
}

fn page_number(value: &str) -> Outcome<usize> {
    match value.parse::<u32>() {
        Ok(page @ 1..) => Ok(page as usize),
        _ => Err(decode::damaged(&format!("`page` takes a number from 1 up, not `{value}`"))),
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn each_kind_of_link_reads_back() {
        let path = LessonSource::Path("week 1/é&.md".into());
        for source in [LessonSource::Text("# ∇\n\n$x$".into()), LessonSource::BuiltIn("widening".into()), path] {
            let link = LessonLink { source, page: 3, present: true };
            assert_eq!(LessonLink::decode(&format!("https://example.org/{}", link.encode())), Ok(link));
        }
        assert_eq!(LessonLink::decode("#lesson=a/b.md").unwrap().source, LessonSource::Path("a/b.md".into()));
    }

    #[test]
    fn a_bad_link_says_what_is_wrong() {
        let whole = LessonLink::holding("# A lesson that is long enough to be cut").encode();
        for (address, reason) in [
            (&whole[..whole.len() - 5], "cut short"),
            ("#v=1&lesson", "cut short"),
            ("#v=2&lesson=a.md", "later version"),
            ("#lesson=a.md&page=0", "from 1 up"),
            ("#lesson=a.md&domain=signs", "no field `domain`"),
        ] {
            assert!(LessonLink::decode(address).unwrap_err().message.contains(reason), "{address}");
        }
    }
}
