//! Swaps. The coins in their contracts are stored with all others.

use ararat_protocol::{
    Height, Timestamp,
    swap::{Preimage, boltz::Kind, rfq::CLAIM_MARGIN_SECONDS},
    tx,
};
use bitcoin::{Amount, OutPoint, Script, ScriptBuf, Txid, hashes::sha256};
use rusqlite::{Params, Row};
use serde::{Deserialize, Serialize};

use super::{
    Coin, Db, OperationId,
    columns::{Columns, Json, Text},
    records::Record,
};
use crate::{
    Error, Result,
    providers::Offer,
    view::{Problem, SwapInfo, SwapRoute, SwapStage},
};

#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub struct Swap {
    /// The script of its contract.
    pub lockup: ScriptBuf,
    pub route: SwapRoute,
    pub stage: SwapStage,
    pub offer: Offer,
    /// Our key in the contract. A refund or a claim goes to its address.
    pub key_index: u32,
    /// With that key it makes the preimage, where that is ours.
    pub salt: Option<[u8; 32]>,
    /// What the payee of a send gets, or the payer of an invoice pays.
    pub amount: Amount,
    pub created_at: Timestamp,
    /// Whether its quote said that the backup file would have it.
    pub needs_backup: bool,
    /// The coins in the contract that are counted on. Anyone can add others.
    pub coins: Vec<OutPoint>,
    /// What the operator says has spent them, while that is not explained.
    pub spent_in: Option<Txid>,
    pub payout: Option<Payout>,
    /// Set on a receive from the chain.
    #[serde(default)]
    pub inflow: Option<Inflow>,
    /// Set on a payment to one of our BOLT 12 offers.
    #[serde(default)]
    pub for_offer: Option<OfferPayment>,
    /// Whether it comes from a provider's listing, and so lacks what only the wallet knew.
    #[serde(default)]
    pub is_rebuilt: bool,
    /// The preimage, once a claim may have shown it.
    pub proof: Option<Preimage>,
    /// The provider's reason, if it says that it failed.
    pub excuse: Option<String>,
    pub problem: Option<Problem>,
    // These are columns, since another copy of the wallet numbers its rows differently.
    #[serde(skip)]
    pub entry_id: Option<i64>,
    #[serde(skip)]
    pub request_id: Option<i64>,
    #[serde(skip)]
    pub operation_id: Option<OperationId>,
}

/// The end of an on-chain swap: our claim pays the recipient.
#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub struct Payout {
    pub to: ScriptBuf,
    /// Stored before it is broadcast.
    pub claim: Option<PayoutClaim>,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub struct PayoutClaim {
    pub coin: OutPoint,
    pub value: Amount,
    pub fee: Amount,
    pub since: Height,
    /// Whether it is known to have reached the network.
    pub is_public: bool,
    /// Whether the provider may have been shown the preimage, in asking for its signature.
    #[serde(default)]
    pub was_offered: bool,
    /// Whether it can no longer pay the recipient, as far as was last seen.
    #[serde(default)]
    pub is_given_up: bool,
}

/// The start of a receive from the chain: the payer's bitcoin, in a contract that we can refund.
#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub struct Inflow {
    /// The least to take for a payment of another amount than the agreed one.
    pub floor: Amount,
    /// What the explorer has shown at the contract, spent or not.
    pub coins: Vec<(OutPoint, Amount)>,
    /// About when the contract's refund leaf opens.
    pub refund_at: Timestamp,
    /// Set by this wallet's own claim, until it has signed for the provider's.
    pub owes_signature: bool,
}

impl Inflow {
    pub fn new(floor: Amount, refund_at: Timestamp) -> Self {
        Self { floor, coins: Vec::new(), refund_at, owes_signature: false }
    }

    pub fn paid(&self) -> Amount {
        tx::total(self.coins.iter().map(|(_, value)| *value)).unwrap_or(Amount::MAX_MONEY)
    }
}

