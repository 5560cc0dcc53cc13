//! Expressions. Each is written so that it can stand as an operand.

use endexec_lang::builtins::postgres::{self, quote, type_name};
use endexec_lang::builtins::{self, Builtin, PgArg, PgCall, Purity};
use endexec_lang::error::{Error, Result};
use endexec_lang::tree::{Argument, Call, Case, Expr, ExprKind, Fitting, Operator};
use endexec_lang::types::{Family, Type};
use endexec_lang::value::Value;
use endexec_lang::with_stack;

use super::{Binding, Destination, Lowerer};
use crate::db::failure::{Failure, internal};
use crate::db::physical::{self, family_letter};

/// Joins operands with an associative operator. Long lists nest evenly, because databases limit the depth.
pub(super) fn joined(parts: &[String], operator: &str) -> String {
    match parts {
        [only] => only.clone(),
        _ if parts.len() <= 16 => format!("({})", parts.join(operator)),
        _ => {
            let (left, right): (&[String], &[String]) = parts.split_at(parts.len() / 2);
            format!("({}{operator}{})", joined(left, operator), joined(right, operator))
        }
    }
}

impl Lowerer<'_, '_> {
    pub(super) fn expr(&mut self, expr: &Expr) -> Result<String> {
        if let Some((_, name)) = self.computed.iter().rev().find(|(known, _)| known.kind == expr.kind) {
            return Ok(name.clone());
        }
        if let Some(value) = self.constant(expr) {
            return self.literal(&value, &expr.ty);
        }
        if self.is_parameter(expr)? {
            return self.parameter(expr);
        }
        match with_stack(|| self.operation(expr)) {
            Err(refusal) if Failure::Unsupported.is(&refusal) && expr.ty.is_scalar() => self.ask(expr)?.ok_or(refusal),
            lowered => lowered,
        }
    }

    pub(super) fn exprs(&mut self, exprs: &[Expr]) -> Result<Vec<String>> {
        exprs.iter().map(|expr: &Expr| self.expr(expr)).collect()
    }

    fn constant(&self, expr: &Expr) -> Option<Value> {
        match self.binding {
            Binding::Inline if expr.ty.is_scalar() => expr.static_value(),
            _ => expr.as_constant().cloned(),
        }
    }

    pub(super) fn literal(&self, value: &Value, ty: &Type) -> Result<String> {
        if value.is_null() { Ok(self.null(ty.family())) } else { physical::literal(self.to.dialect, value) }
    }

    pub(super) fn null(&self, family: Family) -> String {
        if self.is_sqlite() { "NULL".into() } else { format!("NULL::{}", type_name(family)) }
    }

    /// An expression that fails if it is evaluated.
    pub(super) fn raise(&self, error: &Error, family: Family) -> String {
        if self.is_sqlite() {
            return format!("oracle_raise({}, {})", error.number(), quote(error.message()));
        }
        let failure: String = postgres::raise(error.number(), error.message(), "random()");
        format!("(CASE WHEN {failure} = 0 THEN {} END)", self.null(family))
    }

    /// One of the database's own integers as a NUMBER.
    pub(super) fn number(&self, integer: &str) -> String {
        if self.is_sqlite() { format!("oracle_number({integer})") } else { format!("({integer})::numeric") }
    }

    /// A NUMBER, without its fraction, as one of the database's own integers.
    pub(super) fn integer(&mut self, number: &Expr, postgres_type: &str) -> Result<String> {
        if let Some(whole) = number.as_constant().and_then(Value::as_number).and_then(|known| known.to_i64()) {
            return Ok(format!("({whole})"));
        }
        let sql: String = self.expr(number)?;
        Ok(if self.is_sqlite() { format!("oracle_integer({sql})") } else { format!("trunc({sql})::{postgres_type}") })
    }

