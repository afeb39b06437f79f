//! A bit-level simulator of the serial control links of Fermilab, Brookhaven and SLAC.
