//! A frame as JSON.

use ringwire_codec::Direction;
use ringwire_datacon::{self as datacon, FrameBits, Magnitude, datacon2};
use ringwire_nal_loop::{self as nal, Command, Field};
use ringwire_sdlc::{Address, Fcs};
use serde::{Deserialize, Serialize};

use crate::describe::kind;
use crate::frame::fcs_value;
use crate::{Content, Error, Frame, Protocol, Settings, Status};

/// A field that is written one way, and that people may type either way.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[serde(
    untagged,
    expecting = "expected a whole number or a string of hex digits"
)]
enum Value {
    Number(u64),
    Text(String),
}

/// A frame in the form that `ringwire decode --json` writes and `ringwire encode` reads.
///
/// Only the fields that make the frame need be present, and unknown ones are ignored.
#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
#[serde(default, expecting = "a frame as a JSON object")]
pub struct Record {
    protocol: Option<Protocol>,
    status: Status,
    #[serde(skip_serializing_if = "Option::is_none")]
    start: Option<f64>,
    #[serde(skip_serializing_if = "Option::is_none")]
    end: Option<f64>,
    #[serde(skip_serializing_if = "Option::is_none")]
    bit: Option<u64>,
    #[serde(skip_serializing_if = "Option::is_none")]
    line: Option<u64>,
    direction: Option<Direction>,
    #[serde(skip_serializing_if = "Option::is_none")]
    bytes: Option<String>,
    #[serde(skip_serializing_if = "Option::is_none")]
    fcs: Option<String>,
    #[serde(skip_serializing_if = "Option::is_none")]
    fcs_expected: Option<String>,
    #[serde(skip_serializing_if = "Option::is_none")]
    fcs_holds: Option<bool>,
    #[serde(skip_serializing_if = "Option::is_none")]
    bit_length: Option<u64>,
    #[serde(skip_serializing_if = "Option::is_none")]
    word: Option<Value>,
    #[serde(skip_serializing_if = "Option::is_none")]
    set: Option<bool>,
    #[serde(skip_serializing_if = "Option::is_none")]
    address: Option<Value>,
    #[serde(skip_serializing_if = "Option::is_none")]
    kind: Option<String>,
    #[serde(skip_serializing_if = "Option::is_none")]
    ns: Option<u8>,
    #[serde(skip_serializing_if = "Option::is_none")]
    nr: Option<u8>,
    #[serde(skip_serializing_if = "Option::is_none")]
    pf: Option<bool>,
    #[serde(skip_serializing_if = "Option::is_none")]
    house: Option<u16>,
    #[serde(skip_serializing_if = "Option::is_none")]
    device: Option<u16>,
    #[serde(skip_serializing_if = "Option::is_none")]
    magnitude: Option<Value>,
    #[serde(skip_serializing_if = "Option::is_none")]
    command: Option<Value>,
    #[serde(skip_serializing_if = "Option::is_none")]
    response: Option<u16>,
    #[serde(skip_serializing_if = "Option::is_none")]
    data: Option<Value>,
    #[serde(skip_serializing_if = "Option::is_none")]
    pulses: Option<u32>,
    #[serde(skip_serializing_if = "Option::is_none")]
    bits: Option<String>,
}

/// An FCS as its octets are sent.
pub(crate) fn fcs_hex(fcs: u32, width: Fcs) -> String {
    hex::encode(&fcs.to_le_bytes()[..width.octets()])
}

fn digits(value: impl Into<u32>, width: usize) -> Option<Value> {
    Some(Value::Text(format!("{:0width$x}", value.into())))
}

