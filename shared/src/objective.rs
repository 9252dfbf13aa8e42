//! What a scenario asks for, and which way is better.

/// What makes one deployment better than another.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub enum Objective {
    /// The weight of the demand within reach.
    #[default]
    Coverage,
    /// The time that the nearest capable vessel needs, summed by weight.
    Median,
    /// The longest time that the nearest capable vessel needs.
    Center,
}

impl Objective {
    /// The word that scenario files and JSON use.
    pub fn as_str(self) -> &'static str {
        match self {
            Self::Coverage => "coverage",
            Self::Median => "median",
            Self::Center => "center",
        }
    }

    /// Which way is better.
    pub fn sense(self) -> Sense {
        match self {
            Self::Coverage => Sense::Maximise,
            Self::Median | Self::Center => Sense::Minimise,
        }
    }

    /// Whether a solve yields [cuts](crate::Cut), without which no large design space is certified.
    pub fn has_cuts(self) -> bool {
        self != Self::Center
    }

    /// The certified gap at which a sweep stops, unless it is told another. It is one that quick
    /// solves reach, and `None` without cuts.
    pub fn default_tolerance(self) -> Option<f64> {
        match self {
            Self::Coverage => Some(0.01),
            // On an open sea its relaxation is itself 1 to 2% short.
            Self::Median => Some(0.03),
            Self::Center => None,
        }
    }

    /// Whether it is measured in response times, so that all demand must be served.
    pub fn is_response(self) -> bool {
        self != Self::Coverage
    }
}

/// Which way an objective is better. No objective is negative.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub enum Sense {
    /// Higher is better.
    #[default]
    Maximise,
    /// Lower is better.
    Minimise,
}

impl Sense {
    /// The value, turned so that higher is better. Turning it twice gives it back.
    pub fn merit(self, value: f64) -> f64 {
        match self {
            Self::Maximise => value,
            // Unlike negation, this never yields −0.
            Self::Minimise => 0.0 - value,
        }
    }

    /// Whether `value` is strictly better than `other`.
    pub fn beats(self, value: f64, other: f64) -> bool {
        self.merit(value) > self.merit(other)
    }

    /// The better of two values.
    pub fn best(self, a: f64, b: f64) -> f64 {
        if self.beats(b, a) { b } else { a }
    }

    /// The worse of two values.
    pub fn worst(self, a: f64, b: f64) -> f64 {
        if self.beats(a, b) { b } else { a }
    }

    /// How many times as good `value` is as `other`: 1 if they are equal, even at 0.
    pub fn ratio(self, value: f64, other: f64) -> f64 {
        match self {
            _ if value == other => 1.0,
            Self::Maximise => value / other,
            Self::Minimise => other / value,
        }
    }

    /// The value that is `1 + share` times as good as this one.
    pub fn improved(self, value: f64, share: f64) -> f64 {
        match self {
            Self::Maximise => value * (1.0 + share),
            Self::Minimise => value / (1.0 + share),
        }
    }
}
