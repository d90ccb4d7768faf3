//! The other analysis of a comparison, and how its states stand to those of the main one.

use std::collections::{BTreeMap, HashMap};
use std::rc::Rc;

use super::side::{Side, is_exact, is_invariant};
use crate::analysis::facts::Index;
use crate::analysis::suitability::still_relevant;
use crate::analysis::{Analysis, Problem, Program, Status};
use crate::cfg::{Cfg, Point, PointId};
use crate::domain::Fact;
use crate::domain::array::indexed_variables;
use crate::limits;
use crate::logic::{Inclusion, Judge};
use crate::math::Formula;
use crate::present::answers::{ComparedPoint, Hand, OptionMap, Precision, Verdict, options_of};
use crate::source::Outcome;

pub struct Rival {
    pub asked: OptionMap,
    pub analysis: Analysis,
    /// Both give the program one meaning.
    pub agrees: bool,
    /// By point of the main analysis: the one with its name.
    pub namesakes: Vec<Option<PointId>>,
    /// The points compared so far. The texts of their states are written only for the rows on display.
    pub rows: Vec<ComparedPoint>,
    /// Its meter counts all the work of comparing.
    judge: Judge,
    /// By point of the main analysis.
    follows_loop: Vec<bool>,
    verdicts: Option<Vec<Option<Verdict>>>,
}

/// The two graphs may differ, as under `--points compact`.
fn namesakes(ours: &Cfg, theirs: &Cfg) -> Vec<Option<PointId>> {
    let mut named = HashMap::new();
    for (point, at) in theirs.points.iter().enumerate() {
        named.extend(at.names.iter().map(|name| (name.to_string(), point)));
    }
    let namesake = |at: &Point| named.get(&at.names.first()?.to_string()).copied();
    ours.points.iter().map(namesake).collect()
}

/// By point: whether its equation depends on a cycle of equations, which only an iteration can solve.
fn follows_loop(analysis: &Analysis) -> Vec<bool> {
    let equations = &analysis.passes[0].equations;
    let graph = &equations.shape().graph;
    let mut follows = graph.on_cycles();
    let mut to_visit: Vec<_> = equations.shape().unknowns().filter(|&unknown| follows[unknown]).collect();
    while let Some(unknown) = to_visit.pop() {
        for &reader in graph.successors(unknown) {
            if !follows[reader] {
                follows[reader] = true;
                to_visit.push(reader);
            }
        }
    }
    let at = |point| equations.unknowns_at(point).into_iter().any(|unknown| follows[unknown]);
    (0..analysis.cfg().points.len()).map(at).collect()
}

