//! INSERT, UPDATE, DELETE and MERGE.

use super::write::Destination;
use super::{Clause, Columns, Visible};
use crate::catalog::Object;
use crate::check::Operation;
use crate::check::expr::{Meaning, Use};
use crate::check::pass::Pass;
use crate::check::scope::Symbol;
use crate::diagnostic::{Span, codes};
use crate::syntax::ast::{self, Assignments, Filter, Ident, InsertSource, Reference};
use crate::tree::*;
use crate::types::{Field, Type};

impl Pass<'_> {
    /// The statement is None if a table is unknown. The fields are those of RETURNING.
    pub(in crate::check) fn dml(&mut self, syntax: &ast::Dml) -> (Option<Sql>, Vec<Field>) {
        let mut instead: Option<Relation> = None;
        let (kind, returning): (Option<DmlKind>, Vec<Expr>) = self.as_sql(|pass: &mut Self| {
            let kind: Option<DmlKind> = match &syntax.kind {
                ast::DmlKind::Insert(insert) => pass.insert(insert),
                ast::DmlKind::MultiInsert(insert) => pass.multi_insert(insert),
                ast::DmlKind::Update(table, assignments, filter) => {
                    let set: Option<&Ident> = if let Assignments::Columns(pairs) = assignments {
                        pairs.first().and_then(|(names, _)| names.first()).map(|column| &column.name)
                    } else {
                        None
                    };
                    let destination: Destination = pass.changed_table(table, Operation::Update, set);
                    let write: Option<Write> = pass.assignments(&destination, assignments, syntax.span);
                    let filter: Vec<Expr> = pass.changed_rows(&destination, filter);
                    write.map(|write: Write| destination.update(write, filter))
                }
                ast::DmlKind::Delete(table, filter) => {
                    let destination: Destination = pass.changed_table(table, Operation::Delete, None);
                    let filter: Vec<Expr> = pass.changed_rows(&destination, filter);
                    destination.table.map(|table: TableSource| DmlKind::Delete(table, filter))
                }
                ast::DmlKind::Merge(merge) => pass.merge(merge, syntax.span),
            };
            instead = pass.block().instead.take();
            pass.block().clause = Clause::Returning;
            (kind, syntax.returning.iter().flat_map(|(values, _)| values).map(|value| pass.sql_value(value)).collect())
        });
        if returning.iter().any(|value: &Expr| value.any(&mut Expr::is_group_function)) {
            let mut whole = Select { items: returning.clone(), ..Select::default() };
            whole.from.extend(kind.as_ref().map(|kind: &DmlKind| Relation::Table(kind.target().clone())));
            self.check_groups(&mut whole);
        }
        let field = |value: &Expr| {
            let not_null: bool =
                matches!(value.kind, ExprKind::Column(ColumnRef { not_null: true, .. }) | ExprKind::RowId(_));
            Field { name: self.source(value.span).to_uppercase().into(), ty: value.ty.clone(), not_null }
        };
        let fields: Vec<Field> = returning.iter().map(field).collect();
        self.facts.incomplete |= kind.is_none();
        let dml: Option<Dml> = kind.map(|kind: DmlKind| Dml { kind, returning, instead });
        dml.iter().filter(|dml| dml.instead.is_some()).for_each(|dml: &Dml| self.require_plain(dml, syntax.span));
        (dml.map(|dml: Dml| self.numbered_sql(SqlBody::Dml(dml), syntax.span)), fields)
    }

    /// Brings the target into scope. ROWNUM then belongs to a SELECT with the table's id.
    fn changed_table(&mut self, syntax: &ast::TableRef, operation: Operation, set: Option<&Ident>) -> Destination {
        let destination: Destination = self.destination(syntax, operation, set);
        self.block().id = destination.visible.id;
        self.block().tables.push(destination.visible.clone());
        destination
    }

    fn changed_rows(&mut self, destination: &Destination, filter: &Filter) -> Vec<Expr> {
        let mut conditions: Vec<Expr> = match filter {
            Filter::All => Vec::new(),
            Filter::Where(condition) => self.filter(Some(condition)),
            Filter::CurrentOf(cursor) => self.current_of(cursor, destination.table.as_ref()),
        };
        conditions.extend(destination.filter.iter().cloned());
        conditions
    }

    fn current_of(&mut self, reference: &Reference, target: Option<&TableSource>) -> Vec<Expr> {
        let span: Span = reference.span;
        let cursor: Expr = match self.resolve(reference, Use::Declaration) {
            Meaning::Symbol(Symbol::Cursor(cursor), name) => {
                let locked = |target: &TableSource| {
                    cursor
                        .locks
                        .as_ref()
                        .is_none_or(|locks| locks.iter().any(|lock| lock.table.name == target.table.name))
                };
                if !target.is_none_or(locked) {
                    self.error(
                        &codes::NOT_FOR_UPDATE,
                        span,
                        format!("`{}` is not declared FOR UPDATE of this table", name.name),
                    );
                }
                Expr::new(ExprKind::Variable(cursor.slot), Type::Cursor(None), span)
            }
            Meaning::Value(operand) if matches!(operand.expr.ty, Type::Cursor(_) | Type::Unknown) => operand.expr,
            Meaning::Unknown => return Vec::new(),
            _ => self.error(&codes::NOT_A_CURSOR, span, "CURRENT OF needs a cursor"),
        };
        let Some(target) = target else { return Vec::new() };
        let part = |(index, locator): (usize, Expr)| {
            let kind = ExprKind::CurrentRow(Box::new(cursor.clone()), target.table.clone(), index);
            let current = Expr::new(kind, locator.ty.clone(), span);
            locator.compare(Comparison::Equal, current)
        };
        target.locator().into_iter().enumerate().map(part).collect()
    }

    /// The fields of a record, for `VALUES record` and `SET ROW = record`. None if they are unknown.
    fn record_fields(&mut self, syntax: &ast::Expr) -> Option<Vec<Option<Expr>>> {
        let tables: Vec<Visible> = std::mem::take(&mut self.block().tables);
        let record: Expr = self.expr(syntax);
        self.block().tables = tables;
        let field = |(index, field): (usize, &Field)| {
            Some(Expr::new(ExprKind::Field(Box::new(record.clone()), index), field.ty.clone(), syntax.span))
        };
        match &record.ty {
            Type::Record(ty) => return Some(ty.fields.iter().enumerate().map(field).collect()),
            Type::Unknown => {}
            other => drop(self.error(
                &codes::INCONSISTENT_TYPES,
                syntax.span,
                format!("a record is needed here, not {other}"),
            )),
        }
        None
    }

    /// Pairs a list of columns with a list of values, which is None if it is unknown.
    fn row(
        &mut self,
        destination: &Destination,
        names: &[ast::ColumnName],
        values: Option<Vec<Option<Expr>>>,
        new_row: bool,
        span: Span,
    ) -> Option<Write> {
        let columns: Vec<Option<usize>> = self.written_columns(destination, names, span);
        let values: Vec<Option<Expr>> = values?;
        let at: Span = values.iter().flatten().map(|value: &Expr| value.span).reduce(Span::to).unwrap_or(span);
        if (names.is_empty() && destination.visible.is_unknown()) || !self.same_count(values.len(), columns.len(), at) {
            return None;
        }
        self.write(destination, columns.into_iter().zip(values), new_row, span)
    }

    /// `shared` has the columns of the statement's query, if it has one and they are known.
    fn inserted_values(&mut self, source: &InsertSource, shared: Option<&[Expr]>) -> Option<Vec<Option<Expr>>> {
        match source {
            InsertSource::Values(values) => {
                Some(values.iter().map(|value: &ast::Expr| self.written_value(value)).collect())
            }
            InsertSource::Record(record) => self.record_fields(record),
            InsertSource::Query(_) | InsertSource::Shared => Some(shared?.iter().cloned().map(Some).collect()),
        }
    }

    /// The query of an INSERT, and its columns as values if they are known.
    fn inserted_rows(&mut self, syntax: &ast::Query) -> ((SourceId, Box<Query>), Option<Vec<Expr>>) {
        let (id, (query, known)): (SourceId, (Query, bool)) = (self.sql.new_id(), self.query(syntax, true));
        let span = |index: usize| {
            query.as_select().and_then(|select| select.items.get(index)).map_or(syntax.span, |item: &Expr| item.span)
        };
        let values: Vec<Expr> = query
            .columns
            .iter()
            .enumerate()
            .map(|(index, field)| Expr::column(id, index, field, span(index)))
            .collect();
        ((id, Box::new(query)), known.then_some(values))
    }

    fn insert(&mut self, syntax: &ast::Insert) -> Option<DmlKind> {
        let destination: Destination = self.destination(&syntax.table, Operation::Insert, None);
        let (rows, shared) = match &syntax.source {
            InsertSource::Query(query) => Some(self.inserted_rows(query)),
            _ => None,
        }
        .unzip();
        let before: usize = self.diagnostics.len();
        let values: Option<Vec<Option<Expr>>> = self.inserted_values(&syntax.source, shared.flatten().as_deref());
        if let InsertSource::Values(list) = &syntax.source {
            let is_name = |at: Span| list.iter().any(|value: &ast::Expr| value.span == at && value.as_name().is_some());
            let unknown = self.diagnostics.iter_mut().skip(before).filter(|found| found.code == &codes::UNKNOWN_COLUMN);
            unknown.filter(|found| is_name(found.span)).for_each(|found| found.number = Some(984));
        }
        self.block().tables.push(destination.visible.clone());
        let write: Write = self.row(&destination, &syntax.columns, values, true, syntax.span)?;
        Some(DmlKind::Insert { rows, writes: vec![(None, write)] })
    }

    fn multi_insert(&mut self, syntax: &ast::MultiInsert) -> Option<DmlKind> {
        let (rows, shared) = self.inserted_rows(&syntax.query);
        let mut visible: Visible = Visible::of(rows.0, None, &rows.1.columns, syntax.query.span);
        if shared.is_none() {
            visible.columns = Columns::Unknown;
        }
        self.block().tables.push(visible);
        let mut writes: Vec<Option<(Option<Expr>, Write)>> = Vec::new();
        let mut earlier: Vec<Expr> = Vec::new();
        let branches = syntax.branches.iter().map(|(when, inserts)| (when.as_ref(), inserts, syntax.first_only));
        for (when, inserts, exclusive) in branches.chain([(None, &syntax.otherwise, true)]) {
            let mut conditions: Vec<Expr> = if exclusive { earlier.clone() } else { Vec::new() };
            if let Some(when) = when {
                let test: Expr = Expr::condition(ExprKind::And(self.filter(Some(when))), when.span);
                let failed: Vec<Expr> = vec![test.clone(), Expr::constant(false, Type::Boolean, when.span)];
                earlier.push(Expr::condition(ExprKind::Coalesce(failed), when.span).negated());
                conditions.push(test);
            }
            for insert in inserts {
                let destination: Destination = self.destination(&insert.table, Operation::Insert, None);
                let values: Option<Vec<Option<Expr>>> = self.inserted_values(&insert.source, shared.as_deref());
                let when: Option<Expr> =
                    (!conditions.is_empty()).then(|| Expr::condition(ExprKind::And(conditions.clone()), insert.span));
                writes.push(
                    self.row(&destination, &insert.columns, values, true, insert.span)
                        .map(|write: Write| (when, write)),
                );
            }
        }
        Some(DmlKind::Insert { rows: Some(rows), writes: writes.into_iter().collect::<Option<_>>()? })
    }

    fn assignments(&mut self, destination: &Destination, syntax: &Assignments, span: Span) -> Option<Write> {
        let pairs: &[(Vec<ast::ColumnName>, ast::Expr)] = match syntax {
            Assignments::Columns(pairs) => pairs,
            Assignments::Row(record) => {
                let values: Option<Vec<Option<Expr>>> = self.record_fields(record);
                return self.row(destination, &[], values, false, span);
            }
        };
        let mut values: Vec<Option<Expr>> = Vec::new();
        for (names, value) in pairs {
            match &value.kind {
                _ if names.len() == 1 => values.push(self.written_value(value)),
                ast::ExprKind::Subquery(query) => {
                    values.extend(self.subquery_values(query, names.len()).into_iter().map(Some))
                }
                _ => {
                    let error: Expr = self.numbered(
                        &codes::MISSING_EXPRESSION,
                        1767,
                        value.span,
                        "a list of columns takes a subquery",
                    );
                    values.extend(vec![Some(error); names.len()]);
                }
            }
        }
        let names: Vec<ast::ColumnName> = pairs.iter().flat_map(|(names, _)| names.iter().cloned()).collect();
        self.row(destination, &names, Some(values), false, span)
    }

    fn merge(&mut self, syntax: &ast::Merge, span: Span) -> Option<DmlKind> {
        let source: Relation = self.relation(&syntax.source);
        let operation: Operation = if syntax.matched.is_some() { Operation::Update } else { Operation::Insert };
        if let (Some(_), Some(_), ast::TableRef::Named(name, _)) =
            (&syntax.matched, &syntax.not_matched, &syntax.target)
            && let Some(Object::View(view)) = self.find(name.owner.as_deref(), &name.name)
            && !self.triggers_on(&view.as_table()).is_empty()
        {
            self.refuse(span, "MERGE into a view that has an INSTEAD OF trigger");
        }
        let destination: Destination = self.changed_table(&syntax.target, operation, None);
        let mut on: Vec<Expr> = self.filter(Some(&syntax.on));
        let condition = |pass: &mut Self, syntax: &Option<ast::Expr>| {
            syntax
                .as_ref()
                .map(|syntax: &ast::Expr| Expr::condition(ExprKind::And(pass.filter(Some(syntax))), syntax.span))
        };
        let (mut update, mut delete, mut insert) = (None, None, None);
        if let Some(matched) = &syntax.matched {
            let write: Option<Write> = self.assignments(&destination, &matched.assignments, span);
            let when: Option<Expr> = condition(self, &matched.filter);
            delete = condition(self, &matched.delete);
            if let Some(write) = &write {
                let new_value = |part: &Expr| match part.kind {
                    ExprKind::Column(column) if column.source == write.target.id => write
                        .values
                        .iter()
                        .find(|(position, _)| *position == column.index)
                        .map(|(_, value)| value.clone()),
                    _ => None,
                };
                delete.iter_mut().for_each(|delete: &mut Expr| delete.replace(&mut { new_value }));
                let mut key: Option<Span> = None;
                on.iter().for_each(|test: &Expr| {
                    test.walk(&mut |part: &Expr| new_value(part).inspect(|_| key = Some(part.span)).is_none())
                });
                key.map(|key: Span| self.error(&codes::MERGE_KEY, key, "MERGE cannot update a column that ON reads"));
            }
            update = Some(write.map(|write: Write| (when, write)));
        }
        if let Some(missing) = &syntax.not_matched {
            if let ast::TableRef::Named(name, _) = &syntax.target {
                self.facts.tables.push((name.name.clone(), Operation::Insert));
            }
            // The values of a new row cannot read the target.
            self.block().tables.pop();
            let values: Option<Vec<Option<Expr>>> = self.inserted_values(&missing.source, None);
            let when: Option<Expr> = condition(self, &missing.filter);
            insert = Some(
                self.row(&destination, &missing.columns, values, true, missing.span).map(|write: Write| (when, write)),
            );
        }
        on.extend(destination.filter);
        let (update, insert) =
            (update.map_or(Some(None), |one| one.map(Some))?, insert.map_or(Some(None), |one| one.map(Some))?);
        Some(DmlKind::Merge(Box::new(Merge { target: destination.table?, source, on, update, delete, insert })))
    }
}
