//! Each invariant fails when it should.

use ararat_core::Settings;

use crate::{
    audit::{self, Invariant, Verdict},
    lull,
    owner::{Owner, history},
    plan::{Action, Payee, Provider, Source},
    run,
    world::World,
};

const PAYMENT: Action = Action::Pay(Payee::Stranger, Some(10_000));

pub async fn one_funded_wallet() -> Option<World> {
    if !crate::can_run() {
        return None;
    }
    let world = World::start(&[Provider::Solver], false, false).await;
    run::fund(&world, &[50_000]).await;
    assert_eq!(audit::all(&world).await, Ok(()));
    Some(world)
}

fn broken(verdict: Verdict) -> Option<Invariant> {
    verdict.err().map(|(invariant, _)| invariant)
}

async fn pay(world: &World) -> String {
    let owner = Owner { world, index: 0 };
    owner.act(PAYMENT, owner.prepare(PAYMENT).await).await.unwrap();
    world.books.borrow().payments[0].destination.clone()
}

#[tokio::test]
async fn a_sat_too_few_a_lost_row_and_a_second_payment() {
    let Some(world) = one_funded_wallet().await else { return };
    let destination = pay(&world).await;
    ararat_tests::eventually("it is listed", async || audit::all(&world).await.is_ok()).await;

    world.books.borrow_mut().incomes[0].sats += 1;
    assert_eq!(broken(audit::all(&world).await), Some(Invariant::EverySatIsAccountedFor));

    let wallet = world.devices[0].wallet().unwrap();
    let verdict = audit::adds_up("alice", &wallet.balance().unwrap(), &history(&wallet)[1..]);
    assert_eq!(broken(verdict), Some(Invariant::HistoryAddsUp));

    world.faucet(&destination, 10_000).await;
    assert_eq!(broken(audit::all(&world).await), Some(Invariant::NothingIsPaidTwice));
}

#[tokio::test]
async fn a_stuck_coin_with_no_excuse_and_a_deposit_that_never_boards() {
    let Some(world) = one_funded_wallet().await else { return };
    let owner = Owner { world: &world, index: 0 };
    owner.prepare_to_garble();
    pay(&world).await;
    lull::lull(&world).await.unwrap();
    assert_eq!(broken(audit::all(&world).await), Some(Invariant::NothingStaysLocked));
    world.books.borrow_mut().garbled.insert(0);
    assert_eq!(audit::all(&world).await, Ok(()));

    let settings = Settings { auto_board: false, ..Settings::default() };
    owner.device().wallet().unwrap().set_settings(&settings).unwrap();
    owner.receive(Source::Deposit, 20_000).await.unwrap();
    assert_eq!(broken(lull::lull(&world).await), Some(Invariant::NothingStaysLocked));
}

#[tokio::test]
async fn a_wallet_that_does_not_renew() {
    let Some(world) = one_funded_wallet().await else { return };
    let settings = Settings { auto_renew: false, ..Settings::default() };
    world.devices[0].wallet().unwrap().set_settings(&settings).unwrap();
    assert_eq!(broken(lull::quiet_week(&world).await), Some(Invariant::NothingExpiresNeedlessly));
}
