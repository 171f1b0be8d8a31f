//! Where every sat is. Amounts come from outside the wallets, which state only their fees.

use std::collections::HashSet;

use ararat_core::{
    Wallet,
    view::{CoinState, Entry, EntryKind, ExitStage, Status},
};
use bitcoin::OutPoint;
use serde_json::json;

use crate::{
    audit::{
        Invariant::{EverySatIsAccountedFor, NothingIsPaidTwice},
        Verdict,
    },
    books::{Books, Payment},
    owner::history,
    world::{World, script_of},
};

/// The most that miners may get for a deposit's way back or a coin's claim, at 1 sat/vB.
const MINING_FEE: u64 = 600;

struct Account<'a> {
    world: &'a World,
    books: &'a Books,
    index: usize,
    name: &'a str,
    wallet: Wallet,
    rows: Vec<Entry>,
    /// What the wallet should hold.
    due: i64,
}

pub async fn check(world: &World) -> Verdict {
    let books = &world.books.borrow().clone();
    let mut arrivals = Vec::new();
    for payment in &books.payments {
        let arrived = world.arrivals(&payment.destination).await;
        NothingIsPaidTwice
            .demand(arrived.len() <= 1, || format!("{} arrived as {arrived:?}", payment.label))?;
        arrivals.push(arrived);
    }
    for (index, device) in world.devices.iter().enumerate() {
        let (name, wallet) = (device.name, device.wallet().unwrap());
        let mut account =
            Account { world, books, index, name, rows: history(&wallet), wallet, due: 0 };
        for (payment, arrived) in books.payments.iter().zip(&arrivals) {
            account.book_payment(payment, arrived)?;
        }
        account.book_incomes().await?;
        account.book_other_fees()?;
        let claims = account.book_exits()?;
        account.check_fee_money(claims).await?;
        account.check_coins().await?;
    }
    Ok(())
}

