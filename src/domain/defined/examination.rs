//! Tests the laws on a definition, and finds the rule behind each counterexample.
//! Derived operators are sound by construction, so only written rules are tried.

use std::rc::Rc;

use itertools::Itertools;

use super::definition::Definition;
use super::lattice::{Defined, Trial};
use super::value::Value;
use crate::domain::Setup;
use crate::domain::laws::{self, Counterexample, Finding, Law, Laws, Operands, Rule, Samples};
use crate::domain::value_domain::{ShowValue, ValueDomain};
use crate::limits;
use crate::math::{Bound, IntegerSet, Type};
use crate::solver::Lattice;
use crate::source::{Diagnostic, Outcome};

/// About how many simple instances each form with parameters has among the samples, and how many random ones all have.
const SIMPLE_INSTANCES: usize = 49;
const RANDOM_INSTANCES: usize = 100;

pub struct Examination {
    pub domain: Defined,
    pub samples: Samples<Value>,
}

impl Examination {
    pub fn new(definition: &Rc<Definition>) -> Examination {
        let trial = Trial { deadline: limits::LAWS_WORK, faults: Default::default() };
        let domain = Defined { trial: Some(trial), ..Defined::new(definition.clone(), Rc::new(Setup::over(&[]))) };
        let constants = definition.constants.iter().take(limits::SAMPLED_CONSTANTS).cloned().collect();
        Examination { samples: Samples::new(&domain, sample_values(&domain), constants), domain }
    }

    /// An analysis needs only the broken laws, and saves the search for more precise results.
    pub fn laws(&self, with_remarks: bool) -> Outcome<Laws> {
        let definition = self.domain.definition();
        let mut laws = Laws { laws: Vec::new(), are_proved: definition.is_finite() && with_remarks };
        for rule in Rule::all() {
            let written = definition.writes(rule);
            let unsound = if written { self.unsoundness(rule) } else { None };
            let is_unsound = unsound.is_some();
            let counterexample = unsound.or_else(|| self.fault(rule)).or_else(|| self.other_flaw(rule));
            let mut law = Law {
                rule: rule.name(),
                law: rule.law(),
                written,
                best: None,
                counterexample,
                remark: None,
                is_unsound,
            };
            if rule == Rule::Alpha && definition.is_finite() {
                law.law = "α holds every integer of its range, and every set of integers has a best abstraction";
            }
            if !law.holds() {
                law.best = Some(false);
            } else if with_remarks && !matches!(rule, Rule::Widen | Rule::Narrow) {
                let cases = if written { self.cases(rule) } else { Vec::new() };
                law.remark = cases.iter().find_map(|operands| self.remark(rule, operands));
                law.best = (written || self.domain.derived.is_best()).then_some(law.remark.is_none());
                // A result above the derived one is sound. `alpha` has too many cases to try them all.
                let is_above_derived = |operands: &Operands<Value>| {
                    self.domain.are_below(&self.derived(rule, operands), &self.results(rule, operands))
                };
                laws.are_proved &= !(written && rule == Rule::Alpha) && cases.iter().all(is_above_derived);
            }
            laws.laws.push(law);
        }
        if self.domain.is_past_deadline() {
            let message = format!("the laws of `{}` take too much work to test: simplify its rules", definition.name);
            return Err(Diagnostic::at(definition.span, message));
        }
        Ok(laws)
    }

    fn finding(&self, rule: Rule, Counterexample { operands, text }: Counterexample<Value>) -> Finding {
        let applied = self.domain.definition().apply(rule, &operands, &self.domain.derived.setup.meter);
        Finding { text, span: applied.map(|applied| applied.clause.span) }
    }

    fn pairs(&self, rule: Rule) -> Vec<(usize, usize)> {
        if rule == Rule::Neg {
            (0..self.samples.values.len()).map(|at| (at, at)).collect()
        } else {
            self.samples.pairs.clone()
        }
    }

    fn unsoundness(&self, rule: Rule) -> Option<Finding> {
        let pairs = self.pairs(rule).into_iter().take_while(|_| !self.domain.is_past_deadline());
        let found = match rule {
            Rule::Alpha => laws::of_alpha(&self.domain, &self.samples.constants),
            _ => laws::of_rule(&self.domain, rule, &self.samples, pairs),
        };
        Some(self.finding(rule, found?))
    }

    /// A rule that had no result while it was tried.
    fn fault(&self, rule: Rule) -> Option<Finding> {
        let (operands, fault) = self.domain.trial.as_ref()?.faults.borrow().get(&rule)?.clone();
        let text = format!("{} has no result: {fault}", laws::operation(&self.domain, rule, &operands));
        Some(self.finding(rule, Counterexample { operands, text }))
    }

    /// A broken law that loses no number.
    fn other_flaw(&self, rule: Rule) -> Option<Finding> {
        let definition = self.domain.definition();
        match rule {
            Rule::Alpha if definition.is_finite() => self.rival_abstractions(),
            Rule::Widen if !definition.is_finite() => {
                let mut finding = self.finding(rule, laws::of_chains(&self.domain, &self.samples)?);
                if finding.span.is_none() {
                    finding.text += ". Without a rule for `widen`, ∇ is ⊔";
                }
                Some(finding)
            }
            _ => None,
        }
    }

