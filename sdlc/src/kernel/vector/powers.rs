//! The constants for a CRC by carry-less multiplication, worked out from its generator.
//!
//! Read a bit string as a polynomial in `y` with its earliest bit as the constant term, and the
//! generator `G` likewise. One step of the shift register then divides by `y` modulo `G`, so after
//! `n` bits `M` the register `R` holds `(R + M) / y^n`. Multiplying by a constant power of `y`
//! moves a block along the message ("folds" it), and one Montgomery reduction ends the sum.

use crate::Fcs;

/// The vectors that are folded side by side in a long message, to hide the multiplier's latency.
pub(super) const SIDE_BY_SIDE: usize = 4;

/// The octets of a block.
const BLOCK: usize = 16;

pub(super) struct Constants {
    /// The factors for the two halves of a block that move it past 1, 4 and 16 blocks.
    moves: [[u64; 2]; 3],
    /// Entry `[n][word]` is `y^(64 * (word - 7) - 8n)`.
    tails: [[u64; 16]; 8],
    /// The inverse of `G` modulo `y^64`.
    pub inverse: u64,
    /// `G`.
    pub generator: u64,
}

static CRC_16: Constants = Constants::new(Fcs::Crc16);
static CRC_32: Constants = Constants::new(Fcs::Crc32);

impl Constants {
    #[inline]
    pub fn of(fcs: Fcs) -> &'static Self {
        if fcs == Fcs::Crc32 { &CRC_32 } else { &CRC_16 }
    }

    /// The factors that divide a block by `y^(8 * octets)`, for the octets of 1, 4 or 16 blocks.
    #[inline(always)]
    pub fn past(&self, octets: usize) -> &[u64; 2] {
        &self.moves[(octets / BLOCK).ilog(SIDE_BY_SIDE) as usize]
    }

    /// The factors for four blocks that multiply them by `y^(64 - 8 * count)`, for a message with
    /// `count` octets, fewer than 64, in its last row of blocks.
    #[inline(always)]
    pub fn last_row(&self, count: usize) -> &[u64] {
        &self.tails[count % 8][8 - count / 8..][..8]
    }

    const fn new(fcs: Fcs) -> Self {
        let generator = fcs.polynomial() as u64 * 2 + 1;
        let (mut inverse, mut remainder) = (0, 1);
        let mut n = 0;
        while n != 64 {
            inverse += (remainder & 1) << n;
            remainder = divide_by_y(remainder, generator);
            n += 1;
        }

        let mut tails = [[0; 16]; 8];
        let mut n = 0;
        while n != 128 {
            let (octets, word) = (n / 16, n % 16);
            tails[octets][word] = power(64 * (word as i32 - 7) - 8 * octets as i32, generator);
            n += 1;
        }
        Self {
            tails,
            moves: [
                factors(-128, generator),
                factors(-128 * 4, generator),
                factors(-128 * 16, generator),
            ],
            inverse,
            generator,
        }
    }
}

const fn divide_by_y(value: u64, generator: u64) -> u64 {
    (value ^ ((value & 1) * generator)) >> 1
}

/// What the halves of a block are multiplied by to multiply it by `y^exponent`.
const fn factors(exponent: i32, generator: u64) -> [u64; 2] {
    [power(exponent, generator), power(exponent + 64, generator)]
}

/// `y^exponent` modulo the generator.
const fn power(exponent: i32, generator: u64) -> u64 {
    let mut value = 1;
    let mut steps = exponent.unsigned_abs();
    while steps != 0 {
        value = if exponent.is_negative() {
            divide_by_y(value, generator)
        } else {
            (value << 1) ^ ((value << 1 >> generator.ilog2()) * generator)
        };
        steps -= 1;
    }
    value
}
