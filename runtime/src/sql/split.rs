//! DML as one query that finds all that will be written, and then the writes of each row.

use endexec_lang::error::Error;
use endexec_lang::tree::*;

use super::has_subquery;
use super::plan::Event;

/// A write that a statement asks for.
pub struct Wanted<'d> {
    pub target: &'d TableSource,
    pub event: Event,
    pub when: Option<Expr>,
    pub write: Option<&'d Write>,
}

fn both(first: Expr, second: Option<&Expr>) -> Option<Expr> {
    let span = first.span;
    Some(Expr::condition(ExprKind::And([first].into_iter().chain(second.cloned()).collect()), span))
}

fn insert(when: Option<Expr>, write: &Write) -> Wanted<'_> {
    Wanted { target: &write.target, event: Event::Insert, when, write: Some(write) }
}

pub fn wanted(dml: &Dml) -> Vec<Wanted<'_>> {
    match &dml.kind {
        DmlKind::Insert { writes, .. } => writes.iter().map(|(when, write)| insert(when.clone(), write)).collect(),
        DmlKind::Update(write, _) => vec![Wanted { event: Event::update(write), ..insert(None, write) }],
        DmlKind::Delete(target, _) => vec![Wanted { target, event: Event::Delete, when: None, write: None }],
        DmlKind::Merge(merge) => {
            let missing: Expr = merge.target.locator().swap_remove(0).is_null();
            let mut all: Vec<Wanted> = Vec::new();
            if let Some((when, write)) = &merge.update {
                let when: Option<Expr> = both(missing.clone().negated(), when.as_ref());
                all.push(Wanted { event: Event::update(write), ..insert(when.clone(), write) });
                let when: Option<Expr> =
                    when.filter(|_| merge.delete.is_some()).and_then(|when| both(when, merge.delete.as_ref()));
                all.extend(when.map(|when| Wanted {
                    target: &merge.target,
                    event: Event::Delete,
                    when: Some(when),
                    write: None,
                }));
            }
            all.extend(merge.insert.iter().map(|(when, write)| insert(both(missing.clone(), when.as_ref()), write)));
            all
        }
    }
}

fn lock_of(tables: Vec<TableSource>) -> Option<Lock> {
    Some(Lock { wait: Wait::Forever, tables, complete: true })
}

pub fn has_call(expr: &Expr) -> bool {
    expr.any(&mut |part: &Expr| matches!(part.kind, ExprKind::Call(_)))
}

impl Wanted<'_> {
    /// The columns that it sets. A value is computed only if the write takes place.
    pub fn values(&self) -> Vec<(usize, Expr)> {
        let guarded = |value: Expr| self.when.clone().map_or(value.clone(), |when: Expr| when.choose(value, None));
        self.write.iter().flat_map(|write| &write.values).map(|(at, value)| (*at, guarded(value.clone()))).collect()
    }

    /// What finds its row again, if that exists already.
    pub fn locator(&self) -> Vec<Expr> {
        if self.event == Event::Insert { Vec::new() } else { self.target.locator() }
    }

    /// Whether its rows count for SQL%ROWCOUNT.
    pub fn counts(&self, dml: &Dml) -> bool {
        self.event != Event::Delete || matches!(dml.kind, DmlKind::Delete(..))
    }

    /// The statement that gives these values to the row with this locator.
    pub fn of_row(&self, values: Vec<(usize, Expr)>, locator: Vec<Expr>) -> DmlKind {
        let same = |(own, given): (Expr, Expr)| own.compare(Comparison::Equal, given);
        let filter: Vec<Expr> = self.locator().into_iter().zip(locator).map(same).collect();
        let check: Vec<Expr> = self.write.map_or_else(Vec::new, |write: &Write| write.check.clone());
        let write = Write { target: self.target.clone(), values, check };
        match self.event {
            Event::Insert => DmlKind::Insert { rows: None, writes: vec![(None, write)] },
            Event::Update(_) => DmlKind::Update(write, filter),
            Event::Delete => DmlKind::Delete(write.target, filter),
        }
    }
}

fn joined(merge: &Merge, kind: JoinKind) -> Vec<Relation> {
    let (left, right) = (merge.source.clone(), Relation::Table(merge.target.clone()));
    vec![Relation::Join(Box::new(Join { kind, left, right, on: merge.on.clone() }))]
}

/// Locks the rows that a MERGE will update, which its outer join cannot.
pub fn locking_query(dml: &Dml) -> Option<Select> {
    let DmlKind::Merge(merge) = &dml.kind else { return None };
    let (from, lock) = (joined(merge, JoinKind::Inner), lock_of(vec![merge.target.clone()]));
    merge.update.is_some().then(|| Select { from, lock, ..Select::default() })
}

/// The query that gives `items` for each row of the statement.
pub fn finding_query(dml: &Dml, items: Vec<Expr>) -> (Vec<CommonTable>, Select) {
    let select: Select = match &dml.kind {
        DmlKind::Insert { rows: Some((id, query)), writes } => return inserted_rows(*id, query, items, writes.len()),
        DmlKind::Insert { rows: None, .. } => Select { items, from: vec![Relation::Dual(0)], ..Select::default() },
        DmlKind::Update(Write { target, .. }, filter) | DmlKind::Delete(target, filter) => {
            let (from, lock) = (vec![Relation::Table(target.clone())], lock_of(vec![target.clone()]));
            Select { id: target.id, items, from, filter: filter.clone(), lock, ..Select::default() }
        }
        DmlKind::Merge(merge) => {
            Select { items, from: joined(merge, JoinKind::Left), lock: lock_of(Vec::new()), ..Select::default() }
        }
    };
    (Vec::new(), select)
}

pub fn matched_twice() -> Error {
    Error::new(30926, "several source rows match one row that is to be updated")
}

/// The query of an INSERT with `items` as its select list. Sequences and stored functions in its own list come out
/// into the new one, where the engine computes them.
fn inserted_rows(id: SourceId, query: &Query, mut items: Vec<Expr>, writes: usize) -> (Vec<CommonTable>, Select) {
    let needs_engine =
        |item: &Expr| has_call(item) || item.any(&mut |part| matches!(part.kind, ExprKind::Sequence(..)));
    let opens = |select: &&Select| {
        let each_once: bool = writes == 1 || !select.items.iter().any(has_call) && select.groups.is_none();
        select.items.iter().any(needs_engine) && !select.distinct && each_once && !items.iter().any(has_subquery)
    };
    let Some(select) = query.as_select().filter(opens) else {
        let from: Vec<Relation> = vec![Relation::Query { id, query: Box::new(query.clone()), lateral: false }];
        return (Vec::new(), Select { items, from, ..Select::default() });
    };
    for item in &mut items {
        item.replace(&mut |part: &Expr| match part.kind {
            ExprKind::Column(column) if column.source == id => Some(select.items[column.index].clone()),
            _ => None,
        });
    }
    (query.with.clone(), Select { items, ..select.clone() })
}
