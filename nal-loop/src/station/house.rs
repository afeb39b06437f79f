//! The House Logic Unit, which answers a word while it passes.

use super::DeviceController;
use crate::{Command, Device, Field, House, HouseStatus, Layout, Request, Target, Word};

/// SI returns seven bits of a channel register, which is assumed to have no more.
const CHANNELS: u16 = 128;

/// One house on the ring: it repeats every bit, and ORs its answer in on the fly.
///
/// The paper names the remote and local modes without saying what they do. It is assumed that a
/// house in local mode answers DI and SI, and neither obeys nor acknowledges CO and DO.
#[derive(Clone, Debug)]
pub struct HouseLogicUnit<D> {
    house: House,
    layout: Layout,
    remote: bool,
    devices: [D; 8],
    channels: [u8; 8],
    /// The time slot of the next bit, and the bits before it.
    slot: u32,
    heard: Word,
    /// The request that this word's first 13 bits make of this house, and the bits to OR in.
    accepted: Option<(Request, Word)>,
    obeyed: Option<Request>,
}

impl<D: DeviceController> HouseLogicUnit<D> {
    /// The unit of `house` in remote mode, with channel 0 of each device selected.
    pub const fn new(house: House, devices: [D; 8]) -> Self {
        Self {
            house,
            layout: Layout::ASSUMED,
            remote: true,
            devices,
            channels: [0; 8],
            slot: 0,
            heard: Word(0),
            accepted: None,
            obeyed: None,
        }
    }

    /// Uses another layout than the assumed one.
    #[must_use]
    pub const fn with_layout(mut self, layout: Layout) -> Self {
        self.layout = layout;
        self
    }

    /// Switches between remote and local operation.
    pub const fn set_remote(&mut self, remote: bool) {
        self.remote = remote;
    }

    /// What SI would return for `device`.
    pub fn status(&self, device: Device) -> HouseStatus {
        let channel = self.channels[usize::from(device.get())];
        HouseStatus {
            house: self.house,
            device,
            remote: self.remote,
            channel,
        }
    }

    /// One of the device controllers.
    pub fn device_mut(&mut self, device: Device) -> &mut D {
        &mut self.devices[usize::from(device.get())]
    }

    /// Takes the next bit from the ring and gives the bit to send on in the same time slot.
    pub fn clock(&mut self, bit: bool) -> bool {
        let ours = self
            .accepted
            .is_some_and(|(_, answer)| answer.slot(self.slot));
        self.heard.0 += u32::from(bit) << (31 - self.slot);
        self.slot += 1;
        if self.slot == Field::Response.slots().start {
            self.accepted = self
                .addressed()
                .map(|request| (request, self.answer(request)));
        } else if self.slot == u32::BITS {
            self.obeyed = self.accepted.map(|(request, _)| self.complete(request));
            self.reset();
        }
        bit || ours
    }

    /// Drops an unfinished word. Call it when the burst clock stops.
    pub const fn reset(&mut self) {
        (self.slot, self.heard, self.accepted) = (0, Word(0), None);
    }

    /// Clocks a whole burst through.
    pub fn pass(&mut self, word: Word) -> Word {
        self.reset();
        let slots = 0..u32::BITS;
        Word(slots.fold(0, |out, slot| {
            out * 2 + u32::from(self.clock(word.slot(slot)))
        }))
    }

    /// What the last whole word made this house do, if anything.
    pub const fn obeyed(&self) -> Option<Request> {
        self.obeyed
    }

    fn addressed(&self) -> Option<Request> {
        // The later bits are still zeros, so a response bit from an earlier house does no harm.
        let request = self.layout.unpack(self.heard).ok()?;
        let ours = [Target::Aggregate, self.house.into()].contains(&request.target);
        (ours && (self.remote || request.command.is_input())).then_some(request)
    }

    fn answer(
        &mut self,
        Request {
            device, command, ..
        }: Request,
    ) -> Word {
        let status = self.status(device);
        let data = match command {
            Command::Di => self.device_mut(device).read(status.channel),
            Command::Si => self.layout.pack_status(status),
            Command::Co | Command::Do => 0,
        };
        self.layout.answer(command, data)
    }

    fn complete(&mut self, request: Request) -> Request {
        let data = self.layout.get(self.heard, Field::Data);
        let index = usize::from(request.device.get());
        match request.command {
            Command::Co => {
                self.channels[index] = (data % CHANNELS) as u8;
                self.devices[index].select(self.channels[index]);
            }
            Command::Do => self.devices[index].write(self.channels[index], data),
            Command::Di | Command::Si => return request,
        }
        Request { data, ..request }
    }
}
