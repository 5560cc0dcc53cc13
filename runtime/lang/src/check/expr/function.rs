//! Calls of built-in functions.

use super::times::with_digits;
use crate::builtins::{self, Builtin, Mismatch, Place, Purity};
use crate::check::pass::Pass;
use crate::context::Context;
use crate::diagnostic::{Span, codes};
use crate::syntax::ast::{Argument, Arguments, Ident};
use crate::tree::{Comparison, Expr, ExprKind, MultisetOperator, Operator, Pseudo};
use crate::types::{Family, Type};
use crate::value::Value;

/// The functions that are not plain built-ins, with the least and the most arguments, and whether only SQL has them.
const STRUCTURAL: [(&str, usize, usize, bool); 9] = [
    ("NVL", 2, 2, false),
    ("NVL2", 3, 3, true),
    ("COALESCE", 2, usize::MAX, false),
    ("NULLIF", 2, 2, false),
    ("DECODE", 3, usize::MAX, true),
    ("LNNVL", 1, 1, true),
    ("CARDINALITY", 1, 1, false),
    ("SET", 1, 1, false),
    ("SYS_CONNECT_BY_PATH", 2, 2, true),
];

/// Whether Oracle has a function of this name that endexec lacks.
#[rustfmt::skip]
pub(super) fn is_missing_function(name: &str) -> bool {
    const PREFIXES: [&str; 8] = ["XML", "JSON_", "REGR_", "STATS_", "APPROX_", "SYS_XML", "NLS_", "SYS_OP_"];
    PREFIXES.iter().any(|prefix: &&str| name.starts_with(prefix)) || matches!(name,
        "CORR" | "CORR_S" | "CORR_K" | "COVAR_POP" | "COVAR_SAMP" | "GROUP_ID" | "ORA_HASH" | "ORA_ROWSCN" | "NLSSORT"
        | "BFILENAME" | "DEREF" | "REF" | "VALUE" | "EXTRACTVALUE" | "EXISTSNODE" | "EXTRACT" | "UPDATEXML"
        | "CONVERT" | "SCN_TO_TIMESTAMP" | "TIMESTAMP_TO_SCN" | "TO_LOB" | "TO_MULTI_BYTE" | "WM_CONCAT"
        | "TO_SINGLE_BYTE" | "SYS_TYPEID" | "POWERMULTISET" | "CONTAINS")
}

