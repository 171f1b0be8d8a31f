//! Each defect that a seed has found, with no chance left in it.

use std::cell::Cell;

use ararat_core::view::{CoinState, EventKind, ExitStage, Status};
use ararat_wire::ark::{GetEventStreamResponse, get_event_stream_response::Event};

use serde_json::json;

use crate::{
    alarms::one_funded_wallet,
    audit, lull,
    owner::{Owner, history},
    plan::{
        Action,
        Call::{self, Explorer, Operator},
        Mishap, Moment, Payee, Source,
    },
    world::{DAY, HOUR},
};

const KILL: Mishap = Mishap::Kill { message_arrives: false, stays_off: true };

impl Owner<'_> {
    async fn act_with(&self, action: Action, (call, is_answer): (Call, bool), it: Mishap) {
        let moment = Moment { call, is_answer, after: 0 };
        let (catch, payment) = (self.set_trap(moment), self.prepare(action).await);
        let has_struck = Cell::new(false);
        let act = async {
            self.act(action, payment).await;
            while !has_struck.get() {
                self.follow(1).await;
            }
        };
        let strike = async {
            let tell = ararat_tests::in_time("the message comes", catch).await.unwrap();
            let _caller_died = tell.send(self.suffer(moment, it).await);
            has_struck.set(true);
        };
        tokio::join!(act, strike);
        self.world.mend().await;
    }

    fn set_clock_ahead(&self, seconds: u64) {
        self.device().clock_error.set(seconds as i64);
        self.device().set_clock(self.world);
    }

    async fn assert_a_lull_renews(&self) {
        lull::lull(self.world).await.unwrap();
        let safe_until = self.device().wallet().unwrap().snapshot().unwrap().safe_until;
        assert!(safe_until > Some(self.world.now() + 6 * DAY));
    }
}

#[tokio::test]
async fn a_repeated_finalize_does_not_fail_a_payment_that_was_made() {
    let Some(world) = one_funded_wallet().await else { return };
    let owner = Owner { world: &world, index: 0 };
    let payment = Action::Pay(Payee::Stranger, Some(10_000));
    owner.act_with(payment, (Operator("FinalizeTx"), false), Mishap::Repeat).await;
    assert_eq!(history(&owner.device().wallet().unwrap())[0].status, Status::Completed);
    assert_eq!(audit::all(&world).await, Ok(()));
}

#[tokio::test]
async fn a_renewal_that_is_booked_days_late_does_not_put_off_the_next() {
    let Some(world) = one_funded_wallet().await else { return };
    let owner = Owner { world: &world, index: 0 };
    owner.act_with(Action::Renew, (Operator("SubmitSignedForfeitTxs"), true), KILL).await;
    let coin = owner.device().wallet().unwrap().coins().unwrap().remove(0).outpoint;
    let is_over = async || world.listed(&coin).await.unwrap().is_spent;
    ararat_tests::eventually("the batch ends", is_over).await;
    world.jump(6 * DAY);
    owner.assert_a_lull_renews().await;
}

#[tokio::test]
async fn a_renewal_under_a_clock_that_was_ahead_does_not_put_off_the_next() {
    let Some(world) = one_funded_wallet().await else { return };
    let owner = Owner { world: &world, index: 0 };
    owner.set_clock_ahead(6 * DAY);
    let renew = async || owner.act(Action::Renew, None).await.is_some();
    ararat_tests::eventually("it is renewed", renew).await;
    world.jump(5 * DAY);
    owner.assert_a_lull_renews().await;
}

#[tokio::test]
async fn a_clock_that_was_ahead_during_a_batch_keeps_no_coin_locked() {
    let Some(world) = one_funded_wallet().await else { return };
    let owner = Owner { world: &world, index: 0 };
    owner.set_clock_ahead(2 * DAY);
    owner.act_with(Action::Renew, (Operator("SubmitTreeNonces"), false), KILL).await;
    assert_eq!(lull::lull(&world).await, Ok(()));
    let coins = owner.device().wallet().unwrap().coins().unwrap();
    assert!(matches!(coins[0].state, CoinState::Settled | CoinState::Preconfirmed));
}

