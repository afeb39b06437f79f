//! ringwire's own codecs as an implementation.

use std::io::{self, BufRead, Write};

use ringwire_codec::{
    BipolarEncoder, Bits, Change, ClockedEncoder, Decoder, Edge, Encoder, LineCode, LineEncoder,
    NrziEncoder, Scrambler,
};
use ringwire_link::{
    BitReceiver, BitTransmitter, Event, Frame, Input, Line, Link, Medium, Monitor, Protocol,
    Settings, WaveReceiver, WaveTransmitter, Wiring,
};

use super::codec::{SAME_IN_PIECES, pieces};
use super::message::{Answer, DESCRIBE, Description, Request, Respond};
use super::process::read_line;
use crate::vector::record::Fields;
use crate::vector::signal::{self, BitLines, BitString, BitText, Runs, Wave};
use crate::vector::{self, Operation, Options, validate};

/// The width of a bipolar pulse in the vectors, in cells.
const BIPOLAR_PULSE: f64 = 0.125;

type Fallible<T> = Result<T, Box<dyn std::error::Error>>;

/// ringwire's own codecs, driven through the common traits. Each decoder gets its input whole and
/// then in pieces, and must give the same result.
#[derive(Clone, Copy, Debug, Default)]
pub struct Ours;

impl Respond for Ours {
    fn describe(&mut self) -> Result<Description, String> {
        Ok(Description::new(
            concat!("ringwire ", env!("CARGO_PKG_VERSION")),
            super::features(),
        ))
    }

    fn answer(&mut self, request: &Request) -> Result<Answer, String> {
        answer(request).map_err(|error| error.to_string())
    }
}

fn answer(request: &Request) -> Fallible<Answer> {
    let in_words =
        |(field, cause): validate::Fault| format!("{}: {cause}", field.trim_end_matches('.'));
    request
        .settings
        .validate(request.protocol)
        .map_err(in_words)?;
    let settings = request.link_settings();
    if let Some(wave) = &request.wave {
        wave.is_bounded(&settings).map_err(in_words)?;
    }
    let given = || match request.frames.as_deref().unwrap_or_default() {
        frames if frames.iter().all(Fields::is_sound) => {
            validate::frames(frames, &settings).map_err(in_words)
        }
        _ => Err("frames: only good frames are encoded or transmitted".into()),
    };
    let mut answer = request.answer();
    match (request.operation, &request.bits) {
        (Operation::Encode, _) => answer.bits = Some(encode(&settings, &given()?)?),
        (Operation::Transmit, Some(bits)) => {
            let clocked = request.settings.clock_edge.is_some();
            answer.wave = Some(modulate(
                &settings,
                clocked,
                &bits.data.packed(Protocol::Sdlc)[0],
            )?);
        }
        (Operation::Transmit, None) => answer.wave = Some(transmit(&settings, &given()?)?),
        (operation, _) => {
            let events = match (&request.bits, &request.wave) {
                (Some(bits), _) => receive_bits(&settings, bits)?,
                (None, Some(wave)) => receive_wave(&settings, wave)?,
                (None, None) => return Err("the request has neither `bits` nor `wave`".into()),
            };
            let fields = |event: &Event<'_>| match event {
                Event::Frame(frame) => {
                    Some(Fields::of(frame, &settings, request.settings.sample_rate))
                }
                _ => None,
            };
            answer.frames = Some(events.iter().filter_map(fields).collect());
            if operation == Operation::Check {
                answer.violations = Some(violations(request, &account(request, &settings)?));
            }
        }
    }
    Ok(answer)
}

