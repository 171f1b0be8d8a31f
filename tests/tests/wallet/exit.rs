use ararat_core::{Error, Servers, view::*};
use ararat_tests::{EsploraProxy, Sandbox, SandboxBuilder};
use ararat_wire::ark::GetVtxosResponse;

use crate::{
    backup::restore,
    delegation::{issue_to, new_key},
    support::*,
};

const EXIT_DELAY_SECONDS: u64 = 1_536;
pub const EXIT_DELAY_BLOCKS: u32 = 10;

pub fn in_blocks() -> SandboxBuilder {
    Sandbox::builder().exit_delay(EXIT_DELAY_BLOCKS)
}

pub fn only(outpoint: impl ToString) -> ExitOrder {
    ExitOrder { coins: vec![outpoint.to_string()], ..ExitOrder::default() }
}

impl User {
    pub fn exit_stage(&self) -> Option<ExitStage> {
        self.exit_status().unwrap().stage
    }

    pub fn only_exit(&self) -> ExitProgress {
        let [exit] = self.exit_status().unwrap().coins.try_into().expect("exactly one exit");
        exit
    }

    pub async fn add_fee_money(&self, sandbox: &Sandbox, sats: u64) {
        sandbox.faucet(self.fee_money().unwrap().address, sats).await;
    }

    /// Mines a block and syncs, again and again. Gives how many blocks it took.
    pub async fn mine_until(&self, sandbox: &Sandbox, holds: impl Fn(&ExitStatus) -> bool) -> u32 {
        for blocks in 1..=150 {
            sandbox.mine(1).await;
            self.sync().await;
            self.checked_balance();
            if holds(&self.exit_status().unwrap()) {
                return blocks;
            }
        }
        panic!("the exit is stuck: {:#?}", self.exit_status());
    }

    pub async fn mine_until_stage(&self, sandbox: &Sandbox, stage: ExitStage) -> u32 {
        self.mine_until(sandbox, |status| status.stage == Some(stage)).await
    }

    /// Starts an exit of everything, and sends the fee money that it asks for.
    pub async fn leave(&self, sandbox: &Sandbox) -> String {
        let destination = onchain_address(sandbox).await;
        self.leave_to(sandbox, &destination).await;
        destination
    }

    pub async fn leave_to(&self, sandbox: &Sandbox, destination: &str) {
        let status = self.start_exit(&ExitOrder::default(), destination).await.unwrap();
        self.add_fee_money(sandbox, status.fee_needed_sat).await;
    }
}

/// Pays `to` a coin of 200,000 sats that is ten payments deep, with three merges.
async fn pay_a_deep_coin(sandbox: &Sandbox, to: &User) {
    let (mut payer, mut payee) = (User::new(sandbox).await, User::new(sandbox).await);
    payer.fund(sandbox, 200_000).await;
    for _ in 0..3 {
        payer.send(&exact(payee.address(), 70_000)).await;
        payer.send(&max(payee.address())).await;
        payee.sync_until("both coins arrive", |balance| balance.spendable_sat == 200_000).await;
        payee.send(&max(payee.address())).await;
        std::mem::swap(&mut payer, &mut payee);
    }
    payer.send(&max(to.address())).await;
    to.sync_until("the coin is verified", |balance| balance.spendable_sat == 200_000).await;
}

