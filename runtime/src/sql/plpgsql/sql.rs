//! SQL inside lowered code: SELECT INTO, DML and cursors.

use std::sync::Arc;

use endexec_lang::Name;
use endexec_lang::builtins::postgres::quote;
use endexec_lang::error::{Error, Result, meaning};
use endexec_lang::tree::*;
use endexec_lang::types::{Field, Type};

use super::assignment::scalars;
use super::entry::MUTATING;
use super::routine::Writer;
use super::row_wise::goes_row_by_row;
use super::{Caller, SHARE_ROW_COUNT, raise, refusal};
use crate::sql::Lowerer;
use crate::sql::library::Compiled;
use crate::sql::stage::named;

pub(super) fn not_open() -> Error {
    Error::new(1001, "the cursor is not open")
}

/// PostgreSQL would advance a sequence at each mention.
fn repeats_sequence(body: &SqlBody) -> bool {
    let mut mentions: Vec<(Name, bool)> = Vec::new();
    body.each_expr(&mut |expr: &Expr| {
        expr.walk(&mut |part: &Expr| {
            mentions.extend(if let ExprKind::Sequence(sequence, next) = &part.kind {
                Some((sequence.name.clone(), *next))
            } else {
                None
            });
            true
        });
    });
    mentions.iter().any(|(name, next)| *next && mentions.iter().filter(|(other, _)| other == name).count() > 1)
}

