//! English names of months, days and numbers.

use super::Case;

pub(super) const MONTHS: [&str; 12] = [
    "JANUARY",
    "FEBRUARY",
    "MARCH",
    "APRIL",
    "MAY",
    "JUNE",
    "JULY",
    "AUGUST",
    "SEPTEMBER",
    "OCTOBER",
    "NOVEMBER",
    "DECEMBER",
];

pub(crate) const DAYS: [&str; 7] = ["SUNDAY", "MONDAY", "TUESDAY", "WEDNESDAY", "THURSDAY", "FRIDAY", "SATURDAY"];

#[rustfmt::skip]
const UNITS: [&str; 20] = [
    "ZERO", "ONE", "TWO", "THREE", "FOUR", "FIVE", "SIX", "SEVEN", "EIGHT", "NINE", "TEN",
    "ELEVEN", "TWELVE", "THIRTEEN", "FOURTEEN", "FIFTEEN", "SIXTEEN", "SEVENTEEN", "EIGHTEEN", "NINETEEN",
];

const TENS: [&str; 8] = ["TWENTY", "THIRTY", "FORTY", "FIFTY", "SIXTY", "SEVENTY", "EIGHTY", "NINETY"];

pub(super) fn cardinal(value: u32) -> String {
    let (head, joint, rest): (String, char, u32) = match value {
        0..20 => return UNITS[value as usize].to_owned(),
        20..100 => (TENS[value as usize / 10 - 2].to_owned(), '-', value % 10),
        100..1000 => (cardinal(value / 100) + " HUNDRED", ' ', value % 100),
        1000..1_000_000 => (cardinal(value / 1000) + " THOUSAND", ' ', value % 1000),
        _ => (cardinal(value / 1_000_000) + " MILLION", ' ', value % 1_000_000),
    };
    if rest == 0 { head } else { format!("{head}{joint}{}", cardinal(rest)) }
}

pub(super) fn ordinal(value: u32) -> String {
    const ENDINGS: [(&str, &str); 7] = [
        ("ONE", "FIRST"),
        ("TWO", "SECOND"),
        ("THREE", "THIRD"),
        ("VE", "FTH"),
        ("EIGHT", "EIGHTH"),
        ("NINE", "NINTH"),
        ("Y", "IETH"),
    ];
    let words: String = cardinal(value);
    let irregular = ENDINGS.iter().find_map(|(ending, changed)| Some(words.strip_suffix(ending)?.to_owned() + changed));
    irregular.unwrap_or(words + "TH")
}

pub(super) fn ordinal_suffix(value: u32) -> &'static str {
    match (value % 100, value % 10) {
        (11..=13, _) => "TH",
        (_, 1) => "ST",
        (_, 2) => "ND",
        (_, 3) => "RD",
        _ => "TH",
    }
}

/// A year as it is spoken: 1984 is NINETEEN EIGHTY-FOUR, but 2005 is TWO THOUSAND FIVE.
pub(super) fn year(value: u32) -> String {
    if value < 100 || value % 100 < 10 {
        cardinal(value)
    } else {
        format!("{} {}", cardinal(value / 100), cardinal(value % 100))
    }
}

impl Case {
    /// Gives upper-case `words` this case.
    pub(crate) fn apply(self, words: &str) -> impl Iterator<Item = char> {
        let previous = std::iter::once(' ').chain(words.chars());
        words.chars().zip(previous).map(move |(letter, previous)| match self {
            Case::Upper => letter,
            Case::Capitalized if !previous.is_ascii_alphabetic() => letter,
            _ => letter.to_ascii_lowercase(),
        })
    }
}
