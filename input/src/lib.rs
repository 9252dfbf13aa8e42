//! Reads Fleetsweep's scenario files and tables.
