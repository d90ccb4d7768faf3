//! Tells the language from the text.

use itertools::Itertools;

use super::expression::operator::{NO_CHAIN, TIGHT_NOT};
use super::text::scrub::block_comment;
use super::text::scrubbed::Scrubbed;
use crate::limits;
use crate::options::Language;
use crate::source::{Diagnostic, Source, Span};

/// By tokens that only one language has, then by the extension, then by the likelier shape; While if nothing speaks.
pub fn detect(source: &Source, extension: Option<&str>) -> Language {
    let text = source.text();
    let text = Scrubbed::plain(if text.len() <= limits::SOURCE_BYTES { text } else { "" }, false).text;
    let mut recent = [""; 4];
    let (mut is_while, mut has_c_word, mut has_block_words) = (false, false, false);
    let (mut declares_like_spl, mut has_begin, mut declares_in_block, mut braces) = (false, false, false, 0);
    for token in tokens(&text) {
        recent = [recent[1], recent[2], recent[3], token];
        match recent {
            [_, "proc", name, "("] if is_word(name) => return Language::Spl,
            [_, "int" | "void" | "unsigned" | "long" | "short" | "char" | "bool" | "_Bool", name, "("]
                if is_word(name) =>
            {
                return Language::C;
            }
            [_, ty, name, "("] if ty.ends_with("_t") && ty.contains("int") && is_word(name) => has_c_word = true,
            [.., "scanf" | "printf", "("] | [.., "switch", "("] => has_c_word = true,
            [.., ":=" | "←"] => is_while = true,
            [.., "#"] | [.., "print_all", ";"] => has_c_word = true,
            [.., "unsigned", name] if is_word(name) => has_c_word = true,
            ["var", _, ":", "int" | "real"] => declares_like_spl = true,
            [.., "begin"] => has_begin = true,
            [.., "then" | "done" | "od" | "fi" | "skip"] => has_block_words = true,
            [.., "{"] => braces += 1,
            [.., "}"] => braces -= 1,
            [.., "int"] => declares_in_block |= braces > 0,
            [.., word] => has_c_word |= word.starts_with("__VERIFIER_") || word == "brand",
        }
    }
    match extension.map(str::to_ascii_lowercase).as_deref() {
        Some("spl") if declares_like_spl && has_begin => Language::Spl,
        _ if is_while => Language::While,
        _ if declares_like_spl && has_begin => Language::Spl,
        Some("tip") => Language::Tip,
        _ if has_c_word && !has_block_words => Language::C,
        None | Some("txt" | "") if is_tip(&text) => Language::Tip,
        Some("spl") => Language::Spl,
        Some("c" | "h" | "i") => Language::C,
        Some("while") => Language::While,
        _ if declares_in_block && !has_block_words => Language::C,
        _ => Language::While,
    }
}

/// It starts with a function that has no type, and has no word of C.
fn is_tip(text: &str) -> bool {
    let mut header = tokens(text).take_while(|token| *token != "{");
    let is_name =
        |token: &str| is_word(token) && !["if", "while", "for"].contains(&token.to_ascii_lowercase().as_str());
    header.next().is_some_and(is_name)
        && header.next() == Some("(")
        && header.all(|token| is_word(token) || token == "," || token == ")")
        && tokens(text).any(|token| token == "{")
        && !tokens(text).any(|token| ["int", "void", "printf", "assert"].contains(&token))
}

