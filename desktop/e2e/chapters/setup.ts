import assert from "node:assert/strict";
import { By, Key } from "selenium-webdriver";
import { eventually, run, scratch } from "../harness/processes.ts";
import { control } from "../harness/sandbox.ts";
import { Window } from "../harness/window.ts";
import { hasBalance, type Story } from "./story.ts";

export const RESTORED = { ARARAT_DATA_DIR: scratch("restored") };
export const PASSPHRASE = "two peaks";

async function answerQuiz(window: Window, words: string[], isRight: boolean) {
  await window.sees("Check your backup");
  for (const question of await window.driver.findElements(By.css("dialog fieldset"))) {
    const prompt = await question.findElement(By.css("legend")).getText();
    const word = words[Number(/\d+/.exec(prompt)) - 1];
    const choice = `.//label[normalize-space()${isRight ? "=" : "!="}"${word}"]/input`;
    await question.findElement(By.xpath(choice)).click();
  }
  await window.press("Confirm");
}

export async function newPassphrase(window: Window, passphrase: string, ...keys: string[]) {
  await window.fill("New passphrase", passphrase);
  await window.fill("Repeat the passphrase", passphrase, ...keys);
}

async function showWords(window: Window): Promise<string[]> {
  await window.press("Show the words");
  await window.sees("I have written them down");
  return window.texts("dialog li");
}

async function passQuiz(window: Window, words: string[]) {
  await window.press("I have written them down");
  await answerQuiz(window, words, true);
  await window.press("Done");
}

export async function createBackedUp(window: Window) {
  await window.press("Create a wallet", "Sandbox");
  await finishCreating(window);
}

/** Goes on from the choice of a network, and gives the recovery words. */
export async function finishCreating(window: Window): Promise<string[]> {
  await window.press("Continue", "Continue without one");
  const words = await showWords(window);
  await passQuiz(window, words);
  return words;
}

export async function create(story: Story) {
  const { window } = story;
  await window.sees("Welcome to Ararat");
  await window.audit("welcome");
  await window.press("Create a wallet", "Other servers");
  await window.fill("Arkade server", "not a URL", Key.ENTER);
  await window.press("Continue without one");
  await window.sees("URL cannot be used", "[role=alert]");
  await window.press("Lightning and names");
  await window.audit("network-custom");
  await window.press("Back", "Create a wallet", "Sandbox");
  await window.audit("network");
  await window.press("Continue");

  await window.sees("It cannot spend your money");
  await window.sees(story.sandbox.delegate, "input");
  await window.audit("delegate-offer");
  await window.press("See its fee");
  await window.sees("not to cheat together");
  await window.audit("delegate-review");
  await window.press("Continue without one");

  await window.sees("Back up your wallet");
  await window.audit("backup");
  story.words = await showWords(window);
  await window.audit("backup-words");
  assert.equal(story.words.length, 12);
  await window.press("I have written them down");
  await answerQuiz(window, story.words, false);
  await window.sees("That is not word number");
  await window.audit("backup-quiz");
  await window.press("Back");
  await passQuiz(window, story.words);

  assert.match(await run("secret-tool", ["search", "service", "Ararat"]), /^secret = ./m);
  await hasBalance(window, "0 sats");
  await window.audit("home-empty");
  for (const screen of ["Receive", "Activity", "Coins"]) {
    await window.press(screen);
    await window.audit(`${screen.toLowerCase()}-empty`);
  }
}

export async function restart(story: Story) {
  await story.window.kill();
  await control(story.sandbox, "outage", { service: "operator", down: true });
  const window = (story.window = await Window.open(story.sandbox));
  await hasBalance(window, "116,000 sats");
  await window.sees("The server is not answering");
  await window.sees("Rent");
  await window.audit("home-offline");

  await control(story.sandbox, "outage", { service: "operator", down: false });
  await eventually("the wallet to be back online", async () => {
    await window.call("refresh");
    return !(await window.texts("main")).join().includes("not answering");
  });
}

export async function lostKey(story: Story) {
  await story.window.kill();
  await run("secret-tool", ["clear", "service", "Ararat"]);
  const window = (story.window = await Window.open(story.sandbox));
  await window.sees("Part of this wallet is missing or damaged");
  await window.audit("keys-missing");
  await window.press("Restore a wallet", "Use the words alone", "Sandbox", "Continue");
  await window.press("Continue without one");
  await window.fill("Recovery words", story.words.join(" "));
  await window.press("Restore");
  await hasBalance(window, "104,500 sats");
  await window.sees("While away", "li");
}

export async function restore(story: Story) {
  await story.window.kill();
  const window = (story.window = await Window.open(story.sandbox, RESTORED));
  await window.press("Restore a wallet");
  await window.audit("restore-source");
  await window.press(
    "Use the words alone",
    "Sandbox",
    "Continue",
    "See its fee",
    "Use this service",
  );
  await window.press("Protect with a passphrase");
  await newPassphrase(window, PASSPHRASE);
  await window.fill("Recovery words", story.words.slice(1).join(" "));
  await window.press("Restore");
  await window.sees("Words found: 11", "[role=alert]");
  await window.audit("restore");
  await window.fill("Recovery words", story.words.join(" "));
  await window.press("Restore");
  await hasBalance(window, "104,500 sats");
  await window.press("Coins");
  await window.sees("Verified", "label");
}
