//! JSON in Oracle's lax syntax, with exact numbers, and the simple paths into it.

use std::fmt::{self, Write};
use std::ops::RangeInclusive;

use crate::error::{Error, Result};
use crate::value::Number;

const MAX_DEPTH: usize = 1000;

pub enum Json {
    Null,
    Boolean(bool),
    Number(Number),
    Text(String),
    Array(Vec<Json>),
    Object(Vec<(String, Json)>),
}

struct Reader<'a> {
    rest: &'a str,
}

impl Reader<'_> {
    fn eat(&mut self, mark: char) -> bool {
        self.rest = self.rest.trim_start();
        self.rest.strip_prefix(mark).map(|rest: &str| self.rest = rest).is_some()
    }

    fn word(&mut self, also: &str) -> Option<&str> {
        let start: &str = self.rest.trim_start();
        self.rest = start.trim_start_matches(|next: char| next.is_alphanumeric() || also.contains(next));
        Some(&start[..start.len() - self.rest.len()]).filter(|word: &&str| !word.is_empty())
    }

    /// The rest of a string whose opening `quote` has been taken.
    fn string(&mut self, quote: char) -> Option<String> {
        let (mut units, mut letters): (Vec<u16>, std::str::Chars) = (Vec::new(), self.rest.chars());
        loop {
            let letter: char = match letters.next()? {
                end if end == quote => break,
                '\\' => match letters.next()? {
                    'u' => {
                        units.push(u16::from_str_radix(&letters.by_ref().take(4).collect::<String>(), 16).ok()?);
                        continue;
                    }
                    escaped => {
                        "bfnrt".find(escaped).map_or(escaped, |at: usize| ['\u{8}', '\u{C}', '\n', '\r', '\t'][at])
                    }
                },
                plain => plain,
            };
            units.extend_from_slice(letter.encode_utf16(&mut [0; 2]));
        }
        self.rest = letters.as_str();
        String::from_utf16(&units).ok()
    }

    fn quote(&mut self) -> Option<char> {
        ['"', '\''].into_iter().find(|quote: &char| self.eat(*quote))
    }

    fn name(&mut self) -> Option<String> {
        match self.quote() {
            Some(quote) => self.string(quote),
            None => self.word("_").map(str::to_owned),
        }
    }

    /// Items up to `close`. A comma may follow the last.
    fn list<T>(&mut self, close: char, mut item: impl FnMut(&mut Self) -> Option<T>) -> Option<Vec<T>> {
        let mut items: Vec<T> = Vec::new();
        while !self.eat(close) {
            items.push(crate::with_stack(|| item(self))?);
            if !self.eat(',') {
                return self.eat(close).then_some(items);
            }
        }
        Some(items)
    }

    fn value(&mut self, depth: usize) -> Option<Json> {
        if depth > MAX_DEPTH {
            None
        } else if self.eat('[') {
            self.list(']', |reader| reader.value(depth + 1)).map(Json::Array)
        } else if self.eat('{') {
            let member =
                |reader: &mut Self| Some((reader.name().filter(|_| reader.eat(':'))?, reader.value(depth + 1)?));
            self.list('}', member).map(Json::Object)
        } else if let Some(quote) = self.quote() {
            self.string(quote).map(Json::Text)
        } else {
            match self.word("+-.")?.to_ascii_lowercase().as_str() {
                "null" => Some(Json::Null),
                word @ ("true" | "false") => Some(Json::Boolean(word == "true")),
                word => Number::parse(word).map(Json::Number),
            }
        }
    }

    /// `3`, `3 to 5` or `*`
    fn positions(&mut self) -> Option<RangeInclusive<usize>> {
        if self.eat('*') {
            return Some(0..=usize::MAX);
        }
        let first: usize = self.word("")?.parse().ok()?;
        match self.word("") {
            None => Some(first..=first),
            Some("to") => Some(first..=self.word("")?.parse().ok()?),
            Some(_) => None,
        }
    }

    fn path(&mut self) -> Option<Path> {
        let mut steps: Vec<Step> = Vec::new();
        self.eat('$').then_some(())?;
        loop {
            if self.eat('[') {
                steps.push(Step::Elements(self.list(']', Self::positions)?));
            } else if self.eat('.') {
                steps.push(Step::Member(if self.eat('*') { None } else { Some(self.name()?) }));
            } else {
                return self.rest.is_empty().then_some(Path(steps));
            }
        }
    }
}

