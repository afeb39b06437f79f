//! Saying what was found, or what was seen when nothing was.

use ringwire_capture::{BitOrder, Rate, printable};
use ringwire_codec::{ClockEdge, Period};
use ringwire_link::detect::{Found, Survey};
use ringwire_link::sdlc::{Addressing, Fcs};
use ringwire_link::{Line, Protocol, Settings};

use super::source::Source;

/// The channels that are described.
const LISTED: usize = 8;
/// With fewer samples in its shortest pulse, a line's timing is lost.
const FEW_SAMPLES: f64 = 3.0;
const STANDARD_RATES: [f64; 12] = [
    300., 600., 1200., 2400., 4800., 9600., 19200., 38400., 57600., 76800., 115_200., 153_600.,
];

/// `hertz` as a person would give it: a standard rate if it is near one, or else a round number.
pub(super) fn round_rate(hertz: f64) -> Option<Rate> {
    let digits = |count: usize| format!("{hertz:.count$e}").parse().unwrap_or(hertz);
    let round = STANDARD_RATES
        .into_iter()
        .chain([digits(1), digits(2)])
        .find(|round| (round / hertz - 1.0).abs() < 0.002);
    format!("{:e}", round.unwrap_or(digits(3))).parse().ok()
}

/// The rate to show, after making the period that of this very rate, so that giving it repeats
/// the result.
pub(super) fn settle_rate(settings: &mut Settings, source: &Source) -> Option<Rate> {
    if settings.period == source.hints.period && source.rate.is_some() {
        return source.rate;
    }
    let ticks = source.ticks_per_second()?;
    let rate = round_rate(ticks / settings.period?.ticks())?;
    settings.period = Period::new(ticks / rate.hertz()).or(settings.period);
    Some(rate)
}

fn quoted(text: &str) -> String {
    let text = printable(text);
    shlex::try_quote(&text).map_or_else(|_| text.to_string(), Into::into)
}

pub(super) fn as_options(
    found: &Found,
    source: &Source,
    rate: Option<Rate>,
    bit_order: Option<BitOrder>,
) -> String {
    let settings = &found.settings;
    let mut words = vec![format!("--protocol {}", settings.protocol)];
    let mut add = |wanted: bool, option: String| words.extend(wanted.then_some(option));
    let sdlc = settings.protocol == Protocol::Sdlc;
    let clocked = found
        .wiring
        .is_some_and(|wiring| wiring.line.clock.is_some());
    add(
        sdlc && (found.wiring.is_some() || source.channels.is_empty() && has_bits(source)),
        format!("--line {}", settings.line.name()),
    );
    add(sdlc && settings.bipolar, "--bipolar".into());
    add(settings.invert, "--invert".into());
    add(sdlc && settings.g3ruh, "--scrambler g3ruh".into());
    if let Some(rate) = rate {
        add(
            sdlc && found.wiring.is_some() && !clocked,
            format!("--rate {rate}"),
        );
    }
    add(
        clocked,
        format!(
            "--clock-edge {}",
            if settings.clock_edge == ClockEdge::Rising {
                "rising"
            } else {
                "falling"
            }
        ),
    );
    if let Some(ticks) = source.ticks_per_second() {
        add(
            settings.glitch > 0,
            format!("--glitch {:e}", settings.glitch as f64 / ticks),
        );
    }
    add(
        sdlc,
        format!(
            "--fcs {}",
            if settings.fcs == Fcs::None {
                "none".into()
            } else {
                (settings.fcs.octets() * 8).to_string()
            }
        ),
    );
    add(sdlc, format!("--control {}", settings.control.name()));
    add(
        sdlc && settings.addressing == Addressing::Extended,
        "--addressing extended".into(),
    );
    add(
        bit_order.is_some(),
        format!(
            "--bit-order {}",
            if bit_order == Some(BitOrder::Msb) {
                "msb"
            } else {
                "lsb"
            }
        ),
    );
    let mut wires = |line: Line, options: [&str; 3]| {
        for (option, channel) in
            options
                .into_iter()
                .zip([Some(line.data), line.clock, line.negative])
        {
            let name = channel.and_then(|channel| source.channels.get(channel as usize));
            words.extend(name.map(|name| {
                format!(
                    "--{option}{}{}",
                    if name.starts_with('-') { '=' } else { ' ' },
                    quoted(name)
                )
            }));
        }
    };
    if let Some(wiring) = found.wiring {
        wires(wiring.line, ["data", "clock", "data-neg"]);
        wiring
            .reply
            .into_iter()
            .for_each(|reply| wires(reply, ["reply", "reply-clock", "reply-neg"]));
    }
    words.join(" ")
}

