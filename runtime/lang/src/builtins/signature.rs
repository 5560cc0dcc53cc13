//! The signatures of built-ins, and the choice among them.

use super::Builtin;
use super::postgres::{Build, Form, Shortcut};
use crate::types::{Family, Length, Type};

pub(super) const ANY: &Type = &Type::Unknown;
pub(super) const BOOLEAN: &Type = &Type::Boolean;
pub(super) const NUMBER: &Type = &Type::NUMBER;
pub(super) const FLOAT: &Type = &Type::Float;
pub(super) const DOUBLE: &Type = &Type::Double;
pub(super) const TEXT: &Type = &Type::VARCHAR;
pub(super) const RAW: &Type = &Type::Raw(None);
pub(super) const DATE: &Type = &Type::Date;
pub(super) const TIMESTAMP: &Type = &Type::Timestamp(9);
pub(super) const ZONED: &Type = &Type::TimestampTz(9);
pub(super) const YEARS: &Type = &Type::IntervalYm(9);
pub(super) const DAYS: &Type = &Type::IntervalDs(9, 9);

/// What a call converts its arguments to, and what it gives.
#[derive(Clone, Debug, PartialEq)]
pub struct Signature {
    /// One for each argument. An argument that needs no conversion keeps its own type.
    pub params: Vec<Type>,
    pub returns: Type,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Mismatch {
    Count,
    /// The argument at this index, from 0, cannot be converted.
    Type(usize),
}

/// One way to call a built-in.
#[derive(Clone, Copy)]
pub(super) struct Overload {
    pub(super) params: &'static [&'static Type],
    pub(super) returns: &'static Type,
    required: usize,
    /// The last parameter may be given any number of times.
    repeats: bool,
    pub(super) form: Form,
    pub(super) shortcut: Option<Shortcut>,
}

/// An overload that PostgreSQL refuses, until it is given a form.
pub(super) const fn takes(params: &'static [&'static Type], returns: &'static Type) -> Overload {
    Overload { params, returns, required: params.len(), repeats: false, form: Form::Refused, shortcut: None }
}

impl Overload {
    /// Only the first `required` arguments must be given.
    pub(super) const fn needs(self, required: usize) -> Overload {
        Overload { required, ..self }
    }

    pub(super) const fn repeating(self) -> Overload {
        Overload { repeats: true, ..self }
    }

    pub(super) const fn sql(self, template: &'static str) -> Overload {
        Overload { form: Form::Template(template), ..self }
    }

    pub(super) const fn built(self, build: Build) -> Overload {
        Overload { form: Form::Built(build), ..self }
    }

    /// Tries simpler SQL first, which holds for some arguments only.
    pub(super) const fn or(self, shortcut: Shortcut) -> Overload {
        Overload { shortcut: Some(shortcut), ..self }
    }

    fn param(&self, index: usize) -> &'static Type {
        self.params[index.min(self.params.len() - 1)]
    }

    fn cost(&self, args: &[Type]) -> Result<u32, Mismatch> {
        if args.len() < self.required || (args.len() > self.params.len() && !self.repeats) {
            return Err(Mismatch::Count);
        }
        let each = |(index, arg): (usize, &Type)| {
            // The first of a list decides its kind, and is only ever widened.
            let allowed = |cost: &u32| arg.is_scalar() && !(self.repeats && index == 0 && *cost > WIDENING);
            cost(arg.family(), self.param(index).family()).filter(allowed).ok_or(Mismatch::Type(index))
        };
        args.iter().enumerate().map(each).sum()
    }
}

/// The greatest cost of a conversion that loses nothing and cannot fail.
const WIDENING: u32 = 2;

