//! INSERT, UPDATE, DELETE and MERGE.

use super::{Parse, Parser};
use crate::diagnostic::{Span, codes};
use crate::syntax::ast::*;

impl Parser<'_> {
    pub(super) fn dml(&mut self) -> Parse<Box<Dml>> {
        self.in_language(false, |p| {
            let start: Span = p.span();
            let kind: DmlKind = if p.eat("INSERT") {
                if p.at("INTO") { DmlKind::Insert(p.insert(false)?) } else { p.multi_insert()? }
            } else if p.eat("UPDATE") {
                DmlKind::Update(p.table_primary()?, p.assignments()?, p.filter()?)
            } else if p.eat("DELETE") {
                p.eat("FROM");
                DmlKind::Delete(p.table_primary()?, p.filter()?)
            } else {
                p.merge()?
            };
            let returning: Option<(Vec<Expr>, Targets)> = p.returning()?;
            if p.at_all(&["LOG", "ERRORS"]) {
                p.refuse(p.span(), "LOG ERRORS");
                p.skip_until(&[";"])?;
            }
            Ok(Box::new(Dml { kind, returning, span: p.since(start) }))
        })
    }

    /// `INTO t (a, b) VALUES (1, 2)`. A branch of INSERT ALL takes no query of its own.
    fn insert(&mut self, branch: bool) -> Parse<Insert> {
        let start: Span = self.span();
        self.expect("INTO")?;
        let table: TableRef = self.table_primary()?;
        let columns: Vec<ColumnName> = self.insert_columns()?;
        let source: InsertSource = if self.at("VALUES") {
            self.values()?
        } else if branch {
            InsertSource::Shared
        } else if matches!(self.key(), "SELECT" | "WITH" | "(") {
            InsertSource::Query(self.query()?)
        } else {
            return Err(self.expected(&codes::MISSING_KEYWORD, "`VALUES` or a query"));
        };
        Ok(Insert { table, columns, source, span: self.since(start) })
    }

    fn insert_columns(&mut self) -> Parse<Vec<ColumnName>> {
        if self.at("(") && !self.at_subquery() {
            self.parenthesised(|p| p.list(Self::column_name))
        } else {
            Ok(Vec::new())
        }
    }

    /// `t.pay`
    fn column_name(&mut self) -> Parse<ColumnName> {
        let mut column: ColumnName = ColumnName { table: None, name: self.name()? };
        while self.eat(".") {
            column = ColumnName { table: Some(column.name), name: self.word()? };
        }
        Ok(column)
    }

    /// `VALUES (1, DEFAULT)` or `VALUES record`
    fn values(&mut self) -> Parse<InsertSource> {
        self.expect("VALUES")?;
        if self.at("(") {
            self.parenthesised(|p| p.list(Self::column_value)).map(InsertSource::Values)
        } else {
            self.primary().map(InsertSource::Record)
        }
    }

    fn column_value(&mut self) -> Parse<Expr> {
        let start: Span = self.span();
        if self.eat("DEFAULT") { Ok(self.node(ExprKind::Default, start)) } else { self.expression() }
    }

    /// `ALL WHEN n > 1 THEN INTO a INTO b ELSE INTO c SELECT ...`
    fn multi_insert(&mut self) -> Parse<DmlKind> {
        let first_only: bool = self.eat("FIRST");
        if !first_only && !self.eat("ALL") && !self.at("WHEN") {
            self.expect("INTO")?;
        }
        let inserts = |p: &mut Self| -> Parse<Vec<Insert>> {
            let mut inserts: Vec<Insert> = vec![p.insert(true)?];
            while p.at("INTO") {
                inserts.push(p.insert(true)?);
            }
            Ok(inserts)
        };
        let mut branches: Vec<(Option<Expr>, Vec<Insert>)> = Vec::new();
        if !self.at("WHEN") {
            branches.push((None, inserts(self)?));
        }
        while self.eat("WHEN") {
            let condition: Expr = self.expression()?;
            self.expect("THEN")?;
            branches.push((Some(condition), inserts(self)?));
        }
        let otherwise: Vec<Insert> = self.after("ELSE", inserts)?.unwrap_or_default();
        Ok(DmlKind::MultiInsert(MultiInsert { first_only, branches, otherwise, query: self.query()? }))
    }

    /// `SET a = 1, (b, c) = (SELECT ...)`
    fn assignments(&mut self) -> Parse<Assignments> {
        self.expect("SET")?;
        if self.eat_all(&["ROW", "="]) {
            return self.expression().map(Assignments::Row);
        }
        let assignment = |p: &mut Self| -> Parse<(Vec<ColumnName>, Expr)> {
            let columns: Vec<ColumnName> = if p.at("(") { p.insert_columns()? } else { vec![p.column_name()?] };
            p.expect("=")?;
            Ok((columns, p.column_value()?))
        };
        self.list(assignment).map(Assignments::Columns)
    }

    fn filter(&mut self) -> Parse<Filter> {
        if self.eat_all(&["WHERE", "CURRENT", "OF"]) {
            return self.reference().map(Filter::CurrentOf);
        }
        Ok(self.after("WHERE", Self::expression)?.map_or(Filter::All, Filter::Where))
    }

    /// `RETURNING pay INTO total`. Dynamic SQL has placeholders as its targets.
    fn returning(&mut self) -> Parse<Option<(Vec<Expr>, Targets)>> {
        if !self.eat_any(&["RETURNING", "RETURN"]) {
            return Ok(None);
        }
        let values: Vec<Expr> = self.list(Self::expression)?;
        match self.targets()? {
            Some(targets) => Ok(Some((values, targets))),
            None => Err(self.expected(&codes::MISSING_KEYWORD, "`INTO`")),
        }
    }

    /// `MERGE INTO t USING s ON (...) WHEN MATCHED THEN ...`
    fn merge(&mut self) -> Parse<DmlKind> {
        self.expect_all(&["MERGE", "INTO"])?;
        let target: TableRef = self.table_primary()?;
        self.expect("USING")?;
        let source: TableRef = self.table_primary()?;
        self.expect("ON")?;
        let mut merge =
            Merge { target, source, on: self.parenthesised(Self::expression)?, matched: None, not_matched: None };
        loop {
            let start: Span = self.span();
            if merge.matched.is_none() && self.eat_all(&["WHEN", "MATCHED"]) {
                self.expect_all(&["THEN", "UPDATE"])?;
                merge.matched = Some(MergeUpdate {
                    assignments: self.assignments()?,
                    filter: self.after("WHERE", Self::expression)?,
                    delete: self.after("DELETE", |p| p.expect("WHERE").and_then(|()| p.expression()))?,
                });
            } else if merge.not_matched.is_none() && self.eat_all(&["WHEN", "NOT"]) {
                self.expect_all(&["MATCHED", "THEN", "INSERT"])?;
                merge.not_matched = Some(MergeInsert {
                    columns: self.insert_columns()?,
                    source: self.values()?,
                    span: self.since(start),
                    filter: self.after("WHERE", Self::expression)?,
                });
            } else if merge.matched.is_none() && merge.not_matched.is_none() {
                return Err(self.expected(&codes::MISSING_KEYWORD, "`WHEN MATCHED` or `WHEN NOT MATCHED`"));
            } else {
                return Ok(DmlKind::Merge(Box::new(merge)));
            }
        }
    }
}
