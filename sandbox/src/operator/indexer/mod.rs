//! The indexer. Only ancestries are ever kept from anyone.

mod ancestry;
mod batches;
mod exposure;
mod request;
mod subscriptions;
mod tokens;
mod tx_filter;

use std::cmp::Reverse;
use std::collections::HashSet;

use ararat_protocol::asset::AssetId;
use ararat_wire::ark::*;
use bitcoin::ScriptBuf;
use bitcoin::hex::DisplayHex;
use tonic::Status;

use self::request::{Paging, outpoint_text, taproot_script};
pub use self::subscriptions::Subscriptions;
pub use self::tokens::Tokens;
use super::ledger::Coin;
use super::refuse::require;
use super::{Answer, State, shuffled};

impl State {
    pub fn get_vtxos(&mut self, request: GetVtxosRequest) -> Answer<GetVtxosResponse> {
        let paging = Paging::new(request.page)?;
        let scripts = request.scripts.iter().map(|script| taproot_script(script));
        let scripts = scripts.collect::<Answer<HashSet<_>>>()?;
        let outpoints = request.outpoints.iter().map(|outpoint| outpoint_text(outpoint));
        let outpoints = outpoints.collect::<Answer<Vec<_>>>()?;
        require(scripts.is_empty() != outpoints.is_empty(), "give either scripts or outpoints")?;
        let coins = if scripts.is_empty() {
            outpoints.iter().filter_map(|outpoint| self.ledger.coins.get(outpoint)).collect()
        } else {
            self.coins_of_scripts(&scripts, &request)?
        };
        let (coins, page) = paging.cut(coins);
        Ok(GetVtxosResponse { vtxos: coins.into_iter().map(Coin::indexed).collect(), page })
    }

    /// Newest first. Coins of the same second come in a new order each time, so pages overlap.
    fn coins_of_scripts(
        &self,
        scripts: &HashSet<ScriptBuf>,
        request: &GetVtxosRequest,
    ) -> Answer<Vec<&Coin>> {
        let &GetVtxosRequest {
            spendable_only,
            spent_only,
            recoverable_only,
            pending_only,
            renewable_only,
            after,
            before,
            ..
        } = request;
        let filters = [spendable_only, spent_only, recoverable_only, pending_only, renewable_only];
        require(filters.iter().filter(|set| **set).count() <= 1, "give one filter at most")?;
        require(after >= 0 && before >= 0, "after and before cannot be negative")?;
        require(before == 0 || after < before, "before must be later than after")?;
        let updated = after..=if before == 0 { i64::MAX } else { before };

        let now = self.clock.now();
        let is_wanted = |coin: &&Coin| {
            let renewable = coin.spent.is_none() && !coin.unrolled;
            let spendable = renewable && !coin.swept;
            updated.contains(&coin.updated_at.cast_signed())
                && (!spendable_only || spendable)
                && (!spent_only || !spendable)
                && (!renewable_only || renewable)
                && (!recoverable_only || (renewable && !coin.needs_forfeit(now)))
                && (!pending_only || self.ledger.pending_send(coin).is_some())
        };
        let on_scripts = scripts.iter().flat_map(|script| self.ledger.coins_on(script));
        let mut coins = shuffled(on_scripts.filter(is_wanted));
        coins.sort_by_key(|coin| Reverse(coin.created_at));
        Ok(coins)
    }

    pub fn get_asset(
        &mut self,
        GetAssetRequest { asset_id }: GetAssetRequest,
    ) -> Answer<GetAssetResponse> {
        require(!asset_id.is_empty(), "no asset id was given")?;
        let found =
            asset_id.parse().ok().and_then(|id: AssetId| self.ledger.assets.get_key_value(&id));
        let (id, issued) =
            found.ok_or_else(|| Status::internal(format!("asset {asset_id} not found")))?;
        let metadata = Some(&issued.metadata).filter(|metadata| !metadata.entries().is_empty());
        Ok(GetAssetResponse {
            asset_id,
            supply: self.ledger.supply(*id).to_string(),
            metadata: metadata
                .map(|list| list.to_bytes().to_lower_hex_string())
                .unwrap_or_default(),
            control_asset: issued.control.map(|id| id.to_string()).unwrap_or_default(),
        })
    }
}
