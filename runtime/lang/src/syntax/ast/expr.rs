//! Expressions and type names, which SQL and PL/SQL share.

use super::{Ident, OrderItem, Query};
use crate::Name;
use crate::diagnostic::Span;

#[derive(Clone, Debug)]
pub struct Expr {
    pub kind: ExprKind,
    pub span: Span,
}

#[derive(Clone, Debug)]
pub enum ExprKind {
    Null,
    Boolean(bool),
    Number(Name),
    Text(String),
    Date(String),
    Timestamp(String),
    /// The text, and the first and last unit.
    Interval(String, Box<IntervalUnit>, Option<Box<IntervalUnit>>),
    /// `$$PLSQL_UNIT`
    UnitName,
    Reference(Reference),
    /// A built-in with syntax of its own, such as TRIM, EXTRACT or LIKE.
    Special(Name, Vec<Expr>),
    Negate(Box<Expr>),
    Not(Box<Expr>),
    /// Operators of one precedence, left to right. A list keeps long sums shallow.
    Chain(Box<Expr>, Vec<(Operator, Expr)>),
    And(Vec<Expr>),
    Or(Vec<Expr>),
    Compare(Comparison, Box<Expr>, Box<Expr>),
    /// `x > ALL (...)`; IN is `= ANY`.
    Quantified(Comparison, Quantifier, Box<Expr>, Candidates),
    Between(Box<[Expr; 3]>),
    IsNull(Box<Expr>),
    Exists(Box<Query>),
    Subquery(Box<Query>),
    /// `(a, b)`
    Row(Vec<Expr>),
    Case(Box<Case>),
    Cast(Box<Expr>, Box<TypeName>),
    Prior(Box<Expr>),
    ConnectByRoot(Box<Expr>),
    /// A test or operator on nested tables.
    Multiset(MultisetOperator, Vec<Expr>),
    /// `key => value`, where the key is more than a name.
    Keyed(Box<[Expr; 2]>),
    /// The keyword DEFAULT as a column's value.
    Default,
    Invalid,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Operator {
    Add,
    Subtract,
    Multiply,
    Divide,
    Modulo,
    Power,
    Concatenate,
}

impl Operator {
    pub fn symbol(self) -> &'static str {
        match self {
            Operator::Add => "+",
            Operator::Subtract => "-",
            Operator::Multiply => "*",
            Operator::Divide => "/",
            Operator::Modulo => "MOD",
            Operator::Power => "**",
            Operator::Concatenate => "||",
        }
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Comparison {
    Equal,
    NotEqual,
    Less,
    LessOrEqual,
    Greater,
    GreaterOrEqual,
}

impl Comparison {
    pub fn symbol(self) -> &'static str {
        match self {
            Comparison::Equal => "=",
            Comparison::NotEqual => "<>",
            Comparison::Less => "<",
            Comparison::LessOrEqual => "<=",
            Comparison::Greater => ">",
            Comparison::GreaterOrEqual => ">=",
        }
    }

