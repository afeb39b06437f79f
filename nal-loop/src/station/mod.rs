//! Both ends of the ring: the communications controller and the House Logic Unit.
//!
//! They do no I/O and read no clock. Time is in ticks of the caller's choosing.
//!
//! ```
//! use ringwire_nal_loop::station::{Answer, Controller, HouseLogicUnit};
//! use ringwire_nal_loop::{Device, House, Request};
//!
//! let (house, device) = (House::new(5)?, Device::new(2)?);
//! // Eight device controllers, each a bank of four registers.
//! let mut unit = HouseLogicUnit::new(house, [[0xbeef; 4]; 8]);
//! let mut controller = Controller::new(100);
//!
//! controller.request(Request::digital_input(house, device))?;
//! let sent = controller.transmit(0).unwrap();
//! let outcome = controller.receive(unit.pass(sent)).unwrap();
//! assert_eq!(outcome.result, Ok(Answer::Data(0xbeef)));
//! # Ok::<(), Box<dyn std::error::Error>>(())
//! ```

mod controller;
mod devices;
mod house;

pub use controller::{Answer, Busy, Controller, Fault, Outcome};
pub use devices::{Adc, DeviceController};
pub use house::HouseLogicUnit;
