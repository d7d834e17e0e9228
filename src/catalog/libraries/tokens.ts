import { type CatalogEntry, fromPackage } from "../entry.js";
import { SENT } from "../profiles.js";

const own = fromPackage("jose");
const claims = {
  container: own("SignJWT", "EncryptJWT", "UnsecuredJWT"),
  parameter: "payload",
  label: "jose",
  ...SENT,
};

export const jose: CatalogEntry = {
  name: "jose",
  covers: "the payload of a token, and the type claimed for one that is verified, decrypted or decoded",
  packages: ["jose"],
  tried: 6,
  policies: [
    { ...claims, unless: { since: 6 } },
    // The payload goes through `structuredClone` before it is written as JSON.
    {
      ...claims,
      plain: {
        base: "json",
        admits: "Date",
        rejects: { throws: ["function", "symbol", "Promise", "WeakMap", "WeakSet"], emptied: "URL" },
        withToJSON: "classLost",
      },
      when: { since: 6 },
    },
    { container: own("jwtVerify", "jwtDecrypt"), parameter: "return.payload", label: "jose", parsed: true },
    { container: own("decodeJwt"), parameter: "PayloadType", label: "jose", parsed: true },
  ],
};

const jwt = fromPackage("jsonwebtoken");

export const jsonwebtoken: CatalogEntry = {
  name: "jsonwebtoken",
  covers: "the payload of `sign`, and the type claimed for the result of `verify` and `decode`",
  packages: ["jsonwebtoken"],
  tried: 9,
  policies: [
    {
      container: jwt("sign"),
      parameter: "payload",
      label: "jsonwebtoken",
      ...SENT,
      // 'Expected "payload" to be a plain object.'
      plain: { base: "json", whole: { admits: "Buffer", rejects: { throws: ["class", "Array"] } } },
    },
    { container: jwt("verify", "decode"), parameter: "return", label: "jsonwebtoken", parsed: true },
  ],
};
