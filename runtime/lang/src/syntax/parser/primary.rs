//! Literals, names, calls and the other operands of expressions.

use super::{Parse, Parser};
use crate::Name;
use crate::diagnostic::{Span, codes};
use crate::syntax::ast::*;
use crate::syntax::lexer::Kind;

/// Functions whose arguments have a grammar of their own, and which endexec does not have.
fn is_foreign_function(name: &str) -> bool {
    const PREFIXES: [&str; 5] = ["XML", "JSON_", "PREDICTION", "CLUSTER_", "FEATURE_"];
    PREFIXES.iter().any(|prefix: &&str| name.starts_with(prefix))
        || matches!(name, "TREAT" | "CURSOR" | "MULTISET" | "COLLECT")
}

impl Parser<'_> {
    pub(super) fn primary(&mut self) -> Parse<Expr> {
        let start: Span = self.span();
        let kind: ExprKind = match self.token().kind {
            Kind::Number => {
                self.advance();
                ExprKind::Number(self.slice(start).into())
            }
            Kind::String => ExprKind::Text(self.string()?),
            Kind::Directive if self.key().starts_with("$$") => self.inquiry(),
            Kind::Symbol if self.at("(") => self.group()?,
            Kind::Word => self.word_primary()?,
            _ => ExprKind::Reference(self.reference()?),
        };
        Ok(self.node(kind, start))
    }

    /// `$$PLSQL_LINE`. An inquiry that nobody defined is NULL.
    fn inquiry(&mut self) -> ExprKind {
        let kind: ExprKind = match self.key() {
            "$$PLSQL_UNIT" => ExprKind::UnitName,
            "$$PLSQL_LINE" => {
                let line: usize = self.text[..self.span().range().start].matches('\n').count() + 1;
                ExprKind::Number(line.to_string().into())
            }
            "$$PLSQL_OPTIMIZE_LEVEL" => ExprKind::Number("2".into()),
            key if key.starts_with("$$PLSQL_") || key.starts_with("$$NLS_") || key.starts_with("$$PLSCOPE_") => {
                self.refuse(self.span(), format!("the inquiry {key}"));
                ExprKind::Invalid
            }
            _ => ExprKind::Null,
        };
        self.advance();
        kind
    }

    /// `(a + b)`, `(a, b)` or `(SELECT ...)`
    fn group(&mut self) -> Parse<ExprKind> {
        if self.at_subquery() {
            return Ok(ExprKind::Subquery(self.subquery()?));
        }
        let mut values: Vec<Expr> = self.parenthesised(|p| p.list(Self::expression))?;
        let qualified: bool = self.at_all(&["DAY", "TO"]) || self.at_all(&["YEAR", "TO"]);
        if qualified || self.at_all(&["DAY", "("]) || self.at_all(&["YEAR", "("]) {
            let start: Span = self.span();
            let (name, size): (Name, Size) = self.interval_type()?;
            let path: Vec<Ident> = vec![Ident { name, span: start }];
            let ty = TypeName { kind: TypeKind::Named { path, size }, range: None, span: self.since(start) };
            return Ok(ExprKind::Cast(Box::new(values.swap_remove(0)), Box::new(ty)));
        }
        // A row in doubled parentheses stays a list of one row, as in `(a, b) IN ((1, 2))`.
        let single: bool = values.len() == 1 && !matches!(values[0].kind, ExprKind::Row(_));
        Ok(if single { values.swap_remove(0).kind } else { ExprKind::Row(values) })
    }

    fn word_primary(&mut self) -> Parse<ExprKind> {
        let start: Span = self.span();
        let before_literal: bool = self.ahead(1).kind == Kind::String;
        let before_arguments: bool = self.ahead(1).key == "(";
        let word: &str = self.key();
        let rule: fn(&mut Self) -> Parse<ExprKind> = match word {
            "NULL" => |_| Ok(ExprKind::Null),
            "TRUE" if self.plsql => |_| Ok(ExprKind::Boolean(true)),
            "FALSE" if self.plsql => |_| Ok(ExprKind::Boolean(false)),
            "CASE" => Self::case,
            "DATE" if before_literal => |p| p.string().map(ExprKind::Date),
            "TIMESTAMP" if before_literal => |p| p.string().map(ExprKind::Timestamp),
            "INTERVAL" if before_literal => Self::interval,
            "EXISTS" => |p| p.subquery().map(ExprKind::Exists),
            "CAST" if before_arguments => |p| p.parenthesised(Self::cast),
            "VALIDATE_CONVERSION" if before_arguments => |p| p.parenthesised(Self::validate_conversion),
            "JSON_VALUE" | "JSON_QUERY" | "JSON_EXISTS" if before_arguments && !self.has_plain_arguments() => {
                self.advance();
                return self.parenthesised(|p| p.json_lookup(word));
            }
            "JSON_OBJECT" if before_arguments => |p| p.parenthesised(|p| p.json_container(true)),
            "JSON_ARRAY" if before_arguments => |p| p.parenthesised(|p| p.json_container(false)),
            name if before_arguments && name.starts_with("TO_") && self.has_clause(&["ON", "CONVERSION", "ERROR"]) => {
                self.advance();
                return self.parenthesised(|p| p.conversion_with_default(word));
            }
            "CHR" if before_arguments && self.has_clause(&["USING", "NCHAR_CS"]) => |p| {
                let code: Expr = p.parenthesised(|p| {
                    p.expression().and_then(|code| p.expect_all(&["USING", "NCHAR_CS"]).map(|()| code))
                })?;
                Ok(ExprKind::Special("NCHR".into(), vec![code]))
            },
            "TRIM" if before_arguments => |p| p.parenthesised(Self::trim),
            "EXTRACT" if before_arguments && self.ahead(3).key == "FROM" => |p| p.parenthesised(Self::extract),
            "NEW" if self.ahead(1).kind == Kind::Word && matches!(self.ahead(2).key, "(" | ".") && self.plsql => {
                |p| p.reference().map(ExprKind::Reference)
            }
            name if before_arguments && is_foreign_function(name) && !self.has_plain_arguments() => {
                self.advance();
                self.skip_group()?;
                self.steps(start)?;
                match word {
                    "CURSOR" | "MULTISET" => self.refuse(start, format_args!("{word} expressions")),
                    _ => self.refuse(start, format_args!("the function {word}")),
                }
                return Ok(ExprKind::Invalid);
            }
            _ => return self.reference().map(ExprKind::Reference),
        };
        self.advance();
        rule(self)
    }

    /// Whether the call that comes next could be one of a user's function that has such a name.
    fn has_plain_arguments(&mut self) -> bool {
        if matches!(self.key(), "CURSOR" | "MULTISET" | "COLLECT" | "TREAT") {
            return false;
        }
        let operand = |kind: Kind| matches!(kind, Kind::Word | Kind::Quoted | Kind::String | Kind::Number);
        let mut open: usize = 0;
        for pair in self.tokens[self.position + 1..].windows(2) {
            open = (open + usize::from(pair[0].key == "(")).saturating_sub(usize::from(pair[0].key == ")"));
            if open == 0 {
                return true;
            }
            let adjacent: bool = (operand(pair[0].kind) || pair[0].key == ")") && operand(pair[1].kind);
            if open == 1 && (adjacent || pair[1].key == "*" || (pair[1].key == ":" && operand(pair[0].kind))) {
                return false;
            }
        }
        true
    }

    /// `CASE grade WHEN 'A' THEN 4 ELSE 0 END`
    fn case(&mut self) -> Parse<ExprKind> {
        let subject: Option<Expr> = if self.at("WHEN") { None } else { Some(self.expression()?) };
        let mut branches: Vec<(Expr, Expr)> = Vec::new();
        while branches.is_empty() || self.at("WHEN") {
            self.expect("WHEN")?;
            let test: Expr = self.expression()?;
            self.expect("THEN")?;
            branches.push((test, self.expression()?));
        }
        let otherwise: Option<Expr> = self.after("ELSE", Self::expression)?;
        self.expect("END")?;
        Ok(ExprKind::Case(Box::new(Case { subject, branches, otherwise })))
    }

    /// `INTERVAL '1 12' DAY(3) TO HOUR`
    fn interval(&mut self) -> Parse<ExprKind> {
        let unit = |p: &mut Self| -> Parse<Box<IntervalUnit>> {
            if !matches!(p.key(), "YEAR" | "MONTH" | "DAY" | "HOUR" | "MINUTE" | "SECOND") {
                return Err(p.expected(&codes::MISSING_KEYWORD, "a unit of time"));
            }
            let name: Name = p.word()?.name;
            let digits: Vec<i128> = if p.at("(") { p.parenthesised(|p| p.list(Self::integer))? } else { Vec::new() };
            Ok(Box::new(IntervalUnit { name, digits }))
        };
        Ok(ExprKind::Interval(self.string()?, unit(self)?, self.after("TO", unit)?))
    }

    /// Whether the call that comes next has these words among its own arguments.
    fn has_clause(&self, words: &[&str]) -> bool {
        let mut open: usize = 0;
        for next in self.tokens[self.position + 1..].windows(words.len()) {
            open = (open + usize::from(next[0].key == "(")).saturating_sub(usize::from(next[0].key == ")"));
            if open == 0 || open == 1 && next.iter().zip(words).all(|(token, word)| token.key == *word) {
                return open == 1;
            }
        }
        false
    }

    /// `LEADING '0' FROM code`
    fn trim(&mut self) -> Parse<ExprKind> {
        let name: &str = match self.key() {
            "LEADING" => "TRIM_LEADING",
            "TRAILING" => "TRIM_TRAILING",
            _ => "TRIM",
        };
        self.eat_any(&["LEADING", "TRAILING", "BOTH"]);
        let mut arguments: Vec<Expr> = if self.at("FROM") { Vec::new() } else { vec![self.expression()?] };
        if self.eat("FROM") {
            arguments.insert(0, self.expression()?);
        }
        Ok(ExprKind::Special(name.into(), arguments))
    }

    /// `YEAR FROM hired`
    fn extract(&mut self) -> Parse<ExprKind> {
        let field: Ident = self.word()?;
        self.expect("FROM")?;
        Ok(ExprKind::Special(format!("EXTRACT_{}", field.name).into(), vec![self.expression()?]))
    }

    /// `pkg.rows(i).name`, `:total`, `c%ROWCOUNT`
    pub(super) fn reference(&mut self) -> Parse<Reference> {
        let start: Span = self.span();
        let pseudo: bool = matches!(self.key(), "SYSDATE" | "USER" | "UID" | "LEVEL" | "ROWID" | "ROWNUM");
        let root: Root = if self.eat(":") {
            self.placeholder(start)?
        } else if pseudo || self.at_name() || self.at_all(&["SET", "("]) {
            Root::Name(self.word()?)
        } else {
            return Err(self.expected(&codes::MISSING_EXPRESSION, "an expression"));
        };
        let (steps, outer_join): (Vec<Step>, bool) = self.steps(start)?;
        Ok(Reference { root, steps, outer_join, span: self.since(start) })
    }

    fn placeholder(&mut self, colon: Span) -> Parse<Root> {
        let name: Name =
            if self.token().kind == Kind::Number { self.integer()?.to_string().into() } else { self.word()?.name };
        let span: Span = self.since(colon);
        Ok(if self.stored {
            Root::Name(Ident { name: format!(":{name}").into(), span })
        } else {
            Root::Bind(self.bind(name, span), span)
        })
    }

    /// The steps after a root, and whether `(+)` follows them.
    fn steps(&mut self, start: Span) -> Parse<(Vec<Step>, bool)> {
        let mut steps: Vec<Step> = Vec::new();
        while self.token().kind == Kind::Symbol {
            self.deepen(steps.len())?;
            match self.key() {
                "(" if self.at_all(&["(", "+", ")"]) => return Ok((steps, self.eat_all(&["(", "+", ")"]))),
                "(" => steps.push(Step::Arguments(self.arguments()?)),
                "." if self.ahead(1).key != "*" => steps.extend(self.after(".", Self::word)?.map(Step::Member)),
                "%" => steps.extend(self.after("%", Self::word)?.map(Step::Attribute)),
                "@" => drop(self.database_link(start)?),
                _ => break,
            }
        }
        Ok((steps, false))
    }

    /// `(DISTINCT a, b => 2) OVER (...)`
    fn arguments(&mut self) -> Parse<Arguments> {
        let start: Span = self.span();
        let mut clauses: Option<Box<AggregateClauses>> = None;
        let mut list: Vec<Argument> = Vec::new();
        if matches!(self.ahead(1).key, "SELECT" | "WITH") {
            list.push(Argument { name: None, value: self.primary()? });
            return Ok(Arguments { list, aggregate: None, span: self.since(start) });
        }
        self.advance();
        if self.eat_any(&["DISTINCT", "UNIQUE"]) {
            clauses.get_or_insert_default().distinct = true;
        }
        self.eat("ALL");
        if self.eat("*") {
            clauses.get_or_insert_default().star = true;
        } else if !self.at(")") {
            list = self.list(Self::argument)?;
        }
        self.null_treatment(&mut clauses);
        self.eat_all(&["ON", "OVERFLOW", "ERROR"]);
        if matches!(self.key(), "DEFAULT" | "USING" | "ON") {
            self.refuse_arguments()?;
        }
        self.expect(")")?;
        if self.token().kind == Kind::Word {
            self.aggregate_clauses(&mut clauses)?;
        }
        Ok(Arguments { list, aggregate: clauses, span: self.since(start) })
    }

    pub(super) fn refuse_arguments(&mut self) -> Parse<()> {
        let start: Span = self.span();
        if !matches!(self.key(), "DEFAULT" | "USING" | "ON" | ",") {
            return self.expect(")");
        }
        self.skip_until(&[])?;
        let clause: Span = self.since(start);
        self.refuse(clause, format!("the clause `{}`", self.slice(clause)));
        Ok(())
    }

    fn argument(&mut self) -> Parse<Argument> {
        let named: bool = self.ahead(1).key == "=>" && matches!(self.token().kind, Kind::Word | Kind::Quoted);
        let name: Option<Ident> = if named { Some(self.word()?) } else { None };
        self.position += usize::from(named);
        let (start, mut value): (Span, Expr) = (self.span(), self.expression()?);
        if let Some(element) = self.after("=>", Self::expression)? {
            value = self.node(ExprKind::Keyed(Box::new([value, element])), start);
        }
        Ok(Argument { name, value })
    }

    fn null_treatment(&mut self, clauses: &mut Option<Box<AggregateClauses>>) {
        if self.eat_all(&["IGNORE", "NULLS"]) {
            clauses.get_or_insert_default().ignore_nulls = true;
        }
        self.eat_all(&["RESPECT", "NULLS"]);
    }

    /// `WITHIN GROUP (ORDER BY a) OVER (PARTITION BY b)`
    fn aggregate_clauses(&mut self, clauses: &mut Option<Box<AggregateClauses>>) -> Parse<()> {
        let order = |p: &mut Self| p.expect_all(&["ORDER", "BY"]).and_then(|()| p.list(Self::order_item));
        if self.at("FROM") && matches!(self.ahead(2).key, "OVER" | "IGNORE" | "RESPECT") {
            if self.ahead(1).key != "FIRST" {
                self.refuse(self.span(), "NTH_VALUE counted FROM LAST");
            }
            self.position += 2;
        }
        if self.ahead(2).key == "OVER" {
            self.null_treatment(clauses);
        }
        if self.eat_all(&["WITHIN", "GROUP"]) {
            clauses.get_or_insert_default().within_group = self.parenthesised(order)?;
        }
        if self.eat_all(&["KEEP", "(", "DENSE_RANK"]) {
            let last: bool = self.eat("LAST") || self.expect("FIRST").map(|()| false)?;
            clauses.get_or_insert_default().keep = Some((last, order(self)?));
            self.expect(")")?;
        }
        if self.eat_all(&["OVER", "("]) {
            clauses.get_or_insert_default().over = Some(self.window()?);
            self.expect(")")?;
        }
        Ok(())
    }

    /// `PARTITION BY a ORDER BY b ROWS BETWEEN 1 PRECEDING AND CURRENT ROW`
    fn window(&mut self) -> Parse<Window> {
        let mut window = Window { partition_by: Vec::new(), order_by: Vec::new(), frame: None };
        if self.eat_all(&["PARTITION", "BY"]) {
            window.partition_by = self.list(Self::expression)?;
        }
        if self.eat_all(&["ORDER", "BY"]) {
            window.order_by = self.list(Self::order_item)?;
        }
        let range: bool = self.at("RANGE");
        if self.eat_any(&["ROWS", "RANGE"]) {
            let between: bool = self.eat("BETWEEN");
            let start: Bound<Expr> = self.bound()?;
            let end: Bound<Expr> =
                if between { self.expect("AND").and_then(|()| self.bound())? } else { Bound::CurrentRow };
            window.frame = Some(Frame { range, start, end });
        }
        Ok(window)
    }

    fn bound(&mut self) -> Parse<Bound<Expr>> {
        if self.eat_all(&["CURRENT", "ROW"]) {
            return Ok(Bound::CurrentRow);
        }
        let distance: Option<Expr> = if self.eat("UNBOUNDED") { None } else { Some(self.nested(Self::sum)?) };
        if self.eat("PRECEDING") {
            return Ok(Bound::Preceding(distance));
        }
        self.expect("FOLLOWING").map(|()| Bound::Following(distance))
    }
}
