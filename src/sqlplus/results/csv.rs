//! CSV as RFC 4180 has it, with line feeds. NULL is an empty field.

use endexec_lang::context::Context;
use endexec_lang::error::Result;
use endexec_lang::types::Field;
use endexec_lang::value::Value;

use super::{Format, Screen, Writer, plain_text};
use crate::sqlplus::settings::Settings;

pub struct Csv<'a> {
    fields: &'a [Field],
    settings: &'a Settings,
    /// The header waits for the first row, so that a query that fails at once writes nothing.
    owes_header: bool,
    line: String,
}

impl<'a> Csv<'a> {
    /// SET HEADING OFF counts only where the script itself `asked` for CSV.
    pub fn new(fields: &'a [Field], settings: &'a Settings, asked: Format) -> Csv<'a> {
        Csv { fields, settings, owes_header: asked == Format::Csv || settings.heading, line: String::new() }
    }

    fn push(&mut self, position: usize, text: &str, is_text: bool) {
        self.line.extend((position > 0).then_some(self.settings.delimiter));
        if is_text && self.settings.quotes_text || text.contains(['"', '\n', '\r', self.settings.delimiter]) {
            self.line.extend(["\"", &text.replace('"', "\"\""), "\""]);
        } else {
            self.line.push_str(text);
        }
    }

    fn header(&mut self, screen: &mut Screen) {
        if std::mem::take(&mut self.owes_header) {
            self.fields.iter().enumerate().for_each(|(position, field)| self.push(position, &field.name, true));
            screen.line(&self.line);
        }
    }
}

impl Writer for Csv<'_> {
    fn row(&mut self, row: &[Value], context: &Context, screen: &mut Screen) -> Result<()> {
        self.header(screen);
        self.line.clear();
        for (position, (value, field)) in row.iter().zip(self.fields).enumerate() {
            let is_text: bool = !matches!(value, Value::Null | Value::Number(_) | Value::Float(_) | Value::Double(_));
            self.push(position, &plain_text(value, &field.ty, context)?, is_text);
        }
        screen.line(&self.line);
        Ok(())
    }

    fn finish(&mut self, is_complete: bool, screen: &mut Screen) {
        if is_complete {
            self.header(screen);
        }
    }
}
