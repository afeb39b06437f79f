//! What a runner and an implementation say to each other.

use ringwire_link::{Protocol, Settings};
use serde::{Deserialize, Serialize};

use crate::vector::record::Fields;
use crate::vector::signal::{BitLines, Wave};
use crate::vector::{Operation, Options, Stored};

pub(crate) trait Respond {
    fn describe(&mut self) -> Result<Description, String>;
    fn answer(&mut self, request: &Request) -> Result<Answer, String>;
}

/// The operation of the first request.
pub(super) const DESCRIBE: &str = "describe";

/// The answer to the first request.
#[derive(Clone, Debug, Serialize, Deserialize)]
#[serde(
    deny_unknown_fields,
    expecting = "an object with `version`, `name` and `supports`"
)]
pub(crate) struct Description {
    pub version: u32,
    pub name: String,
    pub supports: Vec<String>,
}

impl Description {
    pub fn new<'a>(name: &str, supports: impl IntoIterator<Item = &'a str>) -> Self {
        Self {
            version: crate::vector::VERSION,
            name: name.into(),
            supports: supports.into_iter().map(String::from).collect(),
        }
    }

    pub fn has(&self, feature: &str) -> bool {
        self.supports.iter().any(|supported| supported == feature)
    }
}

/// A vector without what it expects.
#[derive(Clone, Debug, Serialize, Deserialize)]
#[serde(expecting = "a request as a JSON object")]
pub(crate) struct Request {
    pub id: String,
    pub operation: Operation,
    pub protocol: Protocol,
    #[serde(default)]
    pub settings: Options,
    #[serde(skip_serializing_if = "Option::is_none")]
    pub bits: Option<BitLines>,
    #[serde(skip_serializing_if = "Option::is_none")]
    pub wave: Option<Wave>,
    #[serde(skip_serializing_if = "Option::is_none")]
    pub frames: Option<Vec<Fields>>,
}

impl Request {
    pub fn of(vector: &Stored) -> Self {
        let (operation, protocol) = (vector.operation, vector.protocol);
        let frames = match operation {
            Operation::Decode => false,
            Operation::Transmit => vector.bits.is_none(),
            Operation::Check | Operation::Encode => true,
        };
        let bits = vector
            .bits
            .as_ref()
            .filter(|_| operation != Operation::Encode);
        Self {
            id: vector.id.clone(),
            operation,
            protocol,
            settings: vector.settings.clone(),
            bits: bits.map(|bits| bits.plain(protocol)),
            wave: vector
                .wave
                .clone()
                .filter(|_| operation != Operation::Transmit),
            frames: frames.then(|| vector.frames.clone()),
        }
    }

    pub fn link_settings(&self) -> Settings {
        self.settings.to_settings(self.protocol)
    }

    /// An answer that says nothing yet.
    pub fn answer(&self) -> Answer {
        Answer {
            id: self.id.clone(),
            ..Answer::default()
        }
    }
}

#[derive(Clone, Debug, Default, Serialize, Deserialize)]
#[serde(deny_unknown_fields, expecting = "an answer as a JSON object")]
pub(crate) struct Answer {
    pub id: String,
    #[serde(skip_serializing_if = "Option::is_none")]
    pub frames: Option<Vec<Fields>>,
    #[serde(skip_serializing_if = "Option::is_none")]
    pub violations: Option<Vec<String>>,
    #[serde(skip_serializing_if = "Option::is_none")]
    pub bits: Option<BitLines>,
    #[serde(skip_serializing_if = "Option::is_none")]
    pub wave: Option<Wave>,
    #[serde(skip_serializing_if = "Option::is_none")]
    pub skip: Option<String>,
    #[serde(skip_serializing_if = "Option::is_none")]
    pub error: Option<String>,
}