impl Writer<'_, '_, '_> {
    /// Lowers a statement, and writes the checks that come before it.
    pub fn checked(&mut self, body: &SqlBody, lower: impl FnOnce(&mut Lowerer) -> Result<String>) -> Result<String> {
        if repeats_sequence(body) {
            return Err(refusal("a statement that names one sequence twice"));
        }
        self.lowerer.sources.clear();
        let sql: String = lower(self.lowerer)?;
        let mut tables: Vec<_> = self.lowerer.sources.drain().map(|(_, (table, _))| table).collect();
        tables.sort_by(|a, b| a.name.cmp(&b.name));
        tables.dedup();
        for table in tables {
            if table.temporary.is_some() {
                return Err(refusal("temporary tables"));
            }
            self.scope().uses_tables = true;
            if self.scope().caller != Caller::Query {
                let error: Error =
                    Error::new(4091, format!("{} is half changed, so a trigger or function cannot use it", table.name));
                self.fail_if(&format!("strpos({MUTATING}, {}) > 0", quote(&format!("\"{}\"", table.name))), &error);
            }
        }
        Ok(sql)
    }

    /// Assigns the columns of a record variable to the targets of INTO.
    fn store(&mut self, record: &str, columns: &[Type], into: &Into) -> Result<()> {
        if into.bulk {
            return Err(refusal("collections"));
        }
        let mut targets: Vec<Target> = Vec::new();
        for Target { place, not_null } in &into.targets {
            targets.extend(scalars(place)?.into_iter().map(|place: Expr| Target { place, not_null: *not_null }));
        }
        for (at, (target, ty)) in targets.iter().zip(columns).enumerate() {
            let value: Expr = self.named(format!("{record}.c{at}"), ty);
            self.assign(target, &value)?;
        }
        Ok(())
    }

    pub fn sql(&mut self, body: &SqlBody, into: Option<&Into>) -> Result<()> {
        self.declare("fetched", "record");
        let columns: Vec<Type> = match body {
            SqlBody::Query(query) => {
                let sql: String = self.checked(body, |lowerer| lowerer.query(query))?;
                self.scope().can_find_nothing = true;
                self.line("row_count := 0;");
                self.line(format!("SELECT * INTO STRICT fetched FROM ({sql}) AS found;"));
                query.columns.iter().map(|column: &Field| column.ty.clone()).collect()
            }
            SqlBody::Dml(_) if self.scope().caller == Caller::Query => {
                self.line(raise(&Error::new(14551, "a function that a query calls cannot change tables")));
                return Ok(());
            }
            SqlBody::Dml(Dml { instead: Some(_), .. }) => return Err(refusal("INSTEAD OF triggers")),
            SqlBody::Dml(dml) if goes_row_by_row(body, dml) => return self.row_by_row(body, dml),
            SqlBody::Dml(dml) => {
                self.dml(body, dml)?;
                dml.returning.iter().map(|value: &Expr| value.ty.clone()).collect()
            }
        };
        self.line(format!("GET DIAGNOSTICS row_count = ROW_COUNT;{SHARE_ROW_COUNT}"));
        let Some(into) = into else { return Ok(()) };
        self.line("IF row_count > 0 THEN");
        self.indented(|this: &mut Self| this.store("fetched", &columns, into))?;
        self.line("END IF;");
        Ok(())
    }

    pub fn dml(&mut self, body: &SqlBody, dml: &Dml) -> Result<()> {
        if dml.returning.iter().any(|value: &Expr| value.any(&mut Expr::is_group_function)) {
            return Err(refusal("aggregates in RETURNING"));
        }
        if dml.writes().iter().any(|(_, write)| !write.check.is_empty()) {
            return Err(refusal("views WITH CHECK OPTION"));
        }
        let sql: String = self.checked(body, |lowerer| {
            let (sql, returned): (String, Vec<String>) =
                (lowerer.dml(&dml.kind, &[])?.0, lowerer.exprs(&dml.returning)?);
            Ok(if returned.is_empty() {
                sql
            } else {
                format!("{sql} RETURNING {} INTO fetched", named(&returned, 'c'))
            })
        })?;
        self.line(format!("{sql};"));
        Ok(())
    }

    /// A declared cursor's query is written out where it is opened.
    pub fn open(&mut self, cursor: &Expr, source: &Expr, reopen: bool) -> Result<()> {
        let call: &Call = match &source.kind {
            ExprKind::Open(sql) => return self.open_query(cursor, &sql.body, reopen),
            ExprKind::Call(call) => call,
            _ => return Err(refusal("dynamic SQL")),
        };
        let unit: Arc<Compiled> = self.lowerer.linker.unit(call.signature.unit.unwrap_or_default())?;
        let opener: &Routine = &unit.code.routines[call.signature.index];
        match opener.body.as_ref().map(|block: &Block| &block.body.statements[..]) {
            Some([Stmt { kind: StmtKind::Return(Some(Expr { kind: ExprKind::Open(sql), .. })), .. }]) => {
                self.in_frame_of(call, opener, |this| this.open_query(cursor, &sql.body, reopen)).map(drop)
            }
            _ => Err(refusal("a cursor that has no query")),
        }
    }

    fn open_query(&mut self, cursor: &Expr, body: &SqlBody, reopen: bool) -> Result<()> {
        let (name, SqlBody::Query(query)) = (self.expr(cursor)?, body) else { return Err(refusal("this cursor")) };
        let (mut query, mut locators): (Query, Vec<(Name, usize)>) = (query.clone(), Vec::new());
        if let QueryBody::Select(select) = &mut query.body {
            for source in select.lock.iter().flat_map(|lock: &Lock| &lock.tables) {
                locators.push((source.table.name.clone(), select.items.len()));
                select.items.extend(source.locator());
            }
        }
        let slot: Slot = cursor.root_slot().ok_or_else(|| refusal("this cursor"))?;
        if self.columns.insert(slot, query.columns.clone()).is_some_and(|earlier: Vec<Field>| earlier != query.columns)
        {
            return Err(refusal("a cursor variable that is opened for different columns"));
        }
        self.scope().locators.insert(slot, locators);
        let sql: String = self.checked(body, |lowerer| lowerer.query(&query))?;
        if !reopen {
            self.fail_if(&format!("{name}_open"), &Error::new(6511, "the cursor is open already"));
        }
        self.line(format!("{name} := NULL; OPEN {name} NO SCROLL FOR {sql};"));
        self.line(format!("{name}_open := true; {name}_found := NULL; {name}_count := 0;"));
        Ok(())
    }

    /// Gives the cursor's name.
    fn next_row(&mut self, cursor: &Expr) -> Result<String> {
        let name: String = self.expr(cursor)?;
        self.fail_if(&format!("NOT {name}_open"), &not_open());
        self.line(format!(
            "FETCH {name} INTO {name}_row; {name}_found := FOUND; {name}_count := {name}_count + FOUND::int;"
        ));
        Ok(name)
    }

    fn columns_of(&self, cursor: &Expr) -> Result<Vec<Field>> {
        let known: Option<&Vec<Field>> = cursor.root_slot().and_then(|slot: Slot| self.columns.get(&slot));
        known.cloned().ok_or_else(|| refusal("a FETCH that stands before its OPEN"))
    }

    pub fn fetch(&mut self, cursor: &Expr, into: &Into) -> Result<()> {
        let name: String = self.next_row(cursor)?;
        let columns: Vec<Type> = self.columns_of(cursor)?.into_iter().map(|column: Field| column.ty).collect();
        let targets = into.targets.iter().map(|target: &Target| scalars(&target.place).map(|parts| parts.len()));
        if !into.bulk && targets.sum::<Result<usize>>()? != columns.len() {
            self.line(raise(&Error::new(6504, meaning(6504))));
            return Ok(());
        }
        self.line(format!("IF {name}_found THEN"));
        self.indented(|this: &mut Self| this.store(&format!("{name}_row"), &columns, into))?;
        self.line("END IF;");
        Ok(())
    }

    pub fn close(&mut self, cursor: &Expr) -> Result<()> {
        let name: String = self.expr(cursor)?;
        self.fail_if(&format!("NOT {name}_open"), &not_open());
        self.line(format!("CLOSE {name}; {name}_open := false;"));
        Ok(())
    }

    pub fn loop_over(&mut self, label: LabelId, row: Slot, cursor: &Expr, source: &Expr, body: &Body) -> Result<()> {
        self.guarded(|this: &mut Self| this.open(cursor, source, false))?;
        let (name, row): (String, String) =
            (self.expr(cursor)?, self.expr(&Expr::new(ExprKind::Variable(row), Type::Unknown, source.span))?);
        let copies: String =
            (0..self.columns_of(cursor)?.len()).map(|at| format!(" {row}_{at} := {name}_row.c{at};")).collect();
        self.declare(&format!("loop{label}_runs"), "boolean");
        self.line(format!("loop{label}_runs := true; <<loop{label}>> LOOP"));
        self.cursor_loops.push((label, name.clone()));
        self.loops.push((label, Some(name.clone())));
        self.indented(|this: &mut Self| {
            this.guarded(|this: &mut Self| this.next_row(cursor).map(drop))?;
            this.line(format!("EXIT WHEN NOT {name}_found;{copies}"));
            this.body(body)
        })?;
        self.loops.pop();
        self.line(format!("END LOOP; loop{label}_runs := false;"));
        self.close(cursor)
    }

    /// Closes the cursors of the loops inside the one with this label, or of all, before a jump out of them.
    pub fn leaving(&self, label: Option<LabelId>) -> String {
        let left = self.loops.iter().rev().take_while(|(own, _)| Some(*own) != label);
        let close = |(own, cursor): &(LabelId, Option<String>)| {
            cursor.as_ref().map(|name| format!("loop{own}_runs := false; CLOSE {name}; {name}_open := false; "))
        };
        left.filter_map(close).collect()
    }

    /// Closes the cursors of the loops from `first` on that an exception has ended. The server may have done so.
    pub fn close_ended_loops(&mut self, first: usize) {
        let ended: Vec<(LabelId, String)> = self.cursor_loops[first..].to_vec();
        for (label, name) in ended {
            let close: String =
                format!("IF EXISTS (SELECT FROM pg_cursors WHERE name = {name}::text) THEN CLOSE {name}; END IF;");
            self.line(format!(
                "IF loop{label}_runs THEN loop{label}_runs := false; {name}_open := false; {close} END IF;"
            ));
        }
    }
}
