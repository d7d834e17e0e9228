import { type CatalogEntry, fromPackage } from "../entry.js";

const loader = { label: "Next.js", plain: { base: "json-only", admitsWhole: "Promise" } } as const;

export const next: CatalogEntry = {
  name: "next",
  covers: "the `props` of `getServerSideProps` and `getStaticProps`",
  packages: ["next"],
  policies: [
    {
      container: fromPackage("next")(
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
  ],
};
