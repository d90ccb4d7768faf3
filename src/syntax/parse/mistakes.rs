//! Says, in the user's words, what the grammars found missing.

use super::tree::{Node, Rule, Tree};
use crate::options::Language;
use crate::source::{Diagnostic, Span, suggestion};
use crate::syntax::refusals::unsupported;
use crate::syntax::text::scrub::TYPE_MARK;

const LONGEST_QUOTE: usize = 40;
const NO_POWER: &str = ": there is no operator for a power, so write it as a product";

/// The words to suggest for a misspelt one.
fn keywords(language: Language) -> impl Iterator<Item = &'static str> {
    let words = match language {
        Language::While => {
            "while if then else fi endif done do od end begin skip assert assume invariant decreases repeat until \
             for goto break continue halt print input var int"
        }
        Language::Spl => "while if then else endif done do end begin skip assert assume halt fail",
        Language::Tip => "var while else output error return",
        Language::C => "int unsigned long short char const void return goto else case",
    };
    words.split(' ')
}

/// What follows "expected a type".
fn type_hint(language: Language) -> &'static str {
    match language {
        Language::While => ": write `int`, or a range such as `1..100`",
        Language::Spl => ": write `int` or `real`",
        Language::C | Language::Tip => ": write `int` before the name",
    }
}

/// The word, number or sign that starts `text`.
pub fn first_token(text: &str) -> &str {
    let is_word = |c: char| c.is_alphanumeric() || c == '_';
    let word: usize = text.chars().take(LONGEST_QUOTE).take_while(|&c| is_word(c)).map(char::len_utf8).sum();
    let sign = [":=", "==", "<=", ">=", "!=", "&&", "||", "*/", "++", "--"].into_iter().find(|s| text.starts_with(s));
    &text[..word.max(sign.map_or(0, str::len)).max(text.chars().next().map_or(0, char::len_utf8))]
}

fn is_blank(character: char) -> bool {
    matches!(character, ' ' | '\n') || character == TYPE_MARK
}

/// A place in the scrubbed text, between two tokens.
pub struct Gap<'a> {
    tree: &'a Tree<'a>,
    /// Where the next token starts.
    at: usize,
    /// The text up to the end of the token before.
    before: &'a str,
    found: &'a str,
}

impl<'a> Gap<'a> {
    pub fn at(tree: &'a Tree<'a>, offset: usize) -> Self {
        let text = &tree.scrubbed.text;
        let rest = text[offset..].trim_start_matches(is_blank);
        Gap {
            tree,
            at: text.len() - rest.len(),
            before: text[..offset].trim_end_matches(is_blank),
            found: first_token(rest),
        }
    }

