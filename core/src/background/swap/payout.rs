//! The on-chain half of a send through a provider: our claim of its contract pays the recipient.

use ararat_protocol::swap::{Htlc, Preimage, boltz::ChainHtlc, rfq::HEADROOM_SECONDS};
use bitcoin::{Amount, FeeRate, Script};

use super::{Turn, provider::briefly};
use crate::{
    Error, Result,
    ops::{
        Outlook,
        swap::{self, books},
    },
    providers::{OnchainContract, OnchainLeg},
    store::{Payout, PayoutClaim, Swap},
};

const PATIENCE_BLOCKS: u32 = 2;

/// What the contract must hold beyond the recipient's amount, with room for a rise.
pub fn fee_reserve(to: &Script, rate: FeeRate) -> Amount {
    claim_fee(to, rate) * 5 / 4
}

fn claim_fee(to: &Script, rate: FeeRate) -> Amount {
    rate.fee_vb(Htlc::claim_vbytes(to)).unwrap_or(Amount::MAX_MONEY)
}

pub async fn advance(turn: Turn<'_>, swap: &Swap) -> Result<()> {
    let (Some(payout), Some(leg)) = (&swap.payout, &swap.offer.onchain) else { return Ok(()) };
    let secret = swap::secret(&turn.context.keys, swap)?;
    let secret = secret.ok_or_else(|| Error::not_found("preimage"))?;
    let (links, outlook) = (turn.context.links()?, turn.outlook()?);
    let Some(mut claim) = payout.claim else {
        let Some(claim) = first_claim(turn, &outlook, swap, payout, leg).await? else {
            return Ok(());
        };
        return broadcast(turn, swap, payout, leg, claim, &secret).await;
    };

    let mut is_waiting = false;
    if let Some(txid) = links.explorer.spender(claim.coin).await? {
        let outputs = links.explorer.transaction(txid).await?.map(|tx| tx.output);
        // Anything else is the provider's refund.
        let paid = outputs.into_iter().flatten().find(|output| output.script_pubkey == payout.to);
        match (paid, links.explorer.confirmation(txid).await?) {
            (Some(paid), Some(_)) => {
                return turn.edit(&swap.lockup, |ledger, swap| {
                    books::paid(ledger, swap, secret, Some((txid, paid.value)))
                });
            }
            (Some(_), None) => (is_waiting, claim.is_public) = (true, true),
            (None, Some(_)) => return give_up(turn, swap),
            (None, None) => {}
        }
    }
    // The wallet may have died before the first broadcast, and then the preimage is still secret.
    // If the provider may have it, the claim is worth making until its refund opens.
    let is_past = match claim.was_offered {
        true => outlook.chain_has_reached(leg.refund_at()),
        false => is_too_late(&outlook, leg),
    };
    if is_past && !claim.is_public && swap.spent_in.is_none() {
        return give_up(turn, swap);
    }
    let fee = claim.fee;
    if outlook.tip.height.0 >= claim.since.0 + PATIENCE_BLOCKS {
        claim = raised(claim, &outlook, claim_fee(&payout.to, links.explorer.fee_rate().await?));
    }
    if is_waiting && claim.fee == fee {
        return store(turn, swap, claim).map(drop);
    }
    broadcast(turn, swap, payout, leg, claim, &secret).await
}

fn is_too_late(outlook: &Outlook, leg: &OnchainLeg) -> bool {
    outlook.now.plus(HEADROOM_SECONDS) > outlook.time_of(leg.refund_at())
}

