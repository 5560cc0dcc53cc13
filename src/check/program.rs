//! Checks the statements of a host file.

use endexec_lang::catalog::Schema;
use endexec_lang::check::{BindUse, Checked, Checker};
use endexec_lang::diagnostic::{Diagnostic, Span};
use endexec_lang::syntax::{self, Numbering, Parsed};
use endexec_lang::types::{Field, Type};
use rustc_hash::{FxHashMap, FxHashSet};

use super::{Examiner, kind_of, level_for, targets};
use crate::exec::SqlKind;
use crate::failure::Failure;
use crate::finding::{Finding, codes};
use crate::options::SqlCheck;
use crate::program::{Elements, Operand, Operation, Origin, Program, Purpose, Role, Statement, Text, Variable};

impl Examiner<'_> {
    /// Adds its findings to the program's. `borrows_binds` asks to learn which binds are written, as Rust must.
    pub fn program(mut self, program: &mut Program, borrows_binds: bool) -> Result<(), Failure> {
        self.early_definitions(program)?;
        // The columns of each cursor, by the index of its declaration.
        let mut columns: FxHashMap<usize, Vec<Field>> = FxHashMap::default();
        let is_open = |statement: &&Statement| matches!(statement.operation, Operation::Open { .. });
        let mut opened: FxHashSet<usize> =
            program.statements.iter().filter(is_open).filter_map(|open| open.cursor).collect();
        for (index, statement) in program.statements.iter_mut().enumerate() {
            let reported: usize = self.findings.len();
            let mut checked: Option<Checked> = self.statement(statement)?;
            checked.iter_mut().for_each(targets::rule_out_nulls);
            let own_columns: Option<&Vec<Field>> =
                checked.as_ref().and_then(|checked: &Checked| checked.columns.as_ref());
            if !self.findings[reported..].iter().any(Finding::is_error) {
                let fetched: Option<&Vec<Field>> =
                    statement.declaration.and_then(|declaration: usize| columns.get(&declaration));
                let binds: &[BindUse] = checked.as_ref().map_or(&[], |checked: &Checked| &checked.binds);
                targets::check(statement, own_columns.or(fetched).map(Vec::as_slice), binds, &mut self.findings);
                columns.extend(
                    own_columns
                        .filter(|_| statement.operation == Operation::DeclareCursor)
                        .map(|own| (index, own.clone())),
                );
            }
            if let Some(slot) =
                statement.cursor.filter(|slot: &usize| statement.operation == Operation::Fetch && opened.insert(*slot))
            {
                let message: String = format!("cursor `{}` is fetched from, but never opened", program.slots[slot]);
                self.findings.push(Finding::warning(&codes::CURSOR_NOT_OPENED, statement.place.clone(), message));
            }
            self.findings.extend(injection(statement));
            self.findings[reported..].iter_mut().for_each(|finding: &mut Finding| adopt(finding, statement));
            let kind = || match &statement.text {
                Some(text) if matches!(statement.operation, Operation::Sql(_)) => kind_of(text.as_str()),
                _ => statement.operation.name().replace('_', " "),
            };
            let is_opaque: bool = statement.is_dynamic() && statement.text.is_none();
            self.show(&statement.place, &kind, statement.text.as_ref().zip(checked.as_ref()), is_opaque);
            if borrows_binds && self.purpose == Purpose::Generate {
                settle_mutability(statement, checked);
            }
        }
        program.findings.extend(self.finish());
        Ok(())
    }

    /// A function that makes the tables often comes after those that use them.
    fn early_definitions(&mut self, program: &Program) -> Result<(), Failure> {
        for statement in
            program.statements.iter().filter(|statement: &&Statement| statement.level == SqlCheck::Semantics)
        {
            let may_define: bool = statement.is_dynamic() || statement.operation == Operation::Sql(SqlKind::Definition);
            if let Some(text) = statement.text.as_ref().filter(|_| may_define).map(Text::as_str) {
                self.define(text, &syntax::parse_statement(text, Numbering::Dynamic), statement.level)?;
            }
        }
        Ok(())
    }

    fn statement(&mut self, statement: &Statement) -> Result<Option<Checked>, Failure> {
        let Some(text) = statement.text.as_ref().filter(|_| statement.level != SqlCheck::None) else { return Ok(None) };
        match statement.operation {
            // The query was checked where it was declared.
            Operation::Open { .. } => return Ok(None),
            Operation::DeclareTable => self.declare_table(text),
            _ if statement.is_dynamic() => return self.dynamic(text, statement.level),
            _ => {
                let parsed: Parsed = syntax::parse_statement(text.as_str(), Numbering::ByName);
                // What could not be resolved may be a struct, which would change the number of values.
                let may_expand: bool = statement.operation == Operation::Sql(SqlKind::Insert)
                    && statement.variables(Role::Bind).any(|bind: &Variable| bind.elements == Elements::Unknown);
                let level: SqlCheck = if may_expand {
                    statement.level.min(SqlCheck::Syntax)
                } else {
                    level_for(&parsed, statement.level)
                };
                return self.examine(text, &parsed, &bind_types(statement), level);
            }
        }
        Ok(None)
    }

    /// `name TABLE (...)` becomes `CREATE TABLE name (...)`.
    fn declare_table(&mut self, text: &Text) {
        const OPENING: &str = "CREATE TABLE ";
        let is_keyword = |token: &syntax::lexer::Token| token.key == "TABLE";
        let Some(keyword) = syntax::lexer::tokens(text.as_str()).skip(1).find(is_keyword) else { return };
        let mut definition: String = text.as_str().to_owned();
        definition.replace_range(keyword.span.range(), "     ");
        self.will_change_schema();
        self.knows_all_tables = true;
        let diagnostics: Vec<Diagnostic> =
            self.schema.declare_table(&(OPENING.to_owned() + &definition), self.reference.checker.options);
        let back = |offset: u32| offset.saturating_sub(OPENING.len() as u32);
        let place = |span: Span| text.locate(Span { start: back(span.start), end: back(span.end) });
        self.findings
            .extend(diagnostics.into_iter().map(|diagnostic: Diagnostic| Finding::from_diagnostic(diagnostic, place)));
    }
}

