//! Roots, powers, logarithms and trigonometry, correctly rounded to 38 digits.
//!
//! They are computed with far more digits than they keep, so that `LOG(10, 1000)` is exactly 3 and PostgreSQL, which
//! does the same, gives the same last digit.

use std::sync::LazyLock;

use num_bigint::{BigInt, Sign};

use super::Number;
use crate::error::{Error, Result};

/// A real number times `2^BITS`.
type Fixed = BigInt;

/// Enough for 38 digits of the smallest NUMBER, and some to spare.
const BITS: u32 = 640;
const DIGITS: u32 = 185;

static ONE: LazyLock<Fixed> = LazyLock::new(|| BigInt::from(1) << BITS);
static LN_2: LazyLock<Fixed> = LazyLock::new(|| odd_series(&(&*ONE / 3), 1) * 2);
static PI: LazyLock<Fixed> = LazyLock::new(|| arctangent(ONE.clone()) * 4);

fn ten_to(exponent: u32) -> BigInt {
    BigInt::from(10).pow(exponent)
}

/// Rounds toward zero, so that the terms of a series vanish whatever their sign.
fn product(a: &Fixed, b: &Fixed) -> Fixed {
    let (sign, magnitude) = (a * b).into_parts();
    BigInt::from_biguint(sign, magnitude >> BITS)
}

fn quotient(a: &Fixed, b: &Fixed) -> Fixed {
    (a << BITS) / b
}

fn root(x: &Fixed) -> Fixed {
    (x << BITS).sqrt()
}

/// `x + sign x³/3 + x⁵/5 + sign x⁷/7 ...`: the inverse of tanh, or with a negative sign, of tan.
fn odd_series(x: &Fixed, sign: i32) -> Fixed {
    let step: Fixed = product(x, x) * sign;
    let (mut sum, mut power, mut divisor): (Fixed, Fixed, u32) = (BigInt::ZERO, x.clone(), 1);
    while power.sign() != Sign::NoSign {
        sum += &power / divisor;
        power = product(&power, &step);
        divisor += 2;
    }
    sum
}

/// The sums of the even and of the odd terms of `xⁿ/n!`: cosh and sinh, or with a negative sign, cos and sin.
fn factorial_series(x: &Fixed, sign: i32) -> (Fixed, Fixed) {
    let (mut even, mut odd, mut term, mut n): (Fixed, Fixed, Fixed, u32) = (BigInt::ZERO, BigInt::ZERO, ONE.clone(), 0);
    while term.sign() != Sign::NoSign {
        even += &term;
        term = product(&term, x) / (n + 1);
        odd += &term;
        term = product(&term, x) * sign / (n + 2);
        n += 2;
    }
    (even, odd)
}

fn arctangent(mut x: Fixed) -> Fixed {
    const HALVINGS: u32 = 4;
    for _ in 0..HALVINGS {
        x = quotient(&x, &(root(&(product(&x, &x) + &*ONE)) + &*ONE));
    }
    odd_series(&x, -1) << HALVINGS
}

/// The angle of the point `(x, y)`, which is not the origin.
fn angle(y: &Fixed, x: &Fixed) -> Fixed {
    let half_turn: Fixed = if y.sign() == Sign::Minus { -&*PI } else { PI.clone() };
    match x.sign() {
        _ if y.magnitude() > x.magnitude() => half_turn / 2 - arctangent(quotient(x, y)),
        Sign::Minus => half_turn + arctangent(quotient(y, x)),
        _ => arctangent(quotient(y, x)),
    }
}

fn logarithm(x: &Fixed) -> Fixed {
    let twos: i64 = x.bits() as i64 - i64::from(BITS) - 1;
    let reduced: Fixed = if twos < 0 { x << -twos } else { x >> twos };
    odd_series(&quotient(&(&reduced - &*ONE), &(&reduced + &*ONE)), 1) * 2 + &*LN_2 * twos
}

fn exponential(x: &Fixed) -> Result<Fixed> {
    let twos: i32 = match i32::try_from(x / &*LN_2) {
        Ok(twos) if twos.abs() < 500 => twos,
        _ if x.sign() == Sign::Minus => return Ok(BigInt::ZERO),
        _ => return Err(Number::overflow()),
    };
    let (even, odd) = factorial_series(&(x - &*LN_2 * twos), 1);
    Ok(if twos < 0 { (even + odd) >> -twos } else { (even + odd) << twos })
}

fn rounded(x: Fixed) -> Result<Number> {
    Number::from_big(&product(&x, &ten_to(DIGITS)), DIGITS as i32)
}