    fn previous(&self) -> &'a str {
        let mut rest = self.before.trim_end_matches(|c: char| c.is_ascii_alphanumeric() || c == '_' || c == '\'');
        if rest.len() == self.before.len() {
            rest = rest.trim_end_matches([':', '=', '<', '>', '!', '&', '|', '+', '-']);
        }
        match self.before.len() - rest.len() {
            1..=LONGEST_QUOTE => &self.before[rest.len()..],
            _ => &self.before[self.before.char_indices().next_back().map_or(0, |last| last.0)..],
        }
    }

    fn found_span(&self) -> Span {
        self.tree.scrubbed.span(self.at, self.at + self.found.len())
    }

    fn previous_span(&self) -> Span {
        self.tree.scrubbed.span(self.before.len() - self.previous().len(), self.before.len())
    }

    fn ends_line(&self) -> bool {
        self.found.is_empty() || self.tree.scrubbed.text[self.before.len()..self.at].contains('\n')
    }

    /// Points at what came in its place, or at the last token of a line that stops short.
    pub fn expected(&self, what: &str, hint: &str) -> Diagnostic {
        let after = if self.before.is_empty() { String::new() } else { format!(" after `{}`", self.previous()) };
        if self.ends_line() && !self.before.is_empty() {
            return Diagnostic::at(self.previous_span(), format!("expected {what}{after}{hint}"));
        }
        self.foreign_character().unwrap_or_else(|| {
            let found = if self.found.is_empty() { "nothing".to_owned() } else { format!("`{}`", self.found) };
            Diagnostic::at(self.found_span(), format!("expected {what}{after}, but found {found}{hint}"))
        })
    }

    fn foreign_character(&self) -> Option<Diagnostic> {
        if self.found == "`" {
            return Some(Diagnostic::at(self.found_span(), "a backquote means nothing here: remove it"));
        }
        let character =
            self.found.chars().next().filter(|c| !c.is_ascii_graphic() && !"≤≥≠∧∨¬×÷·←∞∈→⇒⟹≡⊤⊥▯□".contains(*c))?;
        let message = match character {
            char::REPLACEMENT_CHARACTER => "this character was lost in reading the file: save it as UTF-8".to_owned(),
            letter if letter.is_alphanumeric() => format!("a name cannot hold `{letter}`: use a–z, A–Z, 0–9 and `_`"),
            other => format!("the character `{}` (U+{:04X}) means nothing here", other.escape_debug(), other as u32),
        };
        Some(Diagnostic::at(self.found_span(), message))
    }

    fn hint(&self) -> &'static str {
        match (self.tree.language, self.found) {
            (_, "*/") => ": no comment is open here",
            (Language::Spl | Language::C | Language::Tip, ":=") => {
                ": an assignment is written with `=` in this language"
            }
            (Language::Tip, "=") => ": TIP compares with `==`",
            (Language::Tip, "&&" | "||" | "!") => ": TIP has no connectives, so nest the tests",
            (Language::Spl, "&&") => ": Spl writes `and`",
            (Language::Spl, "||") => ": Spl writes `or`",
            (Language::Spl, "!") => ": Spl writes `not`",
            (Language::Spl, "mod") => ": Spl writes `%`",
            (Language::Spl, "div") => ": Spl writes `/_i`",
            (Language::Spl, "random") => ": `random` can only be the whole right side of an assignment",
            (Language::While, ":=") => ": an assignment starts with a variable",
            (Language::Spl, "(") => ": a call can only be the whole right side of an assignment",
            (Language::While | Language::Spl | Language::Tip, "^") => NO_POWER,
            (_, "*") if self.before.ends_with('*') => NO_POWER,
            (_, "<" | ">" | "/") if self.previous() == "=" => ": the comparisons are `<=`, `>=` and `!=`",
            (_, "6") if self.tree.scrubbed.text[self.at..].starts_with("6=") => {
                ": a PDF turns `≠` into `6=`; write `!=`"
            }
            _ => "",
        }
    }

    pub fn expected_word(&self, word: &str) -> Diagnostic {
        self.expected(&format!("`{word}`"), self.hint())
    }

    fn starts_c_statement(&self) -> bool {
        !self.found.is_empty() && (self.before.is_empty() || self.before.ends_with([';', '{', '}']))
    }

    /// On the same line.
    fn follows_expression(&self) -> bool {
        let ends_here = |node: Node| node.rule() == Rule::while_expression && node.range().end == self.before.len();
        !self.ends_line() && self.tree.nodes().any(ends_here)
    }

    fn misplaced_bracket(&self) -> Diagnostic {
        let message = match self.tree.language {
            _ if self.tree.root == Rule::condition => "this condition cannot speak of the cells of arrays",
            Language::While if self.found == "array" => "write the type of an array as in `array[0..9]`",
            Language::While => "a cell is written `a[i]`, with no space after the name, and assigned on its own",
            Language::C => "only the name of an array can be indexed, as in `a[i]`",
            _ => "arrays are not supported in this language: write the program in While or C",
        };
        Diagnostic::at(self.found_span(), message)
    }

    fn missing_statement(&self) -> Diagnostic {
        let message = match (self.tree.language, self.found) {
            (_, "[") if self.before.len() == self.at && self.at > 0 => return self.misplaced_bracket(),
            (Language::Spl, "proc" | "var" | "begin") => {
                format!("expected a statement or `end` before this `{}`", self.found)
            }
            _ if self.follows_expression() => return self.expected("an operator or `;`", self.hint()),
            (_, found) => format!("a statement cannot start with `{found}`{}", self.hint()),
        };
        self.foreign_character().unwrap_or_else(|| Diagnostic::at(self.found_span(), message))
    }

    fn missing_expression(&self) -> Diagnostic {
        let next = Gap::at(self.tree, self.at + self.found.len());
        if next.found == ":=" && !self.ends_line() {
            return Diagnostic::at(next.found_span(), "an expression cannot assign: a comparison is written `=`");
        }
        self.expected("an expression", self.hint())
    }

    /// After a word that starts a statement.
    fn missing_assignment(&self) -> Diagnostic {
        let word = self.previous().trim_start_matches(|c: char| c.is_ascii_digit());
        let (earlier, is_spl) = (&self.before[..self.before.len() - word.len()], self.tree.language == Language::Spl);
        let near = match word {
            "fi" if is_spl => "; did you mean `endif`?".to_owned(),
            "od" if is_spl => "; did you mean `done`?".to_owned(),
            _ if word.len() < 2 || [":=", "==", "+", "-"].contains(&self.found) => String::new(),
            _ => suggestion(word, keywords(self.tree.language)),
        };
        match self.found {
            "[" => self.misplaced_bracket(),
            // A character that cuts a word short is the mistake, whatever the first part looks like.
            _ if !near.is_empty() && (self.before.len() < self.at || self.foreign_character().is_none()) => {
                Diagnostic::at(self.previous_span(), format!("`{word}` starts no statement{near}"))
            }
            _ if earlier.trim_end_matches(' ').ends_with(|c: char| c.is_ascii_digit()) => {
                Gap::at(self.tree, earlier.len()).expected("an operator or `;`", "")
            }
            _ if self.tree.language != Language::While => self.expected_word("="),
            _ => self.expected("`:=`", ""),
        }
    }

    fn missing_closer(&self, opener: char, closer: char) -> Diagnostic {
        let mut depth = 0;
        let start = self.before.rfind(|c| {
            depth += i32::from(c == closer) - i32::from(c == opener);
            depth < 0
        });
        let start = start.unwrap_or(0);
        let place = self.tree.source.position(self.tree.scrubbed.span(start, start).start);
        let what = format!("`{closer}`");
        match self.hint() {
            "" => self
                .expected(&what, &format!(": the `{opener}` at line {}, column {} is open", place.line, place.column)),
            hint => self.expected(&what, hint),
        }
    }
}

