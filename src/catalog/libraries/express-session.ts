import { type CatalogEntry, fromPackage } from "../entry.js";

export const expressSession: CatalogEntry = {
  name: "express-session",
  covers: "what is written to a member of `SessionData`",
  packages: ["express-session"],
  tried: 1,
  policies: [
    {
      container: fromPackage("express-session")("SessionData"),
      member: "*",
      label: "the session store",
      plain: { base: "json", admits: "Cookie" },
      receiver: "typed",
    },
  ],
};
