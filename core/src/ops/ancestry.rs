//! The stored ancestors of all coins, as one graph to walk.

use ararat_protocol::{
    Expiry,
    ancestry::{self, Role},
};
use bitcoin::Txid;
use foldhash::{HashMap, HashSet, HashSetExt};

use super::Outlook;
use crate::{
    Error, Result,
    store::{Ancestor, Ancestors, Confirmation, Db, Lineage, Sighting},
};

pub struct Graph {
    pub steps: Ancestors,
    /// Those that the chain or its mempool has.
    pub commitments: HashMap<Txid, Option<Confirmation>>,
}

impl Ancestor {
    pub fn parents(&self) -> impl Iterator<Item = Txid> {
        self.outline.inputs.iter().map(|input| input.txid)
    }

    pub fn confirmation(&self) -> Option<Confirmation> {
        match self.sighting {
            Some(Sighting::Confirmed(confirmation)) => Some(confirmation),
            _ => None,
        }
    }

    pub fn is_published(&self) -> bool {
        matches!(self.sighting, Some(Sighting::InMempool { .. } | Sighting::Confirmed(_)))
    }

    pub fn is_beaten(&self) -> bool {
        matches!(self.sighting, Some(Sighting::Beaten(_)))
    }
}

impl Graph {
    pub fn load(db: &Db) -> Result<Self> {
        Ok(Self { steps: db.ancestors()?, commitments: db.commitments()?.into_iter().collect() })
    }

    /// The steps that lead to any of `txids`, themselves included: each once, parents first.
    pub fn path(&self, txids: impl IntoIterator<Item = Txid>) -> Vec<&Ancestor> {
        let (mut path, mut seen) = (Vec::new(), HashSet::new());
        let mut stack: Vec<_> = txids.into_iter().map(|txid| (txid, false)).collect();
        while let Some((txid, has_parents_placed)) = stack.pop() {
            let Some(step) = self.steps.get(&txid) else { continue };
            if has_parents_placed {
                path.push(step);
            } else if seen.insert(txid) {
                stack.push((txid, true));
                stack.extend(step.parents().map(|parent| (parent, false)));
            }
        }
        path
    }

    /// Whether more than one step spends the same output.
    pub fn is_contested(&self) -> bool {
        ancestry::check_distinct(self.steps.values().map(|step| &step.outline)).is_err()
    }

    /// The commitments that a path rests on.
    pub fn foundations(&self, path: &[&Ancestor]) -> HashSet<Txid> {
        let parents = path.iter().flat_map(|step| step.parents());
        parents.filter(|parent| !self.steps.contains_key(parent)).collect()
    }

    pub fn confirmation(&self, txid: Txid) -> Option<Confirmation> {
        match self.steps.get(&txid) {
            Some(step) => step.confirmation(),
            None => *self.commitments.get(&txid)?,
        }
    }

    /// Whether nodes would take it now.
    pub fn is_next(&self, step: &Ancestor) -> bool {
        step.confirmation().is_none()
            && step.parents().all(|parent| self.confirmation(parent).is_some())
    }

    /// From when somebody else can take an input of a step that has not confirmed.
    pub fn deadline(&self, step: &Ancestor, outlook: &Outlook) -> Option<Expiry> {
        let window = step.outline.window.filter(|_| step.confirmation().is_none())?;
        let confirmations = step.parents().filter_map(|parent| self.confirmation(parent));
        outlook.earliest(confirmations.map(|confirmation| confirmation.after(window)))
    }

    /// Whether the coin, or one that it descends from, is on its way to the chain. A neighbour's
    /// exit that shares only inner nodes of a tree does not count: it even postpones their sweep.
    pub fn is_exposed(&self, coin: Txid) -> bool {
        self.coin_makers(coin).any(|txid| self.steps.get(&txid).is_some_and(Ancestor::is_published))
    }

    /// The transactions that made a coin and each coin that it descends from.
    pub fn coin_makers(&self, coin: Txid) -> impl Iterator<Item = Txid> {
        let checkpoints =
            self.path([coin]).into_iter().filter(|step| step.outline.role == Role::Checkpoint);
        checkpoints.flat_map(Ancestor::parents).chain([coin])
    }

    /// What the history of a coin made by `txid` amounts to, if all of it can still confirm.
    pub fn lineage(&self, txid: Txid, outlook: &Outlook) -> Result<Lineage> {
        let path = self.path([txid]);
        let is_whole = |step: &&Ancestor| {
            step.outline.role == Role::Tree || step.parents().all(|p| self.steps.contains_key(&p))
        };
        if path.is_empty() || !path.iter().all(is_whole) {
            return Err(Error::HistoryWithheld { detail: "a transaction is missing".into() });
        }
        ancestry::check_distinct(path.iter().map(|step| &step.outline))
            .map_err(Error::false_history)?;
        let commitments = self.foundations(&path).into_iter().map(|c| self.commitments.get(&c));
        let commitments: Vec<_> =
            commitments.collect::<Option<_>>().ok_or(Error::CommitmentUnknown)?;
        if path.iter().any(|step| step.is_beaten()) {
            return Err(Error::HistorySpent);
        }
        let left: Vec<_> = path.into_iter().filter(|step| step.confirmation().is_none()).collect();
        Ok(Lineage {
            expiry: outlook.earliest(left.iter().filter_map(|step| self.deadline(step, outlook))),
            is_confirmed: commitments.iter().all(|confirmation| confirmation.is_some()),
            is_relayable: left.iter().all(|step| step.outline.is_relayable),
            steps: left.len() as u32,
            vbytes: left.iter().map(|step| step.outline.vbytes).sum(),
        })
    }
}
