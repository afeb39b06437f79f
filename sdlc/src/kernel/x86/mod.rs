//! The back ends for x86-64.
#![allow(unsafe_code)]

mod avx512;
mod bmi2;
mod clmul;
mod lanes;
mod powers;
mod wide_clmul;
mod wide_insert;
mod wide_scan;
mod windows;

pub(super) use avx512::Avx512;
pub(super) use bmi2::Bmi2;
