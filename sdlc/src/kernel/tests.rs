//! Each primitive of each back end against a loop over bits.
//!
//! A primitive that stopped early would cost only speed, so only these tests can tell.

extern crate std;

use std::{format, vec, vec::Vec};

use proptest::{collection::vec, prelude::*};
use ringwire_codec::Bits;

use super::{
    Backend, Job, Kernel,
    wide::{FLAGS_A_STEP, Survey, Wide},
};
use crate::{Fcs, packer::Packer};

/// Runs a block on every back end, as `$kernel`, with the lanes of its vectors and a slice of octets.
macro_rules! on_every_kernel {
    (|$kernel:ident, $lanes:ident, $octets:ident| $check:block) => {{
        struct Check<'a>(&'a [u8], usize);
        impl Job for Check<'_> {
            type Output = ();
            fn run(self, $kernel: impl Kernel) {
                let Self($octets, $lanes) = self;
                $check
            }
        }
        Backend::available().for_each(|backend| backend.run(Check(&$octets, lanes(backend))));
    }};
}

fn lanes(backend: Backend) -> usize {
    match backend.name() {
        "portable" => 1,
        "bmi2" | "plain4" => 4,
        "avx512" | "plain8" => 8,
        other => panic!("how wide is {other}?"),
    }
}

fn unpack(octets: &[u8]) -> Vec<bool> {
    Bits::from_slice(octets).iter().by_vals().collect()
}

/// Each bit of `octets`, with the number of ones just before it.
fn with_ones(octets: &[u8]) -> impl Iterator<Item = (bool, usize)> {
    let counted = |ones: &mut usize, bit| {
        Some((
            bit,
            std::mem::replace(ones, if bit { *ones + 1 } else { 0 }),
        ))
    };
    unpack(octets).into_iter().scan(0, counted)
}

/// The bits of `line` after its first octet, less the inserted zeros.
fn cleaned(line: &[u8]) -> Vec<bool> {
    with_ones(line)
        .skip(8)
        .filter(|&bit| bit != (false, 5))
        .map(|(bit, _)| bit)
        .collect()
}

fn written(mut packer: Packer, mut buffer: Vec<u8>) -> Vec<bool> {
    packer.push(&mut buffer, 0, 0);
    unpack(&buffer)[..packer.len as usize].to_vec()
}

/// `count` frames of `len` octets on the line.
fn frames(len: core::ops::Range<usize>, count: usize) -> impl Strategy<Value = Vec<u8>> {
    vec(vec(any::<u8>(), len), count).prop_map(|frames| {
        let mut line = Bits::empty().to_bitvec();
        let mut framer = crate::Framer::new(Fcs::Crc16).with_backend(Backend::PORTABLE);
        framer.encode_all(frames, |bits| line.extend_from_bitslice(bits));
        line.set_uninitialized(false);
        line.into_vec()
    })
}

#[test]
fn every_kernel_computes_the_crc_of_any_length() {
    let octets: Vec<u8> = (0..900u32).map(|n| (n * n * 73 + n / 3) as u8).collect();
    on_every_kernel!(|kernel, _lanes, octets| {
        for fcs in [Fcs::None, Fcs::Crc16, Fcs::Crc32] {
            let preset = 0x1971_1983 & fcs.ones();
            let mut register = preset;
            for (len, &next) in octets.iter().enumerate() {
                assert_eq!(
                    kernel.crc(fcs, preset, &octets[..len]),
                    register,
                    "{fcs:?} of {len}"
                );
                register = fcs.shift_bits(register, next, 8);
            }
        }
    });
}

#[test]
fn the_fastest_back_end_that_the_cpu_has_is_chosen() {
    let names: Vec<_> = Backend::native().map(Backend::name).collect();
    assert_eq!(names, ["portable", "bmi2", "avx512"][..names.len()]);
    assert_eq!(Some(&Backend::best().name()), names.last());
    #[cfg(all(target_arch = "x86_64", target_feature = "sse2"))]
    // Of the CPUs with a slow PEXT, none has this.
    if std::is_x86_feature_detected!("vpclmulqdq") {
        assert_ne!(Backend::best(), Backend::PORTABLE);
    }
    // Every CPU with these has all that the widest back end needs, and a fast PEXT.
    #[cfg(all(target_arch = "x86_64", target_feature = "sse2"))]
    if std::is_x86_feature_detected!("avx512vbmi2") && std::is_x86_feature_detected!("vpclmulqdq") {
        assert_eq!(Backend::best().name(), "avx512");
    }
}