impl Json {
    pub fn parse(text: &str) -> Result<Json> {
        let mut reader: Reader = Reader { rest: text };
        let value: Option<Json> = reader.value(0).filter(|_| reader.rest.trim().is_empty());
        value.ok_or_else(|| Error::new(40441, "the text is not JSON"))
    }

    pub fn is_scalar(&self) -> bool {
        !matches!(self, Json::Array(_) | Json::Object(_))
    }

    /// A path takes anything else for an array of one element.
    fn elements(&self) -> &[Json] {
        if let Json::Array(elements) = self { elements } else { std::slice::from_ref(self) }
    }

    fn members(&self) -> &[(String, Json)] {
        if let Json::Object(members) = self { members } else { &[] }
    }
}

pub fn quoted(text: &str) -> String {
    let mut quoted: String = String::from('"');
    for letter in text.chars() {
        match "\"\\\u{8}\u{C}\n\r\t".find(letter) {
            Some(at) => quoted.extend(['\\', ['"', '\\', 'b', 'f', 'n', 'r', 't'][at]]),
            None if letter < ' ' => quoted += &format!("\\u{:04X}", u32::from(letter)),
            None => quoted.push(letter),
        }
    }
    quoted + "\""
}

/// Writes strict JSON, without blanks.
impl fmt::Display for Json {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let comma = |at: usize| if at > 0 { "," } else { "" };
        crate::with_stack(|| match self {
            Json::Null => f.write_str("null"),
            Json::Boolean(truth) => write!(f, "{truth}"),
            Json::Number(number) => write!(f, "{number}"),
            Json::Text(text) => f.write_str(&quoted(text)),
            Json::Array(elements) => {
                f.write_char('[')?;
                elements.iter().enumerate().try_for_each(|(at, element)| write!(f, "{}{element}", comma(at)))?;
                f.write_char(']')
            }
            Json::Object(members) => {
                f.write_char('{')?;
                let mut each = members.iter().enumerate();
                each.try_for_each(|(at, (name, value))| write!(f, "{}{}:{value}", comma(at), quoted(name)))?;
                f.write_char('}')
            }
        })
    }
}

enum Step {
    /// None is every member.
    Member(Option<String>),
    Elements(Vec<RangeInclusive<usize>>),
}

pub struct Path(Vec<Step>);

impl Path {
    pub fn parse(text: &str) -> Result<Path> {
        let refusal =
            || Error::unsupported(format_args!("the JSON path {text}, which has more than names and positions"));
        Reader { rest: text }.path().ok_or_else(refusal)
    }

    pub fn select<'j>(&self, document: &'j Json) -> Vec<&'j Json> {
        self.0.iter().fold(vec![document], |found: Vec<&Json>, step: &Step| match step {
            Step::Member(wanted) => {
                let members = found.into_iter().flat_map(Json::elements).flat_map(Json::members);
                members
                    .filter(|(name, _)| wanted.as_ref().is_none_or(|wanted| wanted == name))
                    .map(|(_, value)| value)
                    .collect()
            }
            Step::Elements(ranges) => {
                let elements = found.into_iter().flat_map(|array: &Json| array.elements().iter().enumerate());
                elements
                    .filter(|(at, _)| ranges.iter().any(|range| range.contains(at)))
                    .map(|(_, value)| value)
                    .collect()
            }
        })
    }
}
