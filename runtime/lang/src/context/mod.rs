//! What a session contributes to the value of an expression: NLS settings, the user, the clock.

mod charset;
mod settings;

use ecow::EcoString;

pub use charset::Charset;

use crate::Name;
use crate::types::Family;
use crate::value::{TimestampTz, Zone};

#[derive(Clone, Debug, PartialEq)]
pub struct Context {
    pub date_format: EcoString,
    pub timestamp_format: EcoString,
    pub timestamp_tz_format: EcoString,
    pub numeric: NumericSymbols,
    pub territory: &'static str,
    /// Whether day 1 of the week is Monday, and not Sunday.
    pub week_starts_monday: bool,
    /// Whether a length declared with neither BYTE nor CHAR counts characters.
    pub char_semantics: bool,
    pub time_zone: Zone,
    /// The database's character set, in which byte lengths count.
    pub charset: Charset,
    pub user: Name,
    /// The schema of unqualified names.
    pub schema: Name,
    pub session_id: u32,
    /// What the session has said of itself, in the order of [`Context::LABELS`].
    pub labels: [EcoString; 4],
    /// The time at which the running SQL statement began. Without it, the clock is read.
    pub now: Option<TimestampTz>,
    /// Whether SQL's rules apply, where they differ from PL/SQL's.
    pub in_sql: bool,
}

/// What the elements `D`, `G`, `L`, `C` and `U` of a number mask stand for.
#[derive(Clone, Debug, PartialEq)]
pub struct NumericSymbols {
    /// An ASCII character.
    pub decimal: char,
    pub group: char,
    pub currency: EcoString,
    pub iso_currency: EcoString,
    pub dual_currency: EcoString,
}

impl Default for Context {
    fn default() -> Context {
        Context {
            date_format: "DD-MON-RR".into(),
            timestamp_format: "DD-MON-RR HH.MI.SSXFF AM".into(),
            timestamp_tz_format: "DD-MON-RR HH.MI.SSXFF AM TZR".into(),
            numeric: NumericSymbols {
                decimal: '.',
                group: ',',
                currency: "$".into(),
                iso_currency: "USD".into(),
                dual_currency: "$".into(),
            },
            territory: "AMERICA",
            week_starts_monday: false,
            char_semantics: false,
            time_zone: Zone::UTC,
            charset: Charset::Utf8,
            user: Name::new(),
            schema: Name::new(),
            session_id: 0,
            labels: Default::default(),
            now: None,
            in_sql: false,
        }
    }
}

impl Context {
    /// The parameters of USERENV that a program sets.
    pub const LABELS: [&str; 4] = ["MODULE", "ACTION", "CLIENT_INFO", "CLIENT_IDENTIFIER"];

    pub fn label_position(parameter: &str) -> Option<usize> {
        Context::LABELS.iter().position(|label: &&str| label.eq_ignore_ascii_case(parameter))
    }

    /// The mask of implicit conversions for a date or one of the timestamps.
    pub fn format_for(&self, family: Family) -> &str {
        match family {
            Family::Timestamp => &self.timestamp_format,
            Family::TimestampTz => &self.timestamp_tz_format,
            _ => &self.date_format,
        }
    }

    /// The present, at the operating system's offset.
    pub fn clock(&self) -> TimestampTz {
        self.now.unwrap_or_else(TimestampTz::now)
    }
}
