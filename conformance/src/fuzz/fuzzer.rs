//! Comparing an implementation with ours on near-valid input.

use ringwire_link::{Protocol, Settings};

use super::case::{self, Case, MOST_FRAMES};
use super::decoder;
use super::draw::{Choices, Fault};
use super::setups::{Form, Label, setups};
use super::shrink::{fewer_bits, shrink, simpler_cases};
use crate::run::{Implementation, Outcome, run};
use crate::text::printable;
use crate::vector::{self, Vector};

/// The random octets behind one case, besides one for each octet of its frames.
const CHOICES: usize = 256;

/// Why an implementation cannot be fuzzed.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
#[non_exhaustive]
pub enum Error {
    /// It did not start, or did not describe itself.
    #[error("{0}")]
    Start(String),
    /// It declares nothing that can be tried.
    #[error("it declares no decoder or encoder that suits the chosen protocols and faults")]
    NothingToTry,
    /// A generated vector is not well formed, which is a fault of ringwire's.
    #[error(transparent)]
    Vector(#[from] vector::Error),
}

/// An input on which an implementation differs from ringwire.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Difference {
    /// The input, made as small as it can be, with ringwire's result as the expected one.
    pub vector: Vector,
    /// How the implementation's result differs.
    pub reason: String,
}

/// A seeded series of inputs, in every form and with every setting that an implementation declares.
/// A decoder gets good frames with one [`Fault`], and an encoder gets good frames to send. The same
/// seed and declarations give the same series.
#[derive(Debug)]
pub struct Fuzzer<I> {
    implementation: I,
    seed: u64,
    random: fastrand::Rng,
    protocols: Vec<Protocol>,
    faults: Vec<Fault>,
    longest: usize,
    /// What can be tried; empty until the first run.
    setups: Vec<(Settings, Form)>,
    tried: u64,
    compared: u64,
}

impl<I: Implementation> Fuzzer<I> {
    /// A fuzzer with every protocol and every fault.
    pub fn new(implementation: I, seed: u64) -> Self {
        let (protocols, faults) = (Protocol::ALL.into(), Fault::ALL.into());
        let random = fastrand::Rng::with_seed(seed);
        Self {
            implementation,
            seed,
            random,
            protocols,
            faults,
            longest: decoder::LONGEST,
            setups: Vec::new(),
            tried: 0,
            compared: 0,
        }
    }

    /// Tries only these protocols.
    #[must_use]
    pub fn with_protocols(self, protocols: &[Protocol]) -> Self {
        Self {
            protocols: protocols.into(),
            setups: Vec::new(),
            ..self
        }
    }

    /// Makes only these faults. Encoders are tried if [`Fault::None`] is among them.
    #[must_use]
    pub fn with_faults(self, faults: &[Fault]) -> Self {
        Self {
            faults: faults.into(),
            setups: Vec::new(),
            ..self
        }
    }

    /// Makes SDLC frames of up to so many octets, in place of 300. It is kept from 2 to 8,192.
    #[must_use]
    pub fn with_max_frame(self, octets: usize) -> Self {
        let longest = octets.clamp(case::SHORTEST, case::LONGEST);
        Self { longest, ..self }
    }

    /// How many inputs the implementation has answered, which leaves out those that it skipped.
    pub fn compared(&self) -> u64 {
        self.compared
    }

    /// Tries the next `cases` inputs, and stops at the first difference. A crash or a hang is one.
    pub fn run(&mut self, cases: u64) -> Result<Option<Difference>, Error> {
        if self.setups.is_empty() {
            self.setups = self.supported()?;
        }
        for _ in 0..cases {
            let mut octets = vec![0; CHOICES + MOST_FRAMES * self.longest];
            self.random.fill(&mut octets);
            let choices = &mut Choices(&octets);
            let (settings, form) = choices.pick(&self.setups).ok_or(Error::NothingToTry)?;
            let faults: Vec<_> = self
                .faults
                .iter()
                .copied()
                .filter(|fault| form.admits(*fault))
                .collect();
            let mut case = Case::draw(&settings, &faults, self.longest, choices);
            if matches!(form, Form::Bits | Form::Transmit) && !case.is_sdlc() {
                case.parts.truncate(1);
            }
            self.tried += 1;
            let label = Label {
                id: format!(
                    "fuzz/{}/seed-{}-case-{}",
                    settings.protocol, self.seed, self.tried
                ),
                tests: form.sentence(case.damage.fault),
            };
            let vector = label.vector(&case, form)?;
            let outcome = self.outcome(&vector);
            self.compared += u64::from(!matches!(outcome, Outcome::Skipped(_)));
            if let Outcome::Failed(reason) = outcome {
                return Ok(Some(self.smallest(
                    Difference { vector, reason },
                    &label,
                    case,
                    form,
                )));
            }
        }
        Ok(None)
    }

    fn outcome(&mut self, vector: &Vector) -> Outcome {
        run(&mut self.implementation, [vector])
            .entries
            .swap_remove(0)
            .outcome
    }

    fn supported(&mut self) -> Result<Vec<(Settings, Form)>, Error> {
        let description = self
            .implementation
            .describe()
            .map_err(|cause| Error::Start(printable(&cause)))?;
        let label = Label {
            id: "trial".into(),
            tests: "What it needs.".into(),
        };
        let mut supported = Vec::new();
        for (settings, form) in self.protocols.iter().flat_map(|protocol| setups(*protocol)) {
            let case = Case::draw(&settings, &[], self.longest, &mut Choices(&[]));
            let trial = label.vector(&case, form)?;
            let declared = trial.needs().iter().all(|feature| description.has(feature));
            if declared && self.faults.iter().any(|fault| form.admits(*fault)) {
                supported.push((settings, form));
            }
        }
        if supported.is_empty() {
            Err(Error::NothingToTry)
        } else {
            Ok(supported)
        }
    }

    fn smallest(
        &mut self,
        mut found: Difference,
        label: &Label,
        case: Case,
        form: Form,
    ) -> Difference {
        // A smaller input must not trade a crash for a wrong frame, or either for a hang.
        let breakdown = |reason: &str| reason.contains("the adapter").then(|| reason.to_owned());
        let kind = breakdown(&found.reason);
        let mut fails = |vector: Result<Vector, vector::Error>| match vector
            .map(|vector| (self.outcome(&vector), vector))
        {
            Ok((Outcome::Failed(reason), vector)) if breakdown(&reason) == kind => {
                found = Difference { vector, reason };
                true
            }
            _ => false,
        };
        let case = shrink(case, simpler_cases, |case| fails(label.vector(case, form)));
        if let Some(bits) = form.stream(&case) {
            shrink(bits, fewer_bits, |bits| {
                fails(label.of_stream(&case, form, bits))
            });
        }
        found
    }
}
