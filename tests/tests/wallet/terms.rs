use ararat_core::{Network, Wallet, view::*};
use ararat_tests::{Changes, Proxy, Sandbox, eventually};
use ararat_wire::ark::GetInfoResponse;

use crate::support::*;

fn new_signer() -> Option<String> {
    Some(ararat_sandbox::client::random_key().display_secret().to_string())
}

#[tokio::test(flavor = "multi_thread")]
async fn t3_r2_old_addresses_stay_watched_and_spendable() {
    let Some(sandbox) = Sandbox::start().await else { return };
    let alice = User::new(&sandbox).await;
    alice.fund(&sandbox, 10_000).await;
    let old = alice.ask(None);
    sandbox.restart_operator(Changes { signer_key: new_signer(), ..Changes::default() }).await;
    eventually("it is back", async || alice.refresh().await.is_ok()).await;

    let signer = |address: &str| address.parse::<ararat_protocol::ArkAddress>().unwrap().signer;
    assert_ne!(signer(&alice.address()), signer(&old.ark_address));
    alice.send(&exact(&old.ark_address, 4_000)).await;
    sandbox.faucet(old.boarding_address.unwrap(), 20_000).await;
    sandbox.mine(1).await;
    alice.sync_until("the old deposit boards", |b| b.spendable_sat == 30_000).await;
    assert_eq!(
        User::restored(&direct(&sandbox), &alice.reveal_secret()).await.checked_balance().total_sat,
        30_000
    );
    alice.renew_all().await;
    assert_eq!(alice.only_coin().amount_sat, 30_000);
}

#[tokio::test(flavor = "multi_thread")]
async fn t3_coins_keep_the_exit_delay_they_were_made_with() {
    let Some(sandbox) = Sandbox::start().await else { return };
    let alice = User::new(&sandbox).await;
    let old = alice.address();
    sandbox.restart_operator(Changes { exit_delay: Some(1_024), ..Changes::default() }).await;
    sandbox.faucet(&old, 10_000).await;
    alice.sync_until("it arrives", |b| b.total_sat == 10_000).await;
    alice.send(&exact(sandbox.client().await.address(), 4_000)).await;
    alice.renew_all().await;
    assert_eq!(alice.checked_balance().settled_sat, 6_000);
}

#[tokio::test(flavor = "multi_thread")]
async fn t4_everything_local_works_with_both_servers_gone() {
    let Some(sandbox) = Sandbox::start().await else { return };
    let mut alice = User::new(&sandbox).await;
    alice.fund(&sandbox, 10_000).await;
    alice.sync().await;
    sandbox.outage("operator", true).await;
    sandbox.outage("esplora", true).await;
    alice.restart().await;

    assert_eq!(alice.sync().await.problems.len(), 2);
    assert!(matches!(alice.notices()[..], [Notice::Offline { last_sync_at: Some(_), .. }]));
    assert_eq!((alice.checked_balance().spendable_sat, alice.entries().len()), (10_000, 1));
    assert_eq!(alice.reveal_secret().split(' ').count(), 12);
    assert_eq!(alice.ask(Some(1_000)).status, RequestStatus::Pending);
    alice.configure(|settings| settings.fee_limit_ppm = 0);

    let elsewhere = Proxy::start(sandbox.operator_url()).await;
    alice.set_servers(&servers(elsewhere.url(), sandbox.esplora_url())).unwrap();
    sandbox.outage("operator", false).await;
    sandbox.outage("esplora", false).await;
    eventually("it is online", async || alice.sync().await.problems.is_empty()).await;
    assert!(elsewhere.calls("GetInfo") > 0);
}

#[tokio::test(flavor = "multi_thread")]
async fn servers_on_another_network_are_refused() {
    let Some(sandbox) = Sandbox::start().await else { return };
    let device = Device::new();
    let refused = Wallet::create(device.location(), &direct(&sandbox), Some(Network::Signet)).await;
    assert_eq!(refused.err().unwrap().code(), "server_on_other_network");
    assert!(!Wallet::exists(device.dir.path()).unwrap());

    let (proxy, alice) = User::behind_proxy(&sandbox).await;
    proxy.responses("GetInfo").rewrite(|info: &mut GetInfoResponse| {
        let forfeit = info.forfeit_address.parse::<bitcoin::Address<_>>().unwrap().assume_checked();
        let on_signet =
            bitcoin::Address::from_script(&forfeit.script_pubkey(), bitcoin::Network::Signet);
        let key = info.forfeit_pubkey.parse::<bitcoin::secp256k1::PublicKey>().unwrap().into();
        let leaf = ararat_protocol::Closure::delayed(ararat_protocol::Delay::Intervals(200), key);
        (info.network, info.forfeit_address) = ("signet".into(), on_signet.unwrap().to_string());
        info.checkpoint_tapscript = leaf.script().to_hex_string();
    });
    assert_eq!(alice.refresh().await.unwrap_err().code(), "server_on_other_network");
}
