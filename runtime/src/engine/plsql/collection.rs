//! The rules of each kind of collection: subscripts, methods and constructors.

use std::sync::Arc;

use endexec_lang::error::{Error, Result};
use endexec_lang::tree::{Expr, Method, Reshape};
use endexec_lang::types::{CollectionKind, CollectionType, Family, Type};
use endexec_lang::value::{Collection, Key, Value};

use super::assign::null_refused;
use super::eval::pls_integer;
use super::exception::numbered;
use crate::db::failure::internal;
use crate::engine::Engine;

/// The most elements that EXTEND adds at once, which take some gigabytes.
const MAX_EXTENSION: usize = 1 << 28;

const MAX_PIPED: usize = 5_000_000;

#[cold]
pub(super) fn null_key() -> Error {
    Error::new(6502, "the subscript is NULL")
}

#[cold]
pub(super) fn outside_host_array() -> Error {
    Error::new(6513, "the subscript is outside the host array")
}

#[inline]
fn type_of(collection: &Expr) -> Result<&CollectionType> {
    if let Type::Collection(ty) = &collection.ty { Ok(ty) } else { Err(internal("a collection is of no known type")) }
}

/// The type of the subscripts, if they are text.
#[inline(always)]
pub(super) fn text_key(ty: &CollectionType) -> Option<&Type> {
    match &ty.kind {
        CollectionKind::Associative(declared) if declared.family() == Family::Text => Some(declared),
        _ => None,
    }
}

#[inline]
pub(super) fn elements_mut<'v>(value: &'v mut Value, ty: &CollectionType) -> Result<&'v mut Collection> {
    if ty.is_associative() && !matches!(value, Value::Collection(_)) {
        *value = Value::Collection(Arc::default());
    }
    if let Value::Collection(elements) = value { Ok(Arc::make_mut(elements)) } else { Err(numbered(6531)) }
}

/// Fails unless a missing element could be there.
#[inline]
pub(super) fn check_room(elements: &Collection, key: &Key, ty: &CollectionType) -> Result<()> {
    match (&ty.kind, key) {
        (CollectionKind::Associative(_), _) | (_, Key::Text(_)) => Ok(()),
        (CollectionKind::HostArray, _) => Err(outside_host_array()),
        (_, Key::Int(..=0)) => Err(numbered(6532)),
        (CollectionKind::Varray(limit), Key::Int(index)) if *index as u32 > *limit => Err(numbered(6532)),
        (_, Key::Int(index)) if *index as usize > elements.extent() => Err(numbered(6533)),
        _ => Ok(()),
    }
}

pub(super) fn check_limit(size: usize, ty: &CollectionType) -> Result<()> {
    if matches!(ty.kind, CollectionKind::Varray(limit) if size > limit as usize) { Err(numbered(6532)) } else { Ok(()) }
}

impl Engine {
    /// A subscript of a collection of this type.
    #[inline]
    pub(super) fn key(&mut self, key: &Expr, collection: &Type) -> Result<Option<Key>> {
        if let Type::Collection(ty) = collection
            && let Some(declared) = text_key(ty)
        {
            let value: Value = self.eval(key)?;
            return Ok(if let Value::Text(text) = self.fit(value, declared)? { Some(Key::Text(text)) } else { None });
        }
        self.number(key)?.map(|number| pls_integer(&number).map(Key::Int)).transpose()
    }

    /// Lends the value of an expression to `look`, without a copy if it is stored somewhere.
    #[inline(always)]
    pub(super) fn look_at<T>(&mut self, expr: &Expr, look: impl FnOnce(&Value) -> Result<T>) -> Result<T> {
        match self.machine.peek(expr) {
            Some(value) => look(value),
            None => look(&self.eval(expr)?),
        }
    }

    pub(super) fn element(&mut self, collection: &Expr, key: &Expr) -> Result<Value> {
        let key: Key = self.key(key, &collection.ty)?.ok_or_else(null_key)?;
        self.look_at(collection, |value: &Value| match value {
            Value::Collection(elements) => match elements.get(&key) {
                Some(element) => Ok(element.clone()),
                None => check_room(elements, &key, type_of(collection)?).and(Err(numbered(1403))),
            },
            _ => Err(numbered(if type_of(collection)?.is_associative() { 1403 } else { 6531 })),
        })
    }