impl Pass<'_> {
    /// Checks a call of a built-in, aggregate or analytic function. None if no such function has the name.
    pub(super) fn function(&mut self, name: &Ident, arguments: Option<&Arguments>, span: Span) -> Option<Expr> {
        let builtin: Option<&Builtin> = builtins::find(&name.name);
        let Some(arguments) = arguments else {
            return builtin
                .filter(|builtin| builtin.resolve(&[]).is_ok())
                .map(|_| self.builtin(&name.name, Vec::new(), span));
        };
        if let Some(aggregate) = self.aggregate(name, arguments, span) {
            return Some(aggregate);
        }
        if let ("VALUE", [only]) = (&*name.name, &arguments.list[..]) {
            return self.row_object(only.value.as_name()?, span);
        }
        if let ("XOR", [left, right], false) = (&*name.name, &arguments.list[..], self.in_sql()) {
            let [left, right]: [Expr; 2] = [left, right].map(|side: &Argument| self.condition(&side.value));
            return Some(self.compared(Comparison::NotEqual, left, right, span));
        }
        let structural = STRUCTURAL.iter().find(|(known, ..)| name.name == *known);
        if builtin.is_none() && structural.is_none() {
            return None;
        }
        if arguments.aggregate.is_some() {
            let message: String = format!("{} is not an aggregate or analytic function", name.name);
            return Some(self.error(&codes::MISPLACED_ANALYTIC, arguments.span, message));
        }
        let values: Vec<Expr> = self.in_order(&arguments.list, builtin.map_or(&[], |builtin| builtin.param_names()));
        let Some(&(_, least, most, sql_only)) = structural else { return Some(self.builtin(&name.name, values, span)) };
        Some(if sql_only && !self.in_sql() {
            self.sql_only(&name.name, name.span)
        } else if !(least..=most).contains(&values.len()) {
            self.wrong_count(&name.name, values.len(), span)
        } else {
            self.structural(&name.name, values, span)
        })
    }

    /// The arguments in the order of the parameters. Names are accepted where they leave no gap.
    fn in_order(&mut self, arguments: &[Argument], parameters: &[&str]) -> Vec<Expr> {
        let mut placed: Vec<(usize, Expr)> = Vec::with_capacity(arguments.len());
        for (position, argument) in arguments.iter().enumerate() {
            let named = |name: &Ident| parameters.iter().position(|parameter: &&str| name.name == *parameter);
            let place: Option<usize> = argument.name.as_ref().map_or(Some(position), named);
            let free = |place: &usize| {
                *place < arguments.len() && placed.iter().rev().take(8).all(|(taken, _)| taken != place)
            };
            placed.push(match place.filter(free) {
                Some(place) => (place, self.expr(&argument.value)),
                None => {
                    (position, self.refuse(argument.value.span, "this use of named notation in a built-in function"))
                }
            });
        }
        placed.sort_by_key(|(place, _)| *place);
        placed.into_iter().map(|(_, value)| value).collect()
    }

    pub(super) fn sql_only(&mut self, name: &str, span: Span) -> Expr {
        self.error(&codes::SQL_ONLY, span, format!("{name} can only be used in an SQL statement"))
    }

    pub(super) fn wrong_count(&mut self, name: &str, count: usize, span: Span) -> Expr {
        let message: String = format!("{name} does not take {count} argument{}", if count == 1 { "" } else { "s" });
        self.error(self.either(&codes::ARGUMENT_COUNT, &codes::WRONG_ARGUMENTS), span, message)
    }

    fn structural(&mut self, name: &str, mut values: Vec<Expr>, span: Span) -> Expr {
        let mut next = || values.remove(0);
        match name {
            "NVL2" => self.nvl2([next(), next(), next()], span),
            "NULLIF" => self.null_if([next(), next()], span),
            "LNNVL" => {
                let condition: Expr = self.convert(next(), &Type::Boolean);
                let parts: Vec<Expr> = vec![condition, Expr::constant(false, Type::Boolean, span)];
                Expr::condition(ExprKind::Coalesce(parts), span).negated()
            }
            "SYS_CONNECT_BY_PATH" => {
                let parts: Vec<Expr> = vec![self.convert(next(), &Type::VARCHAR), self.convert(next(), &Type::VARCHAR)];
                self.pseudo(Pseudo::Path, Type::VARCHAR, parts, span)
            }
            "DECODE" => self.decode(values, span),
            "CARDINALITY" => self.multiset(MultisetOperator::Cardinality, values, span),
            "SET" => self.multiset(MultisetOperator::Distinct, values, span),
            _ => self.coalesce(values, name == "NVL", span),
        }
    }

    pub(in crate::check) fn builtin(&mut self, name: &str, arguments: Vec<Expr>, span: Span) -> Expr {
        let Some(builtin) = builtins::find(name) else { return self.refuse(span, format_args!("the function {name}")) };
        match (builtin.place, self.in_sql()) {
            (Place::SqlOnly, false) => return self.sql_only(name, span),
            (Place::PlsqlOnly, true) => return self.error(&codes::UNKNOWN_COLUMN, span, format!("SQL has no {name}")),
            _ => self.frame().effects.volatile |= builtin.purity == Purity::Volatile,
        }
        let types: Vec<Type> = arguments.iter().map(|argument: &Expr| argument.ty.clone()).collect();
        let signature: builtins::Signature = match builtin.resolve(&types) {
            Ok(signature) => signature,
            Err(Mismatch::Count) => return self.wrong_count(name, arguments.len(), span),
            Err(Mismatch::Type(index)) => {
                let code = self.either(&codes::INCONSISTENT_TYPES, &codes::WRONG_ARGUMENTS);
                return self.error(code, arguments[index].span, format!("{name} does not take {} here", types[index]));
            }
        };
        let converted = arguments.into_iter().zip(&signature.params).map(|(argument, ty)| self.convert(argument, ty));
        let mut arguments: Vec<Expr> = converted.collect();
        if let ("TO_CHAR", [time, mask, ..]) = (name, &mut arguments[..]) {
            self.spell_fraction(time, mask);
        }
        if let [_, _, settings] = &arguments[..]
            && let Some(text) = settings.as_constant().and_then(Value::as_text).filter(|_| name.starts_with("TO_"))
            && Context::default().with_parameters(text).is_err_and(|error| error.number() == 3001)
        {
            return self.refuse(settings.span, format_args!("the setting {text}"));
        }
        if let ("TO_CHAR" | "TO_NCHAR", [only]) = (name, &arguments[..])
            && let Some(digits) = self.digits_of(only)
        {
            return self.time_as_text(arguments.remove(0), digits, span);
        }
        if name == "MOD" && signature.params.iter().all(|ty: &Type| ty.family() == Family::Number) {
            return Expr { span, ..arguments.remove(0).apply(Operator::Modulo, arguments.remove(0)) };
        }
        // The result of an overloaded function, such as TRUNC, follows an argument that may be of any type.
        let overloaded: bool = matches!(name, "TRUNC" | "ROUND" | "GREATEST" | "LEAST" | "AT_TIME_ZONE");
        let ty: Type = if overloaded && types.contains(&Type::Unknown) { Type::Unknown } else { signature.returns };
        let ty: Type = match (name, types.first()) {
            ("AT_TIME_ZONE" | "FROM_TZ", Some(&(Type::Timestamp(digits) | Type::TimestampTz(digits)))) => {
                Type::TimestampTz(digits)
            }
            ("SYSTIMESTAMP" | "CURRENT_TIMESTAMP" | "LOCALTIMESTAMP", Some(_)) => with_digits(ty, &arguments[0]),
            ("SYS_EXTRACT_UTC", Some(&Type::TimestampTz(digits))) => Type::Timestamp(digits),
            _ if matches!(ty, Type::Varchar(_)) && self.in_sql() => {
                super::length::of_call(name, &arguments).map_or(ty, |length| Type::Varchar(Some(length)))
            }
            _ => ty,
        };
        Expr::new(ExprKind::Builtin(builtin, arguments), ty, span)
    }
}
