//! The calls about swaps, and what their answers mean.

use std::cmp::Reverse;

use ararat_protocol::{
    offchain::Transfer,
    psbt,
    swap::{
        Preimage,
        boltz::{
            ChainHtlc, Cosigning, Created, Kind, Order, Outcome, PairList, Price, Setting, Share,
            Status, SwapId,
        },
        rfq::Flaw,
    },
};
use bitcoin::{
    Amount, Transaction, XOnlyPublicKey, consensus::encode::serialize_hex, hex::FromHex,
    key::Keypair, secp256k1::Message,
};
use serde::Deserialize;
use serde_json::{Value, json};

use super::{Boltz, quoted};
use crate::{
    Error, Result, Service,
    providers::{Offer, Progress, contact::unreadable, setback::Setback},
};

/// Prices and making swaps.
impl Boltz {
    pub(in crate::providers) async fn price(&self, kind: Kind) -> Result<Price, Setback> {
        let pairs: PairList = self.get(&format!("swap/{}", kind.endpoint())).await?;
        pairs.price(kind).map_err(refused)?.ok_or(Setback::NotServed)
    }

    /// The price of an order that the server would take. It learns nothing of the order.
    pub(in crate::providers) async fn bid(
        &self,
        order: &Order,
        dust: Amount,
    ) -> Result<Price, Setback> {
        let price = self.price(order.kind).await?;
        if order.amount < price.min {
            return Err(Setback::TooSmall(price.min));
        }
        if order.amount > price.max {
            return Err(Setback::TooLarge(Reverse(price.max)));
        }
        match order.check_price(&price, dust) {
            Ok(()) => Ok(price),
            Err(Flaw::TooSmall { least }) if order.kind.is_incoming() => {
                Err(Setback::TooSmall(least + price.fee(least * 2)))
            }
            Err(Flaw::TooSmall { least }) => Err(Setback::TooSmall(least)),
            Err(flaw) => Err(refused(flaw)),
        }
    }

    pub(in crate::providers) async fn create(
        &self,
        order: &Order,
        price: &Price,
        at: Setting<'_>,
    ) -> Result<Offer, Setback> {
        let path = format!("swap/{}", order.kind.endpoint());
        let answer: Created = match self.post(&path, &order.request(price)).await {
            Err(Error::Refused { detail, .. })
                if order.kind == Kind::Submarine && detail.contains("exists already") =>
            {
                return Err(Setback::Declined(
                    "it takes each invoice only once, so ask for a new one".into(),
                ));
            }
            answer => answer?,
        };
        let deal = order.accept(&answer, price, at).map_err(refused)?;
        Ok(Offer::of_deal(self.provider(), order.kind, deal))
    }
}

fn refused(flaw: Flaw) -> Setback {
    tracing::warn!(%flaw, "a quote was refused");
    Setback::Unsafe(flaw.to_string())
}

/// A swap under way.
impl Boltz {
    /// `None` if the server does not know the swap.
    pub async fn status(&self, id: &str) -> Result<Option<Status>> {
        self.find(&format!("swap/{}", checked(id)?)).await
    }

    pub(in crate::providers) async fn progress(&self, id: &str, kind: Kind) -> Result<Progress> {
        #[derive(Deserialize)]
        struct Receipt {
            preimage: Preimage,
        }
        let Some(status) = self.status(id).await? else { return Ok(Progress::Unknown) };
        let reason = match status.outcome() {
            Outcome::Waiting | Outcome::Working => return Ok(Progress::Working),
            Outcome::Settled if kind == Kind::Submarine => {
                let path = format!("swap/submarine/{}/preimage", checked(id)?);
                let receipt = self.get::<Receipt>(&path).await.ok();
                return Ok(Progress::Settled { preimage: receipt.map(|it| it.preimage) });
            }
            Outcome::Settled => return Ok(Progress::Settled { preimage: None }),
            Outcome::WrongAmount => "it did not accept the money that was locked",
            Outcome::Unpayable => "the Lightning payment failed",
            Outcome::Unfunded => "it could not put up its side of the swap",
            Outcome::Expired => "the swap ran out of time",
            Outcome::Withdrawn => "it took its side of the swap back",
        };
        let reason = match status.failure_reason.filter(|words| !words.trim().is_empty()) {
            Some(words) => format!("{reason} ({})", quoted(&words)),
            None => reason.into(),
        };
        Ok(Progress::Failed { reason })
    }

