//! Quotes, payments and renewals that the user asks for.

use std::{
    collections::HashMap,
    sync::{MutexGuard, PoisonError},
};

use ararat_protocol::{ArkAddress, asset::Action};
use bitcoin::{Amount, FeeRate, OutPoint};
use futures::future::try_join_all;

use super::{Wallet, checked_label, clipped, offers::checked_note, routes::Terms};
use crate::{
    Error, OfferError, Result, SwapError,
    background::{self, deposits},
    backup::{self, catch_up},
    input::{Method, parse_destination},
    ops::{
        Outlook, Ownership, executor,
        plan::{
            self, Plan, payment, reclaim,
            renewal::{self, Consent, Renewal},
            target::Target,
        },
        swap,
    },
    store::{Coin, Db, Swap},
    view::{
        Entry, Order, Payee, Phase, Quote, Recipient, RenewalQuote, Route, SendAmount, Warning,
        WorkKind,
    },
};

const QUOTE_LIFE_SECONDS: u64 = 600;
const LIGHTNING_SECONDS: u64 = 5;

#[derive(Default)]
pub struct Quotes {
    last_id: u64,
    open: HashMap<u64, (Wish, Quote)>,
}

/// What a quote was made from, so that it can be planned again when it is paid.
#[derive(Clone)]
pub(super) enum Wish {
    Pay { targets: Vec<Target>, chosen: Vec<OutPoint> },
    Swap { swap: Box<Swap>, payee: Payee, chosen: Vec<OutPoint>, warning: Option<Warning> },
    List { targets: Vec<Target>, again: bool },
    Reclaim { to: bitcoin::Address, rate: FeeRate },
    Asset { action: Action, payee: Option<ArkAddress> },
}

impl Wish {
    fn swap(&self) -> Option<&Swap> {
        match self {
            Self::Swap { swap, .. } => Some(swap),
            _ => None,
        }
    }
}

impl Wallet {
    /// Whom a destination would pay, offline, with Lightning as the last choice. The amount is 0 if
    /// it names none.
    pub fn route_for(&self, destination: &str) -> Result<Payee> {
        let outlook = self.context.store.read(|db| self.context.outlook(db))?;
        let parsed = parse_destination(destination, self.network())?;
        let amount = parsed.amount.unwrap_or_default();
        let recipient = Recipient { destination: destination.into(), amount: SendAmount::Max };
        match (Target::resolve(&recipient, &outlook), parsed.methods.first()) {
            (Err(Error::Swap(SwapError::SwapForOneOnly)), Some(method)) => Ok(Payee {
                address: method.to_string(),
                amount_sat: amount.to_sat(),
                onchain: false,
            }),
            (target, _) => Ok(target?.payee(amount)),
        }
    }

    /// Works out a payment without locking or signing anything.
    pub async fn quote(&self, order: &Order) -> Result<Quote> {
        let label = checked_label(order.label.as_deref())?;
        let note = checked_note(order.note.as_deref())?;
        let chosen = parse_outpoints(&order.coins)?;
        for recipient in &order.recipients {
            parse_destination(&recipient.destination, self.network())?;
        }
        self.context.while_open(self.context.ensure_fresh_terms()).await?;
        self.context.while_open(catch_up::check_coins(&self.context)).await?;

        let (wish, theirs) = match (&order.recipients[..], order.route) {
            ([recipient], route) => {
                let Recipient { destination, amount } = recipient;
                let terms =
                    Terms { amount: *amount, route, note: note.as_deref(), chosen: &chosen };
                self.context.while_open(self.choose_route(destination, terms)).await?
            }
            ([_, ..], _) if note.is_some() => return Err(OfferError::NoteNotTaken.into()),
            (_, Some(Route::Lightning | Route::OnchainSwap)) => {
                return Err(SwapError::SwapForOneOnly.into());
            }
            (recipients, _) => {
                let outlook = self.context.store.read(|db| self.context.outlook(db))?;
                let targets = recipients.iter().map(|r| Target::resolve(r, &outlook));
                let targets: Vec<_> = targets.collect::<Result<_>>()?;
                let theirs = targets.iter().find_map(|target| target.label.clone());
                (Wish::Pay { targets, chosen }, theirs)
            }
        };
        self.propose(wish, label.or(theirs.as_deref().map(clipped)), note)
    }