impl Record {
    /// Describes `frame`; `seconds` puts a tick on the capture's time axis.
    pub fn new(
        frame: &Frame<'_>,
        settings: &Settings,
        seconds: impl Fn(u64) -> Option<f64>,
    ) -> Self {
        let mut record = Self {
            protocol: Some(frame.protocol()),
            status: frame.status,
            start: frame.time.and_then(|time| seconds(time.start)),
            end: frame.time.and_then(|time| seconds(time.end)),
            bit: frame.bit,
            line: frame.line,
            direction: frame.direction,
            ..Self::default()
        };
        let damaged = frame.status != Status::Ok;
        match &frame.content {
            Content::Sdlc {
                bytes,
                fcs,
                fcs_expected,
                bit_len,
            } => {
                record.bytes = Some(hex::encode(bytes));
                record.fcs = fcs.map(|fcs| fcs_hex(fcs, settings.fcs));
                record.fcs_expected = fcs_expected.map(|fcs| fcs_hex(fcs, settings.fcs));
                record.fcs_holds = fcs
                    .filter(|_| frame.status == Status::Residue)
                    .map(|_| fcs_expected.is_none());
                record.bit_length = damaged.then_some(*bit_len);
                let address = Address::split(bytes, settings.addressing);
                record.address =
                    address.map(|(address, _)| Value::Text(hex::encode(address.octets())));
                if let Some(control) = frame.packet(settings).map(|packet| packet.control) {
                    record.kind = Some(kind(control, frame.direction).into());
                    (record.ns, record.nr, record.pf) =
                        (control.ns(), control.nr(), Some(control.pf()));
                }
            }
            Content::Nal { word, pulses } => {
                let field = |field| nal::Layout::ASSUMED.get(*word, field);
                let command = nal::Layout::ASSUMED
                    .command(*word)
                    .map(|command| command.name().into());
                record.command =
                    Some(Value::Text(command.unwrap_or_else(|_| {
                        format!("{:04b}", field(Field::Command))
                    })));
                (record.word, record.data) = (digits(word.0, 8), digits(field(Field::Data), 4));
                (record.house, record.device) =
                    (Some(field(Field::House)), Some(field(Field::Device)));
                (record.response, record.pulses) =
                    (Some(field(Field::Response)), pulses.filter(|_| damaged));
            }
            Content::Datacon { word, bits } => {
                if let Some(word) = word {
                    (record.set, record.address) = (Some(word.set), digits(word.address, 2));
                    (record.magnitude, record.command) =
                        (digits(word.magnitude.get(), 3), digits(word.command, 2));
                }
                record.bits = damaged.then(|| bits.to_string());
            }
            Content::Datacon2 { word, bits } => {
                record.word = word.and_then(|word| digits(word, 8));
                record.bits = damaged.then(|| bits.to_string());
            }
        }
        record
    }

    /// The width of the FCS that the record shows, if it shows one.
    pub fn fcs(&self) -> Option<Fcs> {
        self.fcs.as_ref().map(|digits| {
            if digits.len() > 4 {
                Fcs::Crc32
            } else {
                Fcs::Crc16
            }
        })
    }

