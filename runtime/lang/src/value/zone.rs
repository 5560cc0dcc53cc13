//! Time zones, and timestamps that carry one.

use std::cmp::Ordering;
use std::fmt;
use std::sync::{PoisonError, RwLock};

use jiff::Timestamp;
use jiff::tz::{AmbiguousOffset, Offset, TimeZone};

use super::{DateTime, IntervalDs};
use crate::error::{Error, Result};

/// The regions named so far. A value holds only an index into this, and so stays small and `Copy`.
static REGIONS: RwLock<Vec<TimeZone>> = RwLock::new(Vec::new());

/// A fixed offset from UTC, or a named region with its rules.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Zone(i16);

/// Smaller values of a [`Zone`] are minutes east of UTC.
const FIRST_REGION: i16 = 2000;

impl Zone {
    pub const UTC: Zone = Zone(0);

    /// `minutes` east of UTC.
    pub fn fixed(minutes: i32) -> Result<Zone> {
        if minutes.abs() >= 16 * 60 {
            return Err(Error::new(1874, "the hour of a time zone must be from -15 to 15"));
        }
        Ok(Zone(minutes as i16))
    }

    /// The offset that the operating system's zone has now.
    pub fn system() -> Zone {
        Zone((TimeZone::system().to_offset(Timestamp::now()).seconds() / 60) as i16)
    }

    /// The operating system's zone with its rules, if it has a name.
    pub fn system_region() -> Zone {
        let rules: TimeZone = TimeZone::system();
        if rules.iana_name().is_some() { Zone::region(rules) } else { Zone::system() }
    }

    /// Reads an offset such as `-08:00`, or a region such as `Europe/Paris`.
    pub fn parse(text: &str) -> Result<Zone> {
        let text: &str = text.trim();
        let unknown = || Error::new(1882, format!("no time zone is called '{text}'"));
        if text.starts_with(|first: char| first.is_ascii_alphabetic()) {
            let name: &str = if text.eq_ignore_ascii_case("Z") { "UTC" } else { text };
            return Ok(Zone::region(TimeZone::get(name).map_err(|_| unknown())?));
        }
        let unsigned: &str = text.strip_prefix(['+', '-']).unwrap_or(text);
        let (hours, minutes) = unsigned.split_once(':').unwrap_or((unsigned, "0"));
        let [hours, minutes] =
            [hours, minutes].map(|field: &str| field.trim().parse::<u8>().map(i32::from).map_err(|_| unknown()));
        let (hours, minutes) = (hours?, minutes?);
        if minutes > 59 {
            return Err(Error::new(1875, "the minute of a time zone must be from 0 to 59"));
        }
        Zone::fixed((hours * 60 + minutes) * if text.starts_with('-') { -1 } else { 1 })
    }

    fn region(rules: TimeZone) -> Zone {
        let mut regions = REGIONS.write().unwrap_or_else(PoisonError::into_inner);
        let index: usize =
            regions.iter().position(|known| known.iana_name() == rules.iana_name()).unwrap_or_else(|| {
                regions.push(rules);
                regions.len() - 1
            });
        Zone(FIRST_REGION + index as i16)
    }

    /// The rules of a region. A fixed offset has none.
    fn rules(self) -> Option<TimeZone> {
        let index = usize::try_from(self.0 - FIRST_REGION).ok()?;
        REGIONS.read().unwrap_or_else(PoisonError::into_inner).get(index).cloned()
    }

    /// Minutes east of UTC, unless this is a region.
    pub fn fixed_minutes(self) -> Option<i32> {
        (self.0 < FIRST_REGION).then_some(self.0.into())
    }
}

fn minutes(offset: Offset) -> i16 {
    (offset.seconds() / 60) as i16
}

/// jiff's instants end a day before its dates do. No zone's rules change on that day.
fn instant(utc: DateTime) -> Timestamp {
    Timestamp::from_second(utc.seconds()).unwrap_or(Timestamp::MAX)
}

impl fmt::Display for Zone {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self.rules() {
            Some(rules) => f.write_str(rules.iana_name().unwrap_or("UTC")),
            None => {
                write!(f, "{}{:02}:{:02}", if self.0 < 0 { '-' } else { '+' }, self.0.abs() / 60, self.0.abs() % 60)
            }
        }
    }
}

