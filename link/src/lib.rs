//! Edges or bits to frames and back for any ringwire protocol, with detection of the settings.
