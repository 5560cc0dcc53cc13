//! Calls in a query on PostgreSQL of functions that cannot be lowered, and that change nothing.
//!
//! The query looks each result up in a parameter, a JSON object, and asks for those that are missing in notices. The
//! engine runs it, computes what it has asked for, and runs it again until it asks no more.

use endexec_lang::builtins::postgres::{quote, type_name};
use endexec_lang::context::Context;
use endexec_lang::error::{Error, Result};
use endexec_lang::tree::{Call, Expr};
use endexec_lang::types::{Family, Type};
use endexec_lang::value::{Number, Value, convert, literal};
use serde_json::{Map, json};

use super::{Binding, Lowerer, Parameter};
use crate::db::failure::internal;
use crate::db::{OUTPUT_PREFIX, physical};

/// What starts a notice that is a question.
pub const QUESTION: char = '\u{1}';

/// The key that forbids more questions.
const CLOSED: &str = "closed";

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

/// A function, by its place among the library's callbacks, and the values to call it with.
pub struct Question {
    pub routine: usize,
    pub arguments: Vec<Value>,
}

impl Question {
    pub fn read(text: &str, context: &Context) -> Result<Question> {
        let (routine, parts): (usize, Vec<(char, Option<String>)>) = serde_json::from_str(text).map_err(internal)?;
        let value = |(letter, text): (char, Option<String>)| match (letter, text) {
            (_, None) => Ok(Value::Null),
            ('n', Some(text)) => {
                Number::parse(&text).map(Value::Number).ok_or_else(|| internal("a question holds no number"))
            }
            ('d', Some(text)) => convert(&literal::timestamp(&text)?, Family::Date, context),
            (_, Some(text)) => Ok(Value::text(text)),
        };
        Ok(Question { routine, arguments: parts.into_iter().map(value).collect::<Result<_>>()? })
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
    /// None if the call is not of that kind. `arguments` are `given` as SQL.
    pub(super) fn asking_call(
        &mut self,
        whole: &Expr,
        call: &Call,
        given: &[Expr],
        arguments: &[String],
    ) -> Result<Option<String>> {
        let part = |(value, sql): (&Expr, &String)| match value.ty.family() {
            Family::Number => Some(format!("json_build_array('n', ({sql})::text)")),
            Family::Date => Some(format!("json_build_array('d', to_char({sql}, 'YYYY-MM-DD HH24:MI:SS'))")),
            Family::Text | Family::Any => Some(format!("json_build_array('t', {sql})")),
            _ => None,
        };
        let Some(parts) = given.iter().zip(arguments).map(part).collect::<Option<Vec<String>>>() else {
            return Ok(None);
        };
        if self.binding != Binding::Steady || self.changing.is_some() || !self.linker.is_steady(whole)? {
            return Ok(None);
        }
        let position: usize = *self.answers.get_or_insert_with(|| {
            // It equals no other parameter, since constants are written into the text.
            let value: Expr = Expr::constant(Value::text("{}"), Type::VARCHAR, whole.span);
            self.parameters.push(Parameter { value, family: Family::Text, conditional: false });
            self.routines.push((FUNCTION.into(), definition()));
            self.parameters.len() - 1
        });
        let question: String =
            format!("json_build_array({}, json_build_array({}))::text", self.linker.callback(call), parts.join(", "));
        Ok(Some(format!(
            "{FUNCTION}((SELECT ${}::jsonb), {question})::{}",
            position + 1,
            type_name(if whole.ty.is_scalar() { whole.ty.family() } else { Family::Text })
        )))
    }
}
