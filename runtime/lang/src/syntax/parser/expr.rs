//! Operators and conditions, loosest first.

use super::Token;
use super::{Parse, Parser, is_reserved};
use crate::diagnostic::{Span, codes};
use crate::syntax::ast::*;
use crate::syntax::lexer::Kind;

impl Parser<'_> {
    /// `a = 1 OR b = 2`
    pub(super) fn expression(&mut self) -> Parse<Expr> {
        // Most expressions are one token in a list, which need not pass through every level of precedence.
        let is_bind: bool = self.at(":");
        let next: &str = self.ahead(1 + usize::from(is_bind)).key;
        if matches!(next, "," | ")" | "FROM" | "WHERE")
            && (is_bind || self.token().kind != Kind::Symbol)
            && !self.at("NOT")
        {
            return self.primary();
        }
        self.nested(|p| p.connective("OR", ExprKind::Or, |p| p.connective("AND", ExprKind::And, Self::negation)))
    }

    pub(super) fn node(&self, kind: ExprKind, start: Span) -> Expr {
        Expr { kind, span: self.since(start) }
    }

    fn connective(
        &mut self,
        word: &str,
        build: fn(Vec<Expr>) -> ExprKind,
        operand: fn(&mut Self) -> Parse<Expr>,
    ) -> Parse<Expr> {
        let first: Expr = operand(self)?;
        if !self.at(word) {
            return Ok(first);
        }
        let start: Span = first.span;
        let mut operands: Vec<Expr> = vec![first];
        while self.eat(word) {
            operands.push(operand(self)?);
        }
        Ok(self.node(build(operands), start))
    }

    /// `NOT done`
    fn negation(&mut self) -> Parse<Expr> {
        let start: Span = self.span();
        if self.eat("NOT") {
            let operand: Expr = self.nested(Self::negation)?;
            return Ok(self.node(ExprKind::Not(Box::new(operand)), start));
        }
        let mut left: Expr = self.sum()?;
        for level in 0.. {
            self.deepen(level)?;
            let before: usize = self.position;
            left = self.predicate(left)?;
            if self.position == before || !self.plsql {
                break;
            }
        }
        Ok(left)
    }

    /// What follows `left` in `left = 1`, `left NOT IN (...)` and the like, if anything.
    fn predicate(&mut self, left: Expr) -> Parse<Expr> {
        let start: Span = left.span;
        if let Some(comparison) = self.comparison() {
            let quantified: bool = matches!(self.key(), "ANY" | "SOME" | "ALL");
            let kind: ExprKind = if quantified {
                let quantifier: Quantifier = if self.at("ALL") { Quantifier::All } else { Quantifier::Any };
                self.advance();
                ExprKind::Quantified(comparison, quantifier, Box::new(left), self.candidates()?)
            } else {
                ExprKind::Compare(comparison, Box::new(left), Box::new(self.sum()?))
            };
            return Ok(self.node(kind, start));
        }
        let is: bool = self.at("IS") && self.starts_test();
        let negated: bool = self.ahead(usize::from(is)).key == "NOT";
        let distance: usize = usize::from(is) + usize::from(negated);
        let word: &str = self.ahead(distance).key;
        let member: bool = matches!(word, "MEMBER" | "SUBMULTISET")
            && (self.ahead(distance + 1).key == "OF" || (self.plsql && self.ahead(distance + 1).kind == Kind::Word));
        if !is && !member && !matches!(word, "IN" | "BETWEEN" | "LIKE" | "LIKEC" | "LIKE2" | "LIKE4") {
            return Ok(left);
        }
        self.position += distance + 1;
        let kind: ExprKind = if is { self.test(word, left)? } else { self.relation(word, left)? };
        let test: Expr = self.node(kind, start);
        Ok(if negated { self.node(ExprKind::Not(Box::new(test)), start) } else { test })
    }

    fn starts_test(&self) -> bool {
        matches!(self.ahead(1).key, "NOT" | "NULL" | "EMPTY" | "A" | "NAN" | "INFINITE" | "OF" | "JSON" | "DANGLING")
    }

    /// The rest of `left IS [NOT] word`.
    fn test(&mut self, word: &str, left: Expr) -> Parse<ExprKind> {
        Ok(match word {
            "NULL" => ExprKind::IsNull(Box::new(left)),
            "EMPTY" => ExprKind::Multiset(MultisetOperator::IsEmpty, vec![left]),
            "A" => self.expect("SET").map(|()| ExprKind::Multiset(MultisetOperator::IsSet, vec![left]))?,
            "NAN" => ExprKind::Special("IS NAN".into(), vec![left]),
            "INFINITE" => ExprKind::Special("IS INFINITE".into(), vec![left]),
            "JSON" if !matches!(self.key(), "STRICT" | "LAX" | "(" | "WITH") => {
                ExprKind::Special("IS JSON".into(), vec![left])
            }
            "OF" | "JSON" | "DANGLING" => {
                self.eat_any(&["TYPE", "STRICT", "LAX"]);
                if self.at("(") {
                    self.skip_group()?;
                }
                self.refuse(self.since(left.span), format_args!("the condition IS {word}"));
                ExprKind::Invalid
            }
            _ => {
                self.position -= 1;
                return Err(self.expected(&codes::MISSING_KEYWORD, "`NULL`"));
            }
        })
    }

    /// The rest of `left [NOT] word ...`.
    fn relation(&mut self, word: &str, left: Expr) -> Parse<ExprKind> {
        Ok(match word {
            "IN" => ExprKind::Quantified(Comparison::Equal, Quantifier::Any, Box::new(left), self.candidates()?),
            "BETWEEN" => {
                let low: Expr = self.sum()?;
                self.expect("AND")?;
                ExprKind::Between(Box::new([left, low, self.sum()?]))
            }
            "MEMBER" | "SUBMULTISET" => {
                self.eat("OF");
                let operator = if word == "MEMBER" { MultisetOperator::Member } else { MultisetOperator::Submultiset };
                ExprKind::Multiset(operator, vec![left, self.sum()?])
            }
            _ => {
                let mut arguments: Vec<Expr> = vec![left, self.sum()?];
                arguments.extend(self.after("ESCAPE", Self::sum)?);
                ExprKind::Special("LIKE".into(), arguments)
            }
        })
    }

    /// Blanks may stand inside a two-character operator.
    fn comparison(&mut self) -> Option<Comparison> {
        if self.token().kind != Kind::Symbol {
            return None;
        }
        let (comparison, length): (Comparison, usize) = match (self.key(), self.ahead(1).key) {
            ("<", ">") | ("!" | "^" | "~", "=") => (Comparison::NotEqual, 2),
            ("<", "=") => (Comparison::LessOrEqual, 2),
            (">", "=") => (Comparison::GreaterOrEqual, 2),
            ("=", _) => (Comparison::Equal, 1),
            ("<>" | "!=" | "^=" | "~=", _) => (Comparison::NotEqual, 1),
            ("<", _) => (Comparison::Less, 1),
            ("<=", _) => (Comparison::LessOrEqual, 1),
            (">", _) => (Comparison::Greater, 1),
            (">=", _) => (Comparison::GreaterOrEqual, 1),
            _ => return None,
        };
        self.position += length;
        Some(comparison)
    }

    /// `(1, 2)`, `(SELECT ...)`, or one value with no parentheses.
    fn candidates(&mut self) -> Parse<Candidates> {
        let value: Expr = self.sum()?;
        Ok(match value.kind {
            ExprKind::Subquery(query) => Candidates::Query(query),
            ExprKind::Row(values) => Candidates::List(values),
            _ => Candidates::List(vec![value]),
        })
    }

    /// `a + b || c`
    pub(super) fn sum(&mut self) -> Parse<Expr> {
        if self.is_lone_token() {
            return self.primary();
        }
        let mut left: Expr = self.chain(Self::product, |p| match p.key() {
            "+" => Some(Operator::Add),
            "-" => Some(Operator::Subtract),
            "||" => Some(Operator::Concatenate),
            "|" if p.ahead(1).key == "|" => p.eat("|").then_some(Operator::Concatenate),
            _ => None,
        })?;
        for level in 0.. {
            if !self.at("MULTISET") {
                break;
            }
            self.deepen(2 * level)?;
            left = self.multiset_operation(left)?;
        }
        Ok(left)
    }

    /// Whether a literal, name or bind comes next with nothing after it that an operand can go on with.
    fn is_lone_token(&self) -> bool {
        let length: usize = match self.token().kind {
            Kind::Number | Kind::String => 1,
            Kind::Word if !is_reserved(self.key()) && !matches!(self.key(), "CASE" | "CONNECT_BY_ROOT") => 1,
            Kind::Symbol if self.at(":") => 2,
            _ => return false,
        };
        let next: &Token = self.ahead(length);
        next.kind == Kind::End
            || matches!(
                next.key,
                "," | ")" | "=" | "<" | ">" | "AND" | "OR" | "FROM" | "WHERE" | "ORDER" | "IN" | "LIKE" | "THEN" | ";"
            )
    }

    /// `left MULTISET UNION DISTINCT right`
    fn multiset_operation(&mut self, left: Expr) -> Parse<Expr> {
        let start: Span = left.span;
        self.advance();
        let operator: MultisetOperator = match self.key() {
            "UNION" => MultisetOperator::Union,
            "INTERSECT" => MultisetOperator::Intersect,
            "EXCEPT" => MultisetOperator::Except,
            _ => return Err(self.expected(&codes::MISSING_KEYWORD, "`UNION`, `INTERSECT` or `EXCEPT`")),
        };
        self.advance();
        let distinct: bool = !self.eat("ALL") && self.eat("DISTINCT");
        let right: Expr = self.product()?;
        let set = |operand: Expr| Expr {
            span: operand.span,
            kind: ExprKind::Multiset(MultisetOperator::Distinct, vec![operand]),
        };
        let left: Expr = if distinct { set(left) } else { left };
        let result: Expr = self.node(ExprKind::Multiset(operator, vec![left, right]), start);
        Ok(if distinct { set(result) } else { result })
    }

    /// `a * b / c`
    fn product(&mut self) -> Parse<Expr> {
        self.chain(Self::signed, |p| match p.key() {
            "*" => Some(Operator::Multiply),
            "/" if p.ahead(1).kind != Kind::End => Some(Operator::Divide),
            "MOD" if p.plsql => Some(Operator::Modulo),
            _ => None,
        })
    }

    fn chain(
        &mut self,
        operand: fn(&mut Self) -> Parse<Expr>,
        operator: fn(&mut Self) -> Option<Operator>,
    ) -> Parse<Expr> {
        let first: Expr = operand(self)?;
        let mut rest: Vec<(Operator, Expr)> = Vec::new();
        while let Some(operator) = operator(self) {
            self.advance();
            rest.push((operator, operand(self)?));
        }
        let start: Span = first.span;
        Ok(if rest.is_empty() { first } else { self.node(ExprKind::Chain(Box::new(first), rest), start) })
    }

    /// `-a ** 2`, `PRIOR id`
    fn signed(&mut self) -> Parse<Expr> {
        let start: Span = self.span();
        let build: fn(Box<Expr>) -> ExprKind = match self.key() {
            "-" => ExprKind::Negate,
            "+" => |operand: Box<Expr>| operand.kind,
            "PRIOR" if !self.plsql => ExprKind::Prior,
            "CONNECT_BY_ROOT" if !self.plsql => ExprKind::ConnectByRoot,
            _ => return self.chain(Self::power_operand, |p| (p.plsql && p.at("**")).then_some(Operator::Power)),
        };
        self.advance();
        let operand: Expr = self.nested(Self::signed)?;
        Ok(self.node(build(Box::new(operand)), start))
    }

    /// A primary with `AT TIME ZONE zone` and the like.
    fn power_operand(&mut self) -> Parse<Expr> {
        if self.at("-") || self.at("+") {
            return self.signed();
        }
        let mut value: Expr = self.primary()?;
        for level in 0.. {
            if self.token().kind != Kind::Word {
                break;
            }
            self.deepen(level)?;
            let start: Span = value.span;
            let zone: Expr = if self.eat_all(&["AT", "TIME", "ZONE"]) {
                self.primary()?
            } else if self.eat_all(&["AT", "LOCAL"]) {
                self.node(ExprKind::Special("SESSIONTIMEZONE".into(), Vec::new()), start)
            } else if self.at("COLLATE") && self.ahead(1).kind == Kind::Word && self.ahead(1).key != "FROM" {
                self.position += 2;
                self.refuse(self.since(start), "COLLATE");
                continue;
            } else {
                break;
            };
            value = self.node(ExprKind::Special("AT_TIME_ZONE".into(), vec![value, zone]), start);
        }
        Ok(value)
    }
}
