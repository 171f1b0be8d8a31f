use std::{
    collections::{BTreeMap, HashSet},
    fs,
    path::Path,
    sync::atomic::Ordering,
};

use ararat_core::{Error, Location, Servers, Wallet, keys::Secret, view::*};
use ararat_tests::{Sandbox, eventually};
use tempfile::TempDir;

use crate::{exit::in_blocks, support::*};

fn secret(user: &User) -> Secret {
    Secret::parse(&user.reveal_secret(), None).unwrap()
}

pub async fn restore_on(
    device: Device,
    user: &User,
    file: &[u8],
    servers: Option<&Servers>,
) -> User {
    let wallet = Wallet::restore_backup(device.location(), secret(user), file.into(), servers);
    User { wallet: wallet.await.unwrap(), device }
}

pub async fn restore(user: &User, file: &[u8]) -> User {
    restore_on(Device::new(), user, file, None).await
}

fn files_in(folder: &Path) -> BTreeMap<String, Vec<u8>> {
    let entries = fs::read_dir(folder).unwrap().map(Result::unwrap);
    let files = entries.filter(|entry| entry.path().is_file());
    files
        .map(|file| (file.file_name().into_string().unwrap(), fs::read(file.path()).unwrap()))
        .collect()
}

fn only_file(folder: &Path) -> (String, Vec<u8>) {
    let [file] = Vec::from_iter(files_in(folder)).try_into().expect("exactly one file");
    file
}

fn ask_for(user: &User, label: &str, amount_sat: u64) -> PaymentRequest {
    let (label, amount_sat) = (Some(label.into()), Some(amount_sat));
    user.request_payment(&NewRequest { amount_sat, label, ..NewRequest::default() }).unwrap()
}

fn labelled(label: &str, order: Order) -> Order {
    Order { label: Some(label.into()), ..order }
}

fn row(user: &User, label: &str) -> Entry {
    let mut rows = user.entries();
    rows.retain(|entry| entry.label.as_deref() == Some(label));
    let [row] = rows.try_into().unwrap_or_else(|rows| panic!("one row for {label}: {rows:#?}"));
    row
}

fn outpoints(user: &User) -> HashSet<String> {
    user.coins().unwrap().into_iter().map(|coin| coin.outpoint).collect()
}