async fn a_deep_coin_leaves(builder: SandboxBuilder, is_in_blocks: bool) {
    let Some(sandbox) = builder.start().await else { return };
    let explorer = EsploraProxy::start(sandbox.esplora_url()).await;
    let mut alice = User::with(&servers(sandbox.operator_url(), explorer.url())).await;
    let destination = onchain_address(&sandbox).await;
    pay_a_deep_coin(&sandbox, &alice).await;
    sandbox.stop_operator().await;
    alice.restart().await;
    alice.sync().await;

    let plan = alice.plan_exit(&ExitOrder::default()).await.unwrap();
    assert!(plan.transactions >= 25 && !plan.operator_answers, "{plan:?}");
    assert_eq!((plan.amount_sat, plan.fee_money.amount_sat), (200_000, Some(0)));
    assert_eq!(alice.only_coin().exit_fee_sat, Some(plan.fee_sat));
    let status = alice.start_exit(&ExitOrder::default(), &destination).await.unwrap();
    assert_eq!(status.stage, Some(ExitStage::NeedsFeeMoney));
    assert_eq!(status.fee_needed_sat, plan.fee_needed_sat);
    assert_eq!(alice.checked_balance().exiting_sat, 200_000);

    alice.add_fee_money(&sandbox, status.fee_needed_sat).await;
    alice.mine_until(&sandbox, |status| status.coins[0].confirmed_transactions >= 9).await;
    alice.restart().await;
    alice.mine_until_stage(&sandbox, ExitStage::Waiting).await;
    assert_eq!(explorer.count("/txs/package"), plan.transactions as usize);
    let fee_money_left = alice.fee_money().unwrap().amount_sat.unwrap();
    assert_eq!(plan.fee_needed_sat - fee_money_left, plan.publish_fee_sat);

    if is_in_blocks {
        let blocks = alice.mine_until_stage(&sandbox, ExitStage::Claiming).await;
        assert_eq!(blocks, EXIT_DELAY_BLOCKS - 1);
    } else {
        // Neither blocks nor the device's clock run a delay that is in seconds.
        sandbox.mine(20).await;
        alice.set_clock_offset(2 * EXIT_DELAY_SECONDS as i64).unwrap();
        alice.sync().await;
        assert_eq!(
            (alice.exit_stage(), alice.only_exit().problem),
            (Some(ExitStage::Waiting), None)
        );
        sandbox.warp(EXIT_DELAY_SECONDS + 60).await;
        alice.sync().await;
    }
    assert_eq!(alice.mine_until_stage(&sandbox, ExitStage::Done).await, 1);

    let row = alice.entries().into_iter().find(|entry| entry.kind == EntryKind::Exit).unwrap();
    assert_eq!(onchain_values(&sandbox, &destination).await, [row.amount_sat]);
    assert_eq!((row.fee_sat, row.amount_sat), (plan.claim_fee_sat, 200_000 - plan.claim_fee_sat));
    assert_eq!(alice.checked_balance().total_sat, 0);
    let stages: Vec<_> = alice.only_exit().history.iter().map(|step| step.stage).collect();
    use ExitStage::*;
    assert_eq!(stages, [NeedsFeeMoney, Publishing, Waiting, Claiming, Done]);
}

#[tokio::test(flavor = "multi_thread")]
async fn x1_x2_x3_x7_t4_a_deep_coin_leaves_under_delays_in_seconds() {
    a_deep_coin_leaves(Sandbox::builder().exposure("private"), false).await;
}

#[tokio::test(flavor = "multi_thread")]
async fn x1_x2_x3_x7_t4_a_deep_coin_leaves_under_delays_in_blocks() {
    a_deep_coin_leaves(in_blocks().exposure("withheld"), true).await;
}

/// It publishes each checkpoint as soon as it can, and sweeps any that waits for ten blocks.
#[tokio::test(flavor = "multi_thread")]
async fn x3_a_deep_coin_outruns_an_operator_that_only_stopped_answering() {
    let Some(sandbox) = in_blocks().start().await else { return };
    let (alice, destination) = (User::new(&sandbox).await, onchain_address(&sandbox).await);
    pay_a_deep_coin(&sandbox, &alice).await;
    sandbox.outage("operator", true).await;
    alice.leave_to(&sandbox, &destination).await;
    alice.mine_until_stage(&sandbox, ExitStage::Done).await;
    assert!(onchain_values(&sandbox, &destination).await[0] > 199_000);
}

