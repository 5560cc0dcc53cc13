//! Session settings, from ALTER SESSION, the environment, and the NLS argument of a conversion function.

use ecow::{EcoString, eco_format};

use super::{Context, NumericSymbols};
use crate::error::{Error, Result};
use crate::format::date::DateMask;
use crate::value::Zone;

/// The defaults that come with NLS_TERRITORY.
struct Territory {
    name: &'static str,
    date_format: &'static str,
    time_format: &'static str,
    numeric_characters: &'static str,
    currency: &'static str,
    iso_currency: &'static str,
    week_starts_monday: bool,
}

const fn territory(name: &'static str, settings: [&'static str; 5], week_starts_monday: bool) -> Territory {
    let [date_format, time_format, numeric_characters, currency, iso_currency] = settings;
    Territory { name, date_format, time_format, numeric_characters, currency, iso_currency, week_starts_monday }
}

const TERRITORIES: [Territory; 11] = [
    territory("AMERICA", ["DD-MON-RR", "HH.MI.SSXFF AM", ".,", "$", "USD"], false),
    territory("BRAZIL", ["DD/MM/RR", "HH24:MI:SSXFF", ",.", "R$", "BRL"], false),
    territory("CHINA", ["DD-MON-RR", "HH.MI.SSXFF AM", ".,", "￥", "CNY"], false),
    territory("FRANCE", ["DD/MM/RR", "HH24:MI:SSXFF", ", ", "€", "EUR"], true),
    territory("GERMANY", ["DD.MM.RR", "HH24:MI:SSXFF", ",.", "€", "EUR"], true),
    territory("ITALY", ["DD-MON-RR", "HH24:MI:SSXFF", ",.", "€", "EUR"], true),
    territory("JAPAN", ["RR-MM-DD", "HH24:MI:SSXFF", ".,", "¥", "JPY"], false),
    territory("KOREA", ["RR/MM/DD", "HH24:MI:SSXFF", ".,", "￦", "KRW"], false),
    territory("SPAIN", ["DD/MM/RR", "HH24:MI:SSXFF", ",.", "€", "EUR"], true),
    territory("THE NETHERLANDS", ["DD-MM-RR", "HH24:MI:SSXFF", ",.", "€", "EUR"], true),
    territory("UNITED KINGDOM", ["DD-MON-RR", "HH24.MI.SSXFF", ".,", "£", "GBP"], true),
];

/// The environment variables that are settings too. The territory is first, since it resets the others.
const VARIABLES: [&str; 12] = [
    "NLS_TERRITORY",
    "NLS_DATE_FORMAT",
    "NLS_DATE_LANGUAGE",
    "NLS_TIMESTAMP_FORMAT",
    "NLS_TIMESTAMP_TZ_FORMAT",
    "NLS_NUMERIC_CHARACTERS",
    "NLS_CURRENCY",
    "NLS_ISO_CURRENCY",
    "NLS_DUAL_CURRENCY",
    "NLS_LENGTH_SEMANTICS",
    "NLS_SORT",
    "NLS_COMP",
];

fn find_territory(name: &str) -> Result<&'static Territory> {
    let found: Option<&Territory> = TERRITORIES.iter().find(|known| known.name.eq_ignore_ascii_case(name.trim()));
    found.ok_or_else(|| Error::unsupported(format_args!("the territory {name}")))
}

fn bad_value(name: &str, value: &str) -> Error {
    Error::new(12705, format!("'{value}' is not a value of {name}"))
}

impl Context {
    /// The settings that `NLS_LANG`, `ORA_SDTZ` and the other `NLS_` variables ask for.
    pub fn from_environment(lookup: impl Fn(&str) -> Option<String>) -> Result<Context> {
        let lookup = |name: &str| lookup(name).filter(|value: &String| !value.is_empty());
        let mut context = Context { time_zone: Zone::system(), ..Context::default() };
        if let Some(nls_lang) = lookup("NLS_LANG") {
            let locale: &str = nls_lang.split('.').next().unwrap_or_default();
            // Programs set NLS_LANG for its character set, so a territory that we lack must not stop them.
            if let Some(territory) = locale.split_once('_').and_then(|(_, name)| find_territory(name).ok()) {
                context.adopt(territory)?;
            }
        }
        for name in VARIABLES {
            if let Some(value) = lookup(name) {
                context.set(name, &value)?;
            }
        }
        if let Some(zone) = lookup("ORA_SDTZ") {
            context.set("TIME_ZONE", zone.trim_matches('\''))?;
        }
        Ok(context)
    }

