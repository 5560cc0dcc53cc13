//! Blocks and their handlers.
//!
//! PL/pgSQL undoes all that a block did when it catches an exception, and Oracle only the statement that failed. So
//! the statements of a block that has effects are guarded in runs, each of which ends with its one effect.

use crate::db::server_error_numbers;
use endexec_lang::builtins::postgres::quote;
use endexec_lang::error::{Error, Result, meaning};
use endexec_lang::tree::{Block, Exception, Expr, ExprKind, Handler, Signature, SqlBody, Stmt, StmtKind};

use super::routine::Writer;
use super::{SHARE_ROW_COUNT, function, member, raise, refusal};

/// The function that gives Oracle's number for an error of the server.
pub(super) fn number_function() -> String {
    let known: String =
        server_error_numbers().map(|(test, number)| format!("    WHEN {test} THEN {number}\n")).collect();
    let own: &str = "substring(message FROM '^(?:[^\"]*\")?ORA-([0-9]{5}):')::int";
    let body: String = format!("BEGIN\n  RETURN coalesce({own}, CASE\n{known}    ELSE 600 END);\nEND\n");
    function(
        "The number of an error",
        &format!("{}(state text, message text) RETURNS int", member("number")),
        "",
        &body,
    )
}

fn ends_by_raising(handler: &Handler) -> bool {
    let mut leaves: bool = false;
    for statement in &handler.body.statements {
        statement.walk(&mut |inner: &Stmt| {
            leaves |= matches!(inner.kind, StmtKind::Return(_) | StmtKind::Exit(..) | StmtKind::Continue(..));
        });
    }
    let raises = |last: &Stmt| match &last.kind {
        StmtKind::Call(call) => call.signature.supplied.as_deref() == Some("DBMS_STANDARD.RAISE_APPLICATION_ERROR"),
        kind => matches!(kind, StmtKind::Raise(_)),
    };
    !leaves && handler.body.statements.last().is_some_and(raises)
}

