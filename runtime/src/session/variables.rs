//! Rust variables as the operands of a statement.
//!
//! An input is copied at once, so that the same variable can be a target of the same statement.

use endexec_lang::context::Context;
use endexec_lang::error::{Error, Result};
use endexec_lang::types::Type;
use endexec_lang::value::Value;

use super::values::{Element, FromValue, Single, ToValue};
use crate::client::{Report, Shape, Slot, Variable};

/// One variable of one statement.
pub struct Operand<'a>(Kind<'a>);

enum Kind<'a> {
    Value(Type, Result<Value>),
    Values(Type, Vec<Result<Value>>),
    Place(&'a mut dyn Place),
    Slice(Box<dyn Place + 'a>),
    CurrentOf(Slot),
}

/// A variable that can be written.
trait Place {
    fn ty(&self) -> Type;
    fn shape(&self) -> Shape;
    fn get(&self, element: usize) -> Result<Value>;
    fn set(&mut self, element: usize, value: Value, context: &Context) -> Result<()>;
    fn clear(&mut self) {}
}

/// A variable that a statement reads. Method syntax lets a reference stand for what it refers to.
#[diagnostic::on_unimplemented(message = "`{Self}` cannot be a host variable")]
pub trait Input {
    /// Copies its value.
    fn endexec_input<'a>(&self) -> Operand<'a>;
}

/// A variable that a statement may write.
#[diagnostic::on_unimplemented(message = "`{Self}` cannot take a value from the database")]
pub trait Output {
    /// Borrows it for the statement.
    fn endexec_output(&mut self) -> Operand<'_>;
}

impl<T: ToValue + Single + ?Sized> Input for T {
    #[inline]
    fn endexec_input<'a>(&self) -> Operand<'a> {
        Operand(Kind::Value(T::ty(), self.to_value()))
    }
}

/// What a list can hold. Bytes share this trait with the others, or rustc would take `vec![1, 2]` for a `Vec<u8>`.
#[diagnostic::on_unimplemented(message = "a list of `{Self}` cannot be a host variable")]
pub trait Item: Sized {
    fn input<'a>(list: &[Self]) -> Operand<'a>;
}

#[diagnostic::on_unimplemented(message = "a list of `{Self}` cannot take values from the database")]
pub trait OutputItem: Sized {
    fn output(list: &mut Vec<Self>) -> Operand<'_>;
}

impl<T: ToValue + Element> Item for T {
    fn input<'a>(list: &[T]) -> Operand<'a> {
        Operand(Kind::Values(T::ty(), list.iter().map(T::to_value).collect()))
    }
}

impl Item for u8 {
    fn input<'a>(list: &[u8]) -> Operand<'a> {
        Operand(Kind::Value(<[u8]>::ty(), list.to_value()))
    }
}

impl<T: FromValue + Element> OutputItem for T {
    fn output(list: &mut Vec<T>) -> Operand<'_> {
        Operand(Kind::Place(list))
    }
}

impl OutputItem for u8 {
    fn output(list: &mut Vec<u8>) -> Operand<'_> {
        Operand(Kind::Place(list))
    }
}

/// A `Vec` or an array gets here through its slice.
impl<T: Item> Input for [T] {
    fn endexec_input<'a>(&self) -> Operand<'a> {
        T::input(self)
    }
}

impl<T: FromValue + Single> Output for T {
    #[inline]
    fn endexec_output(&mut self) -> Operand<'_> {
        Operand(Kind::Place(self))
    }
}

impl<T: OutputItem> Output for Vec<T> {
    fn endexec_output(&mut self) -> Operand<'_> {
        T::output(self)
    }
}

impl<T: FromValue + Element> Output for [T] {
    fn endexec_output(&mut self) -> Operand<'_> {
        Operand(Kind::Slice(Box::new(Slice(self))))
    }
}

impl<T: FromValue> Place for T {
    fn ty(&self) -> Type {
        T::ty()
    }

    fn shape(&self) -> Shape {
        Shape::One
    }

    fn get(&self, _: usize) -> Result<Value> {
        self.to_value()
    }

    fn set(&mut self, _: usize, value: Value, context: &Context) -> Result<()> {
        *self = T::from_value(value, context)?;
        Ok(())
    }
}

fn beyond_end() -> Error {
    Error::new(6513, "an element lies beyond the end of its host array")
}

impl<T: FromValue + Element> Place for Vec<T> {
    fn ty(&self) -> Type {
        T::ty()
    }

    fn shape(&self) -> Shape {
        Shape::Growing(self.len())
    }

    fn get(&self, element: usize) -> Result<Value> {
        self.as_slice().get(element).ok_or_else(beyond_end)?.to_value()
    }

    fn set(&mut self, element: usize, value: Value, context: &Context) -> Result<()> {
        if element < self.len() {
            return Slice(self).set(element, value, context);
        }
        self.push(T::from_value(value, context)?);
        Ok(())
    }

    fn clear(&mut self) {
        Vec::clear(self);
    }
}

struct Slice<'a, T>(&'a mut [T]);

impl<T: FromValue> Place for Slice<'_, T> {
    fn ty(&self) -> Type {
        T::ty()
    }

    fn shape(&self) -> Shape {
        Shape::Array(self.0.len())
    }

    fn get(&self, element: usize) -> Result<Value> {
        self.0.get(element).ok_or_else(beyond_end)?.to_value()
    }

    fn set(&mut self, element: usize, value: Value, context: &Context) -> Result<()> {
        *self.0.get_mut(element).ok_or_else(beyond_end)? = T::from_value(value, context)?;
        Ok(())
    }
}

impl Operand<'_> {
    pub(super) fn current_of(cursor: Slot) -> Self {
        Operand(Kind::CurrentOf(cursor))
    }

    fn place(&mut self) -> Option<&mut dyn Place> {
        match &mut self.0 {
            Kind::Place(place) => Some(&mut **place),
            Kind::Slice(slice) => Some(&mut **slice),
            _ => None,
        }
    }
}

impl Variable for Operand<'_> {
    const IS_PRO_C: bool = false;

    fn ty(&self) -> Type {
        match &self.0 {
            Kind::Value(ty, _) | Kind::Values(ty, _) => ty.clone(),
            Kind::Place(place) => place.ty(),
            Kind::Slice(slice) => slice.ty(),
            Kind::CurrentOf(_) => Type::Cursor(None),
        }
    }

    fn shape(&self) -> Shape {
        match &self.0 {
            Kind::Value(..) | Kind::CurrentOf(_) => Shape::One,
            Kind::Values(_, values) => Shape::Array(values.len()),
            Kind::Place(place) => place.shape(),
            Kind::Slice(slice) => slice.shape(),
        }
    }

    fn read(&self, element: usize, _: &Report) -> Result<Value> {
        match &self.0 {
            Kind::Value(_, value) => value.clone(),
            Kind::Values(_, values) => values.get(element).ok_or_else(beyond_end)?.clone(),
            Kind::Place(place) => place.get(element),
            Kind::Slice(slice) => slice.get(element),
            Kind::CurrentOf(_) => Ok(Value::Null),
        }
    }

    fn write(&mut self, element: usize, value: &mut Value, context: &Context, _: &mut Report) -> Result<()> {
        let read_only = || Error::new(6577, "the statement assigns to a variable that is not declared `mut`");
        self.place().ok_or_else(read_only)?.set(element, std::mem::take(value), context)
    }

    fn clear(&mut self) {
        self.place().into_iter().for_each(Place::clear);
    }

    fn current_of(&self) -> Option<Slot> {
        if let Kind::CurrentOf(slot) = self.0 { Some(slot) } else { None }
    }
}
