//! Any mask, and after a line break any text to read with it.

#![no_main]

use endexec_lang::context::Context;
use endexec_lang::format::date::{DateMask, Moment};
use endexec_lang::format::number::NumberMask;
use endexec_lang::types::Family;
use endexec_lang::value::{self, Number, TimestampTz, Value, Zone};

libfuzzer_sys::fuzz_target!(|input: &str| {
    let (context, (mask, text)) = (Context::default(), input.split_once('\n').unwrap_or((input, "-0.5")));
    if let Ok(mask) = DateMask::get(mask) {
        let time = TimestampTz::from_micros(text.parse().unwrap_or(0), Zone::UTC);
        time.map(|time| mask.write(Moment::Zoned(time, 9), &context));
        let _ = [Family::Date, Family::TimestampTz].map(|family| mask.read(text, family, &context));
    }
    if let Ok(mask) = NumberMask::get(mask) {
        Number::parse(text).map(|number| mask.write(&number, &context.numeric));
        let _ = mask.read(text, &context);
    }
    for family in [Family::Number, Family::Double, Family::Date, Family::IntervalYm, Family::IntervalDs, Family::Raw] {
        let _ = value::convert(&Value::text(text), family, &context).map(|value| value.to_text(&context));
    }
});
