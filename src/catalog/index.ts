import { arraySort, mapGroupBy } from "./arrays.js";
import { historyState, indexedDb, postMessage, structuredClone, v8Serialize, workerData } from "./clone.js";
import type { CatalogEntry } from "./entry.js";
import { processEnv } from "./environment.js";
import { bodyJson, jsonParse, jsonStringify, processSend, responseJson } from "./json.js";
import { angularHttp } from "./libraries/angular-http.js";
import { axios } from "./libraries/axios.js";
import { playwright, puppeteer } from "./libraries/browsers.js";
import { bull } from "./libraries/bull.js";
import { bullmq } from "./libraries/bullmq.js";
import { cacheManager } from "./libraries/cache-manager.js";
import { chrome } from "./libraries/chrome.js";
import { comlink } from "./libraries/comlink.js";
import { d3Array } from "./libraries/d3-array.js";
import { dataloader } from "./libraries/dataloader.js";
import { datastructuresJsHeap } from "./libraries/datastructures-js-heap.js";
import { datastructuresJsPriorityQueue } from "./libraries/datastructures-js-priority-queue.js";
import { dexie } from "./libraries/dexie.js";
import { dynamodb } from "./libraries/dynamodb.js";
import { electron } from "./libraries/electron.js";
import { esToolkit } from "./libraries/es-toolkit.js";
import { expressSession } from "./libraries/express-session.js";
import { express } from "./libraries/express.js";
import { fastify } from "./libraries/fastify.js";
import { firestore } from "./libraries/firestore.js";
import { fsExtra } from "./libraries/fs-extra.js";
import { got } from "./libraries/got.js";
import { heapJs } from "./libraries/heap-js.js";
import { hono } from "./libraries/hono.js";
import { idb } from "./libraries/idb.js";
import { immer } from "./libraries/immer.js";
import { immutable } from "./libraries/immutable.js";
import { inngest } from "./libraries/inngest.js";
import { ioredis } from "./libraries/ioredis.js";
import { jsSdsl } from "./libraries/js-sdsl.js";
import { keyv } from "./libraries/keyv.js";
import { koa } from "./libraries/koa.js";
import { ky } from "./libraries/ky.js";
import { lodash } from "./libraries/lodash.js";
import { lruCache, quickLru } from "./libraries/lru.js";
import { mikroOrm } from "./libraries/mikro-orm.js";
import { mnemonist } from "./libraries/mnemonist.js";
import { mongodb } from "./libraries/mongodb.js";
import { nest } from "./libraries/nest.js";
import { next, nextCache } from "./libraries/next.js";
import { nodeRedis } from "./libraries/node-redis.js";
import { nuxt } from "./libraries/nuxt.js";
import { ofetch } from "./libraries/ofetch.js";
import { pgBoss } from "./libraries/pg-boss.js";
import { pinia } from "./libraries/pinia.js";
import { piscina } from "./libraries/piscina.js";
import { pino, winston } from "./libraries/loggers.js";
import { prismaFilter } from "./libraries/prisma-filter.js";
import { prismaJson } from "./libraries/prisma-json.js";
import { qs } from "./libraries/qs.js";
import { ramda } from "./libraries/ramda.js";
import { reactNavigation } from "./libraries/react-navigation.js";
import { reactServer } from "./libraries/react.js";
import { reduxToolkit } from "./libraries/redux-toolkit.js";
import { remeda } from "./libraries/remeda.js";
import { rxjs } from "./libraries/rxjs.js";
import { socketIo } from "./libraries/socket-io.js";
import { sortedBtree } from "./libraries/sorted-btree.js";
import { supabase } from "./libraries/supabase.js";
import { svelte, svelteKit } from "./libraries/svelte.js";
import { swr } from "./libraries/swr.js";
import { tanstackQuery } from "./libraries/tanstack-query.js";
import { temporal } from "./libraries/temporal.js";
import { tinyqueue } from "./libraries/tinyqueue.js";
import { jose, jsonwebtoken } from "./libraries/tokens.js";
import { typeorm } from "./libraries/typeorm.js";
import { vscode } from "./libraries/vscode.js";
import { vue } from "./libraries/vue.js";
import { jotai, usehooksTs, vueUse } from "./libraries/web-storage.js";
import { jsYaml, yaml } from "./libraries/yaml.js";
import { zustand } from "./libraries/zustand.js";
import { listeners } from "./listeners.js";
import { searchParams } from "./text.js";
import { LIBRARY_TYPES } from "./types.js";

export const CATALOG: readonly CatalogEntry[] = [
  arraySort,
  jsonStringify,
  responseJson,
  processSend,
  structuredClone,
  postMessage,
  workerData,
  historyState,
  indexedDb,
  v8Serialize,
  jsSdsl,
  sortedBtree,
  mnemonist,
  tinyqueue,
  heapJs,
  datastructuresJsHeap,
  datastructuresJsPriorityQueue,
  immutable,
  lodash,
  esToolkit,
  d3Array,
  reduxToolkit,
  zustand,
  comlink,
  bullmq,
  piscina,
  idb,
  express,
  chrome,
  next,
  jsonParse,
  bodyJson,
  searchParams,
  mapGroupBy,
  nextCache,
  reactServer,
  fastify,
  hono,
  koa,
  nest,
  axios,
  ky,
  ofetch,
  got,
  angularHttp,
  keyv,
  cacheManager,
  expressSession,
  vscode,
  tanstackQuery,
  firestore,
  dynamodb,
  ioredis,
  nodeRedis,
  electron,
  socketIo,
  temporal,
  inngest,
  pgBoss,
  dataloader,
  rxjs,
  swr,
  bull,
  dexie,
  svelteKit,
  svelte,
  nuxt,
  vue,
  pinia,
  immer,
  reactNavigation,
  playwright,
  puppeteer,
  remeda,
  ramda,
  lruCache,
  quickLru,
  jsYaml,
  yaml,
  qs,
  fsExtra,
  jose,
  jsonwebtoken,
  prismaJson,
  supabase,
  usehooksTs,
  vueUse,
  jotai,
  processEnv,
  listeners,
  typeorm,
  prismaFilter,
  mongodb,
  mikroOrm,
  pino,
  winston,
];

/** What is true of a library's types stays true with its policy off. */
export const BUILT_IN_TYPES = [...CATALOG.flatMap((entry) => entry.types ?? []), ...LIBRARY_TYPES];
