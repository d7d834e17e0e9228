import { type CatalogEntry, fromPackage } from "../entry.js";

const from = ["mongodb", "bson", "mongoose"];

/** Without `ignoreUndefined` the driver sends `null`, which is a condition. So is an empty object under a key. */
const query = {
  member: [
    "findOne",
    "findOneAndUpdate",
    "findOneAndReplace",
    "findOneAndDelete",
    "updateOne",
    "updateMany",
    "replaceOne",
    "deleteOne",
    "deleteMany",
  ],
  parameter: "filter",
  label: "MongoDB",
  filter: { kept: "*" },
  siteKinds: ["call"],
} as const;

export const mongodb: CatalogEntry = {
  name: "mongodb",
  covers:
    "`undefined` that leaves `findOne`, an update or a delete with no condition under `ignoreUndefined`, also through Mongoose",
  packages: ["mongodb"],
  tried: 7,
  policies: [
    {
      ...query,
      container: fromPackage("mongodb")("Collection"),
      when: { option: "ignoreUndefined", of: "MongoClient", from },
    },
    // A model does not show which connection it belongs to.
    { ...query, container: fromPackage("mongoose")("Model"), when: { sets: "ignoreUndefined", from } },
  ],
};
