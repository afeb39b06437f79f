//! Streaming readers and writers for logic analyser, oscilloscope and simulator files.