#[tokio::test(flavor = "multi_thread")]
async fn a_file_brings_back_everything_and_a_bad_one_is_named_and_leaves_nothing() {
    let Some(sandbox) = Sandbox::start().await else { return };
    let (proxy, alice) = User::behind_proxy(&sandbox).await;
    let bob = User::new(&sandbox).await;
    let label = "Café \"Ararat\" '); 山";
    sandbox.faucet(ask_for(&alice, label, 30_000).ark_address, 30_000).await;
    alice.sync_until("the request is paid", |b| b.spendable_sat == 30_000).await;
    alice.send(&labelled("Rent", exact(bob.address(), 4_000))).await;
    alice.cancel_request(ask_for(&alice, "Withdrawn", 700).id).unwrap();
    alice.configure(|settings| settings.fee_limit_ppm = 123);

    let folder = TempDir::new().unwrap();
    let path = folder.path().join("mine.backup");
    alice.save_backup(&path).await.unwrap();
    alice.save_backup(&path).await.unwrap();
    let file = Wallet::read_backup_file(&path).unwrap();
    assert!(!String::from_utf8_lossy(&file).contains("Rent"));
    #[cfg(unix)]
    assert_eq!(std::os::unix::fs::MetadataExt::mode(&path.metadata().unwrap()) & 0o777, 0o600);

    let calls = proxy.total_calls();
    let mut copy = restore(&alice, &file).await;
    copy.restart().await;
    assert_eq!(proxy.total_calls(), calls);
    assert_eq!(copy.requests(None, 10), alice.requests(None, 10));
    assert_eq!((copy.entries(), copy.settings()), (alice.entries(), alice.settings()));
    assert_eq!((copy.servers(), outpoints(&copy)), (alice.servers(), outpoints(&alice)));
    assert_eq!((row(&copy, label).change_sat, copy.last_event_id()), (30_000, Ok(0)));
    let moved = restore_on(Device::new(), &alice, &file, Some(&direct(&sandbox))).await;
    moved.send(&exact(bob.address(), 1_000)).await;
    assert_eq!(proxy.total_calls(), calls);

    // Saving replaces nothing else.
    let vault = alice.device.dir.path().join("vault.json");
    for (user, path) in [(&bob, &*path), (&alice, &vault), (&alice, folder.path())] {
        assert_eq!(user.save_backup(path).await.unwrap_err().code(), "backup_unavailable");
    }
    assert_eq!(only_file(folder.path()).1, file);

    let huge = fs::OpenOptions::new().write(true).open(&path).unwrap();
    huge.set_len(512_000_001).unwrap();
    let unread = |path: &Path| Wallet::read_backup_file(path).unwrap_err().to_string();
    assert!(unread(&path).contains("larger than 512 MB"));
    assert!(unread(&vault).contains("not an Ararat backup"));
    assert!(unread(&folder.path().join("absent")).contains("absent: it does not exist"));

    let device = Device::new();
    let location = Location { dir: device.dir.path().join("new"), ..device.location() };
    let refusal = async |location: &Location, user: &User, file: &[u8]| {
        let restored = Wallet::restore_backup(location.clone(), secret(user), file.into(), None);
        restored.await.err().as_ref().map(Error::code).expect("it is refused")
    };
    let mut flipped = file.clone();
    flipped[file.len() / 2] ^= 1;
    for (user, file, code) in [
        (&alice, &[][..], "not_a_backup"),
        (&alice, &fs::read(alice.device.dir.path().join("wallet.db")).unwrap(), "not_a_backup"),
        (&alice, &file[..file.len() - 1], "backup_damaged"),
        (&alice, &flipped, "backup_damaged"),
        (&bob, &file, "backup_of_other_wallet"),
    ] {
        assert_eq!(refusal(&location, user, file).await, code);
    }
    device.keychain.is_locked.store(true, Ordering::Relaxed);
    assert_eq!(refusal(&location, &alice, &file).await, "keychain_unavailable");
    assert!(!location.dir.exists() && device.keychain.entries.lock().unwrap().is_empty());

    // Another wallet is left as it is, with its keys or without.
    let User { wallet, device } = bob;
    wallet.close().await;
    drop(wallet);
    for code in ["different_secret", "database_unreadable"] {
        let before = files_in(device.dir.path());
        assert_eq!(refusal(&device.location(), &alice, &file).await, code);
        assert!(files_in(device.dir.path()) == before);
        let _ = fs::remove_file(device.dir.path().join("vault.json"));
    }

    // Our own damaged database is put aside.
    let User { wallet, device } = copy;
    drop(wallet);
    fs::write(device.dir.path().join("wallet.db"), [7; 8192]).unwrap();
    let mended = restore_on(device, &alice, &file, None).await;
    assert_eq!(mended.entries(), alice.entries());
    let mut entries = fs::read_dir(mended.device.dir.path()).unwrap().map(|e| e.unwrap().path());
    assert!(entries.any(|dir| fs::read(dir.join("wallet.db")).is_ok_and(|db| db == [7; 8192])));
}

