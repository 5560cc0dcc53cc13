//! Number masks, such as `FM$9,990.00`.

mod read;
mod write;

#[cfg(test)]
mod tests;

use std::rc::Rc;

pub use read::read_default;
pub use write::{write_default, write_float, write_within};

use super::{Recent, eat};
use crate::context::NumericSymbols;
use crate::error::{Error, Result};

#[derive(Debug)]
pub struct NumberMask {
    /// `FM`: no padding.
    pub(crate) compact: bool,
    pub(crate) style: Style,
}

#[derive(Debug)]
pub(crate) enum Style {
    Decimal(Layout),
    /// `TM9` or `TME`.
    Shortest {
        scientific: bool,
    },
    /// `RN`.
    Roman {
        lower: bool,
    },
    /// `XXXX`, or `0XXX` to keep leading zeros.
    Hex {
        width: usize,
        zeros: bool,
        lower: bool,
    },
}

#[derive(Debug, Default)]
pub(crate) struct Layout {
    pub(crate) sign: Sign,
    /// `B`: zero is all blanks.
    pub(crate) blank_zero: bool,
    pub(crate) currency: Option<(Currency, Place)>,
    /// The positions before the point, as written: `9`, `0`, `,` or `G`.
    pub(crate) whole: Vec<u8>,
    /// `.` or `D`.
    pub(crate) point: Option<u8>,
    /// The digits after the point.
    pub(crate) places: usize,
    /// How many of those stay under `FM`, even if they are zeros.
    pub(crate) kept_places: usize,
    /// The digits after `V`, which are in `whole` too.
    pub(crate) shift: usize,
    /// `EEEE`.
    pub(crate) scientific: bool,
}

#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub(crate) enum Sign {
    /// A minus or a blank in front.
    #[default]
    Plain,
    /// `S` first.
    Leading,
    /// `S` last.
    Trailing,
    /// `MI`.
    TrailingMinus,
    /// `PR`.
    Brackets,
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) enum Currency {
    Dollar,
    Local,
    Iso,
    Dual,
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) enum Place {
    Before,
    /// Between digits, in place of the point.
    Point,
    After,
}

impl Currency {
    fn symbol(self, symbols: &NumericSymbols) -> &str {
        match self {
            Currency::Dollar => "$",
            Currency::Local => &symbols.currency,
            Currency::Iso => &symbols.iso_currency,
            Currency::Dual => &symbols.dual_currency,
        }
    }

    fn width(self) -> usize {
        match self {
            Currency::Dollar => 1,
            Currency::Iso => 7,
            Currency::Local | Currency::Dual => 10,
        }
    }
}

const MAX_LENGTH: usize = 64;

impl NumberMask {
    pub fn get(text: &str) -> Result<Rc<NumberMask>> {
        thread_local!(static MASKS: Recent<NumberMask> = const { Recent::new() });
        let invalid = || Error::new(1481, format!("'{text}' is not a number format"));
        MASKS.with(|masks| masks.get(text, |text: &str| NumberMask::parse(text).ok_or_else(invalid)))
    }

    /// The most bytes that it writes, unless a setting or the number decides that.
    pub(crate) fn longest(&self) -> Option<usize> {
        let Style::Decimal(layout) = &self.style else { return None };
        (layout.currency.is_none() && !layout.scientific).then(|| layout.width())
    }

    fn parse(mut text: &str) -> Option<NumberMask> {
        if text.len() > MAX_LENGTH {
            return None;
        }
        let signed_first: bool = eat(&mut text, "S");
        let compact: bool = eat(&mut text, "FM");
        let upper: String = if signed_first { "S" } else { "" }.to_owned() + &text.to_ascii_uppercase();
        let hex: &str = upper.trim_start_matches('0');
        let style: Style = match upper.as_str() {
            "TM" | "TM9" | "TME" => Style::Shortest { scientific: upper == "TME" },
            "RN" => Style::Roman { lower: text.starts_with('r') },
            _ if !hex.is_empty() && hex.bytes().all(|byte| byte == b'X') => {
                let lower: bool = text.trim_start_matches('0').starts_with('x');
                Style::Hex { width: upper.len(), zeros: hex.len() < upper.len(), lower }
            }
            _ => Style::Decimal(Layout::parse(&upper)?),
        };
        Some(NumberMask { compact, style })
    }
}