#[tokio::test(flavor = "multi_thread")]
async fn x4_rising_fees_are_met_and_a_shortfall_is_named() {
    let Some(sandbox) = in_blocks().start().await else { return };
    let alice = User::new(&sandbox).await;
    alice.fund(&sandbox, 500_000).await;
    let destination = alice.leave(&sandbox).await;
    sandbox.stop_operator().await;
    alice.mine_until(&sandbox, |status| status.coins[0].confirmed_transactions == 1).await;

    sandbox.set_fee_rates(30, 30, 1).await;
    alice.mine_until_stage(&sandbox, ExitStage::NeedsFeeMoney).await;
    let needed = alice.exit_status().unwrap().fee_needed_sat;
    assert_eq!(alice.only_exit().problem.unwrap().details["needed_sat"], needed.to_string());
    assert!(
        matches!(alice.notices()[0], Notice::ExitNeedsFeeMoney { needed_sat, .. } if needed_sat == needed)
    );
    alice.add_fee_money(&sandbox, needed).await;
    alice.mine_until_stage(&sandbox, ExitStage::Claiming).await;

    // The estimate is now too low, which only the stall shows.
    sandbox.set_fee_rates(30, 45, 1).await;
    let stalled = alice.only_exit().claim_txid;
    alice.mine_until_stage(&sandbox, ExitStage::Done).await;
    assert_ne!(alice.only_exit().claim_txid, stalled);
    let [arrived] = onchain_values(&sandbox, &destination).await[..] else { panic!() };
    assert!((490_000..500_000 - 45 * 120).contains(&arrived), "{arrived}");
}

#[tokio::test(flavor = "multi_thread")]
async fn x5_scarce_fee_money_goes_to_the_most_valuable_coin() {
    let Some(sandbox) = in_blocks().needs_builtin("give each coin a batch").start().await else {
        return;
    };
    let (alice, bob) = (User::new(&sandbox).await, sandbox.client().await);
    let destination = bob.boarding_address().to_string();
    let (middle, large) = (alice.fund(&sandbox, 9_000).await, alice.fund(&sandbox, 90_000).await);
    let tiny = alice.fund(&sandbox, 700).await;
    let deposit = alice.deposit(&sandbox, 5_000).await;
    alice.configure(|settings| settings.auto_board = false);
    alice.sync().await;

    let plan = alice.plan_exit(&ExitOrder::default()).await.unwrap();
    let rows: Vec<_> =
        plan.coins.iter().map(|c| (c.amount_sat, c.is_included, c.objection)).collect();
    let (costly, is_deposit) = (ExitObjection::CostsTooMuch, ExitObjection::Deposit);
    assert_eq!(
        rows,
        [
            (90_000, true, None),
            (9_000, true, None),
            (5_000, false, Some(is_deposit)),
            (700, false, Some(costly))
        ]
    );
    assert!(plan.coins.iter().all(|coin| !coin.is_endangered));
    assert_eq!(alice.plan_exit(&only(tiny)).await.unwrap().amount_sat, 700);
    assert_eq!(alice.plan_exit(&only(deposit)).await.unwrap_err().code(), "coin_unusable");
    let dear = ExitOrder { sat_per_vbyte: Some(20), ..ExitOrder::default() };
    assert_eq!(alice.plan_exit(&dear).await.unwrap().amount_sat, 90_000);
    let free = ExitOrder { sat_per_vbyte: Some(0), ..ExitOrder::default() };
    assert_eq!(alice.plan_exit(&free).await.unwrap_err().code(), "invalid_setting");
    let to_arkade = alice.start_exit(&ExitOrder::default(), &bob.address().to_string()).await;
    assert_eq!(to_arkade.unwrap_err(), Error::NeedsOnchainAddress);

    let for_one = alice.plan_exit(&only(large)).await.unwrap().fee_needed_sat;
    alice.add_fee_money(&sandbox, for_one).await;
    alice.start_exit(&ExitOrder::default(), &destination).await.unwrap();
    assert_eq!(alice.refusal(&exact(bob.address(), 5_000)).await.code(), "insufficient_funds");
    alice.mine_until(&sandbox, |status| status.coins[0].stage == ExitStage::Waiting).await;
    let waiting = alice.exit_status().unwrap().coins.remove(1);
    assert_eq!((waiting.stage, waiting.confirmed_transactions), (ExitStage::NeedsFeeMoney, 0));
    assert_eq!(alice.quote_fee_withdrawal(&destination).await, Err(Error::FeeMoneyInUse));

    assert_eq!(alice.cancel_exit(&[large.to_string()]), Err(Error::ExitUnderWay));
    alice.cancel_exit(&[middle.to_string()]).unwrap();
    alice.send(&exact(bob.address(), 5_000)).await;
    let quote = alice.quote_fee_withdrawal(&destination).await.unwrap();
    assert_eq!(alice.withdraw_fee_money(&destination, 1).await.unwrap_err().code(), "fee_rose");
    alice.withdraw_fee_money(&destination, quote.fee_sat).await.unwrap();
    assert_eq!(onchain_values(&sandbox, &destination).await, [quote.amount_sat]);
    assert_eq!(alice.refresh_fee_money().await.unwrap().amount_sat, Some(0));
    assert_eq!(alice.quote_fee_withdrawal(&destination).await, Err(Error::NoFeeMoney));
}

