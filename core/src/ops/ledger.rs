//! Turns what servers report into coins and history, keeping the two equal in sum.
//!
//! Coins that one of our operations holds or expects are that operation's to account for, and
//! those in a swap's contract are that swap's.

use ararat_protocol::Timestamp;
use bitcoin::{Amount, OutPoint, SignedAmount, Txid};

use super::{Outlook, addresses, credit, swap::books};
use crate::{
    Error, Result,
    net::{Listed, Spender},
    store::{
        Address, AssetMove, Coin, Confirmation, Db, LedgerRow, NewEntry, Origin, sum_holdings,
    },
    view::{AssetEffect, EntryKind, EventKind, Status},
};

pub struct Ledger<'a> {
    pub db: &'a Db<'a>,
    pub outlook: &'a Outlook,
    pub is_single_key: bool,
    /// Old payments are being dug up, which are no news to the user.
    pub is_scanning: bool,
}

impl Listed {
    fn origin(&self) -> Origin {
        let Self { expiry, preconfirmed, swept, unrolled, .. } = *self;
        Origin::Offchain { expiry, preconfirmed, swept, unrolled }
    }

    pub fn to_coin(&self, address: Address) -> Coin {
        let coin = Coin::new(self.outpoint, address, self.amount, self.created_at, self.origin());
        Coin { assets: self.assets.clone(), ..coin }
    }
}

