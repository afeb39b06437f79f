//! Which vectors a command works on.

use std::collections::HashSet;
use std::io::Read;
use std::path::{Path, PathBuf};

use anyhow::{Context, ensure};
use encoding_rs_io::DecodeReaderBytesBuilder;
use ringwire::Protocol;
use ringwire::conformance::check::Rule;
use ringwire::conformance::vector::{self, Basis, Operation, Validity, Vector};

use crate::args::{input_name, is_standard, one_of};

/// The text of a small file, however it was saved.
pub(super) fn read_text(path: &Path) -> anyhow::Result<String> {
    let read = || -> anyhow::Result<String> {
        let file: Box<dyn Read> = if is_standard(path) {
            Box::new(std::io::stdin())
        } else {
            Box::new(std::fs::File::open(path)?)
        };
        let decoded = DecodeReaderBytesBuilder::new().strip_bom(true).build(file);
        let mut octets = Vec::new();
        decoded
            .take(vector::MAX_SIZE as u64 + 1)
            .read_to_end(&mut octets)?;
        ensure!(
            octets.len() <= vector::MAX_SIZE,
            "larger than the limit of {} MiB; split it",
            vector::MAX_SIZE >> 20
        );
        Ok(String::from_utf8_lossy(&octets).into_owned())
    };
    read().with_context(|| input_name(path))
}

/// The vectors of `files`, after the built-in ones if `built_in`.
pub(super) fn suite(files: &[PathBuf], built_in: bool) -> anyhow::Result<Vec<Vector>> {
    let mut suite = if built_in {
        vector::all().to_vec()
    } else {
        Vec::new()
    };
    let mut ids: HashSet<String> = suite.iter().map(|vector| vector.id().into()).collect();
    for path in files {
        let name = input_name(path);
        for (index, vector) in vector::load(&name, &read_text(path)?)?
            .into_iter()
            .enumerate()
        {
            ensure!(
                ids.insert(vector.id().into()),
                "{name}: vectors[{index}].id: there is another vector called `{}`{}",
                vector.id(),
                if built_in {
                    "; --no-built-in leaves out ringwire's own"
                } else {
                    ""
                }
            );
            suite.push(vector);
        }
    }
    Ok(suite)
}

#[derive(Debug, clap::Args)]
#[command(next_help_heading = "Which vectors (all, if left out)")]
pub(super) struct Selection {
    /// An id, a group such as sdlc/framing, or part of an id, in which * is anything
    #[arg(value_name = "PATTERN")]
    patterns: Vec<String>,
    /// Leave out those that match
    #[arg(long, value_name = "PATTERN")]
    exclude: Vec<String>,
    /// Only those of this link
    #[arg(long, ignore_case = true, value_delimiter = ',', value_parser = one_of(Protocol::ALL.iter().map(|it| (it.name(), *it))))]
    protocol: Vec<Protocol>,
    /// Only those with this result
    #[arg(long, ignore_case = true, value_delimiter = ',', value_parser = one_of(Validity::ALL.iter().map(|it| (it.name(), *it))))]
    result: Vec<Validity>,
    /// Only those that a source states, or that ringwire assumes
    #[arg(long, ignore_case = true, value_parser = one_of(Basis::ALL.iter().map(|it| (it.name(), *it))))]
    basis: Option<Basis>,
    /// Only those of this operation
    #[arg(long, ignore_case = true, value_delimiter = ',', value_parser = one_of(Operation::ALL.iter().map(|it| (it.name(), *it))))]
    operation: Vec<Operation>,
    /// Only those that break this rule
    #[arg(long, value_delimiter = ',', hide_possible_values = true, value_parser = one_of(Rule::ALL.iter().map(|it| (it.id(), *it))))]
    rule: Vec<Rule>,
    /// Add the vectors of a file
    #[arg(long = "file", value_name = "FILE")]
    pub files: Vec<PathBuf>,
    /// Leave out ringwire's own vectors
    #[arg(long, requires = "files")]
    no_built_in: bool,
}

/// The ids in `suite` that `pattern` means. A whole id or group means nothing longer.
pub(super) fn matching<'a>(suite: &'a [Vector], pattern: &str) -> Vec<&'a str> {
    let ids = suite.iter().map(Vector::id);
    let names = |id: &&str| {
        let rest = id.strip_prefix(pattern.trim_end_matches('/'));
        rest.is_some_and(|rest| rest.is_empty() || rest.starts_with('/'))
    };
    let contains = |id: &&str| {
        let mut parts = pattern.split('*');
        parts
            .try_fold(*id, |rest, part| Some(rest.split_once(part)?.1))
            .is_some()
    };
    if ids.clone().any(|id| names(&id)) {
        ids.filter(names).collect()
    } else {
        ids.filter(contains).collect()
    }
}

fn allows<T: PartialEq>(choices: &[T], value: Option<T>) -> bool {
    choices.is_empty() || value.is_some_and(|value| choices.contains(&value))
}

impl Selection {
    /// Every vector, before any filter.
    pub fn suite(&self) -> anyhow::Result<Vec<Vector>> {
        suite(&self.files, !self.no_built_in)
    }

    pub fn choose<'a>(&self, suite: &'a [Vector]) -> anyhow::Result<Vec<&'a Vector>> {
        let ids = |patterns: &[String]| -> anyhow::Result<HashSet<&str>> {
            let mut all = HashSet::new();
            for pattern in patterns {
                let ids = matching(suite, pattern);
                ensure!(
                    !ids.is_empty(),
                    "no vector matches `{pattern}`; `ringwire vectors list` shows them all"
                );
                all.extend(ids);
            }
            Ok(all)
        };
        let (wanted, unwanted) = (ids(&self.patterns)?, ids(&self.exclude)?);
        let keep = |vector: &&Vector| {
            (self.patterns.is_empty() || wanted.contains(vector.id()))
                && !unwanted.contains(vector.id())
                && allows(&self.protocol, Some(vector.protocol()))
                && allows(&self.result, Some(vector.result()))
                && allows(self.basis.as_slice(), Some(vector.basis()))
                && allows(&self.operation, Some(vector.operation()))
                && allows(&self.rule, vector.rule())
        };
        let chosen: Vec<_> = suite.iter().filter(keep).collect();
        ensure!(!chosen.is_empty(), "no vector is left after the filters");
        Ok(chosen)
    }
}