#[tokio::test(flavor = "multi_thread")]
async fn the_folder_is_kept_current_and_nobody_elses_file_is_replaced() {
    let Some(sandbox) = Sandbox::start().await else { return };
    let (mut alice, disk) = (User::new(&sandbox).await, TempDir::new().unwrap());
    let folder = disk.path().join("backups");
    let refusal = alice.set_backup_folder(Some(&folder)).await.unwrap_err();
    assert!(refusal.to_string().contains("backups: it does not exist"), "{refusal}");
    assert_eq!(alice.backup_status(), Ok(BackupStatus::default()));
    fs::create_dir(&folder).unwrap();
    assert!(alice.set_backup_folder(Some(&folder)).await.unwrap().saved_at.is_some());
    let (name, empty) = only_file(&folder);

    alice.fund(&sandbox, 20_000).await;
    sandbox.mine(1).await;
    eventually("the coin is verified", async || {
        alice.sync().await;
        alice.only_coin().verification == Some(Verification::Verified)
    })
    .await;
    let funded = only_file(&folder).1;
    assert_eq!(restore(&alice, &funded).await.checked_balance().total_sat, 20_000);

    // Blocks, polls and restarts are no reason to write.
    sandbox.mine(1).await;
    alice.sync().await;
    alice.restart().await;
    alice.sync().await;
    assert!(only_file(&folder).1 == funded);

    // A folder that is away is a notice, until it is back.
    let away = disk.path().join("away");
    fs::rename(&folder, &away).unwrap();
    alice.set_label(alice.entries()[0].id, Some("Gift")).unwrap();
    alice.sync().await;
    assert!(matches!(&alice.notices()[..], [Notice::BackupFailing { .. }]));
    assert!(only_file(&away).1 == funded);
    fs::rename(&away, &folder).unwrap();
    alice.sync().await;
    assert_eq!(alice.notices(), []);
    assert_eq!(row(&restore(&alice, &only_file(&folder).1).await, "Gift").change_sat, 20_000);

    // A short-lived process leaves it current, and a file that was cut short is written again.
    let command = Wallet::open(alice.device.location()).await.unwrap();
    let request = command.request_payment(&NewRequest::default()).unwrap();
    command.close().await;
    let whole = only_file(&folder).1;
    fs::write(folder.join(&name), &whole[..whole.len() / 2]).unwrap();
    alice.sync().await;
    let laptop = restore(&alice, &only_file(&folder).1).await;
    assert_eq!(laptop.request(request.id), Ok(request));
    assert_eq!(laptop.backup_status(), Ok(BackupStatus::default()));

    // Another device and another wallet get files of their own.
    let phones = only_file(&folder).1;
    laptop.set_backup_folder(Some(&folder)).await.unwrap();
    User::new(&sandbox).await.set_backup_folder(Some(&folder)).await.unwrap();
    let files = files_in(&folder);
    assert!(files.len() == 3 && files[&name] == phones);
    fs::write(folder.join(&name), &empty).unwrap();
    alice.sync().await;
    let files = files_in(&folder);
    assert!(files.len() == 4 && files[&name] == empty);

    assert_eq!(alice.set_backup_folder(None).await, Ok(BackupStatus::default()));
    alice.ask(None);
    alice.close().await;
    assert!(files_in(&folder) == files);
}

#[tokio::test(flavor = "multi_thread")]
async fn a_stale_backup_catches_up_without_reviving_coins_or_reusing_addresses() {
    let Some(sandbox) = Sandbox::start().await else { return };
    let (phone, bob) = (User::new(&sandbox).await, sandbox.client().await.address());
    let spent = phone.fund(&sandbox, 50_000).await;
    let invoice = ask_for(&phone, "Invoice", 7_000);
    phone.deposit(&sandbox, 9_000).await;
    phone.sync_until("the deposit shows", |b| b.boarding_sat == 9_000).await;
    let file = phone.backup().await.unwrap();

    phone.send(&exact(bob, 4_000)).await;
    sandbox.faucet(&invoice.ark_address, 7_000).await;
    sandbox.mine(1).await;
    phone.sync_until("the deposit has boarded", |b| b.spendable_sat == 62_000).await;
    let handed_out: Vec<_> = (0..30).map(|_| phone.address()).collect();

    let laptop = restore(&phone, &file).await;
    let balance = laptop.checked_balance();
    assert_eq!((balance.spendable_sat, balance.unverified_sat), (0, 50_000));
    assert!(matches!(laptop.notices()[..], [Notice::ScanIncomplete { .. }]));
    assert!(!handed_out.contains(&laptop.address()));
    let named = Order { coins: vec![spent.to_string()], ..exact(bob, 1_000) };
    assert_eq!(laptop.refusal(&named).await.code(), "coin_unusable");

    laptop.finish_scan().await.unwrap();
    laptop.sync_until("it has caught up", |b| b.total_sat == 62_000).await;
    assert_eq!((outpoints(&laptop), laptop.notices()), (outpoints(&phone), vec![]));
    let changes: Vec<_> = laptop.entries().iter().map(|entry| entry.change_sat).collect();
    assert_eq!(HashSet::from_iter(changes), HashSet::from([50_000, 9_000, -4_000, 7_000]));
    assert_eq!(laptop.request(invoice.id).unwrap().status, RequestStatus::Paid);

    // A skipped address is still watched, and its payment is the first news.
    sandbox.faucet(&handed_out[29], 1_000).await;
    laptop.sync_until("a skipped address is paid", |b| b.spendable_sat == 63_000).await;
    let received = laptop.events().await.into_iter().filter_map(|event| match event {
        EventKind::PaymentReceived { amount_sat, .. } => Some(amount_sat),
        _ => None,
    });
    assert_eq!(Vec::from_iter(received), [1_000]);

    // The words alone find what lies beyond the skipped keys.
    laptop.send(&exact(bob, 500)).await;
    let tablet = User::restored(&direct(&sandbox), &phone.reveal_secret()).await;
    tablet.sync_until("the words find it all", |b| b.total_sat == 62_500).await;
}