/// None unless the node marks a mistake.
pub fn explain<'a>(tree: &'a Tree<'a>, node: Node<'a>) -> Option<Diagnostic> {
    let gap = || Gap::at(tree, node.range().start);
    Some(match node.rule() {
        Rule::missing_statement => gap().missing_statement(),
        Rule::missing_assignment => gap().missing_assignment(),
        Rule::missing_expression if tree.language == Language::C && gap().starts_c_statement() => {
            gap().missing_statement()
        }
        Rule::missing_expression => gap().missing_expression(),
        Rule::missing_operator => gap().expected("an operator", ""),
        Rule::missing_name => gap().expected("a name", ""),
        Rule::missing_type if gap().found == "array" => gap().misplaced_bracket(),
        Rule::missing_type => gap().expected("a type", type_hint(tree.language)),
        Rule::missing_colon => gap().expected("`:`", ": each variable has its own type, as in `x:int, y:int`"),
        Rule::missing_close_paren => gap().missing_closer('(', ')'),
        Rule::missing_bracket => gap().missing_closer('[', ']'),
        Rule::missing_comma => gap().expected("`,`", ": a range has two ends, as in `[0, 10]`"),
        Rule::missing_semicolon => gap().expected_word(";"),
        Rule::missing_open_paren => gap().expected_word("("),
        Rule::missing_then => gap().expected_word("then"),
        Rule::missing_do => gap().expected_word("do"),
        Rule::missing_arrow => gap().expected_word("->"),
        Rule::missing_brace if tree.language == Language::C => gap().expected("`{`", ""),
        Rule::missing_brace => {
            gap().expected("`{`", ": a function needs its body, and a call a variable for its result")
        }
        Rule::tip_pointer => unsupported(gap().found_span(), "pointers"),
        Rule::tip_record | Rule::tip_field => unsupported(gap().found_span(), "records"),
        Rule::missing_to => gap().expected_word("to"),
        Rule::missing_begin if gap().found == "*/" => gap().missing_statement(),
        Rule::missing_begin => {
            gap().expected("`begin`", ": a program is `var x:int; begin … end`, after any procedures")
        }
        Rule::missing_returns => gap().expected("`returns`", ": write `returns ()` if there is no result"),
        Rule::missing_body => gap().expected("`{` or `;`", ""),
        Rule::missing_close_brace => gap().expected("`,` or `}`", ""),
        Rule::missing_label_end => gap().expected("`:`", ""),
        Rule::missing_call => gap().expected("a call", ": only a procedure gives several results"),
        Rule::refused_name => {
            Diagnostic::at(gap().found_span(), format!("`{}` cannot name a variable: choose another name", gap().found))
        }
        Rule::refused_array => gap().misplaced_bracket(),
        Rule::refused_type if gap().found == "string" => unsupported(gap().found_span(), "strings"),
        Rule::refused_type => {
            let (word, near) = (gap().found, suggestion(gap().found, keywords(tree.language)));
            let fix = if near.is_empty() { ": use `int` or `unsigned`" } else { &near };
            Diagnostic::at(gap().found_span(), format!("`{word}` is not a type that Nabla knows{fix}"))
        }
        Rule::refused_word => unsupported(gap().found_span(), &format!("{}s", gap().found)),
        _ => return None,
    })
}
