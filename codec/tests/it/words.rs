//! NRZI and the scrambler work on words and blocks. They must agree with loops over bits.

use ringwire_codec::{
    Bits, Decoder, Descrambler, Encoder, NrziDecoder, NrziEncoder, Scrambler, bitvec::prelude::*,
};

/// Lengths in bits: inside an octet, inside a word, and over several blocks of each size.
const LENGTHS: [usize; 7] = [0, 3, 61, 64, 200, 5000, 140_001];

/// Calls `code` on pieces of a random line, at each length, and compares it with `rule`, which
/// gives a bit from those that went in, up to that bit, and those that came out before it.
#[track_caller]
fn assert_follows(
    mut code: impl FnMut(&Bits, &mut dyn FnMut(&Bits)),
    rule: impl Fn(&[bool], &[bool]) -> bool,
) {
    let mut octets = vec![0; LENGTHS.iter().sum::<usize>().div_ceil(8)];
    fastrand::Rng::with_seed(1983).fill(&mut octets);
    let mut coded = BitVec::<u8, Lsb0>::new();
    let mut rest = Bits::from_slice(&octets);
    for len in LENGTHS.into_iter().chain([7]) {
        let (piece, later) = rest.split_at(len);
        code(piece, &mut |bits| coded.extend_from_bitslice(bits));
        rest = later;
    }
    assert_eq!(coded.len(), octets.len() * 8);

    let unpack = |octets: &[u8]| -> Vec<bool> {
        (0..octets.len() * 8)
            .map(|n| octets[n / 8] >> (n % 8) & 1 == 1)
            .collect()
    };
    let (input, output) = (unpack(&octets), unpack(coded.as_raw_slice()));
    for (place, &bit) in output.iter().enumerate() {
        assert_eq!(bit, rule(&input[..=place], &output[..place]), "bit {place}");
    }
}

/// The bit that is `places` from the end, counting the last as 1, or `initial` before the stream.
fn back(bits: &[bool], places: usize, initial: bool) -> bool {
    bits.len()
        .checked_sub(places)
        .map_or(initial, |place| bits[place])
}

fn nrzi_level(bits: &[bool], levels: &[bool]) -> bool {
    back(bits, 1, true) == back(levels, 1, true)
}

fn nrzi_bit(levels: &[bool], _: &[bool]) -> bool {
    back(levels, 1, true) == back(levels, 2, true)
}

fn scrambled(bits: &[bool], line: &[bool]) -> bool {
    back(bits, 1, false) ^ back(line, 12, false) ^ back(line, 17, false)
}

fn descrambled(line: &[bool], _: &[bool]) -> bool {
    back(line, 1, false) ^ back(line, 13, false) ^ back(line, 18, false)
}

#[test]
fn a_zero_changes_an_nrzi_level_and_a_one_keeps_it() {
    let (mut encoder, mut decoder) = (NrziEncoder::new(), NrziDecoder::new());
    assert_follows(|bits, sink| encoder.encode(bits, sink), nrzi_level);
    assert_follows(|levels, sink| decoder.decode(levels, sink), nrzi_bit);
}

#[test]
fn the_scrambler_adds_the_line_twelve_and_seventeen_bits_back() {
    let (mut scrambler, mut descrambler) = (Scrambler::g3ruh(), Descrambler::g3ruh());
    assert_follows(|bits, sink| scrambler.encode(bits, sink), scrambled);
    assert_follows(|line, sink| descrambler.decode(line, sink), descrambled);
}

/// Codes each piece in turns of three single bits, an octet and a batch, by the layer's `$batch`.
macro_rules! mixing {
    ($layer:expr, $batch:ident) => {{
        let mut layer = $layer;
        move |piece: &Bits, sink: &mut dyn FnMut(&Bits)| {
            for turn in piece.chunks(3 + 8 + 10) {
                let (bits, rest) = turn.split_at(turn.len().min(3));
                for bit in bits.iter().by_vals() {
                    sink(&Bits::from_element(&layer.push_bit(bit).into())[..1]);
                }
                let (octet, rest) = rest.split_at(if rest.len() < 8 { 0 } else { 8 });
                if !octet.is_empty() {
                    sink(Bits::from_element(&layer.push_octet(octet.load_le())));
                }
                layer.$batch(rest, &mut *sink);
            }
        }
    }};
}

#[test]
fn bits_octets_and_batches_may_be_mixed() {
    assert_follows(mixing!(NrziEncoder::new(), encode), nrzi_level);
    assert_follows(mixing!(NrziDecoder::new(), decode), nrzi_bit);
    assert_follows(mixing!(Scrambler::g3ruh(), encode), scrambled);
    assert_follows(mixing!(Descrambler::g3ruh(), decode), descrambled);
}

#[test]
fn a_finished_decoder_forgets_the_line() {
    fn after_finishing(
        mut decoder: impl for<'a> Decoder<Input = Bits, Output<'a> = &'a Bits>,
    ) -> BitVec<u8> {
        decoder.decode(Bits::from_slice(&[0x55; 4]), |_| {});
        decoder.finish(|_| {});
        let mut bits = BitVec::new();
        decoder.decode(Bits::from_slice(&[0x01, 0, 0]), |piece| {
            bits.extend_from_bitslice(piece)
        });
        bits
    }
    assert_eq!(
        after_finishing(NrziDecoder::new()).as_raw_slice(),
        [0xfd, 0xff, 0xff]
    );
    assert_eq!(
        after_finishing(Descrambler::g3ruh()).as_raw_slice(),
        [0x01, 0x10, 0x02]
    );
}

#[test]
fn a_long_input_is_passed_on_in_few_pieces_and_a_short_one_needs_no_large_block() {
    let pieces = |octets: usize| {
        let mut pieces = 0;
        NrziDecoder::new().decode(Bits::from_slice(&vec![0; octets]), |_| pieces += 1);
        pieces
    };
    assert_eq!(pieces(1024), 4);
    assert_eq!(pieces(65536), if usize::BITS == 64 { 4 } else { 256 });
}
