//! One wallet of the official Rust client, driven by JSON lines. See docs/testing.md.

mod esplora;
mod no_wallet;

use std::{env, sync::Arc, time::Duration};

use anyhow::{Context, Result, bail};
use ark_client::{DEFAULT_GAP_LIMIT, InMemorySwapStorage, OfflineClient, OfflineClientConfig};
use ark_core::{ArkAddress, send::SendReceiver, server::VirtualTxOutPoint};
use bitcoin::{
    Amount, Network,
    bip32::Xpriv,
    hex::FromHex,
    key::{Keypair, Secp256k1, rand},
    secp256k1::constants::SECRET_KEY_SIZE,
};
use serde::Deserialize;
use serde_json::{Value, json};
use tokio::io::{AsyncBufReadExt, BufReader, stdin};

use crate::{esplora::Esplora, no_wallet::NoWallet};

type Client = ark_client::Client<Esplora, NoWallet, InMemorySwapStorage>;

/// This also bounds the wait for a batch, which a test may hold back on a busy machine.
const TIMEOUT: Duration = Duration::from_secs(180);

#[derive(Deserialize)]
#[serde(tag = "command", rename_all = "snake_case")]
enum Command {
    Ready,
    Open { operator: String, esplora: String, secret: String },
    Restore,
    Overview { rows: usize },
    Address,
    BoardingAddress,
    Coins,
    Board,
    Settle,
    Send { address: String, sats: u64 },
}

#[tokio::main]
async fn main() -> Result<()> {
    let arguments: Vec<_> = env::args().skip(1).collect();
    let mut client = match arguments.as_slice() {
        [] => None,
        [operator, esplora] => Some(connect(operator, esplora, None).await?),
        [operator, esplora, secret] => {
            Some(connect(operator, esplora, Some(Vec::from_hex(secret)?)).await?)
        }
        _ => bail!("usage: ararat-peer-ark-client [OPERATOR ESPLORA [HEX_KEY | HEX_SEED]]"),
    };
    let mut lines = BufReader::new(stdin()).lines();
    while let Some(line) = lines.next_line().await? {
        let answer = match execute(&mut client, &line).await {
            Ok(value) => json!({ "ok": value }),
            Err(error) => json!({ "error": format!("{error:#}") }),
        };
        println!("{answer}");
    }
    Ok(())
}

/// `secret` is a single key, or the seed for the client's own BIP 32 key provider.
async fn connect(operator: &str, esplora: &str, secret: Option<Vec<u8>>) -> Result<Client> {
    #[allow(deprecated, reason = "the HTTP client wants a provider, but never speaks TLS")]
    let _installed_already = rustls::crypto::ring::default_provider().install_default();
    let config = OfflineClientConfig {
        ark_server_url: operator.into(),
        // No swap is made, but the default is a public server.
        boltz_url: operator.into(),
        timeout: TIMEOUT,
        ..OfflineClientConfig::default()
    };
    let (chain, wallet) = (Arc::new(Esplora::new(esplora)?), Arc::new(NoWallet));
    let swaps = Arc::new(InMemorySwapStorage::default());
    let secret = secret.unwrap_or_else(|| rand::random::<[u8; SECRET_KEY_SIZE]>().into());
    let client = if secret.len() == SECRET_KEY_SIZE {
        let key = Keypair::from_seckey_slice(&Secp256k1::new(), &secret)?;
        OfflineClient::with_keypair(config, key, chain, wallet, swaps)
    } else {
        let master = Xpriv::new_master(Network::Regtest, &secret)?;
        OfflineClient::with_bip32(config, master, None, chain, wallet, swaps)
    };
    Ok(client.connect().await?)
}

async fn execute(opened: &mut Option<Client>, line: &str) -> Result<Value> {
    let (command, rng) = (serde_json::from_str(line)?, &mut rand::thread_rng());
    if let Command::Open { operator, esplora, secret } = &command {
        *opened = Some(connect(operator, esplora, Some(Vec::from_hex(secret)?)).await?);
    }
    let client = opened.as_ref().context("no wallet is open");
    Ok(match command {
        Command::Ready | Command::Open { .. } => Value::Null,
        Command::Restore => json!(client?.restore_contracts(DEFAULT_GAP_LIMIT).await?.scanned_keys),
        Command::Overview { rows } => {
            let client = client?;
            let page = async {
                if rows == 0 { Ok(Vec::new()) } else { client.transaction_history().await }
            };
            let (balance, history) = tokio::try_join!(client.offchain_balance(), page)?;
            json!({ "sats": balance.total().to_sat(), "rows": history.len().min(rows) })
        }
        Command::Address => json!(client?.get_offchain_address().await?.0.encode()),
        Command::BoardingAddress => json!(client?.get_boarding_address().await?),
        Command::Coins => {
            client?.list_vtxos().await?.all_unspent().map(|coin| describe(coin.vtxo())).collect()
        }
        Command::Board => json!(client?.settle(rng).await?.context("there is no deposit")?),
        Command::Settle => json!(client?.settle_all(rng).await?.context("there is no coin")?),
        Command::Send { address, sats } => {
            let to = SendReceiver::bitcoin(ArkAddress::decode(&address)?, Amount::from_sat(sats));
            json!(client?.send(vec![to]).await?)
        }
    })
}

fn describe(coin: &VirtualTxOutPoint) -> Value {
    json!({
        "sats": coin.amount.to_sat(),
        "txid": coin.outpoint.txid,
        "settled_in": coin.commitment_txids.first().filter(|_| !coin.is_preconfirmed),
    })
}
