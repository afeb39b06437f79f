//! The state of a dump's variables, and the changes that new values make.

use std::{collections::HashMap, hash::BuildHasher, ops::RangeInclusive};

use foldhash::fast::{FixedState, RandomState};
use ringwire_codec::{Change, Level};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Kind {
    Bit,
    Bus,
    Real,
}

struct Wire {
    kind: Kind,
    wanted: bool,
    /// Whether any of its bits has a channel of its own.
    tapped: bool,
    level: Option<Level>,
    /// The level before the instant of the latest change.
    before: Option<Level>,
    /// Where among the changes of that instant it is.
    slot: u32,
    instant: u64,
}

#[derive(Default)]
struct Bus {
    /// The indices of the leftmost and the rightmost bit.
    range: (i32, i32),
    is_number: bool,
    /// The place from the right, and the channel, of each bit that was asked for.
    taps: Vec<(usize, usize)>,
    /// A hash of the value, which is all that counting its changes needs.
    value: u64,
    values: u64,
}

const IGNORED: u32 = u32::MAX - 1;
const UNKNOWN: u32 = u32::MAX;

/// Every variable, indexed as its channel is.
#[derive(Default)]
pub(crate) struct Wires {
    /// The identifiers of one or two ASCII characters, which are all that most files have.
    short: Vec<u32>,
    long: HashMap<Box<[u8]>, u32, RandomState>,
    wires: Vec<Wire>,
    buses: Vec<Bus>,
    /// Counts the instants, of which the latest is still open.
    instant: u64,
    /// Where the open instant's changes begin in the output.
    open: usize,
    /// Those changes between two blocks, since a later value may yet revise them.
    held: Vec<Change>,
    revised: bool,
}

/// The level of a Verilog or `std_logic` letter: `Some(None)` for one that says nothing.
#[inline(always)]
pub(crate) const fn letter(c: u8) -> Option<Option<Level>> {
    match c {
        b'0' | b'l' | b'L' => Some(Some(Level::Low)),
        b'1' | b'h' | b'H' => Some(Some(Level::High)),
        b'x' | b'X' | b'z' | b'Z' | b'u' | b'U' | b'w' | b'W' | b'-' => Some(None),
        _ => None,
    }
}

#[inline(always)]
fn short_index(id: &[u8]) -> Option<usize> {
    match *id {
        [a @ ..128] => Some(a.into()),
        [a @ ..128, b @ 1..128] => Some(usize::from(b) << 7 | usize::from(a)),
        _ => None,
    }
}

impl Wires {
    /// The channel of an identifier; an index past the last if it is declared but has none.
    #[inline(always)]
    pub fn lookup(&self, id: &[u8]) -> Option<usize> {
        let index = match short_index(id) {
            Some(index) => *self.short.get(index)?,
            None => *self.long.get(id)?,
        };
        (index != UNKNOWN).then_some(index as usize)
    }

    pub fn add(&mut self, id: &[u8], kind: Kind, range: (i32, i32), is_number: bool) {
        self.name(id, self.wires.len() as u32);
        self.push(
            kind,
            Bus {
                range,
                is_number,
                ..Bus::default()
            },
        );
    }

    pub fn ignore(&mut self, id: &[u8]) {
        self.name(id, IGNORED);
    }

    fn name(&mut self, id: &[u8], wire: u32) {
        if let Some(index) = short_index(id) {
            self.short.resize(self.short.len().max(index + 1), UNKNOWN);
            self.short[index] = wire;
        } else {
            self.long.insert(id.into(), wire);
        }
    }

    fn push(&mut self, kind: Kind, bus: Bus) {
        self.wires.push(Wire {
            kind,
            wanted: true,
            tapped: false,
            level: None,
            before: None,
            slot: 0,
            instant: u64::MAX,
        });
        self.buses.push(bus);
    }

    pub fn select(&mut self, wanted: &[bool]) {
        for (wire, &wanted) in self.wires.iter_mut().zip(wanted) {
            wire.wanted = wanted;
        }
    }

    pub fn tap(&mut self, bus: usize, bit: i64, channel: usize) -> bool {
        let (left, right) = self.buses[bus].range;
        let exists = self.wires[bus].kind != Kind::Real
            && (left.min(right).into()..=left.max(right).into()).contains(&bit);
        if exists {
            // Differences have channels too, which are no wires of the file.
            while self.wires.len() < channel {
                self.push(Kind::Real, Bus::default());
            }
            self.wires[bus].tapped = true;
            self.buses[bus]
                .taps
                .push((bit.abs_diff(right.into()) as usize, channel));
            self.push(Kind::Bit, Bus::default());
        }
        exists
    }

