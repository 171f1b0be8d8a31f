// A wallet of the official TypeScript SDK that has a delegate renew the first coin it gets. It prints
// its address and then the renewed coin, each as a line of JSON.

import { setTimeout as sleep } from "node:timers/promises";
import { providers, sdk } from "./lines.js";

const [operator, esplora, delegate] = process.argv.slice(2);
if (!operator || !esplora || !delegate) {
  // Without them the SDK would turn to public servers.
  console.error("usage: node delegating.js OPERATOR_URL ESPLORA_URL DELEGATE_URL");
  process.exit(2);
}

const wallet = await sdk.Wallet.create({
  identity: sdk.SingleKey.fromRandomBytes(),
  ...providers(operator, esplora),
  delegateProvider: new sdk.RestDelegateProvider(delegate),
  storage: {
    walletRepository: new sdk.InMemoryWalletRepository(),
    contractRepository: new sdk.InMemoryContractRepository(),
  },
  // It never joins a batch itself.
  settlementConfig: false,
});

const print = (value) => process.stdout.write(`${JSON.stringify(value)}\n`);

async function coinWhere(isWanted) {
  for (;;) {
    const coin = (await wallet.getVtxos()).find(isWanted);
    if (coin) return coin;
    await sleep(200);
  }
}

const address = await wallet.getAddress();
print(address);
const old = await coinWhere(() => true);
const manager = await wallet.getDelegateManager();
const { failed } = await manager.delegate([old], address, new Date());
if (failed.length > 0) throw failed[0].error;
const renewed = await coinWhere((coin) => coin.txid !== old.txid);
print({ sats: renewed.value, state: renewed.virtualStatus.state });
// The SDK's subscriptions would keep the process alive.
process.exit();
