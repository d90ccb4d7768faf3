//! English for lists and counts, and long texts cut short.

pub mod glossary;

use itertools::Itertools;

use crate::source::{Source, Span};

/// The most characters of a state within a sentence or a caption. A set of states can run to megabytes.
pub const LONGEST_CAPTION: usize = 600;
/// How many things a sentence names before it says "and others".
const MOST_NAMED: usize = 3;

/// "a", "a and b", "a, b and c"; of more, "a, b and others".
pub fn listed(mut items: Vec<String>) -> String {
    if items.len() > MOST_NAMED {
        items.truncate(MOST_NAMED - 1);
        items.push("others".into());
    }
    listed_in_full(items)
}

pub fn listed_in_full(mut items: Vec<String>) -> String {
    let last = items.pop().unwrap_or_default();
    if items.is_empty() { last } else { format!("{} and {last}", items.join(", ")) }
}

pub fn capitalised(text: &str) -> String {
    let mut text = text.to_owned();
    if let Some(initial) = text.get_mut(..1) {
        initial.make_ascii_uppercase();
    }
    text
}

/// Such as "1 step" or "5,601 steps".
pub fn counted(count: usize, noun: &str) -> String {
    let digits: Vec<char> = count.to_string().chars().collect();
    let number = digits.rchunks(3).rev().map(String::from_iter).join(",");
    format!("{number} {noun}{}", if count == 1 { "" } else { "s" })
}

/// At most `most` characters, with the middle left out of a longer text.
pub fn abridged(text: &str, most: usize) -> String {
    let chars: Vec<char> = text.chars().collect();
    if chars.len() <= most {
        return text.to_owned();
    }
    let start = String::from_iter(&chars[..most / 2]);
    let end = String::from_iter(&chars[chars.len() - (most - 1) / 2..]);
    format!("{start}…{end}")
}

/// The text on one line, cut if it is long.
pub fn excerpt(source: &Source, span: Span) -> String {
    const LONGEST: usize = 60;
    let mut code = source.slice(span).split_whitespace().take(LONGEST).join(" ");
    if let Some((cut, _)) = code.char_indices().nth(LONGEST) {
        code.replace_range(cut.., "…");
    }
    code.trim_end_matches(';').replace(char::is_control, "\u{fffd}")
}

#[cfg(test)]
mod tests {
    #[test]
    fn counts_are_grouped_by_thousands() {
        let texts = [1, 999, 5_601, 100_000, 1_234_567].map(|count| super::counted(count, "step"));
        assert_eq!(texts, ["1 step", "999 steps", "5,601 steps", "100,000 steps", "1,234,567 steps"]);
    }
}
