//! Turns the conditions that carry `(+)` into LEFT JOINs.

use crate::check::pass::Pass;
use crate::diagnostic::{Span, codes};
use crate::tree::{Expr, Join, JoinKind, Relation, Select, SourceId};

/// A table whose rows may be missing.
struct Optional {
    source: SourceId,
    on: Vec<Expr>,
    /// The tables that its conditions read.
    needs: Vec<SourceId>,
}

fn join(kind: JoinKind, left: Relation, right: Relation, on: Vec<Expr>) -> Relation {
    Relation::Join(Box::new(Join { kind, left, right, on }))
}

impl Pass<'_> {
    pub(super) fn join_marked_tables(&mut self, select: &mut Select) {
        if self.sql.outer_marks.is_empty() {
            return;
        }
        let sources: Vec<SourceId> = Relation::source_ids(&select.from);
        let marks: Vec<(SourceId, Span)> =
            self.sql.outer_marks.extract_if(.., |(source, _)| sources.contains(source)).collect();
        let Some(&(_, first)) = marks.first() else { return };
        if sources.len() != select.from.len() {
            self.numbered(&codes::BAD_OUTER_JOIN, 25156, first, "`(+)` cannot be combined with JOIN");
            return;
        }
        let mut optionals: Vec<Optional> = Vec::new();
        for condition in std::mem::take(&mut select.filter) {
            let mut marked = marks.iter().filter(|(_, at)| condition.span.contains(*at)).map(|(source, _)| *source);
            let Some(source) = marked.next() else {
                select.filter.push(condition);
                continue;
            };
            if marked.any(|other: SourceId| other != source) {
                self.numbered(&codes::BAD_OUTER_JOIN, 1468, condition.span, "one condition has `(+)` on two tables");
            }
            let at: usize = optionals.iter().position(|known| known.source == source).unwrap_or_else(|| {
                optionals.push(Optional { source, on: Vec::new(), needs: Vec::new() });
                optionals.len() - 1
            });
            optionals[at].needs.extend(condition.sources_among(&sources).into_iter().filter(|other| *other != source));
            optionals[at].on.push(condition);
        }
        // Without a second table, `(+)` means nothing.
        select
            .filter
            .extend(optionals.extract_if(.., |optional| optional.needs.is_empty()).flat_map(|optional| optional.on));
        let mut waiting: Vec<(SourceId, Relation)> =
            sources.into_iter().zip(std::mem::take(&mut select.from)).collect();
        let required = waiting.extract_if(.., |(id, _)| optionals.iter().all(|optional| optional.source != *id));
        let mut joined: Option<Relation> =
            required.map(|(_, relation)| relation).reduce(|left, right| join(JoinKind::Inner, left, right, Vec::new()));
        while !optionals.is_empty() {
            let ready =
                optionals.iter().position(|optional| waiting.iter().all(|(id, _)| !optional.needs.contains(id)));
            let (Some(ready), Some(left)) = (ready, joined.take()) else {
                self.numbered(&codes::BAD_OUTER_JOIN, 1416, first, "these tables are outer-joined to each other");
                return;
            };
            let Optional { source, on, .. } = optionals.remove(ready);
            joined = waiting
                .extract_if(.., |(id, _)| *id == source)
                .last()
                .map(|(_, right)| join(JoinKind::Left, left, right, on));
        }
        select.from.extend(joined);
    }
}
