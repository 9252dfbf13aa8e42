//! Fleetsweep's explorer: the frontier and its deployments as one web page.
