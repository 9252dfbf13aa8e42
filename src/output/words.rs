//! Numbers for people. A promise is never rounded in its own favour: gaps and response times go up,
//! shares covered go down, and a bound goes away from the objective.

use fleetsweep_shared::{Cost, Fleet, Objective, Scenario, Sense};

use super::printable;

/// Puts commas between the thousands of a plain decimal number.
pub(crate) fn grouped(number: impl ToString) -> String {
    let mut text = number.to_string();
    let mut at = text.find('.').unwrap_or(text.len());
    while at > 3 && text.as_bytes()[at - 4].is_ascii_digit() {
        at -= 3;
        text.insert(at, ',');
    }
    text
}

/// `1 fleet`, `1,200 fleets`.
pub(crate) fn counted(count: impl Into<u128>, noun: &str) -> String {
    let count = count.into();
    format!("{} {noun}{}", grouped(count), if count == 1 { "" } else { "s" })
}

/// A gap as a percentage of two digits, rounded up.
pub(crate) fn gap(share: f64) -> String {
    if share == 0.0 {
        return "0%".into();
    }
    if !share.is_finite() {
        return "unbounded".into();
    }
    // Rounding the decimal digits keeps 0.007 at 0.7%, where 0.007 × 10⁴ would round up to 71.
    let text = format!("{:e}", share.max(1e-6));
    let (digits, exponent) = text.split_once('e').unwrap_or((&text, "0"));
    let digits = format!("{:0<2}", digits.replace('.', ""));
    let leading = digits[..2].parse::<u32>().unwrap_or(99) + u32::from(digits.len() > 2);
    let percent = format!("{leading}e{}", exponent.parse::<i32>().unwrap_or(0) + 1);
    format!("{}%", percent.parse::<f64>().unwrap_or(f64::INFINITY))
}

/// A share as a percentage with one decimal, rounded down, so that 100% means all.
pub(super) fn share(share: f64) -> String {
    let tenths = (share * 1000.0 + 1e-9).floor();
    format!("{:.1}%", if share < 1.0 { tenths.min(999.0) } else { tenths } / 10.0)
}

/// How many decimals show seven digits of `scale`.
pub(super) fn decimals_for(scale: f64) -> usize {
    if scale > 0.0 { (6.0 - scale.log10().floor()).clamp(0.0, 20.0) as usize } else { 0 }
}

/// Rounds up, unless the value differs from the rounded number only by float noise.
fn rounded_up(value: f64, decimals: usize) -> f64 {
    let scale = 10_f64.powi(decimals as i32);
    (value * scale * (1.0 - 1e-15_f64.copysign(value))).ceil() / scale + 0.0
}

/// A bound, rounded towards what no deployment reaches.
pub(super) fn bound(value: f64, decimals: usize, sense: Sense) -> String {
    format!("{:.decimals$}", sense.merit(rounded_up(sense.merit(value), decimals)))
}

/// An objective in a sentence.
pub(super) fn score(value: f64) -> String {
    trimmed(&format!("{value:.*}", decimals_for(value)))
}

/// A bound in a sentence.
pub(super) fn score_bound(value: f64, sense: Sense) -> String {
    trimmed(&bound(value, decimals_for(value), sense))
}

/// How many decimals show four digits of a response time.
pub(super) fn time_decimals(time: f64) -> usize {
    decimals_for(if time > 0.0 { time } else { 1.0 }).saturating_sub(3)
}

/// A response time in a column, rounded up.
pub(super) fn time_cell(time: f64, decimals: usize, scenario: &Scenario) -> String {
    with_time_unit(format!("{:.decimals$}", rounded_up(time, decimals)), scenario)
}

/// A response time in a sentence, rounded up.
pub(super) fn time(time: f64, scenario: &Scenario) -> String {
    let decimals = time_decimals(time);
    with_time_unit(trimmed(&format!("{:.decimals$}", rounded_up(time, decimals))), scenario)
}

fn with_time_unit(number: String, scenario: &Scenario) -> String {
    scenario.response_unit().into_iter().fold(number, |number, unit| number + " " + unit)
}

fn trimmed(number: &str) -> String {
    if number.contains('.') {
        grouped(number.trim_end_matches('0').trim_end_matches('.'))
    } else {
        grouped(number)
    }
}

/// An amount with the scenario's unit.
pub(super) fn money(cost: Cost, scenario: &Scenario) -> String {
    match &scenario.cost_unit {
        Some(unit) => format!("{} {}", grouped(cost), printable(unit)),
        None => grouped(cost),
    }
}

/// `3 × cutter, 1 × tug`.
pub(super) fn mix(fleet: &Fleet, scenario: &Scenario) -> String {
    let bought = scenario.types.iter().zip(fleet.counts()).filter(|&(_, &count)| count > 0);
    let parts: Vec<_> =
        bought.map(|(vessel, count)| format!("{count} × {}", printable(&vessel.name))).collect();
    if parts.is_empty() { "no vessels".into() } else { parts.join(", ") }
}

/// Why an objective with no cuts gets no certificate from the default design.
pub(crate) fn why_uncertified(objective: Objective) -> String {
    format!(
        "with the objective {}, one fleet's bound says nothing of other fleets",
        objective.as_str()
    )
}

/// A span of time, as exactly as anyone waiting cares.
pub(crate) fn duration(seconds: f64) -> String {
    let whole = seconds.round() as u64;
    match whole {
        _ if seconds < 0.9995 => format!("{:.0} ms", seconds * 1000.0),
        0..10 => format!("{seconds:.1} s"),
        10..120 => format!("{whole} s"),
        120..7200 => format!("{} min", (whole + 30) / 60),
        7200..172_800 => format!("{} h", (whole + 1800) / 3600),
        _ => format!("{} days", grouped(whole / 86_400)),
    }
}

/// Fleets a second, or a minute when they are slow.
pub(super) fn rate(per_second: f64) -> String {
    match per_second {
        10.0.. => format!("{}/s", grouped(per_second.round())),
        0.1.. | 0.0 => format!("{per_second:.1}/s"),
        _ => format!("{:.1}/min", per_second * 60.0),
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn gaps_round_up_and_exact_ones_stay() {
        let shown = [0.0, 1e-12, 0.002_601, 0.005, 0.007, 0.009_901, 0.011, 1.234].map(gap);
        assert_eq!(shown, ["0%", "0.0001%", "0.27%", "0.5%", "0.7%", "1%", "1.1%", "130%"]);
    }

    #[test]
    fn only_all_is_a_hundred_percent() {
        assert_eq!([0.9999, 1.0, 0.29].map(share), ["99.9%", "100.0%", "29.0%"]);
    }

    #[test]
    fn bounds_round_away_from_the_objective() {
        assert_eq!(score_bound(26_020.101, Sense::Maximise), "26,020.11");
        assert_eq!(score_bound(26_020.109, Sense::Minimise), "26,020.1");
        for sense in [Sense::Maximise, Sense::Minimise] {
            let exact = [1.1, 0.29, 0.0].map(|value| score_bound(value, sense));
            assert_eq!(exact, ["1.1", "0.29", "0"]);
        }
        assert_eq!(score(37_546.562_5), "37,546.56");
        assert_eq!(score(0.000_012_5), "0.0000125");
    }

    #[test]
    fn thousands_are_grouped() {
        assert_eq!(grouped(815_730_721), "815,730,721");
        assert_eq!(grouped(-100.1234), "-100.1234");
    }
}
