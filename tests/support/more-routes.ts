import type { DeadEnd, Route } from "./routes.js";

/** Routes through the standard library, and through less common syntax. */
export const MORE_ROUTES: Record<string, Route> = {
  reflectGet: (V, T, use) => `const o = { p: ${V} }; const a: ${T} = Reflect.get(o, "p"); ${use("a")}`,
  reflectSet: (V, T, use) => `const o = {} as { p: ${T} }; Reflect.set(o, "p", ${V}); ${use("o.p")}`,
  reflectApply: (V, T, use) =>
    `const id = (x: ${T}) => x; const a = Reflect.apply(id, null, [${V}]); ${use("a")}`,
  resolvers: (V, T, use) =>
    `const { promise, resolve } = Promise.withResolvers<${T}>(); resolve(${V}); void promise.then((a) => { ${use("a")} });`,
  resolversObject: (V, T, use) =>
    `const later = Promise.withResolvers<${T}>(); later.resolve(${V}); void later.promise.then((a) => { ${use("a")} });`,
  deferred: (V, T, use) =>
    `let done!: (x: ${T}) => void; const later = new Promise<${T}>((resolve) => { done = resolve; }); done(${V}); void later.then((a) => { ${use("a")} });`,
  promiseTry: (V, _, use) => `void Promise.try(() => ${V}).then((a) => { ${use("a")} });`,
  promiseAll: (V, _, use) =>
    `void (async () => { const [, a] = await Promise.all([1, Promise.resolve(${V})]); ${use("a")} })();`,
  promiseAllMapped: (V, _, use) =>
    `void (async () => { for (const a of await Promise.all([1].map(async () => ${V}))) { ${use("a")} } })();`,
  settled: (V, _, use) =>
    `void Promise.allSettled([${V}]).then(([r]) => { if (r.status === "fulfilled") { ${use("r.value")} } });`,
  thenChain: (V, _, use) =>
    `void Promise.resolve(1).then(() => ({ p: ${V} })).then(({ p }) => p).finally(() => {}).then((a) => { ${use("a")} });`,
  forAwaitList: (V, _, use) =>
    `void (async () => { for await (const a of [Promise.resolve(${V})]) { ${use("a")} } })();`,
  delegated: (V, _, use) =>
    `function* inner() { yield ${V}; } function* outer() { yield* inner(); } const [a] = [...outer()]; ${use("a")}`,
  iterableClass: (V, _, use) =>
    `class K { *[Symbol.iterator]() { yield ${V}; } } for (const a of new K()) { ${use("a")} }`,
  iteratorFrom: (V, _, use) => `const [a] = Iterator.from([${V}]).take(1).toArray(); ${use("a")}`,
  assignedInto: (V, T, use) => `const o = {} as { p: ${T} }; Object.assign(o, { p: ${V} }); ${use("o.p")}`,
  assignedToThis: (V, T, use) =>
    `class K { p!: ${T}; constructor(init: { p: ${T} }) { Object.assign(this, init); } } const k = new K({ p: ${V} }); ${use("k.p")}`,
  writtenThroughCast: (V, T, use) =>
    `const o = {}; (o as { p: ${T} }).p = ${V}; ${use(`(o as { p: ${T} }).p`)}`,
  keptDefaultOfField: (V, T, use) =>
    `class K { p: ${T} = ${V}; constructor(init?: { p: ${T} }) { Object.assign(this, init); } } const k = new K(); ${use("k.p")}`,
  calledParameter: (V, T, use) => `const go = (a: ${T}) => { ${use("a")} }; go.call(null, ${V});`,
  store: (V, T, use) =>
    `class K { #all = new Map<string, ${T}>(); put(k: string, x: ${T}) { this.#all.set(k, x); } take(k: string) { return this.#all.get(k)!; } } const k = new K(); k.put("p", ${V}); const a = k.take("p"); ${use("a")}`,
  iteratedField: (V, T, use) =>
    `class K { constructor(private all: Array<${T}>) {} *[Symbol.iterator]() { yield* this.all; } } const [a] = [...new K([${V}])]; ${use("a")}`,
  composed: (V, T, use) =>
    `const steps: Array<(x: ${T}) => ${T}> = [(x) => x]; const a = steps.reduce<${T}>((x, step) => step(x), ${V}); ${use("a")}`,
  retried: (V, _, use) =>
    `async function retry<X>(run: () => Promise<X>) { for (;;) try { return await run(); } catch {} } void retry(async () => ${V}).then((a) => { ${use("a")} });`,
  lazy: (V, T, use) =>
    `let known: ${T} | undefined; const get = () => (known ??= ${V}); const a = get()!; ${use("a")}`,
  timedPromise: (V, T, use) =>
    `void new Promise<${T}>((resolve) => { setTimeout(() => resolve(${V})); }).then((a) => { ${use("a")} });`,
  raced: (V, _, use) =>
    `void Promise.race([${V}, new Promise<never>(() => {})]).then((a) => { ${use("a")} });`,
  conditionalSpread: (V, _, use) => `const o = { ...(flag && { p: ${V} }) }; ${use("o.p!")}`,
  flattened: (V, _, use) => `const [a] = [[${V}]].flat().concat([]).toReversed(); ${use("a")}`,
  listEntries: (V, _, use) => `for (const [, a] of [${V}].entries()) { ${use("a")} }`,
  mapOfLists: (V, T, use) =>
    `const m = new Map<string, Array<${T}>>(); if (!m.has("k")) m.set("k", []); m.get("k")!.push(${V}); ${use('m.get("k")![0]')}`,
  mapOfMapped: (V, _, use) => `const m = new Map([${V}].map((x, i) => [i, x] as const)); ${use("m.get(0)!")}`,
  spreadCall: (V, T, use) =>
    `const id = (x: ${T}) => x; const all: [${T}] = [${V}]; const a = id(...all); ${use("a")}`,
  destructuredMethod: (V, _, use) => `const { get } = { get: () => ${V} }; const a = get(); ${use("a")}`,
  linked: (V, T, use) =>
    `type N = { p: ${T}; next?: N }; const head: N = { p: ${V} }; for (let n: N | undefined = head; n; n = n.next) { ${use("n.p")} }`,
  satisfied: (V, T, use) => `const o = { p: ${V} } satisfies { p: ${T} }; ${use("o.p")}`,
  frozen: (V, _, use) => `const o = Object.freeze({ p: ${V} }); ${use("o.p")}`,
  fromEntries: (V, _, use) => `const o = Object.fromEntries([["p", ${V}] as const]); ${use("o.p")}`,
  mappedEntries: (V, _, use) =>
    `const o = Object.fromEntries(Object.entries({ p: ${V} }).map(([k, x]) => [k, x] as const)); ${use("o.p")}`,
  entriesOfMap: (V, _, use) => `const o = Object.fromEntries(new Map([["p", ${V}]])); ${use("o.p")}`,
  mapOfEntries: (V, _, use) => `const m = new Map(Object.entries({ p: ${V} })); ${use('m.get("p")!')}`,
  setUnion: (V, _, use) => `for (const a of new Set([${V}]).union(new Set<never>())) { ${use("a")} }`,
  setEntries: (V, _, use) => `for (const [a] of new Set([${V}]).entries()) { ${use("a")} }`,
  filled: (V, T, use) => `const all = new Array<${T}>(1).fill(${V}); ${use("all[0]")}`,
  fromLength: (V, _, use) => `const all = Array.from({ length: 1 }, () => ${V}); ${use("all[0]")}`,
  reducedWithoutStart: (V, _, use) => `const a = [${V}].reduce((first) => first); ${use("a")}`,
  reducedIntoRecord: (V, T, use) =>
    `const o = ["p"].reduce<Record<string, ${T}>>((all, k) => { all[k] = ${V}; return all; }, {}); ${use("o.p")}`,
  groupedByHand: (V, T, use) =>
    `const o: Record<string, Array<${T}>> = {}; (o.p ??= []).push(${V}); ${use("o.p[0]")}`,
  queue: (V, T, use) =>
    `const all: Array<${T}> = [${V}]; while (all.length > 0) { const a = all.shift()!; ${use("a")} }`,
  labelledTuple: (V, T, use) =>
    `const pair: [count: number, value: ${T}] = [1, ${V}]; const [, a] = pair; ${use("a")}`,
  memberAssignedIfMissing: (V, T, use) => `const o: { p?: ${T} } = {}; const a = (o.p ??= ${V}); ${use("a")}`,
  chainedAssignment: (V, T, use) => `let a: ${T}, b: ${T}; a = b = ${V}; ${use("a")}`,
  assignedByPattern: (V, T, use) => `let a: ${T}; ({ p: a } = { p: ${V} }); ${use("a")}`,
  nestedPattern: (V, _, use) => `const { q: [{ p: a }] } = { q: [{ p: ${V} }] }; ${use("a")}`,
  optionalCall: (V, T, use) =>
    `const o: { get?: () => ${T} } = { get: () => ${V} }; const a = o.get?.()!; ${use("a")}`,
  optionsDefault: (V, T, use) =>
    `const get = ({ p = ${V} }: { p?: ${T} } = {}) => p; const a = get(); ${use("a")}`,
  earlierParameter: (V, T, use) => `const get = (x: ${T}, y = x) => y; const a = get(${V}); ${use("a")}`,
  calledOnThis: (V, T, use) =>
    `function get(this: { p: ${T} }) { return this.p; } const a = get.call({ p: ${V} }); ${use("a")}`,
  wrapper: (V, T, use) =>
    `const wrap = <A extends unknown[], R>(fn: (...all: A) => R) => (...all: A) => fn(...all); const a = wrap((x: ${T}) => x)(${V}); ${use("a")}`,
  symbolKey: (V, _, use) => `const k = Symbol(); const o = { [k]: ${V} }; ${use("o[k]")}`,
  functionMember: (V, _, use) => `const holder = () => 1; holder.p = ${V}; ${use("holder.p")}`,
  staticBlock: (V, T, use) => `class K { static p: ${T}; static { K.p = ${V}; } } ${use("K.p")}`,
  staticThis: (V, T, use) =>
    `class K { static #p: ${T} = ${V}; static get() { return this.#p; } } const a = K.get(); ${use("a")}`,
  errorCause: (V, T, use) => `const e = new Error("no", { cause: ${V} }); ${use(`(e.cause as ${T})`)}`,
  microtask: (V, _, use) => `const a = ${V}; queueMicrotask(() => { ${use("a")} });`,
  labelledBlock: (V, T, use) => `let a: ${T}; found: { a = ${V}; break found; } ${use("a")}`,
  finallyBlock: (V, T, use) => `let a: ${T}; try { flag = !flag; } finally { a = ${V}; } ${use("a")}`,
  resultUnion: (V, T, use) =>
    `const r: { ok: true; p: ${T} } | { ok: false } = flag ? { ok: true, p: ${V} } : { ok: false }; if (r.ok) { ${use("r.p")} }`,
};

