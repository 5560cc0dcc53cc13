//! Any text, split as a script, parsed, and checked against the objects that it makes itself.

#![no_main]

use endexec_lang::catalog::Schema;
use endexec_lang::check::{Checker, Options};
use endexec_lang::syntax::script::Splitter;
use endexec_lang::syntax::{Numbering, parse_statement};

libfuzzer_sys::fuzz_target!(|script: &str| {
    let mut schema = Schema::default();
    schema.load(&[include_str!("../tests/diagnostics/schema/tables.sql")], Options::default());
    for piece in Splitter::new(script) {
        let text = &script[piece.span.range()];
        let parsed = parse_statement(text, Numbering::ByName);
        let checked = Checker::default().check(&mut schema, text, &parsed, &[]);
        schema.apply_checked(text, &parsed, checked);
    }
});
