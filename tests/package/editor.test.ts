import { spawn } from "node:child_process";
import path from "node:path";
import { pathToFileURL } from "node:url";
import { createMessageConnection, StreamMessageReader, StreamMessageWriter } from "vscode-jsonrpc/node";
import { expect, onTestFinished, test } from "vitest";
import { pack, pinned, projectWith, STANDALONE, TSCONFIG } from "./user.js";

const MODEL = "export interface Order { id: number }";
const MAIN = `import type { Order } from "./model.js";
export const sizes = ["é", [2, 10].sort()];
export const save = (order: Order) => JSON.stringify(order);`;

/** The ESLint language server, driven as VS Code drives it. */
async function startEditor(folder) {
  const script = path.join(
    folder,
    "node_modules/vscode-langservers-extracted/bin/vscode-eslint-language-server",
  );
  const server = spawn(process.execPath, [script, "--stdio"], {
    cwd: folder,
    env: { ...process.env, CI: "" },
  });
  onTestFinished(() => void server.kill());
  const connection = createMessageConnection(
    new StreamMessageReader(server.stdout),
    new StreamMessageWriter(server.stdin),
  );
  const uriOf = (name) => pathToFileURL(path.join(folder, name)).href;
  const workspaceFolder = { uri: uriOf(""), name: "project" };
  const settings = {
    validate: "on",
    run: "onType",
    nodePath: null,
    workspaceFolder,
    workingDirectory: { directory: folder },
    experimental: {},
    problems: {},
    rulesCustomizations: [],
    codeAction: { disableRuleComment: { enable: false }, showDocumentation: { enable: true } },
  };
  const applied = [];
  connection.onRequest((method, params: Record<string, { documentChanges?: unknown }>) => {
    if (method === "workspace/configuration") return [settings];
    if (method === "workspace/applyEdit") applied.push(params.edit.documentChanges);
    return { applied: true };
  });
  connection.listen();
  await connection.sendRequest("initialize", {
    processId: process.pid,
    rootUri: uriOf(""),
    capabilities: {},
    workspaceFolders: [workspaceFolder],
  });
  await connection.sendNotification("initialized", {});

  let version = 0;
  const ask = (method, name, params = {}) =>
    connection.sendRequest(method, { textDocument: { uri: uriOf(name) }, ...params });
  return {
    open: (name, text) =>
      connection.sendNotification("textDocument/didOpen", {
        textDocument: { uri: uriOf(name), languageId: "typescript", version: ++version, text },
      }),
    change: (name, text) =>
      connection.sendNotification("textDocument/didChange", {
        textDocument: { uri: uriOf(name), version: ++version },
        contentChanges: [{ text }],
      }),
    squiggles: async (name) => (await ask("textDocument/diagnostic", name))["items"],
    actions: (name, squiggle) =>
      ask("textDocument/codeAction", name, { range: squiggle.range, context: { diagnostics: [squiggle] } }),
    async editOf(action) {
      await connection.sendRequest("workspace/executeCommand", action.command);
      await expect.poll(() => applied).toHaveLength(1);
      return applied.pop()[0].edits[0];
    },
  };
}

test("a squiggle, its code action, and a verdict that follows an edit in another file", async () => {
  const { tarball } = await pack();
  const files = {
    "eslint.config.js": STANDALONE,
    "tsconfig.json": TSCONFIG,
    "src/model.ts": MODEL,
    "src/main.ts": MAIN,
  };
  const editor = await startEditor(
    await projectWith([tarball, ...pinned("eslint", "typescript", "vscode-langservers-extracted")], files),
  );

  await editor.open("src/main.ts", MAIN);
  const [squiggle, ...others] = await editor.squiggles("src/main.ts");
  const lines = MAIN.split("\n");
  const character = lines[1].indexOf("sort");
  expect(others).toEqual([]);
  expect(squiggle).toMatchObject({
    code: "container-types/require-comparable-elements",
    range: { start: { line: 1, character }, end: { line: 1, character: character + "sort".length } },
  });
  expect(squiggle.codeDescription.href).toMatch(/^https:.*\/docs\/rules\/require-comparable-elements\.md$/);

  const actions = (await editor.actions("src/main.ts", squiggle)) as { title: string }[];
  expect(actions.map(({ title }) => title.replace(/ \(.*/, "")).slice(0, 2)).toEqual([
    "Sort in ascending order.",
    "Sort in descending order.",
  ]);
  const { range, newText } = await editor.editOf(actions[0]);
  lines[1] = lines[1].slice(0, range.start.character) + newText + lines[1].slice(range.end.character);
  expect(lines[1]).toContain("[2, 10].sort((a, b) => a - b)]");
  await editor.change("src/main.ts", lines.join("\n"));
  expect(await editor.squiggles("src/main.ts")).toEqual([]);

  const verdictWith = async (model) => {
    await editor.change("src/model.ts", model);
    await editor.squiggles("src/model.ts");
    return (await editor.squiggles("src/main.ts")).map(({ message }) => message);
  };
  await editor.open("src/model.ts", MODEL);
  expect(await verdictWith(MODEL.replace("number", "bigint"))).toEqual([
    "`order.id` is a `bigint`, which makes `JSON.stringify` throw.",
  ]);
  expect(await verdictWith(MODEL)).toEqual([]);
});
