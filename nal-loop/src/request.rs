//! What the controller may ask, as types that cannot hold anything else.

/// Why something is not a legal request.
#[derive(Clone, Copy, Debug, PartialEq, Eq, thiserror::Error)]
#[cfg_attr(feature = "defmt", derive(defmt::Format))]
#[non_exhaustive]
pub enum Error {
    /// The first bit is not the sync bit.
    #[error("the first bit is not the sync bit")]
    Sync,
    /// The number is none of the 24 houses.
    #[error("{0} is none of the 24 houses")]
    House(u8),
    /// The number does not fit the three device bits.
    #[error("device {0} is not between 0 and 7")]
    Device(u8),
    /// The four command bits are no command.
    #[error("command bits {0:04b} are not DI, CO, DO or SI")]
    Command(u8),
    /// Only CO and DO may go to every house.
    #[error("{} may not go to the aggregate address", .0.name())]
    Aggregate(Command),
    /// Only a house may set a response bit.
    #[error("a response bit is already set")]
    Response,
    /// An input command leaves the data bits clear for the house.
    #[error("{} must be sent with data bits of zero", .0.name())]
    Data(Command),
}

macro_rules! bounded {
    ($(#[$doc:meta])* $name:ident, $range:expr) => {
        $(#[$doc])*
        #[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
        #[cfg_attr(feature = "serde", derive(serde::Serialize, serde::Deserialize))]
        #[cfg_attr(feature = "serde", serde(try_from = "u8"))]
        #[cfg_attr(feature = "defmt", derive(defmt::Format))]
        pub struct $name(u8);

        impl $name {
            /// Fails outside the range.
            pub const fn new(number: u8) -> Result<Self, Error> {
                if *$range.start() <= number && number <= *$range.end() {
                    Ok(Self(number))
                } else {
                    Err(Error::$name(number))
                }
            }

            /// Every one, in order.
            pub fn all() -> impl Iterator<Item = Self> {
                $range.map(Self)
            }

            /// Its number.
            pub const fn get(self) -> u8 {
                self.0
            }
        }

        impl TryFrom<u8> for $name {
            type Error = Error;

            fn try_from(number: u8) -> Result<Self, Error> {
                Self::new(number)
            }
        }

        #[cfg(feature = "arbitrary")]
        impl arbitrary::Arbitrary<'_> for $name {
            fn arbitrary(input: &mut arbitrary::Unstructured<'_>) -> arbitrary::Result<Self> {
                input.int_in_range($range).map(Self)
            }
        }
    };
}

bounded!(
    /// One of the service buildings, 1 to 24.
    House,
    1..=24
);
bounded!(
    /// One of a house's device controllers, 0 to 7.
    Device,
    0..=7
);

/// The four commands.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[cfg_attr(feature = "serde", derive(serde::Serialize, serde::Deserialize))]
#[cfg_attr(feature = "serde", serde(rename_all = "UPPERCASE"))]
#[cfg_attr(feature = "arbitrary", derive(arbitrary::Arbitrary))]
#[cfg_attr(feature = "defmt", derive(defmt::Format))]
pub enum Command {
    /// Digital Input: the house returns data.
    Di,
    /// Command Output: sets a device's channel register.
    Co,
    /// Digital Output: the house stores data.
    Do,
    /// Status Input: the house returns its address and mode.
    Si,
}

impl Command {
    /// The commands in the paper's order.
    pub const ALL: [Self; 4] = [Self::Di, Self::Co, Self::Do, Self::Si];

    /// The paper's two letters.
    pub const fn name(self) -> &'static str {
        ["DI", "CO", "DO", "SI"][self as usize]
    }

    /// Whether the house supplies the data.
    pub const fn is_input(self) -> bool {
        matches!(self, Self::Di | Self::Si)
    }
}

/// Whom a word addresses.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[cfg_attr(feature = "serde", derive(serde::Serialize, serde::Deserialize))]
#[cfg_attr(feature = "arbitrary", derive(arbitrary::Arbitrary))]
#[cfg_attr(feature = "defmt", derive(defmt::Format))]
pub enum Target {
    /// One house.
    House(House),
    /// All 24 at once.
    Aggregate,
}

impl From<House> for Target {
    fn from(house: House) -> Self {
        Self::House(house)
    }
}

/// A legal command. To send anything else, use a [`Word`](crate::Word) as it is.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[cfg_attr(feature = "defmt", derive(defmt::Format))]
pub struct Request {
    pub(crate) target: Target,
    pub(crate) device: Device,
    pub(crate) command: Command,
    pub(crate) data: u16,
}

impl Request {
    /// DI: read the device's selected channel.
    pub fn digital_input(house: House, device: Device) -> Self {
        Self {
            target: house.into(),
            device,
            command: Command::Di,
            data: 0,
        }
    }

    /// CO: select a channel, or have an ADC convert.
    pub fn command_output(target: impl Into<Target>, device: Device, data: u16) -> Self {
        Self {
            target: target.into(),
            device,
            command: Command::Co,
            data,
        }
    }

    /// DO: write the device's selected channel.
    pub fn digital_output(target: impl Into<Target>, device: Device, data: u16) -> Self {
        Self {
            target: target.into(),
            device,
            command: Command::Do,
            data,
        }
    }

    /// SI: read the house's status.
    pub fn status_input(house: House, device: Device) -> Self {
        Self {
            target: house.into(),
            device,
            command: Command::Si,
            data: 0,
        }
    }

    /// Whom it addresses.
    pub const fn target(self) -> Target {
        self.target
    }

    /// Which device controller.
    pub const fn device(self) -> Device {
        self.device
    }

    /// Which command.
    pub const fn command(self) -> Command {
        self.command
    }

    /// The data as sent.
    pub const fn data(self) -> u16 {
        self.data
    }
}

#[cfg(feature = "arbitrary")]
impl arbitrary::Arbitrary<'_> for Request {
    fn arbitrary(input: &mut arbitrary::Unstructured<'_>) -> arbitrary::Result<Self> {
        let (house, target, device, data): (House, Target, Device, u16) = input.arbitrary()?;
        Ok(match input.arbitrary()? {
            Command::Di => Self::digital_input(house, device),
            Command::Co => Self::command_output(target, device, data),
            Command::Do => Self::digital_output(target, device, data),
            Command::Si => Self::status_input(house, device),
        })
    }
}
