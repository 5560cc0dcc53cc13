//! Follows the statements of a file in the order of the text, which is how `WHENEVER`, options and names apply.

use std::rc::Rc;

use endexec_lang::Name;
use endexec_lang::diagnostic::{Diagnostic, Severity, Span};
use rustc_hash::{FxHashMap, FxHashSet};

use super::cursors::Declared;
use super::screening::Screening;
use super::*;
use crate::exec::{Argument, Condition, Directive, Exec, Kind};
use crate::finding::codes;
use crate::limits;
use crate::options::{OptionError, Options};

pub struct Builder {
    pub options: Options,
    pub program: Program,
    pub purpose: Purpose,
    /// Set once a file that could declare anything turns out to be missing.
    pub lacks_include: bool,
    errors: usize,
    pub(super) cursors: FxHashMap<Name, Rc<Declared>>,
    pub(super) prepared: FxHashMap<Name, usize>,
    /// The `AT` of `DECLARE ... STATEMENT`, by slot.
    pub(super) homes: FxHashMap<usize, (Argument, Place)>,
    /// The slots of cursors that `CURRENT OF` names.
    pub(super) locked: FxHashSet<usize>,
    /// The statements that open a query with no `FOR UPDATE`.
    pub(super) unlocked_opens: Vec<usize>,
    handlers: Rc<Handlers>,
    context: Option<(HostRef, Place)>,
    symbols: FxHashSet<Name>,
    conditions: Vec<Branch>,
    screening: Screening,
}

/// An `EXEC ORACLE IFDEF` that is still open.
struct Branch {
    place: Place,
    is_taken: bool,
}

/// What is left for the scanner to do about a statement.
pub enum Effect {
    Nothing,
    /// Generate the statement with this index.
    Runs(usize),
    /// It concerns the declarations of the host language.
    Declares(Kind),
}

impl Builder {
    pub fn new(options: Options, purpose: Purpose) -> Builder {
        let name = |definition: &String| Name::from(definition.split('=').next().unwrap_or_default()).to_uppercase();
        Builder {
            symbols: options.defines.iter().map(name).chain(["UNIX".into()]).collect(),
            options,
            program: Program::default(),
            purpose,
            lacks_include: false,
            errors: 0,
            cursors: FxHashMap::default(),
            prepared: FxHashMap::default(),
            homes: FxHashMap::default(),
            locked: FxHashSet::default(),
            unlocked_opens: Vec::new(),
            handlers: Rc::default(),
            context: None,
            conditions: Vec::new(),
            screening: Screening::default(),
        }
    }

    pub fn report(&mut self, finding: Finding) {
        self.errors += usize::from(finding.is_error());
        self.program.findings.push(finding);
    }

    /// Whether there are so many errors that the scan must end after the statement at `place`. If so, it says so.
    pub fn has_had_enough(&mut self, place: &Place) -> bool {
        let is_enough: bool = self.errors >= limits::ERRORS;
        if is_enough {
            let message: String = format!("the file is not read past the limit of {} errors", limits::ERRORS);
            self.report(Finding::error(&codes::LIMIT, place.clone(), message));
        }
        is_enough
    }

    /// Whether `EXEC ORACLE IFDEF` lets the text at this point count.
    pub fn is_active(&self) -> bool {
        self.conditions.iter().all(|branch: &Branch| branch.is_taken)
    }

    pub fn accept(&mut self, read: Result<Exec, Box<Diagnostic>>, place: &Place, host: &dyn Host) -> Effect {
        let first_finding: usize = self.program.findings.len();
        let effect: Effect = match read {
            Ok(Exec { kind: Kind::Directive(directive), .. }) => {
                self.directive(directive, place);
                Effect::Nothing
            }
            _ if !self.is_active() => Effect::Nothing,
            Ok(exec) => self.statement(exec, place, host),
            Err(fault) => {
                self.presume_cursor(place);
                self.report(Finding::from_diagnostic(*fault, |span: Span| place.file.at(span)));
                Effect::Nothing
            }
        };
        for finding in &mut self.program.findings[first_finding..] {
            finding.statement = std::sync::Arc::ptr_eq(&finding.place.file, &place.file).then_some(place.span);
        }
        effect
    }

