// The page's calls and streams of pictures: each is a POST of JSON, which is checked here.
import { once } from "node:events";
import type { IncomingMessage, ServerResponse } from "node:http";
import { InputError } from "../../base/errors.js";
import type * as z from "../../base/zod.js";
import type { PreviewImage } from "../preview/preview-scheduler.js";
import { problemsOf } from "../problems.js";
import { type Calls, type ErrorResponse, type Header, LENGTH_BYTES, type Streams } from "../protocol.js";
import type { Studio } from "../studio.js";
import { CALLS, STREAMS } from "./requests.js";

/** This has room for all the keys that a dope sheet can select. */
const MAX_BODY_BYTES = 2 ** 25;

type Route = (studio: Studio, body: unknown, response: ServerResponse) => Promise<void>;

const ROUTES: Record<keyof Calls | keyof Streams, Route> = {
  scene: call("scene", (studio) => studio.scene()),
  sheet: call("sheet", (studio) => studio.sheet()),
  pick: call("pick", (studio, params) => studio.pick(params)),
  track: call("track", (studio, params) => studio.track(params)),
  pose: call("pose", (studio, params) => studio.pose(params)),
  guides: call("guides", (studio, params) => studio.guides(params)),
  camera: call("camera", (studio, params) => studio.camera(params)),
  sound: call("sound", ({ mix, current }, { seconds }) => mix.prepare(current.scene, seconds)),
  change: call("change", ({ draft }, { change, continues }) => draft.change(change, continues)),
  undo: call("undo", ({ draft }) => draft.undo(true)),
  redo: call("redo", ({ draft }) => draft.undo(false)),
  revert: call("revert", ({ draft }) => draft.revert()),
  restore: call("restore", ({ draft }, params) => draft.restore(params)),
  open: call("open", (studio, params) => studio.open(params)),
  render: call("render", (studio, params) => studio.render(params)),
  stopRender: call("stopRender", ({ film }) => film.stop().then(() => null)),
  saveView: call("saveView", (studio, params) => studio.saveView(params)),
  save: call("save", (studio, params) => studio.save(params)),
  refine: streamRoute(STREAMS.refine, (studio, params, signal) => studio.refine(params, signal)),
  drafts: streamRoute(STREAMS.drafts, (studio, params, signal) => studio.drafts(params, signal)),
};

export const API_PATHS = new Map(Object.entries(ROUTES).map(([name, route]) => [`/api/${name}`, route]));

export async function handleRoute(
  route: Route,
  studio: Studio,
  request: IncomingMessage,
  response: ServerResponse,
): Promise<void> {
  try {
    const body = await readJson(request);
    // A page that was left open may now be speaking to the studio of another script, on the same port.
    if ((Object(body).script ?? studio.script) !== studio.script) {
      throw new InputError("This page is of another script than the one that the studio now has.");
    }
    await route(studio, body, response);
  } catch (error) {
    if (response.destroyed) return;
    sendJson(response, error instanceof InputError ? 400 : 500, {
      problems: problemsOf(error),
    } satisfies ErrorResponse);
  }
}

function call<Name extends keyof Calls>(
  name: Name,
  reply: (studio: Studio, params: Calls[Name]["request"]) => Promise<Calls[Name]["response"]>,
): Route {
  const schema: z.ZodType<Calls[Name]["request"]> = CALLS[name];
  return async (studio, body, response) => sendJson(response, 200, await reply(studio, checked(schema, body)));
}

function streamRoute<Params>(
  schema: z.ZodType<Params>,
  render: (studio: Studio, params: Params, signal: AbortSignal) => AsyncIterable<PreviewImage>,
): Route {
  return async (studio, body, response) => {
    const closed = new AbortController();
    const { signal } = closed;
    response.on("close", () => closed.abort());
    if (response.destroyed) return;
    const images = render(studio, checked(schema, body), signal);
    response.writeHead(200, { "Content-Type": "application/octet-stream" });
    try {
      for await (const { info, pixels } of images) {
        response.write(headerBytes({ caption: info }));
        if (!response.write(pixels)) await once(response, "drain", { signal });
      }
    } catch (error) {
      if (!signal.aborted) response.write(headerBytes({ problems: problemsOf(error) }));
    }
    response.end();
  };
}

function headerBytes(header: Header): Buffer {
  const json = Buffer.from(JSON.stringify(header));
  const length = Buffer.alloc(LENGTH_BYTES);
  length.writeUInt32BE(json.length);
  return Buffer.concat([length, json]);
}

function checked<Params>(schema: z.ZodType<Params>, body: unknown): Params {
  const result = schema.safeParse(body);
  if (result.success) return result.data;
  throw new InputError(`The request's "${result.error.issues[0].path.join(".")}" is missing or malformed.`);
}

async function readJson(request: IncomingMessage): Promise<unknown> {
  const chunks: Buffer[] = [];
  let length = 0;
  for await (const chunk of request) {
    length += chunk.length;
    if (length <= MAX_BODY_BYTES) chunks.push(chunk);
  }
  if (length > MAX_BODY_BYTES) throw new InputError("The request is too large.");
  try {
    return JSON.parse(Buffer.concat(chunks).toString());
  } catch {
    throw new InputError("The request is not JSON.");
  }
}

function sendJson(response: ServerResponse, status: number, value: unknown): void {
  const json = JSON.stringify(value);
  response.writeHead(status, { "Content-Type": "application/json" }).end(json);
}
