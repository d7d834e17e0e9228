import { familyOf } from "../../compiler/platform.js";
import { typeArgumentsOf } from "../../compiler/types.js";
import type { Adjust } from "../../constraints/plain/index.js";
import type { ProfileSettings } from "../../constraints/plain/profile.js";
import { dependsOnParameter } from "../../constraints/verdicts/constituents.js";
import type { Condition } from "../../policy/settings.js";
import { type CatalogEntry, type CatalogPolicy, fromPackage } from "../entry.js";
import { BYTES } from "../profiles.js";

const documents = fromPackage("@aws-sdk/lib-dynamodb");
// "Only Number Set (NS), Binary Set (BS) or String Set (SS) are allowed."
const IN_SETS = [
  "string",
  "number",
  "bigint",
  "undefined",
  "any",
  "unknown",
  "NumberValue",
  "Blob",
  ...BYTES,
].join(" | ");
const admits = [
  "Map",
  "ReadonlyMap",
  `Set<${IN_SETS}>`,
  `ReadonlySet<${IN_SETS}>`,
  "bigint",
  // A function is left out without complaint.
  "function",
  "Blob",
  "NumberValue",
  "String",
  "Number",
  "Boolean",
  ...BYTES,
];
const [CONVERTS, REMOVES] = ["convertClassInstanceToMap", "removeUndefinedValues"];

/** What a `Set<T>` holds is for the caller to say. */
const adjust: Adjust = ({ checker }) => ({
  excuses: ({ type }) =>
    familyOf(checker, type) === "set" &&
    typeArgumentsOf(checker, type).some((each) => dependsOnParameter(checker, each)),
});

/** One policy for each way in which the two options can be set. `sets` is the condition that one is. */
function marshalled(target: CatalogPolicy, sets: (option: string) => Condition): CatalogPolicy[] {
  return [[], [CONVERTS], [REMOVES], [CONVERTS, REMOVES]].map((options) => {
    const throws = ["Set", "ReadonlySet", ...(options.includes(REMOVES) ? [] : ["undefined"])];
    const plain: ProfileSettings = options.includes(CONVERTS)
      ? { base: "clone", admits, rejects: { throws, emptied: ["Date", "RegExp", "URL"] } }
      : { base: "json-like", admits, rejects: { throws }, otherwise: "throws" };
    const others = [CONVERTS, REMOVES].filter((option) => !options.includes(option));
    return {
      ...target,
      plain: { ...plain, whole: { admits: "undefined" } },
      receiver: "untyped",
      adjust,
      when: options.map(sets),
      unless: others.map(sets),
    };
  });
}

// The document client skips an attribute that is `undefined`, so each is judged on its own.
const attributesIn = (input: string): string[] =>
  [
    "",
    ".RequestItems[][].PutRequest",
    ".RequestItems[][].DeleteRequest",
    ...["Put", "Update", "Delete"].map((each) => `.TransactItems[].${each}`),
  ].flatMap((request) =>
    ["Item", "Key", "ExpressionAttributeValues"].map((name) => `${input}${request}.${name}[]`),
  );
const from = ["@aws-sdk/lib-dynamodb", "@aws-sdk/util-dynamodb"];
const ofClient = (option: string): Condition => ({ sets: `marshallOptions.${option}`, from });
const label = "DynamoDB's `marshall`";

export const dynamodb: CatalogEntry = {
  name: "dynamodb",
  covers: "`marshall`, and the document client's items, keys and values, under their two options",
  packages: ["@aws-sdk/util-dynamodb"],
  tried: 3,
  policies: [
    ...marshalled(
      { container: fromPackage("@aws-sdk/util-dynamodb")("marshall"), parameter: "data", label },
      (option) => ({ option }),
    ),
    ...marshalled(
      {
        container: documents(
          "PutCommand",
          "UpdateCommand",
          "GetCommand",
          "QueryCommand",
          "DeleteCommand",
          "BatchWriteCommand",
          "TransactWriteCommand",
        ),
        parameter: attributesIn("input"),
        label,
      },
      ofClient,
    ),
    ...marshalled(
      {
        container: documents("DynamoDBDocument"),
        member: ["put", "update", "get", "query", "delete", "batchWrite", "transactWrite"],
        parameter: attributesIn("args"),
        label,
      },
      ofClient,
    ),
  ],
};
