//! ROUND and TRUNC of dates.

use super::PgCall;
use crate::builtins::dates::Period;
use crate::error::Result;

pub(in crate::builtins) fn shorten(call: &PgCall, round: bool) -> Result<String> {
    let period: Option<Period> = call.known_text(1, "DD").and_then(|name| Period::parse(name).ok());
    let plain: Option<(&str, &str)> = period.and_then(|period| unit(period, call));
    Ok(call.fill(&match plain {
        Some((unit, _)) if !round => format!("date_trunc('{unit}', $1)"),
        Some((unit, half)) if !half.is_empty() => format!("date_trunc('{unit}', $1 + interval '{half}')"),
        _ => format!("@shorten_date($1, $2['DD'], {round}, $monday)"),
    }))
}

/// PostgreSQL's name for a period, and its half where every such period has the same.
fn unit(period: Period, call: &PgCall) -> Option<(&'static str, &'static str)> {
    Some(match period {
        Period::Century => ("century", "50 years"),
        Period::Year => ("year", "6 months"),
        Period::Quarter => ("quarter", ""),
        Period::Month => ("month", ""),
        Period::IsoWeek => ("week", "84 hours"),
        Period::Week if call.context.week_starts_monday => ("week", "84 hours"),
        Period::Day => ("day", "12 hours"),
        Period::Hour => ("hour", "30 minutes"),
        Period::Minute => ("minute", "30 seconds"),
        Period::IsoYear | Period::WeekOfYear | Period::WeekOfMonth | Period::Week => return None,
    })
}
