use ararat_core::view::*;
use ararat_tests::{Changes, EsploraProxy, Proxy, Sandbox, eventually, in_time};
use ararat_wire::ark::{
    GetSubscriptionResponse, GetVtxosRequest, GetVtxosResponse, get_subscription_response::Data,
};

use crate::support::*;

/// A wallet whose background task is subscribed, and would not poll for an hour.
async fn listening(sandbox: &Sandbox) -> (Proxy, User) {
    let (proxy, alice) = User::behind_proxy(sandbox).await;
    alice.configure(|settings| settings.poll_seconds = 3_600);
    alice.run_in_background();
    eventually("it listens", async || {
        proxy.calls("GetSubscription") > 0 && alice.snapshot().unwrap().last_sync_at.is_some()
    })
    .await;
    (proxy, alice)
}

#[tokio::test(flavor = "multi_thread")]
async fn s1_polling_finds_what_the_stream_drops() {
    let Some(sandbox) = Sandbox::start().await else { return };
    let (proxy, alice) = listening(&sandbox).await;
    let is_event = |message: &GetSubscriptionResponse| matches!(message.data, Some(Data::Event(_)));
    proxy.responses("GetSubscription").matching(is_event).discard();
    alice.configure(|settings| settings.poll_seconds = 1);
    let request = alice.ask(Some(1_000));
    sandbox.faucet(&request.ark_address, 1_000).await;
    assert_eq!(
        in_time("it is paid", alice.wait_for_request(request.id)).await.unwrap().received_sat,
        1_000
    );
}

#[tokio::test(flavor = "multi_thread")]
async fn s1_addresses_made_by_another_process_get_subscribed() {
    let Some(sandbox) = Sandbox::start().await else { return };
    let (proxy, alice) = listening(&sandbox).await;
    let subscribed = proxy
        .requests("SubscribeForScripts")
        .record::<ararat_wire::ark::SubscribeForScriptsRequest>();
    let answered = proxy
        .responses("SubscribeForScripts")
        .record::<ararat_wire::ark::SubscribeForScriptsResponse>();
    let command = ararat_core::Wallet::open(alice.device.location()).await.unwrap();
    let requests: Vec<_> =
        (0..40).map(|_| command.request_payment(&NewRequest::default()).unwrap()).collect();
    let request = &requests[39];
    let script = request
        .ark_address
        .parse::<ararat_protocol::ArkAddress>()
        .unwrap()
        .script_pubkey()
        .to_hex_string();
    eventually("it is subscribed", async || {
        // A call that is only on its way has subscribed nothing yet.
        let mut calls = subscribed.messages().into_iter().take(answered.messages().len());
        calls.any(|call| call.scripts.contains(&script))
    })
    .await;

    sandbox.faucet(&request.ark_address, 1_000).await;
    assert_eq!(
        in_time("it is paid", command.wait_for_request(request.id)).await.unwrap().received_sat,
        1_000
    );
}

#[tokio::test(flavor = "multi_thread")]
async fn s2_an_event_ahead_of_the_index_is_asked_about_again() {
    let Some(sandbox) = Sandbox::start().await else { return };
    let (proxy, alice) = listening(&sandbox).await;
    let lists_a_coin = |listing: &GetVtxosResponse| !listing.vtxos.is_empty();
    proxy
        .responses("GetVtxos")
        .matching(lists_a_coin)
        .times(4)
        .rewrite(|listing: &mut GetVtxosResponse| listing.vtxos.clear());
    sandbox.faucet(alice.address(), 1_000).await;
    eventually("the two agree", async || alice.checked_balance().total_sat == 1_000).await;
}

#[tokio::test(flavor = "multi_thread")]
async fn s3_a_lost_subscription_is_made_again_and_caught_up() {
    let Some(sandbox) = Sandbox::start().await else { return };
    let (proxy, alice) = listening(&sandbox).await;
    let mut resubscribing = proxy
        .requests("SubscribeForScripts")
        .matching(|m: &ararat_wire::ark::SubscribeForScriptsRequest| m.subscription_id.is_empty())
        .pause();
    sandbox.restart_operator(Changes::default()).await;
    resubscribing.reached().await;
    sandbox.faucet(alice.address(), 1_000).await;
    resubscribing.release();
    eventually("it catches up", async || alice.checked_balance().total_sat == 1_000).await;
    sandbox.faucet(alice.address(), 2_000).await;
    eventually("it listens again", async || alice.checked_balance().total_sat == 3_000).await;
}