fn has_bits(source: &Source) -> bool {
    matches!(
        source.format,
        ringwire_capture::Format::Bits | ringwire_capture::Format::Packed
    )
}

fn length(ticks: f64, source: &Source) -> String {
    let Some(seconds) = source.ticks_per_second().map(|rate| ticks / rate) else {
        return format!("{ticks:.0} samples");
    };
    let units = [(1.0, "s"), (1e-3, "ms"), (1e-6, "µs"), (1e-9, "ns")];
    let (scale, unit) = units
        .into_iter()
        .find(|(scale, _)| seconds >= *scale)
        .unwrap_or((1e-12, "ps"));
    format!(
        "{} {unit}",
        format!("{:.2e}", seconds / scale).parse().unwrap_or(0.0)
    )
}

/// What the capture looks like and what to try, a line each.
pub(super) fn advice(survey: &[Survey], source: &Source) -> Vec<String> {
    if source.channels.is_empty() {
        let options = if has_bits(source) {
            "--protocol, --line, --invert, --scrambler, --bit-order or --fcs"
        } else {
            "--protocol or --fcs"
        };
        return vec![format!(
            "it was read as {}; try --format, {options}",
            source.format
        )];
    }
    let name = |channel: usize| {
        printable(source.channels.get(channel).map_or("?", String::as_str)).into_owned()
    };
    if survey.is_empty() {
        let names: Vec<String> = (0..source.channels.len().min(LISTED)).map(name).collect();
        return vec![format!(
            "no channel has a pulse ({}); check the probe and the trigger, or try --threshold",
            names.join(", ")
        )];
    }
    let mut survey = survey.to_vec();
    survey.sort_by_key(|channel| std::cmp::Reverse(channel.edges));
    let sample = source
        .ticks_per_second()
        .zip(source.sample_rate)
        .map(|(ticks, samples)| ticks / samples.hertz());
    let sample = sample.or(source.ticks_per_second().is_none().then_some(1.0));
    let describe = |channel: &Survey| {
        let Survey {
            edges,
            shortest,
            typical,
            ..
        } = *channel;
        let mut text = format!(
            "channel {}: {edges} edges, pulses from {}, typically {}",
            name(channel.channel as usize),
            length(shortest, source),
            length(typical, source)
        );
        let rate = channel
            .unit
            .zip(source.ticks_per_second())
            .and_then(|(unit, ticks)| round_rate(ticks / unit));
        match rate {
            _ if channel.steady => text += "; steady, like a clock",
            Some(rate) => text += &format!("; a likely rate is {rate} baud"),
            None => {}
        }
        if let Some(samples) = sample
            .map(|sample| channel.unit.unwrap_or(typical) / sample)
            .filter(|samples| *samples < FEW_SAMPLES)
        {
            text += &format!("; {samples:.1} samples a bit are too few, so sample faster");
        }
        text
    };
    let more =
        (survey.len() > LISTED).then(|| format!("and {} more channels", survey.len() - LISTED));
    let last = match source.hints.protocol {
        Some(Protocol::Nal) => "a NAL word is read by its burst clock; try --data with --clock",
        _ => {
            "try --protocol with --data, and --line with --rate or --clock; for an analog trace, --threshold"
        }
    };
    survey
        .iter()
        .take(LISTED)
        .map(describe)
        .chain(more)
        .chain([last.into()])
        .collect()
}
