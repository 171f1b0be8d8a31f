//! Payment requests.

use ararat_protocol::{Terms, Timestamp, asset::Holding};
use bitcoin::Amount;

use super::{Wallet, checked_label};
use crate::{
    AssetError, Error, Result,
    input::{asset_uri, payment_uri},
    ops::{addresses, credit},
    store::{Db, Inflow, Origin, StoredRequest, Swap},
    view::{
        ChainSwapTerms, Entry, EntryKind, InvoiceTerms, NewRequest, PaymentRequest, RequestStatus,
        RequestedAsset, Status, SwapRoute, SwapStage,
    },
};

impl Wallet {
    /// A new request on a fresh key. It needs no server.
    pub fn request_payment(&self, new: &NewRequest) -> Result<PaymentRequest> {
        self.add_request(new, None)
    }

    pub(super) fn add_request(
        &self,
        new: &NewRequest,
        asset: Option<Holding>,
    ) -> Result<PaymentRequest> {
        let (context, label) = (&self.context, checked_label(new.label.as_deref())?);
        let amount = new.amount_sat.map(Amount::from_sat);
        context.store.write(|db| {
            let outlook = context.outlook(db)?;
            let (min, onchain) = (outlook.terms.offchain_limits.min, outlook.terms.onchain_limits);
            match amount {
                Some(amount) if amount < min => {
                    return Err(Error::AmountTooSmall { min_sat: min.to_sat() });
                }
                Some(amount) if amount > Amount::MAX_MONEY => {
                    return Err(Error::AmountTooLarge { max_sat: Amount::MAX_MONEY.to_sat() });
                }
                _ => {}
            }
            let key_index = addresses::key_for_request(db, &context.keys)?;
            let address = |is_deposit| addresses::current(db, &context.keys, key_index, is_deposit);
            let boarding_address = match onchain.max {
                Some(Amount::ZERO) => None,
                _ if asset.is_some() => None,
                _ => Some(addresses::onchain_form(&address(true)?, context.network)?.to_string()),
            };
            let id = db.add_request(&StoredRequest {
                key_index,
                ark_address: addresses::ark_form(&address(false)?, context.network)?.to_string(),
                boarding_address,
                amount,
                asset,
                label,
                created_at: context.clock.now(),
                expires_at: new.expires_in_seconds.map(|seconds| outlook.now.plus(seconds)),
                ..StoredRequest::default()
            })?;
            present(db, db.request(id)?, outlook.now)
        })
    }

    pub fn request(&self, id: i64) -> Result<PaymentRequest> {
        self.context.store.read(|db| present(db, db.request(id)?, self.context.outlook(db)?.now))
    }

    /// Newest first; `before` is the id of the last request of the previous page.
    pub fn requests(&self, before: Option<i64>, limit: u32) -> Result<Vec<PaymentRequest>> {
        self.context.store.read(|db| {
            let now = self.context.outlook(db)?.now;
            db.requests(before, limit)?
                .into_iter()
                .map(|request| present(db, request, now))
                .collect()
        })
    }

    /// Its addresses stay watched: money sent later still arrives, and is recorded as late.
    pub fn cancel_request(&self, id: i64) -> Result<PaymentRequest> {
        self.context.store.write(|db| match db.request(id)? {
            request if request.is_paid && request.cancelled_at.is_none() => Err(Error::RequestPaid),
            _ => db.cancel_request(id, self.context.clock.now()),
        })?;
        self.request(id)
    }

    /// Waits until a request is paid, expired or cancelled. Something must be syncing meanwhile.
    pub async fn wait_for_request(&self, id: i64) -> Result<PaymentRequest> {
        let closed = self.context.store.until_in_time(|db| {
            let request = present(db, db.request(id)?, self.context.outlook(db)?.now)?;
            let is_open =
                matches!(request.status, RequestStatus::Pending | RequestStatus::PartiallyPaid);
            Ok((!is_open).then_some(request))
        });
        self.context.while_open(closed).await
    }

    /// Payments that could belong to more than one request, newest first.
    pub fn unassigned_payments(&self) -> Result<Vec<Entry>> {
        self.context.store.read(|db| db.ambiguous_entries())
    }