#[tokio::test(flavor = "multi_thread")]
async fn x5_a_coin_about_to_be_swept_is_left_out() {
    let Some(sandbox) = Sandbox::builder()
        .lifetime(20)
        .needs_builtin("count a batch's life from one block")
        .start()
        .await
    else {
        return;
    };
    let alice = User::new(&sandbox).await;
    alice.configure(|settings| settings.auto_renew = false);
    alice.fund(&sandbox, 50_000).await;
    let objection =
        async || alice.plan_exit(&ExitOrder::default()).await.unwrap().coins[0].objection;
    sandbox.mine(15).await;
    assert_eq!(objection().await, None);
    sandbox.mine(5).await;
    assert_eq!(objection().await, Some(ExitObjection::TooLate));
    let nowhere = onchain_address(&sandbox).await;
    assert_eq!(alice.start_exit(&ExitOrder::default(), &nowhere).await, Err(Error::NothingToExit));
    ararat_tests::eventually("the sweep confirms", async || {
        sandbox.mine(1).await;
        objection().await == Some(ExitObjection::Swept)
    })
    .await;
}

#[tokio::test(flavor = "multi_thread")]
async fn x6_small_coins_are_claimed_together_at_a_rate_that_they_can_bear() {
    let Some(sandbox) = in_blocks().start().await else { return };
    let (alice, bob) = (User::new(&sandbox).await, User::new(&sandbox).await);
    let destination = onchain_address(&sandbox).await;
    bob.fund(&sandbox, 50_000).await;
    let recipients =
        [alice.address(), alice.address()].map(|to| exact(to, 400).recipients.remove(0));
    bob.send(&Order { recipients: recipients.into(), ..Order::default() }).await;
    alice.sync_until("both arrive", |balance| balance.spendable_sat == 800).await;
    sandbox.stop_operator().await;

    // Neither can pay for a claim alone.
    let coins: Vec<_> = alice.coins().unwrap().into_iter().map(|coin| coin.outpoint).collect();
    let half = alice.plan_exit(&only(&coins[0])).await.unwrap();
    assert!(half.coins.iter().all(|coin| coin.is_endangered != coin.is_included), "{half:?}");
    let order = ExitOrder { coins, ..ExitOrder::default() };
    let status = alice.start_exit(&order, &destination).await.unwrap();
    alice.add_fee_money(&sandbox, status.fee_needed_sat).await;
    alice.mine_until_stage(&sandbox, ExitStage::Waiting).await;
    sandbox.set_fee_rates(50, 1, 1).await;
    alice.mine_until_stage(&sandbox, ExitStage::Claiming).await;
    let problem = alice.exit_status().unwrap().coins.remove(0).problem.unwrap();
    assert_eq!(problem.code, "fees_too_high");
    alice.mine_until_stage(&sandbox, ExitStage::Done).await;
    let [arrived] = onchain_values(&sandbox, &destination).await[..] else { panic!() };
    assert!((550..800).contains(&arrived), "{arrived}");
}

