//! MERGE, INSERT ALL and DML with ROWNUM, as a loop over the rows that they write.

use endexec_lang::error::Result;
use endexec_lang::tree::*;

use super::routine::Writer;
use super::{SHARE_ROW_COUNT, refusal};
use crate::sql::plan::{Event, Planner};
use crate::sql::rownum::uses_rownum;
use crate::sql::split::{Wanted, finding_query, locking_query, matched_twice, wanted};

pub(super) fn goes_row_by_row(body: &SqlBody, dml: &Dml) -> bool {
    let mut numbered: bool = false;
    body.each_expr(&mut |expr: &Expr| numbered |= uses_rownum(expr, dml.kind.target().id));
    numbered || matches!(dml.kind, DmlKind::Merge(_)) || !matches!(dml.writes()[..], [] | [(None, _)])
}

impl Writer<'_, '_, '_> {
    pub fn row_by_row(&mut self, body: &SqlBody, dml: &Dml) -> Result<()> {
        if !dml.returning.is_empty() {
            return Err(refusal("RETURNING with ROWNUM or a join"));
        }
        let writes: Vec<Wanted> = wanted(dml);
        for Wanted { target, event, .. } in &writes {
            let mut planner = Planner { to: self.lowerer.to, linker: self.lowerer.linker, failed: &[] };
            if planner.triggers(&target.table, event)?.has_statements() {
                return Err(refusal("MERGE, INSERT ALL or ROWNUM on a table that has a statement trigger"));
            }
        }
        if let Some(select) = locking_query(dml) {
            let query = Query::unnamed(Select { items: vec![Expr::integer(1, Default::default())], ..select });
            let sql: String = self.checked(body, |lowerer| lowerer.query(&query))?;
            self.line(format!("PERFORM FROM ({sql}) AS locked;"));
        }
        let items = writes.iter().flat_map(|write: &Wanted| {
            write.values().into_iter().map(|(_, value)| value).chain(write.locator()).chain(write.when.clone())
        });
        let (with, select): (Vec<CommonTable>, Select) = finding_query(dml, items.collect());
        let query = Query { with, ..Query::unnamed(select) };
        let sql: String = self.checked(body, |lowerer| lowerer.query(&query))?;
        self.declare("updated", "text[]");
        self.line("row_count := 0; updated := NULL;");
        self.line(format!("FOR fetched IN {sql} LOOP"));
        let mut position: usize = 0;
        self.indented(|this: &mut Self| writes.iter().try_for_each(|write| this.write_row(write, dml, &mut position)))?;
        self.line(format!("END LOOP;{SHARE_ROW_COUNT}"));
        Ok(())
    }

    /// Its values, locator and condition are the columns of the loop's row from `position` on.
    fn write_row(&mut self, write: &Wanted, dml: &Dml, position: &mut usize) -> Result<()> {
        let mut fetched = |value: &Expr| {
            *position += 1;
            self.named(format!("fetched.c{}", *position - 1), &value.ty)
        };
        let values: Vec<(usize, Expr)> = write.values().iter().map(|(at, value)| (*at, fetched(value))).collect();
        let locator: Vec<Expr> = write.locator().iter().map(&mut fetched).collect();
        let when: Option<Expr> = write.when.as_ref().map(fetched);
        let when: String = when.map_or(Ok("true".into()), |when: Expr| self.expr(&when))?;
        self.line(format!("IF {when} THEN"));
        self.indented(|this: &mut Self| {
            if let (Event::Update(_), DmlKind::Merge(_)) = (&write.event, &dml.kind) {
                let key: String = format!("ROW({})::text", this.lowerer.exprs(&locator)?.join(", "));
                this.fail_if(&format!("{key} = ANY (updated)"), &matched_twice());
                this.line(format!("updated := updated || {key};"));
            }
            let one: Dml = write.of_row(values, locator).into();
            this.dml(&SqlBody::Dml(one.clone()), &one)?;
            write.counts(dml).then(|| this.line("row_count := row_count + 1;"));
            Ok(())
        })?;
        self.line("END IF;");
        Ok(())
    }
}
