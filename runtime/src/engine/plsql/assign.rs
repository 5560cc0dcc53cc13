//! Assignment: initial values, fitting a value to a declared type, and finding the place to put it.

use std::sync::Arc;

use ecow::{EcoString, EcoVec};
use endexec_lang::error::{Error, Result};
use endexec_lang::tree::{Expr, ExprKind, Slot, Target};
use endexec_lang::types::{CollectionType, Field, Length, RecordType, Type};
use endexec_lang::value::{Collection, Key, Misfit, Small, Value, constrain, convert};

use super::collection::{check_room, elements_mut, null_key, outside_host_array};
use super::eval::{MAX_TEXT, overflow};
use super::exception::numbered;
use super::quick::{fitted, is_number};
use crate::db::failure::internal;
use crate::engine::{Cursor, Engine};

#[cold]
pub(super) fn null_refused() -> Error {
    Error::new(6502, "a NOT NULL variable cannot hold NULL")
}

#[cold]
fn misfit_error(misfit: Misfit, ty: &Type) -> Error {
    match misfit {
        Misfit::Range if *ty == Type::PLS_INTEGER => overflow(),
        Misfit::Range => Error::new(6502, "the number is outside the range of its variable"),
        Misfit::Precision => Error::new(6502, format!("the number has too many digits for {ty}")),
        Misfit::Length { actual, .. } => Error::new(6502, format!("a value of length {actual} is too long for {ty}")),
        Misfit::IntervalPrecision => Error::new(1873, format!("the interval has too many leading digits for {ty}")),
    }
}

/// The initial value of a type whose fields have no defaults.
fn blank(ty: &Type) -> Value {
    match ty {
        Type::Record(record) if !record.object => {
            Value::Record(record.fields.iter().map(|field: &Field| blank(&field.ty)).collect())
        }
        Type::Collection(collection) if collection.is_associative() => Value::Collection(Arc::default()),
        _ => Value::Null,
    }
}

fn has_defaults(ty: &Type) -> bool {
    matches!(ty, Type::Record(record) if record.defaults.iter().any(Option::is_some) || record.fields.iter().any(|field| has_defaults(&field.ty)))
}

/// The part of `root` that `place` names. Elements that are missing are made.
fn descend<'v>(root: &'v mut Value, place: &Expr, keys: &mut [(Key, Value)]) -> Result<&'v mut Value> {
    match (&place.kind, keys) {
        (ExprKind::Field(record, index), keys) => {
            let value: &mut Value = descend(root, record, keys)?;
            if value.is_null() {
                *value = blank(&record.ty);
            }
            let Value::Record(fields) = value else { return Err(numbered(6530)) };
            Ok(&mut fields.make_mut()[*index])
        }
        (ExprKind::Element(collection, _), [outer @ .., (key, initial)]) => {
            let Type::Collection(ty) = &collection.ty else { return Err(internal("an element is in no collection")) };
            let elements: &mut Collection = elements_mut(descend(root, collection, outer)?, ty)?;
            if !elements.exists(key) {
                check_room(elements, key, ty)?;
                elements.set(key.clone(), if initial.is_null() { blank(&place.ty) } else { std::mem::take(initial) });
            }
            elements.get_mut(key).ok_or_else(|| numbered(1403))
        }
        _ => Ok(root),
    }
}

impl Engine {
    pub(super) fn initial(&mut self, ty: &Type) -> Result<Value> {
        let Some(record) = ty.as_row() else { return Ok(blank(ty)) };
        let field = |(index, field): (usize, &Field)| match record.defaults.get(index) {
            Some(Some(default)) => self.eval(default),
            _ => self.initial(&field.ty),
        };
        record.fields.iter().enumerate().map(field).collect::<Result<EcoVec<Value>>>().map(Value::Record)
    }

    /// The checker has seen to it that a record or collection is of the type already.
    #[inline(always)]
    pub(super) fn fit_scalar(&mut self, value: Value, ty: &Type) -> Result<Value> {
        match (&value, ty) {
            (Value::Number(_), Type::Number(None)) | (Value::Boolean(_), Type::Boolean) => Ok(value),
            (Value::Record(_), Type::Record(_)) | (Value::Collection(_), Type::Collection(_)) => Ok(value),
            _ => self.fit(value, ty),
        }
    }

    /// Converts a value to a declared type, and gives it that type's length and scale.
    pub(in crate::engine) fn fit(&mut self, value: Value, ty: &Type) -> Result<Value> {
        let value: Value = match (value, ty) {
            (Value::Record(fields), Type::Record(record)) => return self.fit_record(fields.into_iter(), record),
            (Value::Collection(elements), Type::Collection(ty)) => return self.fit_collection(&elements, ty),
            (cursor @ Value::Handle(_), Type::Cursor(Some(row))) => {
                let columns: Arc<[Field]> = Cursor::from_value(&cursor).map(|own| own.columns()).unwrap_or_default();
                return if columns.is_empty() || columns.len() == row.fields.len() {
                    Ok(cursor)
                } else {
                    Err(numbered(6504))
                };
            }
            (Value::Null, _) => return Ok(blank(ty)),
            (Value::Text(text), Type::Varchar(_) | Type::Char(_)) if text.is_empty() => return Ok(Value::Null),
            (value, _) if value.family() == ty.family() => value,
            (value, _) => convert(&value, ty.family(), &self.context)?,
        };
        constrain(value, ty, &self.context).map_err(|misfit: Misfit| misfit_error(misfit, ty))
    }