#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub struct OfferPayment {
    pub offer: String,
    /// The payer's own words.
    pub note: Option<String>,
    /// The offer of the contact who paid, if the wallet recognised one.
    pub payer: Option<String>,
}

/// Swaps that a Boltz server made for invoices which were only quoted. It makes no second one.
#[derive(Clone, Debug, Default, PartialEq, Eq, Serialize, Deserialize)]
pub struct UnfundedOffers(pub Vec<Offer>);

impl Record for UnfundedOffers {
    const NAME: &'static str = "unfunded_offers";
}

/// The moment that the newest preimage was made from. No two share one.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Serialize, Deserialize)]
pub struct LastSecret(pub Timestamp);

impl Record for LastSecret {
    const NAME: &'static str = "last_secret";
}

/// Left by a scan: the wallet may have swaps that only a provider knows of.
#[derive(Clone, Debug, Default, PartialEq, Eq, Serialize, Deserialize)]
pub struct SwapSearch {
    /// The URL of the server that was last asked.
    pub asked: Option<String>,
}

impl Record for SwapSearch {
    const NAME: &'static str = "swap_search";
}

/// The keys with which invoices were last quoted: a solver refuses another for the same invoice.
#[derive(Clone, Debug, Default, PartialEq, Eq, Serialize, Deserialize)]
pub struct QuotedKeys(pub Vec<(sha256::Hash, u32)>);

impl Swap {
    pub fn new(
        route: SwapRoute,
        offer: Offer,
        key_index: u32,
        amount: Amount,
        now: Timestamp,
    ) -> Result<Self> {
        let is_incoming = Kind::from(route).is_incoming();
        Ok(Self {
            lockup: offer.contract.script()?.script_pubkey(),
            route,
            stage: if is_incoming { SwapStage::AwaitingPayment } else { SwapStage::Funding },
            offer,
            key_index,
            salt: None,
            amount,
            created_at: now,
            needs_backup: false,
            coins: Vec::new(),
            spent_in: None,
            payout: None,
            inflow: None,
            for_offer: None,
            is_rebuilt: false,
            proof: None,
            excuse: None,
            problem: None,
            entry_id: None,
            request_id: None,
            operation_id: None,
        })
    }

    /// A rebuilt swap, completed by the record of the wallet that made it.
    pub fn completed_by(self, original: Self) -> Self {
        let Self { offer, salt, amount, payout, for_offer, request_id, .. } = original;
        let inflow = match (original.inflow, self.inflow) {
            (Some(theirs), Some(ours)) => Some(Inflow { floor: theirs.floor, ..ours }),
            (theirs, _) => theirs,
        };
        Self {
            offer,
            salt,
            amount,
            payout,
            inflow,
            for_offer,
            request_id,
            is_rebuilt: false,
            ..self
        }
    }

    pub fn is_incoming(&self) -> bool {
        Kind::from(self.route).is_incoming()
    }

    pub fn has_payout_claim(&self) -> bool {
        self.payout.as_ref().is_some_and(|payout| payout.claim.is_some())
    }

    /// Whether our claim on the chain may have paid the recipient, or yet may.
    pub fn may_pay_out(&self) -> bool {
        self.payout.as_ref().and_then(|payout| payout.claim).is_some_and(|claim| !claim.is_given_up)
    }

    /// Whether a payer's bitcoin has reached its contract.
    pub fn has_inflow(&self) -> bool {
        self.inflow.as_ref().is_some_and(|inflow| !inflow.coins.is_empty())
    }

    /// When the contract that holds our money, or our payer's, opens for its refund.
    pub fn refund_at(&self) -> Timestamp {
        self.inflow.as_ref().map_or(self.offer.contract.refund_at, |inflow| inflow.refund_at)
    }

    /// What a refund brings back.
    pub fn locked(&self) -> Amount {
        self.inflow.as_ref().map_or(self.offer.from_amount, Inflow::paid)
    }

    pub fn claim_by(&self) -> Timestamp {
        self.offer.contract.refund_at.minus(CLAIM_MARGIN_SECONDS)
    }

