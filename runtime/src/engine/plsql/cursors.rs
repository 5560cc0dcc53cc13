//! SQL in PL/SQL: SELECT INTO, DML, cursors and their attributes.

use std::sync::Arc;

use endexec_lang::error::{Error, Result};
use endexec_lang::tree::{Attribute, Body, Expr, Into, LabelId, Slot, Sql, SqlBody, Target};
use endexec_lang::types::Type;
use endexec_lang::value::{Collection, Value};

use super::Unit;
use super::collection::check_limit;
use super::exception::numbered;
use super::statement::Flow;
use crate::engine::cursor::not_open;
use crate::engine::{Cursor, Engine, Found};

/// The cursor `SQL`.
#[derive(Default)]
pub(super) struct Implicit {
    pub rows: Option<u64>,
    pub bulk_rows: Arc<Collection>,
    pub bulk_exceptions: Arc<Collection>,
}

/// The type of what one target takes from each row.
fn taken<'t>(into: &Into, target: &'t Target) -> &'t Type {
    match &target.place.ty {
        Type::Collection(ty) if into.bulk => &ty.element,
        other => other,
    }
}

/// How many columns the targets take.
pub(super) fn width(into: &Into) -> usize {
    match into.targets.first().map(|target: &Target| taken(into, target)) {
        Some(Type::Record(record)) if into.targets.len() == 1 && !record.object => record.fields.len(),
        _ => into.targets.len(),
    }
}

impl Engine {
    pub(super) fn sql_statement(&mut self, sql: &Sql, into: Option<&Into>) -> Result<()> {
        let unit: Arc<Unit> = self.machine.current.clone();
        let slot = &unit.plans[sql.id];
        self.machine.implicit.rows = Some(0);
        let rows: u64 = match (&sql.body, into) {
            (SqlBody::Query(_), Some(into)) if into.bulk => {
                let cursor: Cursor = self.open_query(sql, slot)?;
                self.fetch_bulk(&cursor, into, usize::MAX)?
            }
            (SqlBody::Query(_), Some(into)) => {
                return self.with_buffer(|engine: &mut Engine, row: &mut Vec<Value>| {
                    let found: Found = engine.first_row(sql, slot, row)?;
                    engine.store_only_row(into, found, row)
                });
            }
            (_, Some(into)) => self.atomically(|engine: &mut Engine| {
                let mut returned: Vec<Value> = Vec::new();
                let rows: u64 = engine.change(sql, slot, Some(&mut returned))?;
                engine.store_returned(into, returned).map(|()| rows)
            })?,
            (_, None) => self.change(sql, slot, None)?,
        };
        self.machine.implicit.rows = Some(rows);
        Ok(())
    }

    pub(super) fn store_only_row(&mut self, into: &Into, found: Found, row: &mut Vec<Value>) -> Result<()> {
        self.machine.implicit.rows = Some((found != Found::None).into());
        match found {
            Found::None => Err(numbered(1403)),
            Found::One => self.store_row(into, row),
            Found::Many => Err(numbered(1422)),
        }
    }

    /// The targets keep their values if no row was written.
    pub(super) fn store_returned(&mut self, into: &Into, mut values: Vec<Value>) -> Result<()> {
        match values.len() / width(into) {
            _ if into.bulk => self.store_rows(into, values),
            0 => Ok(()),
            1 => self.store_row(into, &mut values),
            _ => Err(numbered(1422)),
        }
    }

    fn store_row(&mut self, into: &Into, row: &mut Vec<Value>) -> Result<()> {
        if row.len() != width(into) {
            return Err(numbered(6504));
        }
        self.note_locators(into, row);
        if let [target] = &into.targets[..]
            && let Some(record) = target.place.ty.as_row()
        {
            let value: Value = self.fit_record(row.drain(..), record)?;
            return self.store(target, value);
        }
        for (target, value) in into.targets.iter().zip(row.drain(..)) {
            let value: Value = self.fit_scalar(value, &target.place.ty)?;
            self.store(target, value)?;
        }
        Ok(())
    }

    /// In Oracle, a LOB that a writing transaction has read leads back to its row.
    #[inline]
    fn note_locators(&mut self, into: &Into, row: &[Value]) {
        let is_lob = |ty: &Type| matches!(ty, Type::Clob | Type::Blob);
        for (target, value) in into.targets.iter().zip(row) {
            match target.place.ty.as_row() {
                Some(record) => record
                    .fields
                    .iter()
                    .zip(row)
                    .filter(|(field, _)| is_lob(&field.ty))
                    .for_each(|(_, value)| self.note_locator(value)),
                None if is_lob(&target.place.ty) => self.note_locator(value),
                None => {}
            }
        }
    }

    /// Fills the collections of BULK COLLECT with rows that stand one after the other.
    fn store_rows(&mut self, into: &Into, mut values: Vec<Value>) -> Result<()> {
        for (position, target) in into.targets.iter().enumerate() {
            let element = |row: &mut [Value]| match taken(into, target) {
                Type::Record(record) if into.targets.len() == 1 && !record.object => {
                    self.fit_record(row.iter_mut().map(std::mem::take), record)
                }
                ty => self.fit_scalar(std::mem::take(&mut row[position]), ty),
            };
            let elements: Vec<Value> = values.chunks_exact_mut(width(into)).map(element).collect::<Result<_>>()?;
            if let Type::Collection(ty) = &target.place.ty {
                check_limit(elements.len(), ty)
                    .map_err(|_| Error::new(22165, "there are more rows than the varray holds"))?;
            }
            self.store(target, Value::Collection(Arc::new(Collection::from_values(elements))))?;
        }
        Ok(())
    }

