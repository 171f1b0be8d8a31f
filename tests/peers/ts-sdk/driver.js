// One wallet of the official TypeScript SDK, driven by JSON lines. See docs/testing.md.

import { providers, sdk, serve } from "./lines.js";

const [operator, esplora, secret, walletMode] = process.argv.slice(2);
if (!operator || !esplora) {
  // Without them the SDK would turn to public servers.
  console.error("usage: node driver.js OPERATOR_URL ESPLORA_URL [HEX_KEY | WORDS [hd]]");
  process.exit(2);
}

function identity() {
  if (!secret) return sdk.SingleKey.fromRandomBytes();
  if (!secret.includes(" ")) return sdk.SingleKey.fromHex(secret);
  return sdk.MnemonicIdentity.fromMnemonic(secret, { isMainnet: false });
}

const wallet = await sdk.Wallet.create({
  identity: identity(),
  walletMode,
  ...providers(operator, esplora),
  storage: {
    walletRepository: new sdk.InMemoryWalletRepository(),
    contractRepository: new sdk.InMemoryContractRepository(),
  },
  // The test decides when to join a batch.
  settlementConfig: false,
});

const describeCoin = (coin) => ({
  sats: coin.value,
  txid: coin.txid,
  settled_in:
    coin.virtualStatus.state === "settled" ? coin.virtualStatus.commitmentTxIds[0] : null,
});

const commands = {
  address: () => wallet.getAddress(),
  boarding_address: () => wallet.getBoardingAddress(),
  coins: async () => (await wallet.getVtxos()).map(describeCoin),
  board: async () => new sdk.Ramps(wallet).onboard((await wallet.arkProvider.getInfo()).fees),
  settle: () => wallet.settle(),
  send: ({ address, sats }) => wallet.send({ address, amount: sats }),
  parse_uri: ({ uri }) => ({ ...sdk.BIP21.parse(uri).params, sats: sdk.BIP21.amountSats(uri) }),
  issue_asset: async ({ amount, metadata }) =>
    (await wallet.assetManager.issue({ amount: BigInt(amount), metadata })).assetId,
  assets: async () =>
    Object.fromEntries(
      (await wallet.getBalance()).assets.map(({ assetId, amount }) => [assetId, Number(amount)]),
    ),
  asset_details: async ({ id }) => {
    const { supply, metadata, controlAssetId } = await wallet.assetManager.getAssetDetails(id);
    return { supply: Number(supply), metadata, control: controlAssetId };
  },
  send_asset: ({ address, sats, id, amount }) =>
    wallet.send({ address, amount: sats, assets: [{ assetId: id, amount: BigInt(amount) }] }),
};

/** Adds the commands of `swaps.js`, whose library is loaded only for the tests that want it. */
commands.use_boltz = async ({ url }) => {
  const { swapCommands } = await import("./swaps.js");
  Object.assign(commands, swapCommands(wallet, url));
  return null;
};

await serve(commands);
