//! Expected answers are worked by hand, or by exact arithmetic on big integers.

use num_bigint::BigInt;
use proptest::prelude::*;
use proptest::test_runner::RngSeed;

use super::Number;

fn number(text: &str) -> Number {
    Number::parse(text).unwrap()
}

#[test]
fn decimal_fractions_are_exact() {
    assert_eq!(number("0.1").add(&number("0.2")).unwrap(), number("0.3"));
    assert_eq!(number("7").div(&number("2")).unwrap().to_string(), "3.5");
    assert_eq!(number("2").div(&number("3")).unwrap().to_string(), format!("0.{}7", "6".repeat(37)));
}

#[test]
fn rounding_goes_away_from_zero() {
    for (value, places, rounded, truncated) in
        [("2.5", 0, "3", "2"), ("-2.345", 2, "-2.35", "-2.34"), ("150", -2, "200", "100"), ("49", -2, "0", "0")]
    {
        assert_eq!(number(value).round(places).to_string(), rounded);
        assert_eq!(number(value).trunc(places).to_string(), truncated);
    }
}

#[test]
fn the_range_is_oracles() {
    assert_eq!(number("9.9e125").mul(&number("2")).unwrap_err().number(), 1426);
    assert_eq!(number("1e-130").div(&number("10")).unwrap(), Number::ZERO);
    assert_eq!(Number::ONE.div(&Number::ZERO).unwrap_err().number(), 1476);
    assert_eq!(Number::from(i64::MIN).neg().to_string(), "9223372036854775808");
    assert_eq!(Number::from(i64::MIN).modulo(&Number::from(-1)).unwrap(), Number::ZERO);
}

#[test]
fn only_numbers_parse() {
    for text in ["", ".", "-", "1e", "e1", "1.2.3", " 1", "1,0", "1e126", "inf"] {
        assert_eq!(Number::parse(text), None, "{text}");
    }
    assert_eq!(number("+.50E1").to_i64(), Some(5));
}

#[test]
fn bytes_follow_the_documented_layout() {
    assert_eq!(*number("123").to_oracle_bytes(), [194, 2, 24]);
    assert_eq!(*number("0.5").to_oracle_bytes(), [192, 51]);
    assert_eq!(*number("-1").to_oracle_bytes(), [62, 100, 102]);
    assert_eq!(*number("1000").to_oracle_bytes(), [194, 11]);
    assert_eq!(Number::from_oracle_bytes(&[193, 0]), None);
}

fn any_number() -> impl Strategy<Value = Number> {
    let scale = prop_oneof![0..5, -20..40, -80..160];
    (any::<i128>(), prop_oneof![0..127, 64..127, 120..127], scale)
        .prop_map(|(bits, shift, scale)| Number::from_parts(bits >> shift, scale).unwrap())
}

const SCALE: i32 = 400;

fn exact(number: &Number) -> BigInt {
    let (mantissa, scale) = number.parts();
    BigInt::from(mantissa) * BigInt::from(10).pow((SCALE - scale) as u32)
}

proptest! {
    #![proptest_config(ProptestConfig { rng_seed: RngSeed::Fixed(1), cases: 1500, failure_persistence: None, ..ProptestConfig::default() })]

    #[test]
    fn arithmetic_is_the_exact_result_rounded_once(a in any_number(), b in any_number()) {
        let (x, y) = (exact(&a), exact(&b));
        prop_assert_eq!(a.add(&b), Number::from_big(&(&x + &y), SCALE));
        prop_assert_eq!(a.sub(&b), Number::from_big(&(&x - &y), SCALE));
        prop_assert_eq!(a.mul(&b), Number::from_big(&(&x * &y), 2 * SCALE));
        prop_assert_eq!(a.cmp(&b), x.cmp(&y));
        if !b.is_zero() {
            prop_assert_eq!(a.modulo(&b), Number::from_big(&(&x % &y), SCALE));
            prop_assert_eq!(a.div(&b), Number::from_big(&(&x * BigInt::from(10).pow(SCALE as u32) / &y), SCALE));
        }
    }

    #[test]
    fn small_numbers_round_and_fit_as_all_others_do(
        (bits, shift, scale) in (any::<i64>(), 0..63, 0..=18),
        (precision, places) in (1..=38_u8, -3..22),
    ) {
        let mantissa: i64 = bits >> shift;
        let number = Number::from_parts(mantissa.into(), scale).unwrap();
        let unit = BigInt::from(10).pow((SCALE - places) as u32);
        let rounded: BigInt = (exact(&number) + &unit / 2 * mantissa.signum()) / &unit;
        let fits = rounded.magnitude() < BigInt::from(10).pow(precision.into()).magnitude();
        prop_assert_eq!(exact(&number.round(places)), &rounded * &unit);
        match number.as_small().unwrap().constrained(precision, places) {
            Some(small) => prop_assert!(fits && exact(&small.into()) == rounded * unit),
            None => prop_assert!(!fits || places < 0 || places > i32::from(precision)),
        }
    }

    #[test]
    fn bytes_and_text_read_back_and_bytes_sort(a in any_number(), b in any_number()) {
        prop_assert_eq!(Number::from_oracle_bytes(&a.to_oracle_bytes()), Some(a.clone()));
        prop_assert_eq!(Number::parse(&a.to_string()), Some(a.clone()));
        prop_assert_eq!(a.to_oracle_bytes().cmp(&b.to_oracle_bytes()), a.cmp(&b));
    }

    #[test]
    fn doubles_read_back(cents in -1_000_000_000_i64..1_000_000_000, divisor in 1..1000) {
        let double = cents as f64 / f64::from(divisor);
        prop_assert_eq!(Number::from_f64(double).unwrap().to_string(), double.to_string());
        prop_assert_eq!(Number::from_f64(double).unwrap().to_f64(), double);
    }
}
