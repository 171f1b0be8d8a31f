//! The harness for whole-system tests. Its functions panic where a test could only fail anyway.
//!
//! Tests run the binaries that `cargo build --workspace` made, against the operator that
//! `ARARAT_TEST_OPERATOR` names: `builtin` (the default) or `arkd`.

mod cli;
mod environment;
mod esplora_proxy;
mod http;
mod peers;
mod proxy;
mod sandbox;
mod socks;
mod wait;

pub use cli::{Cli, Finished, Running};
pub use environment::{binary, operator_under_test, skip};
pub use esplora_proxy::EsploraProxy;
pub use http::{ServerTask, http_client, serve};
pub use peers::{Peer, PeerCoin, PeerKind};
pub use proxy::{Catch, Fate, Pause, Proxy, Recording, Tap};
pub use sandbox::{
    BoltzOffer, BoltzSwap, Changes, InvoiceStatus, Moment, Sandbox, SandboxBuilder, SolverSwap,
};
pub use socks::Socks;
pub use wait::{eventually, eventually_some, in_time};
