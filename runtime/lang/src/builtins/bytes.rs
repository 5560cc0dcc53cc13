//! Functions that see a value as bytes: character codes, Oracle's stored form, and hashes.

use md5::Md5;
use sha1::Sha1;
use sha2::{Digest, Sha256, Sha384, Sha512};

use unicode_normalization::UnicodeNormalization;

use super::arguments::{Arguments, count, wrong_type};
use super::postgres::{byte_length, conversions as sql};
use super::signature::{ANY, DATE, NUMBER, RAW, TEXT, takes};
use super::{Builtin, function};
use crate::context::{Charset, Context};
use crate::error::{Error, Result};
use crate::types::Type;
use crate::value::{DateTime, Value};

pub(super) static FUNCTIONS: &[Builtin] = &[
    function("ASCII", ascii, &[takes(&[TEXT], NUMBER).sql(
        "('x' || lpad(encode(convert_to(left($1, 1), $charset), 'hex'), 16, '0'))::bit(64)::bigint::numeric",
    )])
    .session(),
    function("CHR", chr, &[takes(&[NUMBER], TEXT).sql("convert_from(decode(regexp_replace(lpad(to_hex(trunc($1)::bigint), 8, '0'), '^(00){1,3}', ''), 'hex'), $charset)")])
        .session(),
    function("NCHR", nchr, &[takes(&[NUMBER], TEXT).sql("chr(#1)")]),
    function("VSIZE", |context, args| Ok(count(stored(context, args)?.1.len())), &[
        takes(&[TEXT], NUMBER).built(|call| Ok(format!("{}::numeric", byte_length(call.sql(0), call.context)))),
        takes(&[NUMBER], NUMBER).sql("length(@number_bytes($1))::numeric"),
        takes(&[DATE], NUMBER).sql("($1 IS NOT NULL OR NULL)::int::numeric * 7"),
        takes(&[RAW], NUMBER).sql("length($1)::numeric"),
        takes(&[ANY], NUMBER),
    ])
    .session()
    .sql_only(),
    function("DUMP", dump, &[takes(&[ANY, NUMBER, NUMBER, NUMBER], TEXT).needs(1)]).session().sql_only().seeing_nulls(),
    function("STANDARD_HASH", standard_hash, &[takes(&[ANY, TEXT], RAW).needs(1).built(sql::standard_hash)]).session().sql_only(),
    function("NLSSORT", nlssort, &[takes(&[TEXT], RAW).sql(r"convert_to($1, $charset) || '\x00'::bytea"), takes(&[TEXT, TEXT], RAW)]).session(),
    function("CONVERT", convert, &[takes(&[TEXT, TEXT, TEXT], TEXT).needs(2)]).session(),
    function("COMPOSE", |_, args| Ok(Value::Text(args.text(0)?.nfc().collect())), &[takes(&[TEXT], TEXT).sql("normalize($1, NFC)")]),
    function("DECOMPOSE", |_, args| Ok(Value::Text(args.text(0)?.nfd().collect())), &[takes(&[TEXT], TEXT).sql("normalize($1, NFD)")]),
    function("SYS_GUID", |_, _| Ok(Value::raw(fastrand::u128(..).to_be_bytes())), &[
        takes(&[], &Type::Raw(Some(16))).sql("uuid_send(gen_random_uuid())"),
    ])
    .volatile(),
];

/// The bytes of the first character, read as one number.
fn ascii(context: &Context, args: &[Value]) -> Result<Value> {
    let Some(first) = args.text(0)?.chars().next() else { return Ok(Value::Null) };
    Ok(context
        .charset
        .encode(first.encode_utf8(&mut [0; 4]))
        .iter()
        .fold(0, |code, &byte| code << 8 | i64::from(byte))
        .into())
}

fn chr(context: &Context, args: &[Value]) -> Result<Value> {
    let number = args.number(0)?;
    let code: u32 =
        number.trunc(0).to_i64().and_then(|code| code.try_into().ok()).ok_or_else(crate::value::Number::overflow)?;
    let bytes: [u8; 4] = code.to_be_bytes();
    let start: usize = if context.charset.is_single_byte() { 3 } else { (code.leading_zeros() as usize / 8).min(3) };
    let text = context.charset.decode(&bytes[start..]);
    let invalid =
        || Error::new(29275, format!("the code {code} is not a whole character of {}", context.charset.name()));
    text.map(|text| Value::text(&*text)).ok_or_else(invalid)
}

