//! A lying operator. Each forgery is sound but for one fault: txids are linked anew and every
//! signature is real, so the test fails if the one check for that fault is taken out.

mod ancestry;
mod batches;
mod fees;
mod limits;
pub mod operator;
mod sizes;
mod transfers;
