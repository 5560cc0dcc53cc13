//! The arguments of a command: words between blanks, or text in quotes.

#[derive(Clone)]
pub struct Words<'a> {
    rest: &'a str,
}

/// Whether `word` is `name`, or at least its first `shortest` letters.
pub fn abbreviates(word: &str, name: &str, shortest: usize) -> bool {
    word.len() >= shortest && name.get(..word.len()).is_some_and(|start: &str| start.eq_ignore_ascii_case(word))
}

impl<'a> Words<'a> {
    pub fn new(text: &'a str) -> Words<'a> {
        Words { rest: text.trim().trim_end_matches(';').trim_end() }
    }

    pub fn rest(&self) -> &'a str {
        self.rest
    }

    /// Takes the next word if it abbreviates `name`.
    pub fn eat(&mut self, name: &str, shortest: usize) -> bool {
        let mut after: Words = self.clone();
        let matches: bool = after.next().is_some_and(|word: String| abbreviates(&word, name, shortest));
        if matches {
            *self = after;
        }
        matches
    }
}

impl Iterator for Words<'_> {
    type Item = String;

    fn next(&mut self) -> Option<String> {
        let first: char = self.rest.chars().next().filter(|_| !self.rest.starts_with("--"))?;
        if !matches!(first, '\'' | '"') {
            let (word, rest) = self.rest.split_once(char::is_whitespace).unwrap_or((self.rest, ""));
            self.rest = rest.trim_start();
            // A comment may follow the `;` that ends a command.
            return Some(if self.rest.starts_with("--") { word.trim_end_matches(';') } else { word }.to_owned());
        }
        let mut word: String = String::new();
        loop {
            let (part, rest) = self.rest[1..].split_once(first).unwrap_or((&self.rest[1..], ""));
            word.push_str(part);
            if !rest.starts_with(first) {
                self.rest = rest.trim_start();
                return Some(word);
            }
            word.push(first);
            self.rest = rest;
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn quotes_hold_blanks_and_doubled_quotes() {
        assert_eq!(Words::new(r#" a 'it''s so' "" b; -- why"#).collect::<Vec<_>>(), ["a", "it's so", "", "b"]);
    }
}
