//! English for lists and counts.

/// How many things a sentence names before it says "and others".
const MOST_NAMED: usize = 3;

/// "a", "a and b", "a, b and c".
pub fn listed(mut items: Vec<String>) -> String {
    if items.len() > MOST_NAMED {
        items.truncate(MOST_NAMED - 1);
        items.push("others".into());
    }
    match items.pop() {
        Some(last) if !items.is_empty() => format!("{} and {last}", items.join(", ")),
        last => last.unwrap_or_default(),
    }
}

pub fn capitalised(text: &str) -> String {
    let mut text = text.to_owned();
    text.get_mut(..1).into_iter().for_each(str::make_ascii_uppercase);
    text
}

pub fn counted(count: usize, noun: &str) -> String {
    format!("{count} {noun}{}", if count == 1 { "" } else { "s" })
}
