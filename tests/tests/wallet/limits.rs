//! Servers that send too much.

use ararat_tests::{EsploraProxy, Sandbox, eventually};
use ararat_wire::ark::{self, get_event_stream_response::Event, get_subscription_response::Data};
use reqwest::StatusCode;
use serde_json::json;

use crate::support::*;

#[tokio::test(flavor = "multi_thread")]
async fn terms_and_listings_past_their_limits_are_refused_by_name() {
    let Some(sandbox) = Sandbox::start().await else { return };
    let (proxy, alice) = User::behind_proxy(&sandbox).await;
    alice.address();
    let refusal = async || {
        let refusal = alice.refresh().await.err().map(|error| error.to_string());
        proxy.clear();
        refusal
    };
    let announce_signers = |count| {
        proxy.responses("GetInfo").rewrite(move |info: &mut ark::GetInfoResponse| {
            let old = ark::DeprecatedSigner { pubkey: info.forfeit_pubkey.clone(), cutoff_date: 0 };
            info.deprecated_signers = vec![old; count];
        });
    };
    announce_signers(100);
    assert_eq!(refusal().await, None);
    announce_signers(101);
    assert!(refusal().await.unwrap().contains("earlier signers has more than 100 keys"));

    let long_digest = |info: &mut ark::GetInfoResponse| info.digest = "a".repeat(64 << 10);
    proxy.responses("GetInfo").rewrite(long_digest);
    assert!(refusal().await.unwrap().contains("the limit is: 65536 bytes"));

    proxy.responses("GetVtxos").rewrite(|listing: &mut ark::GetVtxosResponse| {
        listing.vtxos = vec![Default::default(); 500_001];
    });
    let too_many = refusal().await.unwrap();
    assert!(too_many.contains("over 500000 entries"), "{too_many}");
    assert_eq!(refusal().await, None);
}

#[tokio::test(flavor = "multi_thread")]
async fn a_batch_event_past_its_limit_is_not_acted_on() {
    let Some(sandbox) = Sandbox::start().await else { return };
    let (proxy, alice) = User::behind_proxy(&sandbox).await;
    alice.fund(&sandbox, 50_000).await;
    proxy.responses("GetEventStream").rewrite(|message: &mut ark::GetEventStreamResponse| {
        if let Some(Event::BatchStarted(started)) = &mut message.event {
            started.intent_id_hashes.push("0".repeat(8 << 20));
        }
    });
    let left = eventually("the stream is left", async || proxy.calls("GetEventStream") > 1);
    tokio::select! {
        renewed = alice.renew(&[], 0) => panic!("it ended: {renewed:?}"),
        () = left => assert_eq!(proxy.calls("ConfirmRegistration"), 0),
    }
}

#[tokio::test(flavor = "multi_thread")]
async fn a_subscription_event_past_its_limit_ends_the_stream_and_loses_no_payment() {
    let Some(sandbox) = Sandbox::start().await else { return };
    let (proxy, alice) = User::behind_proxy(&sandbox).await;
    proxy.responses("GetSubscription").rewrite(|message: &mut ark::GetSubscriptionResponse| {
        if let Some(Data::Event(event)) = &mut message.data {
            event.tx = "A".repeat(4 << 20);
        }
    });
    alice.run_in_background();
    eventually("it listens", async || proxy.calls("GetSubscription") == 1).await;
    alice.fund(&sandbox, 50_000).await;
    eventually("it listens anew", async || proxy.calls("GetSubscription") > 1).await;
    assert_eq!(alice.checked_balance().spendable_sat, 50_000);
}

#[tokio::test(flavor = "multi_thread")]
async fn an_address_history_that_never_ends_is_read_only_so_far() {
    let Some(sandbox) = Sandbox::start().await else { return };
    let alice = User::new(&sandbox).await;
    let deposit = alice.deposit(&sandbox, 20_000).await;
    let explorer = EsploraProxy::start(sandbox.esplora_url()).await;
    let status = json!({ "confirmed": true, "block_height": 1, "block_time": 1 });
    let page = json!([{ "txid": deposit.txid, "vin": [], "vout": [], "status": status }]);
    explorer.answer("/txs", usize::MAX, StatusCode::OK, page);
    let servers = servers(sandbox.operator_url(), explorer.url());
    let restored = User::restored(&servers, &alice.reveal_secret()).await;
    assert_eq!((explorer.count("/txs"), restored.checked_balance().boarding_sat), (200, 20_000));
}
