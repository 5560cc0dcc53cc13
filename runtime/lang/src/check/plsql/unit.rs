//! Stored units. Callers need only a unit's interface; its body is compiled when it is linked.

use std::sync::Arc;

use super::Unit;
use crate::catalog::{Catalog, Namespace, Object, StoredUnit, Table};
use crate::check::pass::Pass;
use crate::check::scope::{Entry, Scope, Symbol};
use crate::check::{Checker, Linked};
use crate::diagnostic::{self, Diagnostic, Span, codes};
use crate::error::Error;
use crate::syntax::ast::{self, DdlKind, Ident, ObjectKind};
use crate::syntax::{Numbering, Parsed, parse_statement};
use crate::tree::*;
use crate::types::{Field, Type};
use crate::{Name, supplied};

pub(in crate::check) struct UnitEntry {
    pub stored: Arc<StoredUnit>,
    interface: Interface,
}

#[derive(Clone)]
enum Interface {
    Unread,
    Reading,
    Ready(Arc<Scope>, bool),
    /// With the code that its users get, and the cause.
    Faulty(&'static diagnostic::Code, String),
}

/// A stored unit's text, parsed again. Its spans count from the `CREATE ` that is put before it.
struct Source {
    text: String,
    parsed: Parsed,
}

impl UnitEntry {
    /// Drops what depends on the catalog. Tells whether the entry is still good.
    pub fn release(&mut self) -> bool {
        let keeps: bool = supplied::is_supplied(&self.stored);
        if !keeps {
            self.interface = Interface::Unread;
        }
        keeps
    }
}

impl Source {
    fn of(stored: &StoredUnit) -> Source {
        let text: String = stored.statement();
        Source { parsed: parse_statement(&text, Numbering::ByName), text }
    }

    fn unit(&self) -> Option<(Ident, &ast::Unit)> {
        let ast::Statement::Ddl(ddl) = &self.parsed.statement else { return None };
        let DdlKind::CreateUnit(unit, _) = &ddl.kind else { return None };
        Some((Ident { name: ddl.name.name.clone(), span: ddl.name.span }, unit))
    }

    fn faults(&self) -> impl Iterator<Item = Diagnostic> {
        self.parsed.diagnostics.iter().chain(&self.parsed.refusals).cloned()
    }
}

impl Checker {
    /// The id of a unit. A package's body has the id of its specification.
    pub fn unit_id(&mut self, stored: &Arc<StoredUnit>) -> UnitId {
        let name: Name = if stored.kind == ObjectKind::Trigger {
            format!("trigger {}", stored.name).into()
        } else {
            stored.name.clone()
        };
        let key: (Name, Name) = (stored.owner.clone(), name);
        if let Some(&id) = self
            .unit_ids
            .get(&key)
            .filter(|id: &&UnitId| Arc::ptr_eq(self.stored(**id), stored) || self.stored(**id) == stored)
        {
            return id;
        }
        self.units.push(UnitEntry { stored: stored.clone(), interface: Interface::Unread });
        self.unit_ids.insert(key, self.units.len() as UnitId - 1);
        self.units.len() as UnitId - 1
    }