fn packed(text: &str) -> Vec<u8> {
    let mut line = Bits::empty().to_bitvec();
    line.extend(text.chars().map(|digit| digit == '1'));
    line.resize(64 * 8, false);
    line.into_vec()
}

#[test]
fn a_survey_stops_before_a_step_with_more_than_32_flags() {
    for flags in [FLAGS_A_STEP, FLAGS_A_STEP + 1] {
        let line = packed(&("0".repeat(8) + &*"001111110".repeat(flags)));
        let line = [&[flags as u8], &line[..]].concat();
        on_every_kernel!(|kernel, lanes, line| {
            let Some(wide) = kernel.wide() else { return };
            let flags = usize::from(line[0]);
            // A step of four lanes is too short to hold as many.
            let crowded = flags > 32 && lanes == 8;
            let found = wide.survey(&line[1..], &mut Survey::new());
            assert_eq!(found, if crowded { 0 } else { flags });
        });
    }
}

#[test]
fn a_survey_stops_before_seven_ones_or_a_flag_after_five() {
    // With each text, the bit of it or of the flag after it that is the first out of the ordinary.
    for (text, unusual) in [
        ("011110", None),
        ("0111110", None),
        ("01111111", Some(7)),
        ("011111", Some(13)),
        ("0111111", Some(14)),
    ] {
        for zeros in 0..400 {
            let line = packed(&format!(
                "00000000011111100{}{text}01111110",
                "0".repeat(zeros)
            ));
            let window = unusual.map_or(u8::MAX, |bit| ((9 + zeros + bit) / 56) as u8);
            let line = [
                &[
                    window,
                    (text == "0111111").into(),
                    ((9 + zeros + 7) / 56) as u8,
                ],
                &line[..],
            ]
            .concat();
            on_every_kernel!(|kernel, lanes, line| {
                let Some(wide) = kernel.wide() else { return };
                let &[unusual, shares_a_zero, shared, ..] = line else {
                    unreachable!()
                };
                let step = |window| usize::from(window) / lanes;
                let flags = match unusual {
                    u8::MAX => 2,
                    _ if step(unusual) == 0 => 0,
                    _ => 1 + usize::from(shares_a_zero == 1 && step(shared) < step(unusual)),
                };
                assert_eq!(wide.survey(&line[3..], &mut Survey::new()), flags);
            });
        }
    }
}

#[test]
fn vectors_insert_until_sixteen_ones_end_a_group_or_it_needs_nine_zeros() {
    // The groups of a step begin at octets 2, 8, 14 and so on.
    let eight = [0xff, 0xff, 0xff, 0xff, 0xff, 0x0e];
    let nine = [0xff, 0xff, 0xff, 0xff, 0xff, 0x1f];
    let endless = [0, 0, 0, 0, 0xff, 0xff];
    for (group, stops) in [(eight, false), (nine, true), (endless, true)] {
        for number in 0..8 {
            let mut octets = [0; 65];
            octets[2 + 6 * number..][..6].copy_from_slice(&group);
            octets[64] = if stops { number as u8 } else { 8 };
            on_every_kernel!(|kernel, lanes, octets| {
                let Some(wide) = kernel.wide() else { return };
                let taken = wide.insert(octets, octets, &mut Packer::default(), &mut [0; 128]);
                assert_eq!(taken, usize::from(octets[64]) / lanes * lanes * 6);
            });
        }
    }
}

#[test]
fn every_back_end_but_the_portable_one_has_vector_steps() {
    struct IsWide;
    impl Job for IsWide {
        type Output = bool;
        fn run(self, kernel: impl Kernel) -> bool {
            kernel.wide().is_some()
        }
    }
    for backend in Backend::available() {
        assert_eq!(backend.run(IsWide), backend != Backend::PORTABLE);
    }
}

#[test]
fn every_width_can_be_run_on_any_cpu() {
    let names: Vec<_> = Backend::available().map(Backend::name).collect();
    assert!(names.ends_with(&["plain4", "plain8"]), "{names:?}");
}