    pub(super) fn method(&mut self, method: Method, operands: &[Expr]) -> Result<Value> {
        let (collection, empty): (&Expr, Collection) = (&operands[0], Collection::default());
        let key: Option<Key> = operands.get(1).map_or(Ok(None), |key: &Expr| self.key(key, &collection.ty))?;
        let ty: &CollectionType = type_of(collection)?;
        self.look_at(collection, |value: &Value| {
            let elements: &Collection = match value {
                Value::Collection(elements) => elements,
                _ if method == Method::Exists || ty.is_associative() => &empty,
                _ => return Err(numbered(6531)),
            };
            let found: Option<Key> = match (method, &ty.kind) {
                (Method::Count, _) => return Ok((elements.count() as i64).into()),
                (Method::Exists, _) => return Ok(key.is_some_and(|key: Key| elements.exists(&key)).into()),
                (Method::Limit, CollectionKind::Varray(limit)) => Some(Key::Int(*limit as i32)),
                (Method::Limit, _) => None,
                (Method::First, _) => elements.first(),
                (Method::Last, _) => elements.last(),
                (Method::Next, _) => key.and_then(|key: Key| elements.next(&key)),
                (Method::Prior, _) => key.and_then(|key: Key| elements.prior(&key)),
            };
            Ok(found.map_or(Value::Null, Value::from))
        })
    }

    pub(super) fn construct(&mut self, parts: &[Expr], ty: &Type) -> Result<Value> {
        if matches!(ty, Type::Collection(ty) if ty.is_associative()) {
            let mut elements: Collection = Collection::default();
            for pair in parts.chunks_exact(2) {
                elements.set(self.key(&pair[0], ty)?.ok_or_else(null_key)?, self.eval(&pair[1])?);
            }
            return Ok(Value::Collection(Arc::new(elements)));
        }
        let values: Vec<Value> = self.eval_all(parts)?;
        let Type::Collection(ty) = ty else { return Ok(Value::Record(values.into())) };
        check_limit(values.len(), ty)?;
        if ty.not_null && values.iter().any(Value::is_null) {
            return Err(null_refused());
        }
        Ok(Value::Collection(Arc::new(Collection::from_values(values))))
    }

    pub(super) fn reshape(&mut self, reshape: Reshape, collection: &Expr, arguments: &[Expr]) -> Result<()> {
        let ty: &CollectionType = type_of(collection)?;
        if reshape == Reshape::Push {
            let row: Value = self.eval(&arguments[0])?;
            let rows: &mut Collection = elements_mut(self.place(collection)?, ty)?;
            rows.extend(1, row);
            let endless =
                || Error::new(6500, format!("a pipelined function runs to its end, and can give {MAX_PIPED} rows"));
            return if rows.count() > MAX_PIPED { Err(endless()) } else { Ok(()) };
        }
        let mut keys: [Option<Key>; 2] = [None, None];
        for (key, argument) in keys.iter_mut().zip(arguments) {
            *key = self.key(argument, &collection.ty)?;
        }
        let filler: Value = if reshape == Reshape::Extend { self.initial(&ty.element)? } else { Value::Null };
        let elements: &mut Collection = elements_mut(self.place(collection)?, ty)?;
        let count: usize = match &keys[0] {
            _ if keys[..arguments.len()].contains(&None) => return Ok(()),
            Some(Key::Int(..0)) if reshape != Reshape::Delete => {
                return Err(Error::new(6502, "the number of elements is negative"));
            }
            Some(Key::Int(count)) => *count as usize,
            _ => 1,
        };
        match (reshape, keys) {
            (Reshape::Delete, _) if ty.is_host_array() => return Err(outside_host_array()),
            (Reshape::Delete, [None, _]) => elements.delete_all(),
            (Reshape::Delete, [Some(low), high]) => elements.delete_range(&low, high.as_ref().unwrap_or(&low)),
            (Reshape::Trim, _) if count > elements.extent() => return Err(numbered(6533)),
            (Reshape::Trim, _) => elements.trim(count),
            _ if count > MAX_EXTENSION => return Err(numbered(6500)),
            (_, [_, copied]) => {
                check_limit(elements.extent() + count, ty)?;
                let copy = |key: Key| {
                    check_room(elements, &key, ty)
                        .and_then(|()| elements.get(&key).cloned().ok_or_else(|| numbered(1403)))
                };
                let value: Value = copied.map_or(Ok(filler), copy)?;
                elements.extend(count, value);
            }
        }
        Ok(())
    }
}