    /// `ALTER SESSION SET name = value`. Parameters that only tune Oracle's server are accepted and change nothing.
    pub fn set(&mut self, name: &str, value: &str) -> Result<()> {
        let name: &str = &name.to_ascii_uppercase();
        let word: &str = &value.trim().to_ascii_uppercase();
        match (name, word) {
            ("NLS_DATE_FORMAT", _) => self.date_format = date_mask(value)?,
            ("NLS_TIMESTAMP_FORMAT", _) => self.timestamp_format = date_mask(value)?,
            ("NLS_TIMESTAMP_TZ_FORMAT", _) => self.timestamp_tz_format = date_mask(value)?,
            ("NLS_NUMERIC_CHARACTERS", _) => self.numeric.set_characters(value)?,
            ("NLS_CURRENCY", _) => self.numeric.currency = value.into(),
            ("NLS_DUAL_CURRENCY", _) => self.numeric.dual_currency = value.into(),
            ("NLS_ISO_CURRENCY", _) => self.numeric.iso_currency = find_territory(value)?.iso_currency.into(),
            ("NLS_TERRITORY", _) => self.adopt(find_territory(value)?)?,
            ("NLS_LENGTH_SEMANTICS", "BYTE" | "CHAR") => self.char_semantics = word == "CHAR",
            ("NLS_LENGTH_SEMANTICS", _) => return Err(bad_value(name, value)),
            ("TIME_ZONE", "LOCAL" | "OS_TZ") => self.time_zone = Zone::system(),
            ("TIME_ZONE", "DBTIMEZONE" | "DB_TZ") => self.time_zone = Zone::UTC,
            ("TIME_ZONE", _) => self.time_zone = Zone::parse(value)?,
            ("CURRENT_SCHEMA", _) => self.schema = value.into(),
            ("NLS_LANGUAGE" | "NLS_DATE_LANGUAGE", "AMERICAN" | "ENGLISH")
            | ("NLS_SORT" | "NLS_COMP", "BINARY")
            | ("NLS_CALENDAR", "GREGORIAN")
            | ("ISOLATION_LEVEL", "READ COMMITTED" | "READ_COMMITTED")
            | ("CONSTRAINT" | "CONSTRAINTS", "DEFAULT" | "IMMEDIATE")
            | ("NLS_TIME_FORMAT" | "NLS_TIME_TZ_FORMAT" | "NLS_NCHAR_CONV_EXCP", _) => {}
            _ if name.starts_with("NLS_")
                || matches!(name, "ISOLATION_LEVEL" | "CONSTRAINT" | "CONSTRAINTS" | "EDITION" | "PLSQL_CCFLAGS") =>
            {
                return Err(Error::unsupported(format_args!("the setting {name} = {value}")));
            }
            _ => {}
        }
        Ok(())
    }

    /// Names the setting if it is one that endexec refuses.
    pub fn lacks(name: &str, value: &str) -> Option<String> {
        let refusal: Option<Error> = Context::default().set(name, value).err().filter(|error| error.number() == 3001);
        refusal.map(|_| format!("the setting {name} = {value}"))
    }

    /// A copy with the settings of an argument such as `NLS_NUMERIC_CHARACTERS = ',.' NLS_CURRENCY = 'kr'`.
    pub fn with_parameters(&self, parameters: &str) -> Result<Context> {
        let malformed = || Error::new(12702, format!("cannot read the NLS parameters \"{parameters}\""));
        let mut context: Context = self.clone();
        let mut rest: &str = parameters.trim();
        while !rest.is_empty() {
            let (name, after) = rest.split_once('=').ok_or_else(malformed)?;
            let after: &str = after.trim_start();
            let (value, after) = match after.chars().next() {
                Some(quote @ ('\'' | '"')) => after[1..].split_once(quote).ok_or_else(malformed)?,
                _ => after.split_once(char::is_whitespace).unwrap_or((after, "")),
            };
            if !name.to_ascii_uppercase().starts_with("NLS_") {
                return Err(malformed());
            }
            context
                .set(name.trim(), value)
                .map_err(|error| if error.number() == 12705 { malformed() } else { error })?;
            rest = after.trim_start();
        }
        Ok(context)
    }

    fn adopt(&mut self, territory: &Territory) -> Result<()> {
        self.territory = territory.name;
        self.date_format = territory.date_format.into();
        self.timestamp_format = eco_format!("{} {}", territory.date_format, territory.time_format);
        self.timestamp_tz_format = eco_format!("{} TZR", self.timestamp_format);
        self.numeric.currency = territory.currency.into();
        self.numeric.dual_currency = territory.currency.into();
        self.numeric.iso_currency = territory.iso_currency.into();
        self.week_starts_monday = territory.week_starts_monday;
        self.numeric.set_characters(territory.numeric_characters)
    }
}

fn date_mask(text: &str) -> Result<EcoString> {
    DateMask::get(text).map(|_| text.into())
}

impl NumericSymbols {
    fn set_characters(&mut self, value: &str) -> Result<()> {
        let usable = |symbol: u8| symbol.is_ascii() && !symbol.is_ascii_digit() && !b"+-<>".contains(&symbol);
        match *value.as_bytes() {
            [decimal, group, ..] if decimal != group && usable(decimal) && usable(group) => {
                (self.decimal, self.group) = (decimal.into(), group.into());
                Ok(())
            }
            _ => Err(bad_value("NLS_NUMERIC_CHARACTERS", value)),
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_variable_overrides_the_territory_of_nls_lang() {
        let context = Context::from_environment(|name| match name {
            "NLS_LANG" => Some("GERMAN_GERMANY.AL32UTF8".into()),
            "NLS_DATE_FORMAT" => Some("YYYYMMDD".into()),
            _ => None,
        })
        .unwrap();
        assert_eq!((context.numeric.decimal, context.date_format.as_str()), (',', "YYYYMMDD"));
    }

    #[test]
    fn settings_that_would_change_results_are_refused() {
        let mut context = Context::default();
        assert_eq!(context.set("nls_sort", "BINARY_CI").unwrap_err().number(), 3001);
        assert_eq!(context.set("nls_numeric_characters", "..").unwrap_err().number(), 12705);
        assert_eq!(context.set("sql_trace", "true"), Ok(()));
    }
}
