import { test } from "vitest";
import { libraryProject, SERVE } from "../support/libraries.js";

const { check, lint } = libraryProject();

const LOANS = `${SERVE}
  const url = await serve((req, res) => { res.setHeader("content-type", "application/json"); if (req.method === "GET") res.end('{"id":1,"due":"1970-01-01T00:00:00.000Z"}'); else req.pipe(res); });
  interface Loan { id: number; due: Date }
  interface Sent { id: number; due: string }
  const revive = (text: string): unknown => JSON.parse(text, (key, value) => (key === "due" ? new Date(value) : value));`;

test("the platform's readers", () =>
  check(`${LOANS} import { json } from "node:stream/consumers";
    works(async () => ((await (await fetch(url)).json()) as Loan).due.getTime(), 0); //! claimed "a string"
    works(async () => { const response = await fetch(url); const loan: Loan = await response.json(); return loan.due.getTime(); }, 0); //! claimed "\`loan.due\`"
    works(async () => ((await new Request(url, { method: "POST", body: '{"due":"1970"}' }).json()) as Loan).due.getTime(), 0); //! claimed
    works(async () => ((await json((await fetch(url)).body as never)) as Loan).due.getTime(), 0); //! claimed
    works(async () => ((await (await fetch(url)).json()) as Sent).due.length, 24);`));

test("axios", async () => {
  await check(`${LOANS} import axios from "axios";
    axios.defaults.proxy = false;
    const api = axios.create({ baseURL: url });
    works(async () => (await axios.get<Loan>(url)).data.due.getTime(), 0); //! claimed "axios"
    works(async () => { const { data } = await api.request<Loan>({}); return data.due.getTime(); }, 0); //! claimed
    works(async () => (await axios<Loan>(url)).data.due.getTime(), 0); //! claimed
    works(async () => (await axios.get<Loan>(url, { transformResponse: revive })).data.due.getTime(), 0);
    works(async () => (await api.get<Sent>("/")).data.due.length, 24);
    works(async () => (await api.get<Buffer>("/", { responseType: "arraybuffer" })).data.readUInt8(), 123);
    works(async () => (await api.post("/", { tags: tags() })).data, { tags: ["a"] }); //! emptied
    works(async () => (await axios({ url, method: "PUT", data: { id: 1n } })).data, { id: 1 }); //! throws
    works(async () => (await api.post("/", new URLSearchParams("a=1"))).data, "a=1");
    works(async () => (await api.post("/", Buffer.from("[1]"))).data, [1]);`);
  await check(`${LOANS} import axios from "axios";
    const api = axios.create({ proxy: false });
    api.interceptors.response.use((response) => ({ ...response, data: revive(JSON.stringify(response.data)) }));
    works(async () => (await api.get<Loan>(url)).data.due.getTime(), 0);`);
});

test("ky, ofetch and got", () =>
  check(`${LOANS} import got from "got"; import ky from "ky"; import { ofetch } from "ofetch";
    works(async () => (await ky.get(url).json<Loan>()).due.getTime(), 0); //! claimed "ky"
    works(async () => (await ky<Loan>(url).json()).due.getTime(), 0); //! claimed
    works(async () => (await ky(url, { parseJson: revive }).json<Loan>()).due.getTime(), 0);
    works(async () => (await ofetch<Loan>(url)).due.getTime(), 0); //! claimed "ofetch"
    const api = ofetch.create({ baseURL: url });
    works(async () => (await api<Loan>("/")).due.getTime(), 0); //! claimed
    works(async () => (await ofetch<Loan>(url, { parseResponse: revive })).due.getTime(), 0);
    works(async () => (await got(url).json<Loan>()).due.getTime(), 0); //! claimed "got"
    works(async () => (await got.get<Loan>(url, { responseType: "json" })).body.due.getTime(), 0); //! claimed
    works(async () => (await got(url, { parseJson: revive }).json<Loan>()).due.getTime(), 0);
    works(async () => (await got(url).json<Sent>()).due.length, 24);`));

test("a client that ofetch makes, under any name", () =>
  check(`${LOANS} import { createFetch as make, ofetch } from "ofetch";
    const own = make({ fetch, Headers, AbortController });
    const connect = () => ofetch.create({ baseURL: url });
    class Desk { private readonly send = connect(); due = async () => (await this.send<Loan>("/")).due.getTime(); } //! claimed
    works(async () => (await own<Loan>(url)).due.getTime(), 0); //! claimed "ofetch"
    works(async () => { const local = connect(); return (await local<Loan>("/")).due.getTime(); }, 0); //! claimed
    works(() => own(url, { method: "POST", body: { tags: tags() } }), { tags: ["a"] }); //! emptied
    works(async () => (await own<Sent>(url)).due.length, 24);`));

test("Angular's HttpClient", () => {
  const code = `import type { HttpClient } from "@angular/common/http";
    declare const http: HttpClient;
    http.get<{ due: Date }>("/").subscribe((loan) => loan.due.getTime()); //! claimed "HttpClient"
    http.post<{ due: Date }[]>("/", {}).subscribe({ next: (loans) => loans[0]?.due.getTime() }); //! claimed
    http.get<{ due: string }>("/").subscribe((loan) => loan.due.length);
    http.get("/", { responseType: "blob" }).subscribe((blob) => blob.text());`;
  lint(code);
  const intercepted = (interceptor) =>
    `import { withInterceptors } from "@angular/common/http"; withInterceptors([${interceptor}]); ${code}`;
  lint(intercepted(`(request, next) => next(request.clone({ setHeaders: { id: "1" } }))`));
  lint(
    intercepted(`undefined as never as import("@angular/common/http").HttpInterceptorFn`).replace(
      / \/\/! .*/g,
      "",
    ),
  );
});

test("URLSearchParams", () =>
  check(`type Text = Record<string, string>;
    works(() => new URLSearchParams({ filter: { id: 1 } } as unknown as Text).get("filter"), '{"id":1}'); //! stringified "[object Object]"
    works(() => new URLSearchParams({ note: undefined } as any).get("note"), null); //! stringified
    works(() => new URLSearchParams({ page: 1, all: true } as unknown as Text).toString(), "page=1&all=true");
    works(() => new URLSearchParams([["a", "1"]]).toString(), "a=1");`));
