//! Typed queries and DML. Views are expanded, `(+)` has become joins, and every column has a value or a default.

use std::sync::Arc;

use super::{Expr, ExprKind, Order};
use crate::catalog::Table;
use crate::diagnostic::Span;
pub use crate::syntax::ast::{JoinKind, SetOperator, Wait};
use crate::types::{Field, Type};

/// Names a source of rows, or a SELECT, within one statement.
pub type SourceId = u32;

#[derive(Clone, Debug, PartialEq)]
pub struct Sql {
    /// Its number among the SQL statements of its code.
    pub id: usize,
    pub body: SqlBody,
    pub span: Span,
}

#[derive(Clone, Debug, PartialEq)]
pub enum SqlBody {
    Query(Query),
    Dml(Dml),
}

#[derive(Clone, Debug, PartialEq)]
pub struct Query {
    pub with: Vec<CommonTable>,
    pub body: QueryBody,
    pub columns: Vec<Field>,
}

#[derive(Clone, Debug, PartialEq)]
pub struct CommonTable {
    pub id: SourceId,
    pub recursive: bool,
    pub query: Query,
}

/// A sorted or limited set operation is a SELECT from it.
#[derive(Clone, Debug, PartialEq)]
pub enum QueryBody {
    Select(Box<Select>),
    Set(Box<Query>, Vec<(SetOperator, Query)>),
}

#[derive(Clone, Debug, Default, PartialEq)]
pub struct Select {
    pub id: SourceId,
    pub distinct: bool,
    pub items: Vec<Expr>,
    pub from: Vec<Relation>,
    pub filter: Vec<Expr>,
    pub hierarchy: Option<Hierarchy>,
    pub groups: Option<Groups>,
    pub having: Option<Expr>,
    pub order_by: Vec<Order>,
    pub offset: Option<Expr>,
    pub limit: Option<Expr>,
    pub lock: Option<Lock>,
}

#[derive(Clone, Debug, PartialEq)]
pub struct Hierarchy {
    /// The conditions of WHERE that join tables, which apply before the walk.
    pub joins: Vec<Expr>,
    pub start_with: Option<Expr>,
    pub connect_by: Expr,
    pub no_cycle: bool,
    pub siblings: Vec<Order>,
}

#[derive(Clone, Debug, PartialEq)]
pub struct Groups {
    pub keys: Vec<Expr>,
    /// Each grouping set, as positions in `keys`. A plain GROUP BY has one.
    pub sets: Vec<Vec<usize>>,
}

#[derive(Clone, Debug, PartialEq)]
pub struct Lock {
    pub wait: Wait,
    pub tables: Vec<TableSource>,
    /// Whether `tables` are all that is locked. If not, the tables under views are too.
    pub complete: bool,
}

#[derive(Clone, Debug, PartialEq)]
pub struct TableSource {
    pub id: SourceId,
    pub table: Arc<Table>,
}

#[derive(Clone, Debug, PartialEq)]
pub enum Relation {
    Table(TableSource),
    Dual(SourceId),
    Query {
        id: SourceId,
        query: Box<Query>,
        lateral: bool,
    },
    /// A use of the common table whose id is the second.
    Common(SourceId, SourceId),
    /// The elements of a collection.
    Rows(SourceId, Box<Expr>),
    Join(Box<Join>),
    Unknown(SourceId),
}

#[derive(Clone, Debug, PartialEq)]
pub struct Join {
    pub kind: JoinKind,
    pub left: Relation,
    pub right: Relation,
    pub on: Vec<Expr>,
}

#[derive(Clone, Debug, PartialEq)]
pub struct Dml {
    pub kind: DmlKind,
    pub returning: Vec<Expr>,
    /// The rows of the target, if that is a view whose INSTEAD OF triggers do the work.
    pub instead: Option<Relation>,
}

#[derive(Clone, Debug, PartialEq)]
pub enum DmlKind {
    /// For each row of the query, or once if there is none, makes the writes whose conditions hold.
    Insert {
        rows: Option<(SourceId, Box<Query>)>,
        writes: Vec<(Option<Expr>, Write)>,
    },
    Update(Write, Vec<Expr>),
    Delete(TableSource, Vec<Expr>),
    Merge(Box<Merge>),
}

/// Values for some columns of a table, each converted and fitted to its column.
#[derive(Clone, Debug, PartialEq)]
pub struct Write {
    pub target: TableSource,
    pub values: Vec<(usize, Expr)>,
    /// The condition of a view WITH CHECK OPTION, over the row as written.
    pub check: Vec<Expr>,
}

