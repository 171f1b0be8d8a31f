//! Tap trees, and the ways to spend a coin that is locked by one.

use std::{collections::VecDeque, sync::LazyLock};

use bitcoin::{
    Amount, OutPoint, Script, ScriptBuf, Sequence, TxIn, TxOut, XOnlyPublicKey,
    psbt::Input,
    taproot::{ControlBlock, LeafVersion, NodeInfo, TaprootSpendInfo},
};

use crate::{ArkAddress, Closure, Delay, Error, Network, SECP, psbt::fields};

/// BIP 341's point with no known secret, which rules out key-path spends.
const UNSPENDABLE_KEY: [u8; 32] = [
    0x50, 0x92, 0x9b, 0x74, 0xc1, 0xa0, 0x49, 0x54, 0xb7, 0x8b, 0x4b, 0x60, 0x35, 0xe9, 0x7a, 0x5e,
    0x07, 0x8a, 0x5a, 0x0f, 0x28, 0xec, 0x96, 0xd5, 0x47, 0xbf, 0xee, 0x9a, 0xce, 0x80, 0x3a, 0xc0,
];

pub fn unspendable_key() -> XOnlyPublicKey {
    static KEY: LazyLock<XOnlyPublicKey> = LazyLock::new(|| {
        XOnlyPublicKey::from_slice(&UNSPENDABLE_KEY).expect("the constant is a point on the curve")
    });
    *KEY
}

/// A list of leaves, and the taproot output that Arkade makes of it.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct VtxoScript {
    leaves: Vec<ScriptBuf>,
    tree: TaprootSpendInfo,
}

impl VtxoScript {
    pub fn new(leaves: Vec<ScriptBuf>) -> Result<Self, Error> {
        let root = assemble(&leaves).ok_or(Error::Malformed("a tap tree"))?;
        Ok(Self { tree: TaprootSpendInfo::from_node_info(&SECP, unspendable_key(), root), leaves })
    }

    /// The owner with the operator, or the owner alone after `delay`. Deposits use the same form.
    pub fn standard(owner: XOnlyPublicKey, signer: XOnlyPublicKey, delay: Delay) -> Self {
        let leaves = [Closure::multisig([owner, signer]), Closure::delayed(delay, owner)];
        Self::new(leaves.iter().map(Closure::script).collect()).expect("two leaves make a tree")
    }

    /// The standard leaves, and one through which a delegate can renew.
    pub fn delegated(
        owner: XOnlyPublicKey,
        signer: XOnlyPublicKey,
        delay: Delay,
        delegate: XOnlyPublicKey,
    ) -> Self {
        let mut leaves = Self::standard(owner, signer, delay).leaves;
        leaves.push(Closure::multisig([owner, delegate, signer]).script());
        Self::new(leaves).expect("three leaves make a tree")
    }

    pub fn leaves(&self) -> &[ScriptBuf] {
        &self.leaves
    }

    pub fn closures(&self) -> Result<Vec<Closure>, Error> {
        self.leaves.iter().map(|leaf| Closure::decode(leaf)).collect()
    }

    pub fn shortest_exit_delay(&self) -> Result<Option<Delay>, Error> {
        let closures = self.closures()?;
        Ok(closures.iter().filter_map(Closure::exit_delay).min_by_key(|d| d.nominal_seconds()))
    }

    pub fn output_key(&self) -> XOnlyPublicKey {
        self.tree.output_key().to_x_only_public_key()
    }

    pub fn script_pubkey(&self) -> ScriptBuf {
        ScriptBuf::new_p2tr_tweaked(self.tree.output_key())
    }

    pub fn ark_address(&self, network: Network, signer: XOnlyPublicKey) -> ArkAddress {
        ArkAddress::new(network, signer, self.output_key())
    }

    pub fn onchain_address(&self, network: Network) -> bitcoin::Address {
        bitcoin::Address::p2tr_tweaked(self.tree.output_key(), network.bitcoin())
    }

    pub fn control_block(&self, leaf: &Script) -> Option<ControlBlock> {
        self.tree.control_block(&(leaf.to_owned(), LeafVersion::TapScript))
    }
}