    pub fn finish(mut self) -> Program {
        if let Some(open) = self.conditions.pop() {
            self.report(Finding::error(&codes::UNBALANCED_DIRECTIVE, open.place, "this has no `EXEC ORACLE ENDIF`"));
        }
        self.lock_cursors();
        self.screening.finish(&mut self.program.statements);
        self.program
    }

    fn directive(&mut self, directive: Directive, place: &Place) {
        let is_active: bool = self.is_active();
        match directive {
            Directive::If { name, defined } => {
                self.conditions
                    .push(Branch { place: place.clone(), is_taken: self.symbols.contains(&name) == defined });
            }
            Directive::Else | Directive::EndIf => match self.conditions.pop() {
                Some(Branch { place, is_taken }) if matches!(directive, Directive::Else) => {
                    self.conditions.push(Branch { place, is_taken: !is_taken });
                }
                Some(_) => {}
                None => {
                    let message: &str = "no `EXEC ORACLE IFDEF` is open here";
                    self.report(Finding::error(&codes::UNBALANCED_DIRECTIVE, place.clone(), message));
                }
            },
            _ if !is_active => {}
            Directive::Define(name) => drop(self.symbols.insert(name)),
            Directive::Option { name, value } => match self.options.set(&name, &value, true) {
                Ok(()) if name.eq_ignore_ascii_case("define") => drop(self.symbols.insert(value.to_uppercase().into())),
                Ok(()) => {}
                Err(OptionError::Unknown(cause)) => {
                    self.report(Finding::error(&codes::UNKNOWN_OPTION, place.clone(), cause))
                }
                Err(OptionError::BadValue(cause)) => {
                    self.report(Finding::error(&codes::BAD_OPTION_VALUE, place.clone(), cause));
                }
            },
        }
    }

    fn statement(&mut self, exec: Exec, place: &Place, host: &dyn Host) -> Effect {
        let Exec { mut database, count, kind } = exec;
        let mut statement: Statement = Statement {
            place: place.clone(),
            operation: Operation::DeclareTable,
            text: None,
            operands: Vec::new(),
            cursor: None,
            prepared: None,
            declaration: None,
            behaviour: self.options.behaviour,
            level: self.options.level(),
            handlers: Rc::clone(&self.handlers),
        };
        let s: &mut Statement = &mut statement;
        s.operation = match kind {
            Kind::Declaration | Kind::EnableThreads | Kind::Directive(_) => return Effect::Nothing,
            Kind::BeginDeclareSection
            | Kind::EndDeclareSection
            | Kind::Include(_)
            | Kind::Equivalence(_)
            | Kind::ArrayLen { .. } => return Effect::Declares(kind),
            Kind::Whenever(condition, action) => return self.whenever(condition, action),
            Kind::UseContext(context) => {
                self.context = context.map(|reference: HostRef| (reference, place.clone()));
                return Effect::Nothing;
            }
            Kind::DeclareStatement(name) => {
                let slot: usize = self.prepared_slot(&name);
                self.homes.extend(database.map(|database: Argument| (slot, (database, place.clone()))));
                return Effect::Nothing;
            }
            Kind::DeclareTable(sql) => self.sql(s, &sql, place, host, Operation::DeclareTable),
            Kind::DeclareCursor { name, scroll, hold, query } => {
                let database: Option<Argument> = database.take();
                self.declare_cursor(s, &name, Declared::new(query, scroll, hold, database, place), host)
            }
            Kind::Sql(sql) => {
                self.sql(s, &sql, place, host, Operation::Sql(sql.kind));
                self.references(s, Role::Into, &sql.into, place, host);
                s.operation
            }
            Kind::Connect { user, password, alias } => self.connect(s, [Some(user), password, alias], host),
            Kind::Commit { release } => Operation::Commit { release },
            Kind::Rollback { release } => Operation::Rollback { release },
            Kind::Open { cursor, using } => self.open(s, &cursor, &using, host),
            Kind::Fetch { cursor, orientation, offset, into } => {
                self.fetch(s, &cursor, (orientation, offset), &into, host)
            }
            Kind::Close(cursor) => {
                self.cursor(s, &cursor, host);
                Operation::Close
            }
            Kind::AllocateCursor(cursor) => self.handle(s, Role::Cursor, cursor, host, Operation::AllocateCursor),
            Kind::FreeCursor(cursor) => self.handle(s, Role::Cursor, cursor, host, Operation::FreeCursor),
            Kind::AllocateContext(context) => self.handle(s, Role::Context, context, host, Operation::AllocateContext),
            Kind::FreeContext(context) => self.handle(s, Role::Context, context, host, Operation::FreeContext),
            Kind::Prepare { name, text } => {
                let slot: usize = self.prepared_slot(&name);
                s.prepared = Some(slot);
                if let Some((home, declared)) = self.homes.get(&slot).cloned().filter(|_| database.is_none()) {
                    self.argument(s, Role::Database, &home, &declared, host);
                }
                self.dynamic(s, &text, host, Operation::Prepare)
            }
            Kind::ExecuteImmediate(text) => self.dynamic(s, &text, host, Operation::ExecuteImmediate),
            Kind::Execute { name, using, into } => {
                (s.prepared, s.operation) = (Some(self.prepared_slot(&name)), Operation::Execute);
                self.list(s, Role::Bind, &using, host);
                self.list(s, Role::Into, &into, host);
                Operation::Execute
            }
            Kind::Describe { name, binds, into } => {
                s.prepared = Some(self.prepared_slot(&name));
                let operation: Operation = if binds { Operation::DescribeBinds } else { Operation::DescribeColumns };
                self.handle(s, Role::IntoDescriptor, into, host, operation)
            }
            Kind::Unsupported { what, remedy } => self.refuse(place, what, remedy),
        };
        if s.operation.is_executable() {
            self.surround(s, database, count, host);
        }
        let (index, runs): (usize, bool) = (self.program.statements.len(), s.operation.is_executable());
        self.screening.add(index, &statement);
        self.program.statements.push(statement);
        if runs { Effect::Runs(index) } else { Effect::Nothing }
    }

