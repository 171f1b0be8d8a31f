//! Clients for the operator, the block explorer and the delegate. None is trusted, and every call is bounded
//! in time and size.

pub mod http;

mod ancestry;
mod delegate;
mod dialer;
mod esplora;
mod failure;
mod indexer;
mod operator;
#[cfg(test)]
mod tests;

pub use ancestry::Pedigree;
pub use delegate::DelegateClient;
pub use dialer::{Dialer, WebSocket};
pub use esplora::{Explorer, MAX_SAT_PER_VBYTE, Utxo};
pub use failure::{Failure, root_cause, scrub};
pub use indexer::{Hint, INDEX_PAUSES, Listed, Spender};
pub use operator::{Countersigned, Operator};

use crate::{Result, Servers, providers::Providers};

/// Connections to one set of servers. They are made on first use and remade when they break.
pub struct Links {
    pub servers: Servers,
    pub dialer: Dialer,
    pub operator: Operator,
    pub explorer: Explorer,
    pub providers: Providers,
}

impl Links {
    pub fn new(servers: Servers) -> Result<Self> {
        let dialer = servers.dialer()?;
        let operator = Operator::new(&servers.operator, dialer)?;
        let (explorer, providers) = (Explorer::new(&servers)?, Providers::new(&servers)?);
        Ok(Self { dialer, operator, explorer, providers, servers })
    }
}