    /// Works out taking back every deposit that missed its time, to a Bitcoin address. It needs the
    /// explorer only.
    pub async fn quote_reclaim(&self, destination: &str) -> Result<Quote> {
        let to = self.onchain_address(destination)?;
        let links = self.context.links()?;
        let asked = async {
            tokio::try_join!(links.explorer.fee_rate(), deposits::refresh_tip(&self.context))
        };
        let (rate, ()) = self.context.while_open(asked).await?;
        self.propose(Wish::Reclaim { to, rate }, None, None)
    }

    pub(super) fn onchain_address(&self, destination: &str) -> Result<bitcoin::Address> {
        let methods = parse_destination(destination, self.network())?.methods;
        let onchain = methods.into_iter().find_map(|method| match method {
            Method::Onchain(address) => Some(address),
            _ => None,
        });
        onchain.ok_or(Error::NeedsOnchainAddress)
    }

    pub(super) fn propose(
        &self,
        wish: Wish,
        label: Option<String>,
        note: Option<String>,
    ) -> Result<Quote> {
        let (assets, plan, outlook) = self.context.store.write(|db| {
            let outlook = self.context.outlook(db)?;
            let plan = self.plan(db, &outlook, &wish, None)?;
            Ok((plan.asset_changes(db)?, plan, outlook))
        })?;
        let block_seconds = self.network().block_seconds();
        let offer = wish.swap().map(|swap| &swap.offer);
        let valid_until = offer.map(|o| o.valid_until.minus(plan::swap::FUNDING_MARGIN_SECONDS));
        let (route, expected_seconds) = match plan.kind {
            _ if let Some(offer) = offer => match &offer.onchain {
                Some(leg) => (Route::OnchainSwap, u64::from(leg.confirmations + 1) * block_seconds),
                None => (Route::Lightning, LIGHTNING_SECONDS),
            },
            WorkKind::Send => (Route::Ark, 1),
            WorkKind::Reclaim => (Route::Reclaim, 6 * block_seconds),
            _ => (Route::Onchain, outlook.terms.cycle_seconds + block_seconds),
        };
        let expires_at = outlook.now.plus(QUOTE_LIFE_SECONDS);
        let mut quotes = self.quotes();
        quotes.last_id += 1;
        let quote = Quote {
            id: quotes.last_id,
            route,
            provider: offer.map(|offer| offer.provider.name()),
            recipients: plan.payees,
            amount_sat: plan.amount.to_sat(),
            fee_sat: plan.fee.to_sat(),
            total_sat: (plan.amount + plan.fee).to_sat(),
            assets,
            label,
            note,
            coins: names(&plan.coins),
            expected_seconds,
            expires_at: valid_until.map_or(expires_at, |theirs| theirs.min(expires_at)).0,
            warnings: plan.warnings,
        };
        quotes.open.retain(|_, (_, quote)| quote.expires_at > outlook.now.0);
        quotes.open.insert(quote.id, (wish, quote.clone()));
        Ok(quote)
    }

    /// `quoted` narrows the plan to the coins that a quote named.
    fn plan(
        &self,
        db: &Db,
        outlook: &Outlook,
        wish: &Wish,
        quoted: Option<&[OutPoint]>,
    ) -> Result<Plan> {
        let keys = &self.context.keys;
        match wish {
            Wish::Pay { targets, chosen } => {
                payment::plan(db, keys, outlook, targets, quoted.unwrap_or(chosen))
            }
            Wish::Swap { swap, payee, chosen, warning } => {
                let coins = quoted.unwrap_or(chosen);
                let mut plan = plan::swap::funding(db, keys, outlook, (swap, payee), coins)?;
                plan.warnings.extend(warning.clone());
                Ok(plan)
            }
            Wish::List { targets, again } => {
                (!again).then(|| super::lists::refuse_if_paid(db, targets)).transpose()?;
                payment::plan(db, keys, outlook, targets, quoted.unwrap_or_default())
            }
            Wish::Asset { action, payee } => plan::assets::plan(db, keys, outlook, action, *payee),
            Wish::Reclaim { to, rate } => {
                let mut deposits = reclaim::matured(db, outlook)?;
                deposits.retain(|coin| quoted.is_none_or(|quoted| quoted.contains(&coin.outpoint)));
                reclaim::plan_out(keys, deposits, to, *rate)
            }
        }
    }

