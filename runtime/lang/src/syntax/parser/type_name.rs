//! Names of types.

use super::{Parse, Parser};
use crate::Name;
use crate::diagnostic::{Span, codes};
use crate::syntax::ast::*;
use crate::syntax::lexer::Kind;

/// Built-in types of several words, with the name that the checker knows them by.
const SPELLINGS: [(&[&str], &str); 10] = [
    (&["DOUBLE", "PRECISION"], "FLOAT"),
    (&["LONG", "RAW"], "LONG RAW"),
    (&["LONG", "VARCHAR"], "LONG"),
    (&["CHARACTER", "VARYING"], "VARCHAR2"),
    (&["CHAR", "VARYING"], "VARCHAR2"),
    (&["NCHAR", "VARYING"], "NVARCHAR2"),
    (&["NATIONAL", "CHARACTER", "VARYING"], "NVARCHAR2"),
    (&["NATIONAL", "CHAR", "VARYING"], "NVARCHAR2"),
    (&["NATIONAL", "CHARACTER"], "NCHAR"),
    (&["NATIONAL", "CHAR"], "NCHAR"),
];

impl Parser<'_> {
    /// `NUMBER(9, 2)`, `staff.pay%TYPE`, `TIMESTAMP(3) WITH TIME ZONE`
    pub(super) fn type_name(&mut self) -> Parse<TypeName> {
        let start: Span = self.span();
        let kind: TypeKind = self.type_kind()?;
        if self.eat_all(&["CHARACTER", "SET"]) {
            self.reference()?;
        }
        let range: Option<(Expr, Expr)> = if self.plsql { self.after("RANGE", Self::range)? } else { None };
        Ok(TypeName { kind, range: range.map(Box::new), span: self.since(start) })
    }

    /// `1 .. n`
    pub(super) fn range(&mut self) -> Parse<(Expr, Expr)> {
        let low: Expr = self.expression()?;
        self.expect("..")?;
        Ok((low, self.expression()?))
    }

    fn type_kind(&mut self) -> Parse<TypeKind> {
        let start: Span = self.span();
        let named = |name: Name, size: Size| TypeKind::Named { path: vec![Ident { name, span: start }], size };
        if let Some((_, name)) = SPELLINGS.iter().find(|(words, _)| self.eat_all(words)) {
            return Ok(named(Name::from(*name), self.size()?));
        }
        if self.at("INTERVAL") && matches!(self.ahead(1).key, "YEAR" | "DAY") {
            self.advance();
            return self.interval_type().map(|(name, size)| named(name, size));
        }
        if self.at("REF") && self.ahead(1).kind == Kind::Word {
            self.advance();
            self.dotted_name()?;
            self.refuse(self.since(start), "REF types");
            return Ok(named("NUMBER".into(), Size::default()));
        }
        if !matches!(self.token().kind, Kind::Word | Kind::Quoted) || super::is_reserved_everywhere(self.key()) {
            return Err(self.expected(&codes::BAD_TYPE, "a type"));
        }
        let mut path: Vec<Ident> = vec![self.word()?];
        while self.eat(".") {
            path.push(self.word()?);
        }
        self.database_link(start)?;
        if self.eat_all(&["%", "TYPE"]) {
            return Ok(TypeKind::TypeOf(path));
        }
        if self.eat("%") {
            return self.expect("ROWTYPE").map(|()| TypeKind::RowOf(path));
        }
        let size: Size = self.size()?;
        if self.eat_all(&["WITH", "TIME", "ZONE"]) {
            path[0].name.push_str(" WITH TIME ZONE");
        } else if self.eat_all(&["WITH", "LOCAL", "TIME", "ZONE"]) {
            path[0].name.push_str(" WITH LOCAL TIME ZONE");
        }
        Ok(TypeKind::Named { path, size })
    }

    /// `DAY(3) TO SECOND(2)`
    pub(super) fn interval_type(&mut self) -> Parse<(Name, Size)> {
        let years: bool = self.at("YEAR");
        self.advance();
        let first: Option<Box<Expr>> = self.size()?.first;
        self.expect_all(&["TO", if years { "MONTH" } else { "SECOND" }])?;
        let size = Size { first, second: self.size()?.first, in_chars: None };
        Ok((if years { "INTERVAL YEAR TO MONTH" } else { "INTERVAL DAY TO SECOND" }.into(), size))
    }

    /// `(10 CHAR)`, `(*, 2)`
    fn size(&mut self) -> Parse<Size> {
        let mut size: Size = Size::default();
        if !self.eat("(") {
            return Ok(size);
        }
        if !self.eat("*") {
            size.first = Some(Box::new(self.nested(Self::sum)?));
        }
        size.in_chars = if self.eat("CHAR") { Some(true) } else { self.eat("BYTE").then_some(false) };
        size.second = self.after(",", |p| p.nested(Self::sum))?.map(Box::new);
        self.expect(")").map(|()| size)
    }
}
