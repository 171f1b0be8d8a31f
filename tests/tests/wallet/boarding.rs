use ararat_core::view::*;
use ararat_tests::{EsploraProxy, Sandbox, eventually};
use ararat_wire::ark::{GetInfoResponse, RegisterIntentRequest};
use reqwest::StatusCode;
use tonic::Status as GrpcStatus;

use crate::support::*;

#[tokio::test(flavor = "multi_thread")]
async fn s4_a_deposit_shows_at_once_boards_by_itself_and_is_one_row() {
    let Some(sandbox) = Sandbox::start().await else { return };
    let alice = User::new(&sandbox).await;
    alice.run_in_background();
    let request = alice.ask(Some(30_000));
    sandbox.faucet(request.boarding_address.unwrap(), 30_000).await;
    eventually("it shows", async || alice.checked_balance().boarding_sat == 30_000).await;
    let waiting = alice.request(request.id).unwrap();
    assert_eq!((waiting.status, waiting.incoming_sat), (RequestStatus::Pending, 30_000));

    sandbox.mine(1).await;
    eventually("it boards", async || alice.checked_balance().settled_sat == 30_000).await;
    alice.sync().await;
    let [entry] = alice.entries().try_into().unwrap();
    assert_eq!(
        (entry.kind, entry.status, entry.request_id),
        (EntryKind::Deposit, Status::Completed, Some(request.id))
    );
    assert_eq!(alice.request(request.id).unwrap().status, RequestStatus::Paid);
}

#[tokio::test(flavor = "multi_thread")]
async fn b1_unusable_deposits_hold_up_nothing_and_a_missed_one_gets_a_second_try() {
    let sandbox = Sandbox::builder().lifetime(500).boarding_delay(144).needs_builtin("skip blocks");
    let Some(sandbox) = sandbox.start().await else { return };
    let alice = User::new(&sandbox).await;
    alice.deposit(&sandbox, 100_000).await;
    sandbox.mine(145).await;
    alice.deposit(&sandbox, 20_000).await;
    sandbox.mine(1).await;
    alice.deposit(&sandbox, 3_000).await;

    alice.sync_until("the good one boards", |b| b.settled_sat == 20_000).await;
    let work = alice.snapshot().unwrap().work;
    assert_eq!(
        (work[0].kind, work[0].phase, work.len()),
        (WorkKind::Reclaim, Phase::WaitingForConfirmation, 1)
    );
    sandbox.mine(1).await;
    alice
        .sync_until("all have boarded", |b| b.settled_sat > 122_000 && b.settled_sat == b.total_sat)
        .await;
    let entries = alice.entries();
    assert!(entries.len() == 3 && entries.iter().all(|entry| entry.status == Status::Completed));
    assert!(entries.iter().any(|entry| entry.amount_sat == 100_000 && entry.fee_sat > 0));
}

#[tokio::test(flavor = "multi_thread")]
async fn b1_a_deposit_that_the_operator_refuses_is_set_apart() {
    let Some(sandbox) = Sandbox::start().await else { return };
    let (proxy, alice) = User::behind_proxy(&sandbox).await;
    let unwanted = alice.deposit(&sandbox, 7_000).await;
    alice.deposit(&sandbox, 20_000).await;
    sandbox.mine(1).await;
    let holds_it = move |request: &RegisterIntentRequest| {
        let proof = ararat_protocol::psbt::decode(&request.intent.as_ref().unwrap().proof).unwrap();
        proof.unsigned_tx.input.iter().any(|input| input.previous_output == unwanted)
    };
    proxy
        .requests("RegisterIntent")
        .matching(holds_it)
        .fail(GrpcStatus::invalid_argument("not that one"));

    alice
        .sync_until("the other boards", |b| (b.settled_sat, b.boarding_sat) == (20_000, 7_000))
        .await;
    let [Notice::DepositWaiting { amount_sat: 7_000, problem: Some(problem), .. }] =
        &alice.notices()[..]
    else {
        panic!()
    };
    assert!(problem.message.contains("not that one"));
}