export const MORE_DEAD_ENDS: Record<string, DeadEnd> = {
  reflectGetOther: (V, G, _, use) => `const o = { p: ${V}, q: ${G} }; ${use('Reflect.get(o, "q")')}`,
  reflectSetAgain: (V, G, T, use) =>
    `const o: { p: ${T} } = { p: ${V} }; Reflect.set(o, "p", ${G}); ${use("o.p")}`,
  reflectDeleted: (V, G, T, use) =>
    `const o: { p?: ${T} } = { p: ${V} }; Reflect.deleteProperty(o, "p"); ${use(`(o.p ?? ${G})`)}`,
  otherDeferred: (V, G, T, use) =>
    `const defer = () => { let done!: (x: ${T}) => void; const later = new Promise<${T}>((resolve) => { done = resolve; }); return { later, done }; }; const one = defer(), two = defer(); one.done(${V}); two.done(${G}); void two.later.then((a) => { ${use("a")} });`,
  otherIterable: (V, G, T, use) =>
    `class K { constructor(private x: ${T}) {} *[Symbol.iterator]() { yield this.x; } } const one = new K(${V}), two = new K(${G}); for (const a of two) { ${use("a")} }`,
  otherStore: (V, G, T, use) =>
    `class K { #all = new Map<string, ${T}>(); put(k: string, x: ${T}) { this.#all.set(k, x); } take(k: string) { return this.#all.get(k)!; } } const k = new K(); k.put("p", ${V}); k.put("q", ${G}); const a = k.take("q"); ${use("a")}`,
  otherRetry: (V, G, _, use) =>
    `const retry = async <X,>(run: () => X) => run(); void retry(() => ${V}); void retry(() => ${G}).then((a) => { ${use("a")} });`,
  replacedByMap: (V, G, T, use) =>
    `let all: Array<{ p: ${T} }> = [{ p: ${V} }]; all = all.map((x) => ({ ...x, p: ${G} })); ${use("all[0].p")}`,
  replacedEntries: (V, G, T, use) =>
    `const o: Record<string, ${T}> = { p: ${V} }; for (const k of Object.keys(o)) o[k] = ${G}; ${use("o.p")}`,
  replacedForIn: (V, G, T, use) =>
    `const o: Record<string, ${T}> = { p: ${V} }; for (const k in o) o[k] = ${G}; ${use("o.p")}`,
  returnedEarly: (V, G, T, use) => `let a: ${T} = ${G}; if (flag) { a = ${V}; return; } ${use("a")}`,
  otherKeyOfHelper: (V, G, T, use) =>
    `const put = (o: Record<string, ${T}>, k: string, x: ${T}) => { o[k] = x; }; const o: Record<string, ${T}> = {}; put(o, "p", ${V}); put(o, "q", ${G}); ${use("o.q")}`,
  otherKeyOfRecord: (V, G, T, use) =>
    `class K { private all: Record<string, ${T}> = {}; put(k: string, x: ${T}) { this.all[k] = x; } take(k: string) { return this.all[k]; } } const k = new K(); k.put("p", ${V}); k.put("q", ${G}); const a = k.take("q"); ${use("a")}`,
  definedAgain: (V, G, T, use) =>
    `const o: { p: ${T} } = { p: ${V} }; Object.defineProperty(o, "p", { value: ${G} }); ${use("o.p")}`,
  otherResolvers: (V, G, T, use) =>
    `const one = Promise.withResolvers<${T}>(); const two = Promise.withResolvers<${T}>(); one.resolve(${V}); two.resolve(${G}); void two.promise.then((a) => { ${use("a")} });`,
  assignedOver: (V, G, T, use) =>
    `const o: { p: ${T} } = { p: ${V} }; Object.assign(o, { p: ${G} }); ${use("o.p")}`,
  assignedOverThis: (V, G, T, use) =>
    `class K { p: ${T} = ${V}; constructor(init: { p: ${T} }) { Object.assign(this, init); } } const k = new K({ p: ${G} }); ${use("k.p")}`,
  otherFromEntries: (V, G, _, use) =>
    `const o = Object.fromEntries([["p", ${V}], ["q", ${G}]] as const); ${use("o.q")}`,
  otherMapLiteralEntry: (V, G, T, use) =>
    `const m = new Map<string, ${T}>([["p", ${V}], ["q", ${G}]]); ${use('m.get("q")!')}`,
  otherSymbolKey: (V, G, _, use) =>
    `const j = Symbol(), k = Symbol(); const o = { [j]: ${V}, [k]: ${G} }; ${use("o[k]")}`,
  symbolBeside: (V, G, _, use) => `const j = Symbol(); const o = { [j]: ${V}, q: ${G} }; ${use("o.q")}`,
  beforeSpreadElement: (V, G, _, use) => `const rest = [${V}]; const [a] = [${G}, ...rest]; ${use("a")}`,
  afterSpreadTuple: (V, G, _, use) =>
    `const start = [${V}] as const; const [, a] = [...start, ${G}] as const; ${use("a")}`,
  copiedTuple: (V, G, _, use) => `const pair = [${V}, ${G}] as const; const [, a] = [...pair]; ${use("a")}`,
  slicedOff: (V, G, _, use) => `for (const a of [${V}, ${G}].slice(1)) { ${use("a")} }`,
  unusedOptionDefault: (V, G, T, use) =>
    `const get = ({ p = { q: ${V} } }: { p?: { q: ${T} } }) => p.q; const a = get({ p: { q: ${G} } }); ${use("a")}`,
  swappedAway: (V, G, T, use) => `let a: ${T} = ${V}, b: ${T} = ${G}; [a, b] = [b, a]; ${use("a")}`,
  replacedInFinally: (V, G, T, use) => `let a: ${T}; try { a = ${V}; } finally { a = ${G}; } ${use("a")}`,
  mappedAway: (V, G, _, use) => `for (const a of [${V}].map(() => ${G})) { ${use("a")} }`,
  thenReplaced: (V, G, _, use) => `void Promise.resolve(${V}).then(() => ${G}).then((a) => { ${use("a")} });`,
  generatorReturn: (V, G, _, use) =>
    `function* all() { yield ${G}; return ${V}; } for (const a of all()) { ${use("a")} }`,
  otherThis: (V, G, T, use) =>
    `const o = { p: ${V}, get() { return this.p; } }; const a = o.get.call({ ...o, p: ${G} }); ${use("a")}`,
  otherMapKey: (V, G, T, use) =>
    `const m = new Map<{ p: ${T} }, { p: ${T} }>([[{ p: ${V} }, { p: ${G} }]]); for (const a of m.values()) { ${use("a.p")} }`,
  replacedInLoop: (V, G, T, use) =>
    `const all: Array<${T}> = [${V}]; for (let i = 0; i < all.length; i++) all[i] = ${G}; ${use("all[0]")}`,
  otherWrapperArgument: (V, G, T, use) =>
    `const wrap = <A extends unknown[], R>(fn: (...all: A) => R) => (...all: A) => fn(...all); const a = wrap((_: ${T}, x: ${T}) => x)(${V}, ${G}); ${use("a")}`,
  setOnResult: (V, G, T, use) =>
    `const a = new Map<string, ${T}>().set("p", ${V}).set("p", ${G}).get("p")!; ${use("a")}`,
  shadowed: (V, G, _, use) => `const a = ${V}; { const a = ${G}; ${use("a")} }`,
  otherSettled: (V, G, _, use) =>
    `void Promise.allSettled([${V}, ${G}]).then(([, r]) => { if (r.status === "fulfilled") { ${use("r.value")} } });`,
};
