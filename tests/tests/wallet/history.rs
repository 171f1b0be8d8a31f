//! The TS SDK's sets of coins, served by a proxy, against the history that it derives from them.

use std::{collections::BTreeSet, fs, path::Path};

use ararat_protocol::ArkAddress;
use ararat_tests::{Sandbox, skip};
use ararat_wire::ark::{GetVtxosResponse, IndexerOutpoint, IndexerVtxo};
use serde_json::Value;

use crate::support::*;

fn listed(coin: &Value, script: &str) -> IndexerVtxo {
    let text = |value: &Value| value.as_str().unwrap_or_default().to_owned();
    let status = &coin["virtualStatus"];
    IndexerVtxo {
        outpoint: Some(IndexerOutpoint {
            txid: text(&coin["txid"]),
            vout: coin["vout"].as_u64().unwrap() as u32,
        }),
        amount: coin["value"].as_u64().unwrap(),
        script: script.into(),
        expires_at: status["batchExpiry"].as_i64().unwrap() / 1_000,
        is_preconfirmed: coin["status"]["isLeaf"] != true,
        is_spent: coin["isSpent"] == true,
        spent_by: text(&coin["spentBy"]),
        settled_by: text(&coin["settledBy"]),
        ark_txid: text(&coin["arkTxId"]),
        commitment_txids: status["commitmentTxIds"].as_array().unwrap().iter().map(text).collect(),
        ..IndexerVtxo::default()
    }
}

#[tokio::test(flavor = "multi_thread")]
async fn coins_alone_give_the_sdks_balance_and_offchain_payments() {
    let path =
        Path::new(env!("CARGO_MANIFEST_DIR")).join("../../shared/vectors/arkade/history.json");
    let Ok(file) = fs::read(path) else {
        return skip("../shared/vectors/arkade/history.json is absent");
    };
    let Some(sandbox) = Sandbox::start().await else { return };
    for case in serde_json::from_slice::<Vec<Value>>(&file).unwrap() {
        let (proxy, alice) = User::behind_proxy(&sandbox).await;
        let script = alice.address().parse::<ArkAddress>().unwrap().script_pubkey().to_hex_string();
        let coins: Vec<_> =
            case["vtxos"].as_array().unwrap().iter().map(|coin| listed(coin, &script)).collect();
        proxy
            .responses("GetVtxos")
            .rewrite(move |reply: &mut GetVtxosResponse| reply.vtxos = coins.clone());
        // These coins are not the sandbox's, so it has no ancestry for the scan to read.
        proxy.requests("GetVtxoChain").fail(tonic::Status::not_found("no such coin"));
        alice.rescan(1).await.unwrap();

        assert_eq!(alice.checked_balance().total_sat, case["expectedBalance"]);
        let ours: BTreeSet<_> = alice
            .entries()
            .into_iter()
            .map(|entry| (entry.txid.unwrap(), entry.change_sat))
            .collect();
        for row in
            case["expected"].as_array().unwrap().iter().filter(|row| row["key"]["arkTxid"] != "")
        {
            let change =
                row["amount"].as_i64().unwrap() * if row["type"] == "SENT" { -1 } else { 1 };
            let expected = (row["key"]["arkTxid"].as_str().unwrap().to_owned(), change);
            assert!(ours.contains(&expected), "{expected:?} is not in {ours:?}");
        }
    }
}