/// What stands between the reachable set and the computed state, from whether the set holds its α, and whether α
/// holds the state.
fn loss(is_expressible: Option<bool>, is_best: Option<bool>, follows_loop: bool) -> &'static str {
    match (is_expressible, is_best) {
        (_, None) => "The states are too large to compare.",
        (Some(true), Some(true)) => "Nothing is lost.",
        (_, Some(true)) => "This is the best that the domain can say.",
        (Some(true), Some(false)) if follows_loop => "The domain could say it exactly; the iteration loses it.",
        (Some(true), Some(false)) => "The domain could say it exactly; going statement by statement loses it.",
        (Some(false), Some(false)) if follows_loop => "The domain loses some, and the iteration more.",
        (Some(false), Some(false)) => "The domain loses some, and going statement by statement loses more.",
        (None, Some(false)) => "The domain could say more than this.",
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

/// Where contents cannot be compared index by index, only equal ones can, or some with none.
fn with_arrays(on_scalars: Precision, left: &Side, right: &Side) -> Precision {
    if left.analysis.cfg().arrays.is_empty() || left.is_empty() || right.is_empty() {
        return on_scalars;
    }
    let [left, right] = [left, right].map(Side::array_facts);
    match on_scalars {
        _ if left == right => on_scalars,
        Precision::Equal | Precision::More if right.is_empty() => Precision::More,
        Precision::Equal | Precision::Less if left.is_empty() => Precision::Less,
        Precision::Incomparable => on_scalars,
        _ => Precision::Unknown,
    }
}

impl Rival {
    pub fn start(main: &Analysis, asked: &OptionMap) -> Outcome<Rival> {
        let program = main.program();
        let changes = options_of(asked).expanded()?;
        let inherited = still_relevant(&main.model.options.expanded()?, &changes);
        let options = changes.over(&inherited).with("language", program.language.name());
        let analysis = Analysis::of(Rc::new(Program::load(program.source.clone(), None, &options)?), false)?;
        let semantics = |program: &Program| {
            program.fixed_options().map(|fixed| fixed.without("language").without("points").without("post"))
        };
        Ok(Rival {
            asked: asked.clone(),
            agrees: semantics(program)? == semantics(analysis.program())?,
            namesakes: namesakes(main.cfg(), analysis.cfg()),
            analysis,
            rows: Vec::new(),
            judge: Judge::new(if main.cfg().arrays.is_empty() {
                main.cfg().variables.clone()
            } else {
                indexed_variables(main.cfg()).into()
            }),
            follows_loop: follows_loop(main),
            verdicts: None,
        })
    }

    /// Does about `slice` units of work on the analysis, then on the rows. Tells whether all is done.
    pub fn advance(&mut self, main: &Analysis, slice: u64) -> Outcome<bool> {
        self.analysis.run(slice)?;
        if self.analysis.status == Status::Running {
            return Ok(false);
        }
        let (total, pause) = (main.cfg().points.len(), self.judge.work() + slice);
        while self.rows.len() < total && self.judge.work() < pause {
            let row = self.row(main, self.rows.len());
            self.rows.push(row);
        }
        Ok(self.rows.len() == total)
    }

    /// The side with the reachable sets, if the other approximates those very sets.
    pub fn exact_side(&self, main: &Analysis) -> Option<Hand> {
        let is_comparable = self.agrees && is_invariant(main) && is_invariant(&self.analysis);
        match (is_exact(main), is_exact(&self.analysis)) {
            (true, false) if is_comparable => Some(Hand::Left),
            (false, true) if is_comparable => Some(Hand::Right),
            _ => None,
        }
    }

    pub fn has_budget(&self) -> bool {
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
        let (left, right) = (String::new(), String::new());
        let mut row = ComparedPoint { point, left, right, precision: Precision::Unknown, alpha: None, loss: None };
        let is_worth_it = main.is_complete() && self.analysis.is_complete() && self.has_budget();
        let Some(other) = self.namesakes[point].filter(|_| is_worth_it) else { return row };
        let work = || main.model.all_work() + self.analysis.model.all_work();
        let before = work();
        let (left, right) = (Side::new(main, point), Side::new(&self.analysis, other));
        row.precision =
            self.by_index(&left, &right).unwrap_or_else(|| with_arrays(self.precision(&left, &right), &left, &right));
        let losses = match self.exact_side(main).filter(|_| main.cfg().arrays.is_empty()) {
            Some(Hand::Left) => self.losses(&left, &right, &left),
            Some(Hand::Right) => self.losses(&right, &left, &left),
            None => None,
        };
        if let Some((alpha, loss)) = losses {
            row.alpha = Some(alpha);
            row.loss = Some(loss);
        }
        self.judge.charge((work() - before) as usize);
        row
    }

    /// For a program with arrays, where both states can be written as what holds at each index.
    fn by_index(&self, left: &Side, right: &Side) -> Option<Precision> {
        let is_linear = |side: &Side| side.analysis.model.formula(side.point, &side.parts).is_some();
        if !self.agrees || left.analysis.cfg().arrays.is_empty() || !is_linear(left) || !is_linear(right) {
            return None;
        }
        let (a, b) = (left.indexed_formula()?, right.indexed_formula()?);
        Some(precision([self.includes(&b, &a), self.includes(&a, &b)]))
    }

    fn precision(&self, left: &Side, right: &Side) -> Precision {
        if let Some((a, b)) = left.formula(left, &self.judge).zip(right.formula(left, &self.judge)) {
            let within = |outer: &Side, inner: &Side, big, small| {
                // Soundness says so, and checking a large set state by state is slow.
                if self.agrees && is_exact(inner.analysis) && is_invariant(outer.analysis) {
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

    /// For each of the first `count` checks of the main analysis.
    pub fn verdicts(&mut self, main: &Analysis, count: usize) -> Vec<Option<Verdict>> {
        let analysis = &self.analysis;
        let find = || {
            let checks = analysis.cfg().checks.iter().map(|check| (check.span, check.kind));
            let theirs: BTreeMap<_, _> = checks.zip(analysis.verdicts()).collect();
            let ours = &main.cfg().checks[..count];
            ours.iter().map(|check| theirs.get(&(check.span, check.kind)).map(Verdict::from)).collect()
        };
        self.verdicts.get_or_insert_with(find).clone()
    }

    /// α of the reachable set, and what stands between that set and the computed state.
    fn losses(&self, exact: &Side, computed: &Side, left: &Side) -> Option<(String, &'static str)> {
        let numeric = computed.analysis.model.numeric()?;
        let (domain, meter) = (&numeric.domain, &numeric.setup.meter);
        let set = exact.formula(computed, &self.judge)?;
        // A formula does not say which variables are assigned, so that much is taken from the computed state.
        let whole = computed.parts[1..].iter().fold(computed.parts[0].clone(), |all, part| domain.join(&all, part));
        let around = if domain.tracks_initialization() { whole } else { domain.top() };
        let work = meter.work() + limits::COMPARISON_WORK.saturating_sub(self.judge.work());
        let best = Side { parts: vec![meter.aside(|| numeric.abstraction(&around, &set, work))?], ..*computed };
        let formula = |side: &Side| side.formula(left, &self.judge);
        let (set, alpha, state) = (formula(exact)?, formula(&best)?, formula(computed)?);
        Some((
            best.text(),
            loss(self.includes(&set, &alpha), self.includes(&alpha, &state), self.follows_loop[left.point]),
        ))
    }
}
