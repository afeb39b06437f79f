//! An opened capture, with the user's options put in its terms.

use ringwire_capture::{BitOrder, Capture, Format, Rate, Timebase, Waveform};
use ringwire_codec::Period;
use ringwire_link::Protocol;
use ringwire_link::detect::{Hints, Roles};

use crate::{ChannelNames, Error, Options};

/// What is known of a capture before it is read.
#[derive(Clone, Debug)]
pub(crate) struct Source {
    pub name: String,
    pub format: Format,
    pub timebase: Timebase,
    pub sample_rate: Option<Rate>,
    /// For each channel, the shortest name that means it alone.
    pub channels: Vec<String>,
    pub hints: Hints,
    pub given: Roles,
    pub named: Roles,
    pub rate: Option<Rate>,
    pub bit_order: Option<BitOrder>,
}

/// The options for the file's reader, with what the link's options imply for it.
pub(super) fn file_options(options: &Options) -> ringwire_capture::Options {
    let mut file = options.file.clone();
    let three_levels = match (options.link.protocol, options.link.bipolar) {
        (Some(Protocol::Datacon2), _) | (_, Some(true)) => {
            Some(options.channels.data_neg.is_none())
        }
        (Some(Protocol::Nal | Protocol::Datacon), _) | (_, Some(false)) => Some(false),
        _ => None,
    };
    file.three_levels = file.three_levels.or(three_levels);
    file.bit_rate = file.bit_rate.or(options.rate);
    file.bit_order = options.bit_order.unwrap_or(file.bit_order);
    file
}

fn roles([data, clock, data_neg, reply, reply_clock, reply_neg]: [Option<u32>; 6]) -> Roles {
    let mut roles = Roles::default();
    (roles.data, roles.clock, roles.data_neg) = (data, clock, data_neg);
    (roles.reply, roles.reply_clock, roles.reply_neg) = (reply, reply_clock, reply_neg);
    roles
}

impl Source {
    pub fn new(name: &str, capture: &mut Capture, options: &Options) -> Result<Self, Error> {
        let mut source = Self {
            name: name.into(),
            format: capture.format(),
            timebase: Timebase::new(None),
            sample_rate: None,
            channels: Vec::new(),
            hints: options.link,
            given: Roles::default(),
            named: Roles::default(),
            rate: options.rate,
            bit_order: options.bit_order,
        };
        let names = options.channels.in_order();
        match capture {
            Capture::Waveform(waveform) => source.wire(waveform, options)?,
            _ if names.iter().any(Option::is_some) => {
                return Err(
                    source.error(format!("{} has no channels to choose from", source.format))
                );
            }
            Capture::Packets(_)
                if options
                    .link
                    .protocol
                    .is_some_and(|protocol| protocol != Protocol::Sdlc) =>
            {
                return Err(source.error("a packet file can hold only SDLC"));
            }
            Capture::Packets(packets) => source.timebase = packets.timebase(),
            Capture::Bits(_) | Capture::Hex(_) => {}
        }
        Ok(source)
    }

    pub fn error(&self, cause: impl ToString) -> Error {
        Error::at(&self.name, None, cause)
    }

    pub fn ticks_per_second(&self) -> Option<f64> {
        self.timebase.ticks_per_second().map(Rate::hertz)
    }

    fn wire(&mut self, waveform: &mut Waveform, options: &Options) -> Result<(), Error> {
        let mut given = [None; 6];
        for (role, name) in options.channels.in_order().into_iter().enumerate() {
            given[role] = name.map(|name| waveform.find(name)).transpose()?;
            if let Some(other) = given[..role]
                .iter()
                .position(|other| other.is_some() && *other == given[role])
            {
                // Two directions may share a clock.
                if (other, role) != (1, 4) {
                    let option = |role: usize| ChannelNames::ROLES[role].replace('_', "-");
                    return Err(self.error(format!(
                        "--{} and --{} are the same channel",
                        option(other),
                        option(role)
                    )));
                }
            }
        }
        (self.given, self.named) = (
            roles(given),
            roles(ChannelNames::ROLES.map(|name| waveform.find(name).ok())),
        );
        (self.timebase, self.sample_rate) = (waveform.timebase(), waveform.sample_rate());

        let mut uses = std::collections::HashMap::new();
        waveform
            .channels()
            .iter()
            .for_each(|channel| *uses.entry(channel.name.as_str()).or_insert(0) += 1);
        let name = |channel: &ringwire_capture::Channel| {
            if uses[channel.name.as_str()] == 1 {
                channel.name.clone()
            } else {
                channel.path.clone()
            }
        };
        self.channels = waveform.channels().iter().map(name).collect();

        // Without a sample rate, ticks are samples: the period is then found from the signal.
        let Some(ticks) = self.ticks_per_second() else {
            return Ok(());
        };
        self.hints.glitch = options
            .glitch
            .map(|time| (time.as_secs_f64() * ticks).round() as u64)
            .or(self.hints.glitch);
        if let Some(rate) = options.rate {
            let too_fast = || {
                self.error(format!(
                    "--rate {rate} is faster than the file's time can show"
                ))
            };
            self.hints.period = Some(Period::new(ticks / rate.hertz()).ok_or_else(too_fast)?);
        }
        Ok(())
    }
}
