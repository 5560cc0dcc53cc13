//! An array for each query, with an object for each row on a line of its own. Numbers keep all their digits.

use endexec_lang::context::Context;
use endexec_lang::error::Result;
use endexec_lang::types::Field;
use endexec_lang::value::Value;

use super::{Screen, Writer, plain_text};

pub struct Json<'a> {
    fields: &'a [Field],
    keys: Vec<String>,
    /// The last row, which lacks its comma until another comes.
    held: Option<String>,
}

fn string(text: &str) -> String {
    serde_json::Value::from(text).to_string()
}

impl<'a> Json<'a> {
    /// Columns of one name become `NAME`, `NAME_2` and so on.
    pub fn new(fields: &'a [Field]) -> Json<'a> {
        let mut keys: Vec<String> = Vec::new();
        for field in fields {
            let numbered = (2..).map(|count: usize| string(&format!("{}_{count}", field.name)));
            let key: Option<String> = [string(&field.name)].into_iter().chain(numbered).find(|key| !keys.contains(key));
            keys.extend(key);
        }
        Json { fields, keys, held: None }
    }
}

impl Writer for Json<'_> {
    fn row(&mut self, row: &[Value], context: &Context, screen: &mut Screen) -> Result<()> {
        let mut members: Vec<String> = Vec::with_capacity(row.len());
        for ((value, field), key) in row.iter().zip(self.fields).zip(&self.keys) {
            let text: String = plain_text(value, &field.ty, context)?;
            members.push(match value {
                Value::Null => format!("{key}:null"),
                Value::Number(_) => format!("{key}:{text}"),
                Value::Float(float) if float.is_finite() => format!("{key}:{text}"),
                Value::Double(double) if double.is_finite() => format!("{key}:{text}"),
                _ => format!("{key}:{}", string(&text)),
            });
        }
        let earlier: Option<String> = self.held.replace(format!("{{{}}}", members.join(",")));
        screen.line(&earlier.map_or("[".into(), |row: String| row + ","));
        Ok(())
    }

    fn finish(&mut self, is_complete: bool, screen: &mut Screen) {
        match self.held.take() {
            Some(row) => screen.line(&(row + "\n]")),
            None if is_complete => screen.line("[]"),
            None => {}
        }
    }
}