impl Layout {
    fn parse(mut text: &str) -> Option<Layout> {
        let mut layout = Layout::default();
        let suffixes: [(&str, Sign); 3] = [("MI", Sign::TrailingMinus), ("PR", Sign::Brackets), ("S", Sign::Trailing)];
        if eat(&mut text, "S") {
            layout.sign = Sign::Leading;
        } else if let Some((suffix, sign)) = suffixes.into_iter().find(|(suffix, _)| text.ends_with(suffix)) {
            (text, layout.sign) = (&text[..text.len() - suffix.len()], sign);
        }
        if let Some(rest) = text.strip_suffix("EEEE") {
            (text, layout.scientific) = (rest, true);
        }
        let (mut in_fraction, mut shifting): (bool, bool) = (false, false);
        for (at, element) in text.bytes().enumerate() {
            match element {
                b'9' | b'0' if in_fraction => {
                    layout.places += 1;
                    if element == b'0' {
                        layout.kept_places = layout.places;
                    }
                }
                b'9' | b'0' => {
                    layout.whole.push(element);
                    layout.shift += usize::from(shifting);
                }
                b',' | b'G' if !in_fraction && !shifting && !layout.whole.is_empty() && !layout.scientific => {
                    layout.whole.push(element)
                }
                b'.' | b'D' if !in_fraction && !shifting => (layout.point, in_fraction) = (Some(element), true),
                b'V' if !in_fraction && !shifting => shifting = true,
                b'B' if !layout.blank_zero => layout.blank_zero = true,
                b'$' if layout.currency.is_none() => layout.currency = Some((Currency::Dollar, Place::Before)),
                b'L' | b'C' | b'U' if layout.currency.is_none() => {
                    let currency = match element {
                        b'L' => Currency::Local,
                        b'C' => Currency::Iso,
                        _ => Currency::Dual,
                    };
                    let place: Place = match (layout.whole.is_empty(), at + 1 == text.len(), in_fraction || shifting) {
                        (true, _, false) => Place::Before,
                        (_, true, _) => Place::After,
                        (false, false, false) => Place::Point,
                        (_, false, true) => return None,
                    };
                    in_fraction |= place == Place::Point;
                    layout.currency = Some((currency, place));
                }
                _ => return None,
            }
        }
        let has = |literal: u8, local: u8| [literal, local].map(|element| text.as_bytes().contains(&element));
        let ([comma, group], [period, decimal]) = (has(b',', b'G'), has(b'.', b'D'));
        let mixed: bool = (comma || period) && (group || decimal);
        let lacks_digit: bool = layout.scientific && layout.whole.is_empty();
        (!mixed && !lacks_digit).then_some(layout)
    }

    pub(crate) fn whole_digits(&self) -> usize {
        self.whole.iter().filter(|slot| slot.is_ascii_digit()).count()
    }

    /// The digits before the point that show even if they are leading zeros.
    fn forced_digits(&self) -> usize {
        self.whole.iter().skip_while(|&&slot| slot != b'0').filter(|slot| slot.is_ascii_digit()).count()
    }

    /// The length of every result without `FM`.
    fn width(&self) -> usize {
        let sign: usize = if self.sign == Sign::Brackets { 2 } else { 1 };
        let whole: usize = if self.scientific { 6 } else { self.whole.len() };
        sign + whole
            + usize::from(self.point.is_some())
            + self.places
            + self.currency.map_or(0, |(currency, _)| currency.width())
    }

    fn currency_at<'a>(&self, place: Place, symbols: &'a NumericSymbols) -> &'a str {
        self.currency.filter(|&(_, at)| at == place).map_or("", |(currency, _)| currency.symbol(symbols))
    }
}

/// The character that a separator of the mask stands for.
fn separator(element: u8, symbols: &NumericSymbols) -> char {
    match element {
        b'G' => symbols.group,
        b'D' => symbols.decimal,
        literal => literal.into(),
    }
}