    /// What the server would lock for what was really paid, if it will still go on.
    pub async fn new_quote(&self, id: &str) -> Result<Option<Amount>> {
        #[derive(Deserialize)]
        struct Quote {
            amount: u64,
        }
        match self.get(&format!("swap/chain/{}/quote", checked(id)?)).await {
            Ok(Quote { amount }) => Ok(Some(Amount::from_sat(amount).min(Amount::MAX_MONEY))),
            Err(Error::Refused { .. }) => Ok(None),
            Err(error) => Err(error),
        }
    }

    pub async fn accept_quote(&self, id: &str, amount: Amount) -> Result<()> {
        let path = format!("swap/chain/{}/quote", checked(id)?);
        self.post::<Value>(&path, &json!({"amount": amount.to_sat()})).await.map(drop)
    }

    /// The price by which a new quote is judged.
    pub async fn price_from_chain(&self) -> Result<Price> {
        let pairs: PairList = self.get("swap/chain").await?;
        pairs.price(Kind::FromChain).ok().flatten().ok_or_else(unreadable)
    }
}

/// Signing together. Every signature of the server's is checked.
impl Boltz {
    /// `refund` spends one coin through the leaf of all three. `others` are we and the operator.
    pub async fn cosign_arkade_refund(
        &self,
        (id, kind): (&str, Kind),
        refund: &Transfer,
        others: &[XOnlyPublicKey],
    ) -> Result<Transfer> {
        #[derive(Deserialize)]
        struct Signed {
            transaction: String,
            checkpoint: String,
        }
        let path = format!("swap/{}/{}/refund/ark", kind.endpoint(), checked(id)?);
        let checkpoint = refund.checkpoints.first().map(ToString::to_string);
        let body = json!({"transaction": refund.ark_tx.to_string(), "checkpoint": checkpoint});
        let Signed { transaction, checkpoint } = self.post(&path, &body).await?;
        let read = |text: &str| psbt::decode(text).map_err(false_signature);
        let signed = refund.with_signatures(&read(&transaction)?, &[read(&checkpoint)?], others);
        signed.map_err(false_signature)
    }

    /// Signs `tx`, a claim if it comes with the preimage and a refund if not, by the key path.
    pub async fn cosign_onchain(
        &self,
        id: &str,
        (htlc, amount): (&ChainHtlc, Amount),
        tx: Transaction,
        preimage: Option<&Preimage>,
        key: &Keypair,
    ) -> Result<Transaction> {
        let signing = Cosigning::new(htlc, key, htlc.joint_message(&tx, amount)?)?;
        let to_sign = json!({"pubNonce": signing.public_nonce(), "transaction": serialize_hex(&tx), "index": 0});
        let (action, body) = match preimage {
            Some(preimage) => ("claim", json!({"preimage": preimage, "toSign": to_sign})),
            None => ("refund", to_sign),
        };
        let share: Share =
            self.post(&format!("swap/chain/{}/{action}", checked(id)?), &body).await?;
        signing.complete(&share, tx).map_err(false_signature)
    }

    /// Saves the server the cost of its claim leaf. The message cannot be checked, so this is only
    /// for a contract that the server could empty anyway.
    pub async fn cosign_its_claim(&self, id: &str, htlc: &ChainHtlc, key: &Keypair) -> Result<()> {
        #[derive(Deserialize)]
        #[serde(rename_all = "camelCase")]
        struct Wanted {
            pub_nonce: String,
            transaction_hash: String,
        }
        let path = format!("swap/chain/{}/claim", checked(id)?);
        let Wanted { pub_nonce, transaction_hash } = self.get(&path).await?;
        let digest = FromHex::from_hex(&transaction_hash).map_err(|_| unreadable())?;
        let share = Cosigning::new(htlc, key, Message::from_digest(digest))?.answer(&pub_nonce)?;
        self.post::<Value>(&path, &json!({"signature": share})).await.map(drop)
    }
}

fn checked(id: &str) -> Result<SwapId> {
    id.to_owned().try_into().map_err(|_| unreadable())
}

fn false_signature(error: ararat_protocol::Error) -> Error {
    Error::bad_answer(Service::Provider, error)
}
