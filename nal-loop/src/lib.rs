//! Fermilab's 1971 NAL Main Ring word: fields, waveform, echo check and stations.
