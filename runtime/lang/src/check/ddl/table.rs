//! CREATE TABLE, and columns.

use std::sync::Arc;

use crate::Name;
use crate::catalog::{Change, Column, Identity, Namespace, Object, Table};
use crate::check::DEFINED_TABLE;
use crate::check::pass::Pass;
use crate::check::type_name::Site;
use crate::diagnostic::{Span, codes};
use crate::syntax::ast::{self, ColumnDefinition, Ident, ObjectName};
use crate::tree::*;
use crate::types::{Family, Field, Length, Type};

impl Pass<'_> {
    pub(super) fn create_table(
        &mut self,
        name: &ObjectName,
        owner: Name,
        syntax: &ast::CreateTable,
        plan: &mut Definition,
    ) {
        let mut table = Table { owner, name: name.name.clone(), temporary: syntax.temporary, ..Table::default() };
        let mut rows: Option<Query> = None;
        if let Some(query) = &syntax.query {
            let (typed, known): (Query, bool) = self.query(query, true);
            let names: Vec<Ident> =
                syntax.columns.iter().map(|column: &ColumnDefinition| column.name.clone()).collect();
            let Some(fields) = self.renamed(&typed, known, &names, name.span) else {
                return plan.changes.push(Change::Put(Object::Unreadable(table.name)));
            };
            self.check_column_names(&fields, query, !names.is_empty());
            let copied = |at: usize| {
                typed
                    .as_select()
                    .and_then(|select| select.items.get(at))
                    .is_some_and(|item| matches!(item.kind, ExprKind::Column(_)))
            };
            table.columns = fields
                .into_iter()
                .enumerate()
                .map(|(at, field)| self.copied_column(field, copied(at), query.span))
                .collect();
            rows = Some(typed);
        }
        for definition in &syntax.columns {
            if rows.is_some() {
                table
                    .position(&definition.name.name)
                    .into_iter()
                    .for_each(|at| self.define_column(&mut table, at, definition, plan));
            } else {
                let inherited: Option<Type> = self.referenced_type(&name.name, definition, &syntax.constraints);
                self.add_column(&mut table, definition, inherited, plan);
            }
        }
        syntax
            .columns
            .iter()
            .for_each(|definition: &ColumnDefinition| drop(self.check_column_value(&mut table, definition)));
        self.add_constraints(&mut table, syntax.constraints.iter());
        let table: Arc<Table> = Arc::new(table);
        plan.changes.push(Change::Put(Object::Table(table.clone())));
        if let Some(query) = rows.filter(|query: &Query| query.columns.len() == table.columns.len()) {
            let (source, target) = (self.sql.new_id(), TableSource { id: self.sql.new_id(), table: table.clone() });
            let value = |(at, field): (usize, &Field)| {
                (at, self.stored(Expr::column(source, at, field, name.span), &table, at))
            };
            let write =
                Write { target, values: query.columns.iter().enumerate().map(value).collect(), check: Vec::new() };
            let kind = DmlKind::Insert { rows: Some((source, Box::new(query))), writes: vec![(None, write)] };
            plan.populate = Some(self.numbered_sql(SqlBody::Dml(kind.into()), name.span));
        }
    }

    /// A column of CREATE TABLE AS. Only a column that is copied as it is keeps NOT NULL.
    fn copied_column(&mut self, field: Field, copied: bool, span: Span) -> Column {
        let ty: Type = match field.ty {
            Type::Null | Type::Char(Some(Length::Bytes(0))) => {
                self.fault(1723, span, format!("`{}` is a bare NULL, and needs a CAST to give it a type", field.name));
                Type::Unknown
            }
            Type::Char(None) | Type::Varchar(None) if !copied => Type::Varchar(Some(Length::Bytes(4000))),
            Type::Integer(..) => Type::NUMBER,
            ty if !ty.is_scalar() => self.refuse(span, format_args!("columns of type {ty}")).ty,
            ty => ty,
        };
        Column { not_null: field.not_null && copied, ..Column::new(field.name, ty) }
    }

    /// A column that names no type has that of the key which it refers to.
    fn referenced_type(
        &mut self,
        table: &Name,
        column: &ColumnDefinition,
        constraints: &[ast::ConstraintDefinition],
    ) -> Option<Type> {
        constraints.iter().filter(|_| column.ty.is_none()).find_map(|constraint: &ast::ConstraintDefinition| {
            let ast::Rule::ForeignKey { columns, parent, parent_columns, .. } = &constraint.rule else { return None };
            let at: usize = columns.iter().position(|own: &Ident| own.name == column.name.name)?;
            // The constraint reports a parent that is missing.
            let Some(Object::Table(parent)) = self.find(parent.owner.as_deref(), &parent.name) else {
                return (parent.name != *table).then_some(Type::Unknown);
            };
            let key: &Name =
                parent_columns.get(at).map(|key| &key.name).or_else(|| parent.primary_key()?.rule.columns().get(at))?;
            Some(parent.column(key)?.ty.clone())
        })
    }

    pub(super) fn add_column(
        &mut self,
        table: &mut Table,
        syntax: &ColumnDefinition,
        inherited: Option<Type>,
        plan: &mut Definition,
    ) {
        let Ident { name, span } = &syntax.name;
        if table.position(name).is_some() {
            self.error(&codes::DUPLICATE_COLUMN, *span, format!("the table already has a column `{name}`"));
        }
        if syntax.ty.is_none() && syntax.computed.is_none() && inherited.is_none() {
            self.error(&codes::BAD_TYPE, *span, format!("`{name}` needs a type"));
        }
        table.columns.push(Column::new(name.clone(), inherited.unwrap_or(Type::Unknown)));
        self.define_column(table, table.columns.len() - 1, syntax, plan);
    }

    /// Applies what a definition says, and leaves the rest of the column as it is.
    pub(super) fn define_column(
        &mut self,
        table: &mut Table,
        position: usize,
        syntax: &ColumnDefinition,
        plan: &mut Definition,
    ) {
        let (span, column): (Span, &mut Column) = (syntax.name.span, &mut table.columns[position]);
        if let Some(ty) = &syntax.ty {
            column.ty = self.type_of(ty, Site::Column).0;
        }
        if let Some(default) = &syntax.default {
            column.default = (!matches!(default.expr.kind, ast::ExprKind::Null)).then(|| default.text.clone());
        }
        column.on_null |= syntax.on_null;
        column.computed = syntax.computed.as_ref().map(|computed| computed.text.clone()).or(column.computed.take());
        column.not_null = syntax.not_null.unwrap_or(column.not_null) || syntax.on_null || syntax.identity.is_some();
        if syntax.not_null.is_some() {
            column.not_null_name = syntax.not_null_name.as_ref().map(|name: &Ident| name.name.clone());
        }
        let Some((always, options)) = &syntax.identity else { return };
        if column.identity.is_some() {
            return drop(self.refuse(span, "changing the identity of a column"));
        }
        if !matches!(column.ty.family(), Family::Number | Family::Any) {
            self.fault(30675, span, "an identity column must be a number");
        }
        let mut names = (1..).map(|attempt: u32| {
            Name::from(format!("ISEQ$$_{}", crate::catalog::digest(&format!("{}{attempt}", table.name))))
        });
        let owner: Option<&str> = Some(&*table.owner).filter(|owner: &&str| !owner.is_empty());
        let sequence: Name =
            names.find(|name: &Name| self.find_exactly(Namespace::Main, owner, name).is_none()).unwrap_or_default();
        plan.changes.push(Change::Put(Object::Sequence(self.new_sequence(
            table.owner.clone(),
            sequence.clone(),
            options,
            span,
        ))));
        column.identity = Some(Identity { sequence, always: *always });
    }

    /// Checks a column's default or expression, once the table has all its columns. Gives the default.
    pub(super) fn check_column_value(&mut self, table: &mut Table, syntax: &ColumnDefinition) -> Option<Expr> {
        let position: usize = table.position(&syntax.name.name)?;
        let snippet: &ast::Snippet = syntax.computed.as_ref().or(syntax.default.as_ref())?;
        if self.options.loading_schema && syntax.computed.is_none() {
            return None;
        }
        let value: Expr = self.over_table(Arc::new(table.clone()), DEFINED_TABLE, &snippet.expr, Some(position));
        if syntax.ty.is_none() && syntax.computed.is_some() {
            table.columns[position].ty =
                if let Type::Char(length) = value.ty { Type::Varchar(length) } else { value.ty.clone() };
        }
        if syntax.computed.is_none() && !value.sources_among(&[DEFINED_TABLE]).is_empty() {
            self.fault(984, value.span, "a default cannot read a column");
        }
        if value.any(&mut |part: &Expr| part.query().is_some()) {
            self.fault(22818, value.span, "a subquery cannot be used here");
        }
        syntax.computed.is_none().then_some(value)
    }

    pub(super) fn drop_identity(&mut self, table: &Table, column: &Column, plan: &mut Definition) {
        let owner: Option<&str> = Some(&*table.owner).filter(|owner: &&str| !owner.is_empty());
        let sequence =
            column.identity.as_ref().and_then(|identity| self.find_exactly(Namespace::Main, owner, &identity.sequence));
        plan.changes.extend(sequence.map(Change::Drop));
    }

    pub(super) fn column_position(&mut self, table: &Table, name: &Ident) -> Option<usize> {
        table.position(&name.name).or_else(|| {
            let message: String = format!("`{}` has no column `{}`", table.name, name.name);
            let error = crate::diagnostic::Diagnostic::error(&codes::UNKNOWN_COLUMN, name.span, message);
            self.report(error.suggest(&name.name, table.columns.iter().map(|column: &Column| &column.name)));
            None
        })
    }
}