    fn operation(&mut self, expr: &Expr) -> Result<String> {
        match &expr.kind {
            ExprKind::Column(column) => Ok(self.column(column)),
            ExprKind::RowId(source) => self.rowid(*source),
            ExprKind::Locator(source) => self.locator(*source),
            ExprKind::Builtin(builtin, operands) => {
                let arguments: Vec<PgArg> = operands.iter().map(|one| self.argument(one)).collect::<Result<_>>()?;
                self.builtin(builtin, &arguments)
            }
            ExprKind::Arithmetic(first, rest) => self.arithmetic(first, rest, &expr.ty),
            ExprKind::Concat(parts) => {
                let parts: Vec<String> =
                    self.exprs(parts)?.iter().map(|part| format!("coalesce({part}, '')")).collect();
                Ok(format!("nullif({}, '')", joined(&parts, " || ")))
            }
            ExprKind::Compare(comparison, padded, pair) => self.compare(*comparison, *padded, &pair[0], &pair[1]),
            ExprKind::InList(subject, padded, list) => self.in_list(subject, *padded, list),
            ExprKind::And(parts) if parts.is_empty() => Ok("true".into()),
            ExprKind::And(parts) => Ok(joined(&self.conditionally(|this| this.exprs(parts))?, " AND ")),
            ExprKind::Or(parts) => Ok(joined(&self.conditionally(|this| this.exprs(parts))?, " OR ")),
            ExprKind::Not(operand) => Ok(format!("(NOT {})", self.expr(operand)?)),
            ExprKind::IsNull(operand) => Ok(format!("({} IS NULL)", self.expr(operand)?)),
            ExprKind::Case(case) => self.conditionally(|this| this.case(case)),
            ExprKind::Coalesce(parts) => {
                Ok(format!("coalesce({}, NULL)", self.conditionally(|this| this.exprs(parts))?.join(", ")))
            }
            ExprKind::Fit(fitting, operand) => self.fit(fitting, operand, &expr.ty),
            ExprKind::Call(call) if self.scope.is_some() => self.member_call(call),
            ExprKind::Call(call) if expr.ty.is_scalar() => self.call(call),
            ExprKind::Sequence(sequence, next) if !self.is_sqlite() => {
                let function: &str = if *next { "nextval" } else { "currval" };
                Ok(format!("{function}({})::numeric", quote(&physical::sequence_name(sequence))))
            }
            ExprKind::Aggregate(aggregate) => self.aggregate(aggregate, &expr.ty),
            ExprKind::Grouping(_) => self.literal(&0.into(), &Type::NUMBER),
            ExprKind::Subquery(query) => self.scalar_subquery(query),
            ExprKind::Exists(query) => Ok(format!("(EXISTS ({}))", self.query(query)?)),
            ExprKind::Quantified(test) => self.quantified(test),
            ExprKind::Initial if expr.ty.is_scalar() => Ok(self.null(expr.ty.family())),
            ExprKind::Sequence(..) => Err(self.refusal("a sequence in this place")),
            ExprKind::Pseudo(..) => Err(self.refusal("ROWNUM, LEVEL or PRIOR in this place")),
            ExprKind::Invalid => Err(internal("a faulty expression was lowered")),
            _ if self.scope.is_some() => self.procedural(expr),
            _ => Err(self.refusal("a collection or record whose part depends on a column")),
        }
    }

    fn argument(&mut self, operand: &Expr) -> Result<PgArg> {
        Ok(PgArg { sql: self.expr(operand)?, ty: operand.ty.clone(), constant: self.constant(operand) })
    }

    fn builtin(&self, builtin: &Builtin, arguments: &[PgArg]) -> Result<String> {
        if !self.is_sqlite() {
            return builtin.postgres(&PgCall { args: arguments, context: self.to.context, helpers: self.to.helpers });
        }
        let letters: String = arguments.iter().map(|argument| family_letter(argument.ty.family())).collect();
        let list: String = arguments.iter().map(|argument: &PgArg| format!(", {}", argument.sql)).collect();
        let function: &str = if builtin.purity == Purity::Volatile { "oracle_volatile" } else { "oracle" };
        Ok(format!("{function}({}{list})", quote(&format!("{}:{letters}", builtin.name))))
    }

