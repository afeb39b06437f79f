//! The SDLC deframer and framer in memory, beside DAHDI, spandsp and libosmocore.

use ringwire_bench::{
    ours,
    peers::{DAHDI, OSMOCORE, Peer, SPANDSP},
    race::{Contender, memcpy, race},
    tally::Tally,
    traffic::{self, LENGTHS, Payloads},
};
use ringwire_sdlc::Backend;

use crate::report::{self, Target, Times};

/// The speed to reach at each of [`LENGTHS`], as a multiple of DAHDI's.
pub const DEFRAMING_TARGETS: [f64; 4] = [2.0, 4.0, 6.0, 8.0];

const SIZE: usize = 4 << 20;
const ROUNDS: usize = 7;
const PEERS: [Peer; 3] = [DAHDI, SPANDSP, OSMOCORE];

pub fn run() {
    let best = Backend::best();
    let backends: Vec<_> = Backend::available().collect();

    begin("Deframing with the FCS checked, in Gbit/s of line");
    for (len, goal) in LENGTHS.into_iter().zip(DEFRAMING_TARGETS) {
        let payloads = Payloads::new(len, SIZE);
        let target = |backend| match backend {
            _ if backend == best => Target::Faster(goal),
            Backend::PORTABLE if len >= 32 => Target::Faster(1.5),
            _ => Target::None,
        };
        let entries: Vec<_> = backends
            .iter()
            .rev()
            .map(|&backend| (backend, target(backend)))
            .collect();
        deframe(
            &format!("{len} octets"),
            &payloads.line(),
            payloads.tally(),
            len,
            &entries,
        );
    }
    let entries: Vec<_> = backends
        .iter()
        .rev()
        .map(|&backend| (backend, Target::Faster(1.0)))
        .collect();
    for (name, line) in [
        ("All ones", vec![0xff; SIZE]),
        ("Only flags", vec![0x7e; SIZE]),
        ("Noise", traffic::random(SIZE)),
    ] {
        // One good frame at the end shows that each contender got that far.
        let last = Payloads::new(32, 36);
        let line = [&line[..], &[0xff, 0xff, 0x7e, 0x7e], &last.line()].concat();
        deframe(name, &line, last.tally(), last.len, &entries);
    }

    begin("Framing with the FCS computed, in Gbit/s of line");
    for len in LENGTHS {
        frame(&Payloads::new(len, SIZE), &backends);
    }
}

fn begin(title: &str) {
    let figures = [
        "ringwire",
        "DAHDI",
        "spandsp",
        "libosmocore",
        "Over DAHDI",
        "Target",
        "Of `memcpy`",
    ];
    report::begin(title, &["Data", "Back end"], &figures);
}

fn deframe(name: &str, line: &[u8], expected: Tally, len: usize, entries: &[(Backend, Target)]) {
    let mut contenders = vec![memcpy(line)];
    for &(backend, _) in entries {
        contenders.push(Box::new(move || {
            assert_eq!(ours::deframe(backend, line), expected, "{name}")
        }));
    }
    for peer in PEERS.iter().filter(|peer| len <= peer.longest) {
        let line = peer.reorder(line);
        contenders.push(Box::new(move || {
            assert_eq!(peer.deframe(&line), expected, "{} on {name}", peer.name)
        }));
    }
    let labels = entries
        .iter()
        .map(|(backend, target)| (backend.name().to_owned(), *target));
    print(
        name,
        line.len(),
        len,
        labels.collect(),
        &race(ROUNDS, &mut contenders),
    );
}

type Frame = fn(Backend, &Payloads, &mut [u8]) -> usize;

fn frame(payloads: &Payloads, backends: &[Backend]) {
    let expected = payloads.line();
    let best = Backend::best();
    let mut entries: Vec<(String, Target, Backend, Frame)> = Vec::new();
    for &backend in backends.iter().rev() {
        let target = if backend == best {
            Target::Faster(3.0)
        } else {
            Target::None
        };
        entries.push((backend.name().to_owned(), target, backend, ours::frame));
    }
    entries.push((
        format!("{}, a call a frame", best.name()),
        Target::None,
        best,
        ours::frame_each,
    ));

    let mut contenders: Vec<Contender<'_>> = vec![memcpy(&expected)];
    for &(ref label, _, backend, frame) in &entries {
        let mut line = vec![0; payloads.room_needed()];
        frame(backend, payloads, &mut line);
        assert!(
            line.starts_with(&expected),
            "{label} and DAHDI frame differently"
        );
        contenders.push(Box::new(move || _ = frame(backend, payloads, &mut line)));
    }
    for peer in PEERS.iter().filter(|peer| payloads.len <= peer.longest) {
        // The peers differ in how many flags they send, so it is the frames that are compared.
        let mut line = vec![0; payloads.room_needed()];
        let size = peer.frame(payloads, &mut line);
        let heard = ours::deframe(best, &peer.reorder(&line[..size]));
        assert_eq!(
            heard,
            payloads.tally(),
            "{} framing {} octets",
            peer.name,
            payloads.len
        );
        contenders.push(Box::new(move || _ = peer.frame(payloads, &mut line)));
    }
    let labels = entries
        .into_iter()
        .map(|(label, target, ..)| (label, target))
        .collect();
    print(
        &format!("{} octets", payloads.len),
        expected.len(),
        payloads.len,
        labels,
        &race(ROUNDS, &mut contenders),
    );
}

/// Prints a row for each of `labels`. `times` are those of `memcpy`, of the labels, and of the peers
/// that can take frames of `len` octets.
fn print(name: &str, size: usize, len: usize, labels: Vec<(String, Target)>, times: &[f64]) {
    let rate = |seconds: &f64| format!("{:.2}", size as f64 * 8e-9 / seconds);
    let (ours, theirs) = times[1..].split_at(labels.len());
    let mut rates = theirs.iter().map(rate);
    let mut peers = PEERS.map(|peer| {
        if len <= peer.longest {
            rates.next().unwrap_or_default()
        } else {
            "too long".to_owned()
        }
    });
    let mut name = name.to_owned();
    for ((label, target), &ours) in labels.into_iter().zip(ours) {
        let times = Times {
            ours,
            baseline: theirs[0],
            memcpy: times[0],
        };
        // What is common to the rows of one race stands in the first.
        let (name, peers) = (std::mem::take(&mut name), std::mem::take(&mut peers));
        report::row(
            [name, label, rate(&ours)]
                .into_iter()
                .chain(peers)
                .chain(times.cells(target)),
        );
    }
}
