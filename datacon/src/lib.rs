//! Brookhaven's Datacon and DATACON2 serial links: frames, waveforms and stations.