/// The events of the request's signal as `ringwire check` sees them, with all of it accounted for.
fn account(request: &Request, settings: &Settings) -> Fallible<Vec<Event<'static>>> {
    let of_wave = |options: &Options, wave: &Wave| {
        let (names, wires): (Vec<_>, Vec<_>) = wave.wires().into_iter().unzip();
        let input = Input::Changes {
            changes: &signal::changes(wires),
            now: wave.end(),
        };
        Ok(options.monitor(request.protocol, &names, input)?)
    };
    match (&request.bits, &request.wave) {
        (None, wave) => of_wave(&request.settings, &wave.clone().unwrap_or_default()),
        (
            Some(BitLines {
                data,
                reply: Some(reply),
            }),
            _,
        ) => of_wave(
            &Options {
                clock_edge: None,
                ..request.settings.clone()
            },
            &on_one_clock([data, reply]),
        ),
        (Some(bits), _) => {
            let mut monitor = Monitor::new(
                &Link::new(*settings, None),
                Medium::Bits,
                &Default::default(),
            )?;
            let mut events = Vec::new();
            for bits in &bits.data.packed(settings.protocol) {
                monitor.push(
                    Input::Bits {
                        bits,
                        line: None,
                        ends_line: true,
                    },
                    |event| events.push(event.into_owned()),
                )?;
            }
            monitor.finish(|event| events.push(event.into_owned()))?;
            Ok(events)
        }
    }
}

