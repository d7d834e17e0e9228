import { test } from "vitest";
import { expectFindings, SAVE } from "./project.js";

test("the front matter is checked", () => {
  expectFindings(
    {},
    {
      ...SAVE,
      "src/Page.astro": `<!-- A page -->\n---
import { save } from "./save";
export const limits = [2, 10];
const rule = \`
---
\`;
const tags = await Promise.resolve(new Set([rule]));
if (!save(«tags»)) return Astro.redirect("/");
---
<p>{[2, 10].map((each) => <b>it's {each}</b>)}</p>
---`,
      "src/Bare.astro": "<p>[2, 10].sort()</p>",
      "src/user.ts": `import { limits } from "./Page.astro"; limits.«sort»();`,
    },
  );
});

test("a binding that the markup mentions escapes", () => {
  const matter = (lookup) => `---
const kept = new Set<{ lap: number }>();
const first = { lap: 1 };
const isKept = () => kept.has(${lookup});
---\n`;
  expectFindings(
    {},
    {
      "src/Used.astro": `${matter("first")}<Row {kept} {first} {isKept} />`,
      "src/Unused.astro": `${matter("«first»")}<p>{isKept()}</p>`,
    },
  );
});
