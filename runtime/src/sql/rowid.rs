//! ROWIDs: six letters that stand for the table, and then the row's number in twelve digits.
//!
//! In a table that endexec did not make, the primary key takes the place of the number.

use std::sync::Arc;

use endexec_lang::Name;
use endexec_lang::builtins::postgres::raise;
use endexec_lang::catalog::{Table, digest};
use endexec_lang::error::{Error, Result};
use endexec_lang::tree::{Comparison, Expr, ExprKind, Fitting, SourceId, TableSource};
use endexec_lang::types::{Family, Type};
use endexec_lang::value::{DateTime, Number, Value};

use super::{Lowerer, reads_rows};
use crate::db::failure::internal;
use crate::db::physical::ROWID_COLUMN;

const TAG_LENGTH: usize = 6;
/// Stands between the columns of a key.
const SEPARATOR: &str = "\u{1f}";

fn tag(table: &Table) -> String {
    let digits = std::iter::successors(Some(digest(&table.name)), |rest: &u32| Some(rest / 26));
    digits.take(TAG_LENGTH).map(|rest: u32| char::from(b'A' + (rest % 26) as u8)).collect()
}

/// The ROWID of the row that has this locator.
pub fn of_locator(table: &Table, locator: &[Value]) -> Result<Value> {
    let part = |value: &Value| match value {
        Value::Number(number) if !number.is_negative() => Ok(format!("{:0>12}", number.to_string())),
        Value::Number(number) => Ok(number.to_string()),
        Value::Text(text) => Ok(text.to_string()),
        Value::Date(time) | Value::Timestamp(time) => Ok(time.micros().to_string()),
        _ => Err(Error::unsupported(format_args!("CURRENT OF with the key that {} has", table.name))),
    };
    Ok(Value::text(tag(table) + &locator.iter().map(part).collect::<Result<Vec<String>>>()?.join(SEPARATOR)))
}

/// The part of a locator that `selector`, a tag and a position, names. It is NULL in the ROWID of another table.
pub fn locator_part(rowid: &Value, selector: &str, ty: &Type) -> Result<Value> {
    let Some(text) = rowid.as_text() else { return Ok(Value::Null) };
    let malformed = || Error::new(1410, format!("'{text}' is not a ROWID"));
    let (own, key): (&str, &str) = text.trim_end_matches(' ').split_at_checked(TAG_LENGTH).ok_or_else(malformed)?;
    let (wanted, position): (&str, &str) = selector.split_at(TAG_LENGTH);
    if own != wanted {
        return if own.bytes().all(|byte: u8| byte.is_ascii_uppercase()) { Ok(Value::Null) } else { Err(malformed()) };
    }
    let part: &str = key.split(SEPARATOR).nth(position.parse().unwrap_or(0)).ok_or_else(malformed)?;
    let time = || DateTime::from_micros(part.parse().ok()?);
    let value: Option<Value> = match ty.family() {
        Family::Number => Number::parse(part).map(Value::Number),
        Family::Date => time().map(Value::Date),
        Family::Timestamp => time().map(Value::Timestamp),
        _ => Some(Value::text(part)),
    };
    value.ok_or_else(malformed)
}

impl Lowerer<'_, '_> {
    fn source(&self, id: SourceId) -> Result<(Arc<Table>, String)> {
        self.sources.get(&id).cloned().ok_or_else(|| internal("a ROWID has no table"))
    }

    pub(super) fn rowid(&mut self, id: SourceId) -> Result<String> {
        let (table, qualifier): (Arc<Table>, String) = self.source(id)?;
        let (tag, own): (String, String) = (tag(&table), format!("{qualifier}{ROWID_COLUMN}"));
        if self.is_sqlite() {
            return Ok(format!("('{tag}' || substr(1000000000000 + {own}, 2))"));
        }
        if table.foreign.is_none() {
            return Ok(format!("('{tag}' || lpad({own}::text, 12, '0'))"));
        }
        match &(TableSource { id, table: table.clone() }).locator()[..] {
            [key] if key.ty.family() == Family::Number => {
                let key: String = self.expr(key)?;
                let failure: String = raise(3001, "endexec does not support a ROWID for a key with this value", &key);
                let fits: String = format!("{key} BETWEEN 0 AND 999999999999 AND {key} = trunc({key})");
                Ok(format!("('{tag}' || lpad((CASE WHEN {fits} THEN trunc({key}) ELSE {failure} END)::text, 12, '0'))"))
            }
            _ => Err(self.refusal(format_args!("ROWID of {}, whose primary key is not one number,", table.name))),
        }
    }

    pub(super) fn locator(&mut self, id: SourceId) -> Result<String> {
        let (table, qualifier): (Arc<Table>, String) = self.source(id)?;
        match &table.foreign {
            None => Ok(self.number(&format!("{qualifier}{ROWID_COLUMN}"))),
            Some(foreign) if foreign.is_view => Err(self.refusal("changing a view of the server's own row by row")),
            // Each partition numbers its places afresh.
            Some(_) => Ok(format!("({qualifier}ctid::text || ' ' || {qualifier}tableoid::text)")),
        }
    }

    /// Finds a row by its ROWID or its locator, through an index.
    pub(super) fn row_test(&mut self, comparison: Comparison, row: &Expr, value: &Expr) -> Result<Option<String>> {
        let staged: bool = self.computed.iter().any(|(known, _)| known.kind == row.kind);
        let Some(id) = row.source().filter(|_| comparison == Comparison::Equal && !staged) else { return Ok(None) };
        let (table, qualifier): (Arc<Table>, String) = self.source(id)?;
        if let ExprKind::Locator(_) = row.kind {
            return Ok(Some(match table.foreign {
                None => format!("({qualifier}{ROWID_COLUMN} = {})", self.integer(value, "bigint")?),
                Some(_) => {
                    let locator: String = self.expr(value)?;
                    let part = |at: u8| format!("split_part({locator}, ' ', {at})");
                    format!("({qualifier}ctid = {}::tid AND {qualifier}tableoid = {}::oid)", part(1), part(2))
                }
            }));
        }
        if reads_rows(value) || !self.is_parameter(value)? {
            if table.foreign.is_some() {
                return Ok(None);
            }
            let (text, tag): (String, String) = (self.expr(value)?, tag(&table));
            let number: String = format!("CASE WHEN substr({text}, 1, 6) = '{tag}' THEN substr({text}, 7) END");
            return Ok(Some(format!("({qualifier}{ROWID_COLUMN} = CAST({number} AS bigint))")));
        }
        let test = |(position, part): (usize, Expr)| {
            let selector: Name = format!("{}{position}", tag(&table)).into();
            let wanted: Expr = value.clone().fit(Fitting::RowNumber(selector), part.ty.unconstrained());
            let padded: bool = matches!(part.ty, Type::Char(_));
            Expr::condition(ExprKind::Compare(Comparison::Equal, padded, Box::new([part, wanted])), value.span)
        };
        let tests: Vec<Expr> =
            TableSource { id, table: table.clone() }.locator().into_iter().enumerate().map(test).collect();
        self.conditions(&tests).map(Some)
    }
}
