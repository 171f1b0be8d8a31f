//! What happened in a run: each step in words, and a count of each kind.

use std::{cell::RefCell, collections::BTreeMap, fmt::Display, time::Instant};

pub type Counts = BTreeMap<String, u64>;

pub struct Journal {
    began: Instant,
    counts: RefCell<Counts>,
}

impl Journal {
    pub fn new() -> Self {
        Self { began: Instant::now(), counts: RefCell::default() }
    }

    pub fn note(&self, text: impl Display) {
        println!("{:6.2} {text}", self.began.elapsed().as_secs_f32());
    }

    pub fn count(&self, kind: impl Into<String>) {
        *self.counts.borrow_mut().entry(kind.into()).or_default() += 1;
    }

    pub fn counts(&self) -> Counts {
        self.counts.borrow().clone()
    }
}

/// The name of an enum's variant, without its fields.
pub fn variant(value: impl std::fmt::Debug) -> String {
    format!("{value:?}").chars().take_while(char::is_ascii_alphanumeric).collect()
}
