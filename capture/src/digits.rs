//! Reading decimal digits eight at a time, as the octets of a word.

const WORD: usize = 8;
const ONES: u64 = u64::MAX / 255;
const POWERS: [u64; WORD + 1] = {
    let (mut powers, mut at) = ([1; WORD + 1], 0);
    while at < WORD {
        powers[at + 1] = powers[at] * 10;
        at += 1;
    }
    powers
};

/// The number at the start of `text`, and its length. An octet that is no digit follows it.
///
/// `None` if the number overflows, and also if `text` ends within a word of the last digit, so the
/// caller needs another way for the end of its input.
#[inline(always)]
fn prefix(text: &[u8]) -> Option<(u64, usize)> {
    let (mut number, mut length) = (0u64, 0);
    loop {
        let (word, others) = values(*text.get(length..)?.first_chunk()?);
        if others == 0 {
            number = number.checked_mul(POWERS[WORD])?.checked_add(value(word))?;
            length += WORD;
            continue;
        }
        let count = others.trailing_zeros() as usize / 8;
        // In two steps, since with no digits the shift is of the whole word.
        let digits = word << 8 << (8 * (WORD - 1 - count));
        number = number.checked_mul(POWERS[count])?;
        return Some((number.checked_add(value(digits))?, length + count));
    }
}

/// Reads numbers that mostly have the length and the leading digits of the one before, as time
/// stamps do. Only their last eight digits are then converted, and nothing waits for their length.
#[derive(Default)]
pub(crate) struct Successive {
    /// The digits of the latest number before its last eight, if it had from 8 to 16.
    leading: Option<Leading>,
}

#[derive(Clone, Copy)]
struct Leading {
    count: usize,
    octets: u64,
    mask: u64,
    /// What they add to the number.
    value: u64,
}

impl Successive {
    /// What [`prefix`] gives.
    #[inline(always)]
    pub fn read(&mut self, text: &[u8]) -> Option<(u64, usize)> {
        let Some(head) = text.first_chunk::<{ 2 * WORD + 1 }>() else {
            return prefix(text);
        };
        let first = u64::from_le_bytes(*head.first_chunk()?);
        if let Some(leading) = self.leading
            && first & leading.mask == leading.octets
            && let [last @ .., next] = *head.get(leading.count..)?.first_chunk::<{ WORD + 1 }>()?
            && let (last, 0) = values(last)
            && !next.is_ascii_digit()
        {
            return Some((leading.value + value(last), leading.count + WORD));
        }
        let (number, length) = prefix(text)?;
        let count = length.checked_sub(WORD).filter(|&count| count <= WORD);
        self.leading = count.map(|count| {
            let mask = !u64::MAX.unbounded_shl(8 * count as u32);
            Leading {
                count,
                octets: first & mask,
                mask,
                value: number - number % POWERS[WORD],
            }
        });
        Some((number, length))
    }
}

/// The values of some digits, and a mark in the first octet that is no digit, if there is one.
#[inline(always)]
fn values(octets: [u8; WORD]) -> (u64, u64) {
    let word = u64::from_le_bytes(octets) ^ (ONES * b'0' as u64);
    // An octet is above 9 if this sum sets its top bit. Only such an octet carries into the next.
    (
        word,
        (word.wrapping_add(ONES * (0x80 - 10)) | word) & (ONES * 0x80),
    )
}

/// The number whose digits are the octets of `word`, the most significant lowest. Each
/// multiplication joins neighbours: digits into pairs, pairs into fours, and those into one.
#[inline(always)]
fn value(word: u64) -> u64 {
    let pairs = word.wrapping_mul(10 << 8 | 1) >> 8 & 0x00ff_00ff_00ff_00ff;
    let fours = pairs.wrapping_mul(100 << 16 | 1) >> 16 & 0x0000_ffff_0000_ffff;
    fours.wrapping_mul(10_000 << 32 | 1) >> 32
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn successive_numbers_are_read_whether_or_not_they_share_their_leading_digits() {
        let (mut random, mut reader) = (fastrand::Rng::with_seed(1), Successive::default());
        for _ in 0..2000 {
            let mut number = random.u64(..) >> random.u8(1..64);
            for _ in 0..20 {
                number += random.u64(..1 << 28) >> random.u8(..28);
                let digits = format!("{number:0width$}", width = random.usize(..12));
                let text = format!("{digits}\n1!\n#1234567890123456");
                assert_eq!(reader.read(text.as_bytes()), Some((number, digits.len())));
            }
        }
    }

    #[test]
    fn digits_of_any_length_before_any_octet_are_read_as_the_standard_library_reads_them() {
        let mut random = fastrand::Rng::with_seed(1);
        for length in 0..=25 {
            for end in (0..=u8::MAX).filter(|c| !c.is_ascii_digit()) {
                let digits: String = (0..length).map(|_| random.digit(10)).collect();
                let mut text = [digits.as_bytes(), &[end]].concat();
                text.extend((0..WORD).map(|_| random.u8(..)));
                let expected = format!("0{digits}").parse().ok();
                assert_eq!(prefix(&text), expected.map(|it| (it, length)));
                assert_eq!(prefix(&text[..length]), None);
            }
        }
    }
}
