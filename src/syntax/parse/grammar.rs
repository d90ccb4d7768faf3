//! Runs the grammars of `pest/` on pest's parser, from the tables that `build.rs` makes of them.
//!
//! `pest_derive` would compile each combinator again at each use, which adds half a megabyte to the page's analyser.

use pest::{Atomicity, ParseResult, ParserState, Token};

include!(concat!(env!("OUT_DIR"), "/rules.rs"));

struct Definition {
    kind: Kind,
    /// The bytes at which it may match, as bits. Bit 0 is also the end of the text, and bit 127 all past ASCII.
    starts: u128,
    pattern: Pattern,
}

/// No mark, `_`, `@` and `$`.
enum Kind {
    Normal,
    Silent,
    Atomic,
    CompoundAtomic,
}

enum Pattern {
    Text(&'static str),
    AnyCase(&'static str),
    Range(char, char),
    Until(&'static [&'static str]),
    Any,
    Start,
    End,
    Rule(Rule),
    /// `&` if true, else `!`.
    Ahead(bool, &'static Pattern),
    Optional(&'static Pattern),
    Repeat(&'static Pattern),
    /// The parts after this index never fail.
    Sequence(u8, &'static [Pattern]),
    Choice(&'static [Pattern]),
}

type State<'i> = Box<ParserState<'i, Rule>>;
type Match<'i> = ParseResult<State<'i>>;

/// Where nodes start and end, in order: [`Rule::OPEN`] starts one, and its own rule ends it. None if `root` fails.
pub fn parse(root: Rule, text: &str) -> Option<impl Iterator<Item = (Rule, usize)>> {
    let mut matcher = Matcher { text, pending: Vec::new() };
    let pairs = pest::state(text, |state| matcher.whole(&Pattern::Rule(root), state)).ok()?;
    Some(pairs.tokens().filter_map(|token| match token {
        Token::Start { rule, pos } => Some((rule, pos.pos())),
        Token::End { .. } => None,
    }))
}

/// Each combinator of pest takes a frame, and a web worker's stack is small. So what can no longer fail waits in
/// `pending` until those frames have returned, and the inside of a bracket takes no more stack than its outside.
struct Matcher<'i> {
    text: &'i str,
    /// The last comes first.
    pending: Vec<Pending>,
}

enum Pending {
    /// A part of a sequence.
    Next(&'static Pattern),
    /// A further turn of a repetition, if there is one.
    Again(&'static Pattern),
    Close(Rule),
}

impl<'i> Matcher<'i> {
    fn whole(&mut self, pattern: &Pattern, state: State<'i>) -> Match<'i> {
        let floor = self.pending.len();
        let mut state = self.begin(pattern, state)?;
        while self.pending.len() > floor
            && let Some(pending) = self.pending.pop()
        {
            state = match pending {
                Pending::Next(part) => self.past_blanks(state).and_then(|state| self.begin(part, state)),
                Pending::Again(inner) => self.turn(inner, true, state),
                Pending::Close(rule) => mark(rule, state),
            }?;
        }
        Ok(state)
    }

    /// Matches as much as decides whether the pattern matches, and leaves the rest pending. A failure changes nothing.
    fn begin(&mut self, pattern: &Pattern, state: State<'i>) -> Match<'i> {
        match *pattern {
            Pattern::Text(text) => state.match_string(text),
            Pattern::AnyCase(text) => state.match_insensitive(text),
            Pattern::Range(low, high) => state.match_range(low..high),
            Pattern::Until(ends) => state.skip_until(ends),
            Pattern::Any => state.skip(1),
            Pattern::Start => state.start_of_input(),
            Pattern::End => state.end_of_input(),
            Pattern::Rule(rule) => self.rule(rule, state),
            Pattern::Ahead(holds, inner) => state.lookahead(holds, |state| self.whole(inner, state)),
            Pattern::Optional(inner) => self.begin(inner, state).or_else(Ok),
            Pattern::Repeat(inner) => self.turn(inner, false, state),
            Pattern::Choice(options) => self.first_of(options, state),
            Pattern::Sequence(decisive, parts) => self.attempt(state, |matcher, mut state| {
                let decisive = usize::from(decisive);
                for part in &parts[..decisive] {
                    state = matcher.whole(part, state).and_then(|state| matcher.past_blanks(state))?;
                }
                matcher.pending.extend(parts[decisive + 1..].iter().rev().map(Pending::Next));
                matcher.begin(&parts[decisive], state)
            }),
        }
    }

    fn first_of(&mut self, options: &[Pattern], mut state: State<'i>) -> Match<'i> {
        for option in options {
            match self.begin(option, state) {
                Err(unmoved) => state = unmoved,
                matched => return matched,
            }
        }
        Err(state)
    }

    /// Undoes what `body` did if it fails.
    fn attempt(&mut self, state: State<'i>, body: impl FnOnce(&mut Self, State<'i>) -> Match<'i>) -> Match<'i> {
        let floor = self.pending.len();
        state.sequence(|state| body(self, state)).inspect_err(|_| self.pending.truncate(floor))
    }

    fn rule(&mut self, rule: Rule, state: State<'i>) -> Match<'i> {
        let Definition { kind, pattern, .. } = &DEFINITIONS[rule as usize];
        let atomicity = match kind {
            _ if !self.may_start(rule, &state) => return Err(state),
            // A token has no parts.
            _ if state.atomicity() == Atomicity::Atomic => return self.begin(pattern, state),
            Kind::Silent => return self.begin(pattern, state),
            Kind::Normal => None,
            Kind::Atomic => Some(Atomicity::Atomic),
            Kind::CompoundAtomic => Some(Atomicity::CompoundAtomic),
        };
        self.attempt(state, |matcher, state| {
            let state = mark(Rule::OPEN, state)?;
            matcher.pending.push(Pending::Close(rule));
            match atomicity {
                Some(atomicity) => state.atomic(atomicity, |state| matcher.whole(pattern, state)),
                None => matcher.begin(pattern, state),
            }
        })
    }

    fn turn(&mut self, inner: &'static Pattern, skips: bool, state: State<'i>) -> Match<'i> {
        self.pending.push(Pending::Again(inner));
        let turn = match skips && self.is_at_blank(&state) {
            true => state.sequence(|state| self.past_blanks(state).and_then(|state| self.begin(inner, state))),
            false => self.begin(inner, state),
        };
        turn.or_else(|unmoved| {
            self.pending.pop();
            Ok(unmoved)
        })
    }

    fn may_start(&self, rule: Rule, state: &State<'i>) -> bool {
        let next = self.text.as_bytes().get(state.position().pos()).map_or(0, |&byte| byte.min(127));
        DEFINITIONS[rule as usize].starts >> next & 1 == 1
    }

    fn is_at_blank(&self, state: &State<'i>) -> bool {
        state.atomicity() == Atomicity::NonAtomic && self.may_start(Rule::WHITESPACE, state)
    }

    fn past_blanks(&mut self, state: State<'i>) -> Match<'i> {
        let blank = &DEFINITIONS[Rule::WHITESPACE as usize].pattern;
        if self.is_at_blank(&state) { state.repeat(|state| self.whole(blank, state)) } else { Ok(state) }
    }
}

/// Records the place, as an empty node.
fn mark(rule: Rule, state: State<'_>) -> Match<'_> {
    state.rule(rule, Ok)
}
