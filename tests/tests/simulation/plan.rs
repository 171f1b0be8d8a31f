//! All that a seed decides. Changing a roll here changes what every kept seed does.

use crate::{
    dice::Dice,
    world::{DAY, HOUR},
};

pub const WALLETS: usize = 3;
const ROUNDS: usize = 5;

#[derive(Debug)]
pub struct Plan {
    pub operator_charges: bool,
    pub providers: [Provider; WALLETS],
    pub funds: [u64; WALLETS],
    pub rounds: Vec<Round>,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Provider {
    Solver,
    Boltz,
}

/// The wallets take their turns at the same time.
#[derive(Debug)]
pub struct Round {
    /// How the swap providers behave until it ends.
    pub conduct: &'static str,
    pub turns: [Turn; WALLETS],
    pub blocks: u32,
    /// Seconds by which everybody's time then jumps.
    pub jump: u64,
    pub ends_in_lull: bool,
}

#[derive(Clone, Copy, Debug)]
pub struct Turn {
    pub action: Action,
    /// Whether the background task runs beside it.
    pub is_listening: bool,
    /// Whether the owner pays again when a payment seems not to have been made.
    pub insists: bool,
    pub mishap: Option<(Moment, Mishap)>,
}

#[derive(Clone, Copy, Debug)]
pub enum Action {
    /// With no amount, all that the wallet has.
    Pay(Payee, Option<u64>),
    Receive(Source, u64),
    Renew,
    Exit {
        is_of_everything: bool,
    },
    Sync,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Payee {
    Wallet(usize),
    DepositOf(usize),
    Stranger,
    Chain,
    ChainBySwap,
    Invoice,
    UnpayableInvoice,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Source {
    Arkade,
    Deposit,
    Lightning,
    ChainSwap,
}

/// A message on one of the wallet's lines.
#[derive(Clone, Copy, Debug)]
pub struct Moment {
    pub call: Call,
    pub is_answer: bool,
    /// How many like it go by first.
    pub after: usize,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Call {
    Operator(&'static str),
    /// By HTTP method.
    Explorer(&'static str),
    Provider(&'static str),
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Mishap {
    Kill {
        message_arrives: bool,
        stays_off: bool,
    },
    Drop,
    Repeat,
    /// The signatures vanish from a `FinalizeTx`, so that the operator refuses it (B10).
    Garble,
    FullDisk {
        pages_left: u64,
    },
    Outage(&'static str),
    OperatorRestart,
    Reorg {
        blocks: usize,
    },
    /// Of this device alone, until the next lull.
    WrongClock {
        seconds: i64,
    },
    TimeJump {
        seconds: u64,
    },
}

pub const BATCH_EVENTS: Call = Call::Operator("GetEventStream");
const FINALIZE: Call = Call::Operator("FinalizeTx");

/// Each with the most like it that may go by first.
type Calls = &'static [(Call, u64)];
const SEND: Calls = &[(Call::Operator("SubmitTx"), 0), (FINALIZE, 0)];
const BATCH: Calls = &[
    (BATCH_EVENTS, 8),
    (Call::Operator("RegisterIntent"), 0),
    (Call::Operator("ConfirmRegistration"), 0),
    (Call::Operator("SubmitTreeNonces"), 0),
    (Call::Operator("SubmitTreeSignatures"), 0),
    (Call::Operator("SubmitSignedForfeitTxs"), 0),
];
const SWAP: Calls = &[(Call::Provider("POST"), 0), (Call::Provider("GET"), 2)];
const BROADCAST: Calls = &[(Call::Explorer("POST"), 1)];
const VERIFY: Calls = &[(Call::Operator("GetVtxoChain"), 0), (Call::Operator("GetVirtualTxs"), 0)];
const SYNC: Calls = &[(Call::Operator("GetVtxos"), 2), (Call::Explorer("GET"), 12)];

impl Plan {
    pub fn of(seed: u64) -> Self {
        let dice = &mut Dice(seed);
        let providers = [(); WALLETS].map(|()| dice.pick(&[Provider::Solver, Provider::Boltz]));
        Self {
            operator_charges: dice.chance(50),
            providers,
            funds: [(); WALLETS].map(|()| dice.roll(40_000..=200_000)),
            rounds: (0..ROUNDS).map(|_| round(dice, providers)).collect(),
        }
    }
}

fn round(dice: &mut Dice, providers: [Provider; WALLETS]) -> Round {
    // Coins come due after four days, and expire after seven.
    let jumps = [(10, 0), (3, HOUR), (2, DAY), (3, 4 * DAY + 12 * HOUR), (1, 8 * DAY)];
    Round {
        conduct: dice.weighted(&[(8, "honest"), (1, "stalling"), (1, "failing")]),
        turns: std::array::from_fn(|wallet| turn(dice, wallet, providers[wallet])),
        blocks: dice.roll(0..=2) as u32,
        jump: dice.weighted(&jumps),
        ends_in_lull: dice.chance(15),
    }
}

fn turn(dice: &mut Dice, wallet: usize, provider: Provider) -> Turn {
    let action = action(dice, wallet, provider);
    let mishap = dice.chance(65).then(|| {
        let moment = moment(dice, action);
        (moment, mishap(dice, moment))
    });
    Turn { action, is_listening: dice.chance(25), insists: dice.chance(60), mishap }
}

fn action(dice: &mut Dice, wallet: usize, provider: Provider) -> Action {
    let other = (wallet + dice.roll(1..=WALLETS as u64 - 1) as usize) % WALLETS;
    let sats = dice.roll(2_000..=30_000);
    let sats_or_all = (!dice.chance(10)).then_some(sats);
    let by_chain = if provider == Provider::Boltz { Source::ChainSwap } else { Source::Deposit };
    let exit = Action::Exit { is_of_everything: dice.chance(30) };
    dice.weighted(&[
        (8, Action::Pay(Payee::Wallet(other), sats_or_all)),
        (2, Action::Pay(Payee::Stranger, Some(sats))),
        (1, Action::Pay(Payee::DepositOf(other), sats_or_all)),
        (2, Action::Pay(Payee::Chain, Some(sats))),
        (2, Action::Pay(Payee::ChainBySwap, Some(sats))),
        (3, Action::Pay(Payee::Invoice, Some(sats))),
        (1, Action::Pay(Payee::UnpayableInvoice, Some(sats))),
        (2, Action::Receive(Source::Arkade, 3 * sats)),
        (2, Action::Receive(Source::Deposit, 3 * sats)),
        (3, Action::Receive(Source::Lightning, sats)),
        (2, Action::Receive(by_chain, sats)),
        (3, Action::Renew),
        (1, exit),
        (1, Action::Sync),
    ])
}

fn moment(dice: &mut Dice, action: Action) -> Moment {
    let likely: &[Calls] = match action {
        Action::Pay(Payee::Wallet(_) | Payee::Stranger, _) => &[SEND],
        Action::Pay(Payee::Chain | Payee::DepositOf(_), _) => &[BATCH],
        Action::Pay(Payee::ChainBySwap, _) => &[SEND, SWAP, BROADCAST],
        Action::Pay(..) => &[SEND, SEND, SWAP],
        Action::Receive(Source::Arkade, _) => &[VERIFY],
        Action::Receive(Source::Deposit, _) | Action::Renew => &[BATCH],
        Action::Receive(..) => &[SEND, SEND, SWAP, VERIFY],
        Action::Exit { .. } => &[BROADCAST],
        Action::Sync => &[SYNC],
    };
    let calls = if dice.chance(15) { SYNC } else { dice.pick(likely) };
    let (call, most) = dice.pick(calls);
    let is_answer = call == BATCH_EVENTS || dice.chance(50);
    Moment { call, is_answer, after: dice.roll(0..=most) as usize }
}

fn mishap(dice: &mut Dice, moment: Moment) -> Mishap {
    let kill = Mishap::Kill { message_arrives: dice.chance(50), stays_off: dice.chance(30) };
    let full_disk = Mishap::FullDisk { pages_left: dice.pick(&[0, 0, 4, 8, 16, 32]) };
    let outage = Mishap::Outage(dice.pick(&["operator", "esplora", "solver", "boltz"]));
    let reorg = Mishap::Reorg { blocks: dice.roll(1..=4) as usize };
    let error = dice.pick(&[10 * 60, 3 * HOUR, 3 * DAY, 10 * DAY]) as i64 * dice.pick(&[-1, 1]);
    let jump = Mishap::TimeJump { seconds: dice.pick(&[60, HOUR, DAY]) };
    dice.weighted(&[
        (6, kill),
        (4, Mishap::Drop),
        (if moment.is_answer && moment.call != BATCH_EVENTS { 0 } else { 7 }, Mishap::Repeat),
        (if moment.call == FINALIZE && !moment.is_answer { 2 } else { 0 }, Mishap::Garble),
        (5, full_disk),
        (3, outage),
        (1, Mishap::OperatorRestart),
        (2, reorg),
        (2, Mishap::WrongClock { seconds: error }),
        (1, jump),
    ])
}
