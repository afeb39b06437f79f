//! The JSON that ringwire reads: vector files, a runner's requests, and frames to encode.

use ringwire_codec::{Encoder, Period};
use ringwire_conformance::run::{self, Ours};
use ringwire_conformance::vector::{load, to_json};
use ringwire_link::{BitTransmitter, Line, Protocol, Record, Settings, WaveTransmitter, Wiring};

use crate::assert_printable;

/// The octets are text.
pub fn vectors(data: &[u8]) {
    let Ok(text) = str::from_utf8(data) else {
        return;
    };
    match load("fuzzed.json", text) {
        Ok(vectors) => {
            assert_eq!(
                load("again.json", &to_json(&vectors)).as_ref(),
                Ok(&vectors),
                "it was saved as something else"
            );
            for vector in &vectors {
                let capture = vector.capture();
                assert!(
                    capture
                        .changes
                        .iter()
                        .map(|change| change.time)
                        .chain([capture.end])
                        .is_sorted()
                );
                assert!(vector.readmemb().contains(vector.id()));
                vector
                    .arguments()
                    .iter()
                    .for_each(|argument| assert_printable(argument));
            }
            run::run(&mut Ours, &vectors)
                .to_string()
                .lines()
                .for_each(assert_printable);
            return;
        }
        Err(error) => {
            assert!(error.to_string().starts_with("fuzzed.json"), "{error}");
            assert_printable(&error.to_string());
        }
    }

    let mut answers = Vec::new();
    run::serve(data, &mut answers).unwrap();
    for answer in answers.split_inclusive(|octet| *octet == b'\n') {
        assert!(
            serde_json::from_slice::<serde_json::Value>(answer)
                .unwrap()
                .is_object()
        );
    }

    if let Some(frame) = serde_json::from_str::<Record>(text)
        .ok()
        .and_then(|record| record.to_frame(None).ok())
    {
        let mut settings = Settings::new(frame.protocol());
        (settings.period, settings.max_frame) = (Period::new(24.0), 64);
        BitTransmitter::new(&settings)
            .unwrap()
            .encode(&frame, |_| {});
        let line = Line::new(0).with_clock((frame.protocol() == Protocol::Nal).then_some(1));
        let mut times = Vec::new();
        WaveTransmitter::new(&settings, Wiring::new(line, None))
            .unwrap()
            .encode(&frame, |change| times.push(change.time));
        assert!(times.is_sorted());
    }
}
