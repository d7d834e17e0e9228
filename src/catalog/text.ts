import { type CatalogEntry, fromLib, fromNode } from "./entry.js";

export const searchParams: CatalogEntry = {
  name: "search-params",
  covers: "the values of `new URLSearchParams`, also behind a cast",
  policies: [
    {
      container: [fromLib("URLSearchParams"), fromNode("URLSearchParams")],
      parameter: "init",
      plain: {
        base: "text",
        rejects: { stringified: ["undefined", "null"] },
        whole: { admits: ["undefined", "null"] },
      },
      behindCasts: true,
    },
  ],
};
