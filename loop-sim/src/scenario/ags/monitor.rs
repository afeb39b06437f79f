//! The PDP-8's monitor, which runs users' command lists at their times and priorities.

use crate::time::MILLISECOND;

pub(super) const USERS: usize = 4;

/// How critical an operation's time is. The paper has four values, and names none.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(super) enum Priority {
    Highest,
    High,
    Low,
    /// The time is ignored: it runs as soon as the others permit.
    Lowest,
}

/// An entry of an execute list.
#[derive(Clone, Copy, Debug)]
pub(super) struct Execute {
    /// Which of the stored command lists.
    pub list: usize,
    /// Milliseconds after the start of the AGS pulse.
    pub time: u64,
    pub priority: Priority,
}

struct Job {
    user: usize,
    list: usize,
    priority: Priority,
    due: u64,
    /// The commands that have been sent.
    done: usize,
}

/// A command to send, and what it means for its user.
pub(super) struct Step {
    pub command: u32,
    /// It comes between two commands of another list.
    pub preempts: bool,
    /// It completes an execute list, so that the PDP-10 is called.
    pub completes: bool,
}

/// It is assumed that a list of higher priority breaks in between two commands.
#[derive(Default)]
pub(super) struct Monitor {
    lists: Vec<Vec<u32>>,
    jobs: Vec<Job>,
    /// The job that sent last, if it has more to send.
    running: Option<usize>,
}

impl Monitor {
    /// Stores a command list, which must not be empty, and gives its number.
    pub fn define(&mut self, commands: impl IntoIterator<Item = u32>) -> usize {
        self.lists.push(commands.into_iter().collect());
        self.lists.len() - 1
    }

    /// Takes a user's execute list for the pulse that starts at `pulse`.
    pub fn execute(&mut self, user: usize, pulse: u64, entries: &[Execute]) {
        self.jobs.extend(entries.iter().map(
            |&Execute {
                 list,
                 time,
                 priority,
             }| {
                let due = pulse
                    + if priority == Priority::Lowest {
                        0
                    } else {
                        time * MILLISECOND
                    };
                Job {
                    user,
                    list,
                    priority,
                    due,
                    done: 0,
                }
            },
        ));
    }

    /// When there will next be something to send.
    pub fn deadline(&self) -> Option<u64> {
        self.jobs.iter().map(|job| job.due).min()
    }

    pub fn next(&mut self, now: u64) -> Option<Step> {
        let ready = self
            .jobs
            .iter_mut()
            .enumerate()
            .filter(|(_, job)| job.due <= now);
        let (index, job) = ready.min_by_key(|(_, job)| (job.priority, job.due))?;
        let (list, user) = (&self.lists[job.list], job.user);
        let command = list[job.done];
        job.done += 1;
        let preempts = self
            .running
            .replace(index)
            .is_some_and(|running| running != index);
        if job.done == list.len() {
            self.jobs.remove(index);
            self.running = None;
        }
        Some(Step {
            command,
            preempts,
            completes: self.jobs.iter().all(|job| job.user != user),
        })
    }
}
