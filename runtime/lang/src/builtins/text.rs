//! Functions that change text: its case, its ends, its characters.

use ecow::EcoString;

use super::arguments::Arguments;
use super::postgres::shortcuts;
use super::signature::{NUMBER, Overload, TEXT, grown_from_first, like_first, part_of_first, takes};
use super::{Builtin, function};
use crate::context::Context;
use crate::error::{Error, Result};
use crate::value::Value;

/// The collation "C" of our columns knows the case of ASCII letters only.
const UPPER: Overload = takes(&[TEXT], TEXT).sql(r#"upper($1 COLLATE "default") COLLATE "C""#);
const LOWER: Overload = takes(&[TEXT], TEXT).sql(r#"lower($1 COLLATE "default") COLLATE "C""#);
const INITCAP: Overload = takes(&[TEXT], TEXT).sql(r#"initcap($1 COLLATE "default") COLLATE "C""#);

macro_rules! trim_one {
    ($name:literal, $sql:literal, $leading:literal, $trailing:literal) => {
        function(
            $name,
            |_, args| trim_one(args, $leading, $trailing),
            &[takes(&[TEXT, TEXT], TEXT)
                .needs(1)
                .sql(concat!(
                    "nullif(",
                    $sql,
                    "($1, CASE WHEN length($2[' ']) > 1 AND $1 IS NOT NULL THEN ",
                    "raise(30001, TRIM takes one character to remove, $1)::text ELSE $2[' '] END), '')"
                ))
                .or(|call| shortcuts::trim(call, $sql))],
        )
        .typed_by(part_of_first)
    };
}

pub(super) static FUNCTIONS: &[Builtin] = &[
    function("UPPER", upper, &[UPPER]).typed_by(like_first).named(&["CH"]),
    function("LOWER", lower, &[LOWER]).typed_by(like_first).named(&["CH"]),
    function("INITCAP", initcap, &[INITCAP]).typed_by(like_first).named(&["CH"]),
    function("NLS_UPPER", |context, args| with_sort(context, args, upper), &[UPPER, takes(&[TEXT, TEXT], TEXT)]),
    function("NLS_LOWER", |context, args| with_sort(context, args, lower), &[LOWER, takes(&[TEXT, TEXT], TEXT)]),
    function("NLS_INITCAP", |context, args| with_sort(context, args, initcap), &[INITCAP, takes(&[TEXT, TEXT], TEXT)]),
    function(
        "LTRIM",
        |_, args| trim(args, true, false),
        &[takes(&[TEXT, TEXT], TEXT).needs(1).sql("nullif(ltrim($1, $2[' ']), '')")],
    )
    .typed_by(part_of_first)
    .named(&["STR1", "TSET"]),
    function(
        "RTRIM",
        |_, args| trim(args, false, true),
        &[takes(&[TEXT, TEXT], TEXT).needs(1).sql("nullif(rtrim($1, $2[' ']), '')")],
    )
    .typed_by(part_of_first)
    .named(&["STR1", "TSET"]),
    trim_one!("TRIM", "btrim", true, true),
    trim_one!("TRIM_LEADING", "ltrim", true, false),
    trim_one!("TRIM_TRAILING", "rtrim", false, true),
    function(
        "LPAD",
        |_, args| pad(args, true),
        &[takes(&[TEXT, NUMBER, TEXT], TEXT).needs(2).sql(
            "nullif(CASE WHEN octet_length($1 || $3[' ']) = length($1 || $3[' ']) THEN lpad($1, #2, $3[' ']) \
         ELSE narrowed(lpad(widened($1), #2, widened($3[' ']))) END, '')",
        )],
    )
    .typed_by(grown_from_first)
    .named(&["STR1", "LEN", "PAD"]),
    function(
        "RPAD",
        |_, args| pad(args, false),
        &[takes(&[TEXT, NUMBER, TEXT], TEXT).needs(2).sql(
            "nullif(CASE WHEN octet_length($1 || $3[' ']) = length($1 || $3[' ']) THEN rpad($1, #2, $3[' ']) \
         ELSE narrowed(rpad(widened($1), #2, widened($3[' ']))) END, '')",
        )],
    )
    .typed_by(grown_from_first)
    .named(&["STR1", "LEN", "PAD"]),
    function(
        "REPLACE",
        replace,
        &[takes(&[TEXT, TEXT, TEXT], TEXT)
            .needs(2)
            .sql("nullif(replace($1, coalesce($2, ''), coalesce($3[''], '')), '')")],
    )
    .seeing_nulls()
    .typed_by(grown_from_first)
    .named(&["SRCSTR", "OLDSUB", "NEWSUB"]),
    function("TRANSLATE", translate, &[takes(&[TEXT, TEXT, TEXT], TEXT).sql("nullif(translate($1, $2, $3), '')")])
        .named(&["STR1", "SRC", "DEST"]),
    function(
        "REVERSE",
        |_, args| Ok(Value::text(args.text(0)?.chars().rev().collect::<EcoString>())),
        &[takes(&[TEXT], TEXT).sql("reverse($1)")],
    )
    .sql_only()
    .typed_by(like_first),
    function("SOUNDEX", soundex, &[takes(&[TEXT], TEXT).sql("@soundex($1)")]),
    function("ASCIISTR", asciistr, &[takes(&[TEXT], TEXT).sql("@asciistr($1)")]),
    function("UNISTR", unistr, &[takes(&[TEXT], TEXT)]),
];

/// A letter whose other case is several letters stays as it is.
fn single(original: char, mut changed: impl ExactSizeIterator<Item = char>) -> char {
    if changed.len() == 1 { changed.next().unwrap_or(original) } else { original }
}

fn upper(_: &Context, args: &[Value]) -> Result<Value> {
    let text: &str = args.text(0)?;
    if text.is_ascii() {
        return Ok(Value::Text(EcoString::from(text).to_ascii_uppercase()));
    }
    Ok(Value::Text(text.chars().map(|letter| single(letter, letter.to_uppercase())).collect()))
}

fn lower(_: &Context, args: &[Value]) -> Result<Value> {
    let text: &str = args.text(0)?;
    if text.is_ascii() {
        return Ok(Value::Text(EcoString::from(text).to_ascii_lowercase()));
    }
    Ok(Value::Text(text.chars().map(|letter| single(letter, letter.to_lowercase())).collect()))
}

fn initcap(_: &Context, args: &[Value]) -> Result<Value> {
    let text: &str = args.text(0)?;
    let change = |(letter, previous): (char, char)| {
        if previous.is_alphanumeric() {
            single(letter, letter.to_lowercase())
        } else {
            single(letter, letter.to_uppercase())
        }
    };
    Ok(Value::Text(text.chars().zip(std::iter::once(' ').chain(text.chars())).map(change).collect()))
}

/// Refuses every linguistic sort, and otherwise changes case as usual.
fn with_sort(context: &Context, args: &[Value], change: super::Eval) -> Result<Value> {
    change(&context.with_parameters(args.text_or(1, "")?)?, args)
}

fn trim(args: &[Value], leading: bool, trailing: bool) -> Result<Value> {
    let (mut text, set): (&str, &str) = (args.text(0)?, args.text_or(1, " ")?);
    let unwanted = |character: char| set.chars().any(|member| member == character);
    if leading {
        text = text.trim_start_matches(unwanted);
    }
    Ok(Value::text(if trailing { text.trim_end_matches(unwanted) } else { text }))
}

fn trim_one(args: &[Value], leading: bool, trailing: bool) -> Result<Value> {
    if args.text_or(1, " ")?.chars().nth(1).is_some() {
        return Err(Error::new(30001, "TRIM takes one character to remove"));
    }
    trim(args, leading, trailing)
}

/// The characters that take two columns. LPAD and RPAD count columns.
pub(super) const WIDE: [(char, char); 6] = [
    ('\u{1100}', '\u{115F}'),
    ('\u{2E80}', '\u{A4CF}'),
    ('\u{AC00}', '\u{D7A3}'),
    ('\u{F900}', '\u{FAFF}'),
    ('\u{FF01}', '\u{FF60}'),
    ('\u{FFE0}', '\u{FFE6}'),
];

fn columns(character: char) -> usize {
    1 + usize::from(!character.is_ascii() && WIDE.iter().any(|&(first, last)| (first..=last).contains(&character)))
}

/// Appends characters until `room` columns are full. A blank stands for half a wide character.
fn fill(text: &mut EcoString, characters: impl Iterator<Item = char>, mut room: usize) {
    for character in characters {
        if room < columns(character) {
            return text.extend((room > 0).then_some(' '));
        }
        room -= columns(character);
        text.push(character);
    }
}

fn pad(args: &[Value], left: bool) -> Result<Value> {
    const LONGEST: usize = 1 << 28;
    let (text, padding): (&str, &str) = (args.text(0)?, args.text_or(2, " ")?);
    let width: usize = args.whole(1)?.max(0) as usize;
    if width > LONGEST {
        return Err(Error::new(1489, "the padded text would be too long"));
    }
    let spare: usize = width.saturating_sub(text.chars().map(columns).sum());
    let mut padded = EcoString::with_capacity(width);
    fill(&mut padded, padding.chars().cycle(), if left { spare } else { 0 });
    fill(&mut padded, text.chars(), width - spare);
    fill(&mut padded, padding.chars().cycle(), if left { 0 } else { spare });
    Ok(Value::text(padded))
}

fn replace(_: &Context, args: &[Value]) -> Result<Value> {
    let (text, old, new) = (args.text_or(0, "")?, args.text_or(1, "")?, args.text_or(2, "")?);
    Ok(if old.is_empty() { Value::text(text) } else { Value::text(text.replace(old, new)) })
}

fn translate(_: &Context, args: &[Value]) -> Result<Value> {
    let (text, from, to) = (args.text(0)?, args.text(1)?, args.text(2)?);
    let change = |character: char| {
        from.chars().position(|old| old == character).map_or(Some(character), |at| to.chars().nth(at))
    };
    Ok(Value::text(text.chars().filter_map(change).collect::<EcoString>()))
}

/// Letters of one code count once if only H or W stands between them.
fn soundex(_: &Context, args: &[Value]) -> Result<Value> {
    let code = |letter: u8| b"0123012-02245501262301-202"[usize::from(letter - b'A')];
    let mut letters = args.text(0)?.bytes().filter(u8::is_ascii_alphabetic).map(|letter| letter.to_ascii_uppercase());
    let Some(first) = letters.next() else { return Ok(Value::Null) };
    let mut codes: Vec<u8> =
        std::iter::once(code(first)).chain(letters.map(code).filter(|&code| code != b'-')).collect();
    codes.dedup();
    let digits = codes.into_iter().skip(1).filter(|&code| code != b'0').chain([b'0'; 3]).take(3);
    Ok(Value::Text(std::iter::once(first).chain(digits).map(char::from).collect()))
}

fn asciistr(_: &Context, args: &[Value]) -> Result<Value> {
    let escape = |unit: u16| match u8::try_from(unit) {
        Ok(byte) if byte.is_ascii() && byte != b'\\' => char::from(byte).to_string(),
        _ => format!("\\{unit:04X}"),
    };
    Ok(Value::text(args.text(0)?.encode_utf16().map(escape).collect::<String>()))
}

fn unistr(_: &Context, args: &[Value]) -> Result<Value> {
    let mut units: Vec<u16> = Vec::new();
    let mut rest: &str = args.text(0)?;
    while let Some((before, after)) = rest.split_once('\\') {
        let (unit, length): (Option<u16>, usize) = match after.starts_with('\\') {
            true => (Some(b'\\'.into()), 1),
            false => (after.get(..4).and_then(|digits| u16::from_str_radix(digits, 16).ok()), 4),
        };
        units.extend(before.encode_utf16());
        units.push(unit.ok_or_else(|| Error::new(30186, "four hexadecimal digits or another \\ must follow a \\"))?);
        rest = &after[length..];
    }
    units.extend(rest.encode_utf16());
    Ok(Value::text(String::from_utf16_lossy(&units)))
}
