//! SQL inside PL/SQL: SELECT INTO, DML, and cursors.

use std::sync::Arc;

use super::routine::Heading;
use crate::check::expr::{Meaning, Use};
use crate::check::pass::Pass;
use crate::check::scope::{Cursor, Operand, Symbol};
use crate::check::type_name::Site;
use crate::diagnostic::{Span, codes};
use crate::syntax::ast::{self, CursorSource, Ident, Reference, Step};
use crate::tree::*;
use crate::types::{CollectionKind, CollectionType, Field, Type};

const CURSOR: Type = Type::Cursor(None);

fn fields_of(row: &Type) -> Option<Vec<Field>> {
    match row {
        Type::Record(record) | Type::Cursor(Some(record)) => Some(record.fields.clone()),
        _ => None,
    }
}

impl Pass<'_> {
    /// A cursor is a slot, and a function that opens its query. Gives the statement that starts the slot.
    pub(super) fn cursor_declaration(&mut self, syntax: &ast::Cursor) -> Option<Stmt> {
        let (parameters, defaults): Heading = self.heading(&syntax.parameters);
        let declared: Option<Type> = syntax.returns.as_ref().map(|row: &ast::TypeName| self.cursor_row(row));
        if let Some(output) = syntax.parameters.iter().find(|parameter| parameter.mode != Mode::In) {
            self.numbered(&codes::WRONG_ARGUMENTS, 254, output.name.span, "a cursor has only IN parameters");
        }
        let earlier: Option<Arc<Cursor>> = match self
            .scopes
            .last()
            .and_then(|scope| scope.entries.get(&syntax.name.name))
            .map(|entry| &entry.symbol)
        {
            Some(Symbol::Cursor(cursor)) if self.unit.routines[cursor.opener.index].routine.is_none() => {
                Some(cursor.clone())
            }
            _ => None,
        };
        let (slot, opener): (Slot, Arc<Signature>) = match &earlier {
            Some(cursor) => (cursor.slot, cursor.opener.clone()),
            None => (self.slot(CURSOR), self.new_routine(&syntax.name, parameters, Some(CURSOR))),
        };
        self.add_defaults(&opener, defaults);
        let mut cursor =
            Cursor { slot, opener: opener.clone(), row: declared.clone().unwrap_or(Type::Unknown), locks: None };
        if let Some(query) = &syntax.query {
            let spans: Vec<Span> = syntax.parameters.iter().map(|parameter| parameter.name.span).collect();
            self.in_routine(&opener, &spans, query.span, |pass: &mut Self| {
                let (open, columns): (Expr, Option<Vec<Field>>) =
                    pass.opened(query, declared.as_ref().unwrap_or(&Type::Unknown));
                if let ExprKind::Open(sql) = &open.kind
                    && let SqlBody::Query(query) = &sql.body
                {
                    cursor.locks =
                        query.lock().map_or(Some(Vec::new()), |lock: &Lock| lock.complete.then(|| lock.tables.clone()));
                }
                cursor.row =
                    declared.or(columns.map(|columns: Vec<Field>| Type::row(&columns))).unwrap_or(Type::Unknown);
                Block { body: Body::of(vec![pass.stmt(StmtKind::Return(Some(open)), query.span)]), ..Block::default() }
            });
        }
        if earlier.is_some() {
            self.scope().entries.remove(&syntax.name.name);
        }
        self.declare(&syntax.name, Symbol::Cursor(Arc::new(cursor)));
        let (span, place) = (syntax.name.span, Expr::new(ExprKind::Variable(slot), CURSOR, syntax.name.span));
        earlier.is_none().then(|| self.stmt(StmtKind::Assign(Target::nullable(place), Expr::null(CURSOR, span)), span))
    }

    /// The type after a cursor's RETURN, which is a record unless it is unknown.
    pub(super) fn cursor_row(&mut self, name: &ast::TypeName) -> Type {
        match self.type_of(name, Site::Subtype).0 {
            ty @ (Type::Record(_) | Type::Unknown) => ty,
            other => {
                let message: String = format!("a cursor returns a record, not {other}");
                self.numbered(&codes::WRONG_TYPE, 362, name.span, message).ty
            }
        }
    }

    /// Opens a query whose rows must fit `row`, if that is a record or a typed cursor.
    fn opened(&mut self, query: &ast::Query, row: &Type) -> (Expr, Option<Vec<Field>>) {
        let (sql, columns): (Sql, Option<Vec<Field>>) = self.query_statement(query);
        match (fields_of(row), &columns) {
            (Some(fields), Some(columns)) if fields.len() != columns.len() => {
                let message: String =
                    format!("the query has {} columns, and the cursor's type has {}", columns.len(), fields.len());
                self.error(&codes::WRONG_TYPE, query.span, message);
            }
            (Some(fields), Some(columns)) => {
                columns.iter().zip(&fields).for_each(|(column, field)| self.require(query.span, &column.ty, &field.ty))
            }
            _ => {}
        }
        (Expr::new(ExprKind::Open(Box::new(sql)), CURSOR, query.span), columns)
    }

    /// The variable that holds a cursor, and the cursor's columns if they are known.
    pub(super) fn cursor_of(&mut self, reference: &Reference) -> (Expr, Option<Vec<Field>>) {
        let meaning: Meaning = self.resolve(reference, Use::Declaration);
        self.cursor_in(meaning, reference.span)
    }

    fn cursor_in(&mut self, meaning: Meaning, span: Span) -> (Expr, Option<Vec<Field>>) {
        match meaning {
            Meaning::Symbol(Symbol::Cursor(cursor), _) => {
                self.frame().effects.writes_packages |= matches!(cursor.slot, Slot::Package { .. });
                (Expr::new(ExprKind::Variable(cursor.slot), CURSOR, span), fields_of(&cursor.row))
            }
            Meaning::Value(Operand { expr, .. }) if matches!(expr.ty, Type::Cursor(_) | Type::Unknown) => {
                let fields: Option<Vec<Field>> = fields_of(&expr.ty);
                (expr, fields)
            }
            Meaning::Unknown => (Expr::invalid(span), None),
            _ => (self.error(&codes::NOT_A_CURSOR, span, "a cursor is needed here"), None),
        }
    }

    /// For `c(1, 2)`: the cursor's variable, the call that opens it, and its row.
    fn explicit_cursor(&mut self, reference: &Reference) -> (Expr, Expr, Type) {
        let (span, mut bare): (Span, Reference) = (reference.span, reference.clone());
        let arguments: Vec<ast::Argument> =
            match bare.steps.pop_if(|step: &mut Step| matches!(step, Step::Arguments(_))) {
                Some(Step::Arguments(arguments)) => arguments.list,
                _ => Vec::new(),
            };
        match self.resolve(&bare, Use::Declaration) {
            Meaning::Symbol(Symbol::Cursor(cursor), name) => {
                let call: Option<Call> = self.call(&[&cursor.opener], &name, &arguments, span);
                let open: Expr = call
                    .map_or(Expr::invalid(span), |call: Call| Expr::new(ExprKind::Call(Box::new(call)), CURSOR, span));
                let row: Type = cursor.row.clone();
                return (self.cursor_in(Meaning::Symbol(Symbol::Cursor(cursor), name), span).0, open, row);
            }
            Meaning::Unknown => {}
            _ => {
                drop(self.error(&codes::NOT_A_CURSOR, span, "a cursor that is declared with its query is needed here"))
            }
        }
        (Expr::invalid(span), Expr::invalid(span), Type::Unknown)
    }

    pub(super) fn open(&mut self, reference: &Reference) -> StmtKind {
        let (cursor, source, _) = self.explicit_cursor(reference);
        StmtKind::Open { cursor, source, reopen: false }
    }

    pub(super) fn open_for(&mut self, reference: &Reference, source: &CursorSource) -> StmtKind {
        let mut operand: Operand = self.target(reference);
        if !matches!(operand.expr.ty, Type::Cursor(_) | Type::Unknown) {
            operand = self.error(&codes::NOT_A_CURSOR, reference.span, "OPEN FOR needs a cursor variable").into();
        }
        let write = |pass: &mut Self| pass.writable(operand, true).place;
        let cursor: Expr = self.renumbering(&[&codes::NOT_ASSIGNABLE], (&codes::NOT_ASSIGNABLE, Some(361)), write);
        if matches!((&cursor.ty, source), (Type::Cursor(Some(_)), CursorSource::Dynamic(..))) {
            self.numbered(
                &codes::WRONG_TYPE,
                455,
                reference.span,
                "dynamic SQL needs a cursor type that has no RETURN",
            );
        }
        let source: Expr = match source {
            CursorSource::Query(query) => self.opened(query, &cursor.ty).0,
            CursorSource::Dynamic(text, using) => Expr::new(
                ExprKind::OpenDynamic(Box::new(self.dynamic_text(text)), self.using(using)),
                CURSOR,
                text.span,
            ),
        };
        StmtKind::Open { cursor, source, reopen: true }
    }

    pub(super) fn loop_over_cursor(&mut self, row: &Ident, reference: &Reference) -> LoopHead {
        let (cursor, source, ty): (Expr, Expr, Type) = self.explicit_cursor(reference);
        LoopHead::Cursor { row: self.loop_variable(row, ty, None), cursor, source }
    }

    pub(super) fn loop_over_query(&mut self, row: &Ident, query: &ast::Query) -> LoopHead {
        let (source, columns): (Expr, Option<Vec<Field>>) = self.opened(query, &Type::Unknown);
        let cursor = Expr::new(ExprKind::Variable(self.local(CURSOR)), CURSOR, query.span);
        let ty: Type = columns.map_or(Type::Unknown, |columns: Vec<Field>| Type::row(&columns));
        LoopHead::Cursor { row: self.loop_variable(row, ty, None), cursor, source }
    }

    pub(super) fn fetch(
        &mut self,
        reference: &Reference,
        targets: &ast::Targets,
        limit: Option<&ast::Expr>,
    ) -> StmtKind {
        let (cursor, columns): (Expr, Option<Vec<Field>>) = self.cursor_of(reference);
        let into: Into = self.targets(targets, columns.as_deref(), true);
        if let Some(limit) = limit.filter(|_| !into.bulk) {
            self.error(&codes::SYNTAX, limit.span, "LIMIT needs BULK COLLECT");
        }
        StmtKind::Fetch { cursor, into, limit: limit.map(|limit: &ast::Expr| self.expr_as(limit, &Type::NUMBER)) }
    }

    pub(super) fn select_into(&mut self, query: &ast::Query) -> StmtKind {
        let (sql, columns): (Sql, Option<Vec<Field>>) = self.query_statement(query);
        let Some(targets) = &query.first_select().into else {
            self.error(&codes::MISSING_INTO, query.span, "a SELECT in a block needs INTO");
            return StmtKind::Null;
        };
        StmtKind::Sql(Box::new(sql), Some(self.targets(targets, columns.as_deref(), false)))
    }

    pub(super) fn dml_statement(&mut self, syntax: &ast::Dml) -> StmtKind {
        let (sql, returned): (Option<Sql>, Vec<Field>) = self.dml(syntax);
        let into: Option<Into> =
            syntax.returning.as_ref().map(|(_, targets)| self.targets(targets, Some(&returned), false));
        sql.map_or(StmtKind::Null, |sql: Sql| StmtKind::Sql(Box::new(sql), into))
    }

    /// Checks INTO against the columns, if they are known.
    pub(super) fn targets(&mut self, syntax: &ast::Targets, columns: Option<&[Field]>, is_fetch: bool) -> Into {
        let mut targets: Vec<Target> = Vec::with_capacity(syntax.list.len());
        for place in &syntax.list {
            let operand: Operand = if let ast::ExprKind::Reference(reference) = &place.kind {
                self.target(reference)
            } else {
                self.expr(place).into()
            };
            targets.push(self.writable_or(&codes::BAD_INTO_TARGET, operand, false));
        }
        let host_arrays: bool =
            targets.iter().all(|target| matches!(&target.place.ty, Type::Collection(ty) if ty.is_host_array()));
        let bulk: bool = syntax.bulk || host_arrays;
        let mut types: Vec<(Type, Span)> = Vec::new();
        for Target { place, .. } in &targets {
            types.push(match &place.ty {
                Type::Collection(ty) if bulk && ty.key() == Type::PLS_INTEGER => (ty.element.clone(), place.span),
                Type::Unknown => (Type::Unknown, place.span),
                ty if bulk => (
                    self.numbered(&codes::WRONG_TYPE, 497, place.span, format!("BULK COLLECT cannot fill {ty}")).ty,
                    place.span,
                ),
                ty => (ty.clone(), place.span),
            });
        }
        if let [(Type::Record(record), span)] = &types[..]
            && !record.object
        {
            types = record.fields.iter().map(|field: &Field| (field.ty.clone(), *span)).collect();
        }
        let hides_record: bool = matches!(types[..], [(Type::Unknown, _)]);
        match columns.filter(|columns: &&[Field]| !hides_record || columns.len() <= 1) {
            None => {}
            Some(columns) if columns.len() != types.len() => {
                let code = match columns.len() > types.len() {
                    _ if is_fetch => &codes::FETCH_COUNT,
                    true => &codes::NOT_ENOUGH_VALUES,
                    false => &codes::TOO_MANY_VALUES,
                };
                let noun: &str = if columns.len() == 1 { "column" } else { "columns" };
                self.error(
                    code,
                    syntax.span,
                    format!("a row has {} {noun}, and INTO takes {}", columns.len(), types.len()),
                );
            }
            Some(columns) => {
                let mismatch =
                    if is_fetch { (&codes::WRONG_TYPE, Some(386)) } else { (&codes::INCONSISTENT_TYPES, None) };
                self.renumbering(&[&codes::WRONG_TYPE], mismatch, |pass: &mut Self| {
                    columns.iter().zip(&types).for_each(|(column, (ty, span))| pass.require(*span, &column.ty, ty))
                });
                for (column, target) in columns.iter().zip(&targets) {
                    self.bind_of(&target.place).into_iter().for_each(|bind| bind.source = Some(column.clone()));
                }
            }
        }
        Into { bulk, targets }
    }

    /// `c%FOUND`, `SQL%ROWCOUNT`
    pub(in crate::check) fn cursor_attribute(&mut self, owner: Meaning, name: &Ident, span: Span) -> Meaning {
        if self.in_sql() {
            let message: &str = "SQL cannot read a cursor's attribute; assign it to a variable first";
            return self.error(&codes::STRAY_CHARACTER, span, message).into();
        }
        let implicit: bool = matches!(owner, Meaning::ImplicitCursor);
        let list = |name: &str, element: Type| {
            let kind = CollectionKind::Associative(Type::PLS_INTEGER);
            Type::Collection(Arc::new(CollectionType { name: name.into(), kind, element, not_null: false }))
        };
        let number = |name: &str| Field { name: name.into(), ty: Type::NUMBER, not_null: false };
        let (attribute, ty): (Attribute, Type) = match &*name.name {
            "FOUND" => (Attribute::Found, Type::Boolean),
            "NOTFOUND" => (Attribute::NotFound, Type::Boolean),
            "ISOPEN" => (Attribute::IsOpen, Type::Boolean),
            "ROWCOUNT" => (Attribute::RowCount, Type::NUMBER),
            "BULK_ROWCOUNT" if implicit => (Attribute::BulkRowCount, list("SQL%BULK_ROWCOUNT", Type::NUMBER)),
            "BULK_EXCEPTIONS" if implicit => (
                Attribute::BulkExceptions,
                list("SQL%BULK_EXCEPTIONS", Type::row(&[number("ERROR_INDEX"), number("ERROR_CODE")])),
            ),
            _ => return self.no_member(name, "a cursor", ["FOUND", "NOTFOUND", "ISOPEN", "ROWCOUNT"]).into(),
        };
        let cursor: Option<Box<Expr>> = (!implicit).then(|| Box::new(self.cursor_in(owner, span).0));
        Expr::new(ExprKind::Attribute(attribute, cursor), ty, span).into()
    }
}