    /// Compiles a unit whole, with its body if it is a package.
    pub fn link(&mut self, catalog: &mut dyn Catalog, id: UnitId) -> Result<Linked, Error> {
        let stored: Arc<StoredUnit> = self.stored(id).clone();
        let body: Option<Arc<StoredUnit>> = match stored.kind {
            ObjectKind::Package if supplied::is_supplied(&stored) => supplied::body(&stored.name),
            ObjectKind::Package => {
                let owner: Option<&str> = Some(&*stored.owner).filter(|owner: &&str| !owner.is_empty());
                if let Some(Object::Unit(body)) = catalog.find(Namespace::PackageBodies, owner, &stored.name)? {
                    Some(body)
                } else {
                    None
                }
            }
            _ => None,
        };
        let source: Arc<StoredUnit> = body.unwrap_or(stored);
        let text: Source = Source::of(&source);
        let mut pass: Pass = Pass::new(self, catalog, &text.text);
        pass.diagnostics.extend(text.faults());
        let code: Code =
            text.unit().map(|(name, unit)| pass.stored_unit(&source, Some(id), &name, unit)).unwrap_or_default();
        let checked: crate::check::Checked = pass.finish(Statement::Invalid, None);
        let errors: Vec<Diagnostic> = checked.diagnostics.into_iter().filter(Diagnostic::is_error).collect();
        checked.failure.map_or(Ok(Linked { code, source, errors }), Err)
    }
}

impl Pass<'_> {
    /// The names that every block sees.
    pub(in crate::check) fn standard_entry(&mut self, name: &str) -> Option<Entry> {
        let standard: Arc<StoredUnit> = supplied::specification("DBMS_STANDARD")?;
        let reading: bool = self.unit.supplied && self.unit.name.as_ref() == Some(&standard.name);
        (!reading).then(|| self.interface(&standard, Span::default()))??.entries.get(name).cloned()
    }

