import { memoize } from "../../collections.js";
import { invocationsNamed } from "../../compiler/mentions.js";
import { calleeOf, receiverOf } from "../../compiler/syntax/invocations.js";
import { typeArgumentsOf } from "../../compiler/types.js";
import { ts } from "../../compiler/typescript.js";
import type { Adjustment, BoundaryValue } from "../../constraints/plain/index.js";
import type { Graph } from "../../flow/graph.js";
import { resolvesTo } from "../../flow/questions/packages.js";
import { type CatalogEntry, type CatalogPolicy, fromPackage } from "../entry.js";

const server = fromPackage("@google-cloud/firestore");
const web = fromPackage("@firebase/firestore");
const VALUES = ["Date", "Timestamp", "GeoPoint", "FieldValue", "DocumentReference", "VectorValue"];
const NESTED_ARRAYS = "*[][]";

const IGNORES_UNDEFINED = { sets: "ignoreUndefinedProperties" };

const PACKAGES = ["@google-cloud/firestore", "@firebase/firestore"];

const usesConverters = memoize(({ program, checker }: Graph) =>
  invocationsNamed(program, "withConverter").some((call) => resolvesTo(checker, calleeOf(call), PACKAGES)),
);

/** A reference to a model of the project's own is one that a converter may have made. */
function converters({ checker, graph, node }: BoundaryValue): Adjustment {
  const references =
    ts.isCallExpression(node) && usesConverters(graph) ? [receiverOf(node), node.arguments[0]] : [];
  const isOfModel = (reference: ts.Expression | undefined): boolean => {
    const type = reference && checker.getTypeAtLocation(reference);
    const [model] = type?.getProperty("withConverter") ? typeArgumentsOf(checker, type) : [];
    return model !== undefined && (model.aliasSymbol ?? model.getSymbol())?.getName() !== "DocumentData";
  };
  return { exempt: references.some(isOfModel) };
}

function writes(target: CatalogPolicy, admits: string[], throws: string[] = []): CatalogPolicy[] {
  const policy = { label: "Firestore", parameter: "data", adjust: converters, ...target };
  const plain = { base: "json-like", admits, otherwise: "throws" } as const;
  return [
    {
      ...policy,
      plain: { ...plain, rejects: { throws: ["undefined", ...throws] } },
      unless: IGNORES_UNDEFINED,
    },
    { ...policy, plain: { ...plain, rejects: { throws } }, when: IGNORES_UNDEFINED },
  ];
}

const methods = {
  member: ["set", "create", "update", "add"],
};

export const firestore: CatalogEntry = {
  name: "firestore",
  covers: "writes in the server SDK and the web SDK, but for a converter and `ignoreUndefinedProperties`",
  packages: PACKAGES,
  tried: 9,
  policies: [
    ...writes(
      {
        container: server(
          "DocumentReference",
          "CollectionReference",
          "WriteBatch",
          "Transaction",
          "BulkWriter",
        ),
        ...methods,
      },
      [
        ...VALUES,
        "bigint",
        "Buffer",
        "Uint8Array",
        "Moment",
        "Temporal.Instant",
        "Bytes",
        "Bson*",
        "MinKey",
        "MaxKey",
        "RegexValue",
        "Int32Value",
        "Decimal128Value",
      ],
    ),
    ...writes(
      { container: web("WriteBatch", "Transaction"), ...methods },
      [...VALUES, "Bytes"],
      [NESTED_ARRAYS],
    ),
    ...writes({ container: web("setDoc", "addDoc", "updateDoc") }, [...VALUES, "Bytes"], [NESTED_ARRAYS]),
  ],
};
