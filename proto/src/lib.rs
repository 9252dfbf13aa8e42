//! Fleetsweep's gRPC API, and conversion to and from its domain.
