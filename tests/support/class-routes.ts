import type { DeadEnd, Route } from "./routes.js";

export const CLASS_ROUTES: Record<string, Route> = {
  superArgument: (V, T, use) =>
    `class B { constructor(readonly f: ${T}) {} } class K extends B { constructor(x: ${T}) { super(x); } } const k = new K(${V}); ${use("k.f")}`,
  superArgumentInBase: (V, T, use) =>
    `class B { constructor(private f: ${T}) {} go() { ${use("this.f")} } } class K extends B { constructor(x: ${T}) { super(x); } } new K(${V}).go();`,
  superArgumentInSubclass: (V, T, use) =>
    `class B { constructor(protected f: ${T}) {} } class K extends B { constructor(x: ${T}) { super(x); } get() { return this.f; } } const a = new K(${V}).get(); ${use("a")}`,
  inheritedConstructor: (V, T, use) =>
    `class B { constructor(readonly f: ${T}) {} } class K extends B {} const k = new K(${V}); ${use("k.f")}`,
  inheritedField: (V, T, use) =>
    `class B { protected f: ${T} = ${V}; } class K extends B { go() { ${use("this.f")} } } new K().go();`,
  inheritedPublicField: (V, T, use) => `class B { f: ${T} = ${V}; } class K extends B {} ${use("new K().f")}`,
  inheritedMethod: (V, T, use) =>
    `class B { id(x: ${T}) { return x; } } class K extends B {} const a = new K().id(${V}); ${use("a")}`,
  inheritedGetter: (V, _, use) =>
    `class B { get p() { return ${V}; } } class K extends B { go() { ${use("this.p")} } } new K().go();`,
  superMethod: (V, T, use) =>
    `class B { id(x: ${T}) { return x; } } class K extends B { override id(x: ${T}) { return super.id(x); } } const a = new K().id(${V}); ${use("a")}`,
  overridingMethod: (V, T, use) =>
    `class B { get(): ${T} { throw new Error(); } read() { return this.get(); } } class K extends B { override get() { return ${V}; } } const a = new K().read(); ${use("a")}`,
  abstractMethod: (V, T, use) =>
    `abstract class B { abstract get(): ${T}; go() { ${use("this.get()")} } } class K extends B { get() { return ${V}; } } new K().go();`,
  staticField: (V, T, use) => `class K { static f: ${T} = ${V}; } ${use("K.f")}`,
  assignedStaticField: (V, T, use) => `class K { static f: ${T}; } K.f = ${V}; ${use("K.f")}`,
  staticGetter: (V, _, use) => `class K { static get p() { return ${V}; } } ${use("K.p")}`,
  staticFactory: (V, T, use) =>
    `class K { private constructor(readonly f: ${T}) {} static of(x: ${T}) { return new K(x); } } const k = K.of(${V}); ${use("k.f")}`,
  setter: (V, T, use) =>
    `class K { #f!: ${T}; set p(x: ${T}) { this.#f = x; } get p() { return this.#f; } } const k = new K(); k.p = ${V}; ${use("k.p")}`,
  setterParameter: (V, T, use) => `class K { set p(a: ${T}) { ${use("a")} } } const k = new K(); k.p = ${V};`,
  setterAndMethod: (V, T, use) =>
    `class K { #f!: ${T}; set p(x: ${T}) { this.#f = x; } get() { return this.#f; } } const k = new K(); k.p = ${V}; const a = k.get(); ${use("a")}`,
  literalSetter: (V, T, use) => `const o = { set p(a: ${T}) { ${use("a")} } }; o.p = ${V};`,
  setMethod: (V, T, use) =>
    `class K { #f!: ${T}; set(x: ${T}) { this.#f = x; } get() { return this.#f; } } const k = new K(); k.set(${V}); const a = k.get(); ${use("a")}`,
  fluent: (V, T, use) =>
    `class K { #f!: ${T}; with(x: ${T}) { this.#f = x; return this; } get() { return this.#f; } } const a = new K().with(${V}).get(); ${use("a")}`,
  listField: (V, T, use) =>
    `class K { private all: Array<${T}> = []; add(x: ${T}) { this.all.push(x); } first() { return this.all[0]; } } const k = new K(); k.add(${V}); const a = k.first(); ${use("a")}`,
  writtenField: (V, T, use) => `class K { f!: ${T}; } const k = new K(); k.f = ${V}; ${use("k.f")}`,
  arrowField: (V, T, use) => `class K { id = (x: ${T}) => x; } const a = new K().id(${V}); ${use("a")}`,
  autoAccessor: (V, T, use) => `class K { accessor f: ${T} = ${V}; } ${use("new K().f")}`,
  destructuredThis: (V, T, use) =>
    `class K { constructor(private f: ${T}) {} go() { const { f } = this; ${use("f")} } } new K(${V}).go();`,
  classExpression: (V, T, use) =>
    `const K = class { constructor(readonly f: ${T}) {} }; const k = new K(${V}); ${use("k.f")}`,
  literalThis: (V, _, use) =>
    `const o = { p: ${V}, get() { return this.p; } }; const a = o.get(); ${use("a")}`,
};