/// An instant, and the zone in which it is shown. Only the instant counts in comparisons.
#[derive(Clone, Copy, Debug)]
pub struct TimestampTz {
    local: DateTime,
    offset_minutes: i16,
    zone: Zone,
}

impl TimestampTz {
    /// The instant at which clocks in `zone` show `local`. Of two such instants it is the one in standard time.
    pub fn from_local(local: DateTime, zone: Zone) -> Result<TimestampTz> {
        let offset_minutes: i16 = match zone.rules().map(|rules| rules.to_ambiguous_timestamp(local.civil()).offset()) {
            None => zone.0,
            Some(AmbiguousOffset::Unambiguous { offset } | AmbiguousOffset::Fold { after: offset, .. }) => {
                minutes(offset)
            }
            Some(_) => return Err(Error::new(1878, format!("clocks in {zone} skip {local}"))),
        };
        Ok(TimestampTz { local, offset_minutes, zone })
    }

    pub fn from_utc(utc: DateTime, zone: Zone) -> Result<TimestampTz> {
        let offset_minutes: i16 = zone.rules().map_or(zone.0, |rules| minutes(rules.to_offset(instant(utc))));
        Ok(TimestampTz {
            local: utc.add(IntervalDs::from_seconds(i64::from(offset_minutes) * 60))?,
            offset_minutes,
            zone,
        })
    }

    /// From microseconds since 1970 in UTC.
    pub fn from_micros(micros: i64, zone: Zone) -> Option<TimestampTz> {
        TimestampTz::from_utc(DateTime::from_micros(micros)?, zone).ok()
    }

    /// The present, to the microsecond, at the operating system's offset.
    pub fn now() -> TimestampTz {
        let now = Timestamp::now();
        let offset_minutes: i16 = minutes(TimeZone::system().to_offset(now));
        let local = DateTime::from_micros(now.as_microsecond() + i64::from(offset_minutes) * 60_000_000);
        TimestampTz {
            local: local.expect("the clock is before the year 10000"),
            offset_minutes,
            zone: Zone(offset_minutes),
        }
    }

    /// What clocks show in its zone.
    pub fn local(self) -> DateTime {
        self.local
    }

    pub fn zone(self) -> Zone {
        self.zone
    }

    pub fn offset_minutes(self) -> i32 {
        self.offset_minutes.into()
    }

    pub fn utc(self) -> Result<DateTime> {
        self.local.add(IntervalDs::from_seconds(i64::from(self.offset_minutes) * -60))
    }

    /// Whole microseconds since 1970 in UTC.
    pub fn micros(self) -> i64 {
        self.local.micros() - i64::from(self.offset_minutes) * 60_000_000
    }

    /// Nanoseconds since 1970 in UTC.
    pub fn nanos(self) -> i128 {
        i128::from(self.micros()) * 1000 + i128::from(self.local.nanosecond() % 1000)
    }

    pub fn in_zone(self, zone: Zone) -> Result<TimestampTz> {
        TimestampTz::from_utc(self.utc()?, zone)
    }

    /// A region's short name at this instant, such as `PDT`.
    pub fn abbreviation(self) -> Option<String> {
        Some(self.zone.rules()?.to_offset_info(instant(self.utc().ok()?)).abbreviation().to_owned())
    }

    pub fn round_fraction(self, digits: u8) -> TimestampTz {
        TimestampTz { local: self.local.round_fraction(digits), ..self }
    }
}

impl Ord for TimestampTz {
    fn cmp(&self, other: &TimestampTz) -> Ordering {
        self.nanos().cmp(&other.nanos())
    }
}

impl PartialOrd for TimestampTz {
    fn partial_cmp(&self, other: &TimestampTz) -> Option<Ordering> {
        Some(self.cmp(other))
    }
}

impl PartialEq for TimestampTz {
    fn eq(&self, other: &TimestampTz) -> bool {
        self.nanos() == other.nanos()
    }
}

impl Eq for TimestampTz {}

impl fmt::Display for TimestampTz {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{} {}", self.local, self.zone)
    }
}
