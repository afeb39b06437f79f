//! The contenders, their data and the stopwatch, shared by the table and the criterion benchmark.

pub mod ours;
pub mod peers;
pub mod plain;
pub mod race;
pub mod tally;
pub mod traffic;