#[tokio::test(flavor = "multi_thread")]
async fn b1_t4_a_missed_deposit_is_taken_back_with_the_operator_gone() {
    for (sandbox, in_blocks) in [
        (Sandbox::builder().lifetime(500).boarding_delay(144), true),
        (Sandbox::builder().boarding_delay(2_048).needs_builtin("warp"), false),
    ] {
        let Some(sandbox) = sandbox.start().await else { return };
        let (alice, address) = (User::new(&sandbox).await, onchain_address(&sandbox).await);
        sandbox.outage("operator", true).await;
        alice.deposit(&sandbox, 50_000).await;
        sandbox.mine(1).await;
        alice.sync().await;
        assert_eq!(alice.quote_reclaim(&address).await.unwrap_err().code(), "nothing_to_reclaim");

        let _ = if in_blocks { sandbox.mine(144).await } else { sandbox.warp(2_100).await };
        alice.sync().await;
        assert!(matches!(
            alice.notices()[0],
            Notice::DepositReclaimable { amount_sat: 50_000, .. }
        ));
        let quote = alice.quote_reclaim(&address).await.unwrap();
        assert_eq!(alice.complete(&quote).await.status, Status::Pending);
        sandbox.mine(1).await;
        alice.sync().await;
        assert_eq!(onchain_values(&sandbox, &address).await, [quote.amount_sat]);
        assert_eq!((alice.checked_balance().total_sat, alice.coins().unwrap()), (0, vec![]));
        assert!(alice.entries().iter().all(|entry| entry.status == Status::Completed));
    }
}

#[tokio::test(flavor = "multi_thread")]
async fn b2_a_deposit_waits_with_its_reason_while_the_operator_talks_nonsense() {
    let Some(sandbox) = Sandbox::start().await else { return };
    let (proxy, alice) = User::behind_proxy(&sandbox).await;
    alice.deposit(&sandbox, 20_000).await;
    let now = sandbox.mine(1).await.now;
    proxy
        .responses("GetInfo")
        .rewrite(|info: &mut GetInfoResponse| info.signer_pubkey = "nonsense".into());

    alice.sync().await;
    let Notice::DepositWaiting { amount_sat, reclaim_at, problem } = alice.notices().remove(0)
    else {
        panic!()
    };
    assert_eq!((amount_sat, problem.unwrap().code.as_str()), (20_000, "bad_answer"));
    assert!(reclaim_at.abs_diff(now + 86_016) < 600);
    proxy.clear();
    alice.sync_until("it boards", |b| b.settled_sat == 20_000).await;
}

#[tokio::test(flavor = "multi_thread")]
async fn a_deposit_that_is_dropped_leaves_an_explanation() {
    let Some(sandbox) = Sandbox::start().await else { return };
    let explorer = EsploraProxy::start(sandbox.esplora_url()).await;
    let alice = User::with(&servers(sandbox.operator_url(), explorer.url())).await;
    let deposit = alice.deposit(&sandbox, 20_000).await;
    alice.sync().await;

    explorer.answer("/utxo", usize::MAX, StatusCode::OK, "[]");
    alice.sync().await;
    assert_eq!(alice.checked_balance().boarding_sat, 20_000, "absence from a list proves nothing");
    explorer.answer(&format!("/tx/{}", deposit.txid), usize::MAX, StatusCode::NOT_FOUND, "");
    alice.sync().await;
    assert_eq!(alice.checked_balance().total_sat, 0);
    assert_eq!(alice.entries()[0].problem.as_ref().unwrap().code, "deposit_dropped");
    assert_eq!(alice.requests(None, 1).unwrap()[0].incoming_sat, 0);
}

#[tokio::test(flavor = "multi_thread")]
async fn an_explorer_cannot_inflate_a_deposit() {
    let Some(sandbox) = Sandbox::start().await else { return };
    let explorer = EsploraProxy::start(sandbox.esplora_url()).await;
    let alice = User::with(&servers(sandbox.operator_url(), explorer.url())).await;
    let deposit = alice.deposit(&sandbox, 20_000).await;
    let lie = serde_json::json!([{"txid": deposit.txid, "vout": deposit.vout, "value": 90_000, "status": {"confirmed": false}}]);
    explorer.answer("/utxo", usize::MAX, StatusCode::OK, lie);
    assert_eq!(alice.sync().await.problems[0].code, "bad_answer");
    assert_eq!(alice.checked_balance().total_sat, 0);
}

