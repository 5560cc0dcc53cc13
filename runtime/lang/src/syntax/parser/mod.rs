//! A recursive-descent parser that recovers at `;`. This file holds the token cursor; the grammar is beside it.

mod conditional;
mod control;
mod conversion;
mod ddl;
mod declaration;
mod dml;
mod expr;
mod json;
mod pivot;
mod primary;
mod query;
mod statement;
mod table;
mod type_name;
mod unit;

use rustc_hash::FxHashMap;

use super::ast::{Expr, Ident, ObjectName, Statement};
use super::lexer::{self, Kind};
use super::{Numbering, Parsed, Placeholder};
use crate::Name;
use crate::diagnostic::{Code, Diagnostic, Span, codes};

/// How deep parentheses, subqueries and blocks may nest.
pub const MAX_NESTING: usize = 500;
const MAX_NAME_BYTES: usize = 128;

/// A rule failed, and has recorded why.
#[derive(Debug)]
pub(super) struct Failed;

type Parse<T> = Result<T, Failed>;

/// Its key has the letters of ASCII in upper case.
type Token<'a> = lexer::Token<&'a str>;

pub(super) struct Parser<'a> {
    text: &'a str,
    /// Ends with one [`Kind::End`].
    tokens: Vec<Token<'a>>,
    position: usize,
    depth: usize,
    /// Whether the current construct is PL/SQL rather than SQL, which decides error numbers and keywords.
    plsql: bool,
    /// In stored code, `:new` is a name rather than a placeholder.
    stored: bool,
    share_binds: bool,
    binds: Vec<Placeholder>,
    bind_indexes: FxHashMap<Name, usize>,
    occurrences: Vec<usize>,
    diagnostics: Vec<Diagnostic>,
    refusals: Vec<Diagnostic>,
}

/// Words that are never a name in SQL.
#[rustfmt::skip]
pub fn is_reserved(word: &str) -> bool {
    is_reserved_everywhere(word) || matches!(word,
        "ACCESS" | "ADD" | "AUDIT" | "CHAR" | "COLUMN" | "COMMENT" | "CURRENT" | "DATE" | "DECIMAL" | "DELETE"
        | "FILE" | "FLOAT" | "IMMEDIATE" | "INCREMENT" | "INITIAL" | "INTEGER" | "LEVEL" | "LONG" | "MAXEXTENTS"
        | "MLSLABEL" | "MODIFY" | "NOAUDIT" | "NUMBER" | "OFFLINE" | "ONLINE" | "PCTFREE" | "PRIOR" | "RAW"
        | "RENAME" | "ROW" | "ROWID" | "ROWNUM" | "ROWS" | "SESSION" | "SET" | "SMALLINT" | "SUCCESSFUL"
        | "SYNONYM" | "SYSDATE" | "TRIGGER" | "UID" | "USER" | "VALIDATE" | "VARCHAR" | "VARCHAR2" | "WHENEVER"
        | "EXISTS")
}

/// Words that are a name neither in SQL nor in PL/SQL.
#[rustfmt::skip]
fn is_reserved_everywhere(word: &str) -> bool {
    matches!(word,
        "ALL" | "ALTER" | "AND" | "ANY" | "AS" | "ASC" | "BETWEEN" | "BY" | "CHECK" | "CLUSTER" | "COMPRESS"
        | "CONNECT" | "CREATE" | "DEFAULT" | "DESC" | "DISTINCT" | "DROP" | "ELSE" | "EXCLUSIVE" | "FOR" | "FROM"
        | "GRANT" | "GROUP" | "HAVING" | "IDENTIFIED" | "IN" | "INDEX" | "INSERT" | "INTERSECT" | "INTO" | "IS"
        | "LIKE" | "LOCK" | "MINUS" | "MODE" | "NOCOMPRESS" | "NOT" | "NOWAIT" | "NULL" | "OF" | "ON" | "OPTION"
        | "OR" | "ORDER" | "PUBLIC" | "RESOURCE" | "REVOKE" | "SELECT" | "SHARE" | "SIZE" | "START" | "TABLE"
        | "THEN" | "TO" | "UNION" | "UNIQUE" | "UPDATE" | "VALUES" | "VIEW" | "WHERE" | "WITH")
}

