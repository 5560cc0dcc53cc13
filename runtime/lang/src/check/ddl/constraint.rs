//! Constraints and indexes.

use std::sync::Arc;

use crate::Name;
use crate::builtins::Purity;
use crate::catalog::{Change, Constraint, Index, IndexKey, Object, Rule, Table, digest};
use crate::check::DEFINED_TABLE;
use crate::check::pass::Pass;
use crate::diagnostic::{Span, codes};
use crate::syntax::ast::{self, ConstraintDefinition, ConstraintRef, Ident, ObjectName, Snippet};
use crate::tree::{Definition, Expr, ExprKind};
use crate::types::{Family, Type};

fn same_set(a: &[Name], b: &[Name]) -> bool {
    a.len() == b.len() && a.iter().all(|name: &Name| b.contains(name))
}

impl Rule {
    /// Whether this is a foreign key to `table`, and to the given key of it if there is one.
    pub(super) fn refers_to(&self, table: &Table, key: Option<&[Name]>) -> bool {
        matches!(self, Rule::ForeignKey { parent_owner, parent, parent_columns, .. }
            if *parent == table.name && *parent_owner == table.owner && key.is_none_or(|key| same_set(key, parent_columns)))
    }
}

impl Pass<'_> {
    /// Keys come first, so that a foreign key can refer to one that is written after it.
    pub(super) fn add_constraints<'d>(
        &mut self,
        table: &mut Table,
        syntax: impl Iterator<Item = &'d ConstraintDefinition>,
    ) {
        let (foreign, own): (Vec<_>, Vec<_>) = syntax.partition(|one| matches!(one.rule, ast::Rule::ForeignKey { .. }));
        for definition in own.into_iter().chain(foreign) {
            let Some(rule) = self.rule(table, definition) else { continue };
            let free = |name: &Name| table.constraints.iter().all(|other: &Constraint| other.name != *name);
            let mut generated = (table.constraints.len()..)
                .map(|attempt| Name::from(format!("SYS_C{}", digest(&format!("{}{attempt}", table.name)))));
            let name: Name = definition
                .name
                .as_ref()
                .map(|name| name.name.clone())
                .or_else(|| generated.find(free))
                .unwrap_or_default();
            if !free(&name) {
                self.fault(2264, definition.span, format!("the table already has a constraint `{name}`"));
            }
            let ConstraintDefinition { enabled, validate, deferred, .. } = *definition;
            table.constraints.push(Constraint { name, rule, enabled, validated: validate && enabled, deferred });
        }
    }

    fn key_columns(&mut self, table: &Table, names: &[Ident]) -> Option<Vec<Name>> {
        let positions: Vec<Option<usize>> =
            names.iter().map(|name: &Ident| self.column_position(table, name)).collect();
        for (name, position) in names.iter().zip(&positions) {
            if position.is_some_and(|at: usize| table.columns[at].computed.is_some()) {
                self.refuse(name.span, "keys on virtual columns");
            }
        }
        positions.into_iter().map(|position| Some(table.columns[position?].name.clone())).collect()
    }

    fn rule(&mut self, table: &Table, syntax: &ConstraintDefinition) -> Option<Rule> {
        let span: Span = syntax.span;
        let rule: Rule = match &syntax.rule {
            ast::Rule::PrimaryKey(names) => Rule::PrimaryKey(self.key_columns(table, names)?),
            ast::Rule::Unique(names) => Rule::Unique(self.key_columns(table, names)?),
            ast::Rule::Check(condition) => {
                let ty: Type = self.row_expression(table, condition, 2436);
                if !matches!(ty, Type::Boolean | Type::Unknown) {
                    self.error(&codes::NOT_A_CONDITION, condition.expr.span, "CHECK needs a condition");
                }
                Rule::Check(condition.text.clone())
            }
            ast::Rule::ForeignKey { columns, parent, parent_columns, on_delete } => {
                let columns: Vec<Name> = self.key_columns(table, columns)?;
                let found: Arc<Table> = match self.find(parent.owner.as_deref(), &parent.name) {
                    _ if parent.name == table.name
                        && parent
                            .owner
                            .as_ref()
                            .is_none_or(|owner| table.owner.is_empty() || *owner == table.owner) =>
                    {
                        Arc::new(table.clone())
                    }
                    Some(Object::Table(found)) => found,
                    _ if self.options.loading_schema => return None,
                    _ => self.existing_table(parent)?,
                };
                let parent_columns: Vec<Name> = self.parent_key(table, &columns, &found, parent_columns, span)?;
                Rule::ForeignKey {
                    columns,
                    parent_owner: found.owner.clone(),
                    parent: found.name.clone(),
                    parent_columns,
                    on_delete: *on_delete,
                }
            }
        };
        if matches!(rule, Rule::PrimaryKey(_)) && table.primary_key().is_some() {
            self.fault(2260, span, "the table already has a primary key");
        } else if rule.is_unique()
            && table.constraints.iter().any(|other| other.rule.is_unique() && other.rule.columns() == rule.columns())
        {
            self.fault(2261, span, "the table already has a key on these columns");
        }
        Some(rule)
    }

    fn parent_key(
        &mut self,
        table: &Table,
        columns: &[Name],
        parent: &Table,
        names: &[Ident],
        span: Span,
    ) -> Option<Vec<Name>> {
        let key: Option<Vec<Name>> = match names {
            [] => parent.primary_key().map(|key: &Constraint| key.rule.columns().to_vec()),
            _ => Some(self.key_columns(parent, names)?),
        };
        let family = |table: &Table, name: &Name| table.column(name).map_or(Family::Any, |column| column.ty.family());
        let differ = |(own, other): (&Name, &Name)| {
            ![family(parent, other), Family::Any].contains(&family(table, own)) && family(parent, other) != Family::Any
        };
        let is_key = |key: &[Name]| {
            parent.constraints.iter().any(|other| other.rule.is_unique() && same_set(other.rule.columns(), key))
        };
        match key {
            Some(key) if key.len() != columns.len() => {
                self.fault(2256, span, "the foreign key and its parent key differ in length")
            }
            Some(key) if columns.iter().zip(&key).any(differ) => {
                self.fault(2267, span, "the foreign key and its parent key differ in type")
            }
            Some(key) if is_key(&key) => return Some(key),
            // The key may come in a later script.
            _ if self.options.loading_schema => {}
            Some(_) => self.fault(2270, span, format!("`{}` has no key on these columns", parent.name)),
            None => self.fault(2268, span, format!("`{}` has no primary key", parent.name)),
        }
        None
    }

    /// Checks a CHECK condition or an index key, which may depend on nothing but the row.
    fn row_expression(&mut self, table: &Table, snippet: &Snippet, number: u32) -> Type {
        if self.options.loading_schema {
            return Type::Unknown;
        }
        let value: Expr = self.over_table(Arc::new(table.clone()), DEFINED_TABLE, &snippet.expr, None);
        let changeable = |part: &Expr| match &part.kind {
            ExprKind::Builtin(builtin, arguments) => builtin.purity != Purity::Pure && arguments.is_empty(),
            kind => part.query().is_some() || matches!(kind, ExprKind::Sequence(..) | ExprKind::Pseudo(..)),
        };
        if value.any(&mut { changeable }) {
            self.fault(number, value.span, "this may depend on nothing but the row's columns");
        } else if value.any(&mut |part: &Expr| matches!(part.kind, ExprKind::Call(_))) {
            self.refuse(value.span, "stored functions in constraints and indexes");
        }
        value.ty
    }

    pub(super) fn constraint_position(&mut self, table: &Table, which: &ConstraintRef, span: Span) -> Option<usize> {
        let position: Option<usize> =
            table.constraints.iter().position(|constraint: &Constraint| match (which, &constraint.rule) {
                (ConstraintRef::Named(name), _) => constraint.name == name.name,
                (ConstraintRef::PrimaryKey, Rule::PrimaryKey(_)) => true,
                (ConstraintRef::Unique(names), Rule::Unique(columns)) => {
                    names.iter().map(|name| &name.name).eq(columns)
                }
                _ => false,
            });
        if position.is_none() && !self.options.loading_schema {
            self.fault(
                2443,
                if let ConstraintRef::Named(name) = which { name.span } else { span },
                "the table has no such constraint",
            );
        }
        position
    }

    /// The other tables that have a foreign key to this one.
    pub(super) fn children(&mut self, table: &Table, key: Option<&[Name]>) -> Vec<Arc<Table>> {
        let refers = |other: &Arc<Table>| {
            (other.name != table.name || other.owner != table.owner)
                && other.constraints.iter().any(|constraint| constraint.rule.refers_to(table, key))
        };
        self.mentioning(&table.name)
            .into_iter()
            .filter_map(|object| if let Object::Table(other) = object { Some(other) } else { None })
            .filter(refers)
            .collect()
    }

    /// Removes the foreign keys of other tables to a table or key that goes, or reports them with `error`.
    pub(super) fn drop_references(
        &mut self,
        table: &Table,
        key: Option<&[Name]>,
        cascade: bool,
        error: (u32, Span),
        plan: &mut Definition,
    ) {
        for old in self.children(table, key) {
            if !cascade && !self.options.loading_schema {
                return self.fault(error.0, error.1, format!("a foreign key of `{}` refers to this", old.name));
            }
            let mut new: Table = (*old).clone();
            new.constraints.retain(|constraint: &Constraint| !constraint.rule.refers_to(table, key));
            plan.changes.push(Change::alter(old, new));
        }
    }

    fn table_with_index(&mut self, name: &Name) -> Option<Arc<Table>> {
        self.mentioning(name).into_iter().find_map(|object: Object| match object {
            Object::Table(table) if table.indexes.iter().any(|index: &Index| index.name == *name) => Some(table),
            _ => None,
        })
    }

    pub(super) fn create_index(
        &mut self,
        name: &ObjectName,
        table: &ObjectName,
        unique: bool,
        keys: &[(Snippet, bool)],
        plan: &mut Definition,
    ) {
        let Some(old) = self.existing_table(table) else { return };
        if !self.options.loading_schema
            && self.table_with_index(&name.name).is_some_and(|other| other.owner == old.owner)
        {
            self.error(&codes::NAME_TAKEN, name.span, format!("there is already an index `{}`", name.name));
        }
        let key = |(key, descending): &(Snippet, bool)| match key.expr.as_name() {
            Some(column) => {
                let computed: Option<String> =
                    self.column_position(&old, column).and_then(|at: usize| old.columns[at].computed.clone());
                (computed.map_or(IndexKey::Column(column.name.clone()), IndexKey::Expression), *descending)
            }
            None => {
                self.row_expression(&old, key, 1743);
                (IndexKey::Expression(key.text.clone()), *descending)
            }
        };
        let mut new: Table = (*old).clone();
        new.indexes.push(Index { name: name.name.clone(), unique, keys: keys.iter().map(key).collect() });
        plan.changes.push(Change::alter(old, new));
    }

    pub(super) fn drop_index(&mut self, name: &ObjectName, plan: &mut Definition) {
        match self.table_with_index(&name.name) {
            Some(old) => {
                let mut new: Table = (*old).clone();
                new.indexes.retain(|index: &Index| index.name != name.name);
                plan.changes.push(Change::alter(old, new));
            }
            None if self.catalog.knows_all_code() => {
                self.fault(1418, name.span, format!("there is no index `{}`", name.name))
            }
            None => {}
        }
    }
}
