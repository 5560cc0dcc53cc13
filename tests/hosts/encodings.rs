//! Files as people really save them, and text in the character set of `NLS_LANG`.

use encoding_rs::{EUC_KR, Encoding, GBK, SHIFT_JIS, WINDOWS_1252};

use crate::sandbox::Sandbox;
use crate::{SCHEMA, program};

fn utf16(text: &str, bytes: fn(u16) -> [u8; 2]) -> Vec<u8> {
    format!("\u{FEFF}{text}").encode_utf16().flat_map(bytes).collect()
}

#[test]
fn marks_line_ends_and_utf16_change_no_finding() {
    let savings: [fn(&str) -> Vec<u8>; 6] = [
        |text| text.into(),
        |text| format!("\u{FEFF}{text}").into(),
        |text| text.replace('\n', "\r\n").into(),
        |text| utf16(text, u16::to_le_bytes),
        |text| utf16(&text.replace('\n', "\r\n"), u16::to_be_bytes),
        |text| WINDOWS_1252.encode(text).0.into(),
    ];
    let findings = savings.map(|save| {
        let sandbox = Sandbox::default();
        sandbox.write("my src/A.PC", save(&program("EXEC SQL DELETE staff WHERE name = 'é' AND di = 1;")));
        sandbox.write("my db/SCHEMA.SQL", save(&format!("-- é\n{SCHEMA}")));
        sandbox.write("endexec.toml", save("# é\nschema = \"my db\"\nsources = \"my src\"\n"));
        sandbox.endexec("check --format short").out
    });
    assert!(findings[0].starts_with("my src/A.PC:7:48: error[ORA-00904]"), "{}", findings[0]);
    findings.iter().for_each(|found| assert_eq!(*found, findings[0]));
}

/// The word is in a comment, a C string, an SQL literal and a quoted name. It comes back in the bytes of the source.
fn round_trip(encoding: &'static Encoding, charset: &str, word: &str, characters: usize) {
    let body = format!(
        "char word[20] = \"WORD \"; VARCHAR got[20]; int count; /* WORD */ // WORD .\n\
         EXEC SQL CREATE TABLE t (\"WORD\" VARCHAR2({bytes}));\n\
         EXEC SQL INSERT INTO t VALUES ('WORD');\n\
         EXEC SQL SELECT \"WORD\", LENGTH(\"WORD\") INTO :got, :count FROM t;\n\
         EXEC SQL SELECT :got INTO :word FROM dual;\n\
         EXEC SQL UPDATE t SET \"WORD\" = RTRIM(:word);\n\
         printf(\"%d %d %d\", sqlca.sqlcode, count, got.len); EXEC SQL COMMIT;",
        bytes = encoding.encode(word).0.len()
    );
    let source = encoding.encode(&program(&body.replace("WORD", word)).replace('\n', "\r\n")).0.into_owned();
    let mut sandbox = Sandbox::with(&[("show.sql", "SELECT * FROM t;")]);
    sandbox.write("a.pc", source);
    sandbox.set("ENDEXEC_CHARSET", charset);
    sandbox.shell(&format!("NLS_LANG=.{charset} endexec build a.pc -- -w")).ok();
    sandbox.on_both(|sandbox, _| {
        let printed = sandbox.shell(&format!("NLS_LANG=AMERICAN_AMERICA.{charset} ./a")).ok();
        assert_eq!(printed, format!("0 {characters} {}", encoding.encode(word).0.len()));
        assert_eq!(sandbox.endexec("sql show.sql --format csv").ok(), format!("{word}\n{word}\n"));
    });
}

#[test]
fn five_korean_characters_fit_ten_bytes() {
    round_trip(EUC_KR, "KO16MSWIN949", "가나다라마", 5);
}

#[test]
fn western_and_chinese_text_is_stored_as_unicode() {
    round_trip(WINDOWS_1252, "WE8MSWIN1252", "5€é", 3);
    round_trip(GBK, "ZHS16GBK", "账户", 2);
}

#[test]
fn a_trail_byte_may_look_like_a_backslash() {
    round_trip(SHIFT_JIS, "JA16SJIS", "予定表", 3);
}

#[test]
fn bytes_that_are_no_text_pass_through_c_and_are_refused_as_data() {
    let sandbox = Sandbox::default();
    let source = program(
        "char s[] = \"@\"; /* @\0 */ EXEC SQL SELECT LENGTH(:s) INTO :n FROM dual; printf(\"%d\", sqlca.sqlcode);",
    );
    sandbox.write("a.pc", source.bytes().map(|byte| if byte == b'@' { 0xFF } else { byte }).collect::<Vec<u8>>());
    assert_eq!(sandbox.endexec("run a.pc").ok(), "-29275");
}

#[test]
fn sql_text_stays_text_in_generated_c() {
    let body = r#"char s[20]; EXEC SQL SELECT '"\n??/ */ %s' INTO :s FROM dual; printf("%s", s);"#;
    let sandbox = Sandbox::with(&[("a\"b.pc", &program(body))]);
    assert_eq!(sandbox.shell("CFLAGS=-trigraphs endexec run 'a\"b.pc'").ok().trim_end(), r#""\n??/ */ %s"#);
}

#[test]
fn no_break_spaces_part_words_and_stay_in_literals() {
    let statement = "EXEC SQL SELECT ASCII(' ') INTO :n FROM dual;".replace(' ', "\u{A0}");
    let sandbox = Sandbox::with(&[("a.pc", &program(&format!("{statement} printf(\"%d\", n);")))]);
    assert_eq!(sandbox.endexec("run a.pc").out, 0xC2A0.to_string());
}