impl Ledger<'_> {
    /// A coin's absence from `listing` means nothing: only a spender marks it spent.
    pub fn observe(&self, listing: &[Listed]) -> Result<()> {
        let returned = self.db.follow_orders(listing, self.outlook.now)?;
        // Spends go first, so that another device's change is not taken for a payment.
        let mut unknown = Vec::new();
        for listed in listing {
            match self.db.coin(listed.outpoint)? {
                Some(coin) => self.update(coin, listed, listing)?,
                None => unknown.push(listed),
            }
        }
        unknown.sort_by_key(|listed| (listed.created_at, listed.depth, listed.outpoint));
        unknown.dedup_by_key(|listed| listed.outpoint);
        for listed in unknown {
            if !self.may_be_refund(listed, listing)? {
                self.discover(listed, returned.contains(&listed.outpoint))?;
            }
        }
        Ok(())
    }

    /// Whether a coin looks like a swap's money coming back, which is no payment to us.
    fn may_be_refund(&self, coin: &Listed, listing: &[Listed]) -> Result<bool> {
        let Some(address) = self.db.address(&coin.script)? else { return Ok(false) };
        Ok(self.db.open_swaps()?.iter().any(|swap| {
            let lockup = listing.iter().find(|listed| swap.coins.contains(&listed.outpoint));
            let spender = lockup.map(|lockup| lockup.spent_by.map(Spender::txid));
            let spender = spender.or(swap.spent_in.map(Some));
            !swap.is_incoming()
                && !swap.coins.is_empty()
                && (swap.key_index, swap.offer.from_amount) == (address.key_index, coin.amount)
                && spender.is_none_or(|spender| spender == Some(coin.made_by))
        }))
    }

    /// The coins for outputs that an operation paid to the wallet's own addresses.
    pub(super) fn own_coins(&self, outputs: &[Listed]) -> Result<Vec<Coin>> {
        outputs.iter().map(|listed| self.own_coin(listed)).collect()
    }

    pub(super) fn own_coin(&self, listed: &Listed) -> Result<Coin> {
        let address = self.db.address(&listed.script)?;
        Ok(listed.to_coin(address.ok_or_else(|| Error::not_found("address"))?))
    }

    /// Counts a coin that is no payment to us towards the row of the transaction that made it.
    pub(super) fn fold_in(&self, coin: &Coin, maker: Spender) -> Result<()> {
        self.merge(maker, coin, AssetEffect::Received, coin.created_at)
    }

    fn update(&self, coin: Coin, listed: &Listed, listing: &[Listed]) -> Result<()> {
        if coin.is_spent || coin.is_deposit() {
            return Ok(());
        }
        // What was never verified may have been misstated. One that was folded into the row of
        // another coin cannot be taken out of it again.
        let is_restated = coin.amount != listed.amount
            || coin.address.script != listed.script
            || sum_holdings(&coin.assets) != sum_holdings(&listed.assets);
        if is_restated
            && coin.doubt().is_some()
            && coin.locked_by.is_none()
            && !coin.is_exiting
            && let [receipt] = &self.open_receipts(&coin.receipts)?[..]
            && receipt.amount_sat == coin.amount.to_sat()
        {
            self.db.delete_entry(receipt.id)?;
            self.db.forget_coin(coin.outpoint)?;
            return self.discover(listed, false);
        }
        let mut updated =
            Coin { origin: listed.origin(), created_at: listed.created_at, ..coin.clone() };
        let mut spender = listed.spent_by;
        // A payment that we cancelled has no outputs, unless another device has finished it.
        if let Some(send) = &mut updated.upkeep.cancelled_send
            && spender == Some(Spender::Payment(send.txid))
            && listing.iter().all(|output| output.outpoint.txid != send.txid)
        {
            (send.was_taken, spender) = (coin.locked_by.is_none() || send.was_taken, None);
        }
        match spender {
            // An exit is decided by the chain, not by the operator's word.
            Some(spender) if coin.locked_by.is_none() && !coin.is_exiting && !coin.is_in_swap() => {
                self.spend(updated, spender)
            }
            _ if updated == coin => Ok(()),
            _ => self.db.save_coin(&updated),
        }
    }

    /// A coin that `is_returned` by the delegate is no payment, even before its input shows as spent.
    fn discover(&self, listed: &Listed, is_returned: bool) -> Result<()> {
        let address = self.db.address(&listed.script)?;
        let address = address.filter(|at| !at.is_deposit && at.contract.lock.is_none());
        let Some(address) = address else { return Ok(()) };
        if self.db.is_expected(listed.outpoint)? || self.db.coin(listed.outpoint)?.is_some() {
            return Ok(());
        }
        let mut coin = listed.to_coin(address);
        addresses::mark_funded(self.db, coin.address.key_index)?;

        let rows = self.db.ledger_rows(listed.made_by)?;
        if is_returned || rows.iter().any(|row| row.spends_ours) {
            let maker = if listed.preconfirmed { Spender::Payment } else { Spender::Batch };
            self.fold_in(&coin, maker(listed.made_by))?;
        } else {
            let id = self.add_income(&coin, EntryKind::Received, listed.made_by)?;
            self.db.set_ledger_txid(id, listed.made_by, false)?;
            coin.receipts.push(id);
        }
        coin.upkeep.is_old_news = self.is_scanning;
        self.db.save_coin(&coin)?;
        match listed.spent_by {
            Some(spender) => self.spend(coin, spender),
            None if coin.amount < self.outlook.terms.dust => Ok(()),
            None => self.outlook.learn_lifetime(self.db, &coin),
        }
    }

    fn add_income(&self, coin: &Coin, kind: EntryKind, txid: Txid) -> Result<i64> {
        let at = coin.created_at.min(self.outlook.now);
        let entry =
            NewEntry { txid: Some(txid), ..NewEntry::new(kind, Status::Pending, at, coin.amount) };
        let id = self.db.add_entry(entry)?;
        self.db.set_asset_moves(id, &AssetMove::all(AssetEffect::Received, &coin.assets))?;
        let may_predate_request = self.is_single_key || self.is_scanning;
        credit::attach(self.db, id, coin.address.key_index, coin.created_at, may_predate_request)?;
        Ok(id)
    }

    pub(super) fn count_income(&self, entry_id: i64) -> Result<()> {
        let entry = self.db.entry(entry_id)?;
        let (amount_sat, request_id) = (entry.amount_sat, entry.request_id);
        self.announce(&EventKind::PaymentReceived { entry_id, amount_sat, request_id })?;
        credit::count(self.db, entry_id, true, self.outlook.now)
    }

    fn announce(&self, event: &EventKind) -> Result<()> {
        if self.is_scanning { Ok(()) } else { self.db.announce(self.outlook.now, event) }
    }

    /// Records a spend that no operation of ours made.
    pub fn spend(&self, coin: Coin, spender: Spender) -> Result<()> {
        if let Origin::Deposit { entry_id, .. } = coin.origin {
            self.db.edit_entry(entry_id, |entry| entry.status = Status::Completed)?;
            credit::count(self.db, entry_id, true, self.outlook.now)?;
        }
        let txid = spender.txid();
        if coin.is_in_swap() {
            return books::release(self.db, &self.db.swap(&coin.address.script)?, txid);
        }
        let at = if self.is_scanning { coin.created_at } else { self.outlook.now };
        self.merge(spender, &coin, AssetEffect::Sent, at)?;
        if coin.doubt().is_none() {
            return self.db.save_coin(&coin.retained(txid, false));
        }
        // It is still worth verifying if that would mark a request paid.
        if self.open_receipts(&coin.receipts)?.iter().any(|entry| entry.request_id.is_some()) {
            return self.db.save_coin(&Coin { is_spent: true, ..coin });
        }
        let problem = coin.doubt().and_then(|doubt| doubt.problem.clone());
        self.write_off(coin, problem)
    }

    /// Folds a transaction's rows and one more of its coins into a single row of its net effect.
    fn merge(&self, tx: Spender, coin: &Coin, effect: AssetEffect, at: Timestamp) -> Result<()> {
        let rows = self.db.ledger_rows(tx.txid())?;
        let more = if effect.is_gain() { signed(coin.amount) } else { -signed(coin.amount) };
        let mut assets = AssetMove::all(effect, &coin.assets);
        for LedgerRow { id, .. } in &rows {
            assets.extend(self.db.asset_moves(*id)?);
        }
        let mut assets = AssetMove::net(assets);
        let only_gains = assets.iter().all(|moved| moved.effect.is_gain());
        for moved in assets.iter_mut().filter(|moved| moved.asset.txid == tx.txid()) {
            moved.effect = AssetEffect::Issued;
        }
        let net =
            rows.iter().fold(more.to_sat(), |sum, row| sum.saturating_add(row.change.to_sat()));
        let (kind, txid) = match tx {
            Spender::Batch(txid) => (EntryKind::Elsewhere, txid),
            Spender::Payment(txid) if net > 0 || (net == 0 && only_gains) => {
                (EntryKind::Received, txid)
            }
            Spender::Payment(txid) => (EntryKind::Sent, txid),
        };
        let rows_to_keep = usize::from(net != 0 || !assets.is_empty());
        rows.iter().skip(rows_to_keep).try_for_each(|row| self.db.delete_entry(row.id))?;
        if rows_to_keep == 0 {
            return Ok(());
        }
        let id = match rows.first() {
            Some(row) => row.id,
            None => self.db.add_entry(NewEntry::new(kind, Status::Completed, at, Amount::ZERO))?,
        };
        self.db.edit_entry(id, |entry| {
            (entry.kind, entry.txid) = (kind, Some(txid.to_string()));
            (entry.status, entry.problem) = (Status::Completed, None);
            if more.is_positive() {
                // Only an output tells when the transaction was made.
                entry.created_at = at.min(self.outlook.now).0;
            }
            (entry.amount_sat, entry.change_sat) = (net.unsigned_abs(), net);
        })?;
        self.db.set_asset_moves(id, &assets)?;
        self.db.set_ledger_txid(id, txid, true)
    }

    /// Records an unspent deposit, or the latest word on its confirmation.
    pub fn observe_deposit(
        &self,
        address: &Address,
        outpoint: OutPoint,
        amount: Amount,
        confirmation: Option<Confirmation>,
    ) -> Result<()> {
        let coin = match self.db.coin(outpoint)? {
            Some(coin) => coin,
            None if self.db.is_expected(outpoint)? => return Ok(()),
            None => self.discover_deposit(address, outpoint, amount, confirmation)?,
        };
        let Origin::Deposit { confirmation: known, entry_id, reclaimed } = coin.origin else {
            return Ok(());
        };
        if coin.is_spent || known == confirmation {
            return Ok(());
        }
        let origin = Origin::Deposit { confirmation, entry_id, reclaimed };
        self.db.save_coin(&Coin { origin, ..coin })?;
        match (known, confirmation) {
            (None, Some(_)) if !reclaimed => {
                addresses::mark_funded(self.db, address.key_index)?;
                self.count_income(entry_id)
            }
            (_, None) if !reclaimed => credit::count(self.db, entry_id, false, self.outlook.now),
            _ => Ok(()),
        }
    }

    fn discover_deposit(
        &self,
        address: &Address,
        outpoint: OutPoint,
        amount: Amount,
        confirmation: Option<Confirmation>,
    ) -> Result<Coin> {
        let origin = |entry_id| Origin::Deposit { confirmation: None, entry_id, reclaimed: false };
        let at = confirmation.map_or(self.outlook.now, |block| block.time);
        let mut coin = Coin::new(outpoint, address.clone(), amount, at, origin(0));
        let entry_id = self.add_income(&coin, EntryKind::Deposit, outpoint.txid)?;
        coin.origin = origin(entry_id);
        self.db.save_coin(&coin)?;
        if confirmation.is_none() {
            let request_id = self.db.entry(entry_id)?.request_id;
            self.announce(&EventKind::DepositSeen {
                entry_id,
                amount_sat: amount.to_sat(),
                request_id,
            })?;
        }
        Ok(coin)
    }

    /// Takes back a deposit whose transaction no longer exists.
    pub fn drop_deposit(&self, coin: &Coin) -> Result<()> {
        let Origin::Deposit { entry_id, .. } = coin.origin else { return Ok(()) };
        self.db.edit_entry(entry_id, |entry| {
            (entry.status, entry.problem) = (Status::Failed, Some((&Error::DepositDropped).into()));
        })?;
        credit::count(self.db, entry_id, false, self.outlook.now)?;
        self.db.forget_coin(coin.outpoint)
    }
}

fn signed(amount: Amount) -> SignedAmount {
    SignedAmount::from_sat(amount.to_sat().cast_signed())
}
