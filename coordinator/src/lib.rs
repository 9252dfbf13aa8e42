//! Fleetsweep's coordinator: designs, scheduler, store and gRPC service.
