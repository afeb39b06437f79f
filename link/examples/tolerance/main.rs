//! Measures where each line code gives out, as the table in `docs/detection.md`.

mod trial;

use ringwire_link::codec::LineCode;
use trial::Line;

const FRAMES: u64 = 200;

/// The last whole percentage before the first that loses a frame.
fn limit(line: impl Fn(f64) -> Line) -> String {
    let passed = (0..50).take_while(|percent| line(f64::from(*percent) / 100.0).delivers(FRAMES));
    passed
        .last()
        .map_or("none".into(), |percent| format!("±{percent}%"))
}

fn main() {
    println!(
        "| Code | Clock error | Jitter | Duty cycle | Jitter at 8 samples a bit | Fewest samples a bit |"
    );
    println!("|---|---|---|---|---|---|");
    for &code in LineCode::ALL {
        let clean = Line {
            code,
            samples: 16.0,
            clock_error: 0.0,
            jitter: 0.0,
            duty: 0.0,
        };
        let off = Line {
            clock_error: 0.02,
            ..clean
        };
        let fewest = (2..=16)
            .rev()
            .take_while(|samples| {
                Line {
                    samples: f64::from(*samples),
                    ..off
                }
                .delivers(FRAMES)
            })
            .last();
        println!(
            "| `{}` | {} | {} | {} | {} | {} |",
            code.name(),
            limit(|clock_error| Line {
                clock_error,
                ..clean
            }),
            limit(|jitter| Line { jitter, ..off }),
            limit(|duty| Line { duty, ..clean }),
            limit(|jitter| Line {
                samples: 8.0,
                jitter,
                ..off
            }),
            fewest.unwrap_or(16),
        );
    }
}