    pub fn bus_bits(&self, bus: usize) -> Option<RangeInclusive<i32>> {
        let &Bus {
            range: (left, right),
            is_number,
            ..
        } = self.buses.get(bus)?;
        (self.wires[bus].kind == Kind::Bus && !is_number).then(|| left.min(right)..=left.max(right))
    }

    pub fn bus_edges(&self, bus: usize) -> Option<u64> {
        (self.wires.get(bus)?.kind == Kind::Bus).then(|| self.buses[bus].values.saturating_sub(1))
    }

    /// The kind of a wire that is wanted.
    #[inline(always)]
    pub fn wanted(&self, index: usize) -> Option<Kind> {
        self.wires
            .get(index)
            .filter(|wire| wire.wanted)
            .map(|wire| wire.kind)
    }

    /// Takes a value of one or more letters.
    #[inline(always)]
    pub fn assign(&mut self, index: usize, value: &[u8], time: u64, out: &mut Vec<Change>) {
        match self.wanted(index) {
            Some(Kind::Bit) => self.set(index, value.last().and_then(|&c| letter(c)?), time, out),
            Some(Kind::Bus) => self.count(index, value),
            _ => {}
        }
        if self.wires.get(index).is_some_and(|wire| wire.tapped) {
            self.assign_bits(index, value, time, out);
        }
    }

    /// Takes the value 0 or 1.
    #[inline(always)]
    pub fn assign_level(&mut self, index: usize, high: bool, time: u64, out: &mut Vec<Change>) {
        match self.wires.get(index) {
            Some(wire) if wire.kind == Kind::Bit && !wire.tapped => {
                if wire.wanted {
                    self.set(index, Some(high.into()), time, out);
                }
            }
            _ => self.assign(index, &[b'0' + u8::from(high)], time, out),
        }
    }

    fn assign_bits(&mut self, bus: usize, value: &[u8], time: u64, out: &mut Vec<Change>) {
        for tap in 0..self.buses[bus].taps.len() {
            let (place, channel) = self.buses[bus].taps[tap];
            // A short value is extended with zeros, unless it starts with an unknown.
            let level = match value.iter().nth_back(place) {
                Some(&c) => letter(c).flatten(),
                None => value.first().and_then(|&c| letter(c)?).map(|_| Level::Low),
            };
            self.set(channel, level, time, out);
        }
    }

    fn count(&mut self, index: usize, value: &[u8]) {
        if value.iter().any(|&c| matches!(letter(c), Some(Some(_)))) {
            let digits = &value[value.iter().take_while(|&&c| c == b'0').count()..];
            let hash = FixedState::default().hash_one(digits);
            let bus = &mut self.buses[index];
            bus.values += u64::from(bus.values == 0 || bus.value != hash);
            bus.value = hash;
        }
    }

    #[inline(always)]
    fn set(&mut self, index: usize, level: Option<Level>, time: u64, out: &mut Vec<Change>) {
        let wire = &mut self.wires[index];
        let Some(level) = level.filter(|&level| Some(level) != wire.level) else {
            return;
        };
        if wire.instant == self.instant {
            out[self.open + wire.slot as usize].level = level;
            self.revised = true;
        } else {
            (wire.instant, wire.before) = (self.instant, wire.level);
            wire.slot = (out.len() - self.open) as u32;
            out.push(Change {
                time,
                channel: index as u32,
                level,
            });
        }
        wire.level = Some(level);
    }

    /// Starts a block's changes with those of the open instant.
    pub fn resume(&mut self, out: &mut Vec<Change>) {
        out.append(&mut self.held);
        self.open = 0;
    }

    /// Ends a block's changes. If `more` values are to come, those of the open instant are held back.
    pub fn suspend(&mut self, out: &mut Vec<Change>, more: bool) {
        if !more {
            self.settle(out);
        }
        self.held.extend(out.drain(self.open..));
    }

    pub fn holds_changes(&self) -> bool {
        !self.held.is_empty()
    }

    /// Ends an instant. A wire that came back to where it was, in no time, has not changed.
    #[inline(always)]
    pub fn settle(&mut self, out: &mut Vec<Change>) {
        if self.revised {
            self.drop_undone(out);
        }
        self.instant += 1;
        self.open = out.len();
    }

    #[cold]
    fn drop_undone(&mut self, out: &mut Vec<Change>) {
        let mut changes = out.split_off(self.open);
        changes.retain(|change| self.wires[change.channel as usize].before != Some(change.level));
        out.append(&mut changes);
        self.revised = false;
    }
}
