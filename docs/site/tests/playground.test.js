import assert from "node:assert/strict";
import fs from "node:fs";
import path from "node:path";
import { after, afterEach, beforeEach, test } from "node:test";
import { BUILT, openSite, replaceText, reportsOf } from "./browser.js";

const { browser, origin, close } = await openSite();
after(close);

let page;
let troubles;
beforeEach(async () => {
  page = await browser.newPage();
  page.setDefaultTimeout(60_000);
  troubles = [];
  page.on("pageerror", ({ message }) => troubles.push(message));
  page.on("dialog", () => troubles.push("a script from the link ran"));
  await page.route(
    (url) => url.origin !== origin,
    (route) => {
      troubles.push(`asked for ${route.request().url()}`);
      return route.abort();
    },
  );
});
afterEach(async () => {
  await page.close();
  assert.deepEqual(troubles, []);
});

const open = (fragment = "") => page.goto(`${origin}/playground.html${fragment && `#${fragment}`}`);
const see = (selector, hasText) => page.locator(selector, { hasText }).first().waitFor();
const linkTo = (state) =>
  `v1.${Buffer.from(JSON.stringify({ settings: "{}", preset: "recommended", ...state })).toString("base64url")}`;

void test("a fault is squiggled, explained and fixed, and the link brings it all back", async () => {
  await open();
  await replaceText(page, "Code", "// größe\nconst sizes = [10, 9]");
  await page.keyboard.type(".sort()");
  await see(".cm-lintRange-error", "sort");
  await see(".explanation", /"array-sort".*Verdict: fails/);
  await page.locator(".cm-lintRange-error").hover();
  await see(".cm-diagnostic", "10 comes before 9");
  await page.locator(".cm-diagnosticAction", { hasText: "ascending" }).click();
  await see(".reports", "No reports.");
  await page.getByLabel("Preset").selectOption("strict");
  await page.waitForURL(({ hash }) => Buffer.from(hash.slice(4), "base64url").includes("strict"));
  await page.reload();
  await see(".code", /größe.*\.sort\(\(a, b\) => a - b\)/);
  assert.equal(await page.getByLabel("Preset").inputValue(), "strict");
});

void test("mistaken settings are named, and the page goes on working", async () => {
  await open();
  await replaceText(page, "Settings", '{ policies: { jobs: { container: "Queue", plane: "json" } } }');
  await see(".settings-error", 'Did you mean "plain"?');
  assert.equal(await reportsOf(page).count(), 2);
  await replaceText(page, "Settings", "{ policies: ");
  await see(".settings-error", "do not parse");
  await replaceText(page, "Settings", '{ policies: { jobs: { container: "Queue", deny: "object" } } }');
  await see(".reports", "does not allow");
  assert.equal(await page.locator(".settings-error").textContent(), "");
});

void test("settings are completed from the schema", async () => {
  await open();
  await replaceText(page, "Settings", '{ policies: { jobs: { container: "Queue",  } } }');
  for (let step = 0; step < " } } }".length; step++) await page.keyboard.press("ArrowLeft");
  await page.keyboard.type("pla");
  await page.getByRole("option", { name: "plain" }).click();
  await page.keyboard.type('"cl');
  await page.getByRole("option", { name: "clone" }).click();
  await see(".settings", 'plain: "clone" }');
});

void test("a link of the first format opens", async () => {
  await open("v1.eyJjb2RlIjoiWzIsIDEwXS5zb3J0KCk7Iiwic2V0dGluZ3MiOiJ7fSIsInByZXNldCI6InN0cmljdCJ9");
  await see(".reports", "10 comes before 9");
});

void test("what comes from a link is data", async () => {
  const markup = "<img src=x onerror=alert(1)>";
  await open(linkTo({ code: "[2, 10].sort();", settings: "{ policies: alert(1) }" }));
  await see(".settings-error", "do not parse");
  await open(
    linkTo({
      code: "new Set<Date>();",
      settings: JSON.stringify({ policies: { p: { container: "Set", deny: "Date", message: markup } } }),
    }),
  );
  await see(".reports", markup);
  assert.equal(await page.locator(".playground img:not(.cm-widgetBuffer)").count(), 0);
});

void test("a damaged or oversized link is said to be so", async () => {
  for (const [fragment, says] of [
    [linkTo({ code: "const a = 1;" }).slice(0, -9), "damaged"],
    [linkTo({ code: " ".repeat(100_000) }), "too long"],
    [linkTo({ code: 1 }), "damaged"],
  ]) {
    await open(fragment);
    await see(".notice", says);
  }
  await see(".reports", "10 comes before 9");
  assert.equal(await reportsOf(page).count(), 3);
});

void test("each example of the manual opens with the reports that it shows", async () => {
  const pages = fs
    .readdirSync(BUILT, { recursive: true })
    .map(String)
    .filter((name) => name.endsWith(".html"));
  const fragments = pages.flatMap((name) =>
    [...fs.readFileSync(path.join(BUILT, name), "utf8").matchAll(/playground\.html#(v1\.[\w-]+)/g)].map(
      ([, each]) => each,
    ),
  );
  assert.ok(fragments.length > 20);
  for (const fragment of fragments) {
    const { code } = JSON.parse(Buffer.from(fragment.slice(3), "base64url").toString());
    // The page first shows the opposite, so that an earlier answer is not taken for this one.
    const hasReports = code.includes("// ✗");
    const settle = (isReported) =>
      isReported ? reportsOf(page).first().waitFor() : see(".reports", "No reports.");
    await open(linkTo({ code: hasReports ? "" : "[2, 10].sort();" }));
    await settle(!hasReports);
    await open(fragment);
    await settle(hasReports);
    const lines = (await reportsOf(page).locator("small").allTextContents()).map((text) =>
      parseInt(text.slice("Line ".length)),
    );
    assert.deepEqual(
      lines,
      code.split("\n").flatMap((text, index) => (text.includes("// ✗") ? index : [])),
      code,
    );
  }
});

void test("the first page leads to the playground, and the search finds a rule", async () => {
  await page.goto(origin);
  await page.getByRole("link", { name: "Open in the playground" }).first().click();
  await see(".reports", "JSON.stringify");
  await page.getByRole("button", { name: "Search" }).click();
  await page.locator("#localsearch-input").fill("comparator");
  await see(".VPLocalSearchBox .result", "valid-comparator");
  assert.match(page.url(), /playground\.html#v1\./);
});

const SORT = "[2, 10].sort(); // mine";

void test("the visitor's work outlasts an anchor, a reload and another page", async () => {
  await open("playground");
  await see(".reports", "JSON.stringify");
  await replaceText(page, "Code", SORT);
  await page.reload();
  await see(".code", "mine");
  await page.locator("h1").hover();
  await page.locator("h1 .header-anchor").click();
  await page.getByRole("link", { name: "Policies" }).first().click();
  await see("h1", "Policies");
  await page.getByRole("link", { name: "Playground" }).first().click();
  await see(".code", "mine");
  assert.equal(await page.locator(".notice").textContent(), "");
  await page.waitForURL(({ hash }) => Buffer.from(hash.slice(4), "base64url").includes("mine"));
});

void test("an example or a damaged link leaves the visitor's work alone", async () => {
  await open();
  await replaceText(page, "Code", SORT);
  await open(linkTo({ code: "// an example" }));
  await see(".code", "an example");
  await page.getByRole("textbox", { name: "Code" }).click();
  await open("v1.damaged");
  await see(".notice", "damaged");
  await open();
  await see(".code", "mine");
});

void test("a button undoes an edit", async () => {
  await open(linkTo({ code: SORT }));
  await replaceText(page, "Code", "// a slip");
  await page.getByRole("button", { name: "Undo in the code" }).click();
  await see(".code", "mine");
});

const DATES = '{ dates: { container: "Set", deny: "Date", severity: "warn" } }';

for (const [form, settings] of Object.entries({
  "the command's config": `export default { files: ["src"], policies: ${DATES} };`,
  "a list in TypeScript": `import type { Config } from "x";\nexport default [{ policies: ${DATES} }] satisfies Config[];`,
  "an ESLint config": `import plugin from "x";\nconst policies = ${DATES};\nexport default [plugin.configs.standalone, ...plugin.define({ policies })];`,
}))
  void test(`the settings take ${form}`, async () => {
    await open(linkTo({ code: "new Set<Date>();", settings }));
    await see(".reports small", "container-types/policy/dates");
    await see(".cm-lintRange-warning", "Date");
    assert.equal(await page.locator(".settings-error").textContent(), "");
  });

void test("a recipe's constant is completed", async () => {
  await open();
  await replaceText(page, "Settings", "const policies = { p: {  } };");
  for (let step = 0; step < " } };".length; step++) await page.keyboard.press("ArrowLeft");
  await page.keyboard.type("den");
  await page.getByRole("option", { name: "deny" }).waitFor();
});

void test("a report's trace lists its steps, and a step selects its code", async () => {
  const code = `function makeOrder() {
  const tags = new Set(["gift"]);
  return { tags };
}
JSON.stringify(makeOrder());`;
  await open(linkTo({ code }));
  await page.locator(".trace summary").click();
  const steps = await page.locator(".trace li").allTextContents();
  assert.match(steps[0], /^Line 2 It is made here.*new Set/);
  assert.match(steps.at(-1), /^Line 5 It is reported here/);
  await page.getByRole("button", { name: "Line 2" }).first().click();
  await page.waitForFunction(() => String(globalThis.getSelection()) === 'new Set(["gift"])');
});

void test("a policy that matches nothing cites no file of the standard library", async () => {
  const settings = '{ policies: { p: { container: "Warehouse.open", deny: "Date" } } }';
  await open(linkTo({ code: SORT, settings }));
  await see(".settings-error", "matches nothing");
  assert.doesNotMatch(await page.locator(".settings-error").textContent(), /\.d\.ts|specifier/);
});

void test("a byte-order mark silences nothing", async () => {
  await open(linkTo({ code: `\uFEFF${SORT}` }));
  await see(".cm-lintRange-error", /^sort$/);
});

void test("a mistaken option in a comment is named, and the reports stay", async () => {
  await open(linkTo({ code: `/* eslint container-types/valid-comparator: [2, { zero: 1 }] */\n${SORT}` }));
  await see(".settings-error", /comments are not heeded.*"zero"/);
  await see(".reports", "10 comes before 9");
});

void test("opening a link cannot be undone", async () => {
  await open();
  await replaceText(page, "Code", "// before");
  await open(linkTo({ code: SORT }));
  await see(".code", "mine");
  await page.getByRole("textbox", { name: "Code" }).press("ControlOrMeta+z");
  assert.equal(await page.getByRole("textbox", { name: "Code" }).textContent(), SORT);
});

void test("completion keeps a key's colon, and offers values in a list", async () => {
  await open();
  const typeBefore = async (head, tail, typed) => {
    await replaceText(page, "Settings", head + tail);
    for (let step = 0; step < tail.length; step++) await page.keyboard.press("ArrowLeft");
    await page.keyboard.type(typed);
  };
  await typeBefore("{ policies: { p: { ", ': "Date" } } }', "den");
  await page.getByRole("option", { name: "deny" }).click();
  await see(".settings", '{ deny: "Date" }');
  await typeBefore('{ policies: { p: { container: ["Map", ', "] } } }", "Q");
  await page.getByRole("option", { name: "Queue" }).click();
  await see(".settings", '["Map", "Queue"]');
});

void test("a recipe can be pasted, and a policy that matches nothing is named", async () => {
  const recipe = (container) => `const policies = { p: { container: ${container}, deny: "string" } };`;
  await open(
    linkTo({
      code: "class Box<T> {} new Box<`a${number}`>(); // eslint-disable-line no-var",
      settings: recipe('{ from: "file", name: "Box", path: "playground.ts" }').replace(
        'deny: "string"',
        "allow: \"'a'\"",
      ),
    }),
  );
  await see(".reports code", /^`a\$\{number\}`$/);
  await see(".reports small", "ESLint");
  await replaceText(page, "Settings", recipe('"Mapp"'));
  await see(".settings-error", /"Mapp" matches nothing.*Map/);
});

void test("a linter that does not load goes on saying so", async () => {
  await page.route("**/playground-worker.js", (route) => route.abort());
  await open();
  await see(".reports", "could not be loaded");
  await replaceText(page, "Code", SORT);
  await page.waitForURL(/#v1/);
  assert.equal(await page.locator(".reports").textContent(), "The linter could not be loaded.");
});

void test("on a phone in dark mode, the first report is in view and the find panel is dark", async () => {
  await page.setViewportSize({ width: 375, height: 667 });
  await page.emulateMedia({ colorScheme: "dark" });
  await open();
  assert.ok((await reportsOf(page).first().boundingBox()).y < 600);
  await page.getByRole("textbox", { name: "Code" }).press("ControlOrMeta+f");
  const colour = await page
    .locator(".cm-panels")
    .evaluate((panel) => globalThis.getComputedStyle(panel).backgroundColor);
  assert.ok(Number(/\d+/.exec(colour)[0]) < 64, colour);
});

for (const [words, recipe] of Object.entries({
  "ban any in a Map": "ban-any-in-a-map",
  passwords: "no-passwords-or-secrets-in-logs-or-responses",
}))
  void test(`a search for "${words}" finds the recipe`, async () => {
    await page.goto(origin);
    await page.getByRole("button", { name: "Search" }).click();
    await page.locator("#localsearch-input").fill(words);
    await page.locator(`.VPLocalSearchBox li:first-child a[href$="recipes.html#${recipe}"]`).waitFor();
  });

void test("every anchor that the manual links to exists", () => {
  const read = (name) => fs.readFileSync(path.join(BUILT, name), "utf8");
  const dead = fs
    .readdirSync(BUILT, { recursive: true })
    .map(String)
    .filter((name) => name.endsWith(".html"))
    .flatMap((name) =>
      [...read(name).matchAll(/href="([\w./-]*)#([\w-]+)"/g)]
        .filter(
          ([, file, id]) =>
            !read(file ? path.join(file.startsWith("/") ? "" : path.dirname(name), file) : name).includes(
              `id="${id}"`,
            ),
        )
        .map(([link]) => `${name}: ${link}`),
    );
  assert.deepEqual(dead, []);
});
