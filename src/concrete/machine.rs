//! The interpreter. A driver makes its choices and watches it.

mod arrays;

use super::code::{Code, Instruction};
use super::memory::{Contents, Memory};
use super::run::{Address, Choice, Driver, Ending, Run};
use crate::cfg::{Call, Cfg, CheckId, Cond, Expr, ExprKind, PointId, Requirement};
use crate::limits;
use crate::math::{Bound, Comparison, Interval, Rational, Rounding, Type, Var};
use crate::options::Uninitialized;

/// A run may do this much work for each step it is allowed, so that long numbers cannot make it hang.
const WORK_PER_STEP: u64 = 100;

/// A program that is ready to run, any number of times.
pub struct Machine<'a> {
    cfg: &'a Cfg,
    pub(super) code: Code<'a>,
}

/// A call under way.
struct Frame<'a> {
    call: &'a Call,
    resume: Address,
    /// The caller's point.
    point: Option<PointId>,
    /// What an earlier activation of the callee had assigned.
    saved: Vec<(Var, Rational)>,
    saved_arrays: Vec<(Var, Contents)>,
}

struct Execution<'a> {
    cfg: &'a Cfg,
    code: &'a Code<'a>,
    driver: &'a mut dyn Driver,
    values: Vec<Option<Rational>>,
    memory: Memory,
    frames: Vec<Frame<'a>>,
    site: Address,
    max_work: u64,
    run: Run,
}

type Step<T> = Result<T, Box<Ending>>;

