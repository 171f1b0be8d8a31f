//! What a wallet's owner does. Any call may fail, or be cut off by a kill.

use std::time::Duration;

use ararat_core::view::{
    CoinState, Entry, ExitOrder, HistoryQuery, NewRequest, Order, PaymentRequest, Route,
    SendAmount, Status,
};
use serde_json::json;
use tokio::time::sleep;

use crate::{
    books::{Income, Payment},
    device::Device,
    plan::{Action, Payee, Source},
    world::World,
};

/// In which a provider notices what it waits for.
pub const PROVIDERS_PAUSE: Duration = Duration::from_millis(250);

pub struct Owner<'a> {
    pub world: &'a World,
    pub index: usize,
}

impl Owner<'_> {
    pub fn device(&self) -> &Device {
        &self.world.devices[self.index]
    }

    /// Gets the destination of a payment, and gives its place in the books.
    pub async fn prepare(&self, action: Action) -> Option<usize> {
        let Action::Pay(to, sats) = action else { return None };
        let (world, stranger) = (self.world, self.world.stranger());
        let ask = async |index| Owner { world, index }.request(None).await;
        let (payee, destination) = match to {
            Payee::Wallet(other) => (Some(other), ask(other).await?.ark_address),
            Payee::DepositOf(other) => (Some(other), ask(other).await?.boarding_address?),
            Payee::Stranger => (None, stranger.address().to_string()),
            Payee::Chain | Payee::ChainBySwap => (None, stranger.boarding_address().to_string()),
            Payee::Invoice | Payee::UnpayableInvoice => {
                let body = json!({"sats": sats, "unpayable": to == Payee::UnpayableInvoice});
                let answer = world.command("/lightning/invoice", body).await;
                (None, answer["invoice"].as_str()?.to_owned())
            }
        };
        Some(self.write_down(payee, destination))
    }

    fn write_down(&self, payee: Option<usize>, destination: String) -> usize {
        let payments = &mut self.world.books.borrow_mut().payments;
        let label = format!("payment {}", payments.len());
        payments.push(Payment { label, payer: self.index, payee, destination, quotes: Vec::new() });
        payments.len() - 1
    }

    pub async fn act(&self, action: Action, payment: Option<usize>) -> Option<()> {
        match action {
            Action::Pay(to, sats) => self.pay(payment?, to, sats).await,
            Action::Receive(source, sats) => self.receive(source, sats).await,
            Action::Renew => self.renew().await,
            Action::Exit { is_of_everything } => self.exit(is_of_everything).await,
            Action::Sync => Some(()),
        }
    }

    /// An invoice is paid again whatever history says, since the wallet must refuse that itself.
    pub async fn insist(&self, action: Action, payment: usize) -> Option<()> {
        let wish = self.world.books.borrow().payments[payment].clone();
        let mut rows = history(&self.device().wallet()?);
        rows.retain(|row| wish.is_shown_by(row) && row.status != Status::Failed);
        if rows.is_empty() || matches!(action, Action::Pay(Payee::Invoice, _)) {
            self.world.journal.count("payments tried again");
            self.act(action, Some(payment)).await?;
        }
        Some(())
    }

    async fn pay(&self, payment: usize, to: Payee, sats: Option<u64>) -> Option<()> {
        let device = self.device();
        let Payment { label, destination, .. } =
            self.world.books.borrow().payments[payment].clone();
        let order = Order {
            label: Some(label.clone()),
            route: match to {
                Payee::ChainBySwap => Some(Route::OnchainSwap),
                Payee::Chain | Payee::DepositOf(_) => Some(Route::Onchain),
                _ => None,
            },
            ..Order::to(destination, sats.map_or(SendAmount::Max, |sat| SendAmount::Exact { sat }))
        };
        let quote = device.call("quote", async move |wallet| wallet.quote(&order).await).await?;
        let quoted = (quote.amount_sat, quote.fee_sat);
        self.world.books.borrow_mut().payments[payment].quotes.push(quoted);
        device.note(format_args!("{label} is quoted at {quoted:?} from {:?}", quote.coins));
        let paid = device.call("pay", async move |wallet| {
            wallet.wait_for_payment(wallet.pay(quote.id).await?.id).await
        });
        let Entry { status, problem, .. } = paid.await?;
        device.note(format_args!("{label} is {status:?}, {:?}", problem.map(|it| it.code)));
        if to == Payee::ChainBySwap {
            self.follow(2).await;
        }
        Some(())
    }

    async fn request(&self, amount_sat: Option<u64>) -> Option<PaymentRequest> {
        let new = NewRequest { amount_sat, ..NewRequest::default() };
        self.device().call("request", async move |wallet| wallet.request_payment(&new)).await
    }

    pub async fn receive(&self, source: Source, sats: u64) -> Option<()> {
        let (world, device, wallet) = (self.world, self.device(), self.index);
        let request = self.request(Some(sats)).await?;
        let id = request.id;
        let (text, fee) = match source {
            Source::Arkade => (request.ark_address, 0),
            Source::Deposit => (request.boarding_address?, 0),
            Source::Lightning => {
                let request = device.call("invoice", async move |it| it.add_invoice(id).await);
                let request = request.await?;
                (request.invoice?, request.invoice_terms?.fee_sat)
            }
            Source::ChainSwap => {
                let request =
                    device.call("swap", async move |it| it.add_chain_swap(id, None).await);
                request.await?.chain_swap.map(|terms| (terms.address, terms.fee_sat))?
            }
        };
        let mut income = Income { wallet, sats, invoice: None, output: None };
        if source == Source::Arkade {
            world.faucet(&text, sats).await;
        } else if source != Source::Lightning {
            income.output = Some(world.pay_on_chain(&text, sats));
        }
        income.invoice = (source == Source::Lightning).then(|| text.clone());
        world.books.borrow_mut().swap_fees.insert((wallet, id), fee);
        world.books.borrow_mut().incomes.push(income);
        if source == Source::Lightning {
            let _refused = world.control("/lightning/pay", json!({"text": text})).await;
        }
        if source != Source::Arkade {
            world.mine(1);
            sleep(2 * PROVIDERS_PAUSE).await;
        }
        Some(())
    }

    async fn renew(&self) -> Option<()> {
        let renewal = self.device().call("renew", async |wallet| {
            wallet.renew(&[], wallet.quote_renewal(&[]).await?.fee_sat).await
        });
        renewal.await.map(drop)
    }

    async fn exit(&self, is_of_everything: bool) -> Option<()> {
        let to = self.world.stranger().boarding_address().to_string();
        let started = self.device().call("exit", async move |wallet| {
            let mut order = ExitOrder::default();
            if !is_of_everything {
                let coins = wallet.plan_exit(&order).await?.coins.into_iter();
                order.coins.extend(coins.rev().find(|it| it.is_included).map(|it| it.outpoint));
            }
            wallet.start_exit(&order, &to).await
        });
        started.await?;
        self.add_fee_money().await;
        self.follow(2).await;
        Some(())
    }

    /// Unasked, the wallet takes a deposit back only once, and only within the fee limit.
    pub async fn take_back_deposits(&self) -> Option<()> {
        let coins = self.device().wallet()?.coins().unwrap();
        coins.iter().find(|coin| coin.state == CoinState::Reclaimable)?;
        let to = self.world.stranger().boarding_address().to_string();
        let payment = self.write_down(None, to.clone());
        let quote = self.device().call("reclaim", async move |it| it.quote_reclaim(&to).await);
        let quote = quote.await?;
        let quoted = (quote.amount_sat, quote.fee_sat);
        self.world.books.borrow_mut().payments[payment].quotes.push(quoted);
        self.world.journal.count("missed deposits that the owner took back");
        self.device().call("pay", async move |it| it.pay(quote.id).await).await.map(drop)
    }

    /// As much as the wallet asks for.
    pub async fn add_fee_money(&self) -> Option<()> {
        let status = self.device().wallet()?.exit_status().unwrap();
        if status.fee_needed_sat > 0 {
            let sats = status.fee_needed_sat.max(1_000);
            self.device().note(format_args!("gets {sats} sats of fee money"));
            let paid = self.world.pay_on_chain(&status.fee_money.address, sats);
            self.world.books.borrow_mut().fee_money.push((self.index, paid));
        }
        Some(())
    }

    /// Runs a pass after each of some blocks.
    pub async fn follow(&self, blocks: u32) {
        for _ in 0..blocks {
            sleep(PROVIDERS_PAUSE).await;
            self.world.mine(1);
            self.device().pass().await;
        }
    }
}

pub fn history(wallet: &ararat_core::Wallet) -> Vec<Entry> {
    wallet.history(&HistoryQuery { limit: u32::MAX, ..HistoryQuery::default() }).unwrap()
}
