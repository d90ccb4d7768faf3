//! Two configurations on one program, point by point.

mod side;

use std::rc::Rc;

use side::Side;

use super::answers::options_of;
use super::answers::*;
use super::meaning::{Inclusion, Judge};
use super::ration::window;
use super::subject::{SLICE, Subject};
use super::wording::{capitalised, counted, listed};
use crate::analysis::facts::Index;
use crate::analysis::suitability::still_relevant;
use crate::analysis::{self, Analysis, Problem};
use crate::cfg::{Cfg, PointId};
use crate::domain::Fact;
use crate::limits;
use crate::math::Formula;
use crate::options::Options;
use crate::source::Outcome;

/// The other analysis, and the points compared so far.
pub struct Rival {
    asked: OptionMap,
    analysis: Analysis,
    /// Both give the program one meaning.
    agrees: bool,
    /// By point of the main analysis: the one with its name.
    namesakes: Vec<Option<PointId>>,
    /// Its meter counts all the work of comparing.
    judge: Judge,
    /// Without the texts of the states, which are written only for the rows on display.
    rows: Vec<ComparedPoint>,
    verdicts: Option<Vec<Option<Verdict>>>,
}

/// The two graphs may differ, as under `--points compact`.
fn namesakes(ours: &Cfg, theirs: &Cfg) -> Vec<Option<PointId>> {
    let mut named = Vec::new();
    for (point, at) in theirs.points.iter().enumerate() {
        at.names.iter().for_each(|name| named.push((name.to_string(), point)));
    }
    named.sort();
    let namesake = |at: &crate::cfg::Point| {
        let name = at.names.first()?.to_string();
        named.binary_search_by_key(&&name, |entry| &entry.0).ok().map(|index| named[index].1)
    };
    ours.points.iter().map(namesake).collect()
}

/// From whether the left lies within the right, and the right within the left.
fn precision(inclusions: [Option<bool>; 2]) -> Precision {
    match inclusions {
        [Some(true), Some(true)] => Precision::Equal,
        [Some(true), Some(false)] => Precision::More,
        [Some(false), Some(true)] => Precision::Less,
        [Some(false), Some(false)] => Precision::Incomparable,
        _ => Precision::Unknown,
    }
}

fn title(analysis: &Analysis, options: &Options) -> String {
    let domains = analysis.model.domains.iter().map(|entry| entry.title.as_str()).collect::<Vec<_>>().join(" × ");
    match options.clone().without("domain").without("language").to_string() {
        rest if rest.is_empty() => domains,
        rest => format!("{domains}, {rest}"),
    }
}

impl Rival {
    fn start(subject: &Subject, asked: &OptionMap) -> Outcome<Rival> {
        let (program, changes) = (subject.analysis.program(), options_of(asked).expanded()?);
        let inherited = still_relevant(&subject.analysis.model.options.expanded()?, &changes);
        let options = changes.over(&inherited).with("language", program.language.name());
        let analysis = Analysis::of(Rc::new(analysis::Program::load(program.source.clone(), None, &options)?), false)?;
        let semantics = |program: &analysis::Program| program.fixed_options().map(|fixed| fixed.without("language"));
        Ok(Rival {
            asked: asked.clone(),
            agrees: semantics(program)? == semantics(analysis.program())?,
            namesakes: namesakes(subject.cfg(), analysis.cfg()),
            analysis,
            judge: Judge::new(subject.cfg().variables.clone()),
            rows: Vec::new(),
            verdicts: None,
        })
    }

    fn has_budget(&self) -> bool {
        self.judge.work() < limits::COMPARISON_WORK
    }

    fn includes(&self, outer: &Formula, inner: &Formula) -> Option<bool> {
        match self.judge.includes(outer, inner) {
            Inclusion::Holds => Some(true),
            Inclusion::Broken(_) => Some(false),
            Inclusion::Undecided => None,
        }
    }

    fn row(&self, main: &Analysis, point: PointId) -> ComparedPoint {
        let (left, right, alpha, loss) = Default::default();
        let mut row = ComparedPoint { point, left, right, precision: Precision::Unknown, alpha, loss };
        let is_worth_it = main.is_complete() && self.analysis.is_complete() && self.has_budget();
        let Some(other) = self.namesakes[point].filter(|_| is_worth_it) else { return row };
        let work = || main.model.all_work() + self.analysis.model.all_work();
        let before = work();
        let (left, right) = (Side::new(main, point), Side::new(&self.analysis, other));
        row.precision = self.precision(&left, &right);
        if left.is_exact() != right.is_exact() {
            let (exact, computed) = if left.is_exact() { (&left, &right) } else { (&right, &left) };
            (row.alpha, row.loss) = self.losses(exact, computed, &left).unzip();
        }
        self.judge.charge((work() - before) as usize);
        row
    }

    fn precision(&self, left: &Side, right: &Side) -> Precision {
        if let Some((a, b)) = left.formula(left, &self.judge).zip(right.formula(left, &self.judge)) {
            let within = |outer: &Side, inner: &Side, big, small| {
                // Soundness says so, and checking a large set state by state is slow.
                if self.agrees && inner.is_exact() && outer.is_invariant() {
                    Some(true)
                } else {
                    self.includes(big, small)
                }
            };
            return precision([within(right, left, &b, &a), within(left, right, &a, &b)]);
        }
        let model = &left.analysis.model;
        if model.settings.domains != right.analysis.model.settings.domains {
            return Precision::Unknown;
        }
        let (a, b) = (model.facts(left.point, &left.parts), right.analysis.model.facts(right.point, &right.parts));
        self.judge.charge(100 * (a.len() + b.len()));
        let within = |small: &[Fact], big: &[Fact]| {
            let big = Index::new(big);
            Some(small.iter().all(|fact| big.has(fact)))
        };
        match (&model.problem, [within(&a, &b), within(&b, &a)]) {
            (_, [Some(true), Some(true)]) => Precision::Equal,
            (Problem::Sets(sets), [forth, back]) if sets.is_about_every_path() => precision([back, forth]),
            (Problem::Sets(_), inclusions) => precision(inclusions),
            _ => Precision::Unknown,
        }
    }