/// Builds the shape that btcd does, on which the output key depends from three leaves up.
fn assemble(leaves: &[ScriptBuf]) -> Option<NodeInfo> {
    let node = |leaf: &ScriptBuf| NodeInfo::new_leaf_with_ver(leaf.clone(), LeafVersion::TapScript);
    let (pairs, odd) = leaves.as_chunks::<2>();
    let mut branches = pairs
        .iter()
        .map(|[left, right]| NodeInfo::combine(node(left), node(right)).ok())
        .collect::<Option<VecDeque<_>>>()?;
    if let [last] = odd {
        let joined = match branches.pop_back() {
            Some(pair) => NodeInfo::combine(pair, node(last)).ok()?,
            None => node(last),
        };
        branches.push_back(joined);
    }
    while branches.len() > 1 {
        let parent = NodeInfo::combine(branches.pop_front()?, branches.pop_front()?).ok()?;
        branches.push_back(parent);
    }
    branches.pop_front()
}

/// A coin, with the leaf through which it is spent.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Spend {
    pub outpoint: OutPoint,
    pub amount: Amount,
    /// Witness items for a leaf with a condition, such as a preimage.
    pub condition: Vec<Vec<u8>>,
    script: VtxoScript,
    leaf: ScriptBuf,
    control_block: ControlBlock,
    /// `None` for a note, whose leaf asks for no signature.
    closure: Option<Closure>,
}

impl Spend {
    pub fn through(
        outpoint: OutPoint,
        amount: Amount,
        script: VtxoScript,
        leaf: ScriptBuf,
    ) -> Result<Self, Error> {
        let control_block = script.control_block(&leaf).ok_or(Error::NoUsableLeaf)?;
        let closure = Closure::decode(&leaf).ok();
        Ok(Self { outpoint, amount, condition: Vec::new(), script, leaf, control_block, closure })
    }

    /// Through the first leaf that is shared with the operator.
    pub fn collaborative(
        outpoint: OutPoint,
        amount: Amount,
        script: VtxoScript,
    ) -> Result<Self, Error> {
        Self::through_first(outpoint, amount, script, |leaf| leaf.exit_delay().is_none())
    }

    /// Through the first leaf that needs only a delay.
    pub fn exit(outpoint: OutPoint, amount: Amount, script: VtxoScript) -> Result<Self, Error> {
        Self::through_first(outpoint, amount, script, |leaf| leaf.exit_delay().is_some())
    }

    fn through_first(
        outpoint: OutPoint,
        amount: Amount,
        script: VtxoScript,
        suits: impl Fn(&Closure) -> bool,
    ) -> Result<Self, Error> {
        let leaf = script.leaves.iter().find(|leaf| Closure::decode(leaf).is_ok_and(|c| suits(&c)));
        let leaf = leaf.ok_or(Error::NoUsableLeaf)?.clone();
        Self::through(outpoint, amount, script, leaf)
    }

    pub fn script(&self) -> &VtxoScript {
        &self.script
    }

    pub fn leaf(&self) -> &Script {
        &self.leaf
    }

    pub fn closure(&self) -> Option<&Closure> {
        self.closure.as_ref()
    }

    pub fn prevout(&self) -> TxOut {
        TxOut { value: self.amount, script_pubkey: self.script.script_pubkey() }
    }

    pub fn txin(&self) -> TxIn {
        let sequence = self.closure().map_or(Sequence::MAX, Closure::sequence);
        TxIn { previous_output: self.outpoint, sequence, ..TxIn::default() }
    }

    /// All that a signer and the operator need to know about this input.
    pub fn psbt_input(&self) -> Input {
        let mut input = Input { witness_utxo: Some(self.prevout()), ..Input::default() };
        let leaf = (self.leaf.clone(), LeafVersion::TapScript);
        input.tap_scripts.insert(self.control_block.clone(), leaf);
        fields::set_tap_tree(&mut input, &self.script.leaves);
        if !self.condition.is_empty() {
            fields::set_condition(&mut input, &self.condition);
        }
        input
    }
}
