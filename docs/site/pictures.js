// Makes the README's pictures from a real run of the command and from the built playground.
import { spawnSync } from "node:child_process";
import path from "node:path";
import { openSite } from "./tests/browser.js";

const fromDocs = (name) => path.join(import.meta.dirname, "..", name);
const COMMAND = ["check", "src/orders.ts"];

/** The command colours its output only for a terminal. */
const AS_TERMINAL = "Object.assign(process.stdout, { isTTY: true, hasColors: () => true })";

const STYLES = {
  1: "font-weight: bold",
  2: "color: #9198a1",
  31: "color: #ff7b72",
  32: "color: #7ee787",
  33: "color: #e3b341",
};

function outputOfCheck() {
  const { status, stdout, stderr } = spawnSync(
    process.execPath,
    ["--import", `data:text/javascript,${AS_TERMINAL}`, fromDocs("../dist/bin.js"), ...COMMAND],
    { cwd: fromDocs("example"), encoding: "utf8", env: { PATH: process.env.PATH, FORCE_COLOR: "1" } },
  );
  if (status !== 1) throw new Error(`The command was meant to report faults. ${stderr}`);
  return stdout;
}

/** Each escape code either starts a style or ends the last one. */
function toHtml(line) {
  const text = line.replaceAll("&", "&amp;").replaceAll("<", "&lt;");
  const styled = text.replace(/\p{Cc}\[(\d+)m/gu, (_, code) =>
    code in STYLES ? `<span style="${STYLES[code]}">` : "</span>",
  );
  return `<div>${styled || " "}</div>`;
}

async function drawTerminal(page) {
  const lines = [`$ npx container-types ${COMMAND.join(" ")}`, ...outputOfCheck().trimEnd().split("\n")];
  await page.setContent(`<style>
    body { background: #0d1117; }
    pre { width: 100ch; padding: 16px 20px; background: #0d1117; color: #e6edf3; font: 13px/1.45 monospace; }
    div { padding-left: 2ch; text-indent: -2ch; white-space: pre-wrap; }
  </style><pre>${lines.map(toHtml).join("")}</pre>`);
  await page.locator("pre").screenshot({ path: fromDocs("images/check.png") });
}

async function drawPlayground(page, origin) {
  const state = {
    code: "class Queue<Job> {}\nnew Queue<{ to: string; sendAt: Date }>();\n",
    settings: 'const policies = {\n  jobs: {\n    container: "Queue",\n    plain: "json",\n  },\n};\n',
    preset: "recommended",
  };
  await page.setViewportSize({ width: 1200, height: 460 });
  await page.goto(`${origin}/playground.html#v1.${Buffer.from(JSON.stringify(state)).toString("base64url")}`);
  await page.addStyleTag({ content: ".playground .cm-editor { height: 220px !important; }" });
  await page.locator(".cm-lintRange-error").waitFor();
  // With no room above the squiggle, its tooltip opens below it and hides no code.
  await page.locator(".playground").evaluate((element) => {
    globalThis.scrollBy(0, element.getBoundingClientRect().top - 66);
  });
  await page.locator(".cm-lintRange-error").first().hover();
  await page.locator(".cm-diagnosticAction").first().waitFor();
  const [whole, editor] = await Promise.all(
    [".playground", ".playground .code"].map((selector) => page.locator(selector).boundingBox()),
  );
  const clip = {
    x: whole.x - 12,
    y: whole.y,
    width: whole.width + 24,
    height: editor.y + editor.height + 12 - whole.y,
  };
  await page.screenshot({ path: fromDocs("images/playground.png"), clip });
}

const { browser, origin, close } = await openSite();
try {
  const page = await browser.newPage({ viewport: { width: 1200, height: 800 }, deviceScaleFactor: 1.5 });
  page.setDefaultTimeout(60_000);
  await drawTerminal(page);
  await drawPlayground(page, origin);
} finally {
  await close();
}
