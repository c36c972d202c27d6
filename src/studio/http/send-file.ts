import { open } from "node:fs/promises";
import type { IncomingMessage, ServerResponse } from "node:http";
import { pipeline } from "node:stream/promises";

/** Sends a file, or the one range of it that a player asks for in order to seek. Gives false if it cannot be opened. */
export async function sendFile(
  path: string,
  type: string,
  request: IncomingMessage,
  response: ServerResponse,
): Promise<boolean> {
  const file = await open(path).catch(() => undefined);
  if (!file) return false;
  try {
    const { size } = await file.stat();
    const [range, first, last] = /^bytes=(?!-$)(\d*)-(\d*)$/.exec(request.headers.range ?? "") ?? [];
    const start = !range ? 0 : first ? Number(first) : Math.max(0, size - Number(last));
    const end = first && last ? Math.min(Number(last), size - 1) : size - 1;
    if (start > end) response.writeHead(416, { "Content-Range": `bytes */${size}` }).end();
    else {
      const headers = { "Content-Type": type, "Content-Length": end - start + 1, "Accept-Ranges": "bytes" };
      response.writeHead(range ? 206 : 200, {
        ...headers,
        ...(range && { "Content-Range": `bytes ${start}-${end}/${size}` }),
      });
      await pipeline(file.createReadStream({ start, end, autoClose: false }), response);
    }
  } catch {
    response.destroy(); // A player hangs up whenever it seeks.
  } finally {
    await file.close();
  }
  return true;
}
