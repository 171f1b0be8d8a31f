use ararat_app::*;
use ararat_tests::{Proxy, Sandbox, in_time};
use tempfile::TempDir;
use tonic::Status as GrpcStatus;

use crate::support::*;

fn coin_notes(app: &App) -> String {
    app.coins().unwrap().coins.into_iter().flat_map(|coin| coin.notes).map(|it| it.text).collect()
}

#[tokio::test(flavor = "multi_thread")]
async fn a_coin_without_its_history_is_shown_as_unverified_until_it_is_renewed() {
    let Some(sandbox) = Sandbox::start().await else { return };
    let (device, proxy) = (Device::new(&sandbox), Proxy::start(sandbox.operator_url()).await);
    let app = device.create().await;
    let SettingsScreen { servers, renewal, .. } = app.settings().unwrap();
    app.set_servers(Servers { operator: proxy.url().into(), ..servers }).unwrap();
    app.set_renewal(Settings { auto_renew: false, ..renewal }).unwrap();
    proxy.requests("GetVtxoChain").fail(GrpcStatus::permission_denied("no"));
    let request = app.create_request(Some(52_000), None).unwrap();
    app.start().await;
    sandbox.faucet(&request.parts[0].value, 52_000).await;

    let told = in_time("the warning", app.next_notifications()).await.unwrap();
    assert_eq!(
        (told[0].title.as_str(), told[0].is_urgent),
        ("A payment could not be verified", true)
    );
    let home = app.home().unwrap();
    assert_eq!(
        home.not_spendable.unwrap(),
        "Includes 52,000 sats not verified, so not spendable yet"
    );
    assert_eq!(home.recent[0].status_text.as_deref(), Some("Not verified"));
    assert_eq!(home.notice.unwrap().action, BannerAction::Renew);
    assert_eq!(app.request(request.row.id).unwrap().row.status, RequestStatus::Pending);
    let coin = app.coins().unwrap().coins.remove(0);
    assert_eq!(
        (coin.state.as_str(), coin.can_spend, coin.can_renew),
        ("Not verified", false, true)
    );
    assert!(coin.problem.unwrap().starts_with("The server did not hand over"));

    let review = app.review_renewal(Vec::new()).await.unwrap();
    app.renew(review.coins, review.fee_sat).await.unwrap();
    sandbox.mine(1).await;
    shown(&app, "a verified coin", || coin_notes(&app).starts_with("Verified:")).await;
    assert!(coin_notes(&app).contains("An emergency exit would cost about"));
    assert_eq!(app.home().unwrap().not_spendable, None);
}

#[tokio::test(flavor = "multi_thread")]
async fn first_run_offers_a_delegate_and_uses_it_only_if_chosen() {
    let Some(sandbox) = Sandbox::start().await else { return };
    let offering = |url: &str| {
        let mut device = Device::new(&sandbox);
        device.config.suggested_servers.as_mut().unwrap().delegate = Some(url.into());
        device
    };
    let (url, not_a_delegate) = (sandbox.urls().delegate.as_str(), sandbox.esplora_url());
    let declining = offering(not_a_delegate);
    let app = declining.create().await;
    let offer = app.settings().unwrap().delegate;
    assert_eq!((offer.url, offer.suggested.as_deref()), (None, Some(not_a_delegate)));
    let refusal = app.set_delegate(offer.suggested).await.unwrap_err();
    assert!(refusal.to_string().starts_with("The renewal service"), "{refusal}");

    let device = offering(url);
    let app = device.launch(Stage::FirstRun).await;
    let review = app.review_delegate(app.networks().remove(0).delegate.unwrap()).await.unwrap();
    assert!(fact(&review.facts, "Its fee for each renewal").ends_with(" sats"));
    assert!(review.notes[0].text.contains("You trust the service and the server"));
    app.create(Setup { delegate: Some(review.url), ..setup(None) }).await.unwrap();
    fund(&app, &sandbox, 52_000).await;
    shown(&app, "the handover", || coin_notes(&app).contains("renewal service renews it")).await;
    assert!(app.home().unwrap().safe_until.unwrap().ends_with("service does its part."));

    let spares = vec![" ".into(), sandbox.esplora_url().into()];
    let servers = Servers::new(sandbox.operator_url(), sandbox.esplora_url());
    app.set_servers(Servers { spare_esploras: spares, ..servers }).unwrap();
    let settings = app.settings().unwrap();
    assert_eq!(settings.servers.spare_esploras, [sandbox.esplora_url()]);
    assert_eq!(settings.delegate.url.as_deref(), Some(url));
    app.set_delegate(None).await.unwrap();
    assert!(app.home().unwrap().safe_until.unwrap().ends_with("if you do nothing."));
}

