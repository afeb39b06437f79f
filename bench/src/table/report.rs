//! Markdown tables.

/// What a row has to reach.
#[derive(Clone, Copy)]
pub enum Target {
    /// It is there for information.
    None,
    /// At least so many times the baseline's speed.
    Faster(f64),
    /// At most so many times the baseline's time.
    Within(f64),
    /// At most so many seconds more than the baseline.
    Extra(f64),
}

/// Seconds for one piece of work, all from one race.
#[derive(Clone, Copy)]
pub struct Times {
    pub ours: f64,
    pub baseline: f64,
    pub memcpy: f64,
}

impl Times {
    /// The cells for ratio, target and fraction of `memcpy`. A miss is marked.
    pub fn cells(self, target: Target) -> [String; 3] {
        let (speed, time, extra) = (
            self.baseline / self.ours,
            self.ours / self.baseline,
            self.ours - self.baseline,
        );
        let (result, goal, met) = match target {
            Target::None => (format!("{speed:.1}×"), String::new(), true),
            Target::Faster(goal) => (format!("{speed:.1}×"), format!("{goal}×"), speed >= goal),
            Target::Within(goal) => (
                format!("{time:.2}× the time"),
                format!("at most {goal}×"),
                time <= goal,
            ),
            Target::Extra(goal) => (
                format!("{extra:+.2} s"),
                format!("at most +{goal} s"),
                extra <= goal,
            ),
        };
        let result = if met {
            result
        } else {
            format!("**{result}, short**")
        };
        [
            result,
            goal,
            format!("{:.1}%", 100.0 * self.memcpy / self.ours),
        ]
    }

    /// Prints a row of a table begun by [`begin_timed`].
    pub fn print(self, work: &str, baseline: &str, target: Target) {
        let [ours, theirs] =
            [self.ours, self.baseline].map(|seconds| format!("{:.1}", seconds * 1e3));
        row([work.to_owned(), baseline.to_owned(), ours, theirs]
            .into_iter()
            .chain(self.cells(target)));
    }
}

pub fn row(cells: impl IntoIterator<Item = String>) {
    println!("| {} |", cells.into_iter().collect::<Vec<_>>().join(" | "));
}

/// Begins a table whose first columns are text and whose others are figures.
pub fn begin(title: &str, text: &[&str], figures: &[&str]) {
    println!("\n### {title}\n");
    row(text.iter().chain(figures).map(|&name| name.to_owned()));
    println!(
        "|{}{}",
        "---|".repeat(text.len()),
        "--:|".repeat(figures.len())
    );
}

/// Begins a table of times.
pub fn begin_timed(title: &str) {
    begin(
        title,
        &["Work", "Baseline"],
        &[
            "ringwire, ms",
            "Baseline, ms",
            "Result",
            "Target",
            "Of `memcpy`",
        ],
    );
}