    fn whenever(&mut self, condition: Condition, action: Action) -> Effect {
        let handlers: &mut Handlers = Rc::make_mut(&mut self.handlers);
        *match condition {
            Condition::NotFound => &mut handlers.not_found,
            Condition::Warning => &mut handlers.warning,
            Condition::Error => &mut handlers.error,
        } = Some(action);
        Effect::Nothing
    }

    /// Adds what any executable statement can have: `AT`, `FOR` and the context in use.
    fn surround(&mut self, s: &mut Statement, database: Option<Argument>, count: Option<Argument>, host: &dyn Host) {
        let place: Place = s.place.clone();
        for (role, argument) in [(Role::Database, database), (Role::Count, count)] {
            if let Some(argument) = argument {
                self.argument(s, role, &argument, &place, host);
            }
        }
        if let Some((context, used)) = self.context.clone().filter(|_| s.operands(Role::Context).next().is_none()) {
            self.references(s, Role::Context, &[context], &used, host);
        }
        self.check_arrays(s);
        if self.handlers.error.as_ref().is_some_and(|action: &Action| host.is_inside(action)) {
            let finding: Finding =
                Finding::warning(&codes::HANDLER_LOOP, place, "if this statement fails, its handler runs it again");
            self.report(finding.help("put `EXEC SQL WHENEVER SQLERROR CONTINUE;` before it"));
        }
    }

    /// Refuses a statement by name. Only a check for syntax lets it pass unremarked.
    pub fn refuse(&mut self, place: &Place, what: &'static str, remedy: &str) -> Operation {
        let message: String = format!("endexec does not support {what}");
        self.report_unsupported(Finding::error(&codes::UNSUPPORTED, place.clone(), message).help(remedy));
        Operation::Refused(what)
    }

    /// It is sound Pro*C, so a check only warns of it.
    pub(super) fn report_unsupported(&mut self, finding: Finding) {
        match self.purpose {
            Purpose::Generate => self.report(finding),
            Purpose::Check if self.options.level() == SqlCheck::Semantics => {
                self.report(Finding { severity: Severity::Warning, ..finding });
            }
            Purpose::Check => {}
        }
    }
}
