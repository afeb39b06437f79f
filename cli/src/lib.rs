//! Decode, check, encode and simulate SDLC, NAL Main Ring and Datacon serial links.
