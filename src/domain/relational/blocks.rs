//! A non-empty state as a product of shapes over disjoint sets of variables (Halbwachs, Merchat and Gonnord;
//! Singh, Püschel and Vechev). An operation merges the blocks that it touches, and splits its result again.

use std::borrow::Cow;
use std::cell::OnceCell;
use std::collections::BTreeMap;
use std::rc::Rc;

use itertools::Itertools;

use super::shape::{Attempt, Range, Shape, Space, Terms, type_of};
use crate::domain::Setup;
use crate::math::{Class, Constraint, Interval, Linear, Rational, Relation, Type, Var};

/// A shape that constrains each of its variables, and does not split.
pub struct Block<S> {
    pub vars: Vec<Var>,
    pub shape: S,
    /// With the work of finding them.
    constraints: OnceCell<(Vec<Constraint>, usize)>,
    sketch: OnceCell<Vec<Constraint>>,
}

impl<S: Shape> Block<S> {
    fn new(vars: Vec<Var>, shape: S) -> Rc<Block<S>> {
        Rc::new(Block { vars, shape, constraints: OnceCell::new(), sketch: OnceCell::new() })
    }

    pub fn space<'a>(&'a self, setup: &'a Setup) -> Space<'a> {
        Space { vars: &self.vars, setup }
    }

    pub fn has(&self, var: Var) -> bool {
        self.vars.last() >= Some(&var) && self.vars.binary_search(&var).is_ok()
    }

    pub fn same(&self, other: &Block<S>) -> bool {
        std::ptr::eq(self, other) || self.vars == other.vars && self.shape == other.shape
    }

    /// Charged each time, so that showing a state never changes what the analysis pays for it.
    pub fn constraints(&self, setup: &Setup) -> &[Constraint] {
        let (constraints, work) = self.constraints.get_or_init(|| {
            let start = setup.meter.work();
            setup.meter.aside(|| (self.shape.constraints(self.space(setup)), (setup.meter.work() - start) as usize))
        });
        setup.meter.charge(*work);
        constraints
    }

    /// The bounds of its variables, and its constraints on one or two. Finding them costs less than the block did,
    /// and happens once, so only reading them is charged.
    pub fn sketch(&self, setup: &Setup) -> &[Constraint] {
        let bounds = |var: &Var| {
            let form = Linear::var(*var);
            Constraint::within(&form, &self.shape.range(form.terms(), self.space(setup)).hull)
        };
        let sketch = self.sketch.get_or_init(|| {
            setup.meter.aside(|| {
                let short = self.constraints(setup).iter().filter(|constraint| constraint.form.terms().len() <= 2);
                self.vars.iter().flat_map(bounds).chain(short.cloned()).collect()
            })
        });
        setup.meter.charge(4 * sketch.len());
        sketch
    }
}

#[derive(Clone)]
pub struct Blocks<S> {
    /// Sorted by first variable.
    pub list: Vec<Rc<Block<S>>>,
}

impl<S: Shape> Blocks<S> {
    pub fn new(list: Vec<Rc<Block<S>>>) -> Blocks<S> {
        Blocks { list }
    }

    pub fn top() -> Blocks<S> {
        Blocks::new(Vec::new())
    }

    /// Tells the user that a result was weakened for its size.
    pub fn note_size(&self, setup: &Setup) {
        match setup.meter.block_limit() {
            Some(_) => setup.meter.note_block_limit(),
            None => setup.meter.notice(S::size_notice()),
        }
    }

    pub fn find(&self, var: Var) -> Option<&Rc<Block<S>>> {
        let end = self.list.partition_point(|block| block.vars[0] <= var);
        self.list[..end].iter().rfind(|block| block.has(var))
    }

    pub fn vars(&self) -> Vec<Var> {
        self.list.iter().flat_map(|block| block.vars.iter().copied()).sorted().dedup().collect_vec()
    }

    pub fn constraints(&self, setup: &Setup) -> Vec<Constraint> {
        let constraints: Vec<_> = self.list.iter().flat_map(|block| block.constraints(setup)).cloned().collect();
        setup.meter.charge(4 * constraints.len());
        constraints
    }

    pub fn insert(&mut self, block: Rc<Block<S>>) {
        let at = self.list.partition_point(|other| other.vars[0] < block.vars[0]);
        self.list.insert(at, block);
    }

    /// Adds blocks over other variables.
    pub fn extend(&mut self, others: Blocks<S>) {
        for block in others.list {
            self.insert(block);
        }
    }

    /// Adds the factors of a shape over other variables.
    pub fn insert_factors(&mut self, shape: S, space: Space) {
        let components = shape.components(space);
        if components.first().is_some_and(|first| first.len() == space.dimensions()) {
            return self.insert(Block::new(space.vars.to_vec(), shape));
        }
        for dimensions in components {
            let vars = dimensions.iter().map(|dimension| space.vars[*dimension]).collect();
            self.insert(Block::new(vars, shape.factor(&dimensions, space)));
        }
    }