/// A warning for a text that is taken as While, but is C too and means something else there.
pub fn differs_as_c(source: &Source) -> Option<Diagnostic> {
    let text = Scrubbed::plain(source.text(), false).text;
    if tokens(&text).any(|token| matches!(token, ":=" | "←" | "then")) {
        return None;
    }
    let words: Vec<_> = tokens(&text).collect();
    let is_octal =
        |word: &str| word.len() > 1 && word.starts_with('0') && word.bytes().all(|byte| byte.is_ascii_digit());
    let (mut depth, mut in_for) = (0, false);
    let tests_with_one_sign = words.windows(3).any(|around| {
        match around {
            [before, "(", _] if depth == 0 => {
                depth = 1;
                in_for = *before == "for";
            }
            [_, "(", _] => depth += 1,
            [_, ")", _] => depth -= 1,
            _ => {}
        }
        depth > 0 && !in_for && matches!(around, [before, "=", after] if !"=!<>+-*".contains(before) && *after != "=")
    });
    let as_c = || super::read(source, Language::C).ok();
    let regroups = |warning: &Diagnostic| [NO_CHAIN, TIGHT_NOT].contains(&warning.message.as_str());
    let difference = if tests_with_one_sign {
        "`=` in a condition assigns"
    } else if words.iter().any(|word| is_octal(word)) {
        "a number that starts with 0 is octal"
    } else if declares_twice(&words) {
        "a second declaration of a name makes another variable"
    } else if may_regroup(&words) && as_c()?.warnings.iter().any(regroups) {
        "a condition groups in another way"
    } else {
        return None;
    };
    as_c()?;
    let message = format!("this is read as While, but it is also C, where {difference}: choose with `--language`");
    Some(Diagnostic::at(Span::default(), message))
}

fn declares_twice(words: &[&str]) -> bool {
    let (mut names, mut in_declaration) = (Vec::new(), false);
    for pair in words.windows(2) {
        in_declaration = pair[0] == "int" || (in_declaration && pair[0] != ";");
        if in_declaration && matches!(pair[0], "int" | ",") {
            names.push(pair[1]);
        }
    }
    !names.iter().all_unique()
}

/// Whether a comparison follows a `!` or another comparison, with no `;` or connective between them at its depth.
fn may_regroup(words: &[&str]) -> bool {
    let (mut after_sign, mut outer) = (false, Vec::new());
    words.windows(2).any(|pair| {
        match *pair {
            ["<" | ">" | "=" | "!", "="] => {}
            ["<" | ">" | "=", _] if after_sign => return true,
            ["<" | ">" | "=" | "!", _] => after_sign = true,
            ["(", _] => outer.push(std::mem::take(&mut after_sign)),
            [")", _] => after_sign = outer.pop().unwrap_or_default(),
            [";" | "&" | "|" | "," | "{" | "}", _] => after_sign = false,
            _ => {}
        }
        false
    })
}

fn is_word_char(character: char) -> bool {
    character.is_ascii_alphanumeric() || character == '_'
}

fn is_word(token: &str) -> bool {
    token.starts_with(is_word_char)
}

/// Words, `:=` and single signs, without any language's comments or strings. A directive of C comes as `#`.
fn tokens(mut rest: &str) -> impl Iterator<Item = &str> {
    let (mut closes_comments, mut comments_nest) = (true, true);
    std::iter::from_fn(move || {
        loop {
            rest = rest.trim_ascii_start();
            let line = || rest.find('\n').unwrap_or(rest.len());
            let (length, kept) = match rest.as_bytes() {
                [] => return None,
                [b'/', b'/', ..] => (line(), 0),
                [b'/', b'*', ..] => {
                    let nested = comments_nest.then(|| block_comment(rest.as_bytes(), b"*/", true)).flatten();
                    comments_nest = nested.is_some();
                    (nested.or_else(|| block_comment(rest.as_bytes(), b"*/", false))?, 0)
                }
                [b'(', b'*', next, ..] if *next != b')' && closes_comments => {
                    let length = block_comment(rest.as_bytes(), b"*)", false);
                    closes_comments = length.is_some();
                    length.map_or((1, 1), |length| (length, 0))
                }
                [b'#', ..] => {
                    let is_directive =
                        ["#include", "#define ", "#ifdef ", "#ifndef "].iter().any(|start| rest.starts_with(start));
                    (line(), usize::from(is_directive))
                }
                [b'"', ..] => (rest[1..].find(['"', '\n']).map_or(1, |end| end + 2), 0),
                [b':', b'=', ..] => (2, 2),
                _ => {
                    let word = rest.find(|c| !is_word_char(c)).unwrap_or(rest.len());
                    let length = word.max(rest.chars().next()?.len_utf8());
                    (length, length)
                }
            };
            let token = &rest[..kept];
            rest = &rest[length..];
            if kept > 0 {
                return Some(token);
            }
        }
    })
}
