//! Money as an exact decimal, so that 0.1 + 0.2 does not lose to 0.3.

use std::fmt;
use std::iter::Sum;
use std::ops::{Add, Mul, Sub};

const DECIMALS: usize = 9;
const UNITS_PER_ONE: i128 = 10_i128.pow(DECIMALS as u32);

/// An amount of money, exact to nine decimals.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Cost(i128);

impl Cost {
    /// No money.
    pub const ZERO: Self = Self(0);

    /// The amount that `value` prints as, to the nearest nine decimals.
    /// `None` unless it is from 0 to 10²⁴.
    pub fn from_f64(value: f64) -> Option<Self> {
        if !(0.0..=1e24).contains(&value) {
            return None;
        }
        // The shortest decimal form is what the user typed; the binary value is only near it.
        let text = value.abs().to_string();
        let (whole, fraction) = text.split_once('.').unwrap_or((&text, ""));
        let tenths_of_units: i128 = format!("{whole}{fraction:0<10.10}").parse().ok()?;
        Some(Self((tenths_of_units + 5) / 10))
    }

    /// The nearest floating-point number.
    pub fn to_f64(self) -> f64 {
        if self.0.unsigned_abs() < 1 << f64::MANTISSA_DIGITS {
            return self.0 as f64 / UNITS_PER_ONE as f64;
        }
        self.to_string().parse().unwrap_or(f64::INFINITY)
    }

    /// The amount of so many billionths.
    pub const fn from_billionths(billionths: i128) -> Self {
        Self(billionths)
    }

    /// The exact amount, in billionths.
    pub const fn billionths(self) -> i128 {
        self.0
    }
}

impl fmt::Display for Cost {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let sign = if self.0 < 0 { "-" } else { "" };
        let (whole, fraction) = (self.0.abs() / UNITS_PER_ONE, self.0.abs() % UNITS_PER_ONE);
        let text = format!("{sign}{whole}.{fraction:0DECIMALS$}");
        f.pad(text.trim_end_matches('0').trim_end_matches('.'))
    }
}

impl Add for Cost {
    type Output = Self;
    fn add(self, other: Self) -> Self {
        Self(self.0 + other.0)
    }
}

impl Sub for Cost {
    type Output = Self;
    fn sub(self, other: Self) -> Self {
        Self(self.0 - other.0)
    }
}

impl Mul<u32> for Cost {
    type Output = Self;
    fn mul(self, count: u32) -> Self {
        Self(self.0 * i128::from(count))
    }
}

impl Sum for Cost {
    fn sum<I: Iterator<Item = Self>>(costs: I) -> Self {
        costs.fold(Self::ZERO, Add::add)
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    fn cost(value: f64) -> Cost {
        Cost::from_f64(value).unwrap()
    }

    #[test]
    fn equal_sums_compare_equal() {
        assert_eq!(cost(0.1) + cost(0.2), cost(0.3));
        assert_eq!(cost(123_456_789.1) * 3, cost(370_370_367.3));
        assert_eq!((cost(0.1) + cost(0.2)).to_f64(), 0.3);
        assert_eq!(cost(123_456_789.1).to_f64(), 123_456_789.1);
    }

    #[test]
    fn prints_without_trailing_zeros() {
        assert_eq!(cost(100.0).to_string(), "100");
        assert_eq!(cost(2732.95).to_string(), "2732.95");
        assert_eq!(cost(-0.0).to_string(), "0");
        assert_eq!(cost(2.0 / 3.0).to_string(), "0.666666667");
    }

    #[test]
    fn refuses_what_is_no_amount() {
        for value in [-1.0, f64::NAN, f64::INFINITY] {
            assert_eq!(Cost::from_f64(value), None);
        }
    }
}
