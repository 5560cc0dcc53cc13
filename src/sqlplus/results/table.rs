//! Columns under headings. A column is as wide as COLUMN or its type says, or else as its first rows need.

use endexec_lang::context::Context;
use endexec_lang::error::Result;
use endexec_lang::format::number::NumberMask;
use endexec_lang::types::{Family, Field, Type};
use endexec_lang::value::{Number, Value};
use unicode_width::{UnicodeWidthChar, UnicodeWidthStr};

use super::{Screen, Style, Writer};
use crate::sqlplus::settings::Settings;

/// The rows that are seen before the widths are fixed.
const SAMPLE: usize = 1000;

/// A declared length beyond this would make a table too wide to read.
const WIDEST_DECLARED: u32 = 80;

struct Column<'a> {
    position: usize,
    field: &'a Field,
    style: &'a Style,
    is_numeric: bool,
    width: usize,
}

pub struct Table<'a> {
    columns: Vec<Column<'a>>,
    settings: &'a Settings,
    /// None once the headings are written.
    sample: Option<Vec<Vec<String>>>,
}

fn width_of(cell: &str) -> usize {
    cell.lines().map(UnicodeWidthStr::width).max().unwrap_or(0)
}

/// Breaks text into lines of at most `width` cells.
fn wrap(text: &str, width: usize) -> String {
    let (mut wrapped, mut used): (String, usize) = (String::new(), 0);
    for letter in text.chars() {
        let cells: usize = letter.width().unwrap_or(0);
        if used + cells > width {
            wrapped.push('\n');
            used = 0;
        }
        wrapped.push(letter);
        used = if letter == '\n' { 0 } else { used + cells };
    }
    wrapped
}

/// NUMWIDTH takes away digits of the fraction only.
fn shorten(number: &Number, width: usize) -> Number {
    let whole: i32 = number.whole_digits().unwrap_or(1).max(0);
    let rounded: Number = number.round((width as i32 - whole - 1 - i32::from(number.is_negative())).max(0));
    if rounded.is_zero() { number.round(width as i32) } else { rounded }
}

impl Column<'_> {
    fn cell(&self, value: &Value, settings: &Settings, context: &Context) -> Result<String> {
        let mask: Option<&String> = self.style.number_format.as_ref().or(settings.number_format.as_ref());
        let text: String = match (value, mask, settings.number_width) {
            (Value::Null, ..) => self.style.null.as_ref().unwrap_or(&settings.null).clone(),
            (Value::Number(number), Some(mask), _) => NumberMask::get(mask)?.write(number, &context.numeric).into(),
            (Value::Number(number), None, Some(width)) => Value::from(shorten(number, width)).to_text(context)?.into(),
            _ => value.to_text_as(&self.field.ty, context)?.into(),
        };
        Ok(match self.style.width.filter(|_| !self.is_numeric) {
            Some(width) if self.style.is_truncated => wrap(&text, width).lines().next().unwrap_or_default().into(),
            Some(width) => wrap(&text, width),
            None => text,
        })
    }

    fn heading(&self) -> String {
        let heading: String =
            self.style.heading.as_ref().map_or(self.field.name.to_string(), |own| own.replace('|', "\n"));
        let Some(width) = self.style.width.filter(|_| !self.is_numeric) else { return heading };
        heading.lines().map(|line: &str| line.chars().take(width).collect()).collect::<Vec<String>>().join("\n")
    }

    fn least_width(&self, settings: &Settings) -> usize {
        let has_mask: bool = self.style.number_format.is_some() || settings.number_format.is_some();
        match self.field.ty {
            _ if self.is_numeric => settings.number_width.or(Some(10)).filter(|_| !has_mask),
            _ if self.style.width.is_some() => self.style.width,
            Type::Char(Some(length)) | Type::Varchar(Some(length)) if length.count() <= WIDEST_DECLARED => {
                Some(length.count() as usize)
            }
            _ => None,
        }
        .unwrap_or(1)
    }
}

impl<'a> Table<'a> {
    pub fn new(fields: &'a [Field], styles: &'a [Style], settings: &'a Settings) -> Table<'a> {
        let column = |(position, (field, style)): (usize, (&'a Field, &'a Style))| {
            let is_numeric: bool = matches!(field.ty.family(), Family::Number | Family::Float | Family::Double);
            (!style.is_hidden).then_some(Column { position, field, style, is_numeric, width: 0 })
        };
        let columns: Vec<Column> = fields.iter().zip(styles).enumerate().filter_map(column).collect();
        Table { columns, settings, sample: Some(Vec::new()) }
    }

    /// Fixes the widths, and writes the headings and the rows seen so far.
    fn begin(&mut self, screen: &mut Screen) {
        let Some(rows) = self.sample.take().filter(|rows| !rows.is_empty() && !self.columns.is_empty()) else { return };
        let has_headings: bool = self.settings.heading && self.settings.has_pages;
        let headings: Vec<String> = self.columns.iter().map(Column::heading).collect();
        for (at, column) in self.columns.iter_mut().enumerate() {
            let shown = rows.iter().chain(has_headings.then_some(&headings));
            column.width = shown.map(|row| width_of(&row[at])).fold(column.least_width(self.settings), usize::max);
        }
        if self.settings.has_pages {
            screen.line("");
        }
        if has_headings {
            self.write(&headings, screen);
            if let Some(mark) = self.settings.underline {
                let rule = |column: &Column| mark.to_string().repeat(column.width);
                self.write(&self.columns.iter().map(rule).collect::<Vec<String>>(), screen);
            }
        }
        rows.iter().for_each(|row: &Vec<String>| self.write(row, screen));
    }

    fn write(&self, cells: &[String], screen: &mut Screen) {
        let mut lines: Vec<std::str::Lines> = cells.iter().map(|cell: &String| cell.lines()).collect();
        for _ in 0..cells.iter().map(|cell: &String| cell.lines().count().max(1)).max().unwrap_or(0) {
            let part = |(column, lines): (&Column, &mut std::str::Lines)| {
                let text: &str = lines.next().unwrap_or_default();
                let padding: String = " ".repeat(column.width.saturating_sub(text.width()));
                if column.is_numeric { padding + text } else { format!("{text}{padding}") }
            };
            let parts: Vec<String> = self.columns.iter().zip(&mut lines).map(part).collect();
            screen.line(parts.join(&self.settings.column_separator).trim_end_matches(' '));
        }
    }
}

impl Writer for Table<'_> {
    fn row(&mut self, row: &[Value], context: &Context, screen: &mut Screen) -> Result<()> {
        let cell = |column: &Column| column.cell(&row[column.position], self.settings, context);
        let cells: Vec<String> = self.columns.iter().map(cell).collect::<Result<_>>()?;
        if self.sample.as_ref().is_some_and(|rows: &Vec<Vec<String>>| rows.len() == SAMPLE) {
            self.begin(screen);
        }
        match &mut self.sample {
            Some(rows) => rows.push(cells),
            None => self.write(&cells, screen),
        }
        Ok(())
    }

    fn finish(&mut self, _: bool, screen: &mut Screen) {
        self.begin(screen);
    }
}
