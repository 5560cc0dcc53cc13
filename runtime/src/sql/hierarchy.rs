//! CONNECT BY, as a recursive query.
//!
//! The rows are numbered in the order of siblings. Each row of the walk has a trail, the numbers from its root to
//! itself, which sorts the walk depth first and shows a loop.

use endexec_lang::error::{Error, Result};
use endexec_lang::tree::{Expr, ExprKind, Hierarchy, Pseudo, Relation, Select, SourceId};
use endexec_lang::types::{Family, Type};

use super::Lowerer;
use super::stage::{Rows, after_filter, collect, named};

/// The characters that each row adds to a trail.
const STEP: usize = 11;

/// What a walk reads and computes.
struct Walk<'h> {
    hierarchy: &'h Hierarchy,
    columns: Vec<Expr>,
    /// LEVEL, PRIOR and the like.
    pseudo: Vec<Expr>,
    /// Those of them that each row of the walk holds, after its columns.
    held: Vec<Expr>,
    numbered: String,
    name: String,
    /// One row has one order, and so needs no trail, whose size grows with the depth.
    single_row: bool,
}

fn pseudo_of(expr: &Expr) -> Option<(Pseudo, &[Expr])> {
    if let ExprKind::Pseudo(pseudo, _, operands) = &expr.kind { Some((*pseudo, operands)) } else { None }
}

fn is_single_row(from: &[Relation]) -> bool {
    from.iter().all(|relation: &Relation| match relation {
        Relation::Dual(_) => true,
        Relation::Query { query, .. } => {
            query.is_single_row()
                || query.as_select().is_some_and(|inner| inner.is_plain() && is_single_row(&inner.from))
        }
        _ => false,
    })
}

impl Lowerer<'_, '_> {
    pub(super) fn walked(&mut self, mut rows: Rows, select: &Select, hierarchy: &Hierarchy) -> Result<Rows> {
        let later = || after_filter(select).chain(&select.filter);
        let all = || later().chain(&hierarchy.start_with).chain([&hierarchy.connect_by]);
        let sources: Vec<SourceId> = Relation::source_ids(&select.from);
        let is_pseudo = |part: &Expr| pseudo_of(part).is_some() && part.source() == Some(select.id);
        let (mut columns, mut pseudo, mut held): (Vec<Expr>, Vec<Expr>, Vec<Expr>) = Default::default();
        collect(all(), &mut columns, &|part| {
            pseudo_of(part).is_none() && part.source().is_some_and(|id| sources.contains(&id))
        });
        collect(all(), &mut pseudo, &is_pseudo);
        collect(all(), &mut pseudo, &|part| {
            is_pseudo(part) && pseudo_of(part).is_some_and(|(kind, _)| kind == Pseudo::Level)
        });
        collect(later(), &mut held, &|part| {
            is_pseudo(part) && pseudo_of(part).is_some_and(|(_, operands)| !operands.is_empty())
        });
        if !hierarchy.joins.is_empty() {
            rows.text += &format!(" WHERE {}", self.conditions(&hierarchy.joins)?);
        }
        let number: String = format!("row_number() OVER ({})", self.order_clause(&hierarchy.siblings)?);
        let mut values: Vec<String> = self.exprs(&columns)?;
        values = values.into_iter().zip(&columns).map(|(sql, column)| self.canonical(sql, &column.ty)).collect();
        let step: String = format!("'/' || substr(CAST(10000000000 + {number} AS text), 2)");
        let numbered: String = format!("SELECT {}, {step} AS step {}", named(&values, 'k'), rows.text);
        let (base, name, single_row) = (self.stage_name(), self.stage_name(), is_single_row(&select.from));
        let walk = Walk { hierarchy, columns, pseudo, held, numbered: base, name, single_row };
        let (roots, children): (String, String) = (self.roots(&walk)?, self.children(&walk)?);
        let Walk { numbered: base, name, .. } = &walk;
        let order: &str = if single_row { "depth" } else { "trail" };
        let mut extra: String = String::new();
        let result: String = self.stage_name();
        self.bind_to(&result, &[&walk.columns[..], &walk.held].concat());
        for expr in &walk.pseudo {
            let column: &str = match pseudo_of(expr) {
                Some((Pseudo::Level, _)) => "depth",
                Some((Pseudo::IsLeaf, _)) => {
                    extra +=
                        &format!(", CASE WHEN lead(depth) OVER (ORDER BY {order}) > depth THEN 0 ELSE 1 END AS leaf");
                    "leaf"
                }
                Some((Pseudo::IsCycle, _)) if hierarchy.no_cycle => {
                    let parents: String =
                        format!("SELECT substr(trail, 1, length(trail) - {STEP}) FROM {name} WHERE looped");
                    extra += &format!(", CASE WHEN trail IN ({parents}) THEN 1 ELSE 0 END AS loops");
                    "loops"
                }
                Some((Pseudo::IsCycle, _)) => return Err(Error::new(30930, "CONNECT_BY_ISCYCLE needs NOCYCLE")),
                _ => continue,
            };
            self.computed.push((expr.clone(), self.number(&format!("{result}.{column}"))));
        }
        let with: String = format!("WITH RECURSIVE {base} AS ({numbered}), {name} AS ({roots} UNION ALL {children})");
        let text: String = format!("({with} SELECT *{extra} FROM {name} WHERE NOT looped) AS {result}");
        Ok(Rows { order: Some(format!("{result}.{order}")), ..Rows::from(text) })
    }