#[tokio::test(flavor = "multi_thread")]
async fn the_words_and_a_backup_file_restore_with_no_server() {
    let Some(sandbox) = Sandbox::start().await else { return };
    let (device, folder) = (Device::new(&sandbox), TempDir::new().unwrap());
    let path = |name: &str| folder.path().join(name).to_str().unwrap().to_owned();
    let app = device.create().await;
    let own_words = words(&app).await;
    app.create_request(None, Some("Rent".into())).unwrap();
    fund(&app, &sandbox, 152_000).await;
    let status = || app.settings().unwrap().backup_file.status.text;
    assert_eq!(status(), "No copy saved yet.");
    app.save_backup(path("copy")).await.unwrap();
    assert!(status().starts_with("Copy saved"));
    assert_eq!(code(app.set_backup_folder(Some(path("copy"))).await), "backup_unavailable");
    app.set_backup_folder(Some(path(""))).await.unwrap();
    assert!(status().starts_with("Kept up to date."));
    let exported = app.export_backup().await.unwrap();
    let to = sandbox.client().await.boarding_address().to_string();
    app.shutdown().await;
    sandbox.stop_operator().await;

    let other = Device::new(&sandbox);
    let app = other.launch(Stage::FirstRun).await;
    let restore = async |words: &str, file: &[u8]| {
        let setup = Setup { network: String::new(), ..setup(None) };
        app.restore_backup(setup, words.into(), None, file.into()).await
    };
    let strangers = ararat_core::keys::Secret::generate().reveal();
    assert_eq!(code(app.restore(setup(None), own_words.clone(), None).await), "unreachable");
    assert_eq!(code(restore(&strangers, &exported).await), "backup_of_other_wallet");
    assert_eq!(code(restore(&own_words, &exported[..exported.len() - 1]).await), "backup_damaged");
    let file = app.read_backup_file(path("copy")).unwrap();
    assert_eq!(restore(&own_words, &file).await.unwrap().stage, Stage::Open);
    assert_eq!(code(restore(&own_words, &file).await), "wallet_exists");

    assert_eq!(app.home().unwrap().balance.text, "152,000 sats");
    assert!(app.requests(None, 10).unwrap().rows.iter().any(|row| row.title == "Rent"));
    let draft = ExitDraft { destination: to, coins: None, fee_rate: String::new() };
    assert_eq!(app.review_exit(draft).await.unwrap().amount.text, "152,000 sats");
}

#[tokio::test(flavor = "multi_thread")]
async fn a_damaged_database_is_explained_and_restored_from_a_backup() {
    let Some(sandbox) = Sandbox::start().await else { return };
    let device = Device::new(&sandbox);
    let app = device.create().await;
    app.create_request(None, Some("Rent".into())).unwrap();
    let (own_words, file) = (words(&app).await, app.export_backup().await.unwrap());
    app.shutdown().await;
    drop(app);
    let database = std::path::Path::new(&device.config.data_dir).join("wallet.db");
    let mut damaged = std::fs::read(&database).unwrap();
    *damaged.iter_mut().nth_back(2_000).unwrap() ^= 1;
    std::fs::write(&database, &damaged).unwrap();

    let app = device.launch(Stage::Open).await;
    says(&app.export_backup().await.unwrap_err().to_string(), "restart the app");
    assert_eq!(code(app.create_request(None, None)), "database_unreadable");
    let app = device.relaunch(app, Stage::KeysMissing).await;
    says(&app.shell().stage_text.unwrap(), "Restore from your backup file");
    assert!(std::fs::read(&database).unwrap() == damaged);

    app.restore_backup(setup(None), own_words, None, file).await.unwrap();
    let app = device.relaunch(app, Stage::Open).await;
    assert_eq!(app.requests(None, 10).unwrap().rows[0].title, "Rent");
}
