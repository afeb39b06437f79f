//! Colour, which is used only on a terminal and never under `NO_COLOR`.

use std::fmt::Display;
use std::io::IsTerminal;
use std::sync::LazyLock;

use anstyle::{AnsiColor, Style};

pub const GOOD: Style = AnsiColor::Green.on_default().bold();
pub const BAD: Style = AnsiColor::Red.on_default().bold();
pub const FAINT: Style = Style::new().dimmed();

static COLOURED: LazyLock<bool> = LazyLock::new(|| {
    let stdout = std::io::stdout();
    stdout.is_terminal() && anstream::AutoStream::choice(&stdout) != anstream::ColorChoice::Never
});

/// `text` in `style`, for standard output.
pub fn paint(style: Style, text: impl Display) -> String {
    if *COLOURED {
        format!("{style}{text}{style:#}")
    } else {
        text.to_string()
    }
}
