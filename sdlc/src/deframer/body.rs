//! Collects the bits after a flag in the caller's buffer.

use core::hint::select_unpredictable;

/// The bits since the last flag, after zero removal.
///
/// The bits of a closing flag cannot be told from data until its last one has come, so they are
/// collected too. Whatever does not fit in the buffer is only counted.
#[derive(Clone, Copy, Debug, Default)]
pub(super) struct Body {
    /// How many there are.
    pub len: u64,
    /// How many of them are ones.
    pub ones: u64,
    /// The last `len % 64` of them, which may not be in the buffer yet.
    partial: u64,
}

impl Body {
    /// Appends `count` bits, at most 64. The rest of `bits` must be zeros.
    #[inline(always)]
    pub fn push(&mut self, buffer: &mut [u8], bits: u64, count: u32) {
        let used = (self.len % 64) as u32;
        let carried = bits >> 1 >> (63 - used);
        self.partial |= bits << used;
        self.flush(buffer);
        self.partial = select_unpredictable(used + count >= 64, carried, self.partial);
        self.len += u64::from(count);
        self.ones += u64::from(bits.count_ones());
    }

    /// Writes the unfinished word to the buffer.
    #[inline(always)]
    pub fn flush(&self, buffer: &mut [u8]) {
        let index = usize::try_from(self.len / 64).unwrap_or(usize::MAX);
        let (words, rest) = buffer.as_chunks_mut();
        if let Some(word) = words.get_mut(index) {
            *word = self.partial.to_le_bytes();
        } else if index == words.len() {
            store_part(rest, self.partial);
        }
    }
}

#[cold]
fn store_part(octets: &mut [u8], word: u64) {
    octets.copy_from_slice(&word.to_le_bytes()[..octets.len()]);
}
