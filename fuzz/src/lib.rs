//! What the fuzz targets above the codecs assert. Each target is one function of the fuzzer's octets.

pub mod files;
pub mod link;
pub mod recording;
pub mod stations;

// It brings the allocator that holds every target to a limit.
use harness as _;

/// Panics if `text` could steer a terminal.
#[track_caller]
fn assert_printable(text: &str) {
    assert!(
        !text.contains(char::is_control),
        "a control character in {text:?}"
    );
}
