//! The codes within the fields, none of which the paper's text gives.

use ringwire_codec::BitOrder;

use crate::{Command, Device, Error, Field, House, Request, Target, Word};

/// Every assumption about the word. Start from [`Layout::ASSUMED`] and change what you know better.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[cfg_attr(feature = "serde", derive(serde::Serialize, serde::Deserialize))]
#[cfg_attr(feature = "defmt", derive(defmt::Format))]
#[non_exhaustive]
pub struct Layout {
    /// The value of the sync bit.
    pub sync: bool,
    /// Which end of each field is sent first.
    pub order: BitOrder,
    /// Whether `commands` and `responses` name time slots, the first slot being the highest bit,
    /// so that `order` turns only the fields that are numbers.
    #[cfg_attr(feature = "serde", serde(default))]
    pub codes_by_slot: bool,
    /// The address of house 1; the others follow it.
    pub first_house: u8,
    /// The address of all houses at once.
    pub aggregate: u8,
    /// The command field for DI, CO, DO and SI.
    pub commands: [u8; 4],
    /// The response field for DI, CO and DO.
    pub responses: [u8; 3],
    /// Whether SI returns the house above the device in the upper data octet.
    pub status_house_first: bool,
    /// The value of SI's mode bit that means remote.
    pub remote: bool,
    /// Whether SI, like DI, must be sent with data bits of zero.
    pub status_sent_clear: bool,
    /// Whether the data of DO and CO returns unchanged.
    pub output_echoed: bool,
}

/// What a house returns for SI.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[cfg_attr(feature = "serde", derive(serde::Serialize, serde::Deserialize))]
#[cfg_attr(feature = "arbitrary", derive(arbitrary::Arbitrary))]
#[cfg_attr(feature = "defmt", derive(defmt::Format))]
pub struct HouseStatus {
    /// The house's hard-wired address.
    pub house: House,
    /// The device that was addressed.
    pub device: Device,
    /// Remote, not local, operation.
    pub remote: bool,
    /// The device's channel register; seven bits are sent.
    pub channel: u8,
}

impl Layout {
    /// Sync 1, MSB first, houses 1–24, aggregate 31, one-hot commands and responses in the
    /// paper's order, 1 for remote, and output data that returns unchanged.
    pub const ASSUMED: Self = Self {
        sync: true,
        order: BitOrder::Msb,
        codes_by_slot: false,
        first_house: 1,
        aggregate: 31,
        commands: [0b1000, 0b0100, 0b0010, 0b0001],
        responses: [0b100, 0b010, 0b001],
        status_house_first: true,
        remote: true,
        status_sent_clear: true,
        output_echoed: true,
    };

    const fn order_of(&self, field: Field) -> BitOrder {
        match field {
            Field::Command | Field::Response if self.codes_by_slot => BitOrder::Msb,
            _ => self.order,
        }
    }

    /// The value of one field of any word.
    pub const fn get(&self, word: Word, field: Field) -> u16 {
        self.order_of(field)
            .arrange(word.0 >> field.shift(), field.width()) as u16
    }

    /// `word` with one field replaced by as many low bits of `value` as fit.
    #[must_use]
    pub const fn set(&self, word: Word, field: Field, value: u16) -> Word {
        let bits = self.order_of(field).arrange(value as u32, field.width()) << field.shift();
        Word((word.0 & !field.mask()) + bits)
    }

    /// The word that the controller sends for `request`.
    pub fn pack(&self, request: Request) -> Word {
        [
            (Field::Sync, u16::from(self.sync)),
            (Field::House, self.address(request.target)),
            (Field::Device, request.device.get().into()),
            (
                Field::Command,
                self.commands[request.command as usize].into(),
            ),
            (Field::Data, request.data),
        ]
        .into_iter()
        .fold(Word(0), |word, (field, value)| self.set(word, field, value))
    }

    /// The request in a word as sent, or the first thing that is wrong with it.
    pub fn unpack(&self, word: Word) -> Result<Request, Error> {
        if word.slot(0) != self.sync {
            return Err(Error::Sync);
        }
        let (target, command) = (self.target(word)?, self.command(word)?);
        let (device, data) = (self.device(word)?, self.get(word, Field::Data));
        let clear = command == Command::Di || command == Command::Si && self.status_sent_clear;
        if target == Target::Aggregate && command.is_input() {
            Err(Error::Aggregate(command))
        } else if self.get(word, Field::Response) != 0 {
            Err(Error::Response)
        } else if clear && data != 0 {
            Err(Error::Data(command))
        } else {
            Ok(Request {
                target,
                device,
                command,
                data,
            })
        }
    }

    /// Whom a word addresses.
    pub fn target(&self, word: Word) -> Result<Target, Error> {
        match self.get(word, Field::House) as u8 {
            address if address == self.aggregate => Ok(Target::Aggregate),
            address => self.house_at(address).map(Target::House),
        }
    }

    /// The command in a word.
    pub fn command(&self, word: Word) -> Result<Command, Error> {
        let code = self.get(word, Field::Command) as u8;
        let mut commands = Command::ALL.into_iter();
        commands
            .find(|command| self.commands[*command as usize] == code)
            .ok_or(Error::Command(code))
    }

    /// The bits that the addressed house ORs into the word: its response bit, and `data` if
    /// `command` is an input.
    pub fn answer(&self, command: Command, data: u16) -> Word {
        let response = self
            .responses
            .get(command as usize)
            .map_or(0, |code| u16::from(*code));
        let word = self.set(Word(0), Field::Response, response);
        self.set(word, Field::Data, if command.is_input() { data } else { 0 })
    }

    /// The data that a house returns for SI.
    pub fn pack_status(&self, status: HouseStatus) -> u16 {
        let mode = u16::from(status.remote == self.remote) << 7;
        let addresses = self.status_addresses(
            self.address(status.house.into()),
            status.device.get().into(),
        );
        addresses + mode + u16::from(status.channel & 0x7f)
    }

    /// Reads the data returned for SI.
    pub fn unpack_status(&self, data: u16) -> Result<HouseStatus, Error> {
        let [high, low] = data.to_be_bytes();
        let (house, device) = if self.status_house_first {
            (high >> 3, high & 7)
        } else {
            (high & 31, high >> 5)
        };
        Ok(HouseStatus {
            house: self.house_at(house)?,
            device: Device::new(device)?,
            remote: (low >> 7 == 1) == self.remote,
            channel: low & 0x7f,
        })
    }

    pub(crate) fn status_addresses(&self, house: u16, device: u16) -> u16 {
        let house = house & 31;
        if self.status_house_first {
            (house << 11) + (device << 8)
        } else {
            (device << 13) + (house << 8)
        }
    }

    fn device(&self, word: Word) -> Result<Device, Error> {
        Device::new(self.get(word, Field::Device) as u8)
    }

    fn address(&self, target: Target) -> u16 {
        match target {
            Target::House(house) => u16::from(self.first_house) + u16::from(house.get()) - 1,
            Target::Aggregate => self.aggregate.into(),
        }
    }

    fn house_at(&self, address: u8) -> Result<House, Error> {
        let number = (address + 1).saturating_sub(self.first_house);
        House::new(number).map_err(|_| Error::House(address))
    }
}

impl Default for Layout {
    fn default() -> Self {
        Self::ASSUMED
    }
}
