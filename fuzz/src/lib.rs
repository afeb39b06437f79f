//! What the fuzz targets assert. Each target is one function of the fuzzer's octets.

pub mod codecs;
pub mod files;
pub mod link;
pub mod recording;

/// Whatever its input claims, no target may hold more than this.
#[global_allocator]
static ALLOCATOR: cap::Cap<std::alloc::System> = cap::Cap::new(std::alloc::System, 64 << 20);

/// Panics if `text` could steer a terminal.
#[track_caller]
fn assert_printable(text: &str) {
    assert!(
        !text.contains(char::is_control),
        "a control character in {text:?}"
    );
}
