// The page's calls and streams of pictures: each is a POST of JSON, which is checked here.
import { once } from "node:events";
import type { IncomingMessage, ServerResponse } from "node:http";
import { InputError } from "../../base/errors.js";
import { LIMITS } from "../../base/limits.js";
import * as z from "../../base/zod.js";
import { CAMERA_FIELDS } from "../../scene/camera.js";
import { DISTANCES, MAX_ELEVATION } from "../free-view.js";
import type { PreviewImage } from "../preview/preview-scheduler.js";
import { problemsOf } from "../problems.js";
import { type Calls, type ErrorResponse, type Header, LENGTH_BYTES, type Streams } from "../protocol.js";
import type { Studio } from "../studio.js";

const MAX_BODY_BYTES = 2 ** 20;

const frame = z.int().min(0).max(LIMITS.frames);
const fraction = z.number().min(0).max(1);
const node = z.string();
const value = z.union([z.number(), z.tuple([z.number(), z.number(), z.number()])]);
const kind = z.enum(["vars", "world", "light", "material"]);
const edits = z.array(z.object({ kind, name: z.string(), field: z.string(), value, from: value }));
const freeView = z.object({
  target: z.tuple([z.number(), z.number(), z.number()]),
  distance: z.number().min(DISTANCES.min).max(DISTANCES.max),
  azimuth: z.number(),
  elevation: z.number().min(-MAX_ELEVATION).max(MAX_ELEVATION),
  fov: z.number().min(CAMERA_FIELDS.fov.min).max(CAMERA_FIELDS.fov.max),
  ortho: z.number().min(0).max(DISTANCES.max),
});
const view = freeView.optional();

type Route = (studio: Studio, body: unknown, response: ServerResponse) => Promise<void>;

const ROUTES: Record<keyof Calls | keyof Streams, Route> = {
  scene: jsonRoute(z.object({}), (studio) => studio.scene()),
  pick: jsonRoute(z.object({ frame, view, x: fraction, y: fraction }), (studio, params) => studio.pick(params)),
  track: jsonRoute(z.object({ node }), (studio, params) => studio.track(params)),
  pose: jsonRoute(z.object({ node, frame, view }), (studio, params) => studio.pose(params)),
  guides: jsonRoute(z.object({ frame, view }), (studio, params) => studio.guides(params)),
  camera: jsonRoute(z.object({ frame }), (studio, params) => studio.camera(params)),
  saveView: jsonRoute(z.object({ frame, view: freeView }), (studio, params) => studio.saveView(params)),
  save: jsonRoute(z.object({ edits }), (studio, params) => studio.save(params)),
  refine: streamRoute(z.object({ frame, view, edits }), (studio, params, signal) => studio.refine(params, signal)),
  drafts: streamRoute(
    z.object({ frames: z.array(frame), width: z.int().min(1), view, edits }),
    (studio, params, signal) => studio.drafts(params, signal),
  ),
};

export const API_PATHS = new Map(Object.entries(ROUTES).map(([name, route]) => [`/api/${name}`, route]));

export async function handleRoute(
  route: Route,
  studio: Studio,
  request: IncomingMessage,
  response: ServerResponse,
): Promise<void> {
  try {
    await route(studio, await readJson(request), response);
  } catch (error) {
    if (response.destroyed) return;
    sendJson(response, error instanceof InputError ? 400 : 500, {
      problems: problemsOf(error),
    } satisfies ErrorResponse);
  }
}

function jsonRoute<Params>(schema: z.ZodType<Params>, reply: (studio: Studio, params: Params) => unknown): Route {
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