impl<'a> Machine<'a> {
    pub fn new(cfg: &'a Cfg) -> Machine<'a> {
        Machine { cfg, code: Code::new(cfg, false) }
    }

    /// The same runs, but a variable that may hold any value takes its input when it is declared, not when it is
    /// first read. So each visit shows a whole state. The inputs come in another order, and do not replay.
    pub fn eager(cfg: &'a Cfg) -> Machine<'a> {
        Machine { cfg, code: Code::new(cfg, true) }
    }

    pub fn execute(&self, driver: &mut dyn Driver, max_steps: usize) -> Run {
        let values = vec![None; self.cfg.variables.len()];
        let work = values.len() as u64 / 4;
        let run = Run { ending: Ending::Finished, inputs: Vec::new(), steps: 0, point: None, limit: None, work };
        let max_work = (max_steps as u64).saturating_mul(WORK_PER_STEP).saturating_add(limits::RUN_STEPS as u64);
        let mut execution = Execution {
            cfg: self.cfg,
            code: &self.code,
            driver,
            values,
            memory: Memory::new(),
            frames: Vec::new(),
            site: 0,
            max_work,
            run,
        };
        if let Err(ending) = execution.interpret(max_steps) {
            execution.run.ending = *ending;
        }
        execution.driver.ended_with(execution.memory);
        execution.driver.ended(&execution.values);
        execution.run
    }
}

impl<'a> Execution<'a> {
    fn interpret(&mut self, max_steps: usize) -> Step<()> {
        let code = self.code;
        let mut next = code.start_of(self.cfg.main);
        loop {
            self.site = next;
            next += 1;
            self.run.work += 1;
            match &code.instructions[self.site] {
                Instruction::Visit(point) => self.visit(*point, max_steps)?,
                Instruction::Assign(var, value) => self.values[var.index()] = Some(self.evaluate(value)?),
                Instruction::Choose(var, choice, assumed_bounds) => {
                    self.values[var.index()] = Some(self.choose_assumed(choice, assumed_bounds)?);
                }
                Instruction::Unassign(vars) => {
                    self.run.work += vars.len() as u64 / 4;
                    for var in *vars {
                        self.values[var.index()] = None;
                    }
                }
                Instruction::Read(var) => drop(self.read(*var)?),
                Instruction::Copy(copy, of) => self.values[copy.index()] = self.values[of.index()].clone(),
                Instruction::Evaluate(value) => drop(self.evaluate(value)?),
                Instruction::Test(cond, [yes, no]) => {
                    let holds = self.test(cond)?;
                    next = code.address(if holds { *yes } else { *no });
                }
                Instruction::Array(access) => self.access(access)?,
                Instruction::Discard(array) => drop(self.memory.remove(array)),
                Instruction::Jump(label) => next = code.address(*label),
                Instruction::Call(call) => {
                    self.enter(call, next)?;
                    next = code.start_of(call.procedure);
                }
                Instruction::Return => match self.frames.pop() {
                    Some(frame) => next = self.leave(frame)?,
                    None => return Ok(()),
                },
                Instruction::Stop => return Err(Ending::Stopped.into()),
                Instruction::Fail(check) => return Err(Ending::Failed(*check).into()),
            }
        }
    }

    #[cold]
    fn give_up(&mut self, limit: String) -> Box<Ending> {
        self.run.limit = Some(limit);
        Ending::Budget.into()
    }

    fn visit(&mut self, point: PointId, max_steps: usize) -> Step<()> {
        if self.run.steps >= max_steps || self.run.work > self.max_work {
            return Err(self.give_up(format!("the run used up its budget of {max_steps} steps")));
        }
        self.run.steps += 1;
        self.run.point = Some(point);
        if !self.cfg.arrays.is_empty() {
            self.driver.visit_arrays(point, &self.values, &self.memory);
        }
        if self.driver.visit(point, &self.values) { Ok(()) } else { Err(Ending::Stopped.into()) }
    }

    fn enter(&mut self, call: &'a Call, resume: Address) -> Step<()> {
        if self.frames.len() >= limits::RUN_CALL_DEPTH {
            return Err(self.give_up(format!("the run passed the limit of {} nested calls", limits::RUN_CALL_DEPTH)));
        }
        let callee = &self.cfg.procedures[call.procedure];
        let arguments = call.arguments.iter().map(|var| self.read(*var)).collect::<Step<Vec<_>>>()?;
        let saved = callee.frame.iter().filter_map(|var| Some((*var, self.values[var.index()].take()?))).collect();
        for (var, value) in callee.parameters.iter().zip(arguments) {
            self.values[var.index()] = Some(value);
        }
        let saved_arrays = self.take_arrays(&callee.frame);
        self.frames.push(Frame { call, resume, point: self.run.point, saved, saved_arrays });
        self.run.work += 20 + 4 * callee.frame.len() as u64;
        Ok(())
    }

    /// Gives the address to go on from.
    fn leave(&mut self, Frame { call, resume, point, saved, saved_arrays }: Frame) -> Step<Address> {
        let callee = &self.cfg.procedures[call.procedure];
        let result = |var: &Var| match self.cfg.semantics.uninitialized {
            Uninitialized::Error => Ok(self.values[var.index()].clone()),
            _ => self.read(*var).map(Some),
        };
        let results = callee.results.iter().map(result).collect::<Step<Vec<_>>>()?;
        for var in &callee.frame {
            self.values[var.index()] = None;
        }
        self.take_arrays(&callee.frame);
        self.memory.extend(saved_arrays);
        for (var, value) in saved {
            self.values[var.index()] = Some(value);
        }
        for (var, value) in call.results.iter().zip(results) {
            self.values[var.index()] = value;
        }
        self.run.point = point;
        Ok(resume)
    }

    fn test(&mut self, cond: &Cond) -> Step<bool> {
        let Cond::Compare(left, comparison, right) = cond else {
            let outcome = self.truth(cond)?;
            self.driver.tested(self.site, outcome, None);
            return Ok(outcome);
        };
        let (left, right) = (self.evaluate(left)?, self.evaluate(right)?);
        let outcome = comparison.holds(left.cmp(&right));
        self.driver.tested(self.site, outcome, Some((&left, &right)));
        Ok(outcome)
    }

    fn truth(&mut self, cond: &Cond) -> Step<bool> {
        Ok(match cond {
            Cond::Bool(truth) => *truth,
            Cond::Random => self.toss()?,
            Cond::Compare(left, comparison, right) => {
                comparison.holds(self.evaluate(left)?.cmp(&self.evaluate(right)?))
            }
            Cond::Not(inner) => !self.truth(inner)?,
            Cond::And { operands, strict } => !self.some_operand_is(false, operands, *strict)?,
            Cond::Or { operands, strict } => self.some_operand_is(true, operands, *strict)?,
            Cond::After(..) => unreachable!("actions become instructions, and `&` and `|` hold none"),
        })
    }

    fn some_operand_is(&mut self, truth: bool, operands: &[Cond], tests_all: bool) -> Step<bool> {
        let mut found = false;
        for operand in operands {
            if tests_all || !found {
                found |= self.truth(operand)? == truth;
            }
        }
        Ok(found)
    }

    fn toss(&mut self) -> Step<bool> {
        let either = Interval::new(0, 1);
        Ok(!self.choose(None, &either, &either, Type::Int)?.is_zero())
    }

    /// The variable that the current instruction stores this choice in, if it stores nothing but the choice.
    fn target_of(&self, choice: &Expr) -> Option<Var> {
        let (Instruction::Assign(var, stored) | Instruction::Choose(var, stored, _)) =
            self.code.instructions[self.site]
        else {
            return None;
        };
        if stored.without_outer_checks() != choice {
            return None;
        }
        if self.cfg.variables[var.index()].written { Some(var) } else { self.code.copied_to.get(&self.site).copied() }
    }

    fn choose(&mut self, target: Option<Var>, range: &Interval, viable: &Interval, ty: Type) -> Step<Rational> {
        if range.is_empty() {
            return Err(Ending::Stopped.into());
        }
        let index = self.run.inputs.len();
        let choice = Choice { index, site: self.site, point: self.run.point, target, range, viable, ty };
        let value = self.driver.choose(&choice)?;
        self.run.inputs.push(value.clone());
        self.run.work += 10;
        Ok(value)
    }

    fn choose_assumed(&mut self, choice: &Expr, assumed_bounds: &[(Comparison, &Expr)]) -> Step<Rational> {
        let known = |var: Var| self.values[var.index()].clone().map_or(Interval::ALL, Interval::point);
        let range = choice.bounds(&known);
        let viable = assumed_bounds.iter().fold(range.clone(), |viable, (comparison, limit)| {
            let bounds = limit.bounds(&known);
            let is_strict = matches!(comparison, Comparison::Lt | Comparison::Gt);
            let gap = Bound::from(i64::from(is_strict && choice.ty().max(limit.ty()) == Type::Int));
            viable.intersect(&match comparison {
                _ if bounds.is_empty() => Interval::EMPTY,
                Comparison::Eq => bounds,
                Comparison::Ne => Interval::ALL,
                Comparison::Lt | Comparison::Le => Interval::at_most(bounds.hi() + -gap),
                Comparison::Gt | Comparison::Ge => Interval::at_least(bounds.lo() + gap),
            })
        });
        self.run.work += 20 * assumed_bounds.len() as u64;
        self.choose(self.target_of(choice), &range, &viable.of_type(choice.ty()), choice.ty())
    }

    #[inline]
    fn read(&mut self, var: Var) -> Step<Rational> {
        if let Some(value) = &self.values[var.index()] {
            return Ok(value.clone());
        }
        let variable = &self.cfg.variables[var.index()];
        let value = self.choose(Some(var), &variable.range, &variable.range, variable.ty)?;
        Ok(self.values[var.index()].insert(value).clone())
    }

    fn evaluate(&mut self, expr: &Expr) -> Step<Rational> {
        self.run.work += 1;
        let value = match expr.kind() {
            ExprKind::Const(value) => return Ok(value.clone()),
            ExprKind::Var(var) => self.read(*var)?,
            ExprKind::Choice(range) => self.choose(self.target_of(expr), range, range, expr.ty())?,
            ExprKind::Neg(a) => -self.evaluate(a)?,
            ExprKind::Binary(operator, a, b) => {
                operator.apply(&self.evaluate(a)?, &self.evaluate(b)?).ok_or_else(|| Box::new(Ending::Stopped))?
            }
            ExprKind::Bitwise(operator, a, b) => {
                operator.apply(&self.evaluate(a)?, &self.evaluate(b)?).ok_or_else(|| Box::new(Ending::Stopped))?
            }
            ExprKind::Wrap(ty, a) => {
                self.run.work += 1;
                ty.wrap(&self.evaluate(a)?)
            }
            ExprKind::Round(rounding, a) => self.round(*rounding, a)?,
            ExprKind::Sqrt(a) => self.root(a)?,
            ExprKind::Require(requirement, check, a) => return self.require(requirement, *check, a),
        };
        if value.to_i64().is_none() {
            self.pay_for(&value)?;
        }
        Ok(value)
    }

    /// Products and greatest common divisors are quadratic in the length of a number.
    fn pay_for(&mut self, value: &Rational) -> Step<()> {
        let (bits, limit) = (value.bits(), limits::RUN_VALUE_BITS);
        let words = bits / 64 + 1;
        self.run.work += if value.is_integer() { 10 + words * words / 8 } else { 20 + bits + 16 * words * words };
        if bits > limit {
            return Err(self.give_up(format!("a number grew past the limit of {limit} bits")));
        }
        if self.run.work > self.max_work {
            return Err(self.give_up("the run used up its budget on long numbers".into()));
        }
        Ok(())
    }

    fn require(&mut self, requirement: &Requirement, check: CheckId, operand: &Expr) -> Step<Rational> {
        if let (Requirement::Initialized, ExprKind::Var(var)) = (requirement, operand.kind())
            && self.values[var.index()].is_none()
        {
            return Err(Ending::Failed(check).into());
        }
        let value = self.evaluate(operand)?;
        if !requirement.admits(&value) {
            return Err(Ending::Failed(check).into());
        }
        self.driver.passed(check, requirement, &value);
        Ok(value)
    }

    fn radicand(&mut self, operand: &Expr) -> Step<Rational> {
        self.run.work += 200;
        let value = self.evaluate(operand)?;
        if value.is_negative() { Err(Ending::Stopped.into()) } else { Ok(value) }
    }

    fn root(&mut self, operand: &Expr) -> Step<Rational> {
        let square = self.radicand(operand)?;
        match square.sqrt_bounds(0) {
            (lo, hi) if lo == hi => Ok(lo),
            _ => Err(self.give_up(format!("the square root of {square} is irrational, and a run keeps exact numbers"))),
        }
    }

    fn round(&mut self, rounding: Rounding, operand: &Expr) -> Step<Rational> {
        self.run.work += 100;
        let (down, up) = match operand.kind() {
            ExprKind::Sqrt(square) => rounded_root(&self.radicand(square)?, rounding),
            _ => rounding.apply(&self.evaluate(operand)?),
        };
        Ok(if down == up || self.toss()? { up } else { down })
    }
}

/// As [`Rounding::apply`] on a square root. An irrational one is no tie, so close enough bounds round alike.
pub fn rounded_root(square: &Rational, rounding: Rounding) -> (Rational, Rational) {
    let mut bits = 64;
    loop {
        let (lo, hi) = square.sqrt_bounds(bits);
        let rounded = rounding.apply(&lo);
        if rounded == rounding.apply(&hi) {
            return rounded;
        }
        bits *= 2;
    }
}
