//! Name resolution: what a reference stands for, step by step.

use std::sync::Arc;

use super::function::is_missing_function;
use crate::catalog::{Object, Sequence};
use crate::check::pass::Pass;
use crate::check::scope::{Entry, Operand, Scope, Symbol, Variable};
use crate::diagnostic::{Diagnostic, Span, codes};
use crate::syntax::ast::{Arguments, Ident, Reference, Root, Step};
use crate::tree::{Expr, ExprKind, Signature, Slot, StmtKind};
use crate::types::Type;
use crate::{Name, builtins, supplied};

pub(in crate::check) enum Meaning {
    Value(Operand),
    Symbol(Symbol, Ident),
    Package(Arc<Scope>, Name),
    Sequence(Arc<Sequence>),
    /// A call of a procedure.
    Statement(StmtKind),
    /// The `SQL` of `SQL%FOUND`.
    ImplicitCursor,
    /// After an error, or where the catalog does not show it.
    Unknown,
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub(in crate::check) enum Use {
    Value,
    Target,
    Statement,
    /// The name of a cursor or an exception.
    Declaration,
    Type,
}

impl Use {
    /// Whether a routine's name is a call of it.
    fn calls(self) -> bool {
        !matches!(self, Use::Declaration | Use::Type)
    }
}

impl From<Expr> for Meaning {
    fn from(expr: Expr) -> Meaning {
        if matches!(expr.kind, ExprKind::Invalid) { Meaning::Unknown } else { Meaning::Value(expr.into()) }
    }
}

fn member(steps: &[Step]) -> Option<&Ident> {
    if let Some(Step::Member(name)) = steps.first() { Some(name) } else { None }
}

/// Takes the arguments, if they are the next step.
fn take_arguments<'s>(steps: &mut &'s [Step]) -> Option<&'s Arguments> {
    let (Step::Arguments(arguments), rest) = steps.split_first()? else { return None };
    *steps = rest;
    Some(arguments)
}

