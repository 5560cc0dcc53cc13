//! PL/SQL blocks and their statements.

use super::{Failed, Parse, Parser};
use crate::diagnostic::{Span, codes};
use crate::syntax::ast::*;

impl Parser<'_> {
    /// `declarations BEGIN statements EXCEPTION handlers END name`. A package needs no BEGIN.
    pub(super) fn block(&mut self, start: Span, needs_body: bool) -> Parse<Block> {
        let mut block = Block { declarations: self.declarations(), ..Block::default() };
        if needs_body || self.at("BEGIN") {
            self.expect("BEGIN")?;
            block.body = self.statements();
            if self.eat("EXCEPTION") {
                while block.handlers.is_empty() || self.at("WHEN") {
                    block.handlers.push(self.handler()?);
                }
            }
        }
        self.expect("END")?;
        if self.at_name() && !matches!(self.key(), "LOOP" | "CASE") {
            block.end_name = Some(self.name()?);
        }
        block.span = self.since(start);
        Ok(block)
    }

    /// `WHEN no_data_found OR pkg.missing THEN statements`
    fn handler(&mut self) -> Parse<Handler> {
        self.expect("WHEN")?;
        let mut names: Vec<Vec<Ident>> = vec![self.dotted_name()?];
        while self.eat("OR") {
            names.push(self.dotted_name()?);
        }
        self.expect("THEN")?;
        Ok(Handler { names, body: self.statements() })
    }

    fn at_list_end(&self) -> bool {
        self.at_end() || matches!(self.key(), "END" | "ELSE" | "ELSIF" | "WHEN" | "EXCEPTION")
    }

    /// One or more statements. A faulty one is skipped up to its `;`.
    fn statements(&mut self) -> Vec<Stmt> {
        let mut statements: Vec<Stmt> = Vec::new();
        if self.at_list_end() {
            self.expected(&codes::SYNTAX, "a statement");
        }
        while !self.at_list_end() {
            let (start, from): (Span, usize) = (self.span(), self.position);
            let statement: Parse<Stmt> = self.statement();
            statements.push(statement.unwrap_or_else(|Failed| {
                self.recover(from);
                Stmt { labels: Vec::new(), kind: StmtKind::Invalid, span: start }
            }));
        }
        statements
    }

    /// Moves past the next `;`, or up to the END of the enclosing construct, for a rule that began at token `from`.
    pub(super) fn recover(&mut self, from: usize) {
        while !self.at_end() && !self.eat(";") {
            let closes: bool = self.at("END") && matches!(self.ahead(1).key, "IF" | "LOOP" | "CASE");
            if self.position > from && (closes || matches!(self.key(), "BEGIN" | "ELSIF" | "EXCEPTION")) {
                return;
            }
            self.advance();
        }
    }

    /// Parses the head of a compound statement and the word after it. A faulty head is skipped, so that the
    /// statement's END still finds its owner.
    fn head<T>(&mut self, closer: &str, rule: impl FnOnce(&mut Self) -> Parse<T>) -> Option<T> {
        let parsed: Parse<T> = rule(self).and_then(|head: T| self.expect(closer).map(|()| head));
        while parsed.is_err() && !self.at_end() && !self.eat_any(&[closer, ";"]) {
            self.advance();
        }
        parsed.ok()
    }

    fn condition_then(&mut self) -> Expr {
        let span: Span = self.span();
        self.head("THEN", Self::expression).unwrap_or(Expr { kind: ExprKind::Invalid, span })
    }

    /// `<<label>> statement;`
    pub(super) fn statement(&mut self) -> Parse<Stmt> {
        let mut labels: Vec<Ident> = Vec::new();
        while self.eat("<<") {
            labels.push(self.name()?);
            self.expect(">>")?;
        }
        let start: Span = self.span();
        let kind: StmtKind = self.nested(Self::statement_kind)?;
        let span: Span = self.since(start);
        if matches!(kind, StmtKind::Select(_) | StmtKind::Dml(_)) {
            self.in_language(false, |p| p.expect(";"))?;
        } else {
            self.expect(";")?;
        }
        Ok(Stmt { labels, kind, span })
    }

    fn statement_kind(&mut self) -> Parse<StmtKind> {
        let start: Span = self.span();
        let next: &str = self.ahead(1).key;
        let is_variable: bool = matches!(next, ":=" | "." | "(");
        let rule: fn(&mut Self) -> Parse<StmtKind> = match self.key() {
            "DECLARE" | "BEGIN" => {
                self.eat("DECLARE");
                return Ok(StmtKind::Block(Box::new(self.block(start, true)?)));
            }
            "SELECT" | "WITH" | "(" => return self.query().map(StmtKind::Select),
            "INSERT" | "UPDATE" => return self.dml().map(StmtKind::Dml),
            "DELETE" if next != ":=" => return self.dml().map(StmtKind::Dml),
            "MERGE" if next == "INTO" => return self.dml().map(StmtKind::Dml),
            "COMMIT" | "ROLLBACK" | "SAVEPOINT" | "LOCK" | "SET" if !is_variable => {
                return self.control().map(StmtKind::Control);
            }
            "LOOP" | "WHILE" | "FOR" => return self.loop_statement(),
            "NULL" => |_| Ok(StmtKind::Null),
            "IF" => Self::if_statement,
            "CASE" => Self::case_statement,
            "RETURN" => |p| Ok(StmtKind::Return(if p.at(";") { None } else { Some(p.expression()?) })),
            _ if is_variable => return self.assignment_or_call(),
            "EXIT" => |p| p.loop_exit().map(|(label, when)| StmtKind::Exit(label, when)),
            "CONTINUE" => |p| p.loop_exit().map(|(label, when)| StmtKind::Continue(label, when)),
            "GOTO" => |p| p.name().map(StmtKind::Goto),
            "RAISE" => |p| Ok(StmtKind::Raise(if p.at(";") { None } else { Some(p.dotted_name()?) })),
            "OPEN" if next != ";" => Self::open,
            "FETCH" => Self::fetch,
            "CLOSE" if next != ";" => |p| p.reference().map(StmtKind::Close),
            "EXECUTE" if next == "IMMEDIATE" => Self::execute_immediate,
            "FORALL" => Self::forall,
            "PIPE" if next == "ROW" => |p| p.expect("ROW").and_then(|()| p.expression()).map(StmtKind::PipeRow),
            "PRAGMA" => |p| p.skip_until(&[";"]).map(|()| StmtKind::Null),
            _ if self.at_name() || self.at(":") => return self.assignment_or_call(),
            _ => return Err(self.expected(&codes::SYNTAX, "a statement")),
        };
        self.advance();
        rule(self)
    }

    /// `total := 0` or `pkg.post(1)`
    fn assignment_or_call(&mut self) -> Parse<StmtKind> {
        let reference: Reference = self.reference()?;
        if self.eat(":=") || self.eat_all(&[":", "="]) {
            Ok(StmtKind::Assign(reference, self.expression()?))
        } else if self.at(";") {
            Ok(StmtKind::Call(reference))
        } else {
            Err(self.expected(&codes::SYNTAX, "`:=` or `;`"))
        }
    }

    /// `IF a THEN ... ELSIF b THEN ... ELSE ... END IF`
    fn if_statement(&mut self) -> Parse<StmtKind> {
        let mut branches: Vec<(Expr, Vec<Stmt>)> = Vec::new();
        while branches.is_empty() || self.eat("ELSIF") {
            branches.push((self.condition_then(), self.statements()));
        }
        let otherwise: Vec<Stmt> = if self.eat("ELSE") { self.statements() } else { Vec::new() };
        self.end("IF")?;
        Ok(StmtKind::If(branches, otherwise))
    }

    /// `CASE grade WHEN 'A' THEN ... END CASE`
    fn case_statement(&mut self) -> Parse<StmtKind> {
        let subject: Option<Expr> = if self.at("WHEN") { None } else { Some(self.expression()?) };
        let mut branches: Vec<(Expr, Vec<Stmt>)> = Vec::new();
        while branches.is_empty() || self.at("WHEN") {
            self.expect("WHEN")?;
            branches.push((self.condition_then(), self.statements()));
        }
        let otherwise: Option<Vec<Stmt>> = self.eat("ELSE").then(|| self.statements());
        self.end("CASE")?;
        Ok(StmtKind::Case { subject, branches, otherwise })
    }

    /// `END word label`. An END that closes something else is left for its owner.
    fn end(&mut self, word: &str) -> Parse<Option<Ident>> {
        if self.eat_all(&["END", word]) {
            return if self.at_name() && self.ahead(1).key == ";" { self.name().map(Some) } else { Ok(None) };
        }
        let failed: Failed = self.expected(&codes::SYNTAX, &format!("`END {word}`"));
        if self.at("END") && self.ahead(1).key == ";" && self.ahead(2).kind == crate::syntax::lexer::Kind::End {
            self.skip_to_end();
        }
        Err(failed)
    }

    /// `FOR i IN 1 .. 10 LOOP ... END LOOP`
    fn loop_statement(&mut self) -> Parse<StmtKind> {
        let head: Option<LoopHead> = self.head("LOOP", |p| {
            if p.eat("WHILE") {
                p.expression().map(LoopHead::While)
            } else if p.eat("FOR") {
                p.for_head()
            } else {
                Ok(LoopHead::Forever)
            }
        });
        let body: Vec<Stmt> = self.statements();
        let end_name: Option<Ident> = self.end("LOOP")?;
        Ok(head.map_or(StmtKind::Invalid, |head: LoopHead| StmtKind::Loop { head, body, end_name }))
    }

    fn for_head(&mut self) -> Parse<LoopHead> {
        let counter: Ident = self.name()?;
        self.expect("IN")?;
        let reverse: bool = self.eat("REVERSE");
        let low: Expr = self.expression()?;
        match low.kind {
            ExprKind::Subquery(query) if !reverse && !self.at("..") => Ok(LoopHead::Query(counter, query)),
            ExprKind::Reference(cursor) if !reverse && !self.at("..") => Ok(LoopHead::Cursor(counter, cursor)),
            _ => {
                self.expect("..")?;
                Ok(LoopHead::Range { counter, reverse, low, high: self.expression()? })
            }
        }
    }

    /// `outer WHEN done`
    fn loop_exit(&mut self) -> Parse<(Option<Ident>, Option<Expr>)> {
        let label: Option<Ident> = if self.at_name() { Some(self.name()?) } else { None };
        Ok((label, self.after("WHEN", Self::expression)?))
    }

    /// `OPEN c(1)`, `OPEN c FOR SELECT ...`, `OPEN c FOR text USING a`
    fn open(&mut self) -> Parse<StmtKind> {
        let cursor: Reference = self.reference()?;
        if !self.eat("FOR") {
            return Ok(StmtKind::Open(cursor));
        }
        let source: CursorSource = if matches!(self.key(), "SELECT" | "WITH") || self.at_subquery() {
            CursorSource::Query(self.query()?)
        } else {
            CursorSource::Dynamic(self.expression()?, self.using()?)
        };
        Ok(StmtKind::OpenFor(cursor, source))
    }

    /// `FETCH c BULK COLLECT INTO ids LIMIT 100`
    fn fetch(&mut self) -> Parse<StmtKind> {
        let cursor: Reference = self.reference()?;
        let Some(into) = self.targets()? else { return Err(self.expected(&codes::SYNTAX, "`INTO`")) };
        Ok(StmtKind::Fetch { cursor, into, limit: self.after("LIMIT", Self::expression)? })
    }

    /// `USING a, IN OUT b`
    fn using(&mut self) -> Parse<Vec<(Mode, Expr)>> {
        Ok(self.after("USING", |p| p.list(|p| Ok((p.mode(), p.expression()?))))?.unwrap_or_default())
    }

    /// `EXECUTE IMMEDIATE text INTO a USING b RETURNING INTO c`
    fn execute_immediate(&mut self) -> Parse<StmtKind> {
        self.expect("IMMEDIATE")?;
        let mut execute =
            Execute { text: self.expression()?, into: self.targets()?, using: self.using()?, returning: None };
        if execute.into.is_none() {
            execute.into = self.targets()?;
        }
        if self.eat_any(&["RETURNING", "RETURN"]) {
            execute.returning = self.targets()?;
        }
        Ok(StmtKind::Execute(Box::new(execute)))
    }

    /// `FORALL i IN 1 .. n SAVE EXCEPTIONS INSERT ...`
    fn forall(&mut self) -> Parse<StmtKind> {
        let counter: Ident = self.name()?;
        self.expect("IN")?;
        let indexes: ForallIndexes<Expr> = if self.eat_all(&["INDICES", "OF"]) {
            let collection: Expr = self.sum()?;
            let bounds = self.after("BETWEEN", |p| Ok((p.sum()?, p.expect("AND").and_then(|()| p.sum())?)))?;
            ForallIndexes::IndicesOf(collection, bounds)
        } else if self.eat_all(&["VALUES", "OF"]) {
            ForallIndexes::ValuesOf(self.sum()?)
        } else {
            self.range().map(|(low, high)| ForallIndexes::Range(low, high))?
        };
        let save_exceptions: bool = self.eat_all(&["SAVE", "EXCEPTIONS"]);
        let start: Span = self.span();
        if !matches!(self.key(), "INSERT" | "UPDATE" | "DELETE" | "MERGE" | "EXECUTE") {
            return Err(self.expected(&codes::SYNTAX, "INSERT, UPDATE, DELETE, MERGE or EXECUTE IMMEDIATE"));
        }
        let statement = Stmt { labels: Vec::new(), kind: self.statement_kind()?, span: self.since(start) };
        Ok(StmtKind::Forall(Box::new(Forall { counter, indexes, save_exceptions, statement })))
    }
}
