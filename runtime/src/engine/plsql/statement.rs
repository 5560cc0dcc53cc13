//! Statements and loops.

use endexec_lang::error::{Error, Result};
use endexec_lang::tree::{Body, Expr, LabelId, LoopHead, Slot, Stmt, StmtKind};
use endexec_lang::value::{Number, Value};

use crate::engine::Engine;

/// Where a statement sends the program next.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Flow {
    Next,
    Exit(LabelId),
    Continue(LabelId),
    Goto(LabelId),
    Return,
}

impl Flow {
    /// What a loop does after a turn that ended like this: nothing, or end with the given flow.
    #[inline(always)]
    pub(super) fn ends(self, own: LabelId) -> Option<Flow> {
        match self {
            Flow::Next => None,
            Flow::Continue(label) if label == own => None,
            Flow::Exit(label) if label == own => Some(Flow::Next),
            other => Some(other),
        }
    }
}

impl Engine {
    #[inline(always)]
    pub(super) fn statements(&mut self, statements: &[Stmt]) -> Result<Flow> {
        for statement in statements {
            let flow: Result<Flow> = match &statement.kind {
                StmtKind::Assign(target, value) => self.assign(target, value).map(|()| Flow::Next),
                _ => self.statement(statement),
            };
            match flow {
                Ok(Flow::Next) => {}
                Ok(flow) => return Ok(flow),
                Err(error) => {
                    self.machine.faults.line.get_or_insert(statement.line);
                    return Err(error);
                }
            }
        }
        Ok(Flow::Next)
    }

    #[inline]
    pub(super) fn body(&mut self, body: &Body) -> Result<Flow> {
        let mut start: usize = 0;
        loop {
            let flow: Flow = self.statements(&body.statements[start..])?;
            let Flow::Goto(label) = flow else { return Ok(flow) };
            let Some((_, position)) = body.labels.iter().find(|(own, _)| *own == label) else { return Ok(flow) };
            start = *position;
        }
    }

    fn statement(&mut self, statement: &Stmt) -> Result<Flow> {
        match &statement.kind {
            StmtKind::If(branches, otherwise) => {
                for (test, body) in branches {
                    if self.holds(test)? {
                        return self.body(body);
                    }
                }
                return self.body(otherwise);
            }
            StmtKind::Block(block) => return self.block(block),
            StmtKind::Loop(label, head, body) => return self.repeat(*label, head, body),
            StmtKind::Exit(label, when) => return self.jump(Flow::Exit(*label), when.as_ref()),
            StmtKind::Continue(label, when) => return self.jump(Flow::Continue(*label), when.as_ref()),
            StmtKind::Goto(label) => return Ok(Flow::Goto(*label)),
            StmtKind::Return(value) => {
                self.machine.returned = match value {
                    Some(value) => self.eval(value)?,
                    None => Value::Null,
                };
                return Ok(Flow::Return);
            }
            StmtKind::Null => Ok(()),
            StmtKind::Assign(target, value) => self.assign(target, value),
            StmtKind::Append(target, parts) => self.append(target, parts),
            StmtKind::Call(call) => self.call(call).map(drop),
            StmtKind::Raise(exception) => Err(self.raise(exception.as_ref())),
            StmtKind::Reshape(reshape, collection, arguments) => self.reshape(*reshape, collection, arguments),
            StmtKind::Sql(sql, into) => self.sql_statement(sql, into.as_ref()),
            StmtKind::Control(control) => self.control(control).map(|()| self.machine.implicit.rows = Some(0)),
            StmtKind::Open { cursor, source, reopen } => self.open_into(cursor, source, *reopen).map(drop),
            StmtKind::Fetch { cursor, into, limit } => self.fetch_into(cursor, into, limit.as_ref()),
            StmtKind::Close(cursor) => self.open_cursor_in(cursor).map(|cursor| cursor.close()),
            StmtKind::Execute(execute) => self.execute_immediate(execute, None),
            StmtKind::Forall(forall) => self.forall(forall),
        }
        .map(|()| Flow::Next)
    }

    #[inline]
    fn jump(&mut self, flow: Flow, when: Option<&Expr>) -> Result<Flow> {
        Ok(if when.map_or(Ok(true), |test: &Expr| self.holds(test))? { flow } else { Flow::Next })
    }

    #[inline(never)]
    fn repeat(&mut self, label: LabelId, head: &LoopHead, body: &Body) -> Result<Flow> {
        let test: Option<&Expr> = match head {
            LoopHead::Forever => None,
            LoopHead::While(test) => Some(test),
            LoopHead::Range { counter, reverse, low, high } => {
                let (low, high): (i64, i64) = (self.bound(low)?, self.bound(high)?);
                return self.count(label, *counter, if *reverse { (high, -1) } else { (low, 1) }, high - low + 1, body);
            }
            LoopHead::Cursor { row, cursor, source } => return self.loop_over(label, *row, cursor, source, body),
        };
        while test.map_or(Ok(true), |test: &Expr| self.holds(test))? {
            if let Some(flow) = self.body(body)?.ends(label) {
                return Ok(flow);
            }
        }
        Ok(Flow::Next)
    }

    fn count(
        &mut self,
        label: LabelId,
        counter: Slot,
        (first, step): (i64, i64),
        turns: i64,
        body: &Body,
    ) -> Result<Flow> {
        for turn in 0..turns {
            self.variable(counter)?.set_small((first + turn * step).into());
            if let Some(flow) = self.body(body)?.ends(label) {
                return Ok(flow);
            }
        }
        Ok(Flow::Next)
    }

    /// A bound of a loop, which is a PLS_INTEGER.
    pub(super) fn bound(&mut self, bound: &Expr) -> Result<i64> {
        let number: Number = self.number(bound)?.ok_or_else(|| Error::new(6502, "a bound of the loop is NULL"))?;
        super::eval::pls_integer(&number).map(i64::from)
    }
}
