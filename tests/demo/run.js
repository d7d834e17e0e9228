// Lints docs/example, prints the reports, and fails unless they are the expected ones.
import fs from "node:fs";
import path from "node:path";
import { ESLint } from "eslint";

const example = path.resolve(import.meta.dirname, "../../docs/example");
const recorded = path.join(import.meta.dirname, "expected.txt");

const results = await new ESLint({ cwd: example }).lintFiles(["src"]);
const reports = results
  .flatMap(({ filePath, messages }) =>
    messages.map(({ line, column, ruleId, message, suggestions = [] }) =>
      [
        `${path.relative(example, filePath).replaceAll(path.sep, "/")}:${line}:${column}  ${ruleId}`,
        `  ${message}`,
        ...suggestions.map(({ desc }) => `  Suggestion: ${desc}`),
        "",
      ].join("\n"),
    ),
  )
  .join("\n");

console.log(reports);
if (process.argv.includes("--record")) fs.writeFileSync(recorded, reports);
if (reports === fs.readFileSync(recorded, "utf8").replaceAll("\r\n", "\n")) {
  console.log("These are the faults that docs/example is meant to have.");
} else {
  console.error(
    "These reports differ from tests/demo/expected.txt. `npm run demo -- --record` accepts them.",
  );
  process.exitCode = 1;
}
