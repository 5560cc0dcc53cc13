//! Integer constant expressions, for `#if` and the sizes of arrays.

use super::lexer::{self, Lexeme, Token};
use crate::limits;

/// Binary operators, the loosest first.
const LEVELS: [&[&str]; 10] = [
    &["||"],
    &["&&"],
    &["|"],
    &["^"],
    &["&"],
    &["==", "!="],
    &["<", ">", "<=", ">="],
    &["<<", ">>"],
    &["+", "-"],
    &["*", "/", "%"],
];

/// `None` if the expression is faulty, or holds what only a compiler knows.
pub fn evaluate(tokens: &[Token], value_of: &dyn Fn(&str) -> Option<i64>) -> Option<i64> {
    let mut evaluator: Evaluator<'_> = Evaluator { rest: tokens, value_of };
    evaluator.conditional(0).filter(|_| evaluator.rest.is_empty())
}

struct Evaluator<'a> {
    rest: &'a [Token],
    value_of: &'a dyn Fn(&str) -> Option<i64>,
}

impl Evaluator<'_> {
    fn eat(&mut self, mark: &str) -> bool {
        let found: bool = self.rest.first().is_some_and(|token: &Token| token.is(mark));
        self.rest = &self.rest[usize::from(found)..];
        found
    }

    fn conditional(&mut self, depth: usize) -> Option<i64> {
        let condition: i64 = self.binary(0, depth)?;
        if !self.eat("?") {
            return Some(condition);
        }
        let then: i64 = self.conditional(depth + 1)?;
        let otherwise: i64 = self.eat(":").then(|| self.conditional(depth + 1))??;
        Some(if condition != 0 { then } else { otherwise })
    }

    fn binary(&mut self, loosest: usize, depth: usize) -> Option<i64> {
        let mut left: i64 = self.unary(depth)?;
        while let Some((operator, rest)) = self.rest.split_first()
            && let Some(level) = (loosest..LEVELS.len()).find(|level: &usize| LEVELS[*level].contains(&&*operator.text))
        {
            self.rest = rest;
            left = apply(&operator.text, left, self.binary(level + 1, depth + 1)?);
        }
        Some(left)
    }

    fn unary(&mut self, depth: usize) -> Option<i64> {
        let token: &Token = self.rest.split_off_first().filter(|_| depth < limits::C_NESTING)?;
        match (token.lexeme, token.text.as_str()) {
            (_, "(") => self.conditional(depth + 1).filter(|_| self.eat(")")),
            (_, "+") => self.unary(depth + 1),
            (_, "-") => self.unary(depth + 1).map(i64::wrapping_neg),
            (_, "~") => self.unary(depth + 1).map(|value: i64| !value),
            (_, "!") => self.unary(depth + 1).map(|value: i64| i64::from(value == 0)),
            (Lexeme::Number, text) => integer(text),
            (Lexeme::Character, text) => {
                let mut value: Vec<u8> = Vec::new();
                lexer::unescape(text.as_bytes(), text.as_bytes(), &mut value);
                value.first().copied().map(i64::from)
            }
            (Lexeme::Word, name) => {
                // A call is to a macro of some system header, and counts as its name alone does.
                if self.rest.first().is_some_and(|next: &Token| next.is("(")) {
                    self.rest = &self.rest[lexer::closing(self.rest, 0)? + 1..];
                }
                (self.value_of)(name)
            }
            _ => None,
        }
    }
}

fn integer(text: &str) -> Option<i64> {
    let digits: String = text.trim_end_matches(['u', 'U', 'l', 'L']).replace('\'', "").to_ascii_lowercase();
    let (radix, digits): (u32, &str) = match digits.as_bytes() {
        [b'0', b'x', ..] => (16, &digits[2..]),
        [b'0', b'b', ..] => (2, &digits[2..]),
        [b'0', ..] => (8, &digits),
        _ => (10, &digits),
    };
    u64::from_str_radix(digits, radix).ok().map(u64::cast_signed)
}

fn apply(operator: &str, a: i64, b: i64) -> i64 {
    match operator {
        "||" => i64::from(a != 0 || b != 0),
        "&&" => i64::from(a != 0 && b != 0),
        "|" => a | b,
        "^" => a ^ b,
        "&" => a & b,
        "==" => i64::from(a == b),
        "!=" => i64::from(a != b),
        "<" => i64::from(a < b),
        ">" => i64::from(a > b),
        "<=" => i64::from(a <= b),
        ">=" => i64::from(a >= b),
        "<<" => a.wrapping_shl(b as u32),
        ">>" => a.wrapping_shr(b as u32),
        "+" => a.wrapping_add(b),
        "-" => a.wrapping_sub(b),
        "*" => a.wrapping_mul(b),
        // Valid code divides by zero only in an operand that is never used.
        "/" => a.checked_div(b).unwrap_or(0),
        _ => a.checked_rem(b).unwrap_or(0),
    }
}

#[cfg(test)]
mod tests {
    #[test]
    fn precedence_is_that_of_c() {
        let value = |text| super::evaluate(&super::lexer::tokens_of(text), &|name| (name == "N").then_some(8));
        assert_eq!(value("1 + 2 * N - 010 / 0x2"), Some(13));
        assert_eq!(value("N > 4 && !(1 << 2 == 5) ? 'A' : -1"), Some(65));
        assert_eq!(value("sizeof(long) + 1"), None);
    }
}
