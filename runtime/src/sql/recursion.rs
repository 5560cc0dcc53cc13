//! Finds the cycles of a recursive WITH, which neither database would ever leave.
//!
//! As in Oracle, a row is in a cycle if an ancestor has its values in the columns that the recursive half tests. Each
//! row carries those of one ancestor, which is replaced whenever the depth has doubled (Brent's method).

use endexec_lang::error::{Error, Result};
use endexec_lang::tree::*;
use endexec_lang::types::{Family, Field, Type};

use super::Lowerer;

/// The source through which a half reads the rows so far.
fn own_rows(select: &Select, common: SourceId) -> Option<SourceId> {
    let mut found: Option<SourceId> = None;
    for relation in &select.from {
        relation.each_source(false, &mut |source, id, _| {
            found = found.or(matches!(source, Relation::Common(_, of) if *of == common).then_some(id))
        });
    }
    found
}

fn halves(query: &mut Query) -> Option<Vec<&mut Select>> {
    let QueryBody::Set(first, rest) = &mut query.body else { return None };
    let all = [&mut **first].into_iter().chain(rest.iter_mut().map(|(_, query)| query));
    all.map(|half: &mut Query| if let QueryBody::Select(select) = &mut half.body { Some(&mut **select) } else { None })
        .collect()
}

fn tested_columns(select: &Select, rows: SourceId, tested: &mut Vec<usize>) {
    let mut note = |test: &Expr| {
        test.walk(&mut |part: &Expr| {
            tested.extend(if let ExprKind::Column(column) = part.kind {
                Some(column).filter(|own| own.source == rows).map(|own| own.index)
            } else {
                None
            });
            true
        });
    };
    select.filter.iter().for_each(&mut note);
    select.from.iter().for_each(|relation: &Relation| relation.each_expr(&mut note));
}

impl Lowerer<'_, '_> {
    /// The query with further columns: the depth, the depth at which the ancestor is replaced, and its values.
    pub(super) fn with_cycle_check(&mut self, common: &CommonTable) -> Result<Query> {
        let (mut query, mut tested): (Query, Vec<usize>) = (common.query.clone(), Vec::new());
        let mut fields: Vec<Field> = query.columns.clone();
        let Some(halves) = halves(&mut query) else { return Ok(common.query.clone()) };
        halves.iter().for_each(|half| {
            own_rows(half, common.id).into_iter().for_each(|rows| tested_columns(half, rows, &mut tested))
        });
        tested.sort_unstable();
        tested.dedup();
        let width: usize = fields.len();
        if tested.is_empty() {
            tested.extend(0..width);
        }
        let counter = Field { name: Default::default(), ty: Type::NUMBER, not_null: true };
        fields.extend(
            [counter.clone(), counter]
                .into_iter()
                .chain(tested.iter().map(|at: &usize| common.query.columns[*at].clone())),
        );
        let number = |value: i64| Expr::integer(value, Default::default());
        let failure: Expr = Expr::new(ExprKind::Locator(common.id), Type::NUMBER, Default::default());
        let error: Error = Error::new(32044, "the recursive query has found a cycle in its rows");
        self.computed.push((failure.clone(), self.raise(&error, Family::Number)));
        for half in halves {
            let Some(rows) = own_rows(half, common.id) else {
                half.items.extend([number(1), number(1)]);
                half.items.extend(
                    fields[width + 2..].iter().map(|field: &Field| Expr::null(field.ty.clone(), Default::default())),
                );
                continue;
            };
            let column = |at: usize| Expr::column(rows, at, &fields[at], Default::default());
            let pairs = || tested.iter().zip(width + 2..).map(|(own, kept)| (column(*own), column(kept)));
            let all = |parts: Vec<Expr>| Expr::condition(ExprKind::And(parts), Default::default());
            let same = |(own, kept): (Expr, Expr)| {
                let both_null: Expr = all(vec![own.clone().is_null(), kept.clone().is_null()]);
                Expr::condition(ExprKind::Or(vec![own.compare(Comparison::Equal, kept), both_null]), Default::default())
            };
            let repeats: Expr =
                all(pairs().map(same).chain([column(width).compare(Comparison::Greater, number(1))]).collect());
            let doubled: Expr = column(width).compare(Comparison::Equal, column(width + 1));
            let counted = |at: usize| Expr { ty: Type::Number(Some((18, 0))), ..column(at) };
            half.items.push(repeats.choose(failure.clone(), Some(counted(width).apply(Operator::Add, number(1)))));
            half.items.push(
                doubled.clone().choose(counted(width).apply(Operator::Multiply, number(2)), Some(column(width + 1))),
            );
            half.items.extend(pairs().map(|(own, kept)| doubled.clone().choose(own, Some(kept))));
        }
        Ok(Query { columns: fields, ..query })
    }
}