impl Writer<'_, '_, '_> {
    pub fn block(&mut self, block: &Block) -> Result<()> {
        self.statements(&block.setup)?;
        if block.handlers.is_empty() {
            return self.body(&block.body);
        }
        let caught: String = self.new_name("caught");
        for (part, ty) in [("number", "int"), ("text", "text"), ("name", "text")] {
            self.declare(&format!("{caught}_{part}"), ty);
        }
        self.scope().handles = true;
        self.line(format!("{caught}_number := NULL;"));
        self.line(format!("<<{caught}>> BEGIN"));
        let outer: Option<String> = self.guard.replace(caught.clone());
        let doomed: bool = std::mem::replace(&mut self.doomed, block.handlers.iter().all(ends_by_raising));
        let first_loop: usize = self.cursor_loops.len();
        self.indented(|this: &mut Self| this.body(&block.body))?;
        (self.guard, self.doomed) = (outer, doomed);
        self.line("END;");
        self.close_ended_loops(first_loop);
        self.line(format!("IF {caught}_number IS NULL THEN"));
        self.line("  NULL;");
        block.handlers.iter().try_for_each(|handler: &Handler| self.handler(&caught, handler))?;
        if block.handlers.iter().all(|handler: &Handler| !handler.exceptions.is_empty()) {
            self.line("ELSE");
            self.indented(|this: &mut Self| {
                this.guarded(|this: &mut Self| {
                    this.raise_again(&caught);
                    Ok(())
                })
            })?;
        }
        self.line("END IF;");
        Ok(())
    }

    fn handler(&mut self, caught: &str, handler: &Handler) -> Result<()> {
        let test = |exception: &Exception| match exception {
            Exception::Numbered(number) => format!("{caught}_number = {number}"),
            Exception::Declared(name) => format!("{caught}_name = {}", quote(name)),
        };
        let tests: Vec<String> = handler.exceptions.iter().map(test).collect();
        self.line(if tests.is_empty() { "ELSE".into() } else { format!("ELSIF {} THEN", tests.join(" OR ")) });
        let outer: Option<String> = self.scope().handling.replace(caught.to_owned());
        self.indented(|this: &mut Self| this.body(&handler.body))?;
        self.scope().handling = outer;
        Ok(())
    }

    fn raise_again(&mut self, caught: &str) {
        self.line(format!("RAISE EXCEPTION USING MESSAGE = {caught}_text, DETAIL = {caught}_name;"));
    }

    pub fn raise(&mut self, exception: Option<&Exception>) {
        match (exception, self.scope().handling.clone()) {
            (Some(Exception::Numbered(number)), _) => {
                self.scope().can_find_nothing |= *number == 1403;
                self.line(raise(&Error::new(*number, meaning(*number))));
            }
            (Some(Exception::Declared(name)), _) => {
                let message: String = quote(&Error::new(6510, meaning(6510)).to_string());
                self.line(format!("RAISE EXCEPTION USING MESSAGE = {message}, DETAIL = {};", quote(name)));
            }
            (None, caught) => self.raise_again(&caught.unwrap_or_default()),
        }
    }

    /// Writes statements that are undone together if one of them fails.
    pub fn guarded(&mut self, write: impl FnOnce(&mut Self) -> Result<()>) -> Result<()> {
        let Some(caught) = self.guard.take() else { return write(self) };
        self.line("BEGIN");
        self.indented(write)?;
        self.line("EXCEPTION WHEN OTHERS THEN");
        self.line(format!("  GET STACKED DIAGNOSTICS {caught}_name = PG_EXCEPTION_DETAIL;"));
        self.line(format!("  {caught}_number := {}(SQLSTATE, SQLERRM);", member("number")));
        let numbered: String = format!("'ORA-' || lpad({caught}_number::text, 5, '0') || ': ' || SQLERRM");
        self.line(format!("  {caught}_text := coalesce(substring(SQLERRM FROM '^ORA-[0-9]{{5}}:.*'), substring(SQLERRM FROM '\"(ORA-[0-9]{{5}}:.*)\"$'), {numbered});"));
        self.line(format!(
            "  IF SQLSTATE IN ('P0002', 'P0003') THEN row_count := (SQLSTATE = 'P0003')::int;{SHARE_ROW_COUNT} END IF;"
        ));
        self.line(format!("  EXIT {caught};"));
        self.line("END;");
        self.guard = Some(caught);
        Ok(())
    }

    pub fn statements(&mut self, mut rest: &[Stmt]) -> Result<()> {
        if self.guard.is_none() {
            return rest.iter().try_for_each(|statement: &Stmt| self.statement(statement));
        }
        while !rest.is_empty() {
            let mut harmless: usize = 0;
            while harmless < rest.len() && !self.has_effects(&rest[harmless])? {
                harmless += 1;
            }
            let holds_others =
                |next: &Stmt| matches!(next.kind, StmtKind::Block(_) | StmtKind::If(..) | StmtKind::Loop(..));
            let compound: Option<&Stmt> = rest.get(harmless).filter(|next: &&Stmt| holds_others(next));
            let run: &[Stmt] = &rest[..rest.len().min(harmless + usize::from(compound.is_none()))];
            if !run.is_empty() {
                self.guarded(|this: &mut Self| this.statements(run))?;
            }
            compound.map_or(Ok(()), |compound: &Stmt| self.statement(compound))?;
            rest = &rest[rest.len().min(harmless + 1)..];
        }
        Ok(())
    }

    /// Whether undoing the statement would show: it writes, or opens a cursor that outlives it.
    fn has_effects(&mut self, statement: &Stmt) -> Result<bool> {
        let (mut effects, mut called): (bool, Vec<_>) = (false, Vec::new());
        statement.walk(&mut |inner: &Stmt| {
            effects |= match &inner.kind {
                StmtKind::Sql(sql, _) => matches!(sql.body, SqlBody::Dml(_)),
                kind => matches!(kind, StmtKind::Open { .. }),
            };
            called.extend(if let StmtKind::Call(call) = &inner.kind { Some(call.signature.clone()) } else { None });
            inner.each_expr(&mut |expr: &Expr| {
                expr.walk(&mut |part: &Expr| {
                    called.extend(if let ExprKind::Call(call) = &part.kind {
                        Some(call.signature.clone())
                    } else {
                        None
                    });
                    true
                });
            });
        });
        for signature in called {
            if self.lowerer.linker.effects(&signature)?.writes_tables {
                if !self.doomed && !self.only_writes_last(&signature)? {
                    return Err(refusal(format_args!(
                        "a handler around a call of {}, which can fail after it has written,",
                        signature.name
                    )));
                }
                effects = true;
            }
        }
        Ok(effects)
    }

    /// Whether the routine's last statement is DML, and is all that it writes.
    fn only_writes_last(&mut self, signature: &Signature) -> Result<bool> {
        let unit = self.lowerer.linker.unit(signature.unit.unwrap_or_default())?;
        let Some(Block { body, handlers, .. }) = &unit.code.routines[signature.index].body else { return Ok(false) };
        let Some((Stmt { kind: StmtKind::Sql(..), .. }, before)) = body.statements.split_last() else {
            return Ok(false);
        };
        let mut calls: bool = false;
        before.iter().for_each(|one: &Stmt| {
            one.walk(&mut |inner: &Stmt| {
                calls |= matches!(&inner.kind, StmtKind::Call(call) if call.signature.supplied.is_none())
            })
        });
        for statement in before {
            calls = calls || self.has_effects(statement)?;
        }
        Ok(handlers.is_empty() && !calls)
    }
}
