import { isNullish } from "../../compiler/types.js";
import type { Adjust } from "../../constraints/plain/index.js";
import { originsOf } from "../../flow/query.js";
import { type CatalogEntry, fromPackage } from "../entry.js";
import { jsonBody, SENT, STREAMS } from "../profiles.js";

const own = fromPackage("next");

/** A route's `params` has each of its segments, though its type says `| undefined` of every key. */
const excuseParams: Adjust = ({ graph, value }) => ({
  excuses({ type, path }) {
    const origins = value && isNullish(type) ? originsOf(graph, value, path).ends : [];
    return (
      origins.length > 0 &&
      origins.every(
        ({ path: [first, ...rest] }) =>
          first?.kind === "property" && first.name === "params" && rest.length === 1,
      )
    );
  },
});

const loader = {
  label: "Next.js",
  adjust: excuseParams,
  plain: { base: "json-only", whole: { admits: "Promise" } },
} as const;

export const next: CatalogEntry = {
  name: "next",
  covers:
    "the `props` of `getServerSideProps` and `getStaticProps`; `NextResponse.json` and `NextApiResponse#json`",
  packages: ["next"],
  tried: 16,
  policies: [
    {
      container: own(
        "GetServerSideProps",
        "GetStaticProps",
        "GetServerSidePropsResult",
        "GetStaticPropsResult",
      ),
      parameter: "Props",
      annotations: true,
      ...loader,
    },
    {
      container: { from: "file", name: ["getServerSideProps", "getStaticProps"] },
      parameter: "return.props",
      ...loader,
    },
    {
      container: own("NextResponse"),
      member: "json",
      parameter: "body",
      label: "`NextResponse.json`",
      ...SENT,
    },
    {
      container: own("NextApiResponse"),
      member: "json",
      parameter: "body",
      label: "Next.js",
      ...SENT,
    },
    {
      container: own("NextApiResponse"),
      member: "send",
      parameter: "body",
      label: "Next.js",
      ...SENT,
      plain: jsonBody("Buffer", ...STREAMS),
    },
  ],
};

export const nextCache: CatalogEntry = {
  name: "next-cache",
  covers: "the result of `unstable_cache`, and the arguments that make its key",
  packages: ["next"],
  tried: 16,
  policies: [
    { container: own("unstable_cache"), parameter: "cb()", plain: "json", receiver: "alike" },
    { container: own("unstable_cache"), parameter: "cb(...)", ...SENT },
  ],
};
