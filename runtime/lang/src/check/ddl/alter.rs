//! ALTER TABLE, TRUNCATE and COMMENT.

use std::sync::Arc;

use crate::Name;
use crate::catalog::{Change, Column, Constraint, IndexKey, Object, Rule, Table};
use crate::check::pass::Pass;
use crate::diagnostic::{Span, codes};
use crate::error::Error;
use crate::syntax::ast::{ColumnDefinition, ConstraintRef, Ident, ObjectName, TableChange};
use crate::syntax::lexer::{self, Kind, Token};
use crate::syntax::quote_name;
use crate::tree::*;
use crate::types::{Length, Type};

/// The places in an expression's text that name a column.
fn mentions(text: &str, column: &str) -> Vec<Span> {
    let names = |token: &Token| match token.kind {
        Kind::Word => token.key == column,
        Kind::Quoted => text[token.span.range()].trim_matches('"') == column,
        _ => false,
    };
    lexer::tokens(text).filter(names).map(|token: Token| token.span).collect()
}

fn rename_column(table: &mut Table, old: &Name, new: &Name) {
    let in_text = |text: &mut String| {
        mentions(text, old).into_iter().rev().for_each(|at: Span| text.replace_range(at.range(), &quote_name(new)))
    };
    let in_list = |name: &mut Name| {
        if name == old {
            name.clone_from(new)
        }
    };
    for column in &mut table.columns {
        in_list(&mut column.name);
        column.computed.iter_mut().for_each(in_text);
    }
    for constraint in &mut table.constraints {
        match &mut constraint.rule {
            Rule::PrimaryKey(columns) | Rule::Unique(columns) | Rule::ForeignKey { columns, .. } => {
                columns.iter_mut().for_each(in_list)
            }
            Rule::Check(text) => in_text(text),
        }
    }
    for (key, _) in table.indexes.iter_mut().flat_map(|index| &mut index.keys) {
        match key {
            IndexKey::Column(name) => in_list(name),
            IndexKey::Expression(text) => in_text(text),
        }
    }
}