    /// Says which request a payment was for, or with `None` that it was for none.
    pub fn assign_payment(&self, entry_id: i64, request_id: Option<i64>) -> Result<()> {
        self.context.store.write(|db| {
            let entry = db.entry(entry_id)?;
            let is_income = matches!(entry.kind, EntryKind::Received | EntryKind::Deposit);
            let is_disproved = entry.status == Status::Completed
                && entry.problem.as_ref().is_some_and(|problem| problem.code == "false_history");
            if !is_income || is_disproved || entry.status == Status::Failed || entry.request_id.is_some() {
                return Err(Error::NotAssignable);
            }
            let Some(request_id) = request_id else { return db.set_ambiguous(entry_id, false) };
            let request = db.request(request_id)?;
            if !credit::suits(&request, &db.asset_moves(entry_id)?) {
                return Err(AssetError::AssetNotRequested.into());
            }
            credit::assign(db, entry_id, &request, Timestamp(entry.created_at))?;
            let is_unconfirmed = db.live_coins()?.iter().any(|coin| {
                matches!(coin.origin, Origin::Deposit { confirmation: None, entry_id: id, .. } if id == entry_id)
            });
            let is_unverified = entry.kind == EntryKind::Received && entry.status == Status::Pending;
            credit::count(db, entry_id, !is_unconfirmed && !is_unverified, self.context.outlook(db)?.now)
        })
    }
}

fn present(db: &Db, request: StoredRequest, now: Timestamp) -> Result<PaymentRequest> {
    let status = match &request {
        StoredRequest { cancelled_at: Some(_), .. } => RequestStatus::Cancelled,
        StoredRequest { is_paid: true, .. } => RequestStatus::Paid,
        StoredRequest { expires_at: Some(end), .. } if *end <= now => RequestStatus::Expired,
        StoredRequest { received: Amount::ZERO, .. } => RequestStatus::Pending,
        _ => RequestStatus::PartiallyPaid,
    };
    let StoredRequest { id, ark_address, boarding_address, amount, label, received, .. } = request;
    let can_be_paid = |swap: &Swap| {
        swap.stage == SwapStage::AwaitingPayment
            && now < swap.offer.valid_until
            && status == RequestStatus::Pending
    };
    let swap = db.newest_swap_of_request(id, SwapRoute::LightningReceive)?.filter(can_be_paid);
    let invoice = swap.as_ref().and_then(|swap| swap.offer.invoice.clone());
    let from_chain = db.newest_swap_of_request(id, SwapRoute::OnchainReceive)?;
    let in_chain_swap = from_chain.as_ref().and_then(|swap| match swap.stage {
        SwapStage::Paying | SwapStage::Claiming | SwapStage::AwaitingRefund => swap.inflow.as_ref(),
        _ => None,
    });
    let incoming = request.incoming + in_chain_swap.map_or(Amount::ZERO, Inflow::paid);
    let chain_swap = from_chain.filter(can_be_paid).map(|swap| chain_swap_terms(db, &swap));
    let chain_swap = chain_swap.transpose()?.flatten();
    let onchain = chain_swap.as_ref().map(|terms| &terms.address).or(boarding_address.as_ref());
    let (onchain, words) = (onchain.map(String::as_str), label.as_deref());
    let asset = request.asset.map(|wanted| requested_asset(db, id, wanted)).transpose()?;
    let uri = match &asset {
        None => payment_uri(onchain, &ark_address, amount, words, invoice.as_deref()),
        Some(RequestedAsset { wanted, received }) => {
            asset_uri(&ark_address, &received.id, wanted.as_ref().map(|it| &*it.number), words)
        }
    };
    Ok(PaymentRequest {
        id,
        status,
        uri,
        asset,
        ark_address,
        boarding_address,
        invoice,
        invoice_terms: swap.map(|swap| InvoiceTerms {
            provider: swap.offer.provider.name(),
            fee_sat: swap.fee().to_sat(),
            expires_at: swap.offer.valid_until.0,
            claim_by: swap.claim_by().0,
        }),
        chain_swap,
        amount_sat: amount.map(Amount::to_sat),
        received_sat: received.to_sat(),
        incoming_sat: incoming.to_sat(),
        overpaid_sat: amount
            .and_then(|asked| received.checked_sub(asked))
            .unwrap_or_default()
            .to_sat(),
        late_sat: request.late.to_sat(),
        label,
        created_at: request.created_at.0,
        expires_at: request.expires_at.map(|at| at.0),
    })
}

fn requested_asset(db: &Db, request_id: i64, wanted: Holding) -> Result<RequestedAsset> {
    let amount = db.asset_received(request_id, wanted.asset)?;
    Ok(RequestedAsset {
        wanted: (wanted.amount > 0).then(|| db.asset_amount(wanted)).transpose()?,
        received: db.asset_amount(Holding { amount, ..wanted })?,
    })
}

fn chain_swap_terms(db: &Db, swap: &Swap) -> Result<Option<ChainSwapTerms>> {
    let (Some(leg), Some(inflow)) = (&swap.offer.onchain, &swap.inflow) else { return Ok(None) };
    Ok(Some(ChainSwapTerms {
        provider: swap.offer.provider.name(),
        address: leg.address(db.get::<Terms>()?.network)?.to_string(),
        fee_sat: swap.fee().to_sat(),
        floor_sat: inflow.floor.to_sat(),
        expires_at: swap.offer.valid_until.0,
        claim_by: swap.claim_by().0,
    }))
}
