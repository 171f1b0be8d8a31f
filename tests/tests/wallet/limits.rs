//! An operator that sends too much.

use ararat_tests::{Proxy, Sandbox};
use ararat_wire::ark;

use crate::support::*;

#[tokio::test(flavor = "multi_thread")]
async fn terms_and_listings_past_their_limits_are_refused_by_name() {
    let Some(sandbox) = Sandbox::start().await else { return };
    let proxy = Proxy::start(sandbox.operator_url()).await;
    let alice = User::with(&servers(proxy.url(), sandbox.esplora_url())).await;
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
