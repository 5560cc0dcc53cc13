//! The Rust types of single values, and their conversions.

use endexec_lang::context::Context;
use endexec_lang::error::{Error, Result};
use endexec_lang::types::{Family, Type};
use endexec_lang::value::{self, DateTime, IntervalDs, Number, TimestampTz, Value, Zone};
use jiff::{SignedDuration, Timestamp, ZonedDateTime, civil};
use rust_decimal::Decimal;

use super::Cursor;

/// A type whose values can be bound.
#[diagnostic::on_unimplemented(message = "`{Self}` cannot be a host variable")]
pub trait ToValue {
    fn ty() -> Type;
    fn to_value(&self) -> Result<Value>;
}

/// A type that can be fetched into.
#[diagnostic::on_unimplemented(message = "`{Self}` cannot take a value from the database")]
pub trait FromValue: ToValue + Sized {
    fn from_value(value: Value, context: &Context) -> Result<Self>;
}

/// A type of which a `Vec` or a slice is a host array. `u8` is none, since `Vec<u8>` is a RAW.
pub trait Element {}

/// A type that is neither a list nor a reference.
pub trait Single {}

macro_rules! mark {
    ($marker:ident: $($ty:ty),*) => { $(impl $marker for $ty {})* };
}

macro_rules! single_elements {
    ($($ty:ty),*) => {
        mark!(Element: $($ty),*);
        mark!(Single: $($ty),*);
    };
}

single_elements!(i8, i16, i32, i64, i128, isize, u16, u32, u64, u128, usize, f32, f64, bool, Decimal, char, String);
single_elements!(civil::Date, civil::DateTime, Timestamp, ZonedDateTime, SignedDuration);
mark!(Element: &str, Vec<u8>, &[u8]);
mark!(Single: u8, str, Cursor);

impl<T> Element for Option<T> {}
impl<T> Single for Option<T> {}

/// The value in another family. NULL is an error here, since `Option` has dealt with it.
#[inline]
fn converted(value: Value, family: Family, context: &Context) -> Result<Value> {
    match value {
        Value::Null => Err(Error::new(1405, "the value is NULL, and its variable is no Option")),
        _ if value.family() == family => Ok(value),
        _ => value::convert(&value, family, context),
    }
}

fn mismatch(name: &str) -> Error {
    Error::new(932, format!("the value cannot go into a variable of the type {name}"))
}

/// Implements both directions for a type that holds the values of one family.
macro_rules! scalar {
    ($rust:ty, $ty:expr, |$this:ident| $to:expr, $pattern:pat => $from:expr) => {
        impl ToValue for $rust {
            #[inline]
            fn ty() -> Type {
                $ty
            }

            #[inline]
            fn to_value(&self) -> Result<Value> {
                let $this: &$rust = self;
                $to
            }
        }

        impl FromValue for $rust {
            #[inline]
            fn from_value(value: Value, context: &Context) -> Result<$rust> {
                match converted(value, $ty.family(), context)? {
                    $pattern => $from,
                    _ => Err(mismatch(stringify!($rust))),
                }
            }
        }
    };
}

fn out_of_range(value: impl std::fmt::Display, name: &str) -> Error {
    Error::new(1455, format!("{value} does not fit into {name}"))
}

#[inline]
fn from_integer(whole: Option<i128>) -> Result<Value> {
    match whole.filter(|whole: &i128| whole.unsigned_abs() < 10_u128.pow(38)) {
        Some(whole) => Number::from_parts(whole, 0).map(Value::Number),
        None => Err(Error::new(1426, "an integer of more than 38 digits cannot be bound")),
    }
}

/// Unlike in C, a fraction is an error and is not dropped.
macro_rules! integers {
    ($($rust:ty),*) => {$(
        scalar!($rust, Type::NUMBER, |this| from_integer(i128::try_from(*this).ok()), Value::Number(number) => {
            let whole: Option<$rust> = number.to_i128().and_then(|whole: i128| <$rust>::try_from(whole).ok());
            whole.ok_or_else(|| out_of_range(number, stringify!($rust)))
        });
    )*};
}

integers!(i8, i16, i32, i64, i128, isize, u8, u16, u32, u64, u128, usize);

/// Floats are bound as NUMBER, so that they compare exactly with its columns, and fetched directly.
macro_rules! float {
    ($rust:ty, $to:path, $variant:ident) => {
        impl ToValue for $rust {
            fn ty() -> Type {
                Type::NUMBER
            }

            fn to_value(&self) -> Result<Value> {
                $to(*self).map(Value::Number)
            }
        }

        impl FromValue for $rust {
            fn from_value(value: Value, context: &Context) -> Result<$rust> {
                let was_number: Option<Number> = value.as_number().cloned();
                match (converted(value, Family::$variant, context)?, was_number) {
                    (Value::$variant(float), Some(number)) if float.is_infinite() => {
                        Err(out_of_range(number, stringify!($rust)))
                    }
                    (Value::$variant(float), _) => Ok(float),
                    _ => Err(mismatch(stringify!($rust))),
                }
            }
        }
    };
}

float!(f32, Number::from_f32, Float);
float!(f64, Number::from_f64, Double);

scalar!(Decimal, Type::NUMBER, |this| Number::from_parts(this.mantissa(), this.scale() as i32).map(Value::Number),
    Value::Number(number) => to_decimal(&number).ok_or_else(|| out_of_range(number, "Decimal")));

