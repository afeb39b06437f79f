//! Zero insertion.

use crate::kernel::Kernel;

#[derive(Default)]
pub(super) struct Stuffer {
    history: u32,
}

impl Stuffer {
    #[inline(always)]
    pub fn half(&mut self, kernel: impl Kernel, half: u32, count: u32) -> (u64, u32) {
        let mut window = u64::from(half) << 32 | u64::from(self.history);
        let mut places = 0;
        loop {
            let pairs = window & window << 1;
            let fives = pairs & pairs << 2 & window << 4;
            if fives == 0 {
                break;
            }
            let fifths = fives & !(fives << 1);
            places |= (fifths >> 32) as u32;
            window ^= fifths;
        }
        self.history = (window >> count) as u32;
        (
            kernel.insert_zeros(half, places),
            count + places.count_ones(),
        )
    }
}
