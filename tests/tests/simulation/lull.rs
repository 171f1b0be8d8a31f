//! Times in which nothing goes wrong and every wallet runs: its chance to put things right.

use ararat_core::view::{
    CoinState, ExitStage, Phase, SwapStage,
    SwapStage::{Claiming, Funding, Refunding},
};
use futures::future::join_all;
use tokio::time::sleep;

use crate::{
    audit::{self, Invariant, Verdict},
    device::Device,
    owner::{Owner, PROVIDERS_PAUSE},
    world::{DAY, HOUR, World},
};

/// How far time jumps after each further pass that changed nothing. Back-offs end within an hour.
const JUMPS: [u64; 9] = [0, 0, 60, 600, HOUR, HOUR, HOUR, HOUR, HOUR];
/// A swap may have days to wait, so it gets only this many such passes.
const PASSES_FOR_A_SWAP: usize = 3;
const MOST_PASSES: usize = 150;
/// Less than the three days for which a coin is due, so that each has a lull in that time.
pub const BETWEEN_LULLS: u64 = 58 * HOUR;
/// Together longer than a coin lives.
const LEAST_LULLS: u64 = 3;
const MOST_LULLS: u64 = 8;

/// What a wallet has left to do.
#[derive(Debug, Default, PartialEq)]
struct Chores {
    /// What a lull must be enough for.
    pressing: Vec<String>,
    due_coins: Vec<String>,
    lively_swaps: Vec<SwapStage>,
    /// What waits for a timelock.
    slow: Vec<String>,
}

impl Chores {
    fn of(device: &Device, now: u64) -> Self {
        let wallet = device.wallet().expect("it opens once its disk has room");
        let (snapshot, mut chores) = (wallet.snapshot().unwrap(), Self::default());
        let work = snapshot.work.iter().filter(|work| work.phase != Phase::Stranded);
        chores.pressing.extend(work.map(|work| format!("{:?}", work.kind)));
        for coin in wallet.coins().unwrap() {
            let text = format!("{:?} {}", coin.state, coin.outpoint);
            match coin.state {
                CoinState::Settled | CoinState::Preconfirmed => {
                    let is_due = coin.expires_at.is_some_and(|at| at < now + 3 * DAY - HOUR);
                    chores.due_coins.extend(is_due.then_some(coin.outpoint));
                }
                CoinState::Stuck => {}
                CoinState::Boarding if audit::is_shown_as_held(&coin, &snapshot) => {
                    chores.slow.push(text);
                }
                CoinState::Reclaimable | CoinState::Swapping | CoinState::Exiting => {
                    chores.slow.push(text);
                }
                _ => chores.pressing.push(text),
            }
        }
        for exit in wallet.exit_status().unwrap().coins {
            let text = format!("exit: {:?}, {} confirmed", exit.stage, exit.confirmed_transactions);
            match exit.stage {
                ExitStage::Done | ExitStage::Failed => {}
                ExitStage::Waiting => chores.slow.push(text),
                _ => chores.pressing.push(text),
            }
        }
        let is_stranded = snapshot.work.iter().any(|work| work.phase == Phase::Stranded);
        for swap in &snapshot.swaps {
            // The send that it waits for is the stuck one (B10).
            if is_stranded && matches!(swap.stage, Funding | Claiming | Refunding) {
                continue;
            }
            chores.slow.push(format!("{:?} swap: {:?}", swap.route, swap.stage));
            chores.lively_swaps.push(swap.stage);
        }
        chores
    }

    fn want_a_pass(&self, idle_passes: usize) -> bool {
        let has_lively_swap = !self.lively_swaps.is_empty() && idle_passes < PASSES_FOR_A_SWAP;
        !self.pressing.is_empty() || !self.due_coins.is_empty() || has_lively_swap
    }
}

fn all_chores(world: &World) -> Vec<Chores> {
    world.devices.iter().map(|device| Chores::of(device, world.now())).collect()
}

/// Lasts until a pass of every wallet leaves nothing to do, or hours have passed with no change.
pub async fn lull(world: &World) -> Verdict {
    world.journal.note("--- a lull");
    audit::expiries(world).await?;
    for device in &world.devices {
        device.clock_error.set(0);
        device.set_clock(world);
    }
    let everybody: Vec<_> = (0..world.devices.len()).collect();
    let (mut busy, mut before, mut idle_passes) = (everybody.clone(), Vec::new(), 0);
    for _ in 0..MOST_PASSES {
        world.mine(1);
        join_all(busy.iter().map(|index| world.devices[*index].pass())).await;
        audit::histories(world)?;
        let chores = all_chores(world);
        idle_passes = if chores == before { idle_passes + 1 } else { 0 };
        let were_all_asked = busy == everybody;
        busy = everybody.iter().copied().filter(|i| chores[*i].want_a_pass(idle_passes)).collect();
        for &index in &busy {
            world.devices[index].note(format_args!("{:?}", chores[index]));
            if !chores[index].pressing.is_empty() {
                Owner { world, index }.add_fee_money().await;
            }
        }
        before = chores;
        match JUMPS.get(idle_passes) {
            None => break,
            _ if busy.is_empty() && were_all_asked => break,
            _ if busy.is_empty() => busy.clone_from(&everybody),
            Some(0) => sleep(PROVIDERS_PAUSE).await,
            Some(seconds) => {
                world.jump(*seconds);
                sleep(PROVIDERS_PAUSE).await;
            }
        }
    }
    for (device, chores) in world.devices.iter().zip(&before) {
        Invariant::NothingStaysLocked.demand(chores.pressing.is_empty(), || {
            format!("a lull left {} with {:?}", device.name, chores.pressing)
        })?;
    }
    audit::note_coins_passed_over(world).await;
    Ok(())
}

/// Goes on until every coin has had to be renewed and every timelock has run.
pub async fn quiet_week(world: &World) -> Verdict {
    lull(world).await?;
    let mut slow = Vec::new();
    for count in 1..=MOST_LULLS {
        for index in 0..world.devices.len() {
            Owner { world, index }.take_back_deposits().await;
        }
        world.jump(BETWEEN_LULLS);
        lull(world).await?;
        slow = all_chores(world).into_iter().flat_map(|chores| chores.slow).collect();
        if slow.is_empty() && count >= LEAST_LULLS {
            break;
        }
    }
    Invariant::NothingStaysLocked.demand(slow.is_empty(), || format!("weeks left {slow:?}"))
}
