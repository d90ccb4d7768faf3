//! From the syntax tree to the graph. The semantics becomes checks and guards here, so that every domain gets it.

mod arrays;
mod calls;
mod choices;
mod conditions;
mod conversions;
mod effects;
mod elements;
mod expressions;
mod loops;
mod names;
mod operators;
mod points;
mod procedures;
mod selections;
mod sharing;
mod statements;
mod switch;
mod value;

use std::collections::HashMap;

use super::pure::Reader;
use super::{Action, Arrays, Cfg, Check, CheckId, CheckKind, Measure, Point, PointId, Variable};
use crate::options::Semantics;
use crate::source::{Diagnostic, Outcome, Source, Span};
use crate::{ast, limits};
use names::Names;
use statements::Jumps;
use value::Value;

/// The options that shape the graph.
#[derive(Clone, Debug)]
pub struct Lowering {
    pub semantics: Semantics,
    pub compact: bool,
    pub pre: Option<ast::Expr>,
    pub post: Option<ast::Expr>,
}

pub fn lower(program: &ast::Program, source: &Source, options: &Lowering) -> Outcome<Cfg> {
    let mut order: Vec<&ast::Procedure> = program.procedures.iter().chain([&program.main]).collect();
    order.sort_by_key(|procedure| procedure.span.start);
    let main = order.iter().position(|procedure| std::ptr::eq(*procedure, &program.main)).unwrap_or_default();
    let mut builder = Builder {
        program,
        source,
        options,
        semantics: options.semantics,
        callees: calls::directory(&order, main)?,
        main,
        procedure: 0,
        variables: Vec::new(),
        names: Names::default(),
        arrays: Arrays::default(),
        points: Vec::new(),
        labels: Vec::new(),
        jumps: Jumps::default(),
        goto: None,
        checks: Vec::new(),
        measures: Vec::new(),
        integer_quotients: 0,
        warnings: program.warnings.clone(),
        next_check: 0,
        next_site: 0,
        actions: Vec::new(),
        held: Vec::new(),
        size: 0,
    };
    let globals = builder.declare_globals()?;
    let lowered = order.iter().enumerate().map(|(index, procedure)| builder.procedure(index, procedure));
    let mut procedures = lowered.collect::<Outcome<Vec<_>>>()?;
    builder.freeze_entry_values(&mut procedures)?;
    builder.drop_ended_scopes()?;
    let Builder { variables, arrays, points, checks, measures, warnings, labels, goto, size, .. } = builder;
    let mut cfg = Cfg {
        variables: variables.into(),
        globals,
        global_spans: program.globals.iter().map(|global| global.name.span).collect(),
        arrays,
        points,
        procedures,
        main,
        checks,
        measures,
        has_numeric_labels: false,
        fraction_advice: program.fraction_advice,
        postcondition: None,
        goto,
        warnings,
        labels,
        semantics: options.semantics,
    };
    points::number_names(&mut cfg.points);
    if options.compact {
        points::compact(&mut cfg, size)?;
    }
    sharing::share_arrays(&mut cfg)?;
    if let Some(post) = &options.post {
        let scope = &cfg.points[cfg.procedures[main].exit].scope;
        cfg.postcondition = Some(Reader::new(&cfg.variables, scope, cfg.semantics).option("post", post)?);
    }
    points::attach_labels(&mut cfg);
    Ok(cfg)
}

/// The share of [`limits::GRAPH_SIZE`] that one node of the tree takes.
const NODE_SIZE: usize = 16;

struct Builder<'a> {
    program: &'a ast::Program,
    source: &'a Source,
    options: &'a Lowering,
    semantics: Semantics,
    callees: HashMap<&'a str, (usize, &'a ast::Procedure)>,
    main: usize,
    /// The one being lowered.
    procedure: usize,
    variables: Vec<Variable>,
    names: Names<'a>,
    arrays: Arrays,
    /// Control is at the last one, whose `next` is yet to be set.
    points: Vec<Point>,
    labels: Vec<(String, PointId)>,
    jumps: Jumps<'a>,
    goto: Option<Span>,
    checks: Vec<Check>,
    measures: Vec<Measure>,
    /// How many divisions so far have dropped their fraction without saying so.
    integer_quotients: usize,
    warnings: Vec<Diagnostic>,
    /// Set back before a text is lowered again, so that the copies share their checks.
    next_check: usize,
    next_site: usize,
    /// What the current statement has done so far.
    actions: Vec<Action>,
    /// Operands that come before the one being lowered, and that its effects must not disturb.
    held: Vec<Value>,
    size: usize,
}

impl Builder<'_> {
    fn check(&mut self, kind: CheckKind, span: Span) -> CheckId {
        if self.next_check == self.checks.len() {
            self.checks.push(Check { kind, span, invariant_of: None });
        }
        self.next_check += 1;
        CheckId(self.next_check - 1)
    }

    fn warn(&mut self, span: Span, message: &str) {
        let warning = Diagnostic::at(span, message);
        if self.warnings.len() < limits::SYNTAX_WARNINGS && !self.warnings.contains(&warning) {
            self.warnings.push(warning);
        }
    }

    /// Counts whatever can grow faster than the text.
    fn spend(&mut self, size: usize) -> Outcome<()> {
        grow(&mut self.size, size)
    }
}

fn grow(size: &mut usize, by: usize) -> Outcome<()> {
    let limit = limits::GRAPH_SIZE;
    *size += by;
    if *size <= limit {
        return Ok(());
    }
    Err(Diagnostic::general(format!("the program's graph passes the limit of size {limit}: shorten the program")))
}
