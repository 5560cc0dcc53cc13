//! Fits a value to the length, precision and scale of a variable or column.

use ecow::EcoString;

use super::{Number, Value};
use crate::context::Context;
use crate::types::{Length, Type};

/// Why a value does not fit. Its ORA number depends on where the value was going.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Misfit {
    /// Too many digits before the point.
    Precision,
    Length {
        actual: usize,
        maximum: usize,
    },
    /// Outside the range of an integer type.
    Range,
    /// Too many digits of years or days.
    IntervalPrecision,
}

/// Rounds or pads `value`, which is already in the family of `ty`.
#[inline]
pub fn constrain(value: Value, ty: &Type, context: &Context) -> Result<Value, Misfit> {
    match (value, ty) {
        (Value::Number(number), &Type::Number(Some((precision, scale)))) => {
            let rounded: Number = number.round(scale.into());
            if rounded.whole_digits() > Some(i32::from(precision) - i32::from(scale)) {
                return Err(Misfit::Precision);
            }
            Ok(Value::Number(rounded))
        }
        (Value::Number(number), &Type::Integer(low, high)) => match number.round_to_i64() {
            Some(whole) if (i64::from(low)..=i64::from(high)).contains(&whole) => Ok(whole.into()),
            _ => Err(Misfit::Range),
        },
        (Value::Text(text), &Type::Varchar(Some(length))) => {
            // No supported character set needs more bytes than UTF-8 does.
            if text.len() > length.count() as usize {
                spare_room(&text, length, context)?;
            }
            Ok(Value::Text(text))
        }
        (Value::Text(text), &Type::Char(Some(length))) => pad(text, length, context),
        (Value::Raw(bytes), &Type::Raw(Some(maximum))) if bytes.len() > maximum as usize => {
            Err(Misfit::Length { actual: bytes.len(), maximum: maximum as usize })
        }
        (Value::Timestamp(time), &Type::Timestamp(digits)) => Ok(Value::Timestamp(time.round_fraction(digits))),
        (Value::TimestampTz(time), &Type::TimestampTz(digits)) => Ok(Value::TimestampTz(time.round_fraction(digits))),
        (Value::IntervalYm(months), &Type::IntervalYm(digits)) => {
            check_leading(months / 12, digits).map(|()| Value::IntervalYm(months))
        }
        (Value::IntervalDs(interval), &Type::IntervalDs(day_digits, digits)) => {
            let rounded = interval.round_fraction(digits);
            check_leading(rounded.days(), day_digits).map(|()| Value::IntervalDs(rounded))
        }
        (value, _) => Ok(value),
    }
}

/// Shortens text or bytes to the length of `ty`, as CAST does.
pub fn cut(value: Value, ty: &Type, context: &Context) -> Value {
    match (value, ty) {
        (Value::Text(text), &(Type::Char(Some(length)) | Type::Varchar(Some(length)))) => {
            let mut room: Option<usize> = Some(length.count() as usize);
            let fits = |character: &char| {
                let width: usize = if let Length::Bytes(_) = length { context.charset.width(*character) } else { 1 };
                room = room.and_then(|left: usize| left.checked_sub(width));
                room.is_some()
            };
            Value::text(text.chars().take_while(fits).collect::<EcoString>())
        }
        (Value::Raw(bytes), &Type::Raw(Some(count))) => Value::raw(&bytes[..bytes.len().min(count as usize)]),
        (value, _) => value,
    }
}

fn spare_room(text: &str, length: Length, context: &Context) -> Result<usize, Misfit> {
    let actual: usize = match length {
        Length::Bytes(_) => context.charset.byte_length(text),
        Length::Chars(_) => text.chars().count(),
    };
    let maximum = length.count() as usize;
    maximum.checked_sub(actual).ok_or(Misfit::Length { actual, maximum })
}

fn pad(mut text: EcoString, length: Length, context: &Context) -> Result<Value, Misfit> {
    text.extend(std::iter::repeat_n(' ', spare_room(&text, length, context)?));
    Ok(Value::Text(text))
}

fn check_leading(leading: i64, digits: u8) -> Result<(), Misfit> {
    if leading.unsigned_abs() < 10_u64.saturating_pow(digits.into()) { Ok(()) } else { Err(Misfit::IntervalPrecision) }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::context::Charset;

    #[test]
    fn numbers_are_rounded_before_their_digits_are_counted() {
        let fit =
            |text| constrain(Number::parse(text).unwrap().into(), &Type::Number(Some((4, 2))), &Context::default());
        assert_eq!(fit("99.994"), Ok(Number::parse("99.99").unwrap().into()));
        assert_eq!(fit("99.995"), Err(Misfit::Precision));
    }

    #[test]
    fn bytes_are_counted_in_the_databases_character_set() {
        let (ty, mut context) = (Type::Char(Some(Length::Bytes(5))), Context::default());
        assert_eq!(constrain(Value::text("한글"), &ty, &context), Err(Misfit::Length { actual: 6, maximum: 5 }));
        context.charset = Charset::EucKr;
        assert_eq!(constrain(Value::text("한글"), &ty, &context), Ok(Value::text("한글 ")));
    }
}