#[derive(Clone, Debug, PartialEq)]
pub struct Merge {
    pub target: TableSource,
    pub source: Relation,
    pub on: Vec<Expr>,
    pub update: Option<(Option<Expr>, Write)>,
    /// Holds for the rows that are deleted once they are updated.
    pub delete: Option<Expr>,
    pub insert: Option<(Option<Expr>, Write)>,
}

impl Query {
    pub fn of(select: Select, columns: Vec<Field>) -> Query {
        Query { with: Vec::new(), body: QueryBody::Select(Box::new(select)), columns }
    }

    /// A query whose columns have no names.
    pub fn unnamed(select: Select) -> Query {
        let field = |item: &Expr| Field { name: crate::Name::new(), ty: item.ty.clone(), not_null: false };
        let columns: Vec<Field> = select.items.iter().map(field).collect();
        Query::of(select, columns)
    }

    pub fn as_select(&self) -> Option<&Select> {
        if let QueryBody::Select(select) = &self.body { Some(select) } else { None }
    }

    /// Whether the query always gives exactly one row.
    pub fn is_single_row(&self) -> bool {
        self.as_select().is_some_and(|select: &Select| {
            let whole: bool =
                select.groups.as_ref().is_some_and(|groups| groups.keys.is_empty() && groups.sets.len() == 1);
            whole && select.having.is_none() && select.offset.is_none() && select.limit.is_none()
        })
    }

    pub fn lock(&self) -> Option<&Lock> {
        self.as_select()?.lock.as_ref()
    }
}

impl From<DmlKind> for Dml {
    fn from(kind: DmlKind) -> Dml {
        Dml { kind, returning: Vec::new(), instead: None }
    }
}

impl DmlKind {
    /// The table that it writes, or the first of several.
    pub fn target(&self) -> &TableSource {
        match self {
            DmlKind::Insert { writes, .. } => &writes[0].1.target,
            DmlKind::Update(write, _) => &write.target,
            DmlKind::Delete(source, _) => source,
            DmlKind::Merge(merge) => &merge.target,
        }
    }
}

impl TableSource {
    /// What identifies a row to the database: its number, or else its key, or else its place.
    pub fn locator(&self) -> Vec<Expr> {
        let column = |at: usize| Expr::column(self.id, at, &self.table.field(at), Span::default());
        let key: Vec<Expr> = self.table.locator_columns().into_iter().map(column).collect();
        let ty: Type = if self.table.foreign.is_some() { Type::VARCHAR } else { Type::NUMBER };
        if key.is_empty() { vec![Expr::new(ExprKind::Locator(self.id), ty, Span::default())] } else { key }
    }
}

impl Relation {
    /// Calls `visit` with each source, and whether an outer join can make its columns NULL.
    pub fn each_source<'a>(&'a self, nullable: bool, visit: &mut dyn FnMut(&'a Relation, SourceId, bool)) {
        match self {
            Relation::Join(join) => {
                join.left.each_source(nullable || matches!(join.kind, JoinKind::Right | JoinKind::Full), visit);
                join.right.each_source(nullable || matches!(join.kind, JoinKind::Left | JoinKind::Full), visit);
            }
            Relation::Table(TableSource { id, .. })
            | Relation::Dual(id)
            | Relation::Query { id, .. }
            | Relation::Common(id, _)
            | Relation::Rows(id, _)
            | Relation::Unknown(id) => visit(self, *id, nullable),
        }
    }

    pub fn source_ids(relations: &[Relation]) -> Vec<SourceId> {
        let mut ids: Vec<SourceId> = Vec::new();
        relations.iter().for_each(|relation: &Relation| relation.each_source(false, &mut |_, id, _| ids.push(id)));
        ids
    }
}

impl Select {
    /// The expressions that are computed after WHERE.
    pub fn results(&self) -> impl Iterator<Item = &Expr> {
        self.items.iter().chain(&self.having).chain(self.order_by.iter().map(|order: &Order| &order.value))
    }

    /// Whether each row of the result is one row of FROM, and depends on no other.
    pub fn is_plain(&self) -> bool {
        !self.distinct
            && self.groups.is_none()
            && self.hierarchy.is_none()
            && !self.results().any(|result: &Expr| result.any(&mut Expr::is_analytic))
    }
}