    /// What a unit shows to its callers. Reports at `span` if it is faulty.
    pub(in crate::check) fn interface(&mut self, stored: &Arc<StoredUnit>, span: Span) -> Option<Arc<Scope>> {
        let id: UnitId = self.checker.unit_id(stored);
        if matches!(self.checker.units[id as usize].interface, Interface::Unread) {
            self.checker.units[id as usize].interface = Interface::Reading;
            self.checker.units[id as usize].interface = crate::with_stack(|| self.read_interface(stored, id));
        }
        let (code, fault): (&'static diagnostic::Code, String) = match self.checker.units[id as usize].interface.clone()
        {
            Interface::Ready(scope, incomplete) => {
                self.facts.incomplete |= incomplete;
                return Some(scope);
            }
            Interface::Faulty(code, fault) => (code, fault),
            Interface::Unread | Interface::Reading => {
                (&codes::INVALID_UNIT, "its declarations depend on themselves".into())
            }
        };
        self.error(code, span, format!("`{}` does not compile: {fault}", stored.name));
        None
    }

    fn read_interface(&mut self, stored: &Arc<StoredUnit>, id: UnitId) -> Interface {
        let source: Source = Source::of(stored);
        let mut pass: Pass = Pass::new(self.checker, self.catalog, &source.text);
        pass.begin_unit(stored, id);
        match source.unit() {
            Some((_, ast::Unit::Routine(routine))) => drop(pass.routine_heading(routine)),
            Some((name, unit @ (ast::Unit::Package(_) | ast::Unit::Type(_)))) => {
                pass.diagnostics.extend(source.faults());
                pass.unit_contents(&name, unit);
            }
            _ => pass.diagnostics.extend(source.faults()),
        }
        self.failure = self.failure.take().or(pass.failure.take());
        match inherited_fault(&pass.diagnostics) {
            Some((code, fault)) => Interface::Faulty(code, fault),
            None => Interface::Ready(Arc::new(pass.scopes.swap_remove(0).detached()), pass.facts.incomplete),
        }
    }

    fn begin_unit(&mut self, stored: &StoredUnit, id: UnitId) {
        let supplied: bool = supplied::is_supplied(stored);
        self.unit = Unit { id: Some(id), name: Some(stored.name.clone()), supplied, public: true, ..Unit::default() };
        self.unit.package_level = matches!(stored.kind, ObjectKind::Package | ObjectKind::PackageBody);
        self.options.char_is_varchar = stored.char_is_varchar;
        self.options.char_semantics = stored.char_semantics;
        self.owner = Some(stored.owner.clone()).filter(|_| !supplied);
        self.scopes = vec![Scope::named(self.unit.package_level.then(|| stored.name.clone()))];
    }

    /// Compiles the unit that the text defines. `id` is given if it is being linked.
    pub(in crate::check) fn stored_unit(
        &mut self,
        stored: &Arc<StoredUnit>,
        id: Option<UnitId>,
        name: &Ident,
        unit: &ast::Unit,
    ) -> Code {
        let linked: Option<Arc<StoredUnit>> = id.map(|id: UnitId| self.checker.stored(id).clone());
        let specification: Option<Arc<StoredUnit>> = match unit {
            ast::Unit::PackageBody(_) => linked.or_else(|| {
                match self.find_exactly(
                    Namespace::Main,
                    Some(&*stored.owner).filter(|owner| !owner.is_empty()),
                    &name.name,
                ) {
                    Some(Object::Unit(found)) if found.kind == ObjectKind::Package => Some(found),
                    _ => None,
                }
            }),
            _ => None,
        };
        let id: UnitId = id.unwrap_or_else(|| self.checker.unit_id(specification.as_ref().unwrap_or(stored)));
        self.begin_unit(stored, id);
        if let ast::Unit::PackageBody(_) = unit {
            self.specification_of_body(specification.as_ref(), id, name);
        }
        self.unit_contents(name, unit);
        self.code()
    }

    /// Compiles the specification first, so that the body goes on with its slots and routines.
    fn specification_of_body(&mut self, specification: Option<&Arc<StoredUnit>>, id: UnitId, name: &Ident) {
        let Some(stored) = specification else {
            if self.catalog.knows_all_code() {
                self.error(
                    &codes::BODY_WITHOUT_SPECIFICATION,
                    name.span,
                    format!("there is no package `{}`", name.name),
                );
            }
            (self.scope().open, self.facts.incomplete) = (true, true);
            return;
        };
        let source: Source = Source::of(stored);
        let mut pass: Pass = Pass::new(self.checker, self.catalog, &source.text);
        pass.diagnostics.extend(source.faults());
        pass.begin_unit(stored, id);
        source.unit().into_iter().for_each(|(name, unit)| pass.unit_contents(&name, unit));
        let fault: Option<(&'static diagnostic::Code, String)> = inherited_fault(&pass.diagnostics);
        let Pass { unit, mut scopes, facts, failure, .. } = pass;
        (self.unit, self.scopes) = (unit, vec![scopes.swap_remove(0).detached()]);
        self.facts.incomplete |= facts.incomplete;
        self.failure = self.failure.take().or(failure);
        if let Some((code, fault)) = fault {
            self.error(code, name.span, format!("the specification does not compile: {fault}"));
        }
    }

    fn unit_contents(&mut self, name: &Ident, unit: &ast::Unit) {
        match unit {
            ast::Unit::Routine(routine) => self.routine(routine),
            ast::Unit::Package(block) | ast::Unit::PackageBody(block) => {
                let is_body: bool = matches!(unit, ast::Unit::PackageBody(_));
                self.check_end_name(block.end_name.as_ref(), name);
                self.unit.public = !is_body || self.scope().open;
                for declaration in block.declarations.iter().filter(|_| !is_body) {
                    if let ast::Declaration::Routine(routine) = declaration
                        && routine.body.is_some()
                    {
                        self.error(
                            &codes::SYNTAX,
                            routine.name.span,
                            "the body of a routine belongs in the package body",
                        );
                    }
                }
                let setup: Vec<Stmt> = self.declarations(&block.declarations);
                if is_body {
                    self.require_bodies(0, Some(name.span));
                    self.check_restrictions();
                }
                self.unit.public = false;
                let start: Arc<Signature> =
                    self.new_routine(&Ident { name: Name::new(), span: name.span }, Vec::new(), None);
                self.in_routine(&start, &[], block.span, |pass: &mut Self| pass.executable_part(setup, block));
                self.unit.initializers.push(start.index);
            }
            ast::Unit::Type(definition) => {
                let ty: Type = self.type_definition(name, definition);
                self.declare(name, Symbol::Type(ty, false));
            }
            ast::Unit::Trigger(trigger) => self.trigger(name, trigger),
            ast::Unit::Invalid(_) => {}
        }
    }

    /// A trigger is a routine over the old row, the new row and their ROWID.
    fn trigger(&mut self, name: &Ident, syntax: &ast::Trigger) {
        let table: Option<Arc<Table>> = match self.find(syntax.table.owner.as_deref(), &syntax.table.name) {
            Some(Object::Table(table)) => Some(table),
            _ => None,
        };
        let columns: Option<Vec<Field>> = self.columns_of(&syntax.table);
        let mut update_of: Vec<usize> = Vec::new();
        for column in &syntax.update_of {
            match columns.as_ref().map(|columns| columns.iter().position(|known: &Field| known.name == column.name)) {
                Some(None) => drop(self.error(
                    &codes::UNKNOWN_COLUMN,
                    column.span,
                    format!("the table has no column `{}`", column.name),
                )),
                position => update_of.extend(position.flatten()),
            }
        }
        let firing: Firing = syntax.firing;
        self.unit.trigger = Some(Trigger { table: table.unwrap_or_default(), firing, update_of, reads_rowid: false });
        let row: Type = columns.map_or(Type::Unknown, |columns: Vec<Field>| Type::row(&columns));
        let parameter = |(name, mode): (&Name, Mode)| Parameter {
            name: format!(":{name}").into(),
            mode,
            no_copy: false,
            ty: row.clone(),
            not_null: false,
            has_default: false,
        };
        let rows: [(&Name, Mode); 2] =
            [(&syntax.old, Mode::In), (&syntax.new, if firing.before { Mode::InOut } else { Mode::In })];
        let rowid = Parameter { ty: Type::Rowid, ..parameter((&"ROWID".into(), Mode::In)) };
        let parameters: Vec<Parameter> =
            rows.into_iter().map(parameter).chain([rowid]).filter(|_| firing.each_row).collect();
        self.unit.public = false;
        let signature: Arc<Signature> = self.new_routine(name, parameters, None);
        self.in_routine(&signature, &[name.span; 3], syntax.body.span, |pass: &mut Self| {
            for (row, reason) in [(&syntax.old, "the old row"), (&syntax.new, "a row that is already written")] {
                if let Some(Entry { symbol: Symbol::Variable(variable), span, .. }) =
                    pass.scope().entries.get_mut(&*format!(":{row}"))
                {
                    (variable.read_only, *span) = (variable.read_only.and(Some(reason)), None);
                }
            }
            let Some(when) = &syntax.when else { return pass.block_here(&syntax.body) };
            if !firing.each_row {
                pass.numbered(&codes::BAD_CORRELATION, 4077, when.span, "only a row trigger can have WHEN");
                return pass.block_here(&syntax.body);
            }
            let rows: Vec<(Name, Entry)> =
                pass.scope().entries.iter().map(|(name, entry)| (name[1..].into(), entry.clone())).collect();
            let test: Expr = pass.in_scope([], |pass: &mut Self| {
                pass.scope().entries.extend(rows);
                pass.condition(when)
            });
            let mut colon: Option<Span> = None;
            test.walk(&mut |part: &Expr| {
                let has_colon: bool =
                    matches!(part.kind, ExprKind::Field(..)) && pass.source(part.span).starts_with(':');
                colon = colon.or(has_colon.then_some(part.span));
                true
            });
            colon.map(|at: Span| {
                pass.numbered(&codes::BAD_CORRELATION, 25000, at, "WHEN names the rows without a colon")
            });
            let inner = StmtKind::Block(Box::new(pass.block_here(&syntax.body)));
            let guarded =
                StmtKind::If(vec![(test, Body::of(vec![pass.stmt(inner, syntax.body.span)]))], Body::default());
            Block { body: Body::of(vec![pass.stmt(guarded, when.span)]), ..Block::default() }
        });
    }
}

/// Why code that uses a unit cannot compile. A unit that is only beyond endexec is right for Oracle, as are its users.
fn inherited_fault(diagnostics: &[Diagnostic]) -> Option<(&'static diagnostic::Code, String)> {
    let errors = diagnostics.iter().filter(|found: &&Diagnostic| found.is_error());
    let first: &Diagnostic = errors.min_by_key(|error: &&Diagnostic| error.code == &codes::UNSUPPORTED)?;
    Some((if first.code == &codes::UNSUPPORTED { first.code } else { &codes::INVALID_UNIT }, first.message.clone()))
}
