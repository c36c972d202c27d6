import { once } from "node:events";
import { readFileSync } from "node:fs";
import { createServer, type IncomingMessage, type Server, type ServerResponse } from "node:http";
import { InputError } from "../../base/errors.js";
import { systemReason } from "../../base/file-errors.js";
import { builtFile } from "../../render/load-kernel.js";
import type { Status } from "../protocol.js";
import type { Studio } from "../studio.js";
import { API_PATHS, handleRoute } from "./api.js";
import { isFromOwnPage, SAFETY_HEADERS } from "./guard.js";
import { sendFile } from "./send-file.js";

export const LOOPBACK = "127.0.0.1";
/** The port is the same each time, so that a page that was left open finds the next studio. */
const DEFAULT_PORT = 5397;

/** These, the mix and the film are all the files that are served. No request's path ever reaches the disk. */
const PAGE = [
  ["/", "index.html", "text/html; charset=utf-8"],
  ["/main.js", "main.js", "text/javascript; charset=utf-8"],
  ["/style.css", "style.css", "text/css; charset=utf-8"],
  ["/icon.svg", "icon.svg", "image/svg+xml"],
];

/** Starts the server. With no port, it takes the usual one, or any that is free. */
export async function serve(studio: Studio, port?: number): Promise<Server> {
  const files = new Map(
    PAGE.map(([path, name, type]) => [path, { type, bytes: readFileSync(builtFile(`studio/page/${name}`)) }]),
  );
  const server = createServer((request, response) => {
    for (const [name, value] of Object.entries(SAFETY_HEADERS)) response.setHeader(name, value);
    if (!isFromOwnPage(request)) return refuse(response, 403, "The studio answers only its own page, on localhost.");
    const [path] = (request.url ?? "").split("?");
    const [file, route] = [files.get(path), API_PATHS.get(path)];
    if (request.method === "POST" && route) void handleRoute(route, studio, request, response);
    else if (request.method === "GET" && path === "/api/status") streamStatus(studio, response);
    else if (request.method === "GET" && path === "/api/mix")
      void sendMedia(studio.mix.file, "audio/wav", request, response);
    else if (request.method === "GET" && path === "/api/film")
      void sendMedia(studio.film.file, "video/mp4", request, response);
    else if (request.method === "GET" && file) response.writeHead(200, { "Content-Type": file.type }).end(file.bytes);
    else refuse(response, 404, "There is nothing here.");
  });
  const listen = (at: number): Promise<unknown> => once(server.listen(at, LOOPBACK), "listening");
  await listen(port ?? DEFAULT_PORT).catch((error) => {
    if (port === undefined) return listen(0);
    throw new InputError(`Port ${port} cannot be used: ${systemReason(error)}. Give another --port.`);
  });
  return server;
}

async function sendMedia(
  path: string | undefined,
  type: string,
  request: IncomingMessage,
  response: ServerResponse,
): Promise<void> {
  if (!path || !(await sendFile(path, type, request, response))) refuse(response, 404, "There is nothing here yet.");
}

function refuse(response: ServerResponse, status: number, reason: string): void {
  response.writeHead(status, { "Content-Type": "text/plain; charset=utf-8" }).end(`${reason}\n`);
}

/** Sends the studio's status now and whenever it changes, as server-sent events. */
function streamStatus(studio: Studio, response: ServerResponse): void {
  const send = (status: Status): void => void response.write(`data: ${JSON.stringify(status)}\n\n`);
  response.writeHead(200, { "Content-Type": "text/event-stream" }).write("retry: 1000\n");
  send(studio.status);
  studio.on("status", send);
  response.on("close", () => studio.off("status", send));
}
