//! The second level of multiplexing: what stands behind a device address.

/// The equipment at one of a house's eight device addresses.
///
/// The [`HouseLogicUnit`](super::HouseLogicUnit) keeps its channel register. For a mixture of
/// kinds, use an enum or `&mut dyn DeviceController`.
pub trait DeviceController {
    /// CO has selected `channel`.
    fn select(&mut self, channel: u8) {
        let _ = channel;
    }

    /// DI. It is called between t12 and t13, so it must answer at once.
    fn read(&mut self, channel: u8) -> u16;

    /// DO. It is called at t31.
    fn write(&mut self, channel: u8, data: u16) {
        let _ = (channel, data);
    }
}

/// A bank of registers, one a channel. Other channels read as zero and ignore DO.
impl<const N: usize> DeviceController for [u16; N] {
    fn read(&mut self, channel: u8) -> u16 {
        self.get(usize::from(channel)).copied().unwrap_or(0)
    }

    fn write(&mut self, channel: u8, data: u16) {
        if let Some(register) = self.get_mut(usize::from(channel)) {
            *register = data;
        }
    }
}

impl<D: DeviceController + ?Sized> DeviceController for &mut D {
    fn select(&mut self, channel: u8) {
        (**self).select(channel);
    }

    fn read(&mut self, channel: u8) -> u16 {
        (**self).read(channel)
    }

    fn write(&mut self, channel: u8, data: u16) {
        (**self).write(channel, data);
    }
}

/// The analog-to-digital converter, which takes CO as its "convert" pulse.
///
/// DI returns the last conversion, so each fresh reading needs a CO of its own.
#[derive(Clone, Debug)]
pub struct Adc<F> {
    sample: F,
    held: u16,
}

impl<F: FnMut(u8) -> u16> Adc<F> {
    /// A converter that gets a channel's present value from `sample`.
    pub const fn new(sample: F) -> Self {
        Self { sample, held: 0 }
    }
}

impl<F: FnMut(u8) -> u16> DeviceController for Adc<F> {
    fn select(&mut self, channel: u8) {
        self.held = (self.sample)(channel);
    }

    fn read(&mut self, _: u8) -> u16 {
        self.held
    }
}
