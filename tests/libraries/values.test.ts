import fs from "node:fs";
import path from "node:path";
import { test } from "vitest";
import { MORE } from "../support/folders.js";
import { libraryProject } from "../support/libraries.js";
import { copiedBy, expectAgreement, writtenBy } from "../support/values.js";

const { project } = libraryProject({ home: MORE, compilerOptions: { module: "preserve" } });
const agrees = (setup, ways, options = {}) => expectAgreement(project, setup, [ways].flat(), options);

/** The browser's storage, which keeps what the libraries write. */
const STORAGE = `const kept = new Map<string, string>();
  const storage = { getItem: (key: string) => kept.get(key) ?? null, setItem(key: string, text: string) { kept.set(key, text); }, removeItem() {} };
  let keys = 0;`;

test("js-yaml 5", () =>
  agrees(
    `import { dump } from "js-yaml";`,
    writtenBy((value) => `dump(${value})`),
  ));

test("js-yaml 4", () => {
  // The fixture has it under an alias, and a policy goes by the name of a package's folder.
  const older = libraryProject({ home: MORE, compilerOptions: { module: "preserve" } }).project;
  for (const name of ["js-yaml", "@types/js-yaml"])
    fs.cpSync(path.join(MORE, "node_modules", `${name}-4`), path.join(older.folder, "node_modules", name), {
      recursive: true,
    });
  return expectAgreement(older, `import { dump } from "js-yaml";`, [writtenBy((value) => `dump(${value})`)]);
});

test("yaml", () =>
  agrees(
    `import YAML from "yaml";`,
    writtenBy((value) => `YAML.stringify(${value})`),
  ));

test("qs", () =>
  agrees(
    `import qs from "qs";`,
    writtenBy((value) => `qs.stringify(${value}, { encode: false })`),
  ));

test("fs-extra", () =>
  agrees(
    `import fs from "fs-extra"; const file = import.meta.dirname + "/written.json";`,
    writtenBy((value) => `await fs.writeJson(file, ${value}).then(() => fs.readFile(file, "utf8"))`),
  ));

test("jose and jsonwebtoken", () =>
  agrees(
    `import { SignJWT } from "jose"; import jwt from "jsonwebtoken";
    const claimsOf = (token: string) => Buffer.from(token.split(".")[1], "base64url").toString();`,
    [
      writtenBy(
        (value) =>
          `claimsOf(await new SignJWT(${value}).setProtectedHeader({ alg: "HS256" }).sign(new Uint8Array(32)))`,
      ),
      writtenBy((value) => `claimsOf(jwt.sign(${value}, "secret", { noTimestamp: true }))`),
    ],
  ));

test("Supabase", () =>
  agrees(
    `import { PostgrestClient } from "@supabase/postgrest-js";
    let sent: unknown;
    const client = new PostgrestClient("http://localhost", { fetch: async (_, init) => { sent = init?.body; return new Response("[]"); } });
    const take = () => { const body = sent; sent = ""; return body; };`,
    writtenBy((value) => `await client.from("rows").insert(${value}).then(take)`),
  ));

test("Remeda's clone", () =>
  agrees(
    `import { clone } from "remeda";`,
    copiedBy((value) => `clone(${value})`),
  ));

test("ofetch", () =>
  agrees(
    `import { ofetch } from "ofetch";
    const echo = ofetch.create({}, { fetch: async (_, init) => new Response(init?.body) });`,
    [
      writtenBy((value) => `await echo("/", { method: "POST", responseType: "text", body: ${value} })`),
      ({ code }) =>
        `/77|M/.test((await echo("/", { method: "POST", responseType: "text", body: ${code} })).replace(/^\\[object.*/, ""))`,
    ],
    { except: /^(BigInt|Symbol|\(\))/ },
  ));

test("Vue Query's keys", () =>
  agrees(
    `import { QueryClient } from "@tanstack/vue-query"; import { ref } from "vue";
    const client = new QueryClient();
    const hash = () => client.getQueryCache().getAll().map((query) => (client.clear(), query.queryHash)).join();`,
    [
      writtenBy((value) => `(client.setQueryData(["key", ${value}], 1), hash())`),
      writtenBy((value) => `(client.setQueryData(["key", ref(${value})], 1), hash())`),
    ],
  ));

test("DynamoDB's marshall", () =>
  agrees(
    `import { marshall } from "@aws-sdk/util-dynamodb";`,
    writtenBy((value) => `marshall(${value})`),
    {
      // It leaves a function out by design.
      except: /=>/,
    },
  ));

test("jotai's storage", () =>
  agrees(
    `import { createStore } from "jotai/vanilla"; import { atomWithStorage, createJSONStorage } from "jotai/vanilla/utils"; ${STORAGE}`,
    copiedBy(
      (value) =>
        `(() => { const first = ${value}, key = String(keys++), json = createJSONStorage<typeof first>(() => storage); createStore().set(atomWithStorage(key, first, json), first); return json.getItem(key, first); })()`,
    ),
  ));

test("VueUse's storage", () =>
  agrees(`import { useStorage } from "@vueuse/core"; ${STORAGE}`, [
    copiedBy(
      (value) =>
        `(useStorage(String(++keys), ${value}, storage, { onError(error) { throw error; } }), useStorage(String(keys), {} as never, storage).value as any)`,
    ),
  ]));

test("Pinia's persisted state", () =>
  agrees(
    `import { createPinia, defineStore } from "pinia"; import { createPersistedState } from "pinia-plugin-persistedstate"; import { createApp, toRaw } from "vue"; ${STORAGE}
    const start = () => { const pinia = createPinia().use(createPersistedState({ storage })); createApp({}).use(pinia); return pinia; };`,
    copiedBy(
      (value) =>
        `(() => { const use = defineStore(String(keys++), { state: () => (${value}), persist: true }); use(start()).$persist(); if (!kept.has(use.$id)) throw new Error(); return toRaw(use(start()).$state); })()`,
    ),
    // What is only in \`#private\` fields survives as its first value, and is never stored.
    { except: /Sealed/ },
  ));

const chromium =
  process.env.CHROMIUM ??
  (process.env.PATH ?? "")
    .split(path.delimiter)
    .map((folder) => path.join(folder, "chromium"))
    .find((file) => fs.existsSync(file));
const LAUNCH = JSON.stringify({
  executablePath: chromium,
  args: [
    "--disable-background-networking",
    "--disable-component-update",
    "--disable-sync",
    "--disable-quic",
    ...(process.getuid?.() === 0 ? ["--no-sandbox"] : []),
  ],
});

test.skipIf(!chromium).for([
  [
    "Playwright",
    `import { chromium } from "playwright-core"; const browser = await chromium.launch(${LAUNCH});`,
  ],
  [
    "Puppeteer",
    `import { launch } from "puppeteer-core"; const browser = await launch({ pipe: true, ...${LAUNCH} });`,
  ],
])("%s, in a real browser", async ([, launch]) => {
  const setup = `${launch} const page = await browser.newPage();
    await page.evaluate([Row, Sealed, Button, Money].map((each) => \`window.\${each.name} = \${String(each)};\`).join("") + "0");`;
  const teardown = "await browser.close();";
  await agrees(setup, ({ code, probe }) => `page.evaluate(({ v }) => ${probe}, { v: ${code} })`, {
    teardown,
  });
  await agrees(
    setup,
    writtenBy((value) => `await page.evaluate(() => (${value}))`),
    { teardown, except: /Buffer/ },
  );
});
