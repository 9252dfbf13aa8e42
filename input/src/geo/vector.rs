//! Points of the globe as unit vectors, where no meridian and no pole is special.
//!
//! Trigonometry comes from `libm`, so that one file gives the same scenario on every machine.

use std::ops::{Add, Mul, Sub};

use super::wrap;

#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub(super) struct Vector(pub [f64; 3]);

impl Vector {
    pub fn at([lon, lat]: [f64; 2]) -> Self {
        if lat.abs() == 90.0 {
            return Self([0.0, 0.0, lat.signum()]);
        }
        let (north, level) = libm::sincos(lat.to_radians());
        let (east, ahead) = libm::sincos(wrap(lon).to_radians());
        Self([level * ahead, level * east, north])
    }

    pub fn lon_lat(self) -> [f64; 2] {
        let [x, y, z] = self.0;
        [libm::atan2(y, x), libm::atan2(z, libm::hypot(x, y))].map(f64::to_degrees)
    }

    #[inline]
    pub fn dot(self, other: Self) -> f64 {
        self.0[0] * other.0[0] + self.0[1] * other.0[1] + self.0[2] * other.0[2]
    }

    #[inline]
    pub fn cross(self, other: Self) -> Self {
        let ([a, b, c], [x, y, z]) = (self.0, other.0);
        Self([b * z - c * y, c * x - a * z, a * y - b * x])
    }

    #[inline]
    pub fn length(self) -> f64 {
        self.dot(self).sqrt()
    }

    /// The same direction at length 1. The zero vector stays as it is.
    #[inline]
    pub fn unit(self) -> Self {
        self * (1.0 / self.length().max(1e-300))
    }

    /// The direction, along the surface, in which the great circle to `other` sets out.
    #[inline]
    pub fn heading_to(self, other: Self) -> Self {
        let step = other - self;
        (step - self * step.dot(self)).unit()
    }

    /// The great-circle distance in radians.
    pub fn angle_to(self, other: Self) -> f64 {
        angle_of_chord((other - self).length())
    }
}

pub(super) fn angle_of_chord(chord: f64) -> f64 {
    2.0 * libm::asin((chord / 2.0).min(1.0))
}

pub(super) fn chord_of_angle(angle: f64) -> f64 {
    2.0 * libm::sin(angle.min(std::f64::consts::PI) / 2.0)
}

impl Add for Vector {
    type Output = Self;
    #[inline]
    fn add(self, Self([x, y, z]): Self) -> Self {
        Self([self.0[0] + x, self.0[1] + y, self.0[2] + z])
    }
}

impl Sub for Vector {
    type Output = Self;
    #[inline]
    fn sub(self, Self([x, y, z]): Self) -> Self {
        Self([self.0[0] - x, self.0[1] - y, self.0[2] - z])
    }
}

impl Mul<f64> for Vector {
    type Output = Self;
    #[inline]
    fn mul(self, factor: f64) -> Self {
        Self([self.0[0] * factor, self.0[1] * factor, self.0[2] * factor])
    }
}