    /// Starts a quoted payment and gives its pending row. A quote pays once; if it fails here,
    /// nothing was locked or signed. The payment goes on whether or not anyone waits for it.
    pub async fn pay(&self, quote_id: u64) -> Result<Entry> {
        let (wish, quote) = self.quotes().open.remove(&quote_id).ok_or(Error::QuoteExpired)?;
        if self.context.closing.is_cancelled() {
            return Err(Error::Closed);
        }
        let quoted = parse_outpoints(&quote.coins)?;
        if let Some(swap) = wish.swap() {
            self.context.while_open(self.refuse_if_funded(swap)).await?;
        }
        let (id, entry, hold) = self.context.store.write(|db| {
            let outlook = self.context.outlook(db)?;
            // Renewal may have taken the quoted coins meanwhile; others do, at no higher cost.
            let plan = self
                .plan(db, &outlook, &wish, Some(&quoted))
                .or_else(|_| self.plan(db, &outlook, &wish, None))?;
            let (amount_sat, fee_sat) = (plan.amount.to_sat(), plan.fee.to_sat());
            if fee_sat > quote.fee_sat {
                return Err(Error::FeeRose { fee_sat, agreed_sat: quote.fee_sat });
            }
            let is_as_quoted =
                amount_sat >= quote.amount_sat && amount_sat + fee_sat <= quote.total_sat;
            if !is_as_quoted || quote.expires_at <= outlook.now.0 {
                return Err(Error::QuoteExpired);
            }
            let id = match wish.swap() {
                Some(swap) => {
                    let needs_backup =
                        quote.warnings.contains(&Warning::NotInWords { is_backed_up: true });
                    let swap = Swap { needs_backup, ..swap.clone() };
                    swap::begin_send(db, swap, plan, outlook.now, quote.label)?
                }
                None => plan.start(db, outlook.now, quote.label)?,
            };
            let entry_id = db.operation(id)?.entry_id.ok_or(Error::NoRecipient)?;
            db.set_note(entry_id, quote.note.as_deref())?;
            let entry = db.entry(entry_id)?;
            let hold = wish.swap().map(|_| Ownership::take(&self.context.dir, id)).transpose()?;
            Ok((id, entry, hold))
        })?;
        if let Some(_hold) = hold {
            backup::funding::before_funding(&self.context, id).await?;
        }
        // It is stored, so an error here must not read as "nothing was paid": a pass takes it up.
        if let Err(error) = executor::launch(&self.context, id) {
            tracing::warn!(operation = id, code = error.code(), "not launched");
        }
        Ok(entry)
    }

    /// Another copy of this wallet may have paid the same quote.
    async fn refuse_if_funded(&self, swap: &Swap) -> Result<()> {
        let lockup = std::slice::from_ref(&swap.lockup);
        match self.context.links()?.operator.coins_on(lockup, false).await?[..] {
            [] => Ok(()),
            _ => Err(SwapError::InvoiceBeingPaid.into()),
        }
    }

    /// Waits for a payment's outcome. It is still pending if it must wait for a block, or if it met
    /// a `problem`; the background task then keeps at it.
    pub async fn wait_for_payment(&self, entry_id: i64) -> Result<Entry> {
        let operations = self.context.store.read(|db| db.unfinished_operations())?;
        let operation = operations.iter().find(|operation| operation.entry_id == Some(entry_id));
        if let Some(operation) = operation {
            self.context.while_open(executor::see_through(&self.context, operation.id)).await?;
        }
        self.context.while_open(self.wait_for_swap(entry_id)).await?;
        if operation.is_some() || self.entry(entry_id)?.swap.is_some() {
            self.look_after_new_coins().await;
        }
        self.entry(entry_id)
    }

    /// Gives every payment and renewal in progress a turn, after which its coins are normally free.
    pub async fn wait_for_locked_coins(&self) -> Result<()> {
        let mut operations = self.context.store.read(|db| db.unfinished_operations())?;
        operations.retain(|operation| {
            operation.kind != WorkKind::Board && operation.phase != Phase::Stranded
        });
        let turns =
            operations.iter().map(|operation| executor::see_through(&self.context, operation.id));
        self.context.while_open(try_join_all(turns)).await.map(drop)
    }