/// Digits of the fraction that `Decimal` has no room for are rounded off, as those of 1/3 must be.
fn to_decimal(number: &Number) -> Option<Decimal> {
    let exact = |number: &Number| match number.parts() {
        (mantissa, scale @ 0..) => Decimal::try_from_i128_with_scale(mantissa, scale as u32).ok(),
        _ => Decimal::try_from_i128_with_scale(number.to_i128()?, 0).ok(),
    };
    exact(number).or_else(|| (0..=Decimal::MAX_SCALE as i32).rev().find_map(|places: i32| exact(&number.round(places))))
}

scalar!(String, Type::VARCHAR, |this| Ok(Value::text(this.as_str())), Value::Text(text) => Ok(text.as_str().to_owned()));
scalar!(char, Type::Char(None), |this| Ok(Value::text(&*this.encode_utf8(&mut [0; 4]))),
    Value::Text(text) => text.as_str().parse().map_err(|_| Error::new(1406, "the text is longer than a char")));
scalar!(Vec<u8>, Type::Raw(None), |this| Ok(Value::raw(this.as_slice())), Value::Raw(bytes) => Ok(bytes.to_vec()));
scalar!(civil::Date, Type::Date, |this| moment(this.at(0, 0, 0, 0)).map(Value::Date), Value::Date(time) => Ok(time.civil().date()));
scalar!(civil::DateTime, Type::Timestamp(9), |this| moment(*this).map(Value::Timestamp), Value::Timestamp(time) => Ok(time.civil()));
scalar!(Timestamp, Type::TimestampTz(9), |this| instant(*this, Zone::system()), Value::TimestampTz(time) => timestamp(time));
scalar!(ZonedDateTime, Type::TimestampTz(9), |this| instant(this.timestamp(), zone_of(this)?), Value::TimestampTz(time) => zoned(time));
scalar!(SignedDuration, Type::IntervalDs(9, 9), |this| IntervalDs::from_nanos(this.as_nanos()).map(Value::IntervalDs),
    Value::IntervalDs(interval) => Ok(interval.duration()));

fn no_such_year() -> Error {
    Error::new(1841, "the year is outside the range of a date")
}

fn moment(time: civil::DateTime) -> Result<DateTime> {
    let [month, day, hour, minute, second] =
        [time.month(), time.day(), time.hour(), time.minute(), time.second()].map(|part| part as u8);
    DateTime::new(time.year().into(), month, day, hour, minute, second, time.subsec_nanosecond() as u32)
        .ok_or_else(no_such_year)
}

fn instant(time: Timestamp, zone: Zone) -> Result<Value> {
    TimestampTz::from_utc(moment(jiff::tz::Offset::UTC.to_datetime(time))?, zone).map(Value::TimestampTz)
}

fn zone_of(time: &ZonedDateTime) -> Result<Zone> {
    let region: Option<Zone> = time.time_zone().iana_name().and_then(|name: &str| Zone::parse(name).ok());
    region.map_or_else(|| Zone::fixed(time.offset().seconds() / 60), Ok)
}

fn timestamp(time: TimestampTz) -> Result<Timestamp> {
    jiff::tz::Offset::UTC.to_timestamp(time.utc()?.civil()).map_err(|_| no_such_year())
}

fn zoned(time: TimestampTz) -> Result<ZonedDateTime> {
    let fixed = || jiff::tz::Offset::from_seconds(time.offset_minutes() * 60).map(jiff::tz::TimeZone::fixed);
    let zone = jiff::tz::TimeZone::get(&time.zone().to_string())
        .or_else(|_| fixed())
        .map_err(|_| mismatch("ZonedDateTime"))?;
    Ok(timestamp(time)?.to_zoned_datetime(zone))
}

impl ToValue for bool {
    fn ty() -> Type {
        Type::Boolean
    }

    fn to_value(&self) -> Result<Value> {
        Ok(Value::Boolean(*self))
    }
}

/// In SQL, which has no BOOLEAN, it is 1 or 0.
impl FromValue for bool {
    fn from_value(value: Value, context: &Context) -> Result<bool> {
        match value {
            Value::Boolean(truth) => Ok(truth),
            number => match i128::from_value(number, context)? {
                whole @ 0..=1 => Ok(whole == 1),
                other => Err(out_of_range(other, "bool")),
            },
        }
    }
}

impl ToValue for Cursor {
    fn ty() -> Type {
        Type::Cursor(None)
    }

    fn to_value(&self) -> Result<Value> {
        Ok(self.0.clone())
    }
}

impl FromValue for Cursor {
    fn from_value(value: Value, _: &Context) -> Result<Cursor> {
        if matches!(value, Value::Null | Value::Handle(_)) { Ok(Cursor(value)) } else { Err(mismatch("Cursor")) }
    }
}

impl ToValue for str {
    fn ty() -> Type {
        Type::VARCHAR
    }

    fn to_value(&self) -> Result<Value> {
        Ok(Value::text(self))
    }
}

impl ToValue for [u8] {
    fn ty() -> Type {
        Type::Raw(None)
    }

    fn to_value(&self) -> Result<Value> {
        Ok(Value::raw(self))
    }
}

impl<T: ToValue + ?Sized> ToValue for &T {
    fn ty() -> Type {
        T::ty()
    }

    fn to_value(&self) -> Result<Value> {
        T::to_value(self)
    }
}

impl<T: ToValue> ToValue for Option<T> {
    fn ty() -> Type {
        T::ty()
    }

    fn to_value(&self) -> Result<Value> {
        self.as_ref().map_or(Ok(Value::Null), T::to_value)
    }
}

impl<T: FromValue> FromValue for Option<T> {
    fn from_value(value: Value, context: &Context) -> Result<Option<T>> {
        if value.is_null() { Ok(None) } else { T::from_value(value, context).map(Some) }
    }
}
