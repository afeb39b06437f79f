//! What every encoder of frames must do, written once.

use std::borrow::Borrow;

use ringwire_codec::{Edge, Encoder};
use ringwire_link::{Event, Frame, Protocol, Settings, Status};

use super::case::{Case, longest_frame};
use super::draw::Choices;
use crate::run::{self, Collect, Piece, wires};
use crate::vector::signal::{BitLines, BitString, BitText, Runs, Wave};

/// The longest SDLC frame, unless the settings have a limit of their own. An encoder's faults hide
/// at the ends of its buffers, and this passes the end of one of 1 KiB.
const LONGEST: usize = 1100;

/// Makes frames of `data`, and panics unless `encoder` sends them as the format requires.
///
/// | It writes | It must send | It is free to choose |
/// |---|---|---|
/// | SDLC bits | each frame's bits between two flags | the fill round the frames: flags, zeros after a flag, and seven ones or more |
/// | the bits of another protocol | exactly each frame's bits; it is finished after each | |
/// | an SDLC waveform | what ringwire receives as these frames and no other | its fill, once the receiver has found its clock |
/// | the waveform of another protocol | each frame's edges to within a tick, and a rest that keeps frames apart | the rests, and a longer pause in a Datacon reply |
///
/// `input` turns a frame into what the encoder takes, or `None` if it is not meant to send such a
/// frame. Datacon and DATACON2 frames may be replies. SDLC frames are of up to 1,100 octets, or
/// `settings.max_frame` if that has been set, and at most 8,192. A waveform's time is as for
/// [`check_decoder`](super::check_decoder).
///
/// ```
/// use ringwire_conformance::fuzz::check_encoder;
/// use ringwire_conformance::link::{Protocol, Settings, sdlc::Framer};
///
/// let settings = Settings::new(Protocol::Sdlc);
/// let framer = Framer::new(settings.fcs).share_flags(true);
/// check_encoder(b"any octets", &settings, framer, |frame| Some(frame.bytes().to_vec()));
/// ```
#[track_caller]
pub fn check_encoder<E, I>(
    data: &[u8],
    settings: &Settings,
    mut encoder: E,
    mut input: impl FnMut(&Frame<'static>) -> Option<I>,
) where
    E: for<'a> Encoder<Output<'a>: Piece>,
    I: Borrow<E::Input>,
{
    let longest = longest_frame(settings, LONGEST);
    let case = Case::draw(settings, &[], longest, &mut Choices(data));
    let writes_edges = <E::Output<'static>>::IS_EDGE;
    let ends_each = !writes_edges && !case.is_sdlc();

    let (mut frames, mut strings, mut edges) = (Vec::new(), Vec::new(), Vec::new());
    for frame in case.directed_frames() {
        let Some(message) = input(&frame) else {
            continue;
        };
        let mut bits = BitString::new();
        encoder.encode(message.borrow(), |it| it.add_to(&mut bits, &mut edges));
        if ends_each {
            encoder.finish(|it| it.add_to(&mut bits, &mut edges));
        }
        frames.push(frame);
        strings.push(bits);
    }
    let Some(bits) = strings.last_mut() else {
        return;
    };
    if !ends_each {
        encoder.finish(|it| it.add_to(bits, &mut edges));
    }

    let verdict = if writes_edges {
        judge_wave(&case, &frames, &edges)
    } else {
        judge_bits(settings, &frames, &strings)
    };
    if let Err(cause) = verdict {
        panic!("{cause}; the frames were {:?}", contents(&frames));
    }
}

fn contents(frames: &[Frame<'_>]) -> Vec<String> {
    frames.iter().map(Frame::dump).collect()
}

fn judge_bits(
    settings: &Settings,
    frames: &[Frame<'static>],
    strings: &[BitString],
) -> Result<(), String> {
    let expected = run::encode(settings, frames).expect("the settings must suit bits");
    let seen = BitText::new(strings.iter().map(|bits| &**bits));
    wires::same_bits(settings, &expected, &BitLines::single(seen))
}

fn judge_wave(case: &Case, frames: &[Frame<'static>], edges: &[Edge]) -> Result<(), String> {
    if let Some(pair) = edges.windows(2).find(|pair| pair[1].time < pair[0].time) {
        return Err(format!("time goes backwards in {pair:?}"));
    }
    // The initial state gets a tick of its own, since a frame may begin at tick 0.
    let later = edges.iter().map(|edge| Edge {
        time: edge.time.saturating_add(1),
        ..*edge
    });
    let initial = edges.first().map(|edge| Edge { time: 0, ..*edge });
    let edges: Vec<_> = initial.into_iter().chain(later).collect();
    let wave = Wave::from_edges(&edges, case.is_clocked());

    let mut settings = case.settings;
    settings.period = Some(case.period());
    if settings.protocol != Protocol::Sdlc {
        judge_words(&settings, frames, wave.clone())?;
    }
    let events = run::receive_wave(&settings, &wave).map_err(|error| error.to_string())?;
    let mut received = Vec::new();
    for event in events {
        match event {
            Event::Frame(frame) if frame.status == Status::Ok => received.push(frame.dump()),
            Event::Frame(frame) => received.push(format!("{} {}", frame.status, frame.dump())),
            _ => {}
        }
    }
    if received == contents(frames) {
        return Ok(());
    }
    Err(format!("the waveform is received as {received:?}"))
}

/// Compares the waveform of each frame in turn with the front of what is `left`.
fn judge_words(
    settings: &Settings,
    frames: &[Frame<'static>],
    mut left: Wave,
) -> Result<(), String> {
    for (number, frame) in (1..).zip(frames) {
        let expected = run::transmit(settings, std::slice::from_ref(frame))
            .expect("the settings must suit a waveform");
        // The last frame takes all that is left, so that an edge too many shows.
        let take = |left: &mut Runs, expected: &Runs| match number == frames.len() {
            true => left.clone(),
            false => take_front(left, expected.0.len()),
        };
        let clocks = left.clock.as_mut().zip(expected.clock.as_ref());
        let seen = Wave {
            clock: clocks.map(|(left, expected)| take(left, expected)),
            data: take(&mut left.data, &expected.data),
            ..Wave::default()
        };
        wires::same_wave(&expected, &seen, Some(frame))
            .map_err(|cause| format!("frame {number}: {cause}"))?;
    }
    Ok(())
}

/// The first `count` runs of `wire`, which then holds the level of the last of them from tick 0 on.
fn take_front(wire: &mut Runs, count: usize) -> Runs {
    let front = Runs(wire.0.iter().take(count).copied().collect());
    if let Some(&(level, _)) = front.0.last() {
        let ticks = front.0.iter().map(|run| run.1).sum();
        wire.0.splice(..front.0.len(), [(level, ticks)]);
    }
    front
}
