//! Stands where the planner and the certifier will: it chooses nothing and proves nothing.
#![allow(dead_code)]

use std::sync::Arc;

use fleetsweep_shared::{DesignSpace, Fleet, FleetResult, Guidance, Scenario};

pub(crate) const DEFAULT_TOLERANCE: f64 = 0.005;

pub(super) struct Request {
    pub(super) fleet: Fleet,
    pub(super) guidance: Guidance,
}

pub(super) enum State {
    Working,
    Closed,
    Stuck,
}

pub(super) struct Planner;
pub(super) struct Certifier;

impl Planner {
    pub(super) fn new(_: Arc<Scenario>, _: DesignSpace, _: f64) -> Self {
        Self
    }
    pub(super) fn learn(&mut self, _: &FleetResult, _: u32) {}
    pub(super) fn plan(&mut self, _: usize) -> Vec<Request> {
        Vec::new()
    }
    pub(super) fn certified_gap(&self) -> Option<f64> {
        None
    }
    pub(super) fn state(&self) -> State {
        State::Stuck
    }
}

impl Certifier {
    pub(super) fn new(_: Arc<Scenario>, _: DesignSpace) -> Self {
        Self
    }
    pub(super) fn learn(&mut self, _: &FleetResult) {}
    pub(super) fn gap(&mut self) -> Option<f64> {
        None
    }
}