    /// Makes the columns and LEVEL those of the row `row`.
    fn stand_on(&mut self, walk: &Walk, row: &str, depth: &str) {
        self.bind_to(row, &walk.columns);
        for expr in &walk.pseudo {
            let kind: Option<Pseudo> = pseudo_of(expr).map(|(kind, _)| kind);
            if kind == Some(Pseudo::Level) || (kind == Some(Pseudo::RowNum) && walk.single_row) {
                self.computed.push((expr.clone(), self.number(depth)));
            }
        }
    }

    /// The select list of one half of the walk. `parent` is the row above, if there is one.
    fn walk_values(&mut self, walk: &Walk, parent: Option<&str>) -> Result<String> {
        let mut values: Vec<String> = self.exprs(&walk.columns)?;
        for expr in &walk.held {
            let above: Option<String> = parent.map(|parent: &str| format!("{parent}.k{}", values.len()));
            let sql: String = match (pseudo_of(expr), above) {
                (Some((Pseudo::Root, _)), Some(above)) => above,
                (Some((Pseudo::Root, [operand])), None) => self.expr(operand)?,
                (Some((Pseudo::Path, [value, separator])), above) => {
                    let (value, separator): (String, String) = (self.expr(value)?, self.expr(separator)?);
                    format!("{} || {separator} || coalesce({value}, '')", above.as_deref().unwrap_or("''"))
                }
                _ => self.expr(expr)?,
            };
            values.push(self.canonical(sql, &expr.ty));
        }
        Ok(named(&values, 'k'))
    }

    fn priors<'w>(walk: &'w Walk) -> impl Iterator<Item = (&'w Expr, &'w Expr)> {
        walk.pseudo.iter().filter_map(|expr: &Expr| match pseudo_of(expr) {
            Some((Pseudo::Prior, [operand])) => Some((expr, operand)),
            _ => None,
        })
    }

    fn roots(&mut self, walk: &Walk) -> Result<String> {
        let (outer, row): (usize, String) = (self.computed.len(), self.stage_name());
        self.stand_on(walk, &row, "1");
        for (prior, _) in Self::priors(walk) {
            self.computed.push((prior.clone(), self.null(prior.ty.family())));
        }
        let start: String = self.conditions(walk.hierarchy.start_with.as_slice())?;
        let trail: String = self.canonical(format!("{row}.step"), &Type::VARCHAR);
        let values: String = self.walk_values(walk, None)?;
        self.computed.truncate(outer);
        let own: String = format!("1 AS depth, {trail} AS trail, false AS looped");
        Ok(format!("SELECT {values}, {own} FROM {} AS {row} WHERE {start}", walk.numbered))
    }

    fn children(&mut self, walk: &Walk) -> Result<String> {
        let (outer, parent, row): (usize, String, String) = (self.computed.len(), self.stage_name(), self.stage_name());
        self.stand_on(walk, &parent, &format!("{parent}.depth"));
        let mut priors: Vec<(Expr, String)> = Vec::new();
        // A value that is new for each row, such as a random one, keeps Oracle from seeing a loop.
        let (mut linked, mut fresh): (bool, bool) = (false, false);
        for (prior, operand) in Self::priors(walk) {
            let connects: bool = walk.hierarchy.connect_by.any(&mut |part: &Expr| part == prior);
            let steady: bool = self.linker.is_steady(operand)?;
            (linked, fresh) = (linked || connects, fresh || (connects && !steady));
            let sql: String =
                if steady || super::reads_rows(operand) { self.expr(operand)? } else { self.any_value(operand)? };
            priors.push((prior.clone(), sql));
        }
        self.computed.extend(priors);
        self.stand_on(walk, &row, &format!("{parent}.depth + 1"));
        let connect: String = self.condition(&walk.hierarchy.connect_by)?;
        let values: String = self.walk_values(walk, Some(&parent))?;
        self.computed.truncate(outer);
        let seen: String =
            format!("{}({parent}.trail, {row}.step) > 0", if self.is_sqlite() { "instr" } else { "strpos" });
        let looped: String = match walk.hierarchy.no_cycle {
            _ if !linked || fresh => "false".into(),
            true => seen,
            false => {
                let failure: String =
                    self.raise(&Error::new(1436, "CONNECT BY has found a loop in the rows"), Family::Boolean);
                format!("CASE WHEN {seen} THEN {failure} ELSE false END")
            }
        };
        let trail: String =
            if walk.single_row { format!("{parent}.trail") } else { format!("{parent}.trail || {row}.step") };
        let rows: String = format!("{} AS {parent} JOIN {} AS {row} ON {connect}", walk.name, walk.numbered);
        Ok(format!("SELECT {values}, {parent}.depth + 1, {trail}, {looped} FROM {rows} WHERE NOT {parent}.looped"))
    }

    /// One value of something random, which serves where it is only there to differ.
    fn any_value(&mut self, operand: &Expr) -> Result<String> {
        if self.binding == super::Binding::Inline { self.expr(operand) } else { self.parameter(operand) }
    }
}
