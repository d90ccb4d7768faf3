//! The one syntax tree of all the languages. Names are not resolved yet, and expressions may have effects.
//!
//! Nothing after it knows the language: what differs between languages is a property of the [`Program`], or a node.

mod arrays;
mod walk;

pub use arrays::{Element, FirstValues, NewArray, Store};

use crate::math::{Bitwise, Comparison, IntegerType, Interval, Rational, Rounding};
use crate::source::{Diagnostic, Span};

#[derive(Clone, Debug)]
pub struct Program {
    /// Declarations that every procedure sees. One without a value starts at 0.
    pub globals: Vec<Declaration>,
    /// Without the main program.
    pub procedures: Vec<Procedure>,
    /// It has no caller, so its parameters and results are ignored.
    pub main: Procedure,
    /// Variables need no declaration, and all share one scope.
    pub implicit_variables: bool,
    /// `a % b` overflows where `a / b` does.
    pub remainder_may_overflow: bool,
    /// How its language avoids storing a fraction in an integer.
    pub fraction_advice: &'static str,
    pub warnings: Vec<Diagnostic>,
}

impl Program {
    /// With no globals, and variables that must be declared.
    pub fn new(procedures: Vec<Procedure>, main: Procedure) -> Program {
        Program {
            globals: Vec::new(),
            procedures,
            main,
            implicit_variables: false,
            remainder_may_overflow: false,
            fraction_advice: "",
            warnings: Vec::new(),
        }
    }
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Name {
    pub text: String,
    pub span: Span,
}

#[derive(Clone, Debug)]
pub struct Procedure {
    pub name: Name,
    pub parameters: Vec<Declaration>,
    /// `return e` stores in the first. One with an empty name cannot be mentioned.
    pub results: Vec<Declaration>,
    /// Declared ahead of the body.
    pub locals: Vec<Declaration>,
    pub body: Block,
    pub span: Span,
}

#[derive(Clone, Debug)]
pub struct Declaration {
    pub name: Name,
    pub ty: DeclaredType,
    pub value: Option<Expr>,
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub enum DeclaredType {
    /// Signed, with the width that the options give.
    Int,
    /// Any other integer type of a machine. What is converted to it wraps. If the options give no width, one that is
    /// signed and no narrower than `Int` is unbounded too.
    Integer(IntegerType),
    /// Stores 1 for anything but 0.
    Bool,
    Real,
    /// An integer; storing one outside the range is an overflow.
    Range(Interval),
}

/// Statements with a scope of their own.
#[derive(Clone, Debug, Default)]
pub struct Block {
    /// Just after the token that opens it (`begin`, `then`, `do`, `{`), or after the header if there is none.
    pub start: usize,
    pub statements: Vec<Statement>,
}

#[derive(Clone, Debug)]
pub struct Statement {
    pub kind: StatementKind,
    /// From its first token after the labels to its last, with the `;` that follows it if there is one.
    pub span: Span,
    pub labels: Vec<Name>,
}

#[derive(Clone, Debug)]
pub enum StatementKind {
    Skip,
    Declare(Vec<Declaration>),
    /// As many values as targets; all are evaluated before any is stored.
    Assign(Vec<Name>, Vec<Expr>),
    /// A call whose results go to these variables, one each.
    Call(Vec<Name>, Call),
    /// Evaluates each for its effects and checks: `x++`, `f(x)`, `print x, y`.
    Evaluate(Vec<Expr>),
    Assume(Expr),
    /// `fail` and `reach_error()` assert `false`.
    Assert(Expr),
    Halt,
    If(Expr, Block, Option<Block>),
    /// Goes to the case that has the value, and on through the later ones until a `break`.
    Switch(Expr, Vec<Case>),
    Loop(Box<Loop>),
    Block(Block),
    Break,
    Continue,
    Goto(Name),
    Return(Option<Expr>),
}

#[derive(Clone, Debug)]
pub struct Case {
    /// Literals. There are none for the statements ahead of the first label.
    pub values: Vec<Expr>,
    pub is_default: bool,
    /// Of its labels.
    pub span: Span,
    /// All cases share one scope.
    pub statements: Vec<Statement>,
}

#[derive(Clone, Debug)]
pub struct Loop {
    /// Runs once, in the loop's scope. Like `step`, it holds no control flow and gets no point of its own.
    pub init: Vec<Statement>,
    /// The loop goes on while this holds.
    pub condition: Expr,
    /// The condition comes after the body, as in `do … while` and `repeat`.
    pub tests_last: bool,
    /// Runs after the body, and on `continue`.
    pub step: Vec<Statement>,
    pub body: Block,
    pub claims: Claims,
}

/// What is written just before a loop.
#[derive(Clone, Debug, Default)]
pub struct Claims {
    /// Each with the span of its whole `invariant b`.
    pub invariants: Vec<(Expr, Span)>,
    /// The expressions of `decreases e, …`, with its span.
    pub measure: Option<(Vec<Expr>, Span)>,
}

#[derive(Clone, Debug)]
pub struct Call {
    pub procedure: Name,
    pub arguments: Vec<Expr>,
    pub span: Span,
}

/// A number used as a condition is true unless it is 0; a condition used as a number is 0 or 1.
/// A reader refuses these where its language does.
#[derive(Clone, Debug)]
pub struct Expr {
    pub kind: ExprKind,
    pub span: Span,
}

#[derive(Clone, Debug)]
pub enum ExprKind {
    /// A reader makes `-5` one literal.
    Number(Rational),
    Bool(bool),
    Variable(String),
    /// Any value: of the variable's type if it is all that is stored, else of the default type.
    /// As a whole condition it is either truth value.
    Any,
    /// Any truth value.
    AnyBool,
    /// Any value between these two, of the type that `Any` would have.
    Between(Box<Limit>, Box<Limit>),
    /// Any value of this type.
    AnyOf(DeclaredType),
    /// A cast, or a literal of another type than `Int`.
    Convert(DeclaredType, Box<Expr>),
    Negate(Box<Expr>),
    /// `~`.
    Complement(Box<Expr>),
    Abs(Box<Expr>),
    /// Two or more operands.
    Min(Vec<Expr>),
    Max(Vec<Expr>),
    /// The exact result is rounded if a rounding is given.
    Arithmetic(Arithmetic, Option<Rounding>, Box<Expr>, Box<Expr>),
    /// The arithmetic of C's `x += f()`, whose right operand is evaluated first.
    RightFirst(Arithmetic, Box<Expr>, Box<Expr>),
    Cast(Option<Rounding>, Box<Expr>),
    Sqrt(Option<Rounding>, Box<Expr>),
    /// `a ⋈ b ⋈ c …`: the conjunction of neighbours, each operand evaluated at most once.
    Compare(Box<Expr>, Vec<(Comparison, Expr)>),
    Not(Box<Expr>),
    /// Two or more operands.
    Logic(Connective, Vec<Expr>),
    Conditional(Box<[Expr; 3]>),
    /// `x = e` as an expression. `x += e` is `x = x + e`.
    Assign(Name, Box<Expr>),
    /// `x++`, `--x`, …: adds `by`, which is 1 or −1.
    Increment {
        variable: Name,
        by: i64,
        yields_old: bool,
    },
    Call(Call),
    /// C's comma: the value of the last.
    Sequence(Vec<Expr>),
    /// Only as the value of a declaration.
    Array(Box<NewArray>),
    Element(Box<Element>),
    Store(Box<Store>),
    /// Of an array's first dimension.
    Length(Name),
}

/// An end of a range; None is infinite.
pub type Limit = Option<End>;

#[derive(Clone, Debug)]
pub struct End {
    pub value: Expr,
    /// The value itself lies outside the range.
    pub is_open: bool,
}

impl End {
    pub fn closed(value: Expr) -> End {
        End { value, is_open: false }
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Arithmetic {
    Add,
    Sub,
    Mul,
    /// As `--division` and `--numbers` say.
    Div,
    Rem,
    /// Exact whatever its operands.
    ExactDiv,
    /// Has the dividend's sign whatever the options.
    TruncatedRem,
    Bitwise(Bitwise),
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Connective {
    And,
    Or,
    /// `&` and `|`: every operand is evaluated, on the same state.
    StrictAnd,
    StrictOr,
}
