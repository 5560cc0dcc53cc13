//! `TABLE(collection)`. The elements travel as one parameter: a JSON array with an array of texts for each row.

use endexec_lang::builtins::postgres::type_name;
use endexec_lang::error::Result;
use endexec_lang::tree::{Expr, ExprKind, SourceId};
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
    /// The source as FROM names it.
    pub(super) fn collection(&mut self, id: SourceId, collection: &Expr) -> Result<String> {
        let Type::Collection(ty) = &collection.ty else { return Err(internal("TABLE has no collection")) };
        let columns: Vec<Field> = ty.columns();
        if self.binding == Binding::Inline {
            return Err(self.refusal("TABLE in stored code that the database runs"));
        }
        if !columns.iter().all(|column: &Field| column.ty.is_scalar()) {
            return Err(self.refusal("TABLE of a collection that holds collections"));
        }
        let is_sqlite: bool = self.is_sqlite();
        let row: String = if is_sqlite { format!("t{id}.value") } else { "value".into() };
        let column = |(at, field): (usize, &Field)| match field.ty.family() {
            family if !is_sqlite => format!("({row} ->> {at})::{}", type_name(family)),
            Family::Text | Family::Any => format!("({row} ->> {at})"),
            Family::Number | Family::Raw | Family::TimestampTz => format!("unhex({row} ->> {at})"),
            _ => format!("(CASE {row} ->> {at} WHEN 'NaN' THEN 'NaN' ELSE ({row} ->> {at}) + 0 END)"),
        };
        let values: Vec<String> = columns.iter().enumerate().map(column).collect();
        let (list, json): (String, String) = (named(&values, 'c'), self.elements(collection)?);
        Ok(match (is_sqlite, reads_rows(collection)) {
            (false, false) => format!("(SELECT {list} FROM json_array_elements({json}::json)) AS t{id}"),
            (false, true) => format!("LATERAL (SELECT {list} FROM json_array_elements({json}::json)) AS t{id}"),
            (true, false) => format!("(SELECT {list} FROM json_each({json}) AS t{id}) AS t{id}"),
            // SQLite lets a function in FROM see the sources before it, but no subquery.
            (true, true) => {
                let column = |(at, field): (usize, &Field)| Expr::column(id, at, field, collection.span);
                self.computed.extend(columns.iter().enumerate().map(column).zip(values));
                format!("json_each({json}) AS t{id}")
            }
        })
    }

    /// The JSON of a collection, which a function gives for each row if it takes a column.
    fn elements(&mut self, collection: &Expr) -> Result<String> {
        match &collection.kind {
            _ if !reads_rows(collection) => {
                let conditional: bool = std::mem::take(&mut self.conditional);
                let json: Result<String> = self.parameter(collection);
                self.conditional = conditional;
                json
            }
            ExprKind::Call(call) if self.is_sqlite() => self.call(call),
            _ => self
                .ask(collection)?
                .ok_or_else(|| self.refusal("TABLE of this collection, which depends on a column,")),
        }
    }
}