#[tokio::test(flavor = "multi_thread")]
async fn a_deposit_whose_boarding_never_ended_can_be_taken_back_without_the_operator() {
    let Some(sandbox) = Sandbox::builder().lifetime(500).boarding_delay(144).start().await else {
        return;
    };
    let (mut alice, address) = (User::new(&sandbox).await, onchain_address(&sandbox).await);
    sandbox.set_min_participants(2).await;
    alice.deposit(&sandbox, 50_000).await;
    sandbox.mine(1).await;
    alice.run_in_background();
    let is_queued = |work: &Work| work.phase == Phase::WaitingForBatch;
    eventually("it is queued", async || alice.snapshot().unwrap().work.iter().any(is_queued)).await;
    alice.restart().await;

    sandbox.outage("operator", true).await;
    sandbox.mine(144).await;
    alice.sync().await;
    let quote = alice.quote_reclaim(&address).await.unwrap();
    alice.complete(&quote).await;
    assert_eq!(onchain_values(&sandbox, &address).await, [quote.amount_sat]);
}

#[tokio::test(flavor = "multi_thread")]
async fn b11_a_refusal_does_not_cost_a_queued_deposit_its_intent() {
    let Some(sandbox) = Sandbox::start().await else { return };
    let (proxy, mut alice) = User::behind_proxy(&sandbox).await;
    alice.deposit(&sandbox, 50_000).await;
    sandbox.mine(1).await;
    let mut confirming = proxy.requests("ConfirmRegistration").pause();
    alice.run_in_background();
    confirming.reached().await;
    alice.restart().await;
    drop(confirming);

    proxy.clear();
    proxy.requests("RegisterIntent").fail(GrpcStatus::invalid_argument("not now"));
    alice.sync_until("the first intent boards it", |b| b.settled_sat == 50_000).await;
}

#[tokio::test(flavor = "multi_thread")]
async fn a_deposit_boarded_by_another_device_pays_no_other_request() {
    let Some(sandbox) = Sandbox::start().await else { return };
    let key = ararat_sandbox::client::random_key().display_secret().to_string();
    let shop = User::restored(&direct(&sandbox), &key).await;
    shop.configure(|settings| settings.auto_board = false);
    shop.deposit(&sandbox, 50_000).await;
    sandbox.mine(1).await;
    shop.sync().await;
    let open = shop.ask(Some(50_000));

    User::restored(&direct(&sandbox), &key)
        .await
        .sync_until("it boards", |b| b.settled_sat == 50_000)
        .await;
    shop.refresh().await.unwrap();
    assert_eq!(
        (shop.checked_balance().total_sat, shop.request(open.id).unwrap().received_sat),
        (50_000, 0)
    );
}

#[tokio::test(flavor = "multi_thread")]
async fn an_explorer_of_another_chain_is_not_believed() {
    let Some(sandbox) = Sandbox::start().await else { return };
    let alice = User::new(&sandbox).await;
    alice.deposit(&sandbox, 20_000).await;
    alice.sync().await;
    let explorer = EsploraProxy::start(sandbox.esplora_url()).await;
    let signet = bitcoin::constants::genesis_block(bitcoin::Network::Signet).block_hash();
    explorer.answer("/block-height/0", usize::MAX, StatusCode::OK, signet);
    alice.set_servers(&servers(sandbox.operator_url(), explorer.url())).unwrap();
    assert_eq!(alice.sync().await.problems[0].code, "server_on_other_network");
    assert_eq!((explorer.count("/address"), alice.checked_balance().boarding_sat), (0, 20_000));
}

#[tokio::test(flavor = "multi_thread")]
async fn a_spare_explorer_of_another_chain_is_shown_no_address() {
    let Some(sandbox) = Sandbox::start().await else { return };
    let first = EsploraProxy::start(sandbox.esplora_url()).await;
    let spare = EsploraProxy::start(sandbox.esplora_url()).await;
    let mut servers = servers(sandbox.operator_url(), first.url());
    servers.spare_esploras.push(spare.url().into());
    let alice = User::with(&servers).await;
    alice.deposit(&sandbox, 20_000).await;
    alice.sync().await;
    let signet = bitcoin::constants::genesis_block(bitcoin::Network::Signet).block_hash();
    spare.answer("/block-height/0", usize::MAX, StatusCode::OK, signet);
    first.fail("/address", usize::MAX);
    assert_eq!(alice.sync().await.problems[0].code, "unreachable");
    assert!(spare.count("/block-height/0") > 0 && spare.count("/address") == 0);
}
