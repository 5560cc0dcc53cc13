//! COLUMN: how the columns of a name are shown, and which variables take their values.

use std::collections::HashMap;

use endexec_lang::format::number::NumberMask;

use super::fault::{Fault, Outcome};
use super::words::Words;

#[derive(Clone, Default)]
pub struct Style {
    pub heading: Option<String>,
    /// From `FORMAT A20`.
    pub width: Option<usize>,
    pub number_format: Option<String>,
    pub null: Option<String>,
    pub is_hidden: bool,
    pub is_truncated: bool,
    /// NEW_VALUE or OLD_VALUE.
    pub variable: Option<String>,
}

#[derive(Default)]
pub struct Columns(HashMap<String, Style>);

impl Columns {
    pub fn style(&self, name: &str) -> Style {
        self.0.get(&name.to_uppercase()).cloned().unwrap_or_default()
    }

    pub fn define(&mut self, mut words: Words) -> Outcome {
        let Some(name) = words.next() else { return Ok(()) };
        let mut style: Style = self.style(&name);
        loop {
            if words.eat("FORMAT", 3) {
                style.set_format(words.next().unwrap_or_default())?;
            } else if words.eat("HEADING", 3) {
                style.heading = words.next();
            } else if words.eat("NEW_VALUE", 5) || words.eat("OLD_VALUE", 5) {
                style.variable = words.next();
            } else if words.eat("NULL", 3) {
                style.null = words.next();
            } else if words.eat("LIKE", 4) {
                style = self.style(&words.next().unwrap_or_default());
            } else if words.eat("CLEAR", 3) || words.eat("OFF", 3) {
                style = Style::default();
            } else if words.eat("NOPRINT", 5) {
                style.is_hidden = true;
            } else if words.eat("PRINT", 3) {
                style.is_hidden = false;
            } else if words.eat("TRUNCATED", 3) {
                style.is_truncated = true;
            } else if words.next().is_none() {
                break;
            }
        }
        self.0.insert(name.to_uppercase(), style);
        Ok(())
    }
}

impl Style {
    fn set_format(&mut self, format: String) -> Outcome {
        let width: Option<u16> = format.strip_prefix(['a', 'A']).and_then(|digits: &str| digits.parse().ok());
        match width.filter(|width: &u16| *width > 0) {
            Some(width) => self.width = Some(width.into()),
            None if NumberMask::get(&format).is_ok() => self.number_format = Some(format),
            None => return Err(Fault::Command(246, format!("\"{format}\" is not the format of a column"))),
        }
        Ok(())
    }
}