fn violations(request: &Request, events: &[Event<'_>]) -> Vec<String> {
    let mut checker = request.settings.checker(request.protocol);
    let mut rules = Vec::new();
    let mut note = |violation: crate::check::Violation| rules.push(violation.rule.id().into());
    events
        .iter()
        .for_each(|event| checker.push(event, &mut note));
    let end = match &request.bits {
        Some(BitLines {
            data,
            reply: Some(reply),
        }) => Some(on_one_clock([data, reply]).end()),
        _ => request.wave.as_ref().map(Wave::end),
    };
    checker.finish(end, &mut note);
    rules
}

/// The events of `pass`, which are the same whether it splits its input or not.
fn twice(mut pass: impl FnMut(bool, &mut dyn FnMut(Event<'_>))) -> Fallible<Vec<Event<'static>>> {
    let [whole, split] = [false, true].map(|split| {
        let mut events = Vec::new();
        pass(split, &mut |event| events.push(event.into_owned()));
        events
    });
    if whole == split {
        Ok(whole)
    } else {
        Err(SAME_IN_PIECES.into())
    }
}

pub(crate) fn receive_wave(settings: &Settings, wave: &Wave) -> Fallible<Vec<Event<'static>>> {
    let (names, wires): (Vec<_>, Vec<_>) = wave.wires().into_iter().unzip();
    let changes = signal::changes(wires);
    let mut receiver = WaveReceiver::new(settings, signal::wiring(&names))?;
    twice(|split, sink| {
        pieces(changes.len(), split).for_each(|piece| receiver.decode(&changes[piece], &mut *sink));
        receiver.advance(wave.end(), &mut *sink);
        receiver.finish(sink);
    })
}

fn receive_bits(settings: &Settings, bits: &BitLines) -> Fallible<Vec<Event<'static>>> {
    if let Some(reply) = &bits.reply {
        let mut settings = *settings;
        settings.clock_edge = Default::default();
        return receive_wave(&settings, &on_one_clock([&bits.data, reply]));
    }
    let units = bits.data.packed(settings.protocol);
    let mut receiver = BitReceiver::new(settings)?;
    twice(|split, sink| {
        for bits in &units {
            pieces(bits.len(), split).for_each(|piece| receiver.decode(&bits[piece], &mut *sink));
            receiver.end_line(None, &mut *sink);
        }
        receiver.finish(sink);
    })
}

/// Which frame crosses which is a matter of time, so the two lines are given a clock.
fn on_one_clock(lines: [&BitText; 2]) -> Wave {
    let [(data, clock), (reply, _)] = lines.map(BitText::clocked);
    Wave {
        data,
        clock: Some(clock),
        reply: Some(reply),
        ..Wave::default()
    }
}

/// Everything that `encoder` sends for `input`.
fn to_bits<E>(mut encoder: E, input: &E::Input) -> BitString
where
    E: for<'a> Encoder<Output<'a> = &'a Bits>,
{
    let mut bits = BitString::new();
    encoder.encode(input, |piece| bits.extend_from_bitslice(piece));
    encoder.finish(|piece| bits.extend_from_bitslice(piece));
    bits
}

fn to_edges<E>(mut encoder: E, input: &E::Input) -> Vec<Edge>
where
    E: for<'a> Encoder<Output<'a> = Edge>,
{
    let mut edges = Vec::new();
    encoder.encode(input, |edge| edges.push(edge));
    encoder.finish(|edge| edges.push(edge));
    edges
}

pub(crate) fn encode(settings: &Settings, frames: &[Frame<'static>]) -> Fallible<BitLines> {
    let mut transmitter = BitTransmitter::new(settings)?;
    let mut strings = Vec::new();
    for frame in frames {
        let mut bits = BitString::new();
        transmitter.encode(frame, |piece| bits.extend_from_bitslice(piece));
        strings.push(bits);
    }
    Ok(BitLines::single(BitText::new(
        strings.iter().map(|bits| &**bits),
    )))
}

pub(crate) fn modulate(settings: &Settings, clocked: bool, bits: &Bits) -> Fallible<Wave> {
    let period = settings.period.ok_or(ringwire_link::Error::NoPeriod)?;
    let bits = if settings.g3ruh {
        to_bits(Scrambler::g3ruh(), bits)
    } else {
        bits.into()
    };
    let clock = ClockedEncoder::new(settings.clock_edge, period);
    let mut edges = match settings.line {
        LineCode::Nrzi if clocked => to_edges(clock, &to_bits(NrziEncoder::new(), &bits)),
        _ if clocked => to_edges(clock, &bits),
        code => to_edges(
            LineEncoder::new(code, period).with_shape(settings.layout.pulses),
            &bits,
        ),
    };
    if settings.invert {
        edges
            .iter_mut()
            .for_each(|edge| edge.level = (!edge.level.is_high()).into());
    }
    if settings.bipolar {
        edges = to_edges(
            BipolarEncoder::new(period.times(BIPOLAR_PULSE).max(1)),
            &edges,
        );
    }
    Ok(Wave::from_edges(&edges, clocked))
}

pub(crate) fn transmit(settings: &Settings, frames: &[Frame<'static>]) -> Fallible<Wave> {
    let clock = settings.protocol.profile().needs_clock.then_some(1);
    let mut transmitter =
        WaveTransmitter::new(settings, Wiring::new(Line::new(0).with_clock(clock), None))?;
    let mut changes: Vec<Change> = Vec::new();
    frames
        .iter()
        .for_each(|frame| transmitter.encode(frame, |change| changes.push(change)));
    let wire = |channel| {
        let own = changes.iter().filter(|change| change.channel == channel);
        Runs::from_levels(own.map(|change| (change.time, change.level)))
    };
    Ok(Wave {
        data: wire(0),
        clock: clock.map(wire),
        ..Wave::default()
    })
}

/// Serves [`Ours`] as an adapter: answers each line of `input` with a line of `output`.
pub fn serve(mut input: impl BufRead, mut output: impl Write) -> io::Result<()> {
    while let Some(line) = read_line(&mut input)? {
        let loose: serde_json::Value = serde_json::from_str(&line).unwrap_or_default();
        if loose["operation"] == DESCRIBE {
            serde_json::to_writer(&mut output, &Ours.describe().map_err(io::Error::other)?)?;
        } else {
            let request = vector::parse("request", &line).map_err(|error| error.to_string());
            let answer = request
                .and_then(|request| Ours.answer(&request))
                .unwrap_or_else(|error| Answer {
                    id: loose["id"].as_str().unwrap_or_default().into(),
                    error: Some(error),
                    ..Answer::default()
                });
            serde_json::to_writer(&mut output, &answer)?;
        }
        output.write_all(b"\n")?;
        output.flush()?;
    }
    Ok(())
}