    /// What renewing `coins` now would cost. With none named, every coin and confirmed deposit.
    pub async fn quote_renewal(&self, coins: &[String]) -> Result<RenewalQuote> {
        self.context.while_open(self.context.ensure_fresh_terms()).await?;
        self.context.store.write(|db| Ok(summary(&self.plan_renewal(db, coins)?)))
    }

    /// Renews now, for at most `max_fee_sat` or the limit for unasked work, and waits for the batch.
    pub async fn renew(&self, coins: &[String], max_fee_sat: u64) -> Result<RenewalQuote> {
        self.context.while_open(self.context.ensure_fresh_terms()).await?;
        let (summary, ids) = self.context.store.write(|db| {
            let (renewal, now) = (self.plan_renewal(db, coins)?, self.context.outlook(db)?.now);
            match summary(&renewal) {
                _ if renewal.plans.is_empty() => Err(Error::NothingToRenew),
                RenewalQuote { fee_sat, .. } if fee_sat > max_fee_sat => {
                    Err(Error::FeeRose { fee_sat, agreed_sat: max_fee_sat })
                }
                summary => {
                    let ids = renewal.plans.into_iter().map(|plan| plan.start(db, now, None));
                    Ok((summary, ids.collect::<Result<Vec<_>>>()?))
                }
            }
        })?;
        let turns = ids.into_iter().map(|id| executor::see_through(&self.context, id));
        let operations = self.context.while_open(try_join_all(turns)).await?;
        self.look_after_new_coins().await;
        match operations.into_iter().find_map(|operation| operation.problem) {
            Some(problem) => Err(Error::Recorded(problem)),
            None => Ok(summary),
        }
    }

    /// The wallet may be closed next, so change should reach the delegate and the backup now. An
    /// outcome is not held up for long by that.
    pub(super) async fn look_after_new_coins(&self) {
        const PATIENCE: std::time::Duration = std::time::Duration::from_secs(3);
        let context = self.context.clone();
        let task = self.context.tasks.spawn(async move {
            context.while_open(background::look_after_new_coins(&context, None)).await
        });
        let _ = tokio::time::timeout(PATIENCE, task).await;
    }

    fn plan_renewal(&self, db: &Db, named: &[String]) -> Result<Renewal> {
        let (outlook, named) = (self.context.outlook(db)?, parse_outpoints(named)?);
        let mut coins = db.live_coins()?;
        coins.retain(|coin| {
            renewal::is_eligible(&outlook, coin)
                && (named.is_empty() || named.contains(&coin.outpoint))
        });
        if let Some(outpoint) =
            named.iter().find(|named| coins.iter().all(|coin| coin.outpoint != **named))
        {
            let reason = "it is spent, in use, unconfirmed or not this wallet's".into();
            return Err(Error::CoinUnusable { outpoint: outpoint.to_string(), reason });
        }
        renewal::plan(db, &self.context.keys, &outlook, coins, Consent::Given)
    }

    fn quotes(&self) -> MutexGuard<'_, Quotes> {
        self.quotes.lock().unwrap_or_else(PoisonError::into_inner)
    }
}

fn summary(Renewal { plans, left_out }: &Renewal) -> RenewalQuote {
    let left_out: Vec<Coin> = left_out.iter().map(|(coin, _)| coin.clone()).collect();
    RenewalQuote {
        coins: plans.iter().flat_map(|plan| names(&plan.coins)).collect(),
        amount_sat: plans.iter().map(|plan| plan.amount.to_sat()).sum(),
        fee_sat: plans.iter().map(|plan| plan.fee.to_sat()).sum(),
        left_out_sat: plan::sum(&left_out).unwrap_or(Amount::MAX_MONEY).to_sat(),
        left_out: names(&left_out),
    }
}

fn names(coins: &[Coin]) -> Vec<String> {
    coins.iter().map(|coin| coin.outpoint.to_string()).collect()
}

pub(super) fn parse_outpoints(texts: &[String]) -> Result<Vec<OutPoint>> {
    let parse = |text: &String| {
        text.trim().parse().map_err(|_| Error::CoinUnusable {
            outpoint: text.chars().take(80).collect(),
            reason: "a coin is named as txid:vout".into(),
        })
    };
    texts.iter().map(parse).collect()
}
