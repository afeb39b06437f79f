//! sigrok sessions, of both versions.

use super::{Archive, Settings};
use crate::{
    Channel, ChannelKind, Error, Format, Options, Waveform, limits,
    logic::Logic,
    source::Header,
    tracks::Tracks,
    wav::{Encoding, Frames},
};

pub(super) fn open(
    archive: &Archive,
    settings: &Settings,
    options: &Options,
) -> Result<Waveform, Error> {
    let mut probes = settings.numbered("probe");
    let analog = settings.numbered("analog");
    let most = limits::CHANNELS / 8;
    let unit = match settings.get("unitsize").map(str::parse::<u64>) {
        _ if probes.is_empty() => 0,
        Some(Ok(unit)) if unit > most as u64 => {
            return Err(Error::limit("octets in a sample (unitsize)", most));
        }
        Some(Ok(unit @ 1..)) => unit as usize,
        _ => return Err(Error::malformed("the metadata has no unitsize above zero")),
    };
    // A device may name more probes than it stored.
    probes.retain(|number, _| (1..=unit * 8).contains(number));
    if probes.len() + analog.len() > limits::CHANNELS {
        return Err(Error::limit("channels", limits::CHANNELS));
    }
    let named = |kind| move |name: &&str| Channel::new(*name, kind);
    let channels: Vec<_> = probes
        .values()
        .map(named(ChannelKind::Logic))
        .chain(analog.values().map(named(ChannelKind::Analog)))
        .collect();
    if channels.is_empty() {
        return Err(Error::malformed("the metadata names no channels"));
    }
    let (header, ticks) = Header::sampled(Format::Sr, channels, settings.sample_rate(options)?);

    let mut tracks = Tracks::default();
    if !probes.is_empty() {
        let mut bits = vec![None; unit * 8];
        for (channel, number) in (0..).zip(probes.keys()) {
            bits[number - 1] = Some(channel);
        }
        let mut input = archive.stream(settings.get("capturefile").unwrap_or("logic-1"), 1)?;
        input.read_ahead();
        tracks.add(Logic::new(input, bits, ticks), probes.len());
    }
    for (channel, number) in (probes.len() as u32..).zip(analog.keys()) {
        let input = archive
            .stream(&format!("analog-1-{number}"), 1)?
            .among(analog.len());
        let frames = Frames::new(input, Encoding::Float32, channel..channel + 1, ticks, None);
        tracks.add(frames.in_steps_of(Tracks::step(analog.len())), 1);
    }
    Ok(Waveform::new(&archive.name, header, tracks, options))
}