    /// The frame, without its position. `protocol` serves where the record names none.
    pub fn to_frame(&self, protocol: Option<Protocol>) -> Result<Frame<'static>, Error> {
        let protocol = self
            .protocol
            .or(protocol)
            .or(self.bytes.as_ref().map(|_| Protocol::Sdlc));
        let mut frame = match protocol.ok_or_else(|| missing("protocol"))? {
            Protocol::Sdlc => self.sdlc()?,
            Protocol::Nal => Frame::nal(self.nal()?),
            Protocol::Datacon => Frame::datacon(self.bits_or(|| self.datacon())?),
            Protocol::Datacon2 => {
                let word = || {
                    number(
                        "word",
                        self.word.as_ref().ok_or_else(|| missing("word"))?,
                        32,
                    )
                };
                Frame::datacon2(self.bits_or(|| Ok(datacon2::Layout::ASSUMED.pack(word()?)))?)
            }
        };
        if let Content::Nal { pulses, .. } = &mut frame.content {
            *pulses = self.pulses;
        }
        if self.status != Status::Ok {
            frame.status = self.status;
        }
        Ok(frame.with_direction(self.direction))
    }

    fn sdlc(&self) -> Result<Frame<'static>, Error> {
        let mut frame = Frame::sdlc(octets(
            "bytes",
            self.bytes.as_ref().ok_or_else(|| missing("bytes"))?,
        )?);
        let value = |name, digits: &Option<String>| {
            digits
                .as_ref()
                .map(|digits| octets(name, digits).map(|it| fcs_value(&it)))
                .transpose()
        };
        if let Content::Sdlc {
            fcs,
            fcs_expected,
            bit_len,
            ..
        } = &mut frame.content
        {
            (*fcs, *fcs_expected) = (
                value("fcs", &self.fcs)?,
                value("fcs_expected", &self.fcs_expected)?,
            );
            *bit_len = self
                .bit_length
                .unwrap_or(*bit_len + self.fcs().map_or(0, |fcs| fcs.octets() as u64 * 8));
        }
        Ok(frame)
    }

    fn nal(&self) -> Result<nal::Word, Error> {
        let layout = nal::Layout::ASSUMED;
        if let Some(word) = &self.word {
            return number("word", word, 32).map(nal::Word);
        }
        let Some(Value::Text(name)) = &self.command else {
            return Err(missing("word"));
        };
        let command = Command::ALL
            .into_iter()
            .find(|command| command.name().eq_ignore_ascii_case(name));
        let command =
            command.ok_or_else(|| Error::Frame("`command` must be DI, CO, DO or SI".into()))?;
        let whole = |value: u16| Value::Number(value.into());
        let fields = [
            (Field::Sync, whole(layout.sync.into())),
            (
                Field::House,
                self.house.map(whole).ok_or_else(|| missing("house"))?,
            ),
            (Field::Device, whole(self.device.unwrap_or(0))),
            (
                Field::Command,
                whole(layout.commands[command as usize].into()),
            ),
            (Field::Response, whole(self.response.unwrap_or(0))),
            (Field::Data, self.data.clone().unwrap_or(whole(0))),
        ];
        fields
            .into_iter()
            .try_fold(nal::Word(0), |word, (field, value)| {
                Ok(layout.set(
                    word,
                    field,
                    number(field.name(), &value, field.mask().count_ones())? as u16,
                ))
            })
    }

    fn datacon(&self) -> Result<FrameBits, Error> {
        let field = |name, value: &Option<Value>, width| {
            value
                .as_ref()
                .map_or(Ok(0), |value| number(name, value, width))
        };
        let address = number(
            "address",
            self.address.as_ref().ok_or_else(|| missing("address"))?,
            8,
        )? as u8;
        let magnitude = Magnitude::wrapping(field("magnitude", &self.magnitude, 12)? as u16);
        let command = field("command", &self.command, 8)? as u8;
        Ok(datacon::Layout::ASSUMED.pack(datacon::Word {
            set: self.set.unwrap_or(false),
            address,
            magnitude,
            command,
        }))
    }

    /// The bits as given; or else from the fields, with the fault that the status names.
    fn bits_or(
        &self,
        from_fields: impl Fn() -> Result<FrameBits, Error>,
    ) -> Result<FrameBits, Error> {
        if let Some(bits) = &self.bits {
            let legal = bits.len() <= 64 && bits.bytes().all(|digit| matches!(digit, b'0' | b'1'));
            let bits = legal.then(|| bits.bytes().map(|digit| digit == b'1').collect());
            return bits.ok_or_else(|| Error::Frame("`bits` must be at most 64 of 0 and 1".into()));
        }
        let bits = from_fields()?;
        let wrong = match self.status {
            Status::BadKey => Some(0),
            Status::BadParity => Some(bits.len() - 1),
            _ => None,
        };
        Ok(bits
            .iter()
            .enumerate()
            .map(|(index, bit)| bit != (Some(index) == wrong))
            .collect())
    }
}

fn missing(name: &str) -> Error {
    Error::Frame(format!("the field `{name}` is missing"))
}

fn hex_digits(text: &str) -> String {
    text.trim()
        .trim_start_matches("0x")
        .chars()
        .filter(|c| !matches!(c, ' ' | ':'))
        .collect()
}

fn octets(name: &str, text: &str) -> Result<Vec<u8>, Error> {
    hex::decode(hex_digits(text))
        .map_err(|_| Error::Frame(format!("`{name}` must be pairs of hex digits")))
}

fn number(name: &str, value: &Value, width: u32) -> Result<u32, Error> {
    let value = match value {
        Value::Number(number) => Some(*number),
        Value::Text(text) => u64::from_str_radix(&hex_digits(text), 16).ok(),
    };
    let fitting = value
        .filter(|value| value >> width == 0)
        .map(|value| value as u32);
    fitting.ok_or_else(|| {
        Error::Frame(format!(
            "`{name}` must be a number or hex digits that fit in {width} bits"
        ))
    })
}