    /// Every set has a best abstraction just if the meanings are closed under intersection (Cousot & Cousot 1979).
    fn rival_abstractions(&self) -> Option<Finding> {
        let (definition, derived) = (self.domain.definition(), &self.domain.derived);
        let pairs = definition.named.iter().tuple_combinations().take_while(|_| !self.domain.is_past_deadline());
        pairs.into_iter().find_map(|(a, b)| {
            let common = derived.common(a, b);
            let (first, second) = (derived.least_named(&common, a), derived.least_named(&common, b));
            if derived.leq(&first, b) {
                return None;
            }
            let span = first.form().max(second.form()).map(|form| definition.forms[form].span);
            let (first, second) = (self.domain.show(&first), self.domain.show(&second));
            let text = format!(
                "{common} has no best abstraction: {first} and {second} both hold it, and neither is below the other. \
                 Add a value that means just this set"
            );
            Some(Finding { text, span })
        })
    }

    fn cases(&self, rule: Rule) -> Vec<Operands<Value>> {
        if rule == Rule::Alpha {
            return laws::ranges(&self.samples.constants).into_iter().map(Operands::Range).collect();
        }
        self.pairs(rule).into_iter().map(|pair| self.operands(rule, pair)).collect()
    }

    pub fn operands(&self, rule: Rule, (a, b): (usize, usize)) -> Operands<Value> {
        Operands::Values([a, b][..rule.operands()].iter().map(|&at| self.samples.values[at].value.clone()).collect())
    }

    pub fn results(&self, rule: Rule, operands: &Operands<Value>) -> Vec<Value> {
        match operands {
            Operands::Range(range) => vec![self.domain.alpha(range, Type::Int)],
            Operands::Values(values) => laws::apply(&self.domain, rule, &values[0], &values[values.len() - 1]),
        }
    }

    /// What the operation would give with no rule for it.
    fn derived(&self, rule: Rule, operands: &Operands<Value>) -> Vec<Value> {
        let derived = &self.domain.derived;
        let (a, b) = match operands {
            _ if self.domain.is_past_deadline() => return vec![self.domain.top(); rule.results()],
            Operands::Range(range) => {
                return vec![derived.least_named(&IntegerSet::of_range(range), &self.domain.top())];
            }
            Operands::Values(values) => (&values[0], &values[values.len() - 1]),
        };
        match rule {
            Rule::Alpha | Rule::Join | Rule::Widen => vec![derived.join(a, b)],
            Rule::Meet | Rule::Narrow => vec![derived.meet(a, b)],
            Rule::Neg => vec![derived.opposite(a)],
            Rule::Arithmetic(operator) => vec![derived.binary(operator, a, b)],
            Rule::Compare(comparison) => derived.compare(comparison, a, b).into(),
        }
    }

    /// Says so if the derived result is more precise than the written one.
    pub fn remark(&self, rule: Rule, operands: &Operands<Value>) -> Option<Finding> {
        let (written, derived) = (self.results(rule, operands), self.derived(rule, operands));
        if !self.domain.are_below(&derived, &written) || self.domain.are_below(&written, &derived) {
            return None;
        }
        let better = derived.iter().map(|value| self.domain.show(value)).join(" and ");
        let equation = laws::equation(&self.domain, rule, operands, &written);
        let text = format!("{equation}. That is sound, but {better} would be more precise");
        Some(self.finding(rule, Counterexample { operands: operands.clone(), text }))
    }
}

impl Defined {
    /// A test that leaves nothing of one operand leaves nothing at all.
    fn are_below(&self, a: &[Value], b: &[Value]) -> bool {
        a.iter().any(Value::is_bottom) || a.iter().zip(b).all(|(a, b)| self.leq(a, b))
    }
}

/// The values without parameters, then instances of the others: with the simplest numbers, then with random ones.
fn sample_values(domain: &Defined) -> Vec<Value> {
    let (definition, meter) = (domain.definition(), &domain.derived.setup.meter);
    let simple = [0, 1, -1].map(Bound::from).into_iter().chain([Bound::PosInf, Bound::NegInf]);
    let simple = simple.chain([2, -3, 3, -2, 4, 6, -5].map(Bound::from)).collect_vec();
    let forms = definition.forms.iter().positions(|form| !form.parameters.is_empty()).collect_vec();
    let arity = |form: usize| definition.forms[form].parameters.len();

    let mut instances = Vec::new();
    for &form in &forms {
        let fits = |count: &usize| count.pow(arity(form) as u32) <= SIMPLE_INSTANCES;
        let count = (1..=simple.len()).rfind(fits).unwrap_or(1);
        let tuples = (0..arity(form)).map(|_| simple[..count].iter().cloned()).multi_cartesian_product();
        instances.extend(tuples.enumerate().map(|(rank, arguments)| (rank, form, arguments)));
    }
    instances.sort_by_key(|(rank, ..)| *rank);
    instances.truncate(2 * SIMPLE_INSTANCES);

    let constants = &definition.constants[..definition.constants.len().min(limits::SAMPLED_CONSTANTS)];
    let others = laws::numbers_around(constants).into_iter().map(Bound::from);
    let numbers = others.chain(simple.clone()).chain(constants.iter().cloned().map(Bound::from)).collect_vec();
    let mut random = fastrand::Rng::with_seed(0);
    for &form in forms.iter().cycle().take(RANDOM_INSTANCES) {
        let arguments = (0..arity(form)).map(|_| numbers[random.u32(..numbers.len() as u32) as usize].clone());
        instances.push((0, form, arguments.collect()));
    }

    let instances = instances.into_iter().take_while(|_| !domain.is_past_deadline());
    let mut values = definition.named.clone();
    values.extend(instances.filter_map(|(_, form, arguments)| definition.instance(form, arguments, meter)));
    // ⊤ is among the simple values, whose pairs are all tried.
    values.insert(values.len().min(definition.named.len() + 10), definition.top.clone());
    values
}
