import { InputError } from "../../base/errors.js";
import {
  type Calls,
  type ErrorResponse,
  type Header,
  LENGTH_BYTES,
  type PreviewInfo,
  type Streams,
} from "../protocol.js";
import { streamSlot } from "./shared-connections.js";
import { state } from "./state.js";

async function post(name: string, body: object, signal?: AbortSignal): Promise<Response> {
  const headers = { "Content-Type": "application/json" };
  const response = await fetch(`api/${name}`, {
    method: "POST",
    headers,
    body: JSON.stringify({ ...body, script: state.status?.script }),
    signal,
  });
  if (response.ok) return response;
  const { problems }: ErrorResponse = await response.json();
  throw new InputError(problems);
}

export async function callApi<Name extends keyof Calls>(
  name: Name,
  body: Calls[Name]["request"],
): Promise<Calls[Name]["response"]> {
  return (await post(name, body)).json();
}

interface StreamedPicture {
  info: PreviewInfo;
  pixels: Uint8ClampedArray<ArrayBuffer>;
}

export async function* pictures<Name extends keyof Streams>(
  name: Name,
  body: Streams[Name],
  signal?: AbortSignal,
): AsyncGenerator<StreamedPicture> {
  const release = await streamSlot(signal);
  try {
    const stream = (await post(name, body, signal)).body;
    if (stream) yield* readPictures(stream, signal);
  } finally {
    release();
  }
}

async function* readPictures(
  stream: ReadableStream<Uint8Array>,
  signal?: AbortSignal,
): AsyncGenerator<StreamedPicture> {
  const take = byteTaker(stream);
  for (let length = await take(LENGTH_BYTES); length; length = await take(LENGTH_BYTES)) {
    const json = await take(new DataView(length.buffer).getUint32(0));
    const header: Header = JSON.parse(new TextDecoder().decode(json));
    if ("problems" in header) throw new InputError(header.problems);
    const pixels = await take(4 * header.caption.width * header.caption.height);
    signal?.throwIfAborted();
    if (pixels) yield { info: header.caption, pixels };
  }
}

/** Gives exactly as many bytes as are asked for, or nothing at the stream's end. */
function byteTaker(
  stream: ReadableStream<Uint8Array>,
): (count: number) => Promise<Uint8ClampedArray<ArrayBuffer> | undefined> {
  const reader = stream.getReader();
  let rest: Uint8Array = new Uint8Array();
  return async (count) => {
    const bytes = new Uint8ClampedArray(count);
    for (let filled = 0; filled < count; ) {
      if (rest.length === 0) {
        const { value } = await reader.read();
        if (!value) return undefined;
        rest = value;
      }
      const part = rest.subarray(0, count - filled);
      bytes.set(part, filled);
      filled += part.length;
      rest = rest.subarray(part.length);
    }
    return bytes;
  };
}

export interface Repeatable {
  (): Promise<void>;
  /** Resolves once it is neither running nor wanted. */
  idle(): Promise<void>;
}

/** Wraps a task so that it never runs twice at once, and runs once more if it was wanted meanwhile. */
export function newestOnly(task: () => Promise<void>): Repeatable {
  let running = Promise.resolve();
  let [isRunning, isWanted] = [false, false];
  async function run(): Promise<void> {
    isRunning = true;
    while (isWanted) {
      isWanted = false;
      await task().catch(console.warn);
    }
    isRunning = false;
  }
  function want(): Promise<void> {
    isWanted = true;
    if (!isRunning) running = run();
    return running;
  }
  return Object.assign(want, { idle: () => running });
}
