//! Subqueries as values and in conditions.

use endexec_lang::error::Result;
use endexec_lang::tree::{Comparison, Quantified, Quantifier, Query};

use super::Lowerer;

/// The comparison that holds where this one is false.
fn opposite(comparison: Comparison) -> Comparison {
    match comparison {
        Comparison::Equal => Comparison::NotEqual,
        Comparison::NotEqual => Comparison::Equal,
        Comparison::Less => Comparison::GreaterOrEqual,
        Comparison::LessOrEqual => Comparison::Greater,
        Comparison::Greater => Comparison::LessOrEqual,
        Comparison::GreaterOrEqual => Comparison::Less,
    }
}

/// SQLite has no ANY. A value compares so with some row if it does with the least or the greatest.
fn any_of(value: &str, comparison: Comparison, column: &str, rows: &str) -> String {
    let test = |extreme: &str| format!("{value} {} (SELECT {extreme}({column}) {rows})", comparison.symbol());
    let found: String = match comparison {
        Comparison::Equal => return format!("({value} IN (SELECT {column} {rows}))"),
        Comparison::NotEqual => format!("{} OR {}", test("min"), test("max")),
        Comparison::Less | Comparison::LessOrEqual => test("max"),
        Comparison::Greater | Comparison::GreaterOrEqual => test("min"),
    };
    let unknown: String = format!("(SELECT nullif(count(*) > count({column}), 1) {rows})");
    format!("(EXISTS (SELECT 1 {rows}) AND ({found} OR {unknown}))")
}

impl Lowerer<'_, '_> {
    pub(super) fn scalar_subquery(&mut self, query: &Query) -> Result<String> {
        let sql: String = self.query(query)?;
        let checked: bool = !self.is_sqlite() || query.is_single_row();
        Ok(if checked { format!("({sql})") } else { format!("(SELECT oracle_single(c0) FROM ({sql}))") })
    }

    pub(super) fn quantified(&mut self, test: &Quantified) -> Result<String> {
        let rows: String = format!("FROM {}", self.derived(test.source, &test.query)?);
        let ordered: bool = !matches!(test.comparison, Comparison::Equal | Comparison::NotEqual);
        let (mut values, mut columns): (Vec<String>, Vec<String>) = (Vec::new(), Vec::new());
        for (value, column, padded) in &test.pairs {
            let key: String = self.comparable_as_stored(value).map_or_else(|| self.key(value, *padded), Ok)?;
            values.push(if ordered { self.collated(key, &value.ty) } else { key });
            columns.push(self.comparable_as_stored(column).map_or_else(|| self.key(column, *padded), Ok)?);
        }
        let (value, column): (String, String) = (format!("({})", values.join(", ")), columns.join(", "));
        Ok(match (self.is_sqlite(), test.quantifier) {
            (true, Quantifier::Any) => any_of(&value, test.comparison, &column, &rows),
            (true, Quantifier::All) => format!("(NOT {})", any_of(&value, opposite(test.comparison), &column, &rows)),
            (false, quantifier) => {
                let quantifier: &str = if quantifier == Quantifier::Any { "ANY" } else { "ALL" };
                format!("({value} {} {quantifier} (SELECT {column} {rows}))", test.comparison.symbol())
            }
        })
    }
}
