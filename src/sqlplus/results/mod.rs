//! Writes rows as they are fetched, in one of three formats.

mod csv;
mod json;
mod table;

use endexec_lang::context::Context;
use endexec_lang::error::Result;
use endexec_lang::types::{Field, Type};
use endexec_lang::value::Value;
use endexec_runtime::engine::Engine;

use super::Shell;
use super::columns::Style;
use super::fault::Outcome;
use super::screen::Screen;

#[derive(Clone, Copy, Default, PartialEq, Eq, clap::ValueEnum)]
pub enum Format {
    /// Columns under headings, with feedback, as SQL*Plus shows them
    #[default]
    Table,
    /// A header and rows for each query
    Csv,
    /// An array of objects for each query
    Json,
}

trait Writer {
    fn row(&mut self, row: &[Value], context: &Context, screen: &mut Screen) -> Result<()>;

    /// With whether all the rows came.
    fn finish(&mut self, is_complete: bool, screen: &mut Screen);
}

/// A value as programs want it: a number with all its digits, and a point whatever the territory.
fn plain_text(value: &Value, ty: &Type, context: &Context) -> Result<String> {
    Ok(match value {
        Value::Number(number) => number.to_string(),
        Value::Float(float) if float.is_finite() => float.to_string(),
        Value::Double(double) if double.is_finite() => double.to_string(),
        Value::Boolean(truth) => truth.to_string().to_uppercase(),
        other => other.to_text_as(ty, context)?.into(),
    })
}

impl Shell {
    /// Gives the number of rows.
    pub(super) fn show_rows(
        &mut self,
        fields: &[Field],
        mut fetch: impl FnMut(&mut Engine, &mut Vec<Value>) -> Result<bool>,
    ) -> Outcome<usize> {
        let styles: Vec<Style> = fields.iter().map(|field: &Field| self.columns.style(&field.name)).collect();
        let engine: &mut Engine = self.connection.engine(&self.settings)?;
        let mut writer: Box<dyn Writer> = match self.settings.format {
            Format::Table => Box::new(table::Table::new(fields, &styles, &self.settings)),
            Format::Csv => Box::new(csv::Csv::new(fields, &self.settings, self.screen.format)),
            Format::Json => Box::new(json::Json::new(fields)),
        };
        let (mut count, mut row): (usize, Vec<Value>) = (0, Vec::new());
        let mut write_all = || -> Result<()> {
            while fetch(engine, &mut row)? {
                writer.row(&row, engine.context(), &mut self.screen)?;
                count += 1;
                for ((style, field), value) in styles.iter().zip(fields).zip(&row) {
                    if let Some(variable) = &style.variable {
                        self.defines.set(variable, plain_text(value, &field.ty, engine.context())?);
                    }
                }
            }
            Ok(())
        };
        let written: Result<()> = write_all();
        writer.finish(written.is_ok(), &mut self.screen);
        // Scripts give their optional arguments a default with a query that has no rows.
        for variable in styles.iter().filter_map(|style: &Style| style.variable.as_deref()) {
            if self.defines.get(variable).is_none() {
                self.defines.set(variable, String::new());
            }
        }
        Ok(written.map(|()| count)?)
    }

    pub(super) fn show_list(&mut self, fields: &[Field], rows: Vec<Vec<Value>>) -> Outcome {
        let mut rows = rows.into_iter();
        self.show_rows(fields, |_, row: &mut Vec<Value>| Ok(rows.next().map(|next| *row = next).is_some())).map(drop)
    }
}
