//! Fleetsweep's worker: solves fleets for a coordinator over gRPC.
