// Prints how long a report takes to follow a keystroke in the playground, once that is loaded.
import { openSite, reportsOf } from "./browser.js";

const ROUNDS = 15;
const { browser, origin, close } = await openSite();
const page = await browser.newPage();

async function timed(act, count) {
  const start = performance.now();
  await act();
  await page.waitForFunction((wanted) => document.querySelectorAll(".reports li").length === wanted, count);
  return performance.now() - start;
}

const loading = await timed(() => page.goto(`${origin}/playground.html`), 3);
const before = await reportsOf(page).count();
await page.getByRole("textbox", { name: "Code" }).click();
await page.keyboard.press("ControlOrMeta+End");
await page.keyboard.insertText("JSON.stringify(1");
await page.keyboard.insertText(")");
await page.keyboard.press("ArrowLeft");
const times = [];
for (let round = 0; round < ROUNDS; round++) {
  // `1n` cannot go into JSON.
  times.push(await timed(() => page.keyboard.press("n"), before + 1));
  await timed(() => page.keyboard.press("Backspace"), before);
}
times.sort((a, b) => a - b);
const [median, slowest] = [times[(ROUNDS - 1) / 2], times.at(-1)];
console.log(
  `Loading takes ${loading.toFixed(0)} ms. A report follows a keystroke in ${median.toFixed(0)} ms, and at the slowest in ${slowest.toFixed(0)} ms.`,
);
await close();