    /// By check of the main analysis.
    fn verdicts(&self, subject: &Subject) -> Vec<Option<Verdict>> {
        let (checks, verdicts) = (&self.analysis.cfg().checks, self.analysis.verdicts());
        let key = |&check: &usize| (checks[check].span, checks[check].kind);
        let mut order: Vec<usize> = (0..verdicts.len()).collect();
        order.sort_by_key(key);
        let ours = &subject.cfg().checks[..subject.verdicts().len()];
        let theirs = |check: &crate::cfg::Check| order.binary_search_by_key(&(check.span, check.kind), key).ok();
        ours.iter().map(|check| theirs(check).map(|at| (&verdicts[order[at]]).into())).collect()
    }

    /// α of the reachable set, and what stands between that set and the computed state.
    fn losses(&self, exact: &Side, computed: &Side, left: &Side) -> Option<(String, &'static str)> {
        let numeric = computed.analysis.model.numeric()?;
        let (domain, meter, set) = (&numeric.domain, &numeric.setup.meter, exact.formula(computed, &self.judge)?);
        // A formula does not say which variables are assigned, so that much is taken from the computed state.
        let whole = computed.parts[1..].iter().fold(computed.parts[0].clone(), |all, part| domain.join(&all, part));
        let around = if domain.tracks_initialization() { whole } else { domain.top() };
        let work = meter.work() + limits::COMPARISON_WORK.saturating_sub(self.judge.work());
        let best = Side { parts: vec![meter.aside(|| numeric.abstraction(&around, &set, work))?], ..*computed };
        let formula = |side: &Side| side.formula(left, &self.judge);
        let (set, alpha, state) = (formula(exact)?, formula(&best)?, formula(computed)?);
        let loss = match (self.includes(&set, &alpha), self.includes(&alpha, &state)) {
            (Some(true), Some(true)) => "Nothing is lost.",
            (Some(true), Some(false)) => "The domain could say it exactly; the iteration loses it.",
            (Some(false), Some(true)) => "This is the best that the domain can say.",
            (Some(false), Some(false)) => "The domain loses some, and the iteration more.",
            (None, Some(true)) => "The iteration loses nothing.",
            (None, Some(false)) => "The iteration loses some.",
            (_, None) => "The states are too large to compare.",
        };
        Some((best.text(), loss))
    }

    fn summary(&self, main: &Analysis) -> String {
        if let Some((_, side)) = [(main, "left"), (&self.analysis, "right")].iter().find(|(it, _)| !it.is_complete()) {
            return format!(
                "The analysis on the {side} stopped before a fixpoint, so its states are iterates and are not compared."
            );
        }
        let kinds = [
            (Precision::More, "the left is more precise"),
            (Precision::Less, "the right is more precise"),
            (Precision::Incomparable, "each knows something that the other does not"),
            (Precision::Unknown, "they could not be compared"),
        ];
        let clause = |(kind, words): (Precision, &str)| {
            let count = self.rows.iter().filter(|row| row.precision as u8 == kind as u8).count();
            (count > 0).then(|| format!("{words} at {}", counted(count, "point")))
        };
        match kinds.into_iter().filter_map(clause).collect::<Vec<_>>() {
            clauses if !self.has_budget() && !clauses.is_empty() => {
                let (found, limit) = (capitalised(&listed(clauses)), limits::COMPARISON_WORK);
                format!("{found}. The comparison stopped at its limit of {limit} units of work.")
            }
            clauses if clauses.is_empty() => "Both say the same at every point.".into(),
            clauses => capitalised(&listed(clauses)) + ".",
        }
    }
}

impl Subject {
    pub fn compare(&self, request: &CompareRequest) -> Outcome<Option<Comparison>> {
        let mut slot = self.findings.rival.borrow_mut();
        let mut rival = match slot.take().filter(|rival| rival.asked == request.options) {
            Some(rival) => rival,
            None => Rival::start(self, &request.options)?,
        };
        rival.analysis.run(SLICE)?;
        let (rival, total) = (slot.insert(rival), self.cfg().points.len());
        let pause = rival.judge.work() + SLICE;
        while rival.analysis.status != analysis::Status::Running
            && rival.rows.len() < total
            && rival.judge.work() < pause
        {
            let row = rival.row(&self.analysis, rival.rows.len());
            rival.rows.push(row);
        }
        if rival.rows.len() < total {
            return Ok(None);
        }
        let verdicts = rival.verdicts.take().unwrap_or_else(|| rival.verdicts(self));
        let verdicts = rival.verdicts.insert(verdicts).clone();
        let text = |analysis, point| self.rationed(&|| Side::new(analysis, point).text());
        let written = |row: &ComparedPoint| ComparedPoint {
            left: text(&self.analysis, row.point),
            right: rival.namesakes[row.point].map_or("—".into(), |point| text(&rival.analysis, point)),
            ..row.clone()
        };
        Ok(Some(Comparison {
            verdicts,
            left_title: title(&self.analysis, &self.analysis.model.options),
            right_title: title(&rival.analysis, &options_of(&request.options)),
            summary: rival.summary(&self.analysis),
            total,
            rows: rival.rows[window(total, request.count, Some(request.first), 0)].iter().map(written).collect(),
        }))
    }
}
