//! Expected answers follow the rules for each element in the SQL Language Reference, "Number Format Models".

use super::*;
use crate::context::Context;
use crate::value::Number;

#[test]
fn masks_write() {
    for (value, mask, expected) in [
        ("1234.567", "9,999.99", " 1,234.57"),
        ("-34.5", "$9,990.00", "   -$34.50"),
        ("0", "999", "   0"),
        ("0", "9.99", "  .00"),
        ("0.05", "0.9", " 0.1"),
        ("0.004", "9.999", "  .004"),
        ("7", "9099", "  007"),
        ("7", "FM990.99", "7."),
        ("7.5", "FM9.009", "7.50"),
        ("0", "FM9.9", "0."),
        ("999.5", "999", "####"),
        ("0", "B99", "   "),
        ("-8", "99MI", " 8-"),
        ("8", "99MI", " 8 "),
        ("-8", "99PR", " <8>"),
        ("8", "S99", " +8"),
        ("8", "99S", " 8+"),
        ("12.345", "99V99", " 1235"),
        ("98765", "9.99EEEE", "  9.88E+04"),
        ("0.00999", "FM9.0EEEE", "1.0E-02"),
        ("5", "FML9G999D00", "$5.00"),
        ("5", "9C", "     5USD"),
        ("1994", "FMrn", "mcmxciv"),
        ("255", "0XXX", " 00FF"),
        ("-1", "XX", "###"),
        ("-0.50", "TM", "-.5"),
        ("1200", "TME", "1.2E+03"),
    ] {
        let text = NumberMask::get(mask).unwrap().write(&Number::parse(value).unwrap(), &Context::default().numeric);
        assert_eq!(text, expected, "{value} with {mask}");
    }
}

#[test]
fn masks_read() {
    for (text, mask, expected) in [
        ("1,234.5", "9,999.99", Some("1234.5")),
        ("1234", "9G999", Some("1234")),
        ("-$3", "$99", Some("-3")),
        ("<3>", "9PR", Some("-3")),
        ("ff", "XX", Some("255")),
        ("1.5E+02", "9.9EEEE", Some("150")),
        ("12,34", "9,999", None),
        ("1.234", "9.99", None),
        ("123", "99", None),
        ("3", "S9", None),
    ] {
        let number = NumberMask::get(mask).unwrap().read(text, &Context::default());
        assert_eq!(number.ok().map(|number| number.to_string()).as_deref(), expected, "{text} with {mask}");
    }
}

#[test]
fn malformed_masks_are_refused() {
    for mask in [",999", "9.9.9", "9.9,9", "9G999.99", "S9MI", "9 9", "MI9", "9X"] {
        assert_eq!(NumberMask::get(mask).unwrap_err().number(), 1481, "{mask}");
    }
}

#[test]
fn sql_keeps_to_forty_characters() {
    let sql = Context { in_sql: true, ..Context::default() };
    let write = |text| write_default(&Number::parse(text).unwrap(), &sql);
    assert_eq!(write("-0.250"), "-.25");
    assert_eq!(write("1e39").len(), 40);
    assert_eq!(write("1e40"), format!("1.{}E+40", "0".repeat(34)));
    assert_eq!(write_float(150.0, 17, '.'), "1.5E+002");
}