impl Number {
    fn fixed(&self) -> Fixed {
        let (mantissa, scale) = self.parts();
        let shifted: Fixed = BigInt::from(mantissa) << BITS;
        if scale < 0 { shifted * ten_to(scale.unsigned_abs()) } else { shifted / ten_to(scale.unsigned_abs()) }
    }

    #[cold]
    pub(crate) fn outside_domain(&self) -> Error {
        Error::new(1428, format!("the function is not defined for the argument {self}"))
    }

    fn require(&self, defined: bool) -> Result<()> {
        if defined { Ok(()) } else { Err(self.outside_domain()) }
    }

    pub fn sqrt(&self) -> Result<Number> {
        self.require(!self.is_negative())?;
        let (mantissa, scale) = self.parts();
        let extra: i32 = 80 + scale.rem_euclid(2);
        Number::from_big(&(ten_to(extra as u32) * mantissa).sqrt(), (scale + extra) / 2)
    }

    pub fn exp(&self) -> Result<Number> {
        rounded(exponential(&self.fixed())?)
    }

    pub fn ln(&self) -> Result<Number> {
        self.require(*self > Number::ZERO)?;
        rounded(logarithm(&self.fixed()))
    }

    /// The logarithm of `argument` to this base.
    pub fn log(&self, argument: &Number) -> Result<Number> {
        self.require(*self > Number::ZERO && *self != Number::ONE)?;
        argument.require(*argument > Number::ZERO)?;
        rounded(quotient(&logarithm(&argument.fixed()), &logarithm(&self.fixed())))
    }

    pub fn power(&self, exponent: &Number) -> Result<Number> {
        if self.is_zero() && exponent.is_negative() {
            return Err(Number::division_by_zero());
        }
        let (mantissa, scale) = self.parts();
        if let Some(count @ 0..=64) = exponent.to_i64() {
            return match mantissa.checked_pow(count as u32) {
                Some(power) => Number::from_parts(power, scale * count as i32),
                None => Number::from_big(&BigInt::from(mantissa).pow(count as u32), scale * count as i32),
            };
        }
        if self.is_zero() {
            return Ok(Number::ZERO);
        }
        self.require(!self.is_negative() || exponent.is_whole())?;
        let magnitude: Number = rounded(exponential(&product(&logarithm(&self.abs().fixed()), &exponent.fixed()))?)?;
        let odd: bool = !exponent.modulo(&2.into())?.is_zero();
        Ok(if self.is_negative() && odd { magnitude.neg() } else { magnitude })
    }

    fn cosine_and_sine(&self) -> (Fixed, Fixed) {
        factorial_series(&(self.fixed() % (&*PI * 2)), -1)
    }

    pub fn sin(&self) -> Result<Number> {
        rounded(self.cosine_and_sine().1)
    }

    pub fn cos(&self) -> Result<Number> {
        rounded(self.cosine_and_sine().0)
    }

    pub fn tan(&self) -> Result<Number> {
        let (cosine, sine) = self.cosine_and_sine();
        rounded(quotient(&sine, &cosine))
    }

    pub fn sinh(&self) -> Result<Number> {
        rounded((exponential(&self.fixed())? - exponential(&-self.fixed())?) / 2)
    }

    pub fn cosh(&self) -> Result<Number> {
        rounded((exponential(&self.fixed())? + exponential(&-self.fixed())?) / 2)
    }

    pub fn tanh(&self) -> Result<Number> {
        let small: Fixed = exponential(&(self.abs().fixed() * -2))?;
        let magnitude: Number = rounded(quotient(&(&*ONE - &small), &(&*ONE + &small)))?;
        Ok(if self.is_negative() { magnitude.neg() } else { magnitude })
    }

    /// This number, and the other leg of a right triangle whose hypotenuse is 1.
    fn legs(&self) -> Result<(Fixed, Fixed)> {
        self.require(self.abs() <= Number::ONE)?;
        let leg: Fixed = self.fixed();
        let other: Fixed = root(&(&*ONE - product(&leg, &leg)));
        Ok((leg, other))
    }

    pub fn asin(&self) -> Result<Number> {
        self.legs().and_then(|(y, x)| rounded(angle(&y, &x)))
    }

    pub fn acos(&self) -> Result<Number> {
        self.legs().and_then(|(x, y)| rounded(angle(&y, &x)))
    }

    pub fn atan(&self) -> Result<Number> {
        self.atan2(&Number::ONE)
    }

    pub fn atan2(&self, x: &Number) -> Result<Number> {
        if self.is_zero() && x.is_zero() {
            return Err(Number::overflow());
        }
        rounded(angle(&self.fixed(), &x.fixed()))
    }
}