impl<'a> Parser<'a> {
    /// `keys` is the text with the letters of ASCII in upper case.
    pub(super) fn new(text: &'a str, keys: &'a str, numbering: Numbering) -> Parser<'a> {
        let mut tokens: Vec<Token> = Vec::with_capacity(text.len() / 4 + 16);
        lexer::tokens_keyed_by(text, keys).for_each(|token: Token| tokens.push(token));
        let end: usize = text.trim_end().len();
        tokens.push(Token { kind: Kind::End, span: Span::new(end..end), key: "" });
        Parser {
            text,
            tokens,
            position: 0,
            depth: 0,
            plsql: false,
            stored: false,
            share_binds: numbering == Numbering::ByName,
            binds: Vec::new(),
            bind_indexes: FxHashMap::default(),
            occurrences: Vec::new(),
            diagnostics: Vec::new(),
            refusals: Vec::new(),
        }
    }

    pub(super) fn finish(mut self) -> Parsed {
        let parsed: Parse<Statement> = self.select_conditional_text().and_then(|()| self.top_statement());
        if parsed.is_ok() && !self.at_end() && self.diagnostics.is_empty() {
            let _ = self.trailing_text();
        }
        let Parser { binds, occurrences, diagnostics, refusals, .. } = self;
        Parsed { statement: parsed.unwrap_or(Statement::Invalid), binds, occurrences, diagnostics, refusals }
    }

    pub(super) fn lone_expression(mut self) -> Result<Expr, Box<Diagnostic>> {
        let parsed: Parse<Expr> =
            self.expression().and_then(|e| if self.at_end() { Ok(e) } else { Err(self.trailing_text()) });
        match (parsed, self.diagnostics.pop().or(self.refusals.pop())) {
            (Ok(expr), None) => Ok(expr),
            (_, Some(diagnostic)) => Err(Box::new(diagnostic)),
            (Err(Failed), None) => {
                Err(Box::new(Diagnostic::error(&codes::MISSING_EXPRESSION, Span::default(), "expected an expression")))
            }
        }
    }

    fn trailing_text(&mut self) -> Failed {
        let code: &'static Code = if self.at(";") { &codes::STRAY_CHARACTER } else { &codes::TRAILING_TEXT };
        let starts_another: bool = self.at("CREATE");
        let failed: Failed = self.expected(code, "the end of the statement");
        if let Some(last) = self.diagnostics.pop_if(|_| starts_another) {
            self.diagnostics
                .push(last.help("in a script, SQL ends with `;`, and PL/SQL with a line that holds only `/`"));
        }
        failed
    }

    fn token(&self) -> &Token<'a> {
        &self.tokens[self.position]
    }

    fn ahead(&self, distance: usize) -> &Token<'a> {
        &self.tokens[(self.position + distance).min(self.tokens.len() - 1)]
    }

    fn key(&self) -> &'a str {
        self.token().key
    }

    fn span(&self) -> Span {
        self.token().span
    }

    /// From `start` to the end of the last token taken.
    fn since(&self, start: Span) -> Span {
        start.to(self.tokens[self.position.saturating_sub(1)].span)
    }

    fn slice(&self, span: Span) -> &'a str {
        &self.text[span.range()]
    }

    fn at(&self, key: &str) -> bool {
        self.key() == key
    }

    fn at_all(&self, keys: &[&str]) -> bool {
        keys.iter().enumerate().all(|(distance, key)| self.ahead(distance).key == *key)
    }

    fn at_end(&self) -> bool {
        self.token().kind == Kind::End
    }

    fn advance(&mut self) -> Span {
        let span: Span = self.span();
        self.position += usize::from(!self.at_end());
        span
    }

    fn eat(&mut self, key: &str) -> bool {
        let found: bool = self.at(key);
        self.position += usize::from(found);
        found
    }

    /// Takes the keys if they all come next, in order.
    fn eat_all(&mut self, keys: &[&str]) -> bool {
        let found: bool = self.at_all(keys);
        self.position += if found { keys.len() } else { 0 };
        found
    }

    fn eat_any(&mut self, keys: &[&str]) -> bool {
        keys.iter().any(|key: &&str| self.eat(key))
    }

    fn expect(&mut self, key: &str) -> Parse<()> {
        if self.eat(key) {
            return Ok(());
        }
        let code: &'static Code = match key {
            "(" => &codes::MISSING_LEFT_PARENTHESIS,
            ")" => &codes::MISSING_RIGHT_PARENTHESIS,
            "FROM" => &codes::MISSING_FROM,
            ";" => &codes::TRAILING_TEXT,
            _ => &codes::MISSING_KEYWORD,
        };
        Err(self.expected(code, &format!("`{key}`")))
    }

    fn expect_all(&mut self, keys: &[&str]) -> Parse<()> {
        keys.iter().try_for_each(|key: &&str| self.expect(key))
    }

    /// Records that the current token is not `what`. PL/SQL has one number for all syntax errors.
    fn expected(&mut self, sql_code: &'static Code, what: &str) -> Failed {
        let span: Span = self.span();
        let found: &str = self.slice(span);
        let (code, message): (&'static Code, String) = match self.token().kind {
            Kind::End => (sql_code, format!("expected {what}, but the text ends here")),
            Kind::Invalid if found.starts_with("/*") => (&codes::UNTERMINATED, "this comment never ends".into()),
            Kind::Invalid if found.contains(['\'', '"']) => (&codes::UNTERMINATED, "this quote is never closed".into()),
            Kind::Invalid => (&codes::STRAY_CHARACTER, format!("`{}` has no meaning here", found.escape_debug())),
            Kind::String => (sql_code, format!("expected {what}, found a text literal")),
            _ => (sql_code, format!("expected {what}, found `{found}`")),
        };
        let code: &'static Code = if self.plsql && code != &codes::UNTERMINATED { &codes::SYNTAX } else { code };
        let first_line: usize = found.find('\n').unwrap_or(found.len());
        self.fail(code, Span { start: span.start, end: span.start + first_line as u32 }, message)
    }

    fn fail(&mut self, code: &'static Code, span: Span, message: impl Into<String>) -> Failed {
        // Enclosing rules fail at the same token, and at the end of the text once recovery has run there.
        let repeated: bool = self.diagnostics.last().is_some_and(|last: &Diagnostic| last.span.start == span.start);
        if !repeated && (self.diagnostics.is_empty() || !self.at_end()) {
            self.diagnostics.push(Diagnostic::error(code, span, message));
        }
        Failed
    }

    fn refuse(&mut self, span: Span, what: impl std::fmt::Display) {
        self.refusals.push(Diagnostic::unsupported(span, what));
    }

    /// Runs a rule that may recurse.
    fn nested<T>(&mut self, rule: impl FnOnce(&mut Self) -> Parse<T>) -> Parse<T> {
        self.deepen(1)?;
        self.depth += 1;
        let result: Parse<T> = crate::with_stack(|| rule(self));
        self.depth -= 1;
        result
    }

    /// Gives up on the statement if `levels` more would pass the limit.
    fn deepen(&mut self, levels: usize) -> Parse<()> {
        if self.depth + levels <= MAX_NESTING {
            return Ok(());
        }
        self.fail(&codes::TOO_DEEP, self.span(), format!("this nests more than {MAX_NESTING} levels deep"));
        self.skip_to_end();
        Err(Failed)
    }

    /// Runs a rule as SQL or as PL/SQL.
    fn in_language<T>(&mut self, plsql: bool, rule: impl FnOnce(&mut Self) -> Parse<T>) -> Parse<T> {
        let outer: bool = std::mem::replace(&mut self.plsql, plsql);
        let result: Parse<T> = rule(self);
        self.plsql = outer;
        result
    }

    fn list<T>(&mut self, mut rule: impl FnMut(&mut Self) -> Parse<T>) -> Parse<Vec<T>> {
        let first: T = rule(self)?;
        let mut items: Vec<T> = Vec::with_capacity(if self.at(",") { 4 } else { 1 });
        items.push(first);
        while self.eat(",") {
            items.push(rule(self)?);
        }
        Ok(items)
    }

    fn parenthesised<T>(&mut self, rule: impl FnOnce(&mut Self) -> Parse<T>) -> Parse<T> {
        self.expect("(")?;
        let inner: T = rule(self)?;
        self.expect(")")?;
        Ok(inner)
    }

    /// Applies `rule` if `key` comes next.
    fn after<T>(&mut self, key: &str, rule: impl FnOnce(&mut Self) -> Parse<T>) -> Parse<Option<T>> {
        if self.eat(key) { rule(self).map(Some) } else { Ok(None) }
    }

    /// Skips one token, or all up to the matching parenthesis.
    fn skip_group(&mut self) -> Parse<()> {
        let mut open: usize = 0;
        loop {
            if self.at_end() || (self.token().kind == Kind::Invalid && self.span().range().len() > 1) {
                return Err(self.expected(&codes::MISSING_RIGHT_PARENTHESIS, "`)`"));
            }
            open = (open + usize::from(self.at("("))).saturating_sub(usize::from(self.at(")")));
            self.advance();
            if open == 0 {
                return Ok(());
            }
        }
    }

    /// Skips up to one of `keys` outside parentheses, or to the end of the enclosing ones.
    fn skip_until(&mut self, keys: &[&str]) -> Parse<()> {
        while !self.at_end() && !self.at(")") && !keys.contains(&self.key()) {
            self.skip_group()?;
        }
        Ok(())
    }

    fn skip_to_end(&mut self) {
        self.position = self.tokens.len() - 1;
    }

    fn at_name(&self) -> bool {
        match self.token().kind {
            Kind::Quoted => true,
            Kind::Word if self.plsql => {
                !is_reserved_everywhere(self.key())
                    && !matches!(self.key(), "BEGIN" | "END" | "DECLARE" | "EXCEPTION" | "IF" | "ELSIF" | "WHEN")
            }
            Kind::Word => !is_reserved(self.key()),
            _ => false,
        }
    }

    fn name(&mut self) -> Parse<Ident> {
        if self.at_name() { self.word() } else { Err(self.expected(&codes::UNKNOWN_COLUMN, "a name")) }
    }

    /// A name where even reserved words are one, as after a dot.
    fn word(&mut self) -> Parse<Ident> {
        let span: Span = self.span();
        let name: Name = match self.token().kind {
            Kind::Word => lexer::upper_case(self.key()),
            Kind::Quoted if span.range().len() > 2 => self.slice(span).trim_matches('"').into(),
            _ => return Err(self.expected(&codes::UNKNOWN_COLUMN, "a name")),
        };
        if name.len() > MAX_NAME_BYTES {
            return Err(self.fail(&codes::NAME_TOO_LONG, span, format!("a name has at most {MAX_NAME_BYTES} bytes")));
        }
        self.advance();
        Ok(Ident { name, span })
    }

    fn names(&mut self) -> Parse<Vec<Ident>> {
        self.parenthesised(|p| p.list(Self::name))
    }

    /// `a.b.c`
    fn dotted_name(&mut self) -> Parse<Vec<Ident>> {
        let mut path: Vec<Ident> = vec![self.name()?];
        while self.eat(".") {
            path.push(self.word()?);
        }
        Ok(path)
    }

    /// `hr.staff`
    fn object_name(&mut self) -> Parse<ObjectName> {
        if !self.at_name() && !self.at_all(&["PUBLIC", "."]) {
            return Err(self.expected(&codes::BAD_TABLE_NAME, "the name of an object"));
        }
        let first: Ident = self.word()?;
        let (owner, name): (Option<Name>, Name) = match self.after(".", Self::word)? {
            Some(second) => (Some(first.name), second.name),
            None => (None, first.name),
        };
        let span: Span = self.since(first.span);
        self.database_link(span)?;
        Ok(ObjectName { owner, name, span })
    }

    /// `@branch.example`. Tells whether there was one.
    fn database_link(&mut self, object: Span) -> Parse<bool> {
        if !self.eat("@") {
            return Ok(false);
        }
        self.word()?;
        while self.eat_any(&[".", "@"]) {
            self.word()?;
        }
        self.refuse(self.since(object), "database links");
        Ok(true)
    }

    /// `-12`
    fn integer(&mut self) -> Parse<i128> {
        let negative: bool = self.eat("-") || (self.eat("+") && self.eat("-"));
        let digits: &str = self.slice(self.span());
        let value: Option<i128> = digits.parse().ok().or_else(|| {
            let (mantissa, exponent) = digits.split_once(['e', 'E'])?;
            mantissa.parse::<i128>().ok()?.checked_mul(10_i128.checked_pow(exponent.parse().ok()?)?)
        });
        let Some(value) = value else { return Err(self.expected(&codes::MISSING_EXPRESSION, "a whole number")) };
        self.advance();
        Ok(if negative { -value } else { value })
    }

    fn string(&mut self) -> Parse<String> {
        if self.token().kind != Kind::String {
            return Err(self.expected(&codes::MISSING_EXPRESSION, "a text literal"));
        }
        let span: Span = self.advance();
        Ok(lexer::string_value(self.slice(span)))
    }

    /// The index of the bind that a placeholder stands for.
    fn bind(&mut self, name: Name, span: Span) -> usize {
        let next: usize = self.binds.len();
        let index: usize = if self.share_binds { *self.bind_indexes.entry(name.clone()).or_insert(next) } else { next };
        if index == next {
            self.binds.push(Placeholder { name, span });
        }
        self.occurrences.push(index);
        index
    }
}
