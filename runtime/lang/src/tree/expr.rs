//! Typed expressions, which SQL and PL/SQL share.

use std::sync::Arc;

use super::{Call, Query, SourceId, Sql, UnitId, Using};
use crate::builtins::Builtin;
use crate::catalog::{Sequence, Table};
use crate::diagnostic::Span;
pub use crate::syntax::ast::{Bound, Comparison, Frame, MultisetOperator, Operator, Quantifier};
use crate::types::Type;
use crate::value::Value;

#[derive(Clone, Debug)]
pub struct Expr {
    pub kind: ExprKind,
    pub ty: Type,
    pub span: Span,
}

/// Where a variable lives.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Slot {
    /// In the frame of the routine at this depth of nesting. Binds are the first slots of level 0.
    Local {
        level: u32,
        index: u32,
    },
    Package {
        unit: UnitId,
        index: u32,
    },
}

/// Whether text is compared as if the shorter side were padded with blanks.
pub type Padded = bool;

#[derive(Clone, Debug, PartialEq)]
pub enum ExprKind {
    Constant(Value),
    Variable(Slot),
    Field(Box<Expr>, usize),
    Element(Box<Expr>, Box<Expr>),
    Builtin(&'static Builtin, Vec<Expr>),
    /// NUMBER operations, from left to right. If the type is PLS_INTEGER, each step can overflow.
    Arithmetic(Box<Expr>, Vec<(Operator, Expr)>),
    Concat(Vec<Expr>),
    Compare(Comparison, Padded, Box<[Expr; 2]>),
    InList(Box<Expr>, Padded, Vec<Expr>),
    And(Vec<Expr>),
    Or(Vec<Expr>),
    Not(Box<Expr>),
    IsNull(Box<Expr>),
    Case(Box<Case>),
    Coalesce(Vec<Expr>),
    /// Fits the operand to the constraints of this expression's type.
    Fit(Fitting, Box<Expr>),
    Call(Box<Call>),
    /// A record from its fields, or a collection from its elements.
    Construct(Vec<Expr>),
    /// The value of a variable of this type that was never assigned to.
    Initial,
    /// The collection comes first.
    Method(Method, Vec<Expr>),
    Multiset(MultisetOperator, Vec<Expr>),
    /// An attribute of a cursor, or of the implicit one.
    Attribute(Attribute, Option<Box<Expr>>),
    /// NEXTVAL if the flag is set, else CURRVAL.
    Sequence(Arc<Sequence>, bool),
    /// A newly opened cursor.
    Open(Box<Sql>),
    OpenDynamic(Box<Expr>, Vec<Using>),
    /// A part of the locator of the row of this table that a cursor stands on.
    CurrentRow(Box<Expr>, Arc<Table>, usize),

    Column(ColumnRef),
    RowId(SourceId),
    /// The number of a row, or its place in a table that endexec did not make.
    Locator(SourceId),
    /// ROWNUM, LEVEL or the like of the SELECT with this id.
    Pseudo(Pseudo, SourceId, Vec<Expr>),
    Aggregate(Box<Aggregate>),
    /// Whether a row of ROLLUP or the like sums over this key.
    Grouping(Box<Expr>),
    Subquery(Box<Query>),
    Exists(Box<Query>),
    Quantified(Box<Quantified>),
    /// Follows an error, or stands for something that the schema does not show.
    Invalid,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct ColumnRef {
    pub source: SourceId,
    pub index: usize,
    /// As declared. An outer join can still make it NULL.
    pub not_null: bool,
}

/// CASE, and DECODE.
#[derive(Clone, Debug, PartialEq)]
pub struct Case {
    /// If present, each test is a value to compare it with.
    pub subject: Option<Expr>,
    pub nulls_match: bool,
    pub padded: Padded,
    pub branches: Vec<(Expr, Expr)>,
    pub otherwise: Expr,
}

#[derive(Clone, Debug, PartialEq)]
pub enum Fitting {
    /// As an assignment does.
    Variable,
    /// As CAST does in SQL, which cuts text that is too long.
    Cast,
    /// For storing in the column of this name.
    Column(crate::Name),
    /// Gives text the trailing blanks that an equal value in a CHAR column has.
    Blanks,
    /// Reads the row's number from a ROWID that starts with this tag.
    RowNumber(crate::Name),
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Method {
    Count,
    First,
    Last,
    Limit,
    Exists,
    Next,
    Prior,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Attribute {
    Found,
    NotFound,
    IsOpen,
    RowCount,
    BulkRowCount,
    BulkExceptions,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Pseudo {
    RowNum,
    Level,
    IsLeaf,
    IsCycle,
    Prior,
    Root,
    /// SYS_CONNECT_BY_PATH, with the value and the separator.
    Path,
}

/// An aggregate function, or an analytic one if it has a window.
#[derive(Clone, Debug, PartialEq)]
pub struct Aggregate {
    pub function: AggregateFunction,
    pub arguments: Vec<Expr>,
    pub distinct: bool,
    pub within_group: Vec<Order>,
    pub window: Option<Window>,
}

/// AVG, VARIANCE and the like are expressed through these.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum AggregateFunction {
    Count,
    Sum,
    Min,
    Max,
    ListAgg,
    /// PERCENTILE_CONT, with the value and the fraction.
    Percentile,
    RowNumber,
    Rank,
    DenseRank,
    Ntile,
    Lag,
    Lead,
    FirstValue,
    LastValue,
    NthValue,
    /// The value at a position among those that are not NULL. A negative position counts from the end.
    NthKnown,
}

#[derive(Clone, Debug, Default, PartialEq)]
pub struct Window {
    pub partition_by: Vec<Expr>,
    pub order_by: Vec<Order>,
    pub frame: Option<Frame<Value>>,
}

#[derive(Clone, Debug, PartialEq)]
pub struct Order {
    pub value: Expr,
    pub descending: bool,
    pub nulls_first: bool,
}

/// `(a, b) IN (SELECT ...)`, `a > ALL (SELECT ...)`
#[derive(Clone, Debug, PartialEq)]
pub struct Quantified {
    pub comparison: Comparison,
    pub quantifier: Quantifier,
    /// Each value, with the column of the query that it is compared with.
    pub pairs: Vec<(Expr, Expr, Padded)>,
    pub source: SourceId,
    pub query: Query,
}

/// Two expressions are equal if they compute the same thing, wherever they are written.
impl PartialEq for Expr {
    fn eq(&self, other: &Expr) -> bool {
        crate::with_stack(|| self.kind == other.kind && self.ty == other.ty)
    }
}

impl Expr {
    pub fn new(kind: ExprKind, ty: Type, span: Span) -> Expr {
        Expr { kind, ty, span }
    }

    pub fn invalid(span: Span) -> Expr {
        Expr::new(ExprKind::Invalid, Type::Unknown, span)
    }

    pub fn constant(value: impl Into<Value>, ty: Type, span: Span) -> Expr {
        Expr::new(ExprKind::Constant(value.into()), ty, span)
    }

    pub fn null(ty: Type, span: Span) -> Expr {
        Expr::constant(Value::Null, ty, span)
    }

    pub fn integer(value: i64, span: Span) -> Expr {
        Expr::constant(value, Type::NUMBER, span)
    }

    pub fn condition(kind: ExprKind, span: Span) -> Expr {
        Expr::new(kind, Type::Boolean, span)
    }

    /// The slot at `index` of the outermost frame, where binds are.
    pub fn cell(index: usize, ty: Type) -> Expr {
        Expr::new(ExprKind::Variable(Slot::Local { level: 0, index: index as u32 }), ty, Span::default())
    }

    pub fn column(source: SourceId, index: usize, field: &crate::types::Field, span: Span) -> Expr {
        Expr::new(ExprKind::Column(ColumnRef { source, index, not_null: field.not_null }), field.ty.clone(), span)
    }

    /// Compares with a value of the same family, without padding.
    pub fn compare(self, comparison: Comparison, other: Expr) -> Expr {
        let span: Span = self.span;
        Expr::condition(ExprKind::Compare(comparison, false, Box::new([self, other])), span)
    }

    pub fn is_null(self) -> Expr {
        let span: Span = self.span;
        Expr::condition(ExprKind::IsNull(Box::new(self)), span)
    }

    pub fn negated(self) -> Expr {
        let span: Span = self.span;
        Expr::condition(ExprKind::Not(Box::new(self)), span)
    }

    /// A NUMBER operation.
    pub fn apply(self, operator: Operator, other: Expr) -> Expr {
        let span: Span = self.span;
        Expr::new(ExprKind::Arithmetic(Box::new(self), vec![(operator, other)]), Type::NUMBER, span)
    }

    /// `CASE WHEN self THEN value ELSE otherwise END`
    pub fn choose(self, value: Expr, otherwise: Option<Expr>) -> Expr {
        let (ty, span): (Type, Span) = (value.ty.clone(), value.span);
        let otherwise: Expr = otherwise.unwrap_or_else(|| Expr::null(ty.clone(), span));
        let case = Case { subject: None, nulls_match: false, padded: false, branches: vec![(self, value)], otherwise };
        Expr::new(ExprKind::Case(Box::new(case)), ty, span)
    }

    pub fn fit(self, fitting: Fitting, ty: Type) -> Expr {
        let span: Span = self.span;
        Expr::new(ExprKind::Fit(fitting, Box::new(self)), ty, span)
    }

    pub fn as_constant(&self) -> Option<&Value> {
        if let ExprKind::Constant(value) = &self.kind { Some(value) } else { None }
    }

    /// The conditions that must all hold for this one to.
    pub fn into_conjuncts(self) -> Vec<Expr> {
        match self.kind {
            ExprKind::And(parts) => parts.into_iter().flat_map(Expr::into_conjuncts).collect(),
            _ => vec![self],
        }
    }

    /// The variable that a field or element is part of.
    pub fn root_slot(&self) -> Option<Slot> {
        match &self.kind {
            ExprKind::Variable(slot) => Some(*slot),
            ExprKind::Field(base, _) | ExprKind::Element(base, _) => base.root_slot(),
            _ => None,
        }
    }

    /// Whether this is an aggregate over a group, rather than over a window.
    pub fn is_group_function(&self) -> bool {
        match &self.kind {
            ExprKind::Aggregate(aggregate) => aggregate.window.is_none(),
            kind => matches!(kind, ExprKind::Grouping(_)),
        }
    }

    pub fn is_analytic(&self) -> bool {
        matches!(&self.kind, ExprKind::Aggregate(aggregate) if aggregate.window.is_some())
    }

    /// The source or SELECT that this expression itself reads from.
    pub fn source(&self) -> Option<SourceId> {
        match self.kind {
            ExprKind::Column(ColumnRef { source, .. })
            | ExprKind::RowId(source)
            | ExprKind::Locator(source)
            | ExprKind::Pseudo(_, source, _) => Some(source),
            _ => None,
        }
    }
}
