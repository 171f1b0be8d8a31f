//! Each work prints its medians, and then how they stand against its targets.

pub mod ancestry;
pub mod batch;
pub mod history;
pub mod idle;
pub mod pass;
pub mod receive;
pub mod restore;
pub mod send;
