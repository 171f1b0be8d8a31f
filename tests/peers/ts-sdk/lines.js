// What the drivers share: the SDK, loaded, and a loop that answers JSON lines.

import { Console } from "node:console";
import { createInterface } from "node:readline";
import { EventSource } from "eventsource";

// Standard output carries only answers, so whatever the SDK logs goes to standard error.
globalThis.console = new Console(process.stderr);
// The SDK wants this in place before it loads.
globalThis.EventSource = EventSource;
export const sdk = await import("@arkade-os/sdk");

export const providers = (operator, esplora) => ({
  arkProvider: new sdk.RestArkProvider(operator),
  indexerProvider: new sdk.RestIndexerProvider(operator),
  onchainProvider: new sdk.EsploraProvider(esplora, { forcePolling: true }),
});

async function answer(commands, line) {
  try {
    const { command, ...details } = JSON.parse(line);
    if (!Object.hasOwn(commands, command)) throw new Error(`unknown command ${command}`);
    return { ok: (await commands[command](details)) ?? null };
  } catch (error) {
    return { error: error.stack ?? String(error) };
  }
}

export async function serve(commands) {
  for await (const line of createInterface({ input: process.stdin })) {
    process.stdout.write(`${JSON.stringify(await answer(commands, line))}\n`);
  }
  // The SDK's subscriptions would keep the process alive.
  process.exit();
}
