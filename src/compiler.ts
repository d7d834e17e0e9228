/* eslint-disable @typescript-eslint/no-require-imports -- To `import` TypeScript, Node would scan all of its text for exports, at a cost of 0.4 s and 50 MB. */
import tsutils = require("ts-api-utils");
import ts = require("typescript");

export { ts, tsutils };
