//! Little languages that arrive as text: masks for numbers, dates and intervals, regular expressions, and JSON.

pub mod date;
pub mod interval;
pub(crate) mod json;
pub mod number;
pub(crate) mod pattern;

use std::cell::RefCell;
use std::rc::Rc;

use ecow::EcoString;

use crate::error::Result;

/// The last few things compiled from text on this thread. A statement uses the same masks for every row.
pub(crate) struct Recent<T>(RefCell<Vec<(EcoString, Rc<T>)>>);

impl<T> Recent<T> {
    const CAPACITY: usize = 32;

    pub(crate) const fn new() -> Recent<T> {
        Recent(RefCell::new(Vec::new()))
    }

    pub(crate) fn get(&self, text: &str, compile: impl FnOnce(&str) -> Result<T>) -> Result<Rc<T>> {
        if let Some((_, compiled)) = self.0.borrow().iter().rev().find(|(known, _)| known == text) {
            return Ok(Rc::clone(compiled));
        }
        let compiled: Rc<T> = Rc::new(compile(text)?);
        let mut entries = self.0.borrow_mut();
        if entries.len() == Self::CAPACITY {
            entries.remove(0);
        }
        entries.push((text.into(), Rc::clone(&compiled)));
        Ok(compiled)
    }
}

/// Removes `prefix`, in any letter case, from the front of `text`, and says whether it was there.
fn eat(text: &mut &str, prefix: &str) -> bool {
    let found: bool = text.get(..prefix.len()).is_some_and(|start: &str| start.eq_ignore_ascii_case(prefix));
    if found {
        *text = &text[prefix.len()..];
    }
    found
}

/// From 1 to 3999, in upper case.
fn roman(mut value: u32) -> String {
    const VALUES: [u32; 13] = [1000, 900, 500, 400, 100, 90, 50, 40, 10, 9, 5, 4, 1];
    const NUMERALS: [&str; 13] = ["M", "CM", "D", "CD", "C", "XC", "L", "XL", "X", "IX", "V", "IV", "I"];
    let mut text = String::new();
    for (unit, numeral) in VALUES.into_iter().zip(NUMERALS) {
        text += &numeral.repeat((value / unit) as usize);
        value %= unit;
    }
    text
}
