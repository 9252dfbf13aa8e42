//! Indices into a scenario's lists, one type for each list so that they cannot be mixed up.

macro_rules! index_type {
    ($(#[$doc:meta] $name:ident),* $(,)?) => {$(
        #[$doc]
        #[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
        pub struct $name(pub u32);

        impl $name {
            /// The id of the item at `index` of its list. Scenario limits keep lists below 2³².
            pub const fn new(index: usize) -> Self {
                Self(index as u32)
            }

            /// The item's place in its list.
            pub const fn index(self) -> usize {
                self.0 as usize
            }
        }
    )*};
}

index_type! {
    /// A demand node.
    NodeId,
    /// A site where vessels may stand.
    SiteId,
    /// A vessel type.
    TypeId,
    /// A mission.
    MissionId,
}
