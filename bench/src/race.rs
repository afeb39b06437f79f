//! The stopwatch.

use std::{hint::black_box, time::Instant};

/// One way to do the work. It checks its own result, or has had it checked.
pub type Contender<'a> = Box<dyn FnMut() + 'a>;

/// Runs the contenders in turn, `rounds` times over, and gives the best time of each in seconds.
///
/// Taking turns exposes all of them alike to whatever else the machine is doing.
pub fn race(rounds: usize, contenders: &mut [Contender<'_>]) -> Vec<f64> {
    let mut best = vec![f64::INFINITY; contenders.len()];
    for _ in 0..rounds {
        for (contender, best) in contenders.iter_mut().zip(&mut best) {
            let start = Instant::now();
            contender();
            *best = best.min(start.elapsed().as_secs_f64());
        }
    }
    best
}

/// A contender that copies `data` to memory that has been written before.
pub fn memcpy<T: Copy>(data: &[T]) -> Contender<'_> {
    let mut copy = data.to_vec();
    Box::new(move || black_box(&mut copy).copy_from_slice(black_box(data)))
}
