//! Decisions drawn from a fuzzer's octets.

/// Reads its octets in order, and zeros once they have run out.
pub struct Choices<'a>(pub &'a [u8]);

impl Choices<'_> {
    /// The greatest limit of a choice.
    pub const MOST: usize = 1 << 16;

    pub fn octet(&mut self) -> u8 {
        self.0.split_off_first().copied().unwrap_or(0)
    }

    /// A number below `limit`, which is from 1 to [`MOST`](Self::MOST).
    pub fn below(&mut self, limit: usize) -> usize {
        let high = if limit > 256 { self.octet() } else { 0 };
        usize::from(u16::from_be_bytes([high, self.octet()])) % limit
    }

    /// One of `items`, unless there are none.
    pub fn pick<T: Copy>(&mut self, items: &[T]) -> Option<T> {
        items.get(self.below(items.len().max(1))).copied()
    }
}