#[tokio::test]
async fn a_step_that_was_undone_while_the_wallet_slept_is_published_again() {
    let Some(world) = one_funded_wallet().await else { return };
    let owner = Owner { world: &world, index: 0 };
    owner.act(Action::Exit { is_of_everything: true }, None).await.unwrap();
    let status = || owner.device().wallet().unwrap().exit_status().unwrap();
    assert_eq!(status().coins[0].confirmed_transactions, 1);
    world.chain().reorg(1, true).unwrap();
    world.mine(10);
    assert_eq!(lull::lull(&world).await, Ok(()));
    assert_eq!(status().stage, Some(ExitStage::Waiting));
}

#[tokio::test]
async fn a_swap_whose_claim_paid_the_recipient_is_not_refunded() {
    let Some(world) = one_funded_wallet().await else { return };
    let owner = Owner { world: &world, index: 0 };
    world.set_conduct("slow_to_claim").await;
    let payment = Action::Pay(Payee::ChainBySwap, Some(10_000));
    owner.act_with(payment, (Explorer("POST"), true), KILL).await;
    world.jump(3 * DAY);
    lull::lull(&world).await.unwrap();
    assert_eq!(history(&owner.device().wallet().unwrap())[0].status, Status::Completed);
    assert_eq!(audit::all(&world).await, Ok(()));
}

#[tokio::test]
async fn a_failure_under_a_clock_that_was_ahead_does_not_put_off_boarding() {
    let Some(world) = one_funded_wallet().await else { return };
    let owner = Owner { world: &world, index: 0 };
    owner.set_clock_ahead(DAY);
    let refusal = tonic::Status::invalid_argument("not now");
    owner.device().operator.requests("RegisterIntent").fail(refusal);
    owner.receive(Source::Deposit, 20_000).await.unwrap();
    ararat_tests::eventually("boarding fails", async || {
        owner.device().pass().await;
        owner.device().wallet().unwrap().coins().unwrap().iter().any(|coin| coin.failures > 0)
    })
    .await;
    world.mend().await;
    assert_eq!(lull::lull(&world).await, Ok(()));
}

#[tokio::test]
async fn a_stuck_coin_stays_in_the_balance_when_its_fellow_exits() {
    let Some(world) = one_funded_wallet().await else { return };
    let owner = Owner { world: &world, index: 0 };
    crate::run::fund(&world, &[70_000]).await;
    owner.prepare_to_garble();
    owner
        .act_with(
            Action::Pay(Payee::Stranger, None),
            (Operator("FinalizeTx"), false),
            Mishap::Garble,
        )
        .await;
    owner.act(Action::Exit { is_of_everything: false }, None).await.unwrap();
    lull::quiet_week(&world).await.unwrap();
    assert_eq!(owner.device().wallet().unwrap().balance().unwrap().stuck_sat, 70_000);
    assert_eq!(audit::all(&world).await, Ok(()));
}

#[tokio::test]
async fn a_recovery_that_ends_without_us_is_not_called_a_failure() {
    let Some(world) = one_funded_wallet().await else { return };
    let device = &world.devices[0];
    world.jump(8 * DAY);
    let is_signature =
        |it: &GetEventStreamResponse| matches!(it.event, Some(Event::TreeSignature(_)));
    device.operator.responses("GetEventStream").matching(is_signature).times(1).discard();
    lull::lull(&world).await.unwrap();
    let events = crate::report::events(device).await;
    assert!(events.iter().any(|it| matches!(it.kind, EventKind::Renewed { .. })), "{events:#?}");
}

#[tokio::test]
async fn a_renewal_under_a_clock_that_was_ahead_does_not_put_off_recovery() {
    let Some(world) = one_funded_wallet().await else { return };
    let owner = Owner { world: &world, index: 0 };
    // With the explorer away, neither this coin nor the renewed one is verified.
    world.books.borrow_mut().outages.push("esplora");
    world.command("/outage", json!({"service": "esplora", "down": true})).await;
    owner.receive(Source::Arkade, 20_000).await.unwrap();
    let unverified = || owner.device().wallet().unwrap().balance().unwrap().unverified_sat;
    ararat_tests::eventually("it is seen", async || {
        owner.device().pass().await;
        unverified() > 0
    })
    .await;
    owner.set_clock_ahead(10 * DAY);
    let renew = async || owner.act(Action::Renew, None).await.is_some();
    ararat_tests::eventually("it is renewed", renew).await;
    world.mend().await;
    world.mine(1);
    world.jump(8 * DAY + 5 * HOUR);
    owner.assert_a_lull_renews().await;
}