export const CLASS_DEAD_ENDS: Record<string, DeadEnd> = {
  overriddenMethod: (V, G, T, use) =>
    `class B { get(): ${T} { return ${V}; } } class K extends B { override get(): ${T} { return ${G}; } } const k: B = new K(); const a = k.get(); ${use("a")}`,
  overriddenForBase: (V, G, T, use) =>
    `class B { get(): ${T} { return ${V}; } read() { return this.get(); } } class K extends B { override get(): ${T} { return ${G}; } } const a = new K().read(); ${use("a")}`,
  overriddenInside: (V, G, T, use) =>
    `class B { get(): ${T} { return ${V}; } go() { ${use("this.get()")} } } class K extends B { override get(): ${T} { return ${G}; } } new K().go();`,
  overriddenField: (V, G, T, use) =>
    `class B { f: ${T} = ${V}; get() { return this.f; } } class K extends B { override f: ${T} = ${G}; } const a = new K().get(); ${use("a")}`,
  replacedInitialiser: (V, G, T, use) =>
    `class K { f: ${T} = ${V}; constructor(x: ${T}) { this.f = x; } } const k = new K(${G}); ${use("k.f")}`,
  replacedInitialiserInside: (V, G, T, use) =>
    `class K { private f: ${T} = ${V}; constructor() { this.f = ${G}; } go() { ${use("this.f")} } } new K().go();`,
  replacedBySubclass: (V, G, T, use) =>
    `class B { f: ${T} = ${V}; } class K extends B { constructor() { super(); this.f = ${G}; } } ${use("new K().f")}`,
  replacedField: (V, G, T, use) => `class K { f: ${T} = ${V}; } const k = new K(); k.f = ${G}; ${use("k.f")}`,
  replacedByMethod: (V, G, T, use) =>
    `class K { f: ${T} = ${V}; set(x: ${T}) { this.f = x; } } const k = new K(); k.set(${G}); ${use("k.f")}`,
  replacedByOwnMethod: (V, G, T, use) =>
    `class K { private f: ${T} = ${V}; reset() { this.f = ${G}; } go() { this.reset(); ${use("this.f")} } } new K().go();`,
  replacedInStaticBlock: (V, G, T, use) =>
    `class K { static f: ${T} = ${V}; static { this.f = ${G}; } } ${use("K.f")}`,
  replacedStaticField: (V, G, T, use) => `class K { static f: ${T} = ${V}; } K.f = ${G}; ${use("K.f")}`,
  otherInstance: (V, G, T, use) =>
    `class K { constructor(readonly f: ${T}) {} } const one = new K(${V}); const two = new K(${G}); ${use("two.f")}`,
  otherInstanceByMethod: (V, G, T, use) =>
    `class K { constructor(private f: ${T}) {} get() { return this.f; } } const one = new K(${V}); const two = new K(${G}); const a = two.get(); ${use("a")}`,
  otherInstanceSet: (V, G, T, use) =>
    `class K { #f!: ${T}; set(x: ${T}) { this.#f = x; } get() { return this.#f; } } const one = new K(); const two = new K(); one.set(${V}); two.set(${G}); const a = two.get(); ${use("a")}`,
  otherInstanceList: (V, G, T, use) =>
    `class K { all: Array<${T}> = []; add(x: ${T}) { this.all.push(x); } } const one = new K(); const two = new K(); one.add(${V}); two.add(${G}); ${use("two.all[0]")}`,
  convertingSetter: (V, G, T, use) =>
    `class K { #f!: ${T}; set p(_: ${T}) { this.#f = ${G}; } get p() { return this.#f; } } const k = new K(); k.p = ${V}; ${use("k.p")}`,
  otherSuperArgument: (V, G, T, use) =>
    `class B { constructor(readonly f: ${T}) {} } class K extends B { constructor(_: ${T}) { super(${G}); } } const k = new K(${V}); ${use("k.f")}`,
};