impl Pass<'_> {
    pub(super) fn alter_table(&mut self, name: &ObjectName, changes: &[TableChange], plan: &mut Definition) {
        let Some(old) = self.existing_table(name) else { return };
        let (mut new, mut renamed): (Table, Vec<(Name, Name)>) = ((*old).clone(), Vec::new());
        for change in changes {
            match change {
                _ if self.alter_not_null(&old, &mut new, change, plan) => {}
                TableChange::AddColumn(column) => {
                    let add = |pass: &mut Self| pass.add_column(&mut new, column, None, plan);
                    self.renumbering(&[&codes::DUPLICATE_COLUMN], (&codes::DUPLICATE_COLUMN, Some(1430)), add);
                    self.fill_column(&old, &mut new, column, plan);
                }
                TableChange::ModifyColumn(column) => self.modify_column(&old, &mut new, column, plan),
                TableChange::DropColumns { columns, cascade } => {
                    if !cascade {
                        self.refuse_shared_constraints(&new, columns);
                    }
                    columns.iter().for_each(|column: &Ident| self.drop_column(&mut new, column, *cascade, plan));
                }
                TableChange::RenameColumn(from, to) => {
                    if new.position(&to.name).is_some() {
                        self.error(
                            &codes::DUPLICATE_COLUMN,
                            to.span,
                            format!("the table already has a column `{}`", to.name),
                        );
                    } else if self.column_position(&new, from).is_some() {
                        rename_column(&mut new, &from.name, &to.name);
                        renamed.push((from.name.clone(), to.name.clone()));
                    }
                }
                TableChange::AddConstraint(_) => {}
                TableChange::DropConstraint { which, cascade } => {
                    let Some(position) = self.constraint_position(&new, which, name.span) else { continue };
                    let Constraint { rule, .. } = new.constraints.remove(position);
                    if rule.is_unique() {
                        self.drop_references(&old, Some(rule.columns()), *cascade, (2273, name.span), plan);
                        new.constraints.retain(|other: &Constraint| !other.rule.refers_to(&old, Some(rule.columns())));
                    }
                }
                TableChange::EnableConstraint { which, enabled, validate, cascade } => {
                    let Some(position) = self.constraint_position(&new, which, name.span) else { continue };
                    let constraint: &mut Constraint = &mut new.constraints[position];
                    (constraint.enabled, constraint.validated) = (*enabled, *enabled && *validate);
                    if !enabled && constraint.rule.is_unique() {
                        self.disable_references(&old, constraint.rule.columns(), *cascade, name.span, plan);
                    }
                }
                TableChange::RenameConstraint(from, to) => {
                    let position = self.constraint_position(&new, &ConstraintRef::Named(from.clone()), from.span);
                    position.into_iter().for_each(|at: usize| new.constraints[at].name = to.name.clone());
                }
                TableChange::EnableTriggers(enabled) => {
                    plan.changes.extend(self.triggers_on(&old).iter().map(|trigger| trigger.enable(*enabled)));
                }
            }
        }
        let added = changes
            .iter()
            .filter_map(|change| if let TableChange::AddConstraint(added) = change { Some(added) } else { None });
        self.add_constraints(&mut new, added);
        if new != *old {
            self.commit_table(old, new, renamed, plan);
        }
    }

    /// Makes the change if it is one of a NOT NULL constraint, and tells whether it was.
    fn alter_not_null(
        &mut self,
        old: &Arc<Table>,
        new: &mut Table,
        change: &TableChange,
        plan: &mut Definition,
    ) -> bool {
        let name: &Ident = match change {
            TableChange::DropConstraint { which: ConstraintRef::Named(name), .. }
            | TableChange::EnableConstraint { which: ConstraintRef::Named(name), .. }
            | TableChange::RenameConstraint(name, _) => name,
            _ => return false,
        };
        let is_named = |column: &Column| new.not_null_constraint(column).as_ref() == Some(&name.name);
        let Some(position) = new.columns.iter().position(is_named) else { return false };
        let column: &mut Column = &mut new.columns[position];
        (column.not_null, column.not_null_name) = match change {
            TableChange::EnableConstraint { enabled, .. } => (*enabled, Some(name.name.clone())),
            TableChange::RenameConstraint(_, to) => (column.not_null, Some(to.name.clone())),
            _ => (false, None),
        };
        self.guard_not_null(old, column, 2293, plan);
        true
    }

    /// Makes the statement fail if the column becomes NOT NULL while it holds NULLs.
    fn guard_not_null(&mut self, old: &Arc<Table>, column: &Column, number: u32, plan: &mut Definition) {
        if let Some(at) = old.position(&column.name).filter(|at: &usize| column.not_null && !old.columns[*at].not_null)
        {
            let error = Error::new(number, format!("{} holds NULLs", column.name));
            self.guard(old, error, plan, |_, id| vec![Expr::column(id, at, &old.field(at), Span::default()).is_null()]);
        }
    }

    /// Adds the change of a table, and of the foreign keys that name it or its renamed columns.
    pub(super) fn commit_table(
        &mut self,
        old: Arc<Table>,
        mut new: Table,
        renamed: Vec<(Name, Name)>,
        plan: &mut Definition,
    ) {
        let name: Name = new.name.clone();
        let follow = |table: &mut Table| {
            for constraint in table.constraints.iter_mut().filter(|constraint| constraint.rule.refers_to(&old, None)) {
                if let Rule::ForeignKey { parent, parent_columns, .. } = &mut constraint.rule {
                    parent.clone_from(&name);
                    for column in parent_columns {
                        renamed
                            .iter()
                            .find(|(from, _)| from == column)
                            .into_iter()
                            .for_each(|(_, to)| column.clone_from(to));
                    }
                }
            }
        };
        follow(&mut new);
        let children: Vec<Arc<Table>> =
            if name == old.name && renamed.is_empty() { Vec::new() } else { self.children(&old, None) };
        plan.changes.push(Change::Alter {
            old: old.clone(),
            new: Arc::new(new),
            renamed: renamed.clone(),
            fill: Vec::new(),
        });
        for child in children {
            let mut changed: Table = (*child).clone();
            follow(&mut changed);
            plan.changes.extend((changed != *child).then(|| Change::alter(child, changed)));
        }
    }

    /// Makes the statement fail if a row of the table meets the conditions that `test` gives for it.
    fn guard(
        &mut self,
        table: &Arc<Table>,
        error: Error,
        plan: &mut Definition,
        test: impl FnOnce(&mut Self, SourceId) -> Vec<Expr>,
    ) {
        let source = TableSource { id: self.sql.new_id(), table: table.clone() };
        let (filter, one): (Vec<Expr>, Expr) = (test(self, source.id), Expr::integer(1, Span::default()));
        let select = Select {
            id: source.id,
            items: vec![one.clone()],
            from: vec![Relation::Table(source)],
            filter,
            limit: Some(one),
            ..Select::default()
        };
        plan.guards.push((Query::unnamed(select), error));
    }

    fn fill_column(&mut self, old: &Arc<Table>, new: &mut Table, syntax: &ColumnDefinition, plan: &mut Definition) {
        let default: Option<Expr> = self.check_column_value(new, syntax);
        let per_row: bool = syntax.identity.is_some()
            || default.as_ref().is_some_and(|value| {
                value.any(&mut |part: &Expr| match &part.kind {
                    ExprKind::Builtin(builtin, _) => builtin.purity == crate::builtins::Purity::Volatile,
                    kind => matches!(kind, ExprKind::Sequence(..)),
                })
            });
        let error: Error = match default {
            _ if per_row => {
                Error::unsupported("adding a column whose default differs for each row to a table that has rows")
            }
            Some(value) => return plan.fill.push((syntax.name.name.clone(), value)),
            None if syntax.not_null == Some(true) => {
                Error::new(1758, "a NOT NULL column without a default can only be added to an empty table")
            }
            None => return,
        };
        self.guard(old, error, plan, |_, _| Vec::new());
    }

    fn modify_column(&mut self, old: &Arc<Table>, new: &mut Table, syntax: &ColumnDefinition, plan: &mut Definition) {
        let Some(position) = self.column_position(new, &syntax.name) else { return };
        self.define_column(new, position, syntax, plan);
        self.check_column_value(new, syntax);
        let (Some(at), after, span) = (old.position(&syntax.name.name), &new.columns[position], syntax.name.span)
        else {
            return;
        };
        let (before, value): (&Column, _) =
            (&old.columns[at], |id: SourceId| Expr::column(id, at, &old.field(at), span));
        self.guard_not_null(old, after, 2296, plan);
        let room = |ty: &Type| {
            if let Type::Number(Some((precision, scale))) = ty {
                (i32::from(*precision) - i32::from(*scale), i32::from(*scale))
            } else {
                (i32::MAX, i32::MAX)
            }
        };
        let (number, why): (u32, &str) = match (&before.ty, &after.ty) {
            (a, b) if a == b => return,
            (a, b) if a.family() != b.family() && (a, b.family()) != (&Type::Date, crate::types::Family::Timestamp) => {
                (1439, "change its type")
            }
            (Type::Number(_), b) if room(b).0 < room(&before.ty).0 || room(b).1 < room(&before.ty).1 => {
                (1440, "lose precision or scale")
            }
            (Type::Timestamp(a), Type::Timestamp(b)) if b < a => (30082, "lose fractional digits"),
            (_, Type::Char(Some(length)) | Type::Varchar(Some(length))) => {
                let (measure, most) = (
                    if matches!(length, Length::Bytes(_)) { "LENGTHB" } else { "LENGTH" },
                    Expr::integer(length.count().into(), span),
                );
                let error = Error::new(1441, format!("{} holds a value that is longer than that", after.name));
                return self.guard(old, error, plan, |pass, id| {
                    vec![pass.builtin(measure, vec![value(id)], span).compare(Comparison::Greater, most)]
                });
            }
            _ => return,
        };
        let error = Error::new(number, format!("{} must be empty to {why}", after.name));
        self.guard(old, error, plan, |_, id| vec![value(id).is_null().negated()]);
    }

    /// Reports a constraint that needs both a column that is dropped and one that stays.
    fn refuse_shared_constraints(&mut self, table: &Table, dropped: &[Ident]) {
        for Constraint { name, rule, .. } in &table.constraints {
            let uses = |column: &Name| match rule {
                Rule::Check(text) => !mentions(text, column).is_empty(),
                _ => rule.columns().contains(column),
            };
            let stays = |column: &Column| dropped.iter().all(|gone: &Ident| gone.name != column.name);
            if let Some(gone) = dropped.iter().find(|gone: &&Ident| uses(&gone.name))
                && table.columns.iter().any(|column: &Column| stays(column) && uses(&column.name))
            {
                let message: String = format!("`{name}` uses this column with another; add CASCADE CONSTRAINTS");
                return self.fault(12991, gone.span, message);
            }
        }
    }

    /// The constraints and indexes that use the column go with it.
    fn drop_column(&mut self, table: &mut Table, name: &Ident, cascade: bool, plan: &mut Definition) {
        let Some(position) = self.column_position(table, name) else { return };
        let used_in = |text: &String| !mentions(text, &name.name).is_empty();
        if table.columns.len() == 1 {
            self.fault(12983, name.span, "a table needs at least one column");
        } else if table.columns.iter().any(|other: &Column| other.computed.as_ref().is_some_and(used_in)) {
            self.fault(54031, name.span, "a virtual column uses this column");
        }
        for key in
            table.constraints.iter().filter(|key| key.rule.is_unique() && key.rule.columns().contains(&name.name))
        {
            self.drop_references(table, Some(key.rule.columns()), cascade, (12992, name.span), plan);
        }
        let column: Column = table.columns.remove(position);
        self.drop_identity(table, &column, plan);
        table.constraints.retain(|constraint| {
            !matches!(&constraint.rule, Rule::Check(text) if used_in(text))
                && !constraint.rule.columns().contains(&name.name)
        });
        table.indexes.retain(|index| {
            !index.keys.iter().any(|(key, _)| match key {
                IndexKey::Column(key) => *key == name.name,
                IndexKey::Expression(text) => used_in(text),
            })
        });
    }

    fn disable_references(&mut self, table: &Table, key: &[Name], cascade: bool, span: Span, plan: &mut Definition) {
        for old in self.children(table, Some(key)) {
            let mut new: Table = (*old).clone();
            for constraint in new
                .constraints
                .iter_mut()
                .filter(|constraint| constraint.enabled && constraint.rule.refers_to(table, Some(key)))
            {
                if !cascade {
                    return self.fault(2297, span, format!("a foreign key of `{}` depends on this key", old.name));
                }
                (constraint.enabled, constraint.validated) = (false, false);
            }
            plan.changes.push(Change::alter(old, new));
        }
    }

    pub(super) fn truncate(&mut self, name: &ObjectName, plan: &mut Definition) {
        let Some(table) = self.existing_table(name) else { return };
        self.facts.tables.push((table.name.clone(), crate::check::Operation::Delete));
        for child in self.children(&table, None) {
            if child.constraints.iter().any(|constraint| constraint.enabled && constraint.rule.refers_to(&table, None))
            {
                let error = Error::new(2266, format!("an enabled foreign key of {} refers to this table", child.name));
                self.guard(&child, error, plan, |_, _| Vec::new());
            }
        }
        plan.changes.push(Change::Truncate(table));
    }

    pub(super) fn comment(&mut self, name: &ObjectName, column: Option<&Ident>, text: &str, plan: &mut Definition) {
        if matches!(self.find(name.owner.as_deref(), &name.name), Some(Object::View(_))) {
            return;
        }
        let Some(old) = self.existing_table(name) else { return };
        let (mut new, text): (Table, Option<String>) = ((*old).clone(), (!text.is_empty()).then(|| text.to_owned()));
        match column.map(|column: &Ident| self.column_position(&old, column)) {
            Some(Some(position)) => new.columns[position].comment = text,
            Some(None) => return,
            None => new.comment = text,
        }
        plan.changes.push(Change::alter(old, new));
    }
}
