//! Fast SDLC and HDLC framing, control fields, and primary, secondary and loop stations.
