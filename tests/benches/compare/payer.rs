//! The other party to every payment, and the maker of a wallet's past. All of it is real, signed
//! and checked by the operator.

use ararat_protocol::{Spend, VtxoScript, offchain::Transfer, tx};
use ararat_sandbox::client::Client;
use ararat_tests::Sandbox;
use ararat_wire::ark::{FinalizeTxRequest, SubmitTxRequest};
use bitcoin::{Amount, OutPoint, Psbt, TxOut, key::Keypair};
use futures::{StreamExt, stream};

const PAYMENT: Amount = Amount::from_sat(1_000);
const OUTPUTS_PER_SEND: usize = 100;
/// Near the most that an operator takes.
const INPUTS_PER_SEND: usize = 80;
const SENDS_AT_ONCE: usize = 16;

#[derive(Clone)]
pub struct Owner {
    pub key: Keypair,
    pub script: VtxoScript,
}

#[derive(Clone)]
pub struct Held {
    spend: Spend,
    key: Keypair,
}

impl Held {
    pub fn amount(&self) -> Amount {
        self.spend.amount
    }
}

pub struct Payer {
    pub client: Client,
    pub owner: Owner,
}

impl Payer {
    pub async fn new(sandbox: &Sandbox) -> Self {
        let client = sandbox.client().await;
        Self { owner: Owner { key: client.key, script: client.script() }, client }
    }

    pub async fn draw(&self, sandbox: &Sandbox, amount: Amount) -> Held {
        let outpoint = sandbox.faucet(self.client.address(), amount.to_sat()).await;
        sandbox.mine(6).await;
        Held { spend: self.client.coin(outpoint).await.unwrap().spend, key: self.owner.key }
    }

    /// Returns when the operator has answered the finalization, before the index has caught up.
    pub async fn send_unindexed(&self, coins: &[Held], outputs: &[(&Owner, Amount)]) -> Vec<Held> {
        let (spends, keys): (Vec<_>, Vec<_>) =
            coins.iter().map(|coin| (coin.spend.clone(), coin.key)).unzip();
        let txout = |&(owner, value): &(&Owner, Amount)| TxOut {
            value,
            script_pubkey: owner.script.script_pubkey(),
        };
        let (txouts, leaf) =
            (outputs.iter().map(txout).collect(), &self.client.terms.checkpoint_leaf);
        let transfer = Transfer::build(&spends, txouts, leaf).unwrap();
        let submission = SubmitTxRequest {
            signed_ark_tx: transfer.signed_ark_tx(&keys).unwrap().to_string(),
            checkpoint_txs: transfer.checkpoints.iter().map(Psbt::to_string).collect(),
        };
        let answer = self.client.ark().submit_tx(submission).await.unwrap().into_inner();
        // Unchecked, which halves the time that a long past takes to make.
        let sign = |text: &String| {
            let mut checkpoint: Psbt = text.parse().unwrap();
            ararat_protocol::psbt::sign_all(&mut checkpoint, &keys).unwrap();
            checkpoint.to_string()
        };
        let final_checkpoint_txs = answer.signed_checkpoint_txs.iter().map(sign).collect();
        let finalization = FinalizeTxRequest { ark_txid: answer.ark_txid, final_checkpoint_txs };
        self.client.ark().finalize_tx(finalization).await.unwrap();

        let txid = transfer.txid();
        let held = |(vout, &(owner, amount)): (u32, &(&Owner, Amount))| {
            let spend =
                Spend::collaborative(OutPoint::new(txid, vout), amount, owner.script.clone());
            Held { spend: spend.unwrap(), key: owner.key }
        };
        (0..).zip(outputs).map(held).collect()
    }

    pub async fn send(&self, coins: &[Held], outputs: &[(&Owner, Amount)]) -> Vec<Held> {
        let made = self.send_unindexed(coins, outputs).await;
        self.client.indexed(made[0].spend.outpoint).await.unwrap();
        made
    }

    /// Pays each of `owners` once, which then spends it all. Most of those sends have change.
    pub async fn make_past(&self, sandbox: &Sandbox, owners: &[&Owner]) {
        let payments: Vec<_> = owners.iter().map(|owner| (*owner, PAYMENT)).collect();
        let received = self.spread(sandbox, &payments).await;
        let with_change = async |coins: &[Held]| {
            let outputs = [(&self.owner, total(coins) - PAYMENT / 2), (owners[0], PAYMENT / 2)];
            self.send(coins, &outputs).await.remove(1)
        };
        let sends = stream::iter(received.chunks(INPUTS_PER_SEND).map(with_change));
        let change: Vec<_> = sends.buffered(SENDS_AT_ONCE).collect().await;
        for coins in change.chunks(INPUTS_PER_SEND) {
            self.send(coins, &[(&self.owner, total(coins))]).await;
        }
    }

    async fn spread(&self, sandbox: &Sandbox, outputs: &[(&Owner, Amount)]) -> Vec<Held> {
        let lots: Vec<_> = outputs.chunks(OUTPUTS_PER_SEND).collect();
        let needs = lots.iter().map(|lot| (&self.owner, lot.iter().map(|(_, sats)| *sats).sum()));
        let funds = match &needs.collect::<Vec<_>>()[..] {
            [(_, amount)] => vec![self.draw(sandbox, *amount).await],
            needs => Box::pin(self.spread(sandbox, needs)).await,
        };
        let sends = funds.chunks(1).zip(lots).map(|(coin, lot)| self.send(coin, lot));
        stream::iter(sends).buffered(SENDS_AT_ONCE).concat().await
    }
}

fn total(coins: &[Held]) -> Amount {
    tx::total(coins.iter().map(Held::amount)).unwrap()
}
