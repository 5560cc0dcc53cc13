//! Queries and DML.

use super::{Expr, Ident, ObjectName, Reference, Wait};
use crate::diagnostic::Span;

#[derive(Clone, Debug)]
pub struct Query {
    pub with: Vec<CommonTable>,
    pub body: QueryBody,
    pub order_by: Vec<OrderItem>,
    /// ORDER SIBLINGS BY.
    pub siblings: bool,
    pub offset: Option<Expr>,
    pub fetch: Option<FetchFirst>,
    pub for_update: Option<ForUpdate>,
    pub span: Span,
}

#[derive(Clone, Debug)]
pub struct CommonTable {
    pub name: Ident,
    pub columns: Vec<Ident>,
    pub query: Query,
}

#[derive(Clone, Debug)]
pub enum QueryBody {
    Select(Box<Select>),
    Nested(Box<Query>),
    /// Set operators, which all have one precedence.
    Set(Box<QueryBody>, Vec<(SetOperator, QueryBody)>),
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum SetOperator {
    Union,
    UnionAll,
    Intersect,
    Minus,
}

#[derive(Clone, Debug)]
pub struct Select {
    pub distinct: bool,
    pub items: Vec<SelectItem>,
    pub into: Option<Targets>,
    pub from: Vec<TableRef>,
    pub filter: Option<Expr>,
    pub start_with: Option<Expr>,
    pub connect_by: Option<Expr>,
    pub no_cycle: bool,
    pub group_by: Vec<Grouping>,
    pub having: Option<Expr>,
    pub span: Span,
}

#[derive(Clone, Debug)]
pub enum SelectItem {
    /// `*` or `t.*`
    All(Option<Ident>, Span),
    Value(Expr, Option<Ident>),
}

/// `[BULK COLLECT] INTO a, b`
#[derive(Clone, Debug)]
pub struct Targets {
    pub bulk: bool,
    pub list: Vec<Expr>,
    pub span: Span,
}

#[derive(Clone, Debug)]
pub enum Grouping {
    Value(Expr),
    Rollup(Vec<Vec<Expr>>),
    Cube(Vec<Vec<Expr>>),
    Sets(Vec<Grouping>),
}

#[derive(Clone, Debug)]
pub struct OrderItem {
    pub value: Expr,
    pub descending: bool,
    pub nulls_first: Option<bool>,
}

#[derive(Clone, Debug)]
pub struct FetchFirst {
    pub count: Option<Expr>,
    pub percent: bool,
    pub with_ties: bool,
}

#[derive(Clone, Debug)]
pub struct ForUpdate {
    pub of: Vec<Reference>,
    pub wait: Wait,
    pub span: Span,
}

#[derive(Clone, Debug)]
pub enum TableRef {
    Named(ObjectName, Option<Ident>),
    Derived {
        query: Box<Query>,
        alias: Option<Ident>,
        lateral: bool,
        option: Option<ViewOption>,
    },
    Pivot(Box<Pivot>, Option<Ident>),
    Unpivot(Box<Unpivot>, Option<Ident>),
    /// `TABLE(collection)`
    Collection(Box<Expr>, Option<Ident>),
    Join(Box<Join>),
    /// A source that was refused.
    Invalid(Option<Ident>),
}

/// What a view or a subquery allows of DML through it.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum ViewOption {
    ReadOnly,
    Check,
}

/// A list of expressions, with the alias that may follow it.
pub type Labelled<Label> = (Vec<Expr>, Option<Label>);

/// `sales PIVOT (SUM(amount) FOR quarter IN (1 AS q1, 2 AS q2))`
#[derive(Clone, Debug)]
pub struct Pivot {
    pub source: TableRef,
    pub aggregates: Vec<(Expr, Option<Ident>)>,
    pub keys: Vec<Expr>,
    pub values: Vec<Labelled<Ident>>,
    pub span: Span,
}

/// `totals UNPIVOT (amount FOR quarter IN (q1 AS 1, q2 AS 2))`
#[derive(Clone, Debug)]
pub struct Unpivot {
    pub source: TableRef,
    pub include_nulls: bool,
    pub measures: Vec<Ident>,
    pub keys: Vec<Ident>,
    pub columns: Vec<Labelled<Vec<Expr>>>,
    pub span: Span,
}

#[derive(Clone, Debug)]
pub struct Join {
    pub kind: JoinKind,
    pub left: TableRef,
    pub right: TableRef,
    pub condition: JoinCondition,
    pub span: Span,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum JoinKind {
    Inner,
    Left,
    Right,
    Full,
}

#[derive(Clone, Debug)]
pub enum JoinCondition {
    On(Expr),
    Using(Vec<Ident>),
    Natural,
    Cross,
}

#[derive(Clone, Debug)]
pub struct Dml {
    pub kind: DmlKind,
    pub returning: Option<(Vec<Expr>, Targets)>,
    pub span: Span,
}

#[derive(Clone, Debug)]
pub enum DmlKind {
    Insert(Insert),
    MultiInsert(MultiInsert),
    Update(TableRef, Assignments, Filter),
    Delete(TableRef, Filter),
    Merge(Box<Merge>),
}

/// A column that is written.
#[derive(Clone, Debug)]
pub struct ColumnName {
    pub table: Option<Ident>,
    pub name: Ident,
}

#[derive(Clone, Debug)]
pub struct Insert {
    pub table: TableRef,
    pub columns: Vec<ColumnName>,
    pub source: InsertSource,
    pub span: Span,
}

#[derive(Clone, Debug)]
pub enum InsertSource {
    Values(Vec<Expr>),
    /// `VALUES record`
    Record(Expr),
    Query(Box<Query>),
    /// A branch of INSERT ALL without VALUES: it takes the query's columns.
    Shared,
}

/// INSERT ALL or INSERT FIRST.
#[derive(Clone, Debug)]
pub struct MultiInsert {
    pub first_only: bool,
    pub branches: Vec<(Option<Expr>, Vec<Insert>)>,
    pub otherwise: Vec<Insert>,
    pub query: Box<Query>,
}

#[derive(Clone, Debug)]
pub enum Assignments {
    /// Columns with their value; several columns take a subquery.
    Columns(Vec<(Vec<ColumnName>, Expr)>),
    /// `SET ROW = record`
    Row(Expr),
}

#[derive(Clone, Debug)]
pub enum Filter {
    All,
    Where(Expr),
    CurrentOf(Reference),
}

#[derive(Clone, Debug)]
pub struct Merge {
    pub target: TableRef,
    pub source: TableRef,
    pub on: Expr,
    pub matched: Option<MergeUpdate>,
    pub not_matched: Option<MergeInsert>,
}

#[derive(Clone, Debug)]
pub struct MergeUpdate {
    pub assignments: Assignments,
    pub filter: Option<Expr>,
    pub delete: Option<Expr>,
}

#[derive(Clone, Debug)]
pub struct MergeInsert {
    pub columns: Vec<ColumnName>,
    pub source: InsertSource,
    pub filter: Option<Expr>,
    pub span: Span,
}

impl Query {
    /// The leftmost SELECT, which holds the INTO clause.
    pub fn first_select(&self) -> &Select {
        let mut body: &QueryBody = &self.body;
        loop {
            body = match body {
                QueryBody::Select(select) => return select,
                QueryBody::Nested(query) => &query.body,
                QueryBody::Set(first, _) => first,
            };
        }
    }
}

impl QueryBody {
    pub fn span(&self) -> Span {
        match self {
            QueryBody::Select(select) => select.span,
            QueryBody::Nested(query) => query.span,
            QueryBody::Set(first, _) => first.span(),
        }
    }
}