/// Nothing is shown until the contract is funded in full, buried, and sure to be claimed in time.
async fn first_claim(
    turn: Turn<'_>,
    outlook: &Outlook,
    swap: &Swap,
    payout: &Payout,
    leg: &OnchainLeg,
) -> Result<Option<PayoutClaim>> {
    if is_too_late(outlook, leg) {
        return give_up(turn, swap).map(|()| None);
    }
    let explorer = &turn.context.links()?.explorer;
    let utxos = explorer.utxos(&leg.address(outlook.terms.network)?).await?;
    let funding = utxos.iter().find(|utxo| {
        let block = utxo.status.confirmation();
        let depth = block.map_or(0, |at| (outlook.tip.height.0 + 1).saturating_sub(at.height.0));
        swap.offer.is_paid_out(utxo.value, depth, outlook.now)
    });
    let Some(funding) = funding else { return Ok(None) };
    let fee = swap.offer.to_amount.checked_sub(swap.amount).unwrap_or_default();
    // Waiting costs time only; a claim that stalls is raised at the recipient's expense.
    if fee < claim_fee(&payout.to, explorer.fee_rate().await?) / 2 {
        return Ok(None);
    }
    let (coin, value, since) = (funding.outpoint(), funding.value, outlook.tip.height);
    Ok(Some(PayoutClaim {
        coin,
        value,
        fee,
        since,
        is_public: false,
        was_offered: false,
        is_given_up: false,
    }))
}

/// The swap's own refund follows when its time comes.
fn give_up(turn: Turn<'_>, seen: &Swap) -> Result<()> {
    turn.edit(&seen.lockup, |ledger, mut swap| {
        swap.excuse
            .get_or_insert_with(|| "no full on-chain payment could be claimed in time".into());
        if let Some(claim) = swap.payout.as_mut().and_then(|payout| payout.claim.as_mut()) {
            // Another turn may have made it since we looked.
            claim.is_given_up |= seen.has_payout_claim();
        }
        ledger.db.save_swap(&swap)
    })
}

/// With the preimage out, a claim that never confirms loses everything, so up to half is spent.
fn raised(claim: PayoutClaim, outlook: &Outlook, going_fee: Amount) -> PayoutClaim {
    let fee = match going_fee > claim.fee {
        true => going_fee.max(claim.fee * 2).min(claim.value / 2).max(claim.fee),
        false => claim.fee,
    };
    PayoutClaim { fee, since: outlook.tip.height, ..claim }
}

async fn broadcast(
    turn: Turn<'_>,
    swap: &Swap,
    payout: &Payout,
    leg: &OnchainLeg,
    claim: PayoutClaim,
    secret: &Preimage,
) -> Result<()> {
    let key = turn.context.keys.keypair(swap.key_index)?;
    let (PayoutClaim { coin, value, fee, .. }, to) = (claim, payout.to.clone());
    let (alone, together) = match (&leg.htlc, swap.offer.boltz(turn.context.dialer()?)) {
        (OnchainContract::Plain(htlc), _) => {
            (htlc.claim(coin, value, to, fee, secret, &key)?, None)
        }
        (OnchainContract::Joint(htlc), server) => {
            let is_in_time = !is_too_late(&turn.outlook()?, leg);
            let joint = ChainHtlc::joint_spend(coin, value, to.clone(), fee)?;
            let ask = |server| (server, htlc, joint);
            (
                htlc.claim(coin, value, to, fee, secret, &key)?,
                server.filter(|_| is_in_time).map(ask),
            )
        }
    };
    let claim = PayoutClaim { was_offered: claim.was_offered || together.is_some(), ..claim };
    if !store(turn, swap, claim)? {
        return Ok(());
    }
    let mut tx = alone;
    if let Some((server, htlc, joint)) = together {
        let asked = server.cosign_onchain(&swap.offer.id, (htlc, value), joint, Some(secret), &key);
        tx = briefly(asked).await.unwrap_or(tx);
    }
    turn.context.links()?.explorer.broadcast(&tx).await?;
    store(turn, swap, PayoutClaim { is_public: true, ..claim }).map(drop)
}

/// Whether the swap was still open, with no refund under way.
fn store(turn: Turn<'_>, swap: &Swap, claim: PayoutClaim) -> Result<bool> {
    let mut is_stored = false;
    turn.edit(&swap.lockup, |ledger, mut swap| {
        is_stored = true;
        let claim = PayoutClaim { is_given_up: false, ..claim };
        swap.payout.iter_mut().for_each(|payout| payout.claim = Some(claim));
        ledger.db.save_swap(&swap)
    })?;
    Ok(is_stored)
}