fn nchr(_: &Context, args: &[Value]) -> Result<Value> {
    let character: Option<char> = u32::try_from(args.whole(0)?).ok().and_then(char::from_u32);
    Ok(Value::text(character.ok_or(args.number(0)?.outside_domain())?))
}

fn date_bytes(time: DateTime) -> Vec<u8> {
    let [century, year] = [time.signed_year() / 100, time.signed_year() % 100].map(|part| (part + 100) as u8);
    let mut bytes: Vec<u8> =
        vec![century, year, time.month(), time.day(), time.hour() + 1, time.minute() + 1, time.second() + 1];
    bytes.extend(Some(time.nanosecond()).filter(|&nanos| nanos > 0).into_iter().flat_map(u32::to_be_bytes));
    bytes
}

/// Oracle's code for the type of the first argument, and the bytes that it would store in a column.
fn stored(context: &Context, args: &[Value]) -> Result<(u8, Vec<u8>)> {
    Ok(match args.first().ok_or_else(wrong_type)? {
        Value::Text(text) => (1, context.charset.encode(text).into_owned()),
        Value::Number(number) => (2, number.to_oracle_bytes().to_vec()),
        Value::Date(date) => (12, date_bytes(*date)),
        Value::Raw(bytes) => (23, bytes.to_vec()),
        Value::Timestamp(time) => (180, date_bytes(*time)),
        _ => return Err(Error::unsupported("the stored bytes of a binary float, an interval or a zoned timestamp")),
    })
}

fn dump(context: &Context, args: &[Value]) -> Result<Value> {
    if args.iter().any(Value::is_null) {
        return Ok(Value::text("NULL"));
    }
    let (code, bytes) = stored(context, args)?;
    let (style, start, length) = (args.whole_or(1, 10)?, args.whole_or(2, 1)?.max(1), args.whole_or(3, 0)?.abs());
    let show = |byte: &u8| match style % 1000 {
        8 => format!("{byte:o}"),
        17.. if byte.is_ascii_graphic() || *byte == b' ' => char::from(*byte).to_string(),
        16.. => format!("{byte:x}"),
        _ => byte.to_string(),
    };
    let shown: Vec<String> = bytes
        .iter()
        .skip(start as usize - 1)
        .take(if length == 0 { bytes.len() } else { length as usize })
        .map(show)
        .collect();
    let charset: String =
        if style >= 1000 && code == 1 { format!(" CharacterSet={}", context.charset.name()) } else { String::new() };
    Ok(Value::text(format!("Typ={code} Len={}{charset}: {}", bytes.len(), shown.join(","))))
}

fn standard_hash(context: &Context, args: &[Value]) -> Result<Value> {
    let (_, bytes) = stored(context, args)?;
    Ok(Value::raw(match args.text_or(1, "SHA1")?.to_ascii_uppercase().as_str() {
        "MD5" => Md5::digest(bytes).to_vec(),
        "SHA1" => Sha1::digest(bytes).to_vec(),
        "SHA256" => Sha256::digest(bytes).to_vec(),
        "SHA384" => Sha384::digest(bytes).to_vec(),
        "SHA512" => Sha512::digest(bytes).to_vec(),
        other => return Err(Error::unsupported(format_args!("the hash {other}"))),
    }))
}

/// Only the binary sort is known, whose key is the text with a zero after it.
fn nlssort(context: &Context, args: &[Value]) -> Result<Value> {
    context.with_parameters(args.text_or(1, "")?)?;
    Ok(Value::raw([&*context.charset.encode(args.text(0)?), &[0]].concat()))
}

/// Text is held as Unicode, so only a conversion that leaves its bytes as they are can be exact.
fn convert(context: &Context, args: &[Value]) -> Result<Value> {
    let text: &str = args.text(0)?;
    let charset = |name: &str| {
        Charset::from_name(name).ok_or_else(|| Error::new(1482, format!("no character set is called '{name}'")))
    };
    let same: bool = charset(args.text(1)?)? == charset(args.text_or(2, context.charset.name())?)?;
    if same && !args.text(1)?.eq_ignore_ascii_case("US7ASCII") || text.is_ascii() {
        Ok(Value::text(text))
    } else {
        Err(Error::unsupported("CONVERT of text that is not ASCII"))
    }
}