    pub fn fee(&self) -> Amount {
        let arriving = if self.is_incoming() { self.offer.to_amount } else { self.amount };
        self.offer.from_amount.checked_sub(arriving).unwrap_or_default()
    }

    pub fn info(&self) -> SwapInfo {
        let is_incoming = self.is_incoming();
        let (amount, fee) = match self.stage {
            SwapStage::AwaitingRefund | SwapStage::Refunding | SwapStage::Refunded
                if self.has_inflow() =>
            {
                (self.locked(), Amount::ZERO)
            }
            _ => (self.amount, self.fee()),
        };
        SwapInfo {
            id: self.offer.id.clone(),
            route: self.route,
            stage: self.stage,
            provider: self.offer.provider.name(),
            created_at: self.created_at.0,
            amount_sat: amount.to_sat(),
            fee_sat: fee.to_sat(),
            invoice: self.offer.invoice.clone(),
            payment_hash: self.offer.contract.payment_hash.to_string(),
            preimage: self.proof.filter(|_| self.stage == SwapStage::Completed).map(|p| p.to_hex()),
            refund_at: (!is_incoming || self.has_inflow()).then_some(self.refund_at().0),
            claim_by: is_incoming.then_some(self.claim_by().0),
            entry_id: self.entry_id,
            request_id: self.request_id,
            problem: self.problem.clone(),
            can_retry: !is_incoming
                && matches!(self.stage, SwapStage::Refunded | SwapStage::Abandoned),
        }
    }
}

fn read_swap(row: &Row) -> rusqlite::Result<Swap> {
    Ok(Swap {
        entry_id: row.get("entry_id")?,
        request_id: row.get("request_id")?,
        operation_id: row.get("operation_id")?,
        ..row.json("state")?
    })
}

impl Db<'_> {
    /// One that cannot be read is left out, so that it holds up no other.
    fn swaps_where(&self, test: &str, params: impl Params) -> Result<Vec<Swap>> {
        let sql = format!("SELECT * FROM swaps WHERE {test}");
        Ok(self.all(&sql, params, |row| Ok(read_swap(row).ok()))?.into_iter().flatten().collect())
    }

    pub fn swap(&self, lockup: &Script) -> Result<Swap> {
        let swap = self.one("SELECT * FROM swaps WHERE lockup = ?", [lockup.as_bytes()], read_swap);
        swap?.ok_or_else(|| Error::not_found("swap"))
    }

    pub fn find_swap(&self, lockup: &Script) -> Result<Option<Swap>> {
        Ok(self.swaps_where("lockup = ?", [lockup.as_bytes()])?.pop())
    }

    pub fn open_swaps(&self) -> Result<Vec<Swap>> {
        self.swaps_where("is_over = 0 ORDER BY rowid", [])
    }

    /// Newest first.
    pub fn swaps(&self, limit: u32) -> Result<Vec<Swap>> {
        self.swaps_where("1 ORDER BY rowid DESC LIMIT ?", [limit])
    }

    pub fn swap_of_entry(&self, id: i64) -> Result<Option<Swap>> {
        Ok(self.swaps_where("entry_id = ?", [id])?.pop())
    }

    pub fn swap_of_operation(&self, id: OperationId) -> Result<Option<Swap>> {
        Ok(self.swaps_where("is_over = 0 AND operation_id = ?", [id])?.pop())
    }

    pub fn newest_swap_of_request(&self, id: i64, route: SwapRoute) -> Result<Option<Swap>> {
        let swaps = self.swaps_where("request_id = ? ORDER BY rowid DESC", [id])?;
        Ok(swaps.into_iter().find(|swap| swap.route == route))
    }

    /// With whether each is for a request of ours. It does not depend on their state being readable.
    pub fn swap_stages(&self, hash: sha256::Hash) -> Result<Vec<(SwapStage, bool)>> {
        let sql = "SELECT stage, request_id IS NOT NULL AS own FROM swaps WHERE payment_hash = ?";
        self.all(sql, [Text(hash)], |row| Ok((row.text("stage")?, row.get("own")?)))
    }

    pub fn save_swap(&self, swap: &Swap) -> Result<()> {
        let sql = "INSERT INTO swaps VALUES (?1, ?2, ?3, ?4, ?5, ?6, ?7, ?8)
                   ON CONFLICT DO UPDATE SET stage = ?3, is_over = ?4, entry_id = ?5,
                       request_id = ?6, operation_id = ?7, state = ?8
                   WHERE (entry_id, operation_id, state) IS NOT (?5, ?7, ?8)";
        let params = (
            swap.lockup.as_bytes(),
            Text(swap.offer.contract.payment_hash),
            Text(swap.stage),
            swap.stage.has_ended(),
            swap.entry_id,
            swap.request_id,
            swap.operation_id,
            Json(swap),
        );
        self.run(sql, params).map(drop)
    }

    pub fn coins_of(&self, swap: &Swap) -> Result<Vec<Coin>> {
        swap.coins.iter().filter_map(|outpoint| self.coin(*outpoint).transpose()).collect()
    }

    /// Takes away the rows that were pieced together from a transaction, and gives their effect.
    pub fn remove_ledger_rows(&self, txid: Txid) -> Result<i64> {
        let rows = self.ledger_rows(txid)?;
        rows.iter().try_for_each(|row| self.delete_entry(row.id))?;
        Ok(rows.iter().map(|row| row.change.to_sat()).sum())
    }
}