    #[inline]
    pub fn holds(self, order: std::cmp::Ordering) -> bool {
        match self {
            Comparison::Equal => order.is_eq(),
            Comparison::NotEqual => order.is_ne(),
            Comparison::Less => order.is_lt(),
            Comparison::LessOrEqual => order.is_le(),
            Comparison::Greater => order.is_gt(),
            Comparison::GreaterOrEqual => order.is_ge(),
        }
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Quantifier {
    Any,
    All,
}

#[derive(Clone, Debug)]
pub enum Candidates {
    List(Vec<Expr>),
    Query(Box<Query>),
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum MultisetOperator {
    Union,
    Intersect,
    Except,
    Distinct,
    Equal,
    Member,
    Submultiset,
    IsEmpty,
    IsSet,
    Cardinality,
}

#[derive(Clone, Debug)]
pub struct Case {
    pub subject: Option<Expr>,
    pub branches: Vec<(Expr, Expr)>,
    pub otherwise: Option<Expr>,
}

/// A name or placeholder with all that follows it: `pkg.rows(i).name`, `c%FOUND`, `t.id(+)`.
#[derive(Clone, Debug)]
pub struct Reference {
    pub root: Root,
    pub steps: Vec<Step>,
    pub outer_join: bool,
    pub span: Span,
}

#[derive(Clone, Debug)]
pub enum Root {
    Name(Ident),
    Bind(usize, Span),
}

#[derive(Clone, Debug)]
pub enum Step {
    Member(Ident),
    Arguments(Arguments),
    Attribute(Ident),
}

#[derive(Clone, Debug, Default)]
pub struct Arguments {
    pub list: Vec<Argument>,
    /// Present if the call has any syntax that only aggregate and analytic functions have.
    pub aggregate: Option<Box<AggregateClauses>>,
    pub span: Span,
}

#[derive(Clone, Debug)]
pub struct Argument {
    pub name: Option<Ident>,
    pub value: Expr,
}

#[derive(Clone, Debug, Default)]
pub struct AggregateClauses {
    pub distinct: bool,
    pub star: bool,
    pub ignore_nulls: bool,
    pub within_group: Vec<OrderItem>,
    /// `KEEP (DENSE_RANK FIRST ORDER BY ...)`; the flag is set for LAST.
    pub keep: Option<(bool, Vec<OrderItem>)>,
    pub over: Option<Window>,
}

#[derive(Clone, Debug)]
pub struct Window {
    pub partition_by: Vec<Expr>,
    pub order_by: Vec<OrderItem>,
    pub frame: Option<Frame<Expr>>,
}

#[derive(Clone, Debug, PartialEq)]
pub struct Frame<E> {
    /// RANGE rather than ROWS.
    pub range: bool,
    pub start: Bound<E>,
    pub end: Bound<E>,
}

/// An edge of a window frame. No distance means UNBOUNDED.
#[derive(Clone, Debug, PartialEq)]
pub enum Bound<E> {
    Preceding(Option<E>),
    CurrentRow,
    Following(Option<E>),
}

#[derive(Clone, Debug)]
pub struct TypeName {
    pub kind: TypeKind,
    /// `RANGE low .. high`
    pub range: Option<Box<(Expr, Expr)>>,
    pub span: Span,
}

#[derive(Clone, Debug)]
pub enum TypeKind {
    /// A built-in or declared type. Built-in names of several words are joined by single blanks.
    Named { path: Vec<Ident>, size: Size },
    /// `x%TYPE`
    TypeOf(Vec<Ident>),
    /// `x%ROWTYPE`
    RowOf(Vec<Ident>),
}

/// The numbers in a type's parentheses.
#[derive(Clone, Debug, Default)]
pub struct Size {
    pub first: Option<Box<Expr>>,
    pub second: Option<Box<Expr>>,
    /// Whether CHAR or BYTE follows the length.
    pub in_chars: Option<bool>,
}

impl Reference {
    pub fn to(name: &Ident) -> Reference {
        Reference { root: Root::Name(name.clone()), steps: Vec::new(), outer_join: false, span: name.span }
    }

    /// The names of `a.b.c`, if the reference is no more than that.
    pub fn dotted(&self) -> Option<Vec<&Ident>> {
        let Root::Name(first) = &self.root else { return None };
        let rest = self.steps.iter().map(|step: &Step| if let Step::Member(name) = step { Some(name) } else { None });
        std::iter::once(Some(first)).chain(rest).collect()
    }
}

impl Expr {
    /// The name, if the expression is a single one.
    pub fn as_name(&self) -> Option<&Ident> {
        match &self.kind {
            ExprKind::Reference(Reference { root: Root::Name(name), steps, .. }) if steps.is_empty() => Some(name),
            _ => None,
        }
    }
}

/// `SECOND(2, 3)`
#[derive(Clone, Debug)]
pub struct IntervalUnit {
    pub name: Name,
    pub digits: Vec<i128>,
}