impl Account<'_> {
    fn demand(&self, holds: bool, breach: impl FnOnce() -> String) -> Verdict {
        EverySatIsAccountedFor.demand(holds, || format!("{}: {}", self.name, breach()))
    }

    /// History shows as paid exactly what arrived, for no more than was quoted.
    fn book_payment(&mut self, payment: &Payment, arrived: &[u64]) -> Verdict {
        let sats = arrived.iter().sum::<u64>() as i64;
        self.due += if payment.payee == Some(self.index) { sats } else { 0 };
        if payment.payer != self.index {
            return Ok(());
        }
        let rows = self.rows.iter().filter(|row| payment.is_shown_by(row));
        let rows: Vec<_> = rows.filter(|row| row.status != Status::Failed).collect();
        let is_as_quoted = |row: &&Entry| {
            row.status == Status::Completed
                && payment.quotes.iter().any(|(amount, fee)| {
                    row.amount_sat >= *amount && row.amount_sat + row.fee_sat <= amount + fee
                })
        };
        let amounts: Vec<_> = rows.iter().map(|row| row.amount_sat).collect();
        self.demand(amounts == arrived && rows.iter().all(is_as_quoted), || {
            format!("{} arrived as {arrived:?}, and shows as {rows:?}", payment.label)
        })?;
        self.due -= sats + rows.iter().map(|row| row.fee_sat as i64).sum::<i64>();
        Ok(())
    }

    async fn book_incomes(&mut self) -> Verdict {
        for income in self.books.incomes.iter().filter(|income| income.wallet == self.index) {
            if let Some(invoice) = &income.invoice {
                let status = self.world.command("/lightning/status", json!({"text": invoice}));
                if status.await["state"] != "settled" {
                    continue;
                }
            }
            let sats = income.output.and_then(|paid| self.refund_of(paid)).unwrap_or(income.sats);
            self.demand(sats + MINING_FEE >= income.sats, || format!("a refund came to {sats}"))?;
            self.due += sats as i64;
        }
        Ok(())
    }

    /// A chain swap that fails comes back as a deposit, less what miners got.
    fn refund_of(&self, paid: OutPoint) -> Option<u64> {
        let txid = self.world.chain().spender(paid)?.txid;
        let is_deposit = |txid: bitcoin::Txid| {
            let mut deposits = self.rows.iter().filter(|row| row.kind == EntryKind::Deposit);
            deposits.any(|row| row.txid == Some(txid.to_string()))
        };
        (is_deposit(txid) && !is_deposit(paid.txid)).then(|| self.value(OutPoint::new(txid, 0)))
    }

    /// A fee that could be anything would hide a loss, so each has its ceiling.
    fn book_other_fees(&mut self) -> Verdict {
        for row in self.rows.iter().filter(|row| row.status != Status::Failed) {
            let agreed = row.request_id.and_then(|id| self.books.swap_fees.get(&(self.index, id)));
            let ceiling = self.world.output_fee
                + match row.kind {
                    EntryKind::Received => agreed.copied().unwrap_or_default(),
                    EntryKind::Deposit => MINING_FEE,
                    EntryKind::Renewal => 0,
                    EntryKind::Sent | EntryKind::Withdrawal | EntryKind::Exit => continue,
                    EntryKind::Elsewhere => return self.demand(false, || format!("{row:?}")),
                };
            // A claim that was refused at its last step never ends (B10).
            let is_stuck = row.swap.is_some() && self.wallet.balance().unwrap().stuck_sat > 0;
            let has_ended = row.status == Status::Completed || is_stuck;
            self.demand(row.fee_sat <= ceiling && has_ended, || {
                format!("a fee of up to {ceiling} was due for {row:?}")
            })?;
            self.due -= row.fee_sat as i64;
        }
        Ok(())
    }

    /// Gives the outputs of the claims.
    fn book_exits(&mut self) -> Result<HashSet<OutPoint>, (crate::audit::Invariant, String)> {
        let (chain, mut claims) = (self.world.chain(), HashSet::new());
        let exits = self.wallet.exit_status().unwrap().coins;
        for exit in exits.iter().filter(|exit| exit.stage == ExitStage::Done) {
            let spend = chain.spender(exit.outpoint.parse().unwrap());
            let claim = spend.and_then(|spend| chain.transaction(spend.txid));
            let claim = claim.filter(|claim| claim.confirmation.is_some()).map(|claim| claim.tx);
            let is_sound = claim.as_ref().is_some_and(|claim| {
                let spent = claim.input.iter().map(|input| self.value(input.previous_output));
                let least =
                    spent.sum::<u64>().saturating_sub(MINING_FEE * claim.input.len() as u64);
                matches!(&claim.output[..], [output] if output.value.to_sat() >= least
                    && output.script_pubkey == script_of(&exit.destination))
            });
            self.demand(is_sound, || format!("{exit:?} ended in {claim:?}"))?;
            self.due -= self.value(exit.outpoint.parse().unwrap()) as i64;
            claims.extend(claim.map(|claim| OutPoint::new(claim.compute_txid(), 0)));
        }
        Ok(claims)
    }

    fn value(&self, outpoint: OutPoint) -> u64 {
        let tx = self.world.chain().transaction(outpoint.txid).expect("it is on the chain").tx;
        tx.output[outpoint.vout as usize].value.to_sat()
    }

    /// Fee money goes to miners or stays, and the wallet shows what is left.
    async fn check_fee_money(&self, claims: HashSet<OutPoint>) -> Verdict {
        let (chain, device) = (self.world.chain(), &self.world.devices[self.index]);
        let shown =
            device.call("fee money", async |it| it.refresh_fee_money().await).await.unwrap();
        let script = script_of(&shown.address);
        let sent = self.books.fee_money.iter().filter(|(wallet, _)| *wallet == self.index);
        let mut coins: Vec<_> = sent.map(|(_, coin)| *coin).chain(claims).collect();
        while let Some(coin) = coins.pop() {
            let Some(spend) = chain.spender(coin) else { continue };
            let outputs = &chain.transaction(spend.txid).unwrap().tx.output;
            let kept = |it: &bitcoin::TxOut| it.script_pubkey == script || it.value.to_sat() == 0;
            self.demand(outputs.iter().all(kept), || format!("fee money left in {}", spend.txid))?;
            coins.extend((0..outputs.len() as u32).map(|vout| OutPoint::new(spend.txid, vout)));
        }
        let left: u64 = chain.unspent(&script).iter().map(|coin| coin.amount.to_sat()).sum();
        self.demand(shown.amount_sat == Some(left), || format!("{left} sats show as {shown:?}"))
    }

    async fn check_coins(&self) -> Verdict {
        let mut held = 0;
        for coin in self.wallet.coins().unwrap() {
            let listed = self.world.listed(&coin.outpoint).await;
            let is_real = listed.as_ref().is_some_and(|listed| {
                let is_gone = listed.is_spent || listed.is_swept || listed.is_unrolled;
                listed.amount == coin.amount_sat && (!is_gone || coin.state == CoinState::Stuck)
            });
            self.demand(is_real, || format!("{coin:?} is listed as {listed:?}"))?;
            held += coin.amount_sat as i64;
        }
        let (total, due) = (self.wallet.balance().unwrap().total_sat as i64, self.due);
        self.demand((held, total) == (due, due), || {
            format!("{due} sats are due, the coins hold {held} and the balance is {total}")
        })
    }
}
