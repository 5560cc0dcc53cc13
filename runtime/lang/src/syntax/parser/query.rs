//! Queries.

use super::{Parse, Parser};
use crate::diagnostic::{Span, codes};
use crate::syntax::ast::*;
use crate::syntax::lexer::Kind;

impl Parser<'_> {
    /// Whether the parenthesis that comes next holds a query, rather than an expression or a join that starts with one.
    pub(super) fn at_subquery(&self) -> bool {
        let opened: usize = (0..=super::MAX_NESTING).take_while(|n: &usize| self.ahead(*n).key == "(").count();
        if opened == 0 || !matches!(self.ahead(opened).key, "SELECT" | "WITH") {
            return false;
        }
        let (mut open, mut lowest): (usize, usize) = (opened, opened);
        for pair in self.tokens[self.position + opened..].windows(2) {
            if lowest == 1 {
                break;
            }
            open = open + usize::from(pair[0].key == "(") - usize::from(pair[0].key == ")");
            if open < lowest {
                lowest = open;
                if !matches!(pair[1].key, ")" | "UNION" | "INTERSECT" | "MINUS" | "EXCEPT" | "ORDER") {
                    return false;
                }
            }
        }
        true
    }

    pub(super) fn subquery(&mut self) -> Parse<Box<Query>> {
        self.parenthesised(Self::query)
    }

    /// `WITH ... SELECT ... ORDER BY ... FOR UPDATE`
    pub(super) fn query(&mut self) -> Parse<Box<Query>> {
        self.nested(|p| p.in_language(false, Self::query_clauses))
    }

    fn query_clauses(&mut self) -> Parse<Box<Query>> {
        let start: Span = self.span();
        if self.at("WITH") && matches!(self.ahead(1).key, "FUNCTION" | "PROCEDURE") {
            self.advance();
            self.in_language(true, |p| {
                while matches!(p.key(), "FUNCTION" | "PROCEDURE") {
                    p.routine()?;
                }
                Ok(())
            })?;
            self.refuse(start, "functions in a WITH clause");
            if !self.at("SELECT") {
                self.list(Self::common_table)?;
            }
        }
        let with: Vec<CommonTable> = self.after("WITH", |p| p.list(Self::common_table))?.unwrap_or_default();
        let body: QueryBody = self.query_body()?;
        let mut for_update: Option<ForUpdate> = self.for_update()?;
        let siblings: bool = self.eat_all(&["ORDER", "SIBLINGS", "BY"]);
        let ordered: bool = siblings || self.after("ORDER", |p| p.expect("BY"))?.is_some();
        let order_by: Vec<OrderItem> = if ordered { self.list(Self::order_item)? } else { Vec::new() };
        let offset: Option<Expr> = self.after("OFFSET", |p| p.expression().and_then(|e| p.rows().map(|()| e)))?;
        let fetch: Option<FetchFirst> = self.fetch_first()?;
        if for_update.is_none() {
            for_update = self.for_update()?;
        }
        Ok(Box::new(Query { with, body, order_by, siblings, offset, fetch, for_update, span: self.since(start) }))
    }

    /// `recent (id, day) AS (SELECT ...)`
    fn common_table(&mut self) -> Parse<CommonTable> {
        let name: Ident = self.name()?;
        let columns: Vec<Ident> = if self.at("(") { self.names()? } else { Vec::new() };
        self.expect("AS")?;
        let query: Query = *self.subquery()?;
        while matches!(self.key(), "SEARCH" | "CYCLE") {
            self.refuse(self.span(), format!("the {} clause of a recursive query", self.key()));
            let cycle: bool = self.at("CYCLE");
            self.skip_until(&[if cycle { "DEFAULT" } else { "SET" }])?;
            self.advance();
            self.advance();
        }
        Ok(CommonTable { name, columns, query })
    }

    /// `SELECT ... UNION ALL SELECT ...`
    fn query_body(&mut self) -> Parse<QueryBody> {
        let term = |p: &mut Self| {
            if p.at("(") { p.subquery().map(QueryBody::Nested) } else { p.select().map(QueryBody::Select) }
        };
        let first: QueryBody = term(self)?;
        let mut rest: Vec<(SetOperator, QueryBody)> = Vec::new();
        loop {
            let operator: SetOperator = match self.key() {
                "UNION" if self.ahead(1).key == "ALL" => SetOperator::UnionAll,
                "UNION" => SetOperator::Union,
                "INTERSECT" => SetOperator::Intersect,
                "MINUS" | "EXCEPT" => SetOperator::Minus,
                _ => break,
            };
            self.position += if operator == SetOperator::UnionAll { 2 } else { 1 };
            rest.push((operator, term(self)?));
        }
        Ok(if rest.is_empty() { first } else { QueryBody::Set(Box::new(first), rest) })
    }

    /// `SELECT a INTO b FROM t WHERE ... GROUP BY ...`
    fn select(&mut self) -> Parse<Box<Select>> {
        let start: Span = self.span();
        self.expect("SELECT")?;
        let distinct: bool = !self.eat("ALL") && self.eat_any(&["DISTINCT", "UNIQUE"]);
        let items: Vec<SelectItem> = self.list(Self::select_item)?;
        let inputs: usize = self.binds.len();
        let mut into: Option<Targets> = self.targets()?;
        // A dynamic query's INTO means nothing: its rows go where FETCH says, and its placeholders take no variables.
        if !self.share_binds && !self.plsql {
            into = None;
            self.binds.truncate(inputs);
            self.occurrences.truncate(inputs);
        }
        self.expect("FROM")?;
        let mut select = Box::new(Select {
            distinct,
            items,
            into,
            from: self.list(Self::table_ref)?,
            filter: self.after("WHERE", Self::expression)?,
            start_with: None,
            connect_by: None,
            no_cycle: false,
            group_by: Vec::new(),
            having: None,
            span: start,
        });
        while self.select_clause(&mut select)? {}
        select.span = self.since(start);
        Ok(select)
    }

    /// One of the clauses after WHERE, which come in any order. Tells whether there was one.
    fn select_clause(&mut self, select: &mut Select) -> Parse<bool> {
        if select.start_with.is_none() && self.eat_all(&["START", "WITH"]) {
            select.start_with = Some(self.expression()?);
        } else if select.connect_by.is_none() && self.eat_all(&["CONNECT", "BY"]) {
            select.no_cycle = self.eat("NOCYCLE");
            select.connect_by = Some(self.expression()?);
        } else if select.group_by.is_empty() && self.eat("GROUP") {
            self.expect("BY")?;
            select.group_by = self.list(Self::grouping)?;
        } else if select.having.is_none() && self.eat("HAVING") {
            select.having = Some(self.expression()?);
        } else if self.at("MODEL") {
            self.refuse(self.span(), "the MODEL clause");
            self.skip_until(&[";"])?;
        } else {
            return Ok(false);
        }
        Ok(true)
    }

    /// `*`, `t.*`, `pay * 12 AS yearly`
    fn select_item(&mut self) -> Parse<SelectItem> {
        let start: Span = self.span();
        if self.eat("*") {
            return Ok(SelectItem::All(None, start));
        }
        let value: Expr = self.expression()?;
        if let ExprKind::Reference(reference) = &value.kind
            && let Some(table) = reference.dotted().and_then(|path: Vec<&Ident>| path.last().copied())
            && self.eat_all(&[".", "*"])
        {
            return Ok(SelectItem::All(Some(table.clone()), self.since(start)));
        }
        let named: bool = self.eat("AS") || (self.at_name() && !self.at_all(&["BULK", "COLLECT"]));
        Ok(SelectItem::Value(value, if named { Some(self.name()?) } else { None }))
    }

    /// `BULK COLLECT INTO ids, names`
    pub(super) fn targets(&mut self) -> Parse<Option<Targets>> {
        let start: Span = self.span();
        let bulk: bool = self.eat_all(&["BULK", "COLLECT"]);
        if !bulk && !self.at("INTO") {
            return Ok(None);
        }
        self.expect("INTO")?;
        let list: Vec<Expr> = self.in_language(true, |p| p.list(Self::primary))?;
        Ok(Some(Targets { bulk, list, span: self.since(start) }))
    }

    /// `region`, `ROLLUP (region, (town, street))`
    fn grouping(&mut self) -> Parse<Grouping> {
        let unit = |p: &mut Self| -> Parse<Vec<Expr>> {
            let value: Expr = p.expression()?;
            Ok(if let ExprKind::Row(values) = value.kind { values } else { vec![value] })
        };
        let start: Span = self.span();
        if self.ahead(1).key == "(" && self.eat("ROLLUP") {
            self.parenthesised(|p| p.list(unit)).map(Grouping::Rollup)
        } else if self.ahead(1).key == "(" && self.eat("CUBE") {
            self.parenthesised(|p| p.list(unit)).map(Grouping::Cube)
        } else if self.eat_all(&["GROUPING", "SETS"]) {
            self.nested(|p| p.parenthesised(|p| p.list(Self::grouping))).map(Grouping::Sets)
        } else if self.eat_all(&["(", ")"]) {
            Ok(Grouping::Value(self.node(ExprKind::Row(Vec::new()), start)))
        } else {
            self.expression().map(Grouping::Value)
        }
    }

    /// `pay DESC NULLS LAST`
    pub(super) fn order_item(&mut self) -> Parse<OrderItem> {
        let value: Expr = self.expression()?;
        let descending: bool = !self.eat("ASC") && self.eat("DESC");
        let nulls_first: Option<bool> =
            self.after("NULLS", |p| if p.eat("FIRST") { Ok(true) } else { p.expect("LAST").map(|()| false) })?;
        Ok(OrderItem { value, descending, nulls_first })
    }

    fn rows(&mut self) -> Parse<()> {
        if self.eat("ROW") { Ok(()) } else { self.expect("ROWS") }
    }

    /// `FETCH FIRST 3 ROWS ONLY`
    fn fetch_first(&mut self) -> Parse<Option<FetchFirst>> {
        if !self.eat_all(&["FETCH", "FIRST"]) && !self.eat_all(&["FETCH", "NEXT"]) {
            return Ok(None);
        }
        let count: Option<Expr> = if self.at("ROW") || self.at("ROWS") { None } else { Some(self.expression()?) };
        let percent: bool = self.eat("PERCENT");
        self.rows()?;
        let with_ties: bool = self.eat_all(&["WITH", "TIES"]) || self.expect("ONLY").map(|()| false)?;
        Ok(Some(FetchFirst { count, percent, with_ties }))
    }

    /// `FOR UPDATE OF pay NOWAIT`
    fn for_update(&mut self) -> Parse<Option<ForUpdate>> {
        let start: Span = self.span();
        if self.eat_all(&["FOR", "READ", "ONLY"]) || !self.eat_all(&["FOR", "UPDATE"]) {
            return Ok(None);
        }
        let of: Vec<Reference> = self.after("OF", |p| p.list(Self::reference))?.unwrap_or_default();
        Ok(Some(ForUpdate { of, wait: self.wait()?, span: self.since(start) }))
    }

    pub(super) fn wait(&mut self) -> Parse<Wait> {
        Ok(if self.eat("NOWAIT") {
            Wait::No
        } else if self.eat_all(&["SKIP", "LOCKED"]) {
            Wait::SkipLocked
        } else {
            let seconds: Option<i128> = self.after("WAIT", Self::integer)?;
            seconds.map_or(Wait::Forever, |seconds: i128| Wait::Seconds(seconds.clamp(0, 1_000_000) as u32))
        })
    }

    /// `staff s LEFT JOIN teams t ON ...`
    pub(super) fn table_ref(&mut self) -> Parse<TableRef> {
        let start: Span = self.span();
        let first: TableRef = self.table_primary()?;
        self.joins(first, start)
    }

    /// `JOIN b JOIN c ON c.id = b.c_id ON b.id = a.b_id`
    fn joins(&mut self, mut left: TableRef, start: Span) -> Parse<TableRef> {
        for level in 0.. {
            self.deepen(level)?;
            self.refuse_partitioned_join()?;
            let cross: bool = self.at_all(&["CROSS", "JOIN"]) || self.ahead(1).key == "APPLY";
            let natural: bool = self.eat("NATURAL");
            let kind: JoinKind = match self.key() {
                "LEFT" | "OUTER" => JoinKind::Left,
                "RIGHT" => JoinKind::Right,
                "FULL" => JoinKind::Full,
                "INNER" | "CROSS" | "JOIN" => JoinKind::Inner,
                _ if natural => JoinKind::Inner,
                _ => break,
            };
            self.eat_any(&["LEFT", "RIGHT", "FULL", "INNER", "CROSS"]);
            self.eat("OUTER");
            let apply: bool = self.eat("APPLY") || self.expect("JOIN").map(|()| false)?;
            let right_start: Span = self.span();
            let mut right: TableRef = self.table_primary()?;
            if let TableRef::Derived { lateral, .. } = &mut right {
                *lateral |= apply;
            }
            self.refuse_partitioned_join()?;
            if !natural && !cross {
                right = self.nested(|p: &mut Self| p.joins(right, right_start))?;
            }
            let condition: JoinCondition = if natural {
                JoinCondition::Natural
            } else if cross {
                JoinCondition::Cross
            } else if self.eat("USING") {
                JoinCondition::Using(self.names()?)
            } else {
                self.expect("ON")?;
                JoinCondition::On(self.expression()?)
            };
            left = TableRef::Join(Box::new(Join { kind, left, right, condition, span: self.since(start) }));
            if self.at_pivot() {
                left = self.pivot(left)?;
                self.name_source(&mut left, start)?;
            }
        }
        Ok(left)
    }

    fn refuse_partitioned_join(&mut self) -> Parse<()> {
        if self.eat_all(&["PARTITION", "BY"]) {
            self.refuse(self.span(), "partitioned outer joins");
            self.skip_group()?;
        }
        Ok(())
    }

    /// `staff s`, `(SELECT ...) v`, `TABLE(ids)`, `(a JOIN b ON ...)`
    pub(super) fn table_primary(&mut self) -> Parse<TableRef> {
        let start: Span = self.span();
        let refusals: usize = self.refusals.len();
        let lateral: bool = self.ahead(1).key == "(" && self.eat("LATERAL");
        let mut source: TableRef = if self.at_subquery() {
            let (query, option) = self.parenthesised(|p| Ok((p.query()?, p.view_option()?)))?;
            TableRef::Derived { query, alias: None, lateral, option }
        } else if self.at("(") {
            self.nested(|p| p.parenthesised(Self::table_ref))?
        } else if self.ahead(1).key == "(" && self.eat_any(&["TABLE", "THE"]) {
            let collection: Expr = self.primary()?;
            if self.eat_all(&["(", "+", ")"]) {
                self.refuse(self.since(start), "`(+)` on TABLE()");
            }
            TableRef::Collection(Box::new(collection), None)
        } else if matches!(self.key(), "XMLTABLE" | "JSON_TABLE") && self.ahead(1).key == "(" {
            self.refuse(start, self.key());
            self.advance();
            self.skip_group().map(|()| TableRef::Invalid(None))?
        } else if self.at_table_function() {
            TableRef::Collection(Box::new(self.primary()?), None)
        } else {
            let name: ObjectName = self.object_name()?;
            if self.refusals.len() > refusals { TableRef::Invalid(None) } else { TableRef::Named(name, None) }
        };
        if self.table_modifiers()? {
            source = TableRef::Invalid(None);
        }
        for level in 0.. {
            self.deepen(level)?;
            self.name_source(&mut source, start)?;
            if self.table_modifiers()? {
                return Ok(TableRef::Invalid(self.table_alias()?));
            } else if !self.at_pivot() {
                break;
            }
            source = self.pivot(source)?;
        }
        Ok(source)
    }

    /// Gives a source the alias that follows it, if one does.
    fn name_source(&mut self, source: &mut TableRef, start: Span) -> Parse<()> {
        let Some(given) = self.table_alias()? else { return Ok(()) };
        match source {
            TableRef::Named(_, alias)
            | TableRef::Derived { alias, .. }
            | TableRef::Pivot(_, alias)
            | TableRef::Unpivot(_, alias)
            | TableRef::Collection(_, alias)
            | TableRef::Invalid(alias) => *alias = Some(given),
            TableRef::Join(_) => {
                return Err(self.fail(&codes::TRAILING_TEXT, self.since(start), "a join takes no alias"));
            }
        }
        Ok(())
    }

    /// `FROM pack.rows(1)`. After INTO, the same words are a table and its columns.
    fn at_table_function(&self) -> bool {
        let after: usize = (1..).step_by(2).find(|at: &usize| self.ahead(*at).key != ".").unwrap_or(1);
        self.ahead(after).key == "("
            && matches!(self.tokens[self.position.saturating_sub(1)].key, "FROM" | "JOIN" | ",")
    }

    /// Refuses clauses that pick or reshape a table's rows. Tells whether there were any.
    fn table_modifiers(&mut self) -> Parse<bool> {
        let start: Span = self.span();
        let what: &str = match (self.key(), self.ahead(1).key) {
            ("PARTITION" | "SUBPARTITION", "(" | "FOR") => "selecting a partition",
            ("SAMPLE", "(" | "BLOCK") | ("SEED", "(") => "SAMPLE",
            ("PIVOT", "XML") => "PIVOT XML",
            ("MATCH_RECOGNIZE", "(") => "MATCH_RECOGNIZE",
            ("AS", "OF") | ("VERSIONS", "BETWEEN") => "flashback queries",
            _ => return Ok(false),
        };
        if matches!(self.key(), "AS" | "VERSIONS") {
            self.position += 2;
            self.advance();
            self.expression()?;
        } else {
            self.skip_until(&["("])?;
            self.skip_group()?;
        }
        self.refuse(self.since(start), what);
        self.nested(Self::table_modifiers).map(|_| true)
    }

    fn table_alias(&mut self) -> Parse<Option<Ident>> {
        let next: &str = self.ahead(1).key;
        let keyword: bool = match self.key() {
            "JOIN" | "USING" | "RETURNING" | "RETURN" | "WHEN" | "LOOP" | "EXCEPT" | "MODEL" => true,
            "INNER" | "LEFT" | "RIGHT" | "FULL" | "CROSS" | "OUTER" => matches!(next, "JOIN" | "OUTER" | "APPLY"),
            "NATURAL" => matches!(next, "JOIN" | "INNER" | "LEFT" | "RIGHT" | "FULL"),
            "FETCH" => matches!(next, "FIRST" | "NEXT"),
            "OFFSET" => self.ahead(1).kind == Kind::Number || matches!(next, ":" | "(") || self.ahead(2).key == "ROWS",
            "LOG" => next == "ERRORS",
            "PARTITION" => next == "BY",
            _ => self.at_pivot(),
        };
        if self.at_name() && !keyword { self.name().map(Some) } else { Ok(None) }
    }

    pub(super) fn view_option(&mut self) -> Parse<Option<ViewOption>> {
        let option: ViewOption = if self.eat_all(&["WITH", "READ", "ONLY"]) {
            ViewOption::ReadOnly
        } else if self.eat_all(&["WITH", "CHECK", "OPTION"]) {
            ViewOption::Check
        } else {
            return Ok(None);
        };
        self.after("CONSTRAINT", Self::name).map(|_| Some(option))
    }
}
