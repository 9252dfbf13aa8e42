//! The largest files that Fleetsweep reads. [`fleetsweep_shared::limits`] bounds what they describe.

const MIB: u64 = 1 << 20;

/// Bytes in a scenario file.
pub const MAX_SCENARIO_BYTES: u64 = 16 * MIB;
/// Bytes in a text table other than records, which may be of any size.
pub const MAX_TABLE_BYTES: u64 = 8192 * MIB;
/// Bytes in a file that is held in memory: a workbook, GeoJSON or a pipe.
pub const MAX_HELD_BYTES: u64 = 256 * MIB;
/// Bytes in one row of a table.
pub const MAX_ROW_BYTES: usize = MIB as usize;
/// Fleets in a list.
pub const MAX_FLEETS: usize = 10_000_000;
