//! `TABLE(collection)`. The elements travel as one parameter: a JSON array with an array of texts for each row.

use endexec_lang::builtins::postgres::type_name;
use endexec_lang::error::Result;
use endexec_lang::tree::Expr;
use endexec_lang::types::{Family, Field, Type};
use endexec_lang::value::Value;

use super::stage::named;
use super::{Binding, Lowerer, reads_rows};
use crate::db::failure::internal;
use crate::db::{Dialect, physical};

fn cell(value: &Value, dialect: Dialect) -> Result<Option<String>> {
    Ok(Some(match (value, dialect) {
        (Value::Null, _) => return Ok(None),
        (Value::Text(text), _) => text.to_string(),
        (_, Dialect::Postgres) => physical::postgres_text(value)?,
        (_, Dialect::Sqlite) => physical::literal(dialect, value)?.trim_matches(['x', '\'', '(', ')']).to_owned(),
    }))
}

/// The parameter for a collection, which has no rows if it is NULL.
pub fn to_json(collection: &Value, dialect: Dialect) -> Result<Value> {
    let row = |element: &Value| {
        let fields: &[Value] = if let Value::Record(fields) = element { fields } else { std::slice::from_ref(element) };
        fields.iter().map(|field: &Value| cell(field, dialect)).collect()
    };
    let rows: Vec<Vec<Option<String>>> = match collection {
        Value::Collection(elements) => elements.values().map(row).collect::<Result<_>>()?,
        _ => Vec::new(),
    };
    serde_json::to_string(&rows).map(Value::text).map_err(internal)
}

impl Lowerer<'_, '_> {
    pub(super) fn collection(&mut self, collection: &Expr) -> Result<String> {
        let Type::Collection(ty) = &collection.ty else { return Err(internal("TABLE has no collection")) };
        let columns: Vec<Field> = ty.columns();
        if reads_rows(collection) || self.binding == Binding::Inline {
            return Err(self.refusal("TABLE of a collection that the database must compute"));
        }
        if !columns.iter().all(|column: &Field| column.ty.is_scalar()) {
            return Err(self.refusal("TABLE of a collection that holds collections"));
        }
        let column = |(at, field): (usize, &Field)| match field.ty.family() {
            family if !self.is_sqlite() => format!("(value ->> {at})::{}", type_name(family)),
            Family::Text | Family::Any => format!("(value ->> {at})"),
            Family::Number | Family::Raw | Family::TimestampTz => format!("unhex(value ->> {at})"),
            _ => format!("(CASE value ->> {at} WHEN 'NaN' THEN 'NaN' ELSE (value ->> {at}) + 0 END)"),
        };
        let list: String = named(&columns.iter().enumerate().map(column).collect::<Vec<String>>(), 'c');
        let conditional: bool = std::mem::take(&mut self.conditional);
        let json: String = self.parameter(collection)?;
        self.conditional = conditional;
        Ok(match self.to.dialect {
            Dialect::Sqlite => format!("SELECT {list} FROM json_each({json})"),
            Dialect::Postgres => format!("SELECT {list} FROM json_array_elements({json}::json)"),
        })
    }
}