    pub(super) fn fit_record(
        &mut self,
        values: impl ExactSizeIterator<Item = Value>,
        record: &RecordType,
    ) -> Result<Value> {
        if values.len() != record.fields.len() {
            return Err(numbered(6504));
        }
        let mut fields: EcoVec<Value> = EcoVec::with_capacity(values.len());
        for (value, field) in values.zip(&record.fields) {
            if field.not_null && value.is_null() && record.name.is_some() {
                return Err(null_refused());
            }
            fields.push(self.fit(value, &field.ty)?);
        }
        Ok(Value::Record(fields))
    }

    fn fit_collection(&mut self, elements: &Collection, ty: &CollectionType) -> Result<Value> {
        let mut fitted: Collection = Collection::default();
        for (key, value) in elements.entries() {
            fitted.set(key, self.fit(value.clone(), &ty.element)?);
        }
        Ok(Value::Collection(Arc::new(fitted)))
    }

    /// The value of an expression as a variable of this type holds it, if that is quick to find.
    #[inline(always)]
    pub(super) fn small_for(&self, value: &Expr, ty: &Type) -> Option<Small> {
        if is_number(ty) { fitted(self.machine.small(value)?, ty) } else { None }
    }

    #[inline(always)]
    pub(super) fn assign(&mut self, target: &Target, value: &Expr) -> Result<()> {
        match (self.small_for(value, &target.place.ty), &target.place.kind) {
            (Some(small), ExprKind::Variable(slot)) => self.variable(*slot)?.set_small(small),
            (Some(small), _) => self.place(&target.place)?.set_small(small),
            (None, _) => self.assign_any(target, value)?,
        }
        Ok(())
    }

    fn assign_any(&mut self, target: &Target, value: &Expr) -> Result<()> {
        let value: Value = self.machine.peek(value).cloned().map_or_else(|| self.compute(value), Ok)?;
        let value: Value = self.fit_scalar(value, &target.place.ty)?;
        self.store(target, value)
    }

    /// Assigns a value that fits.
    #[inline(always)]
    pub(super) fn store(&mut self, target: &Target, value: Value) -> Result<()> {
        if target.not_null && value.is_null() {
            return Err(null_refused());
        }
        match (&target.place.kind, &target.place.ty) {
            (_, Type::Collection(ty)) if ty.is_host_array() => self.store_host_array(&target.place, &value),
            (ExprKind::Variable(slot), _) => self.variable(*slot).map(|place: &mut Value| *place = value),
            _ => self.place(&target.place).map(|place: &mut Value| *place = value),
        }
    }

    /// A host array keeps its size, and the elements that are not assigned.
    fn store_host_array(&mut self, place: &Expr, value: &Value) -> Result<()> {
        match (self.place(place)?, value) {
            (Value::Collection(array), Value::Collection(elements)) if array.count() > 0 => {
                for (key, element) in elements.entries() {
                    *Arc::make_mut(array).get_mut(&key).ok_or_else(outside_host_array)? = element.clone();
                }
            }
            (array, _) => *array = value.clone(),
        }
        Ok(())
    }

    pub(super) fn place(&mut self, place: &Expr) -> Result<&mut Value> {
        let start: usize = self.machine.keys.len();
        let root: Result<Slot> = self.push_keys(place, true);
        let package: Result<usize> = match root {
            Ok(Slot::Package { unit, .. }) => self.package(unit),
            _ => Ok(0),
        };
        let super::Machine { stack, display, packages, keys, .. } = &mut self.machine;
        let found: Result<&mut Value> = root.and_then(|slot: Slot| {
            let root: &mut Value = match slot {
                Slot::Local { level, index } => &mut stack[display[level as usize % super::LEVELS] + index as usize],
                Slot::Package { index, .. } => &mut packages[package?].variables[index as usize],
            };
            descend(root, place, &mut keys[start..])
        });
        keys.truncate(start);
        found
    }

    /// Computes the subscripts on the way to a place, and gives its variable.
    fn push_keys(&mut self, place: &Expr, last: bool) -> Result<Slot> {
        match &place.kind {
            ExprKind::Variable(slot) => Ok(*slot),
            ExprKind::Field(record, _) => self.push_keys(record, false),
            ExprKind::Element(collection, key) => {
                let slot: Slot = self.push_keys(collection, false)?;
                let key: Key = match self.machine.index(key, &collection.ty) {
                    Some(index) => index,
                    None => self.key(key, &collection.ty)?.ok_or_else(null_key)?,
                };
                let initial: Value =
                    if !last && has_defaults(&place.ty) { self.initial(&place.ty)? } else { Value::Null };
                self.machine.keys.push((key, initial));
                Ok(slot)
            }
            _ => Err(internal("the target of an assignment is no variable")),
        }
    }

    /// `text := text || ...`, in place.
    pub(super) fn append(&mut self, target: &Target, parts: &[Expr]) -> Result<()> {
        let mut more: EcoString = EcoString::new();
        self.push_texts(parts, &mut more)?;
        let room: usize = match &target.place.ty {
            Type::Varchar(length) => length.map_or(MAX_TEXT, |length| length.count() as usize),
            _ => usize::MAX,
        };
        let place: &mut Value = match target.place.kind {
            ExprKind::Variable(slot) => self.variable(slot)?,
            _ => self.place(&target.place)?,
        };
        match place {
            Value::Text(text) if text.len() + more.len() <= room => text.push_str(&more),
            old => {
                let joined: Value = Value::text(EcoString::from(old.as_text().unwrap_or_default()) + more);
                let limit: Type = Type::Varchar(Some(Length::Bytes(MAX_TEXT as u32)));
                let value: Value =
                    self.fit(joined, if target.place.ty == Type::VARCHAR { &limit } else { &target.place.ty })?;
                self.store(target, value)?;
            }
        }
        Ok(())
    }
}
