//! The back ends for x86-64.
#![allow(unsafe_code)]

mod avx512;
mod bmi2;
mod clmul;
mod powers;

pub(super) use avx512::Avx512;
pub(super) use bmi2::Bmi2;
