//! The readers and writers, through the public API.

mod analog;
mod archives;
mod binary;
mod buses;
mod csv;
mod foreign;
mod fst;
mod gzip;
mod limits;
mod options;
mod output;
mod packet_radio;
mod pairs;
mod pipes;
mod real_files;
mod receivers;
mod segments;
mod senders;
mod signals;
mod support;
mod times;
mod typed;
mod vcd;
mod writers;
