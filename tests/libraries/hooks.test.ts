import { test } from "vitest";
import { libraryProject } from "../support/libraries.js";

const { lint } = libraryProject({ compilerOptions: { module: "preserve" }, strictRules: null });

test("a helper or a comparator that a hook wraps", () =>
  lint(`import { useCallback, useMemo, useReducer, useRef, useState } from "react";
    import * as React from "react";
    const S = () => ({ ids: new Set([1]) });
    interface Saver { (v: unknown): string }
    export function useA(rows: { n: number }[]) {
      const k = React.useCallback(async <T,>(d: T) => JSON.stringify(d), []);
      void k(S()); //! emptied
      const k2 = useCallback<Saver>((d) => JSON.stringify(d), []);
      k2(S()); //! emptied
      const k3 = useMemo(() => (d: unknown) => JSON.stringify(d), []);
      k3(S()); //! emptied
      const cmp = useCallback((a: { n: number }, b: { n: number }) => (a.n > b.n ? 1 : 0), []);
      rows.sort(cmp); //! neverNegative
      const cmp2 = useMemo(() => (a: { n: number }, b: { n: number }) => (a.n > b.n ? 1 : 0), []);
      rows.sort(cmp2); //! neverNegative
    }
    function useSave() { const save = useCallback((d: unknown) => localStorage.setItem("a", JSON.stringify(d)), []); return { save }; }
    export function useB() { const { save } = useSave(); save(S()); } //! emptied`));

test("parsed JSON that goes into a state", () =>
  lint(`import { useCallback, useMemo, useReducer, useRef, useState } from "react";
    type Loan = { due: Date };
    export function useC(t: string) {
      const [a] = useState<Loan>(JSON.parse(t)); //! claimed
      return a.due.getTime();
    }
    export function useD(t: string) {
      const [a, setA] = useState<{ due2: Date } | null>(null);
      setA(JSON.parse(t)); //! claimed
      return a?.due2.getTime();
    }
    export function useE() {
      const [a, setA] = useState<{ due3: Date }[]>([]);
      void fetch("a").then((r) => r.json()).then(setA); //! claimed
      return a.map((x) => x.due3.getTime());
    }
    export function useF() {
      const [a, setA] = useState<{ due4: Date }[]>([]);
      void fetch("a").then((r) => r.json()).then((d) => setA(d)); //! claimed
      return a.map((x) => x.due4.getTime());
    }
    export function useG() {
      const [a] = useState<{ due5: Date }>(() => { const s = localStorage.getItem("a"); return s ? JSON.parse(s) : { due5: new Date() }; }); //! claimed
      return a.due5.getTime();
    }
    export function useH(t: string) {
      const r = useRef<{ due6: Date }>(JSON.parse(t)); //! claimed
      return r.current.due6.getTime();
    }
    export function useR(t: string) { const [s] = useReducer((x: { r: Date }) => x, JSON.parse(t)); return s.r.getTime(); } //! claimed
    export function useQ7(t: string) { const [s, set] = useState({ q7: new Date() }); set((prev) => ({ ...prev, ...JSON.parse(t) })); return s.q7.getTime(); } //! claimed
    export function useQ8() { const [s] = useState(() => { const raw = localStorage.getItem("a"); if (raw) return JSON.parse(raw) as { q8: Date }; return null; }); return s?.q8.getTime(); } //! claimed`));

test("a function that is given to a state's setter", () =>
  lint(`import { useState } from "react";
    import * as React from "react";
    export function useS(cb: () => void, C: React.FC<{}>, cmp: (a: number, b: number) => number) {
      const [, set] = React.useState<() => void>();
      React.useState<() => void>(() => {}); //! calledAsUpdater strict
      set(cb); //! calledAsUpdater
      const [, set2] = useState(() => cb);
      set2(cb); //! calledAsUpdater
      const [, set3] = useState<React.FC<{}> | null>(null);
      set3(C); //! calledAsUpdater
      set3(React.memo(C));
      const [, set4] = useState<typeof cmp>(() => cmp);
      set4(cmp); //! calledAsUpdater
      set(() => { console.log(1); }); //! calledAsUpdater
      set2((prev) => prev);
    }`));

test("SWR's fetcher has to give what it parsed", () =>
  lint(`import useSWR, { type Fetcher } from "swr";
    import useSWRInfinite from "swr/infinite";
    import useSWRImmutable from "swr/immutable";
    import axios from "axios";
    const getJson = (p: string) => fetch(p).then((r) => r.json());
    export const a = () => useSWR<{ a: Date }>("/a", (u: string) => fetch(u).then((r) => r.json())).data?.a.getTime(); //! claimed
    export const b = () => useSWR<{ b: Date }>("/a", (u: string) => axios.get(u).then((r) => r.data)).data?.b.getTime(); //! claimed
    export const c = () => useSWRImmutable<{ c: Date }>("/a", getJson).data?.c.getTime(); //! claimed
    export const d = () => useSWRInfinite<{ d: Date }>(() => "/a", getJson).data?.[0].d.getTime(); //! claimed
    export const e = () => useSWR<{ e: Date }>("/a", async () => ({ e: new Date() })).data?.e.getTime();
    declare const superjson: { parse(t: string): any };
    export const f = () => useSWR<{ f: Date }>("/a", async (u: string) => superjson.parse(await (await fetch(u)).text())).data?.f.getTime();
    const revive = (u: string) => fetch(u).then((r) => r.text()).then((t) => JSON.parse(t, (_k, v) => v));
    export const g = () => useSWR<{ g: Date }>("/a", revive).data?.g.getTime();
    async function typed<T>(u: string): Promise<T> { const r = await fetch(u); return r.json(); }
    export const h = () => useSWR<{ h: Date }>("/a", typed).data?.h.getTime(); //! claimed
    export const i = () => useSWR("/a", typed<{ i: Date }>).data?.i.getTime(); //! claimed`));
