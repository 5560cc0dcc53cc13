//! Procedural statements. Under a guard, conditions are computed on their own, so that their failures are caught.

use endexec_lang::builtins::postgres::type_name;
use endexec_lang::error::{Error, Result};
use endexec_lang::tree::{Body, Control, Expr, ExprKind, LabelId, LoopHead, Slot, Stmt, StmtKind, Target};
use endexec_lang::types::Type;

use super::routine::Writer;
use super::{Caller, raise, refusal};

impl Writer<'_, '_, '_> {
    pub fn body(&mut self, body: &Body) -> Result<()> {
        self.statements(&body.statements)
    }

    pub fn statement(&mut self, statement: &Stmt) -> Result<()> {
        let line: String = match &statement.kind {
            StmtKind::Null => "NULL;".into(),
            StmtKind::Assign(target, value) => return self.assign(target, value),
            StmtKind::Append(target, parts) => {
                let joined = ExprKind::Concat([std::slice::from_ref(&target.place), parts].concat());
                return self.assign(target, &Expr::new(joined, Type::VARCHAR, statement.span));
            }
            StmtKind::Call(call) => return self.call(call),
            StmtKind::Block(block) => return self.block(block),
            StmtKind::If(branches, otherwise) => return self.choice(branches, otherwise),
            StmtKind::Loop(label, head, body) => return self.repeat(*label, head, body),
            StmtKind::Exit(label, when) | StmtKind::Continue(label, when) => {
                let when: String = when.as_ref().map_or(Ok("true".into()), |when: &Expr| self.expr(when))?;
                let jump: &str = if let StmtKind::Exit(..) = statement.kind { "EXIT" } else { "CONTINUE" };
                match self.leaving(Some(*label)).as_str() {
                    "" => format!("{jump} loop{label} WHEN {when};"),
                    closing => format!("IF ({when}) THEN {closing}{jump} loop{label}; END IF;"),
                }
            }
            StmtKind::Raise(exception) => {
                self.raise(exception.as_ref());
                return Ok(());
            }
            StmtKind::Return(Some(value)) if let Some(ty) = &self.returns => match self.leaving(None).as_str() {
                "" => format!("RETURN {};", self.expr(value)?),
                closing => {
                    self.declare("result", type_name(ty.family()));
                    format!("result := {}; {closing}RETURN result;", self.expr(value)?)
                }
            },
            StmtKind::Return(_) => self.leaving(None) + "EXIT done;",
            StmtKind::Sql(sql, into) => return self.sql(&sql.body, into.as_ref()),
            StmtKind::Open { cursor, source, reopen } => return self.open(cursor, source, *reopen),
            StmtKind::Fetch { cursor, into, .. } => return self.fetch(cursor, into),
            StmtKind::Close(cursor) => return self.close(cursor),
            StmtKind::Control(Control::Lock(..)) => return Err(refusal("LOCK TABLE")),
            StmtKind::Control(_) if self.scope().caller == Caller::Trigger => {
                raise(&Error::new(4092, "a trigger cannot end or mark its transaction"))
            }
            StmtKind::Control(_) => {
                raise(&Error::new(14552, "a function that SQL calls cannot end or mark its transaction"))
            }
            StmtKind::Goto(_) => return Err(refusal("GOTO")),
            StmtKind::Execute(_) => return Err(refusal("EXECUTE IMMEDIATE")),
            StmtKind::Reshape(..) | StmtKind::Forall(_) => return Err(refusal("collections")),
        };
        self.line(line);
        Ok(())
    }

    /// A condition of IF or WHILE. PL/pgSQL would end it at the first THEN that is not in parentheses.
    fn condition(&mut self, test: &Expr) -> Result<String> {
        let sql: String = self.expr(test)?;
        if self.guard.is_none() {
            return Ok(sql);
        }
        self.declare("holds", "boolean");
        self.guarded(|this: &mut Self| {
            this.line(format!("holds := {sql};"));
            Ok(())
        })?;
        Ok("holds".into())
    }

    fn choice(&mut self, branches: &[(Expr, Body)], otherwise: &Body) -> Result<()> {
        let mut open: usize = 0;
        for (position, (test, body)) in branches.iter().enumerate() {
            let nested: bool = position == 0 || self.guard.is_some();
            if nested && position > 0 {
                self.line("ELSE");
            }
            let test: String = self.condition(test)?;
            self.line(format!("{} {test} THEN", if nested { "IF" } else { "ELSIF" }));
            self.indented(|this: &mut Self| this.body(body))?;
            open += usize::from(nested);
        }
        if !otherwise.statements.is_empty() {
            self.line("ELSE");
            self.indented(|this: &mut Self| this.body(otherwise))?;
        }
        (0..open).for_each(|_| self.line("END IF;"));
        Ok(())
    }

    fn repeat(&mut self, label: LabelId, head: &LoopHead, body: &Body) -> Result<()> {
        let variable = |slot: Slot, ty: Type| Expr::new(ExprKind::Variable(slot), ty, Default::default());
        let range: String = match head {
            LoopHead::Cursor { row, cursor, source } => return self.loop_over(label, *row, cursor, source, body),
            LoopHead::Range { reverse, low, high, .. } => {
                for (name, bound) in [("low", low), ("high", high)] {
                    self.declare(name, "numeric");
                    let target = Target { place: self.named(name.into(), &Type::PLS_INTEGER), not_null: true };
                    self.guarded(|this: &mut Self| this.assign(&target, bound))?;
                }
                format!("FOR turn IN {} ", if *reverse { "REVERSE high .. low" } else { "low .. high" })
            }
            LoopHead::Forever | LoopHead::While(_) => String::new(),
        };
        self.line(format!("<<loop{label}>> {range}LOOP"));
        self.loops.push((label, None));
        self.indented(|this: &mut Self| {
            match head {
                LoopHead::While(test) => {
                    this.condition(test).map(|test| this.line(format!("EXIT WHEN ({test}) IS NOT TRUE;")))?
                }
                LoopHead::Range { counter, .. } => this
                    .expr(&variable(*counter, Type::NUMBER))
                    .map(|counter| this.line(format!("{counter} := turn;")))?,
                _ => {}
            }
            this.body(body)
        })?;
        self.loops.pop();
        self.line("END LOOP;");
        Ok(())
    }
}
