//! Counts the flags and the changes in a string of bits, a word at a time.

use ringwire_codec::Bits;
use ringwire_codec::bitvec::domain::Domain;

/// The new octets in a word. The two before them hold all of a pair of flags but its last bit.
const NEW_OCTETS: usize = 6;
const OLD_BITS: u32 = u64::BITS - 8 * NEW_OCTETS as u32;

#[derive(Debug, Default)]
pub(super) struct Census {
    /// The changes from 0 to 1.
    pub rises: u64,
    pub flags: u64,
    /// The offset just past each octet in which a flag ends that follows a flag.
    pub pairs: Vec<u64>,
    /// The last bits, the latest highest, and how many there have been.
    history: u64,
    position: u64,
}

impl Census {
    /// Takes `bits`. An octet that they do not fill counts as if zeros did.
    pub fn push(&mut self, bits: &Bits) {
        match bits.domain() {
            Domain::Region {
                head: None,
                body,
                tail,
            } => {
                let (words, rest) = body.as_chunks::<NEW_OCTETS>();
                words.iter().for_each(|word| self.push_octets(word));
                let last = rest
                    .iter()
                    .copied()
                    .chain(tail.map(|tail| tail.load_value()));
                last.for_each(|octet| self.push_octets(&[octet]));
            }
            domain => domain.for_each(|octet| self.push_octets(&[octet])),
        }
    }

    #[inline(always)]
    fn push_octets<const N: usize>(&mut self, octets: &[u8; N]) {
        let mut fresh = [0; 8];
        fresh[..N].copy_from_slice(octets);
        let count = 8 * N as u32;
        let word = self.history | u64::from_le_bytes(fresh) << OLD_BITS;
        let is_new = !(u64::MAX << count) << OLD_BITS;
        self.rises += u64::from((word & !(word << 1) & is_new).count_ones());

        let two = word << 1 & word << 2;
        let flags = two & two << 2 & two << 4 & !word & !(word << 7);
        self.flags += u64::from((flags & is_new).count_ones());
        // The second flag may share a zero with the first.
        let mut pairs = (flags & (flags << 7 | flags << 8) & is_new) >> OLD_BITS;
        while pairs != 0 {
            let past = (pairs.trailing_zeros() / 8 + 1) * 8;
            self.pairs.push(self.position + u64::from(past));
            pairs &= u64::MAX << past;
        }
        self.history = word >> count & !(u64::MAX << OLD_BITS);
        self.position += u64::from(count);
    }
}

/// The changes from 0 to 1 in `octets`, after a zero.
pub(super) fn rises(octets: &[u8]) -> u64 {
    let [first, rest @ ..] = octets else { return 0 };
    let in_octet = |(before, octet): (&u8, &u8)| (octet & !(octet << 1 | before >> 7)).count_ones();
    u64::from(in_octet((&0, first)) + octets.iter().zip(rest).map(in_octet).sum::<u32>())
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_census_agrees_with_a_search_of_the_text() {
        let text = [
            "0111111001111110",
            "011111101111110",
            "0101",
            "01111110",
            "111",
        ]
        .repeat(9)
        .join("0");
        let bits: crate::BitString = text.chars().map(|digit| digit == '1').collect();
        let ends = |pattern: &str| -> Vec<u64> {
            let is_end = |end: &usize| text[..*end].ends_with(pattern);
            (0..=text.len())
                .filter(is_end)
                .map(|end| end as u64)
                .collect()
        };
        let mut pairs = [ends("0111111001111110"), ends("011111101111110")].concat();
        pairs
            .iter_mut()
            .for_each(|end| *end = end.next_multiple_of(8));
        pairs.sort();
        pairs.dedup();

        let mut census = Census::default();
        census.push(&bits);
        assert_eq!(census.rises, ends("01").len() as u64);
        assert_eq!(census.flags, ends("01111110").len() as u64);
        assert_eq!(census.pairs, pairs);
        assert_eq!(rises(&[0b1000_0101, 0b0100_0001]), 4);
    }
}
