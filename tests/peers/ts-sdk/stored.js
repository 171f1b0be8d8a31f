// A wallet of the official TypeScript SDK on SQLite, as its README has it for Node. See
// docs/benchmarks.md.

import { join } from "node:path";
import { DatabaseSync } from "node:sqlite";
import { providers, sdk, serve } from "./lines.js";

const sqlite = await import("@arkade-os/sdk/repositories/sqlite");

function storage(dir) {
  const db = new DatabaseSync(join(dir, "wallet.sqlite"));
  // What better-sqlite3, the README's driver, does by default in this journal mode.
  db.exec("PRAGMA journal_mode = WAL; PRAGMA synchronous = NORMAL");
  const statement =
    (method) =>
    async (sql, params = []) =>
      db.prepare(sql)[method](...params);
  const executor = { run: statement("run"), get: statement("get"), all: statement("all") };
  return {
    walletRepository: new sqlite.SQLiteWalletRepository(executor),
    contractRepository: new sqlite.SQLiteContractRepository(executor),
  };
}

let wallet;

await serve({
  ready: () => null,
  open: async ({ operator, esplora, dir, secret, rotates }) => {
    // Without them the SDK would turn to public servers.
    if (!operator || !esplora) throw new Error("open needs an operator and an esplora");
    wallet = await sdk.Wallet.create({
      identity: sdk.MnemonicIdentity.fromMnemonic(secret, { isMainnet: false }),
      walletMode: rotates ? "hd" : "static",
      ...providers(operator, esplora),
      storage: storage(dir),
      // The benchmark decides when to join a batch.
      settlementConfig: false,
    });
  },
  restore: () => wallet.restore(),
  address: () => wallet.getAddress(),
  overview: async ({ rows }) => {
    const [balance, history] = await Promise.all([
      wallet.getBalance(),
      rows > 0 ? wallet.getTransactionHistory() : [],
    ]);
    return { sats: balance.available, rows: history.slice(0, rows).length };
  },
  send: ({ address, sats }) => wallet.send({ address, amount: sats }),
  settle: () => wallet.settle(),
});