    /// Gives the number of rows fetched.
    pub(super) fn fetch_bulk(&mut self, cursor: &Cursor, into: &Into, limit: usize) -> Result<u64> {
        let (mut values, mut row, mut count): (Vec<Value>, Vec<Value>, usize) = Default::default();
        while count < limit && self.fetch(cursor, &mut row)? {
            if row.len() != width(into) {
                return Err(numbered(6504));
            }
            values.append(&mut row);
            count += 1;
        }
        cursor.set_found(count == limit)?;
        self.store_rows(into, values).map(|()| count as u64)
    }

    pub(super) fn open_static(&mut self, sql: &Sql) -> Result<Value> {
        let unit: Arc<Unit> = self.machine.current.clone();
        self.open_query(sql, &unit.plans[sql.id]).map(Cursor::into_value)
    }

    /// The cursor in a variable, which must be open.
    #[inline]
    pub(super) fn open_cursor_in(&mut self, variable: &Expr) -> Result<Cursor> {
        Cursor::from_value(&self.eval(variable)?).filter(Cursor::is_open).ok_or_else(not_open)
    }

    /// Variables that share a cursor go on sharing it when it is opened again.
    pub(super) fn open_into(&mut self, variable: &Expr, source: &Expr, reopen: bool) -> Result<Cursor> {
        let old: Option<Cursor> = Cursor::from_value(self.place(variable)?);
        if !reopen && old.as_ref().is_some_and(Cursor::is_open) {
            return Err(numbered(6511));
        }
        let new: Cursor = Cursor::from_value(&self.eval(source)?).ok_or_else(not_open)?;
        match old {
            Some(old) => old.take_over(&new).map(|()| old),
            None => self.place(variable).map(|place: &mut Value| *place = new.clone().into_value()).map(|()| new),
        }
    }

    pub(super) fn fetch_into(&mut self, variable: &Expr, into: &Into, limit: Option<&Expr>) -> Result<()> {
        let cursor: Cursor = self.open_cursor_in(variable)?;
        // The row stays, so that a handler can fetch it into other targets.
        if matches!(variable.ty, Type::Cursor(None)) && cursor.columns().len() != width(into) {
            return Err(numbered(6504));
        }
        if !into.bulk {
            return self.with_buffer(
                |engine: &mut Engine, row: &mut Vec<Value>| {
                    if engine.fetch(&cursor, row)? { engine.store_row(into, row) } else { Ok(()) }
                },
            );
        }
        let limit: usize = match limit.map(|limit: &Expr| self.bound(limit)).transpose()? {
            Some(..=0) => return Err(Error::new(6502, "LIMIT must be a positive number")),
            limit => limit.map_or(usize::MAX, |limit: i64| limit as usize),
        };
        self.fetch_bulk(&cursor, into, limit).map(drop)
    }

    pub(super) fn loop_over(
        &mut self,
        label: LabelId,
        row: Slot,
        variable: &Expr,
        source: &Expr,
        body: &Body,
    ) -> Result<Flow> {
        let (cursor, mut values): (Cursor, Vec<Value>) = (self.open_into(variable, source, false)?, Vec::new());
        let mut turns = || {
            while self.fetch(&cursor, &mut values)? {
                match self.variable(row)? {
                    Value::Record(fields) if fields.len() == values.len() => {
                        fields.make_mut().swap_with_slice(&mut values)
                    }
                    record => *record = Value::Record(values.drain(..).collect()),
                }
                if let Some(flow) = self.body(body)?.ends(label) {
                    return Ok(flow);
                }
            }
            Ok(Flow::Next)
        };
        let flow: Result<Flow> = turns();
        cursor.close();
        flow
    }

    pub(super) fn attribute(&mut self, attribute: Attribute, variable: Option<&Expr>) -> Result<Value> {
        let implicit: &Implicit = &self.machine.implicit;
        let (found, rows): (Option<bool>, Option<u64>) = match (attribute, variable) {
            (Attribute::BulkRowCount, _) => return Ok(Value::Collection(implicit.bulk_rows.clone())),
            (Attribute::BulkExceptions, _) => return Ok(Value::Collection(implicit.bulk_exceptions.clone())),
            (Attribute::IsOpen, None) => return Ok(false.into()),
            (Attribute::IsOpen, Some(variable)) => {
                return Ok(Cursor::from_value(&self.eval(variable)?).is_some_and(|cursor| cursor.is_open()).into());
            }
            (_, None) => (implicit.rows.map(|rows: u64| rows > 0), implicit.rows),
            (_, Some(variable)) => {
                self.open_cursor_in(variable).map(|cursor| (cursor.found(), Some(cursor.row_count())))?
            }
        };
        Ok(match attribute {
            Attribute::RowCount => rows.map_or(Value::Null, |rows: u64| (rows as i64).into()),
            _ => found.map_or(Value::Null, |found: bool| (found == (attribute == Attribute::Found)).into()),
        })
    }
}