#[tokio::test(flavor = "multi_thread")]
async fn x9_an_exit_outlives_reorganisations_and_a_failing_explorer() {
    let Some(sandbox) = in_blocks().needs_builtin("follow a reorganisation").start().await else {
        return;
    };
    let first = EsploraProxy::start(sandbox.esplora_url()).await;
    let alice = User::with(&servers(sandbox.operator_url(), first.url())).await;
    let destination = onchain_address(&sandbox).await;
    alice.fund(&sandbox, 80_000).await;
    sandbox.stop_operator().await;

    first.fail("", usize::MAX);
    let plan = alice.plan_exit(&ExitOrder::default()).await.unwrap();
    assert_eq!((plan.amount_sat, plan.fee_money.amount_sat), (80_000, None));
    alice.leave_to(&sandbox, &destination).await;
    sandbox.mine(1).await;
    alice.sync().await;
    assert_eq!(alice.only_exit().problem.unwrap().code, "unreachable");

    let spare_esploras = vec![sandbox.esplora_url().to_owned()];
    alice.set_servers(&Servers { spare_esploras, ..alice.servers().unwrap() }).unwrap();
    alice.mine_until_stage(&sandbox, ExitStage::Waiting).await;
    sandbox.reorg(2, true).await;
    alice.sync().await;
    let exit = alice.only_exit();
    assert_eq!(
        (exit.stage, exit.confirmed_transactions),
        (ExitStage::Publishing, exit.transactions - 2)
    );

    alice.mine_until_stage(&sandbox, ExitStage::Done).await;
    sandbox.reorg(1, true).await;
    alice.sync().await;
    assert_eq!(alice.exit_stage(), Some(ExitStage::Claiming));
    alice.mine_until_stage(&sandbox, ExitStage::Done).await;
    assert_eq!(onchain_values(&sandbox, &destination).await.len(), 1);
    assert_eq!(alice.entries().len(), 2);
}

#[tokio::test(flavor = "multi_thread")]
async fn x10_a_single_keys_delegated_coin_leaves_without_its_assets() {
    let Some(sandbox) = in_blocks().start().await else { return };
    let delegate = Some(sandbox.urls().delegate.clone());
    let alice = User::restored(&Servers { delegate, ..direct(&sandbox) }, &new_key()).await;
    issue_to(&sandbox, &alice.address()).await;
    alice.sync_until("the asset arrives", |balance| balance.with_assets_sat == 10_000).await;
    let alice = restore(&alice, &alice.backup().await.unwrap()).await;
    assert_eq!(alice.delegate().unwrap().unwrap().url, sandbox.urls().delegate);

    let plan = alice.plan_exit(&ExitOrder::default()).await.unwrap();
    assert!(plan.coins[0].is_included && plan.coins[0].has_assets, "{plan:?}");
    let destination = alice.leave(&sandbox).await;
    sandbox.stop_operator().await;
    alice.mine_until_stage(&sandbox, ExitStage::Done).await;
    assert_eq!(onchain_values(&sandbox, &destination).await, [10_000 - plan.claim_fee_sat]);
    assert_eq!(alice.checked_balance().assets, []);
}

#[tokio::test(flavor = "multi_thread")]
async fn a_coin_that_the_operator_falsely_calls_spent_can_still_leave() {
    let Some(sandbox) = in_blocks().start().await else { return };
    let (proxy, alice) = User::behind_proxy(&sandbox).await;
    let coin = alice.fund(&sandbox, 60_000).await;
    proxy.responses("GetVtxos").rewrite(|listing: &mut GetVtxosResponse| {
        for vtxo in &mut listing.vtxos {
            (vtxo.is_spent, vtxo.ark_txid) = (true, "11".repeat(32));
        }
    });
    alice.sync_until("it is reported spent", |balance| balance.total_sat == 0).await;

    let plan = alice.plan_exit(&ExitOrder::default()).await.unwrap();
    assert_eq!((plan.amount_sat, plan.coins[0].objection), (0, Some(ExitObjection::ReportedSpent)));
    let destination = onchain_address(&sandbox).await;
    sandbox.stop_operator().await;
    let status = alice.start_exit(&only(coin), &destination).await.unwrap();
    alice.add_fee_money(&sandbox, status.fee_needed_sat).await;
    alice.mine_until_stage(&sandbox, ExitStage::Done).await;
    assert!(onchain_values(&sandbox, &destination).await[0] > 59_000);
}