fn bind_types(statement: &Statement) -> Vec<Type> {
    let is_block: bool = matches!(statement.operation, Operation::Sql(SqlKind::Block | SqlKind::Call));
    let ty = |operand: &Operand| match operand.variable() {
        Some(Variable { ty, elements: Elements::Array(_), .. }) if is_block => Type::host_array(ty.clone()),
        Some(variable) => variable.ty.clone(),
        None => Type::Cursor(None),
    };
    statement.operands(Role::Bind).map(ty).collect()
}

/// Ties a finding to its statement, and puts the names of host variables back in place of `:b0` and its kin.
fn adopt(finding: &mut Finding, statement: &Statement) {
    finding.statement =
        std::sync::Arc::ptr_eq(&finding.place.file, &statement.place.file).then_some(statement.place.span);
    if statement.is_dynamic() {
        return;
    }
    let mut pieces = finding.message.split(':');
    let mut message: String = pieces.next().unwrap_or_default().to_owned();
    for piece in pieces {
        let rest: &str =
            piece.strip_prefix(['b', 'B']).unwrap_or(piece).trim_start_matches(|c: char| c.is_ascii_digit());
        let index: Option<usize> = piece
            .get(1..piece.len() - rest.len())
            .filter(|_| piece.starts_with(['b', 'B']))
            .and_then(|digits| digits.parse().ok());
        match index.and_then(|index: usize| statement.operands.get(index)?.1.variable()) {
            Some(variable) => message.extend([":", &variable.name, rest]),
            None => message.extend([":", piece]),
        }
    }
    finding.message = message;
}

fn injection(statement: &Statement) -> Option<Finding> {
    if !statement.is_dynamic() {
        return None;
    }
    let Variable { origin: Some(Origin::Formatted(format)), place, name, .. } =
        statement.variables(Role::Text).next()?
    else {
        return None;
    };
    let finding: Finding =
        Finding::warning(&codes::SQL_INJECTION, format.clone(), format!("`%s` pastes data into the SQL in `{name}`"));
    Some(finding.label(place.clone(), "it is run here").help("write a placeholder, and pass the value with USING"))
}

/// A bind is borrowed mutably if it is surely written. Where unknown stored code leaves that open, `mut` decides.
fn settle_mutability(statement: &mut Statement, checked: Option<Checked>) {
    let (Operation::Sql(_), Some(text)) = (statement.operation, &statement.text) else { return };
    let Checked { binds, facts, .. } = checked.unwrap_or_else(|| {
        let parsed: Parsed = syntax::parse_statement(text.as_str(), Numbering::ByName);
        Checker::default().check(&mut Schema::default(), text.as_str(), &parsed, &bind_types(statement))
    });
    for ((_, operand), usage) in statement.operands.iter_mut().zip(binds) {
        if let Operand::Variable(variable) = operand {
            variable.is_mutable = usage.writes && (variable.is_mutable || !usage.reads || facts.missing.is_empty());
        }
    }
}
