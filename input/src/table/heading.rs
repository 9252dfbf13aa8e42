//! Which heading is which column, whatever its letter case, spacing and unit.

/// Other headings for a column, in the form that [`simplified`] gives.
const ALIASES: &[(&str, &[&str])] = &[
    ("lat", &["latitude", "latdd", "decimallatitude"]),
    ("lon", &["long", "lng", "longitude", "londd", "longdd", "decimallongitude"]),
    ("weight", &["weights"]),
    ("cost", &["price"]),
    ("name", &["type", "vessel", "vesseltype"]),
    ("distance", &["dist", "length"]),
];

/// The letters and digits of a text, in lower case.
pub(crate) fn simplified(text: &str) -> String {
    text.chars().filter(|letter| letter.is_alphanumeric()).flat_map(char::to_lowercase).collect()
}

/// A heading apart from the unit that follows it in brackets, as in `Range (nm)`.
pub(super) fn split_unit(heading: &str) -> (&str, Option<&str>) {
    match heading.strip_suffix([')', ']']).and_then(|rest| rest.rsplit_once(['(', '['])) {
        Some((name, unit)) => (name, Some(unit.trim())),
        None => (heading, None),
    }
}

/// A column that is looked for.
#[derive(Clone, Copy)]
pub(crate) enum Wanted<'a> {
    /// One of ours, which also goes by its aliases and may have a unit.
    Field(&'a str),
    /// One that the user has named.
    Named(&'a str),
}

impl<'a> Wanted<'a> {
    pub(super) fn name(self) -> &'a str {
        let (Self::Field(name) | Self::Named(name)) = self;
        name
    }

    /// How loosely the heading matches, from 0 for exactly; `None` if it does not.
    pub(super) fn looseness(self, heading: &str) -> Option<u8> {
        let name = self.name();
        if heading == name {
            return Some(0);
        } else if heading.is_empty() || heading.len() > 4 * name.len() + 64 {
            return None;
        } else if heading.to_lowercase() == name.to_lowercase() {
            return Some(1);
        }
        let Self::Field(_) = self else {
            let simple = simplified(name);
            return (!simple.is_empty() && simplified(heading) == simple).then_some(2);
        };
        let simple = simplified(split_unit(heading).0);
        let is_alias = ALIASES.iter().any(|&(field, all)| field == name && all.contains(&&*simple));
        (simple == name).then_some(2).or(is_alias.then_some(3))
    }

    /// The columns that match best: none, one, or several if the header is ambiguous.
    pub fn find<'h>(self, headings: impl Iterator<Item = &'h str>) -> Vec<usize> {
        let ranks: Vec<Option<u8>> = headings.map(|heading| self.looseness(heading)).collect();
        let best = ranks.iter().flatten().min().copied();
        (0..ranks.len()).filter(|&at| best.is_some() && ranks[at] == best).collect()
    }
}