impl Pass<'_> {
    pub(in crate::check) fn lookup(&self, name: &str) -> Option<&Entry> {
        self.scopes.iter().rev().find_map(|scope: &Scope| scope.entries.get(name))
    }

    pub(in crate::check) fn is_declared(&self, name: &str) -> bool {
        self.lookup(name).is_some_and(|entry: &Entry| matches!(entry.symbol, Symbol::Type(..)))
    }

    pub(in crate::check) fn dotted(&mut self, path: &[Ident], usage: Use) -> Meaning {
        let steps: Vec<Step> = path[1..].iter().cloned().map(Step::Member).collect();
        let span: Span = path[0].span.to(path[path.len() - 1].span);
        self.resolve(&Reference { root: Root::Name(path[0].clone()), steps, outer_join: false, span }, usage)
    }

    pub(in crate::check) fn reference_operand(&mut self, reference: &Reference) -> Operand {
        match self.resolve(reference, Use::Value) {
            Meaning::Value(operand) => operand,
            Meaning::Unknown => Expr::invalid(reference.span).into(),
            _ => {
                let message: String = format!("`{}` is not a value", self.source(reference.span));
                self.error(self.either(&codes::UNKNOWN_COLUMN, &codes::NOT_A_VALUE), reference.span, message).into()
            }
        }
    }

    pub(in crate::check) fn resolve(&mut self, reference: &Reference, usage: Use) -> Meaning {
        let mut steps: &[Step] = &reference.steps;
        let mut meaning: Meaning = match &reference.root {
            Root::Bind(index, span) => {
                self.binds[*index].reads += 1;
                let expr = Expr { span: *span, ..Expr::cell(*index, self.binds[*index].ty.clone()) };
                Meaning::Value(Operand { expr, read_only: None, not_null: false, declared: None })
            }
            Root::Name(name) => self.root(name, &mut steps, reference, usage),
        };
        loop {
            if let Meaning::Symbol(Symbol::Routines(overloads), name) = &meaning
                && usage.calls()
            {
                let arguments: Option<&Arguments> = take_arguments(&mut steps);
                let procedure: bool = usage == Use::Statement && steps.is_empty();
                meaning = self.invoke(overloads, name, arguments, procedure, reference.span);
            }
            let Some((step, rest)) = steps.split_first() else { break };
            steps = rest;
            meaning = self.step(meaning, step, &mut steps, reference.span, usage);
        }
        if let Meaning::Value(operand) = &mut meaning {
            operand.expr.span = reference.span;
        }
        meaning
    }

    fn invoke(
        &mut self,
        all: &[Arc<Signature>],
        name: &Ident,
        arguments: Option<&Arguments>,
        procedure: bool,
        span: Span,
    ) -> Meaning {
        let overloads: Vec<&Arc<Signature>> = all.iter().filter(|one| one.returns.is_none() == procedure).collect();
        if overloads.is_empty() {
            let (code, is) =
                if procedure { (&codes::NOT_A_PROCEDURE, "function") } else { (&codes::NOT_A_FUNCTION, "procedure") };
            return self.error(code, name.span, format!("`{}` is a {is}", name.name)).into();
        }
        if let Some(arguments) = arguments.filter(|arguments| arguments.aggregate.is_some()) {
            return self.refuse(arguments.span, "user-defined aggregate functions").into();
        }
        let Some(call) = self.call(&overloads, name, arguments.map_or(&[], |arguments| &arguments.list), span) else {
            self.facts.incomplete = true;
            return Meaning::Unknown;
        };
        match call.signature.returns.clone() {
            Some(ty) => Expr::new(ExprKind::Call(Box::new(call)), ty, span).into(),
            None => Meaning::Statement(StmtKind::Call(call)),
        }
    }

    /// Columns come first, then declarations, then built-ins, then the schema.
    fn root(&mut self, name: &Ident, steps: &mut &[Step], reference: &Reference, usage: Use) -> Meaning {
        if name.name == "SQL" && matches!(steps.first(), Some(Step::Attribute(_))) {
            return Meaning::ImplicitCursor;
        }
        let in_query: bool = self.in_sql() && usage == Use::Value;
        if in_query && let Some(column) = self.column(name, steps, reference) {
            return column.into();
        }
        if name.name.starts_with(':')
            && member(steps).is_some_and(|field: &Ident| field.name == "ROWID")
            && let (Some(_), Some(rowid)) = (self.lookup(&name.name), self.lookup(":ROWID").cloned())
            && let Some(trigger) = self.unit.trigger.as_mut().filter(|trigger| !trigger.firing.instead)
        {
            (trigger.reads_rowid, *steps) = (true, &steps[1..]);
            return self.entry(rowid, name);
        }
        if let Some(meaning) = self.declared(name, steps) {
            return meaning;
        }
        if let Some(standard) = member(steps).filter(|next: &&Ident| name.name == "SYS" && next.name == "STANDARD") {
            *steps = &steps[1..];
            return self.root(standard, steps, reference, usage);
        }
        let qualified: bool = name.name == "STANDARD" && member(steps).is_some();
        let plain: &Ident = member(steps).filter(|_| qualified).unwrap_or(name);
        let mut rest: &[Step] = &steps[usize::from(qualified)..];
        if usage.calls() && member(rest).is_none() {
            let arguments: Option<&Arguments> = take_arguments(&mut rest);
            // A stored procedure may have the name of a built-in function.
            let shadowed: bool = usage == Use::Statement && self.find(None, &plain.name).is_some();
            if !shadowed && let Some(value) = self.function(plain, arguments, reference.span) {
                *steps = rest;
                return value.into();
            }
        }
        if let Some(entry) = self.standard_entry(&plain.name) {
            *steps = &steps[usize::from(qualified)..];
            return self.entry(entry, plain);
        }
        if let Some(meaning) = self.stored_object(None, name, steps) {
            return meaning;
        }
        if let Some(second) = member(steps)
            && let Some(meaning) = self.stored_object(Some(&name.name), second, &steps[1..])
        {
            *steps = &steps[1..];
            return meaning;
        }
        self.undeclared(name, steps, usage)
    }

    fn declared(&mut self, name: &Ident, steps: &mut &[Step]) -> Option<Meaning> {
        let next: Option<&Ident> = member(steps);
        for scope in self.scopes.iter().rev() {
            let own: Option<&Entry> = scope.entries.get(&name.name);
            let qualifies: bool = scope.names.contains(&name.name) && !own.is_some_and(|entry| entry.has_members());
            if let Some((next, entry)) =
                next.filter(|_| qualifies).and_then(|next| Some((next, scope.entries.get(&next.name)?)))
            {
                *steps = &steps[1..];
                return Some(self.entry(entry.clone(), next));
            }
            // In SQL, a scalar variable does not hide a table's alias or a sequence, nor a function from its call.
            let scalar = |entry: &&Entry| matches!(&entry.symbol, Symbol::Variable(_)) && !entry.has_members();
            if let Some(entry) = own.filter(|entry| !(self.in_sql() && !steps.is_empty() && scalar(entry))) {
                return Some(self.entry(entry.clone(), name));
            }
        }
        None
    }

    fn entry(&mut self, entry: Entry, name: &Ident) -> Meaning {
        if let Some(again) = entry.again {
            let at: Span = if entry.span.is_some() { again } else { name.span };
            self.diagnostics.retain(|old: &Diagnostic| old.span != at || old.code != &codes::DECLARED_TWICE);
            let error = Diagnostic::error(&codes::DECLARED_TWICE, at, format!("`{}` is declared twice", name.name));
            return self.report(error.declared_at(entry.span)).into();
        }
        match entry.symbol {
            Symbol::Variable(variable) => Meaning::Value(self.variable_operand(variable, name.span, entry.span)),
            Symbol::Invalid => Meaning::Unknown,
            symbol => Meaning::Symbol(symbol, name.clone()),
        }
    }

    fn variable_operand(&mut self, variable: Variable, span: Span, declared: Option<Span>) -> Operand {
        let Variable { slot, ty, not_null, read_only, value } = variable;
        self.frame().effects.reads_packages |= value.is_none() && matches!(slot, Slot::Package { .. });
        let kind: ExprKind = value.map_or(ExprKind::Variable(slot), ExprKind::Constant);
        Operand { expr: Expr::new(kind, ty, span), read_only, not_null, declared }
    }

    /// A stored unit, a sequence or a supplied package.
    fn stored_object(&mut self, owner: Option<&str>, name: &Ident, steps: &[Step]) -> Option<Meaning> {
        let unit: Arc<crate::catalog::StoredUnit> = match self.find(owner, &name.name) {
            Some(Object::Sequence(sequence)) => return Some(Meaning::Sequence(sequence)),
            Some(Object::Unreadable(_)) => return Some(self.unknown()),
            Some(Object::Unit(unit)) => unit,
            _ if owner.is_none_or(|owner: &str| owner == "SYS") => supplied::specification(&name.name)?,
            _ => return None,
        };
        let Some(interface) = self.interface(&unit, name.span) else { return Some(Meaning::Unknown) };
        Some(match interface.entries.get(&unit.name) {
            Some(entry) if unit.kind != crate::syntax::ast::ObjectKind::Package => self.entry(entry.clone(), name),
            _ if owner.is_none() && steps.is_empty() && self.in_sql() => return None,
            _ => Meaning::Package(interface, unit.name.clone()),
        })
    }

    pub(in crate::check) fn unknown(&mut self) -> Meaning {
        self.facts.incomplete = true;
        Meaning::Unknown
    }

    fn undeclared(&mut self, name: &Ident, steps: &[Step], usage: Use) -> Meaning {
        let members: Vec<&Ident> = (0..steps.len()).map_while(|at: usize| member(&steps[at..])).collect();
        let span: Span = members.last().map_or(name.span, |last: &&Ident| name.span.to(last.span));
        let path: Vec<&str> = std::iter::once(name).chain(members.iter().copied()).map(|part| &*part.name).collect();
        let called: bool = usage == Use::Statement || matches!(steps.get(members.len()), Some(Step::Arguments(_)));
        let sequence: bool = matches!(path[..], [_, .., "NEXTVAL" | "CURRVAL"]);
        let package: &str = if path[0] == "SYS" { path[path.len().min(2) - 1] } else { path[0] };
        if supplied::is_missing_package(package) || (called && members.is_empty() && is_missing_function(path[0])) {
            return self.refuse(span, path.join(".")).into();
        }
        if name.name.starts_with(':') {
            let message: String = format!("`{}` means nothing here", path.join("."));
            if self.unit.trigger.is_some() && matches!(path[0], ":NEW" | ":OLD") {
                return self.numbered(&codes::BAD_CORRELATION, 4082, span, message).into();
            }
            return self.error(&codes::BAD_BIND, span, message).into();
        }
        if called {
            self.facts.missing.push((path.join(".").into(), span));
        }
        let in_query: bool = self.in_sql() && usage == Use::Value;
        let own_scope: Option<&Scope> = self.scopes.iter().rev().find(|scope| scope.names.contains(&name.name));
        if let (Some(scope), Some(next)) = (own_scope.filter(|scope| !scope.open), members.first()) {
            let names: Vec<Name> = scope.entries.keys().cloned().collect();
            return self.no_member(next, &name.name, names).into();
        }
        // With part of the schema, a name with arguments or a qualifier may be stored code. A plain one is a slip.
        let mut known: Vec<Name> = self.scopes.iter().flat_map(|scope: &Scope| scope.entries.keys().cloned()).collect();
        let misspelt: bool = Diagnostic::error(&codes::UNDECLARED, span, "").suggest(&name.name, &known).help.is_some();
        let plain_function: bool = usage == Use::Value && !in_query && !misspelt && !self.catalog.knows_all_tables();
        let stored_type: bool = usage == Use::Type && !misspelt;
        let may_be_stored: bool = called || !members.is_empty() || stored_type || plain_function;
        let unseen: bool = (may_be_stored && !self.catalog.knows_all_code())
            || (in_query && !called && self.has_unknown_columns(members.first().map(|_| &*name.name)))
            || self.scopes.iter().any(|scope: &Scope| scope.open);
        if unseen {
            return self.unknown();
        }
        if in_query
            && !called
            && members.is_empty()
            && let Some(refusal) = self.dictionary_column(None, name)
        {
            return refusal.into();
        }
        if called || !members.is_empty() || usage == Use::Type {
            known.extend(self.objects().iter().map(|object: &Object| object.name().clone()));
        }
        if called {
            known.extend(builtins::all().map(|builtin| Name::from(builtin.name)));
        }
        let error: Diagnostic = if sequence {
            Diagnostic::error(&codes::UNKNOWN_SEQUENCE, name.span, format!("there is no sequence `{}`", name.name))
        } else if in_query {
            known.extend(self.visible_columns(!members.is_empty()));
            let what: &str = if called { "function" } else { "column" };
            Diagnostic::error(&codes::UNKNOWN_COLUMN, span, format!("there is no {what} `{}`", path.join(".")))
        } else {
            Diagnostic::error(&codes::UNDECLARED, span, format!("`{}` is not declared", path.join(".")))
        };
        self.report(error.suggest(&name.name, known)).into()
    }

    pub(in crate::check) fn no_member<S: AsRef<str>>(
        &mut self,
        name: &Ident,
        of: &str,
        known: impl IntoIterator<Item = S>,
    ) -> Expr {
        let error = Diagnostic::error(&codes::UNKNOWN_MEMBER, name.span, format!("`{of}` has no `{}`", name.name));
        self.report(error.suggest(&name.name, known))
    }

    fn step(&mut self, meaning: Meaning, step: &Step, rest: &mut &[Step], span: Span, usage: Use) -> Meaning {
        match (meaning, step) {
            (meaning, Step::Attribute(name)) => self.cursor_attribute(meaning, name, span),
            (Meaning::Value(operand), _) if operand.expr.ty != Type::Unknown => {
                self.part(operand, step, rest, span, usage)
            }
            (Meaning::Value(operand), Step::Arguments(arguments)) if self.bind_of(&operand.expr).is_some() => {
                arguments.list.iter().for_each(|argument| drop(self.expr(&argument.value)));
                Meaning::Value(operand)
            }
            (Meaning::Unknown | Meaning::Value(_), Step::Arguments(arguments)) => {
                for argument in &arguments.list {
                    let operand: Operand = self.operand(&argument.value);
                    if !self.in_sql() {
                        self.may_write(&operand);
                    }
                }
                Meaning::Unknown
            }
            (Meaning::Unknown | Meaning::Value(_), _) => Meaning::Unknown,
            (Meaning::Package(scope, package), Step::Member(name)) => match scope.entries.get(&name.name) {
                Some(entry) => self.entry(entry.clone(), name),
                None if scope.open => self.unknown(),
                None if supplied::specification(&package).is_some() => {
                    self.refuse(span, format!("{package}.{}", name.name)).into()
                }
                None => self.no_member(name, &package, scope.entries.keys()).into(),
            },
            (Meaning::Sequence(sequence), Step::Member(name)) => self.sequence_value(sequence, name, span).into(),
            (Meaning::Symbol(Symbol::Type(Type::Unknown, _), _), _) => {
                self.step(Meaning::Unknown, step, rest, span, usage)
            }
            (Meaning::Symbol(Symbol::Type(Type::Collection(ty), _), _), Step::Arguments(arguments)) => {
                self.construct_collection(ty, arguments, span).into()
            }
            (Meaning::Symbol(Symbol::Type(Type::Record(ty), _), _), Step::Arguments(arguments)) => {
                self.construct_record(ty, arguments, span).into()
            }
            // `row_type.field%TYPE` and `cursor.column%TYPE`
            (Meaning::Symbol(Symbol::Type(ty @ Type::Record(_), _), _), Step::Member(_)) if usage == Use::Type => {
                self.part(Expr::new(ExprKind::Initial, ty, span).into(), step, rest, span, usage)
            }
            (_, Step::Member(name)) => self
                .no_member(name, self.source(Span { end: name.span.start.saturating_sub(1), ..span }), [""; 0])
                .into(),
            (_, Step::Arguments(arguments)) => self.not_callable(span, arguments, usage),
        }
    }

    fn not_callable(&mut self, span: Span, arguments: &Arguments, usage: Use) -> Meaning {
        let before = Span { end: arguments.span.start, ..span };
        let (code, what) = if usage == Use::Statement {
            (&codes::NOT_A_PROCEDURE, "procedure")
        } else {
            (&codes::NOT_A_FUNCTION, "function or collection")
        };
        self.error(code, before, format!("`{}` is not a {what}", self.source(before).trim_end())).into()
    }

    /// A field, an element or a method of a value.
    fn part(&mut self, base: Operand, step: &Step, rest: &mut &[Step], span: Span, usage: Use) -> Meaning {
        match (base.expr.ty.clone(), step) {
            (Type::Record(record), Step::Member(name)) => {
                let Some(index) = record.fields.iter().position(|field| field.name == name.name) else {
                    let owner: &str = self.source(Span { end: name.span.start.saturating_sub(1), ..span });
                    let report =
                        |pass: &mut Self| pass.no_member(name, owner, record.fields.iter().map(|field| &field.name));
                    let code = if owner.starts_with(':') { &codes::BAD_BIND } else { &codes::UNKNOWN_MEMBER };
                    return self.renumbering(&[&codes::UNKNOWN_MEMBER], (code, None), report).into();
                };
                if record.name.is_none() && record.fields[index + 1..].iter().any(|field| field.name == name.name) {
                    let message: String = format!("the cursor has several columns `{}`; give them aliases", name.name);
                    return self.numbered(&codes::DECLARED_TWICE, 402, name.span, message).into();
                }
                let expr: Expr = match base.expr.kind {
                    ExprKind::Construct(mut parts) if matches!(parts[index].kind, ExprKind::Column(_)) => {
                        parts.swap_remove(index)
                    }
                    _ => Expr::new(ExprKind::Field(Box::new(base.expr), index), record.fields[index].ty.clone(), span),
                };
                Meaning::Value(Operand { expr, not_null: record.fields[index].not_null, ..base })
            }
            (Type::Collection(ty), Step::Arguments(arguments)) => {
                Meaning::Value(self.element(base, &ty, arguments, span))
            }
            (Type::Collection(ty), Step::Member(name)) => {
                self.method(base, &ty, name, take_arguments(rest).map_or(&[], |arguments| &arguments.list), usage)
            }
            (_, Step::Arguments(arguments)) => self.not_callable(span, arguments, usage),
            (ty, Step::Member(name) | Step::Attribute(name)) => self.no_member(name, &ty.to_string(), [""; 0]).into(),
        }
    }
}
