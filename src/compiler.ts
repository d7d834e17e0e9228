/* eslint-disable @typescript-eslint/no-require-imports -- To `import` TypeScript, Node would scan all of its text for exports, at a cost of 0.4 s and 50 MB. */
import tsutils = require("ts-api-utils");
import typescript = require("typescript");

// Each of TypeScript's exports is a getter, and calling them is a twentieth of the rules' time. So `ts` is a plain copy.
// eslint-disable-next-line @typescript-eslint/no-namespace -- Only an alias gives the copy the types as well.
namespace plain {
  export import ts = typescript;
}
Object.assign(plain, { ts: { ...typescript } });
import ts = plain.ts;

export { ts, tsutils };