#[cfg(test)]
mod tests {
    use ararat_protocol::{
        Delay, SECP,
        swap::{Leaves, Vhtlc},
    };
    use bitcoin::{hashes::Hash, key::Keypair};

    use super::*;
    use crate::{
        store::{NewEntry, Store},
        view::{EntryKind, HistoryQuery, Status},
    };

    fn swap(seed: u8) -> Swap {
        let key =
            |byte| Keypair::from_seckey_slice(&SECP, &[byte; 32]).unwrap().x_only_public_key().0;
        let delay = Delay::Intervals(8);
        let contract = Vhtlc {
            sender: key(1),
            receiver: key(2),
            signer: key(3),
            payment_hash: sha256::Hash::hash(&[seed]),
            refund_at: Timestamp(1_800_000_000),
            claim_delay: delay,
            refund_delay: delay,
            lone_refund_delay: delay,
            leaves: Leaves::Six,
        };
        let offer = serde_json::json!({
            "provider": {"type": "solver", "name": "", "contact": {"http": {"url": ""}}},
            "id": "", "route": SwapRoute::LightningSend, "contract": contract,
            "from_amount": 2, "to_amount": 1, "valid_until": 2,
        });
        let offer = serde_json::from_value(offer).unwrap();
        Swap::new(SwapRoute::LightningSend, offer, 0, Amount::ONE_SAT, Timestamp(1)).unwrap()
    }

    #[test]
    fn l6_a_malformed_swap_hides_no_other_and_its_invoice_still_counts_as_being_paid() {
        let dir = tempfile::tempdir().unwrap();
        let store = Store::open(&dir.path().join("wallet.db"), &[1; 32]).unwrap();
        let test = |db: &Db| {
            let row =
                NewEntry::new(EntryKind::Sent, Status::Pending, Timestamp(1), Amount::ONE_SAT);
            let (broken, sound) = (Swap { entry_id: Some(db.add_entry(row)?), ..swap(1) }, swap(2));
            db.save_swap(&broken)?;
            db.run("UPDATE swaps SET state = '{\"route\": 7'", [])?;
            db.save_swap(&sound)?;

            assert_eq!(db.open_swaps()?, [sound]);
            assert_eq!(db.history(&HistoryQuery::default())?.len(), 1);
            let stages = db.swap_stages(broken.offer.contract.payment_hash)?;
            assert_eq!(stages, [(SwapStage::Funding, false)]);
            Ok(())
        };
        store.write(test).unwrap();
    }
}
