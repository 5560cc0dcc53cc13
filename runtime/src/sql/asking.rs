//! What a query on PostgreSQL needs for each row and only the engine can compute: a function that cannot be lowered
//! and changes nothing, or a built-in that the server lacks.
//!
//! The query looks each result up in a parameter, a JSON object, and asks for those that are missing in notices. The
//! engine runs it, computes what it has asked for, and runs it again until it asks no more.

use endexec_lang::builtins::postgres::{quote, type_name};
use endexec_lang::context::Context;
use endexec_lang::error::{Error, Result};
use endexec_lang::tree::Expr;
use endexec_lang::types::{Family, Type};
use endexec_lang::value::{Number, Value, convert, literal};
use serde_json::{Map, json};

use super::plan::{ROW, cell};
use super::{Binding, Lowerer, Parameter, is_row_part, reads_rows};
use crate::db::failure::internal;
use crate::db::{OUTPUT_PREFIX, physical};

/// What starts a notice that is a question.
pub const QUESTION: char = '\u{1}';

/// The key that forbids more questions.
const CLOSED: &str = "closed";

/// Each attempt lowers the operands again, so those of nested expressions multiply.
const MAX_ATTEMPTS: usize = 10_000;

const FUNCTION: &str = "pg_temp.endexec$answer";

fn definition() -> String {
    let moved: String =
        quote(&Error::new(8177, "rows have changed while the functions of a query were computed").to_string());
    let prefix: String = quote(&format!("{OUTPUT_PREFIX}{QUESTION}"));
    format!(
        "CREATE OR REPLACE FUNCTION {FUNCTION}(known jsonb, question text) RETURNS text LANGUAGE plpgsql STABLE
  SET client_min_messages = notice AS $body$
DECLARE answer jsonb := known -> question;
BEGIN
  IF answer IS NULL AND known ? '{CLOSED}' THEN RAISE EXCEPTION USING MESSAGE = {moved};
  ELSIF answer IS NULL THEN RAISE NOTICE USING MESSAGE = {prefix} || question;
  ELSIF answer ? 'error' THEN RAISE EXCEPTION USING MESSAGE = answer ->> 'error';
  END IF;
  RETURN answer ->> 'value';
END
$body$;
"
    )
}

/// What a statement can ask for.
#[derive(Debug)]
pub struct Questions {
    /// The position of the parameter that holds the answers.
    pub parameter: usize,
    /// Each is over the frame [`ROW`], with the families of the values in that.
    formulas: Vec<(Expr, Vec<Family>)>,
}

/// A value as the text that a question holds. None if values of its family cannot be asked about.
fn as_text(sql: &str, family: Family) -> Option<String> {
    const MASK: &str = "'YYYY-MM-DD HH24:MI:SS.US'";
    Some(match family {
        Family::Text | Family::Number => format!("({sql})::text"),
        Family::Raw => format!("encode({sql}, 'hex')"),
        Family::Date | Family::Timestamp => format!("to_char({sql}, {MASK})"),
        Family::TimestampTz => format!("to_char({sql} AT TIME ZONE 'UTC', {MASK}) || ' +00:00'"),
        _ => return None,
    })
}

impl Questions {
    /// The formula that a question names, and its values.
    pub fn read(&self, question: &str, context: &Context) -> Result<(&Expr, Vec<Value>)> {
        let (index, texts): (usize, Vec<Option<String>>) = serde_json::from_str(question).map_err(internal)?;
        let (formula, families) = self.formulas.get(index).ok_or_else(|| internal("a question names no formula"))?;
        let value = |(text, family): (Option<String>, &Family)| match (text, family) {
            (None, _) => Ok(Value::Null),
            (Some(text), Family::Number) => {
                Number::parse(&text).map(Value::Number).ok_or_else(|| internal("a question holds no number"))
            }
            (Some(text), Family::Text) if text.is_empty() => Ok(Value::Text("".into())),
            (Some(text), Family::Text | Family::Raw) => convert(&Value::text(text), *family, context),
            (Some(text), _) => match literal::timestamp(&text)? {
                Value::TimestampTz(instant) => instant.in_zone(context.time_zone).map(Value::TimestampTz),
                local => convert(&local, *family, context),
            },
        };
        Ok((formula, texts.into_iter().zip(families).map(value).collect::<Result<_>>()?))
    }
}

#[derive(Default)]
pub struct Answers(Map<String, serde_json::Value>);

impl Answers {
    pub fn has(&self, question: &str) -> bool {
        self.0.contains_key(question)
    }

    /// An error is raised only if the query comes to need the value.
    pub fn add(&mut self, question: &str, answer: Result<Value>) {
        let text = answer.and_then(|value: Value| match &value {
            Value::Null => Ok(None),
            Value::Text(text) => Ok(Some(text.to_string())),
            _ => physical::postgres_text(&value).map(Some),
        });
        let entry =
            text.map_or_else(|error: Error| json!({ "error": error.to_string() }), |text| json!({ "value": text }));
        self.0.insert(question.to_owned(), entry);
    }

    pub fn close(&mut self) {
        self.0.insert(CLOSED.into(), true.into());
    }

    pub fn to_value(&self) -> Result<Value> {
        serde_json::to_string(&self.0).map(Value::text).map_err(internal)
    }
}

impl Lowerer<'_, '_> {
    /// None if the expression cannot be asked for. An answer would lose its time zone, so the expression around it is.
    /// A collection comes as [JSON](super::rows).
    pub(super) fn ask(&mut self, expr: &Expr) -> Result<Option<String>> {
        let in_query: bool = !self.is_sqlite() && self.binding == Binding::Steady && self.changing.is_none();
        self.attempts += 1;
        if !in_query
            || self.attempts > MAX_ATTEMPTS
            || is_row_part(expr)
            || expr.ty.family() == Family::TimestampTz
            || !self.linker.is_steady(expr)?
        {
            return Ok(None);
        }
        let (mut formula, mut families, mut texts): (Expr, Vec<Family>, Vec<String>) =
            (expr.clone(), Vec::new(), Vec::new());
        let mut delivered = |part: &Expr| {
            if !reads_rows(part) {
                return Some(part.clone());
            }
            texts.push(as_text(&self.expr(part).ok()?, part.ty.family())?);
            families.push(part.ty.family());
            Some(cell(ROW, families.len() - 1, &part.ty))
        };
        formula.each_operand_mut(&mut |operand: &mut Expr| operand.replace(&mut delivered));
        if reads_rows(&formula) {
            return Ok(None);
        }
        let questions: &mut Questions = self.questions.get_or_insert_with(|| {
            // It equals no other parameter, since constants are written into the text.
            let value: Expr = Expr::constant(Value::text("{}"), Type::VARCHAR, expr.span);
            self.parameters.push(Parameter { value, family: Family::Text, conditional: false });
            self.routines.push((FUNCTION.into(), definition()));
            Questions { parameter: self.parameters.len() - 1, formulas: Vec::new() }
        });
        // GROUP BY needs the same text for the same expression.
        let index: usize = questions.formulas.iter().position(|(known, _)| *known == formula).unwrap_or_else(|| {
            questions.formulas.push((formula, families));
            questions.formulas.len() - 1
        });
        let question: String = format!("json_build_array({index}, json_build_array({}))::text", texts.join(", "));
        Ok(Some(format!(
            "{FUNCTION}((SELECT ${}::jsonb), {question})::{}",
            questions.parameter + 1,
            type_name(expr.ty.family())
        )))
    }
}