/// How reluctantly Oracle converts, if it does.
pub(super) fn cost(from: Family, to: Family) -> Option<u32> {
    use Family::{Any, Date, Double, Float, IntervalDs, IntervalYm, Number, Raw, Text, Timestamp, TimestampTz};
    Some(match (from, to) {
        _ if from == to => 0,
        (Any, _) | (_, Any) => 0,
        (Number, Float) | (Float, Double) | (Date, Timestamp) | (Timestamp, TimestampTz) => 1,
        (Number, Double) | (Date, TimestampTz) => WIDENING,
        (Text, Number) => 3,
        (Text, Date | Float | Double) | (TimestampTz, Timestamp) => 4,
        (Timestamp | TimestampTz, Date) | (Text, Timestamp | TimestampTz) => 5,
        (Float | Double, Number) | (Double, Float) => 6,
        (Number | Float | Double | Raw | Date | Timestamp | TimestampTz | IntervalYm | IntervalDs, Text) => 7,
        (Text, Raw | IntervalYm | IntervalDs) => 9,
        _ => return None,
    })
}

/// The type that holds every value of a scalar family.
pub(super) fn general_type(family: Family) -> Type {
    let scalars: [&Type; 11] = [BOOLEAN, NUMBER, FLOAT, DOUBLE, TEXT, RAW, DATE, TIMESTAMP, ZONED, YEARS, DAYS];
    scalars.into_iter().find(|ty| ty.family() == family).map_or(Type::Null, Type::clone)
}

impl Builtin {
    /// The first of the overloads that need the least conversion.
    pub(super) fn choose(&self, args: &[Type]) -> Result<&'static Overload, Mismatch> {
        let costs = self.overloads.iter().map(|overload: &Overload| (overload.cost(args), overload));
        let best =
            costs.clone().filter_map(|(cost, overload)| Some((cost.ok()?, overload))).min_by_key(|(cost, _)| *cost);
        best.map(|(_, overload)| overload).ok_or_else(|| {
            let faults =
                costs.filter_map(|(cost, _)| if let Err(Mismatch::Type(index)) = cost { Some(index) } else { None });
            faults.max().map_or(Mismatch::Count, Mismatch::Type)
        })
    }

    pub fn resolve(&self, args: &[Type]) -> Result<Signature, Mismatch> {
        let chosen: &Overload = self.choose(args)?;
        let param = |(index, arg): (usize, &Type)| match chosen.param(index) {
            param if param == ANY || param.family() == arg.family() || arg == ANY => arg.clone(),
            param => param.clone(),
        };
        let params: Vec<Type> = args.iter().enumerate().map(param).collect();
        let rival = |other: &Overload| other.returns != chosen.returns && other.cost(args).is_ok();
        if args.contains(ANY) && self.overloads.iter().any(rival) {
            return Ok(Signature { params: args.to_vec(), returns: Type::Unknown });
        }
        let refined = self.text_type.filter(|_| chosen.returns == TEXT).map(|text_type| text_type(&params));
        Ok(Signature { returns: refined.unwrap_or_else(|| chosen.returns.clone()), params })
    }
}

fn length(ty: &Type) -> Option<Length> {
    if let Type::Char(length) | Type::Varchar(length) = ty { *length } else { None }
}

/// Text of the type of the first argument, and so blank-padded if that is.
pub(super) fn like_first(args: &[Type]) -> Type {
    if let Some(ty @ Type::Char(_)) = args.first() { ty.clone() } else { part_of_first(args) }
}

/// Text of at most the length of the first argument.
pub(super) fn part_of_first(args: &[Type]) -> Type {
    if args.first() == Some(&Type::Clob) { Type::Clob } else { Type::Varchar(args.first().and_then(length)) }
}

/// Text of any length, which is a CLOB if the first argument is.
pub(super) fn grown_from_first(args: &[Type]) -> Type {
    if args.first() == Some(&Type::Clob) { Type::Clob } else { Type::VARCHAR }
}

/// The concatenation of all arguments, which is blank-padded if they all are.
pub(super) fn joined(args: &[Type]) -> Type {
    let add = |a: Option<Length>, b: Option<Length>| match (a?, b?) {
        (Length::Bytes(a), Length::Bytes(b)) => a.checked_add(b).map(Length::Bytes),
        (a, b) => a.count().checked_add(b.count()).map(Length::Chars),
    };
    let total: Option<Length> = args.iter().map(length).reduce(add).flatten();
    match args {
        _ if args.contains(&Type::Clob) => Type::Clob,
        [Type::Char(_), Type::Char(_)] => Type::Char(total),
        _ => Type::Varchar(total),
    }
}
