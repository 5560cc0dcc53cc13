//! Checks DDL, and works out the changes that it makes to the catalog.

mod alter;
mod constraint;
mod sequence;
mod table;

use std::sync::Arc;

use super::pass::Pass;
use crate::Name;
use crate::catalog::{Change, Namespace, Object, PUBLIC, StoredUnit, Synonym, Table, View};
use crate::diagnostic::{Diagnostic, Span, codes};
use crate::syntax::ast::{self, DdlKind, Ident, ObjectKind, ObjectName};
use crate::syntax::{Numbering, parse_statement, quote_name};
use crate::tree::Definition;
use crate::types::Field;

impl Pass<'_> {
    pub(super) fn definition(&mut self, ddl: &ast::Ddl) -> Definition {
        let mut plan: Definition = Definition::default();
        let name: &ObjectName = &ddl.name;
        let owner: Name = match (&ddl.kind, name.owner.as_deref()) {
            (DdlKind::CreateSynonym { public: true, .. }, _) | (_, Some(PUBLIC)) => PUBLIC.into(),
            (_, owner) => {
                let owner = self.catalog.owner(owner);
                self.answer(owner)
            }
        };
        match &ddl.kind {
            DdlKind::CreateTable(table) => {
                self.claim(ddl, &owner, ObjectKind::Table);
                self.as_sql(|pass: &mut Self| pass.create_table(name, owner, table, &mut plan));
            }
            DdlKind::AlterTable(changes) => self.as_sql(|pass: &mut Self| pass.alter_table(name, changes, &mut plan)),
            DdlKind::CreateIndex { table, unique, keys } => self.create_index(name, table, *unique, keys, &mut plan),
            DdlKind::CreateView(view) => {
                self.claim(ddl, &owner, ObjectKind::View);
                self.create_view(name, owner, view, &mut plan);
            }
            DdlKind::CreateSequence(options) => {
                self.claim(ddl, &owner, ObjectKind::Sequence);
                plan.changes.push(Change::Put(Object::Sequence(self.new_sequence(
                    owner,
                    name.name.clone(),
                    options,
                    name.span,
                ))));
            }
            DdlKind::AlterSequence(options) => self.alter_sequence(name, options, &mut plan),
            DdlKind::CreateSynonym { target, .. } => {
                self.claim(ddl, &owner, ObjectKind::Synonym);
                let synonym = Synonym {
                    owner,
                    name: name.name.clone(),
                    target_owner: target.owner.clone(),
                    target: target.name.clone(),
                };
                // Where all users share one namespace, `CREATE SYNONYM t FOR other.t` has nothing to add.
                if synonym.name != synonym.target || synonym.owner == PUBLIC || !synonym.owner.is_empty() {
                    plan.changes.push(Change::Put(Object::Synonym(Arc::new(synonym))));
                }
            }
            DdlKind::CreateUnit(unit, source) => self.create_unit(ddl, owner, unit, *source, &mut plan),
            DdlKind::Compile(kind) => drop(self.existing(*kind, name)),
            DdlKind::EnableTrigger(enabled) => {
                if let Some(Object::Unit(trigger)) = self.existing(ObjectKind::Trigger, name) {
                    plan.changes.push(trigger.enable(*enabled));
                }
            }
            DdlKind::Drop { kind: ObjectKind::Index, .. } => self.drop_index(name, &mut plan),
            DdlKind::Drop { kind, cascade } => self.drop_object(*kind, name, *cascade, &mut plan),
            DdlKind::Rename(new) => self.rename(name, new, &mut plan),
            DdlKind::Truncate => self.truncate(name, &mut plan),
            DdlKind::Comment { column, text } => self.comment(name, column.as_ref(), text, &mut plan),
        }
        plan
    }

    fn fault(&mut self, number: u32, span: Span, message: impl Into<String>) {
        self.numbered(&codes::BAD_DEFINITION, number, span, message);
    }

    /// Reports if another object has the name, unless the statement may replace it.
    fn claim(&mut self, ddl: &ast::Ddl, owner: &Name, kind: ObjectKind) -> bool {
        let namespace: Namespace = if owner == PUBLIC { Namespace::PublicSynonyms } else { Namespace::of(kind) };
        let given: Option<&str> = ddl.name.owner.as_deref().filter(|_| owner != PUBLIC);
        let taken = |other: &Object| {
            let alias: bool = owner.is_empty()
                && matches!(&ddl.kind, DdlKind::CreateSynonym { target, .. } if target.name == ddl.name.name);
            let replaced: bool = matches!(other, Object::Unreadable(_)) || (ddl.or_replace && other.kind() == kind);
            other.owner() == owner && !replaced && !alias
        };
        let Some(other) = self.find_exactly(namespace, given, &ddl.name.name).filter(taken) else { return true };
        let message: String = format!("there is already a {} `{}`", other.kind().name().to_lowercase(), other.name());
        self.numbered(&codes::NAME_TAKEN, if kind == ObjectKind::Trigger { 4081 } else { 955 }, ddl.name.span, message);
        false
    }

    /// The object that ALTER, DROP or the like names.
    fn existing(&mut self, kind: ObjectKind, name: &ObjectName) -> Option<Object> {
        let public: bool = name.owner.as_deref() == Some(PUBLIC);
        let namespace: Namespace = if public { Namespace::PublicSynonyms } else { Namespace::of(kind) };
        let known: bool = if matches!(kind, ObjectKind::Table | ObjectKind::View) {
            self.catalog.knows_all_tables()
        } else {
            self.catalog.knows_all_code()
        };
        let message: String = format!("there is no {} `{}`", kind.name().to_lowercase(), name.name);
        match (self.find_exactly(namespace, name.owner.as_deref().filter(|_| !public), &name.name), kind) {
            (Some(Object::Unreadable(_)), _) => self.facts.incomplete = true,
            (Some(object), _) if object.kind() == kind => return Some(object),
            _ if !known => self.facts.incomplete = true,
            (_, ObjectKind::Table | ObjectKind::View) => drop(self.no_table(name)),
            (_, ObjectKind::Sequence) => drop(self.error(&codes::UNKNOWN_SEQUENCE, name.span, message)),
            (_, ObjectKind::Synonym) => self.fault(if public { 1432 } else { 1434 }, name.span, message),
            (_, ObjectKind::Trigger) => self.fault(4080, name.span, message),
            _ => self.fault(4043, name.span, message),
        }
        None
    }

    fn existing_table(&mut self, name: &ObjectName) -> Option<Arc<Table>> {
        if let Object::Table(table) = self.existing(ObjectKind::Table, name)? { Some(table) } else { None }
    }

    pub(super) fn triggers_on(&mut self, table: &Table) -> Vec<Arc<StoredUnit>> {
        let triggers = self.catalog.triggers(table);
        self.answer(triggers)
    }

    fn drop_triggers(&mut self, table: &Table, plan: &mut Definition) {
        plan.changes.extend(self.triggers_on(table).into_iter().map(|trigger| Change::Drop(Object::Unit(trigger))));
    }

    fn create_view(&mut self, name: &ObjectName, owner: Name, syntax: &ast::CreateView, plan: &mut Definition) {
        let mut columns: Vec<Name> = syntax.columns.iter().map(|column: &Ident| column.name.clone()).collect();
        let mut selected: Vec<Name> = Vec::new();
        if !self.options.loading_schema {
            let errors: usize = self.errors();
            let (query, known) = self.query(&syntax.query, false);
            let fields: Option<Vec<Field>> = self.renumbering(
                &[&codes::TOO_MANY_VALUES, &codes::NOT_ENOUGH_VALUES],
                (&codes::NOT_ENOUGH_VALUES, Some(1730)),
                |pass: &mut Self| pass.renamed(&query, known, &syntax.columns, name.span),
            );
            let fields: Vec<Field> = fields.unwrap_or_default();
            self.check_column_names(&fields, &syntax.query, !syntax.columns.is_empty());
            plan.tolerates_errors = syntax.force && errors == 0;
            if self.errors() == errors {
                columns = fields.into_iter().map(|field: Field| field.name).collect();
                selected = query.columns.iter().take(columns.len()).map(|field: &Field| field.name.clone()).collect();
            }
        }
        let (read_only, check_option): (bool, bool) = (syntax.read_only, syntax.check_option);
        let view = View {
            owner,
            name: name.name.clone(),
            columns,
            selected,
            query: syntax.text.clone(),
            read_only,
            check_option,
        };
        if !self.options.loading_schema {
            self.drop_triggers(&view.as_table(), plan);
        }
        plan.changes.push(Change::Put(Object::View(Arc::new(view))));
    }

    /// The columns of a view or of CREATE TABLE AS need names, all different.
    fn check_column_names(&mut self, fields: &[Field], query: &ast::Query, listed: bool) {
        for item in query.first_select().items.iter().filter(|_| !listed) {
            if let ast::SelectItem::Value(value, None) = item
                && !matches!(&value.kind, ast::ExprKind::Reference(reference) if reference.dotted().is_some())
            {
                self.error(&codes::NEEDS_ALIAS, value.span, "this expression needs an alias, to name its column");
            }
        }
        if let Some((_, twice)) =
            fields.iter().enumerate().find(|(at, field)| fields[..*at].iter().any(|other| other.name == field.name))
        {
            self.error(&codes::DUPLICATE_COLUMN, query.span, format!("two columns are named `{}`", twice.name));
        }
    }

    fn create_unit(&mut self, ddl: &ast::Ddl, owner: Name, unit: &ast::Unit, source: Span, plan: &mut Definition) {
        let mut stored = StoredUnit::new(owner, ddl.name.name.clone(), unit.kind(), self.source(source).to_owned());
        (stored.char_is_varchar, stored.char_semantics) = (self.options.char_is_varchar, self.options.char_semantics);
        let mut placed: bool = !matches!(unit, ast::Unit::Invalid(ObjectKind::Trigger));
        if let ast::Unit::Trigger(trigger) = unit {
            (stored.table, stored.enabled) = (Some(trigger.table.name.clone()), trigger.enabled);
            match self.find(trigger.table.owner.as_deref(), &trigger.table.name) {
                Some(Object::Table(table)) if !trigger.firing.instead => {
                    (stored.owner, stored.table) = (table.owner.clone(), Some(table.name.clone()))
                }
                Some(Object::View(view))
                    if trigger.firing.instead && trigger.update_of.is_empty() && trigger.when.is_none() =>
                {
                    (stored.owner, stored.table) = (view.owner.clone(), Some(view.name.clone()))
                }
                Some(on @ (Object::Table(_) | Object::View(_))) => {
                    let number: u32 = if on.kind() == ObjectKind::View { 25001 } else { 25002 };
                    let message: String =
                        format!("a {} cannot have this kind of trigger", on.kind().name().to_lowercase());
                    self.fault(number, trigger.table.span, message);
                    placed = false;
                }
                _ => placed = self.options.loading_schema,
            }
        }
        plan.tolerates_errors = self.claim(ddl, &stored.owner, stored.kind) && placed;
        let stored: Arc<StoredUnit> = Arc::new(stored);
        if !self.options.loading_schema {
            let name = Ident { name: ddl.name.name.clone(), span: ddl.name.span };
            plan.code = Some(self.stored_unit(&stored, None, &name, unit));
            // Oracle stores nothing if a trigger misuses its rows.
            plan.tolerates_errors &=
                !self.diagnostics.iter().any(|found: &Diagnostic| found.code == &codes::BAD_CORRELATION);
        }
        plan.changes.push(Change::Put(Object::Unit(stored)));
    }

    fn drop_object(&mut self, kind: ObjectKind, name: &ObjectName, cascade: bool, plan: &mut Definition) {
        let Some(object) = self.existing(kind, name) else { return };
        match &object {
            Object::Table(table) => {
                self.drop_references(table, None, cascade, (2449, name.span), plan);
                self.drop_triggers(table, plan);
                plan.changes.push(Change::Drop(object.clone()));
                return table.columns.iter().for_each(|column| self.drop_identity(table, column, plan));
            }
            Object::View(view) => self.drop_triggers(&view.as_table(), plan),
            Object::Unit(unit) if unit.kind == ObjectKind::Package => {
                plan.changes.extend(
                    self.find_exactly(Namespace::PackageBodies, name.owner.as_deref(), &name.name).map(Change::Drop),
                );
            }
            _ => {}
        }
        plan.changes.push(Change::Drop(object));
    }

    fn rename(&mut self, old: &ObjectName, new: &Ident, plan: &mut Definition) {
        if self.find_exactly(Namespace::Main, old.owner.as_deref(), &new.name).is_some() {
            self.error(&codes::NAME_TAKEN, new.span, format!("there is already an object `{}`", new.name));
        }
        let name: Name = new.name.clone();
        let (object, renamed): (Object, Object) =
            match self.find_exactly(Namespace::Main, old.owner.as_deref(), &old.name) {
                Some(Object::View(view)) => {
                    self.move_triggers(&view.as_table(), &name, plan);
                    (Object::View(view.clone()), Object::View(Arc::new(View { name, ..(*view).clone() })))
                }
                Some(Object::Synonym(synonym)) => (
                    Object::Synonym(synonym.clone()),
                    Object::Synonym(Arc::new(Synonym { name, ..(*synonym).clone() })),
                ),
                Some(Object::Sequence(_)) => return drop(self.refuse(old.span, "renaming a sequence")),
                _ => {
                    return self
                        .existing_table(old)
                        .into_iter()
                        .for_each(|table| self.rename_table(table, name.clone(), plan));
                }
            };
        plan.changes.extend([Change::Drop(object), Change::Put(renamed)]);
    }

    /// The table's triggers and the foreign keys that refer to it follow it.
    fn rename_table(&mut self, old: Arc<Table>, name: Name, plan: &mut Definition) {
        let new = Table { name: name.clone(), ..(*old).clone() };
        self.commit_table(old.clone(), new, Vec::new(), plan);
        self.move_triggers(&old, &name, plan);
    }

    fn move_triggers(&mut self, old: &Table, name: &Name, plan: &mut Definition) {
        for trigger in self.triggers_on(old) {
            let mut text: String = trigger.statement();
            if let ast::Statement::Ddl(ddl) = parse_statement(&text, Numbering::ByName).statement
                && let DdlKind::CreateUnit(ast::Unit::Trigger(syntax), source) = ddl.kind
            {
                text.replace_range(syntax.table.span.range(), &quote_name(name));
                let moved = StoredUnit {
                    source: text[source.start as usize..].to_owned(),
                    table: Some(name.clone()),
                    ..(*trigger).clone()
                };
                plan.changes.push(Change::Put(Object::Unit(Arc::new(moved))));
            }
        }
    }
}
