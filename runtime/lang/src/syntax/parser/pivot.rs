//! PIVOT and UNPIVOT.

use super::{Parse, Parser};
use crate::diagnostic::Span;
use crate::syntax::ast::*;

impl Parser<'_> {
    pub(super) fn at_pivot(&self) -> bool {
        matches!((self.key(), self.ahead(1).key), ("PIVOT", "(") | ("UNPIVOT", "(" | "INCLUDE" | "EXCLUDE"))
    }

    /// Either clause, over `source`.
    pub(super) fn pivot(&mut self, source: TableRef) -> Parse<TableRef> {
        let span: Span = self.span();
        if self.eat("PIVOT") {
            self.expect("(")?;
            let aggregates = self.list(|p| Ok((p.expression()?, p.column_alias()?)))?;
            let keys: Vec<Expr> = self.expect("FOR").and_then(|()| self.one_or_several(Self::primary))?;
            let values = self.listed(|p| Ok((p.one_or_several(Self::sum)?, p.column_alias()?)))?;
            return Ok(TableRef::Pivot(Box::new(Pivot { source, aggregates, keys, values, span }), None));
        }
        self.advance();
        let include_nulls: bool = !self.eat_all(&["EXCLUDE", "NULLS"]) && self.eat_all(&["INCLUDE", "NULLS"]);
        let measures: Vec<Ident> = self.expect("(").and_then(|()| self.one_or_several(Self::name))?;
        let keys: Vec<Ident> = self.expect("FOR").and_then(|()| self.one_or_several(Self::name))?;
        let columns =
            self.listed(|p| Ok((p.one_or_several(Self::primary)?, p.after("AS", |p| p.one_or_several(Self::sum))?)))?;
        Ok(TableRef::Unpivot(Box::new(Unpivot { source, include_nulls, measures, keys, columns, span }), None))
    }

    /// `a` or `(a, b)`
    fn one_or_several<T>(&mut self, rule: fn(&mut Self) -> Parse<T>) -> Parse<Vec<T>> {
        if self.at("(") { self.parenthesised(|p| p.list(rule)) } else { Ok(vec![rule(self)?]) }
    }

    /// `IN (a, b))`, which ends the clause.
    fn listed<T>(&mut self, rule: fn(&mut Self) -> Parse<T>) -> Parse<Vec<T>> {
        self.expect("IN")?;
        let items: Vec<T> = self.parenthesised(|p| p.list(rule))?;
        self.expect(")").map(|()| items)
    }

    fn column_alias(&mut self) -> Parse<Option<Ident>> {
        if self.eat("AS") || self.at_name() { self.name().map(Some) } else { Ok(None) }
    }
}
