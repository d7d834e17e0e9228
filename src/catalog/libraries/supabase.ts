import { type CatalogEntry, fromPackage } from "../entry.js";

const own = fromPackage("@supabase/postgrest-js");
const sent = {
  label: "Supabase",
  plain: { base: "json", admits: "bigint" },
  receiver: "untyped",
  behindCasts: true,
} as const;

export const supabase: CatalogEntry = {
  name: "supabase",
  covers:
    "the rows of `insert`, `upsert` and `update`, the arguments of `rpc`, and the type claimed for a query's rows",
  packages: ["@supabase/postgrest-js"],
  tried: 2,
  policies: [
    {
      container: own("PostgrestQueryBuilder"),
      member: ["insert", "upsert", "update"],
      parameter: "values",
      ...sent,
    },
    {
      container: [own("PostgrestClient"), fromPackage("@supabase/supabase-js")("SupabaseClient")],
      member: "rpc",
      parameter: "args",
      ...sent,
    },
    {
      container: own("PostgrestBuilder", "PostgrestTransformBuilder"),
      member: ["returns", "overrideTypes", "single", "maybeSingle"],
      parameter: ["NewResult", "ResultOne"],
      label: "Supabase",
      parsed: true,
    },
  ],
};