#[tokio::test(flavor = "multi_thread")]
async fn s5_a_pass_asks_no_more_as_the_wallet_ages() {
    let Some(sandbox) = Sandbox::start().await else { return };
    let (proxy, explorer) = (
        Proxy::start(sandbox.operator_url()).await,
        EsploraProxy::start(sandbox.esplora_url()).await,
    );
    let (alice, payer) =
        (User::with(&servers(proxy.url(), explorer.url())).await, User::new(&sandbox).await);
    payer.fund(&sandbox, 80_000).await;

    let mut costs = Vec::new();
    for rounds in [2, 4] {
        for _ in 0..rounds {
            let recipients =
                (0..80).flat_map(|_| exact(alice.address(), 1_000).recipients).collect();
            payer.send(&Order { recipients, ..Order::default() }).await;
            alice.sync_until("eighty coins arrive", |b| b.total_sat == 80_000).await;
            alice.send(&max(payer.address())).await;
            payer.sync_until("they are back", |b| b.total_sat == 80_000).await;
        }
        let (asked, told) = (
            proxy.requests("GetVtxos").record::<GetVtxosRequest>(),
            proxy.responses("GetVtxos").record::<GetVtxosResponse>(),
        );
        let (calls, look_ups) = (proxy.total_calls(), explorer.count(""));
        alice.sync().await;
        assert!(asked.messages()[0].scripts.len() <= 110 && explorer.count("") - look_ups <= 21);
        costs.push((proxy.total_calls() - calls, told.messages()[0].vtxos.len()));
        proxy.clear();
    }
    assert_eq!(costs, [(2, 0); 2]);
    let calls = proxy.total_calls();
    assert_eq!(
        (alice.checked_balance().total_sat, alice.entries().len(), proxy.total_calls()),
        (0, 486, calls)
    );
}

#[tokio::test(flavor = "multi_thread")]
async fn s6_shuffled_doubled_and_missing_coins_are_each_counted_once() {
    let Some(sandbox) = Sandbox::start().await else { return };
    let proxy = Proxy::start(sandbox.operator_url()).await;
    let (alice, payer) =
        (User::with(&servers(proxy.url(), sandbox.esplora_url())).await, User::new(&sandbox).await);
    payer.fund(&sandbox, 60_000).await;
    let address = alice.address();
    let recipients = (0..60).flat_map(|_| exact(&address, 1_000).recipients).collect();
    payer.send(&Order { recipients, ..Order::default() }).await;

    proxy
        .responses("GetVtxos")
        .rewrite(|listing: &mut GetVtxosResponse| listing.vtxos.extend(listing.vtxos.clone()));
    alice.sync_until("all arrive", |b| b.total_sat >= 60_000).await;
    proxy.clear();
    proxy.responses("GetVtxos").rewrite(|listing: &mut GetVtxosResponse| listing.vtxos.truncate(7));
    alice.sync().await;
    assert_eq!((alice.checked_balance().spendable_sat, alice.coins().unwrap().len()), (60_000, 60));
}

#[tokio::test(flavor = "multi_thread")]
async fn closing_ends_every_wait() {
    let Some(sandbox) = Sandbox::start().await else { return };
    let alice = User::new(&sandbox).await;
    let (request, seen) = (alice.ask(None).id, alice.snapshot_after(0).await.unwrap().revision);
    let waits = async {
        tokio::join!(
            alice.snapshot_after(seen),
            alice.events_after(0),
            alice.wait_for_request(request),
            alice.close()
        )
    };
    let (snapshot, events, request, ()) = in_time("they end", waits).await;
    assert_eq!(
        [snapshot.unwrap_err().code(), events.unwrap_err().code(), request.unwrap_err().code()],
        ["closed"; 3]
    );
}
