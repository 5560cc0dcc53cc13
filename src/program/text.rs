//! The text that goes to the checker and the runtime, with the way back to the host file.

use std::sync::Arc;

use endexec_lang::diagnostic::Span;

use crate::source::{Place, SourceFile};

#[derive(Clone)]
pub struct Text {
    file: Arc<SourceFile>,
    unicode: String,
    /// The same text in the bytes of a file that is not UTF-8.
    native: Option<Vec<u8>>,
    segments: Vec<Segment>,
}

/// The text from `start` up to the next segment.
#[derive(Clone, Copy)]
struct Segment {
    start: u32,
    source: Span,
    /// Whether it is a copy of its source, and does not merely stand for it.
    is_copy: bool,
}

impl Text {
    pub fn new(place: &Place) -> Text {
        Text {
            file: Arc::clone(&place.file),
            unicode: String::with_capacity(place.span.range().len() + 8),
            native: (place.file.encoding() != encoding_rs::UTF_8).then(Vec::new),
            segments: Vec::with_capacity(12),
        }
    }

    /// The value of the literal at `place`. It maps back exactly if the literal holds it without escapes.
    pub fn of_literal(value: &str, place: &Place) -> Text {
        let mut text: Text = Text::new(place);
        let source: &[u8] = &place.file.bytes()[place.span.range()];
        match memchr::memmem::find(source, value.as_bytes()).map(|at: usize| at + place.span.start as usize) {
            Some(start) => text.copy(Span::new(start..start + value.len())),
            None => text.stand_in(value, place.span),
        }
        text
    }

    /// A part of a file, as it stands.
    pub fn of_source(place: &Place) -> Text {
        let mut text: Text = Text::new(place);
        text.copy(place.span);
        text
    }

    pub fn as_str(&self) -> &str {
        &self.unicode
    }

    /// The text in the encoding of its file.
    pub fn as_bytes(&self) -> &[u8] {
        self.native.as_deref().unwrap_or(self.unicode.as_bytes())
    }

    pub(super) fn copy(&mut self, source: Span) {
        self.segments.push(Segment { start: self.unicode.len() as u32, source, is_copy: true });
        self.unicode.push_str(&self.file.text(source));
        if let Some(native) = &mut self.native {
            native.extend_from_slice(&self.file.bytes()[source.range()]);
        }
    }

    pub(super) fn stand_in(&mut self, text: &str, source: Span) {
        self.segments.push(Segment { start: self.unicode.len() as u32, source, is_copy: false });
        self.push(text);
    }

    /// Adds text that has no source of its own.
    pub(super) fn push(&mut self, text: &str) {
        self.unicode.push_str(text);
        if let Some(native) = &mut self.native {
            native.extend_from_slice(text.as_bytes());
        }
    }

    pub fn locate(&self, span: Span) -> Place {
        let start: u32 = self.source_offset(span.start, false);
        self.file.at(Span { start, end: self.source_offset(span.end, span.end > span.start).max(start) })
    }

    fn source_offset(&self, offset: u32, is_end: bool) -> u32 {
        let after: usize =
            self.segments.partition_point(|segment: &Segment| segment.start + u32::from(is_end) <= offset);
        let Some(segment) = self.segments.get(after.saturating_sub(1)) else { return 0 };
        if !segment.is_copy {
            return if is_end { segment.source.end } else { segment.source.start };
        }
        let before: &str = self.unicode.get(segment.start as usize..offset as usize).unwrap_or_default();
        (segment.source.start + self.file.encoding().encode(before).0.len() as u32).min(segment.source.end)
    }
}