#[tokio::test(flavor = "multi_thread")]
async fn payments_under_way_in_a_backup_are_looked_into_and_never_made_again() {
    let Some(sandbox) = Sandbox::start().await else { return };
    let (proxy, phone) = User::behind_proxy(&sandbox).await;
    let (bob, onchain) = (sandbox.client().await.address(), onchain_address(&sandbox).await);
    for _ in 0..4 {
        phone.fund(&sandbox, 10_000).await;
    }
    let mut held = Vec::new();
    for (rpc, label, order) in [
        ("SubmitTx", "Made", exact(bob, 1_000)),
        ("RegisterIntent", "Withdrawn", exact(&onchain, 2_000)),
        ("FinalizeTx", "Half made", exact(bob, 3_000)),
        ("SubmitTx", "Never made", exact(bob, 4_000)),
    ] {
        let mut pause = proxy.requests(rpc).times(1).pause();
        let quote = phone.quote(&labelled(label, order)).await.unwrap();
        let entry = phone.pay(quote.id).await.unwrap();
        pause.reached().await;
        held.push((pause, entry.id));
    }
    let file = phone.backup().await.unwrap();
    for (pause, entry_id) in held.drain(..2) {
        pause.release();
        assert_eq!(phone.wait_for_payment(entry_id).await.unwrap().status, Status::Completed);
    }
    phone.close().await;

    let laptop = restore_on(Device::new(), &phone, &file, Some(&direct(&sandbox))).await;
    assert_eq!(laptop.checked_balance().total_sat, 37_000);
    assert_eq!(row(&laptop, "Made").problem.unwrap().code, "payment_unchecked");
    eventually("every payment has ended", async || {
        laptop.sync().await;
        laptop.entries().iter().all(|entry| entry.status != Status::Pending)
    })
    .await;
    laptop.sync_until("the change is back", |b| b.spendable_sat == 34_000).await;
    for (label, change_sat) in [("Made", -1_000), ("Withdrawn", -2_000), ("Half made", -3_000)] {
        let row = row(&laptop, label);
        assert_eq!((row.status, row.change_sat, row.fee_sat), (Status::Completed, change_sat, 0));
    }
    assert_eq!(row(&laptop, "Never made").problem.unwrap().code, "payment_not_found");
    assert_eq!(laptop.entries().len(), 8);
    assert_eq!(onchain_values(&sandbox, &onchain).await, [2_000]);
}

