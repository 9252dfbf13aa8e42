//! Latitudes and longitudes as people write them: `68.8`, `68,8 N`, `68°48'N`, `W 1 30 15.5`.

use super::number::plain_letter;

/// One of the two coordinates of the globe.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Axis {
    Latitude,
    Longitude,
}

impl Axis {
    /// Degrees, or what is wrong with the text, as the rest of a sentence that begins with it.
    pub fn read(self, text: &str) -> Result<f64, &'static str> {
        let plain = text.parse::<f64>().ok().filter(|degrees| degrees.is_finite());
        self.check(plain.map_or_else(|| self.sexagesimal(text), Ok)?)
    }

    pub fn check(self, degrees: f64) -> Result<f64, &'static str> {
        match (self, degrees.abs()) {
            (Self::Latitude, ..=90.0) | (Self::Longitude, ..=360.0) => Ok(degrees + 0.0),
            (Self::Latitude, ..=360.0) => {
                Err("is past 90, so it is no latitude; are latitude and longitude swapped?")
            }
            _ => {
                Err("is not in degrees; projected coordinates need x, y and metric = \"euclidean\"")
            }
        }
    }

    fn sexagesimal(self, text: &str) -> Result<f64, &'static str> {
        let (own, other, unreadable) = match self {
            Self::Latitude => {
                (['N', 'S'], ['E', 'W'], "is not a latitude; write it like 68.8 or 68°48'N")
            }
            Self::Longitude => {
                (['E', 'W'], ['N', 'S'], "is not a longitude; write it like -1.5 or 1°30'W")
            }
        };
        let text: String = text.chars().map(plain_letter).collect();
        let text = text.to_ascii_uppercase().replace(',', ".").replace("''", "\"");
        let without = |letters| text.strip_prefix(letters).or_else(|| text.strip_suffix(letters));
        if without(other).is_some_and(|rest| magnitude(rest).is_some()) {
            return Err("has the other coordinate's letter; are latitude and longitude swapped?");
        }
        let (rest, negative) = match without(own) {
            Some(rest) => (rest, text.contains(own[1])),
            None => (text.strip_prefix(['-', '+']).unwrap_or(&text), text.starts_with('-')),
        };
        let degrees = magnitude(rest).ok_or(unreadable)?;
        Ok(if negative { -degrees } else { degrees })
    }
}

/// Unsigned degrees, minutes and seconds. Only the last of them may have a fraction.
fn magnitude(text: &str) -> Option<f64> {
    if let Ok(degrees) = text.trim().parse::<f64>() {
        return (degrees.is_finite() && !text.trim().starts_with(['-', '+'])).then_some(degrees);
    }
    let (mut rest, mut sum) = (text.trim(), 0.0);
    for (place, symbol) in ['°', '\'', '"'].into_iter().enumerate() {
        let length = rest.find(|it: char| !it.is_ascii_digit() && it != '.').unwrap_or(rest.len());
        let (digits, after) = rest.split_at(length);
        let part = digits.parse::<f64>().ok().filter(|&part| place == 0 || part < 60.0)?;
        sum = sum * 60.0 + part;
        let after = after.trim_start();
        rest = after.strip_prefix([symbol, ':', '-']).unwrap_or(after).trim_start();
        if rest.is_empty() && !after.ends_with([':', '-']) {
            // Rounding to a ten-thousandth of a millimetre makes 68°48' the same number as 68.8.
            let degrees = sum / [1.0, 60.0, 3600.0][place];
            return Some(if place == 0 { degrees } else { (degrees * 1e12).round() / 1e12 });
        }
        if digits.contains('.') {
            break;
        }
    }
    None
}

#[cfg(test)]
mod tests {
    use super::Axis::{Latitude, Longitude};

    #[test]
    fn reads_each_style() {
        for text in
            ["68.8", "68,8", "68.8° n", "68°48'N", "N 68 48.0", "68º 48′ 00″", "68:48:00", "68-48N"]
        {
            assert_eq!(Latitude.read(text), Ok(68.8), "{text}");
        }
        for text in ["−0,5", "0°30'W", "-0°30'", "W000 30 00"] {
            assert_eq!(Longitude.read(text), Ok(-0.5), "{text}");
        }
    }

    #[test]
    fn refuses_the_rest() {
        for text in [
            "",
            "N",
            "NaN",
            "inf",
            "-68.8S",
            "68°60'N",
            "68.5°30'",
            "68°30\"",
            "48'",
            "68.8-",
            "1 2 3 4",
        ] {
            assert!(Latitude.read(text).is_err(), "{text}");
        }
        assert!(Latitude.read("5°E").unwrap_err().contains("swapped"));
        assert!(Latitude.read("120.5").unwrap_err().contains("swapped"));
    }
}
