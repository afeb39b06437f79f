//! What every decoder of frames must do, written once.

use ringwire_codec::laws::{Signal, any_split, decode_all};
use ringwire_codec::{Bits, Decoder, Edge};
use ringwire_link::{Frame, Protocol, Settings, Status};

use super::case::{Case, Part, bits_of, longest_frame};
use super::draw::{Choices, Fault, Noise};
use crate::vector::signal::BitString;

/// The longest SDLC frame, unless the settings have a limit of their own.
pub(super) const LONGEST: usize = 300;

/// What a fuzzed decoder reads: [`Bits`] or a slice of [`Edge`]s.
#[expect(private_bounds, reason = "sealed")]
pub trait Input: Signal + Drawn {}

impl Input for Bits {}
impl Input for [Edge] {}

trait Drawn: Signal {
    /// The case's signal.
    fn of(case: &Case) -> Self::Tape;
    /// Anything at all, made of `data`, on a line like the case's.
    fn garbage(case: &Case, data: &[u8]) -> Self::Tape;
    /// Leaves in the case the frames that one stream carries.
    fn fit(_: &mut Case) {}
    /// The traffic that must be found after garbage, if a stream has more than one frame.
    fn after_garbage(case: &Case) -> Option<Case>;
    /// A wide stray pulse and then the case's signal, with the tick at which that begins.
    fn after_stray_pulse(_: &Case, _: &[u8]) -> Option<(Self::Tape, u64)> {
        None
    }
    /// Whether the signal can have been written for `frame`.
    fn holds(&self, _: &Frame<'_>, _: &Case) -> bool {
        true
    }
}

fn text(bits: &Bits) -> String {
    bits.iter()
        .by_vals()
        .map(|bit| if bit { '1' } else { '0' })
        .collect()
}

impl Drawn for Bits {
    fn of(case: &Case) -> BitString {
        case.bits()
    }

    fn garbage(_: &Case, data: &[u8]) -> BitString {
        let spare = data.last().map_or(0, |last| usize::from(last % 8));
        Self::from_slice(data)[..data.len() * 8 - spare].to_bitvec()
    }

    fn fit(case: &mut Case) {
        if !case.is_sdlc() {
            case.parts.truncate(1);
        }
    }

    fn after_garbage(case: &Case) -> Option<Case> {
        case.is_sdlc().then(|| case.undamaged())
    }

    fn holds(&self, frame: &Frame<'_>, case: &Case) -> bool {
        let (line, own) = (text(self), text(&bits_of(frame, case.settings.fcs)));
        // The closing flag's zero may serve as the one that is due after five ones.
        let thrifty = own
            .strip_suffix("11111001111110")
            .map(|rest| format!("{rest}1111101111110"));
        match (case.is_plain(), case.is_sdlc()) {
            (false, _) => true,
            (true, true) => line.contains(&own) || thrifty.is_some_and(|own| line.contains(&own)),
            (true, false) => line == own,
        }
    }
}

impl Drawn for [Edge] {
    fn of(case: &Case) -> Vec<Edge> {
        case.edges()
    }

    fn garbage(case: &Case, data: &[u8]) -> Vec<Edge> {
        let rest = match case.settings.protocol {
            Protocol::Datacon => Noise::DATACON_REST,
            _ => Noise::REST,
        };
        case.noise().garbage(data, rest)
    }

    fn after_stray_pulse(case: &Case, data: &[u8]) -> Option<(Vec<Edge>, u64)> {
        let noise = case.noise().stray_pulse(&mut Choices(data));
        Some((
            <Self as Signal>::join(&noise, &case.edges()),
            noise.last()?.time,
        ))
    }

    fn after_garbage(case: &Case) -> Option<Case> {
        let mut case = case.undamaged();
        // A clock that garbage has pulled cannot be right at once through a long run of one level.
        if case.is_sdlc() && !case.is_clocked() {
            case.parts = vec![Part::plain()];
        }
        Some(case)
    }
}

/// Makes frames, a fault and garbage of `data`, and panics unless `decoder` obeys these rules:
///
/// 1. It reports the frames of an undamaged signal as good, and no others.
/// 2. Its result is the same for any split of its input, and after it has been finished.
/// 3. After garbage, it finds the next frames. In a waveform they follow a rest of 256 cells,
///    or for Datacon of 8192.
/// 4. A frame that it reports as good encodes back to the bits that it came from. This is checked
///    where the input is bits without a line code.
/// 5. A frame soon after a wide stray pulse in a waveform is found, or damage is reported in its
///    place. A decoder that reports no damaged frames at all is excused.
///
/// `frame` turns the decoder's output into a frame, or `None` if it is none. SDLC frames are of up
/// to 300 octets, or `settings.max_frame` if that has been set, and at most 8,192.
/// A waveform has `settings.period` ticks in a bit; without
/// that, a tick is 1/48 µs, the protocol has its usual rate, and SDLC has a clock wire.
/// For a protocol other than SDLC, a stream of bits is one frame.
#[track_caller]
pub fn check_decoder<D: Decoder<Input: Input>>(
    data: &[u8],
    settings: &Settings,
    mut decoder: D,
    frame: impl Fn(D::Output<'_>) -> Option<Frame<'static>>,
) {
    let mut choices = Choices(data);
    let sizes = [(); 6].map(|()| choices.below(256));
    let longest = longest_frame(settings, LONGEST);
    let mut case = Case::draw(settings, Fault::ALL, longest, &mut choices);
    D::Input::fit(&mut case);
    let garbage = D::Input::garbage(&case, choices.0);

    let keep = |output: D::Output<'_>, kept: &mut Vec<Frame<'static>>| kept.extend(frame(output));
    let good = |decoder: &mut D, signal: &D::Input| {
        let mut frames = decode_all(decoder, signal, keep);
        frames.retain(|frame| frame.status == Status::Ok);
        frames
    };
    let contents = |frames: &[Frame<'_>]| frames.iter().map(Frame::dump).collect::<Vec<_>>();

    let undamaged = D::Input::of(&case.undamaged());
    let found = contents(&good(&mut decoder, undamaged.as_ref()));
    assert_eq!(
        found,
        contents(&case.frames()),
        "an undamaged signal did not decode to its frames"
    );

    for signal in [D::Input::of(&case).as_ref(), garbage.as_ref()] {
        any_split(&mut decoder, signal, &sizes, keep);
        for frame in good(&mut decoder, signal) {
            assert!(
                signal.holds(&frame, &case),
                "a good frame is not in the input: {frame:?}"
            );
        }
    }

    let Some(next) = D::Input::after_garbage(&case) else {
        return;
    };
    let sent = contents(&next.frames());
    let signal = D::Input::join(garbage.as_ref(), D::Input::of(&next).as_ref());
    let found = contents(&good(&mut decoder, signal.as_ref()));
    assert!(
        found.ends_with(&sent),
        "after garbage it found {found:?}, which does not end in {sent:?}"
    );

    let Some((signal, begins)) = D::Input::after_stray_pulse(&next, choices.0) else {
        return;
    };
    let found = contents(&good(&mut decoder, signal.as_ref()));
    let mut reports_damage = |signal: &D::Input, from: u64| {
        decode_all(&mut decoder, signal, keep).iter().any(|frame| {
            frame.status != Status::Ok && frame.time.is_none_or(|time| time.end > from)
        })
    };
    assert!(
        found.ends_with(&sent)
            || reports_damage(signal.as_ref(), begins)
            || !reports_damage(D::Input::of(&next.a_bit_short()).as_ref(), 0),
        "after a wide stray pulse it found {found:?} and no damage, but {sent:?} were sent"
    );
}