    /// All the blocks as one shape, in a space that has their variables.
    pub fn gather(&self, space: Space) -> Attempt<Cow<'_, S>> {
        if let [block] = &self.list[..]
            && block.vars.len() == space.dimensions()
        {
            return Ok(Cow::Borrowed(&block.shape));
        }
        space.check_block_limit()?;
        let places = |block: &Block<S>| block.vars.iter().map(|var| space.dimension_of(*var)).collect();
        let parts = self.list.iter().map(|block| (&block.shape, places(block))).collect_vec();
        S::product(&parts, space).map(Cow::Owned)
    }

    /// Applies an operation to the blocks of the form's variables, merged. A failure changes nothing.
    pub fn update(&mut self, form: &Linear, setup: &Setup, operation: &dyn Fn(&S, Space) -> Attempt<S>) -> Attempt<()> {
        let mut touched = Blocks::top();
        let mut all = Vec::new();
        for var in form.vars() {
            match self.find(var) {
                Some(_) if touched.find(var).is_some() => {}
                Some(block) => {
                    all.extend(&block.vars);
                    touched.insert(block.clone());
                }
                None => all.push(var),
            }
        }
        setup.meter.charge(30 + all.len() + self.list.len() / 4);
        let space = Space { vars: &all.into_iter().sorted().dedup().collect_vec(), setup };
        let shape = operation(&*touched.gather(space)?, space)?;
        for block in &touched.list {
            self.list.remove(self.list.partition_point(|other| other.vars[0] < block.vars[0]));
        }
        self.insert_factors(shape, space);
        Ok(())
    }

    /// The terms, sorted into the blocks that they fall in. A free variable stands alone.
    pub fn parts<'a>(&self, terms: &'a Terms) -> Vec<(Option<&Block<S>>, Cow<'a, Terms>)> {
        let mut parts: Vec<(Option<&Block<S>>, Cow<Terms>)> = Vec::new();
        for term in terms {
            let block = self.find(term.0).map(Rc::as_ref);
            let earlier = block
                .filter(|block| block.vars[0] != term.0)
                .and_then(|block| parts.iter().position(|part| part.0.is_some_and(|other| std::ptr::eq(other, block))));
            match earlier {
                Some(at) => parts[at].1.to_mut().push(term.clone()),
                None => parts.push((block, Cow::Borrowed(std::slice::from_ref(term)))),
            }
        }
        parts
    }

    pub fn range(&self, form: &Linear, setup: &Setup) -> Range {
        setup.meter.charge(4 + form.terms().len() * (4 + self.list.len() / 8));
        let mut sum = Range::closed(Interval::point(form.constant.clone()));
        for (block, terms) in self.parts(form.terms()) {
            let Some(block) = block else { return Range::closed(Interval::ALL) };
            sum = sum.plus(&block.shape.range(&terms, block.space(setup)));
        }
        sum
    }

    pub fn residue(&self, form: &Linear, setup: &Setup) -> Option<Class> {
        let by_types = |terms: &Terms| {
            let modulus = terms.iter().fold(Rational::ZERO, |gcd, term| gcd.gcd(&term.1));
            let whole = terms.iter().all(|term| type_of(term.0, setup) == Type::Int);
            whole.then(|| Class::multiples(modulus))
        };
        setup.meter.charge(4 + form.terms().len() * (8 + self.list.len() / 8));
        self.parts(form.terms()).iter().try_fold(Class::point(form.constant.clone()), |sum, (block, terms)| {
            let known = block.and_then(|block| block.shape.residue(terms, block.space(setup)));
            Some(sum.plus(&known.or_else(|| by_types(terms))?))
        })
    }

    /// Whether the constraint is known to hold in every state (true) or in none (false).
    pub fn decides(&self, constraint: &Constraint, setup: &Setup) -> Option<bool> {
        let Relation::MultipleOf(wanted) = &constraint.relation else {
            return self.range(&constraint.form, setup).decides(&constraint.relation);
        };
        let class = self.residue(&constraint.form, setup)?;
        if class.residue().is_multiple_of(&class.modulus().gcd(wanted)) {
            class.modulus().is_multiple_of(wanted).then_some(true)
        } else {
            Some(false)
        }
    }

    pub fn entails(&self, constraint: &Constraint, setup: &Setup) -> bool {
        self.decides(constraint, setup) == Some(true)
    }

    pub fn forget(&mut self, dropped: &dyn Fn(Var) -> bool, setup: &Setup) {
        setup.meter.charge(self.list.len());
        let touched: Vec<_> = self.list.extract_if(.., |block| block.vars.iter().any(|var| dropped(*var))).collect();
        for block in touched.into_iter().filter(|block| !block.vars.iter().all(|var| dropped(*var))) {
            let dimensions: Vec<_> = (0..block.vars.len()).filter(|at| dropped(block.vars[*at])).collect();
            let space = block.space(setup);
            match block.shape.free(&dimensions, space) {
                Ok(shape) => self.insert_factors(shape, space),
                Err(_) => {
                    let mut kept = Blocks::outline(&[&Blocks::new(vec![block])], setup);
                    kept.retain(|constraint| !constraint.form.vars().any(dropped));
                    self.extend(self.simplest_of(kept, setup));
                }
            }
        }
    }

    pub fn rename(&mut self, pairs: &[(Var, Var)], setup: &Setup) {
        let pairs: BTreeMap<Var, Var> = pairs.iter().copied().collect();
        let image = |var: Var| pairs.get(&var).copied().unwrap_or(var);
        setup.meter.charge(2 * (self.list.len() + pairs.len()));
        let touched: Vec<_> =
            self.list.extract_if(.., |block| block.vars.iter().any(|var| image(*var) != *var)).collect();
        for block in touched {
            let vars = block.vars.iter().map(|var| image(*var)).sorted().dedup().collect_vec();
            let space = Space { vars: &vars, setup };
            let places: Vec<_> = block.vars.iter().map(|var| space.dimension_of(image(*var))).collect();
            space.charge(10 + block.shape.weight() * vars.len());
            let moved =
                if places.is_sorted() { Ok(block.shape.clone()) } else { S::product(&[(&block.shape, places)], space) };
            match moved {
                Ok(shape) => self.insert(Block::new(vars, shape)),
                Err(_) => self.note_size(setup),
            }
        }
    }
}
