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

/// The number `before` with the digits at the start of `text` written after it, and how many those
/// are. An octet that is no digit follows them.
///
/// `None` if the number overflows, and also if `text` ends within a word of the last digit, so the
/// caller needs another way for the end of its input.
#[inline(always)]
pub(crate) fn prefix(before: u64, text: &[u8]) -> Option<(u64, usize)> {
    let (mut number, mut length) = (before, 0);
    loop {
        let word = u64::from_le_bytes(*text.get(length..)?.first_chunk()?) ^ (ONES * b'0' as u64);
        // An octet is above 9 if this sum sets its top bit. Only such an octet carries into the next.
        let others = (word.wrapping_add(ONES * (0x80 - 10)) | word) & (ONES * 0x80);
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
    fn digits_of_any_length_before_any_octet_are_read_as_the_standard_library_reads_them() {
        let mut random = fastrand::Rng::with_seed(1);
        for length in 0..=25 {
            for end in (0..=u8::MAX).filter(|c| !c.is_ascii_digit()) {
                let digits: String = (0..length).map(|_| random.digit(10)).collect();
                let before = random.u64(..3) * random.u64(..1000);
                let mut text = [digits.as_bytes(), &[end]].concat();
                text.extend((0..WORD).map(|_| random.u8(..)));
                let expected = format!("{before}{digits}").parse().ok();
                assert_eq!(prefix(before, &text), expected.map(|it| (it, length)));
                assert_eq!(prefix(before, &text[..length]), None);
            }
        }
    }
}
