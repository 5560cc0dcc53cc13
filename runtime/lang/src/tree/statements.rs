//! Traversal of PL/SQL statements.

use super::{Argument, Block, Body, Expr, ForallIndexes, Into, LoopHead, Stmt, StmtKind};

impl Block {
    /// Visits every statement in the block, nested ones too.
    pub fn walk<'a>(&'a self, visit: &mut dyn FnMut(&'a Stmt)) {
        self.setup.iter().for_each(|statement: &Stmt| statement.walk(visit));
        [&self.body]
            .into_iter()
            .chain(self.handlers.iter().map(|handler| &handler.body))
            .for_each(|body| body.walk(visit));
    }
}

impl Body {
    pub fn walk<'a>(&'a self, visit: &mut dyn FnMut(&'a Stmt)) {
        self.statements.iter().for_each(|statement: &Stmt| statement.walk(visit));
    }
}

impl Stmt {
    /// Visits the statement and those inside it.
    pub fn walk<'a>(&'a self, visit: &mut dyn FnMut(&'a Stmt)) {
        visit(self);
        crate::with_stack(|| match &self.kind {
            StmtKind::Block(block) => block.walk(visit),
            StmtKind::If(branches, otherwise) => {
                branches.iter().map(|(_, body)| body).chain([otherwise]).for_each(|body| body.walk(visit))
            }
            StmtKind::Loop(_, _, body) => body.walk(visit),
            StmtKind::Forall(forall) => forall.statement.walk(visit),
            _ => {}
        });
    }

    /// Visits the statement's own whole expressions, its targets among them.
    pub fn each_expr<'a>(&'a self, visit: &mut dyn FnMut(&'a Expr)) {
        let places = |into: &'a Into| into.targets.iter().map(|target| &target.place);
        match &self.kind {
            StmtKind::Assign(target, value) => [&target.place, value].into_iter().for_each(visit),
            StmtKind::Append(super::Target { place: first, .. }, rest) | StmtKind::Reshape(_, first, rest) => {
                [first].into_iter().chain(rest).for_each(visit)
            }
            StmtKind::Call(call) => call.arguments.iter().for_each(|argument: &Argument| match argument {
                Argument::In(value) => visit(value),
                Argument::Out(target) | Argument::InOut(target) => visit(&target.place),
                Argument::Default => {}
            }),
            StmtKind::If(branches, _) => branches.iter().for_each(|(test, _)| visit(test)),
            StmtKind::Loop(_, head, _) => match &**head {
                LoopHead::Forever => {}
                LoopHead::While(test) => visit(test),
                LoopHead::Range { low: first, high: second, .. }
                | LoopHead::Cursor { cursor: first, source: second, .. } => [first, second].into_iter().for_each(visit),
            },
            StmtKind::Exit(_, value) | StmtKind::Continue(_, value) | StmtKind::Return(value) => {
                value.iter().for_each(visit)
            }
            StmtKind::Sql(sql, into) => {
                sql.body.each_expr(visit);
                into.iter().flat_map(places).for_each(visit);
            }
            StmtKind::Open { cursor, source, .. } => [cursor, source].into_iter().for_each(visit),
            StmtKind::Fetch { cursor, into, limit } => {
                [cursor].into_iter().chain(places(into)).chain(limit).for_each(visit)
            }
            StmtKind::Close(cursor) => visit(cursor),
            StmtKind::Execute(execute) => {
                let targets = execute.into.iter().chain(&execute.returning).flat_map(places);
                [&execute.text]
                    .into_iter()
                    .chain(execute.using.iter().map(|one| &one.value.place))
                    .chain(targets)
                    .for_each(visit)
            }
            StmtKind::Forall(forall) => match &forall.indexes {
                ForallIndexes::Range(low, high) => [low, high].into_iter().for_each(visit),
                ForallIndexes::IndicesOf(of, range) => {
                    [of].into_iter().chain(range.iter().flat_map(|(low, high)| [low, high])).for_each(visit)
                }
                ForallIndexes::ValuesOf(of) => visit(of),
            },
            StmtKind::Null | StmtKind::Block(_) | StmtKind::Goto(_) | StmtKind::Raise(_) | StmtKind::Control(_) => {}
        }
    }
}
