//! Values that sit on the edges of Oracle's rules, for random tests to draw from.

use endexec_lang::types::Family;
use endexec_lang::value::{Number, Value, literal};
use fastrand::Rng;

const NUMBERS: &str = "0|1|-1|2|3|-2|5|7|10|12|0.5|-0.5|2.5|0.004|-0.004|99.995|1234.567|-1234.5|0.1|31|65|1000|\
    0.33333333333333333333333333333333333333|-0.0012345678901234567890123456789012345678|12345678901234567890.123456789";
const TEXTS: &str =
    "a|abc|ab ab ab|aaaa| x |O'Neil-smith 2nd|ÄÖü é|한글a|%|_|a%b_|12|-3.50| 7 |1e2|1,234.5|ff|\\|Ashcraft|a\nb|a,b,,c";
const DATES: &str = "2024-02-29 00:00:00|2023-02-28 23:59:59|2024-01-31 12:00:00|1999-12-31 11:59:30|2021-01-03 12:30:00|\
    2000-08-16 00:00:29|1950-07-01 06:07:08|2024-12-30 18:00:00";
const PATTERNS: &str =
    r"a|b+|[^,]+|(a)(b)?|^a|b$|\d+|\w+|\s|[[:alpha:]]|[[:upper:]][a-z]*|a.b|x*|(\w) (\w)|[]\]|a{2}|(a|[a|\.|*a";
const NUMBER_MASKS: &str = "999|9,999.99|0.00|FM990.00|FM999.99|9G999D00|$9,990.00|L999|999MI|999PR|S999.9|99S|B99.9|000000|FM00000|9.99EEEE|\
    99V99|XXXX|0XXX|RN|fmrn|TM|TME|9999C|99L99|.999|9X|FM9,999,990.00|990.0";
const DATE_MASKS: &str = "YYYYMMDD|YYYY-MM-DD HH24:MI:SS|YYYYMMDDHH24MISS|DD-MON-RR|dd/mm/yy|Day, Month dd|fmDay, Month ddth YYYY|DY DDD D WW W IW|IYYY Q CC|\
    J SSSSS|HH:MI am|HH12 P.M.|Ddspth \"of\" rm|Year|SYYYY BC|Y,YYY|SS.FF|SSXFF3|FF9|DS TS|DL|FXDD-MM-YYYY|MM MM|YYYY\"T\"HH24|Z|MMYYYY|Jsp|\
    YYYY-MM-DD HH24:MI TZH:TZM|Mon DD, YYYY|RRRR.DDD";
const DATE_TEXTS: &str = "20240229|20230229|2024-03-05 14:07:09|20240305140709|05-MAR-24|5/3/99|2024-3-5|March 5, 2024|12:30 am|2460375 3600|\
    01-02-2023|2024-13-01|09.125|032024|24.60|2024T07|2024-01-01 10:00 -05:30";
const UNITS: &str = "CC|YYYY|IY|Q|mm|WW|W|IW|DAY|DD|HH|MI|year|month|day|hour|second|monday|Sat|X";

pub fn pick<'a>(rng: &mut Rng, choices: &'a str) -> &'a str {
    rng.choice(choices.split('|').collect::<Vec<_>>()).unwrap()
}

/// The texts worth trying as the argument at `index` of a function whose first argument is of the family `first`.
pub fn texts_for(function: &str, index: usize, first: Family) -> &'static str {
    let reads_date = function.starts_with("TO_DATE")
        || function.contains("TIMESTAMP")
        || function.contains("as date")
        || function.contains("timestamp");
    let reads_number = function.starts_with("TO_NUMBER") || function.starts_with("TO_BINARY");
    match (function, index) {
        (_, 0) if reads_date => DATE_TEXTS,
        (_, 0) if function.contains("INTERVAL") || function.contains("interval") => {
            "1-6|-2-11|1-12|3 04:05:06.5|-0 00:00:01|1 24:00:00|P1Y2M|-P3DT4H|PT0.25S|x"
        }
        (_, 0) if reads_number => "12|-3.50| 7 |1,234.5|$3.00|<3>|8-|+8|ff|1.5E+02|.5|x|000012",
        (_, 0) => TEXTS,
        (_, 1) if reads_date => DATE_MASKS,
        (_, 1) if reads_number => NUMBER_MASKS,
        ("TO_CHAR" | "TO_NCHAR" | "as text", 1) => {
            if first == Family::Number {
                NUMBER_MASKS
            } else {
                DATE_MASKS
            }
        }
        ("ROUND" | "TRUNC" | "NEXT_DAY" | "NUMTODSINTERVAL" | "NUMTOYMINTERVAL", _) => UNITS,
        ("NEW_TIME", _) => "GMT|pst|EDT|NST|UTC",
        ("STANDARD_HASH", _) => "MD5|SHA256",
        ("REGEXP_REPLACE", 2) => r"-|<\1>|\2\1|\\|\x",
        (_, 1) if function.starts_with("REGEXP") => PATTERNS,
        _ if function.starts_with("REGEXP") => "i|c|n|m|x|in",
        (_, 2) if function.starts_with("TO_") || function.starts_with("as ") => "NLS_NUMERIC_CHARACTERS=',.'",
        _ => TEXTS,
    }
}

pub fn value(rng: &mut Rng, family: Family, texts: &str) -> Value {
    let time = |text: String| match literal::timestamp(&text).unwrap() {
        Value::Timestamp(time) if family == Family::Date => Value::Date(time),
        other => other,
    };
    match family {
        _ if rng.u8(..25) == 0 => Value::Null,
        Family::Number => Number::parse(pick(rng, NUMBERS)).unwrap().into(),
        Family::Date => time(pick(rng, DATES).into()),
        Family::Timestamp => time(format!("{}.{}", pick(rng, DATES), pick(rng, "0|5|123456"))),
        Family::TimestampTz => time(format!("{} +00:00", pick(rng, DATES))),
        Family::IntervalYm => Value::IntervalYm(rng.i64(-14..30)),
        Family::IntervalDs => {
            literal::interval(pick(rng, "0 0:0:0|1 02:03:04.5|-0 12:00:00|-40 23:59:59"), "DAY", "SECOND").unwrap()
        }
        Family::Raw => Value::raw([rng.u8(..), 0, 65]),
        _ => Value::text(pick(rng, texts)),
    }
}
