//! The sizes past which a file is refused. They keep memory bounded whatever a file claims.

/// Octets in one VCD token or one CSV row.
pub const TOKEN: usize = 2 << 20;
/// Octets that one line of a `hex` file may spell, or one packet may hold.
pub const FRAME: usize = 4 << 20;
/// Nested VCD scopes.
pub const SCOPE_DEPTH: usize = 256;
/// VCD variables, aliases included.
pub const SIGNALS: usize = 150_000;
/// Octets in all the paths of a VCD's variables together.
pub const NAMES: usize = 12 << 20;
/// Bits in one VCD variable.
pub const WIDTH: u32 = 1 << 20;
/// Channels in any format but VCD, and real variables in that.
pub const CHANNELS: usize = 256;
/// Octets in an archive's metadata, and above a CSV's table.
pub const METADATA: usize = 1 << 20;
/// Members of an archive.
pub const ENTRIES: usize = 250_000;
