//! The JSON functions, whose clauses become arguments of their built-ins.

use super::conversion::{cast_or, special};
use super::{Parse, Parser};
use crate::diagnostic::Span;
use crate::syntax::ast::*;

/// Whether the text that an expression gives is JSON already.
fn gives_json(value: &Expr) -> bool {
    match &value.kind {
        ExprKind::Special(name, _) => matches!(name.as_str(), "json object" | "json array" | "JSON_QUERY"),
        ExprKind::Cast(value, _) => gives_json(value),
        ExprKind::Reference(Reference { root: Root::Name(root), .. }) => root.name == "JSON_QUERY",
        _ => false,
    }
}

impl Parser<'_> {
    fn text_node(&self, text: &str) -> Expr {
        Expr { kind: ExprKind::Text(text.into()), span: self.span() }
    }

    /// `doc, '$.a' RETURNING NUMBER WITH WRAPPER DEFAULT 0 ON ERROR`
    pub(super) fn json_lookup(&mut self, function: &str) -> Parse<ExprKind> {
        let start: Span = self.span();
        let document: Expr = self.expression()?;
        self.eat_all(&["FORMAT", "JSON"]);
        self.expect(",")?;
        let path: Expr = self.expression()?;
        let returning: Option<TypeName> = self.after("RETURNING", Self::type_name)?;
        let mut wrapper: &str = "WITHOUT";
        if self.eat("WITH") {
            wrapper = if self.eat("CONDITIONAL") { "CONDITIONAL" } else { "WITH" };
        }
        for word in ["WITHOUT", "UNCONDITIONAL", "ARRAY", "WRAPPER"] {
            self.eat(word);
        }
        let (mut on_error, mut on_empty): (Option<[Expr; 2]>, Option<[Expr; 2]>) = (None, None);
        while let Some(reaction) = self.json_reaction()? {
            self.expect("ON")?;
            *(if self.eat("EMPTY") { &mut on_empty } else { self.expect("ERROR").map(|()| &mut on_error)? }) =
                Some(reaction);
        }
        self.refuse_json_clauses()?;
        let on_error: [Expr; 2] = on_error.unwrap_or_else(|| [self.text_node("GIVE"), self.text_node("")]);
        let fallback: Option<Expr> =
            matches!(&on_error[0].kind, ExprKind::Text(action) if action == "GIVE").then(|| on_error[1].clone());
        let mut arguments: Vec<Expr> = vec![document, path, self.text_node(wrapper)];
        arguments.extend(on_empty.unwrap_or_else(|| on_error.clone()).into_iter().chain(on_error));
        let lookup: Expr = special(function, arguments, self.since(start));
        Ok(match returning {
            Some(ty) => cast_or(lookup, fallback, &[], ty),
            None => lookup.kind,
        })
    }

    /// What stands before ON ERROR or ON EMPTY: whether to fail, and else what to give.
    fn json_reaction(&mut self) -> Parse<Option<[Expr; 2]>> {
        let (action, text): (&str, &str) = match (self.key(), self.ahead(1).key) {
            ("DEFAULT", _) => {
                self.advance();
                return Ok(Some([self.text_node("GIVE"), self.expression()?]));
            }
            ("ERROR", _) => ("FAIL", ""),
            ("NULL" | "FALSE", _) => ("GIVE", ""),
            ("TRUE", _) => ("GIVE", "true"),
            ("EMPTY", "OBJECT") => ("GIVE", "{}"),
            ("EMPTY", _) => ("GIVE", "[]"),
            _ => return Ok(None),
        };
        self.advance();
        self.eat_any(&["ARRAY", "OBJECT"]);
        Ok(Some([self.text_node(action), self.text_node(text)]))
    }

    /// `KEY 'id' VALUE id, 'tags' : tags FORMAT JSON ABSENT ON NULL`, or for an array only the values.
    pub(super) fn json_container(&mut self, has_keys: bool) -> Parse<ExprKind> {
        let start: Span = self.span();
        let members: Vec<Vec<Expr>> = if self.at(")") { Vec::new() } else { self.list(|p| p.json_member(has_keys))? };
        let keeps_nulls: bool =
            self.eat_all(&["NULL", "ON", "NULL"]) || !self.eat_all(&["ABSENT", "ON", "NULL"]) && has_keys;
        let returning: Option<TypeName> = self.after("RETURNING", Self::type_name)?;
        self.refuse_json_clauses()?;
        let arguments: Vec<Expr> =
            [vec![self.text_node(if keeps_nulls { "null" } else { "" })], members.concat()].concat();
        let container: Expr =
            special(if has_keys { "json object" } else { "json array" }, arguments, self.since(start));
        Ok(match returning {
            Some(ty) => cast_or(container, None, &[], ty),
            None => container.kind,
        })
    }

    fn json_member(&mut self, has_key: bool) -> Parse<Vec<Expr>> {
        let start: Span = self.span();
        if has_key && !matches!(self.ahead(1).key, "VALUE" | "IS" | "," | ")") {
            self.eat("KEY");
        }
        if self.eat("*") {
            self.refuse(start, "`*` in a JSON function");
            return Ok(Vec::new());
        }
        let mut parts: Vec<Expr> = vec![self.sum()?];
        if has_key && self.eat_any(&["VALUE", "IS", ":"]) {
            parts.push(self.expression()?);
        } else if has_key {
            let column: &str = self.slice(parts[0].span).rsplit('.').next().unwrap_or_default();
            parts.insert(0, self.text_node(column.trim_matches('"')));
        }
        let is_json: bool = self.eat_all(&["FORMAT", "JSON"]);
        if let Some(value) = parts.pop_if(|value: &mut Expr| !is_json && !gives_json(value)) {
            parts.push(special("json scalar", vec![value], self.since(start)));
        }
        Ok(parts)
    }

    fn refuse_json_clauses(&mut self) -> Parse<()> {
        let start: Span = self.span();
        if !self.at(")") {
            self.skip_until(&[])?;
            self.refuse(self.since(start), format!("the clause `{}`", self.slice(self.since(start))));
        }
        Ok(())
    }
}