#[tokio::test(flavor = "multi_thread")]
async fn over_the_same_wallet_a_backup_adds_what_it_knows_and_takes_nothing_away() {
    let Some(sandbox) = Sandbox::start().await else { return };
    let (phone, bob) = (User::new(&sandbox).await, sandbox.client().await.address());
    sandbox.faucet(ask_for(&phone, "Salary", 50_000).ark_address, 50_000).await;
    phone.sync_until("the salary is in", |b| b.spendable_sat == 50_000).await;
    phone.send(&labelled("Rent", exact(bob, 4_000))).await;
    phone.configure(|settings| settings.fee_limit_ppm = 123);
    let file = phone.backup().await.unwrap();
    phone.send(&exact(bob, 6_000)).await;
    phone.fund(&sandbox, 2_000).await;

    let words = phone.reveal_secret();
    let untouched = User::restored(&direct(&sandbox), &words).await;
    let used = User::restored(&direct(&sandbox), &words).await;
    let own_request = ask_for(&used, "Mine", 900);
    let unscanned = Device::new();
    let wallet =
        Wallet::restore(unscanned.location(), &direct(&sandbox), None, secret(&phone)).await;
    wallet.unwrap().request_payment(&NewRequest::default()).unwrap();

    sandbox.outage("operator", true).await;
    let mut merged = Vec::new();
    for (device, total_sat) in
        [(untouched.device, 42_000), (used.device, 42_000), (unscanned, 46_000)]
    {
        let user = restore_on(device, &phone, &file, None).await;
        assert_eq!(user.checked_balance().total_sat, total_sat);
        assert_eq!(row(&user, "Rent").recipients, row(&phone, "Rent").recipients);
        let request = user.request(row(&user, "Salary").request_id.unwrap()).unwrap();
        assert_eq!((request.status, request.received_sat), (RequestStatus::Paid, 50_000));
        assert_eq!(user.settings(), phone.settings());
        let plan = user.plan_exit(&ExitOrder::default()).await.unwrap();
        assert!(plan.coins.iter().all(|coin| coin.can_be_chosen), "{plan:?}");
        merged.push(user);
    }
    assert_eq!(merged[1].request(own_request.id), Ok(own_request));

    let before = (phone.entries(), phone.requests(None, 10), outpoints(&phone));
    let again = Wallet::restore_backup(phone.device.location(), secret(&phone), file, None).await;
    again.unwrap().close().await;
    assert_eq!((phone.entries(), phone.requests(None, 10), outpoints(&phone)), before);

    sandbox.outage("operator", false).await;
    for user in merged {
        user.sync_until("it has caught up", |b| b.spendable_sat == 42_000).await;
        let changes: Vec<_> = user.entries().iter().map(|entry| entry.change_sat).collect();
        assert_eq!(changes.len(), 4, "{changes:?}");
    }
}

#[tokio::test(flavor = "multi_thread")]
async fn a_new_device_with_the_words_and_the_file_exits_with_the_operator_gone() {
    let Some(sandbox) = in_blocks().start().await else { return };
    let (phone, folder) = (User::new(&sandbox).await, TempDir::new().unwrap());
    phone.set_backup_folder(Some(folder.path())).await.unwrap();
    phone.fund(&sandbox, 100_000).await;
    phone.send(&exact(sandbox.client().await.address(), 10_000)).await;
    // An exit that has not begun may be cancelled later, and so does not come back.
    let destination = onchain_address(&sandbox).await;
    phone.start_exit(&ExitOrder::default(), &destination).await.unwrap();
    phone.close().await;
    sandbox.stop_operator().await;

    let laptop = restore(&phone, &only_file(folder.path()).1).await;
    assert_eq!((laptop.exit_stage(), laptop.checked_balance().total_sat), (None, 90_000));
    laptop.leave_to(&sandbox, &destination).await;
    laptop.mine_until(&sandbox, |status| status.coins[0].confirmed_transactions >= 2).await;

    // That device is lost too, some steps after its last backup.
    let file = laptop.backup().await.unwrap();
    laptop.mine_until(&sandbox, |status| status.coins[0].confirmed_transactions >= 3).await;
    let tablet = restore(&phone, &file).await;
    tablet.mine_until_stage(&sandbox, ExitStage::Done).await;
    let exit = tablet.entries().into_iter().find(|entry| entry.kind == EntryKind::Exit).unwrap();
    assert_eq!(onchain_values(&sandbox, &destination).await, [90_000 - exit.fee_sat]);
    assert_eq!(tablet.checked_balance().total_sat, 0);
}

#[tokio::test(flavor = "multi_thread")]
async fn a_renewal_that_ended_after_the_backup_is_found_on_the_chain() {
    let Some(sandbox) = Sandbox::start().await else { return };
    let (proxy, phone) = User::behind_proxy(&sandbox).await;
    phone.fund(&sandbox, 100_000).await;
    let mut pause = proxy.requests("SubmitSignedForfeitTxs").pause();
    let midway = async {
        pause.reached().await;
        let file = phone.backup().await.unwrap();
        pause.release();
        file
    };
    let (_, file) = tokio::join!(phone.renew_all(), midway);
    sandbox.stop_operator().await;

    let laptop = restore(&phone, &file).await;
    eventually("the new coin shows", async || {
        laptop.sync().await;
        outpoints(&laptop) == outpoints(&phone)
    })
    .await;
    assert_eq!(laptop.plan_exit(&ExitOrder::default()).await.unwrap().amount_sat, 100_000);
}
