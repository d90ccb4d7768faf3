//! Two configurations on one program, point by point.

use std::rc::Rc;

use super::meaning::{Inclusion, Judge};
use super::menus::options_of;
use super::outline::counted;
use super::protocol::*;
use super::sentence::{capitalised, listed};
use super::subject::{SLICE, Subject};
use super::table::window;
use crate::analysis::suitability::still_relevant;
use crate::analysis::{self, Analysis, Problem, abstraction};
use crate::catalog::Group;
use crate::cfg::PointId;
use crate::domain::State;
use crate::limits;
use crate::math::{Constraint, Formula, Linear};
use crate::options::{Options, Pass};
use crate::source::Outcome;

/// The other analysis, and the points compared so far.
pub struct Rival {
    asked: OptionMap,
    analysis: Analysis,
    judge: Judge,
    rows: Vec<ComparedPoint>,
    verdicts: Option<Vec<Option<Verdict>>>,
}

/// One analysis's result at one point.
struct Side<'a> {
    analysis: &'a Analysis,
    point: PointId,
    parts: Vec<State>,
}

impl<'a> Side<'a> {
    fn new(analysis: &'a Analysis, point: PointId) -> Self {
        Side { analysis, point, parts: analysis.last_pass().parts(point, analysis.steps()) }
    }

    fn text(&self) -> String {
        self.analysis.model.text(self.point, &self.parts)
    }

    /// Over the variables of `other`, which may be numbered differently. None if one has no namesake there.
    fn formula(&self, other: &Side) -> Option<Formula> {
        fn renamed(formula: &Formula, rename: &dyn Fn(&Linear) -> Option<Linear>) -> Option<Formula> {
            let each = |parts: &[Formula]| parts.iter().map(|part| renamed(part, rename)).collect::<Option<_>>();
            Some(match formula {
                Formula::Holds(it) => Formula::Holds(Constraint::new(rename(&it.form)?, it.relation.clone())),
                Formula::All(parts) => Formula::All(each(parts)?),
                Formula::Any(parts) => Formula::Any(each(parts)?),
            })
        }
        let (here, there) = (&self.analysis.model.setup, &other.analysis.model.setup);
        let scope = &other.analysis.cfg().points[other.point].scope;
        let namesake = |var| scope.iter().find(|&&it| there.name(it) == here.name(var) && there.ty(it) == here.ty(var));
        let rename = |form: &Linear| {
            let terms = form.terms().iter().map(|(var, factor)| Some((*namesake(*var)?, factor.clone())));
            Some(Linear::new(terms.collect::<Option<Vec<_>>>()?, form.constant.clone()))
        };
        renamed(&self.analysis.model.formula(self.point, &self.parts)?, &rename)
    }

    /// Whether it is the set of reachable states.
    fn is_exact(&self) -> bool {
        let model = &self.analysis.model;
        model.domains[0].group == Group::Exact && model.settings.passes == [Pass::Forward]
    }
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
    let domains = analysis.model.domains.iter().map(|entry| entry.title).collect::<Vec<_>>().join(" × ");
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
        let judge = Judge::new(subject.cfg().variables.clone());
        Ok(Rival { asked: asked.clone(), analysis, judge, rows: Vec::new(), verdicts: None })
    }

    fn includes(&self, outer: &Formula, inner: &Formula) -> Option<bool> {
        match (self.judge.work() < limits::WORK).then(|| self.judge.includes(outer, inner))? {
            Inclusion::Holds => Some(true),
            Inclusion::Broken(_) => Some(false),
            Inclusion::Undecided => None,
        }
    }

    fn row(&self, main: &Analysis, point: PointId) -> ComparedPoint {
        let left = Side::new(main, point);
        let mut row = ComparedPoint {
            point,
            left: left.text(),
            right: "—".into(),
            precision: Precision::Unknown,
            alpha: None,
            loss: None,
        };
        let name = main.cfg().points[point].names.first().map_or((point + 1).to_string(), ToString::to_string);
        let Ok(other) = self.analysis.cfg().find_point(&name) else { return row };
        let right = Side::new(&self.analysis, other);
        row.right = right.text();
        if !main.is_complete() || !self.analysis.is_complete() {
            return row;
        }
        let is_same_domain = main.model.settings.domains == self.analysis.model.settings.domains;
        row.precision = match (left.formula(&left), right.formula(&left), &main.model.problem) {
            (Some(a), Some(b), _) => {
                let within = [(&right, &left, &b, &a), (&left, &right, &a, &b)].map(|(outer, inner, big, small)| {
                    // Soundness says so, and checking a large set state by state is slow.
                    let is_sound = inner.is_exact() && outer.analysis.model.settings.passes == [Pass::Forward];
                    let agree = main.program().fixed_options().ok().map(|options| options.without("language"))
                        == self.analysis.program().fixed_options().ok().map(|options| options.without("language"));
                    if is_sound && agree { Some(true) } else { self.includes(big, small) }
                });
                precision(within)
            }
            _ if is_same_domain && row.left == row.right => Precision::Equal,
            (.., Problem::Sets(sets)) if is_same_domain => {
                let [a, b] = [&left, &right].map(|side| side.analysis.model.facts(side.point, &side.parts));
                let (a, b) = if sets.is_about_every_path() { (b, a) } else { (a, b) };
                precision([(&a, &b), (&b, &a)].map(|(small, big)| Some(small.iter().all(|it| big.contains(it)))))
            }
            _ => Precision::Unknown,
        };
        if left.is_exact() != right.is_exact() {
            let (exact, computed) = if left.is_exact() { (&left, &right) } else { (&right, &left) };
            (row.alpha, row.loss) = self.losses(exact, computed, &left).unzip();
        }
        row
    }

    /// α of the reachable set, and what stands between that set and the computed state.
    fn losses(&self, exact: &Side, computed: &Side, left: &Side) -> Option<(String, &'static str)> {
        let model = &computed.analysis.model;
        let (domain, set) = (&model.numeric()?.domain, exact.formula(computed)?);
        // A formula does not say which variables are assigned, so that much is taken from the computed state.
        let whole = computed.parts[1..].iter().fold(computed.parts[0].clone(), |all, part| domain.join(&all, part));
        let around = if domain.tracks_initialization() { whole } else { domain.top() };
        let best = Side { parts: vec![model.setup.meter.aside(|| abstraction(domain, &around, &set))], ..*computed };
        let [set, alpha, state] = [exact, &best, computed].map(|side| side.formula(left));
        let (set, alpha, state) = (set?, alpha?, state?);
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
        let verdicts = rival.verdicts.get_or_insert_with(|| {
            let theirs = rival.analysis.cfg().checks.iter().zip(rival.analysis.verdicts());
            let theirs: std::collections::BTreeMap<_, _> =
                theirs.map(|(check, it)| ((check.span, check.kind), it)).collect();
            let ours = self.cfg().checks.iter().take(self.verdicts().len());
            ours.map(|check| theirs.get(&(check.span, check.kind)).map(Into::into)).collect()
        });
        Ok(Some(Comparison {
            verdicts: verdicts.clone(),
            left_title: title(&self.analysis, &self.analysis.model.options),
            right_title: title(&rival.analysis, &options_of(&request.options)),
            summary: rival.summary(&self.analysis),
            total,
            rows: rival.rows[window(total, request.count, Some(request.first), 0)].to_vec(),
        }))
    }
}
