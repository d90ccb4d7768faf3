//! CommonMark, with tables and TeX, to a tree of blocks.

use std::iter::Peekable;
use std::ops::Range;

use pulldown_cmark::{Alignment, CodeBlockKind, Event, Options, Parser, Tag, TagEnd};

use super::data::{LessonAlignment, LessonBlock as Block, LessonInline as Inline};
use crate::limits;

/// A fenced block of code.
pub struct Fence {
    /// Where it starts in the text.
    pub offset: usize,
    /// What follows the opening backquotes.
    pub info: String,
    pub body: String,
}

/// The top-level blocks, each with its offset. `fenced` says what a fenced block stands for, if anything.
/// The error is the offset at which quotes, lists or emphasis are nested too deeply.
pub fn read(text: &str, fenced: &mut dyn FnMut(Fence) -> Option<Block>) -> Result<Vec<(usize, Block)>, usize> {
    let parser = Parser::new_ext(text, Options::ENABLE_TABLES | Options::ENABLE_MATH);
    let events: Vec<(Event, Range<usize>)> = parser.into_offset_iter().collect();
    let mut depth = 0;
    for (event, range) in &events {
        match event {
            Event::Start(_) if depth == limits::LESSON_NESTING => return Err(range.start),
            Event::Start(_) => depth += 1,
            Event::End(_) => depth -= 1,
            _ => {}
        }
    }
    let mut reader = Reader { events: events.into_iter().peekable(), fenced };
    let mut blocks = Vec::new();
    while let Some((_, range)) = reader.events.peek() {
        let offset = range.start;
        blocks.extend(reader.block().map(|block| (offset, block)));
    }
    Ok(blocks)
}

/// The words alone, as for a title.
pub fn plain_text(content: &[Inline]) -> String {
    let text = |inline: &Inline| match inline {
        Inline::Text { text } | Inline::Code { text } | Inline::Maths { tex: text, .. } => text.clone(),
        Inline::Emphasis { content } | Inline::Strong { content } | Inline::Link { content, .. } => plain_text(content),
        Inline::Break => " ".into(),
    };
    content.iter().map(text).collect()
}

/// Whether following it can only open a page or a mail.
fn is_safe(address: &str) -> bool {
    let before_path = address.split(['/', '?', '#']).next().unwrap_or_default();
    before_path.split_once(':').is_none_or(|(scheme, _)| ["http", "https", "mailto"].contains(&&*scheme.to_lowercase()))
}

fn starts_a_block(event: &Event) -> bool {
    match event {
        Event::Start(Tag::Emphasis | Tag::Strong | Tag::Link { .. } | Tag::Image { .. }) => false,
        Event::Start(_) | Event::Rule => true,
        _ => false,
    }
}

struct Reader<'a, 'f> {
    events: Peekable<std::vec::IntoIter<(Event<'a>, Range<usize>)>>,
    fenced: &'f mut dyn FnMut(Fence) -> Option<Block>,
}

impl Reader<'_, '_> {
    /// Reads items up to the end of the element that is open, and that end.
    fn until_end<T>(&mut self, item: impl Fn(&mut Self) -> Option<T>) -> Vec<T> {
        let mut items = Vec::new();
        while self.events.peek().is_some_and(|(event, _)| !matches!(event, Event::End(_))) {
            items.extend(item(self));
        }
        self.events.next();
        items
    }

    /// The content of the element that starts at the next event.
    fn children<T>(&mut self, item: impl Fn(&mut Self) -> Option<T>) -> Option<Vec<T>> {
        self.events.next()?;
        Some(self.until_end(item))
    }

    fn block(&mut self) -> Option<Block> {
        let Some((event, range)) = self.events.next_if(|(event, _)| starts_a_block(event)) else {
            return Some(self.bare_paragraph());
        };
        let Event::Start(tag) = event else { return Some(Block::Rule) };
        Some(match tag {
            Tag::Heading { level, .. } => {
                Block::Heading { level: level as usize, content: self.until_end(Self::inline) }
            }
            Tag::BlockQuote(_) => Block::Quote { blocks: self.until_end(Self::block) },
            Tag::List(start) => Block::List {
                start: start.and_then(|start| u32::try_from(start).ok()),
                items: self.until_end(|reader| reader.children(Self::block)),
            },
            Tag::Table(alignments) => Block::Table {
                alignments: alignments.into_iter().map(alignment).collect(),
                rows: self.until_end(|reader| reader.children(|reader| reader.children(Self::inline))),
            },
            Tag::CodeBlock(CodeBlockKind::Fenced(info)) => {
                let body = self.verbatim();
                return (self.fenced)(Fence { offset: range.start, info: info.to_string(), body });
            }
            Tag::CodeBlock(CodeBlockKind::Indented) | Tag::HtmlBlock => Block::Code { text: self.verbatim() },
            _ => Block::Paragraph { content: self.until_end(Self::inline) },
        })
    }

    /// An item of a tight list holds its text with no paragraph around it.
    fn bare_paragraph(&mut self) -> Block {
        let mut content = Vec::new();
        while self.events.peek().is_some_and(|(next, _)| !starts_a_block(next) && *next != Event::End(TagEnd::Item)) {
            content.extend(self.inline());
        }
        Block::Paragraph { content }
    }

    fn verbatim(&mut self) -> String {
        plain_text(&self.until_end(Self::inline))
    }

    fn inline(&mut self) -> Option<Inline> {
        Some(match self.events.next()?.0 {
            Event::Text(text) | Event::Html(text) | Event::InlineHtml(text) => Inline::Text { text: text.to_string() },
            Event::Code(text) => Inline::Code { text: text.to_string() },
            Event::InlineMath(tex) => Inline::Maths { tex: tex.to_string(), display: false },
            Event::DisplayMath(tex) => Inline::Maths { tex: tex.to_string(), display: true },
            Event::SoftBreak => Inline::Text { text: " ".into() },
            Event::HardBreak => Inline::Break,
            Event::Start(Tag::Strong) => Inline::Strong { content: self.until_end(Self::inline) },
            Event::Start(Tag::Link { dest_url, link_type, .. } | Tag::Image { dest_url, link_type, .. }) => {
                let scheme = if link_type == pulldown_cmark::LinkType::Email { "mailto:" } else { "" };
                let address = format!("{scheme}{dest_url}");
                let mut content = self.until_end(Self::inline);
                if content.is_empty() {
                    content.push(Inline::Text { text: address.clone() });
                }
                if is_safe(&address) {
                    Inline::Link { address, content }
                } else {
                    Inline::Text { text: plain_text(&content) }
                }
            }
            Event::Start(_) => Inline::Emphasis { content: self.until_end(Self::inline) },
            _ => return None,
        })
    }
}

fn alignment(alignment: Alignment) -> LessonAlignment {
    match alignment {
        Alignment::None | Alignment::Left => LessonAlignment::Left,
        Alignment::Center => LessonAlignment::Center,
        Alignment::Right => LessonAlignment::Right,
    }
}