    fn arithmetic(&mut self, first: &Expr, rest: &[(Operator, Expr)], ty: &Type) -> Result<String> {
        let mut left: PgArg = self.argument(first)?;
        for (operator, right) in rest {
            let name: &str = if *operator == Operator::Modulo { "MOD" } else { operator.symbol() };
            let builtin: &Builtin = builtins::find(name).ok_or_else(|| internal("an operator is missing"))?;
            let operands: [PgArg; 2] = [left, self.argument(right)?];
            let mut sql: String = self.builtin(builtin, &operands)?;
            if matches!(ty, Type::Integer(..)) {
                sql += "::int::numeric";
            }
            left = PgArg { sql, ty: ty.clone(), constant: None };
        }
        Ok(left.sql)
    }

    fn case(&mut self, case: &Case) -> Result<String> {
        let surely_set = |test: &Expr| test.as_constant().is_some_and(|value: &Value| !value.is_null());
        let simple: bool = !case.nulls_match || case.branches.iter().all(|(test, _)| surely_set(test));
        let subject: Option<String> = case.subject.as_ref().map(|one| self.key(one, case.padded)).transpose()?;
        let mut sql: String = format!("(CASE {}", subject.as_deref().filter(|_| simple).unwrap_or(""));
        for (test, value) in &case.branches {
            let test: String = match &subject {
                None => self.condition(test)?,
                Some(_) if simple => self.key(test, case.padded)?,
                Some(subject) => format!("{subject} IS NOT DISTINCT FROM {}", self.key(test, case.padded)?),
            };
            sql += &format!(" WHEN {test} THEN {}", self.expr(value)?);
        }
        Ok(format!("{sql} ELSE {} END)", self.expr(&case.otherwise)?))
    }

    fn fit(&mut self, fitting: &Fitting, operand: &Expr, ty: &Type) -> Result<String> {
        if !ty.is_scalar() {
            return Err(self.refusal("a collection or record that depends on a column"));
        }
        let (sql, Destination { context, helpers, .. }) = (self.expr(operand)?, self.to);
        let name: &str = if let Fitting::Column(name) = fitting { name } else { "the result" };
        if !self.is_sqlite() {
            return Ok(match fitting {
                Fitting::Cast => postgres::cast(&sql, &operand.ty, ty, context, helpers),
                _ => postgres::fit_column(&sql, &operand.ty, ty, name, context, helpers),
            });
        }
        let function: &str = if *fitting == Fitting::Cast { "oracle_cast" } else { "oracle_fit" };
        let described: String =
            format!("{}{}", family_letter(ty.family()), serde_json::to_string(ty).map_err(internal)?);
        Ok(format!("{function}({sql}, {}, {})", quote(&described), quote(name)))
    }

    /// A collection that the function gives comes as [JSON](super::rows).
    pub(super) fn call(&mut self, call: &Call) -> Result<String> {
        let given =
            call.arguments.iter().filter_map(|one| if let Argument::In(value) = one { Some(value) } else { None });
        let given: Vec<Expr> = given.cloned().collect();
        if !given.iter().all(|value: &Expr| value.ty.is_scalar()) {
            let name: &str = &call.signature.name;
            return Err(self.refusal(format_args!("calling {name} for each row with a collection, record or cursor")));
        }
        let arguments: Vec<String> = self.exprs(&given)?;
        if !self.is_sqlite() {
            return self.server_call(call, &arguments);
        }
        let letters: String = given.iter().map(|value: &Expr| family_letter(value.ty.family())).collect();
        let list: String = arguments.iter().map(|argument: &String| format!(", {argument}")).collect();
        Ok(format!("oracle_call({}, '{letters}'{list})", self.linker.callback(call)))
    }
}