#[test]
fn every_kernel_takes_a_short_frame_from_any_bit() {
    let octets: Vec<u8> = (0..80u32).map(|n| (n * n * 91 + n / 5) as u8).collect();
    on_every_kernel!(|kernel, _lanes, octets| {
        let Some(wide) = kernel.wide() else { return };
        let mut survey = Survey::new();
        survey.clean[..octets.len()].copy_from_slice(octets);
        let bits = unpack(octets);
        for fcs in [Fcs::Crc16, Fcs::Crc32] {
            for (from, count) in (0..17).flat_map(|from| (0..64).map(move |count| (from, count))) {
                let mut to = [0; 64];
                let register = wide.take(fcs, &survey, from, count, &mut to);
                let wanted = &bits[from..][..count * 8];
                assert_eq!(unpack(&to[..count]), wanted);
                let shift = |register, &bit| fcs.shift_bits(register, u8::from(bit), 1);
                assert_eq!(register, wanted.iter().fold(fcs.ones(), shift));
            }
        }
    });
}

#[test]
fn a_back_end_can_be_forced() {
    let framer = crate::Framer::new(Fcs::Crc16).with_backend(Backend::PORTABLE);
    let deframer = crate::Deframer::new([0; 4], Fcs::Crc16).with_backend(Backend::PORTABLE);
    for state in [format!("{framer:?}"), format!("{deframer:?}")] {
        assert!(state.contains("Backend(Portable)"), "{state}");
    }
}

proptest! {
    #![proptest_config(ProptestConfig { cases: 24, max_shrink_time: 1000, failure_persistence: None, ..ProptestConfig::default() })]

    #[test]
    fn collecting_goes_on_until_six_ones(line in frames(0..300, 2)) {
        on_every_kernel!(|kernel, _lanes, line| {
            let stop = with_ones(line).skip(8).position(|(_, ones)| ones == 6).unwrap();
            let (mut body, mut buffer) = (Packer::default(), vec![0xa5; 400]);
            let taken = kernel.collect(line, &mut body, &mut buffer);
            assert_eq!(taken, stop / 56 * 7);
            assert_eq!(written(body, buffer), cleaned(&line[..=taken]));
        });
    }

    #[test]
    fn a_survey_finds_every_flag(line in frames(2..20, 30)) {
        on_every_kernel!(|kernel, lanes, line| {
            let Some(wide) = kernel.wide() else { return };
            let mut survey = Survey::new();
            let count = wide.survey(line, &mut survey);
            let surveyed = &line[..=(line.len() - lanes) / (7 * lanes) * (7 * lanes)];
            let (mut flags, mut clean) = (Vec::new(), 0);
            for (on_line, bit) in (1..).zip(with_ones(surveyed).skip(8)) {
                clean += u16::from(bit != (false, 5));
                flags.extend((bit == (false, 6)).then_some((on_line, clean)));
            }
            let recorded: Vec<_> = survey.on_line.into_iter().zip(survey.in_clean).take(count).collect();
            let follows = |flag: &(u16, u16)| flags.iter().any(|before| before.0 + 8 == flag.0);
            let needed = flags.iter().filter(|flag| !follows(flag));
            assert!(needed.eq(&recorded));
            let whole = usize::from(clean) / 8;
            assert_eq!(unpack(&survey.clean[..whole]), cleaned(surveyed)[..whole * 8]);
        });
    }

    #[test]
    fn inserting_goes_on_while_runs_of_ones_are_short(octets in vec(0..0xffu8, 0..300)) {
        on_every_kernel!(|kernel, lanes, octets| {
            let Some(wide) = kernel.wide() else { return };
            let (mut line, mut buffer) = (Packer::default(), vec![0xa5; 500]);
            let taken = wide.insert(octets, octets, &mut line, &mut buffer);
            assert_eq!(taken, octets.len().saturating_sub(2 * lanes) / (6 * lanes) * (6 * lanes));
            let bits = with_ones(octets).skip(16).take(taken * 8);
            let stuffed = bits.flat_map(|(bit, ones)| [bit, false].into_iter().take(1 + usize::from(bit && ones % 5 == 4)));
            assert!(stuffed.eq(written(line, buffer)));
        });
    }
}
