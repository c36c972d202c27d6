import { type ChildProcessByStdio, spawn } from "node:child_process";
import type { Socket } from "node:net";
import type { Readable } from "node:stream";
import { LOGGED } from "./run.js";

/** Each is a process, so beyond this many the one that has waited longest is ended. */
const MOST_STREAMS = 16;
const open = new Set<FrameStream>();

/** An ffmpeg that decodes frames in order, and waits until they are read. It never keeps Node running, and ends with it. */
export class FrameStream {
  private readonly child: ChildProcessByStdio<null, Readable, null>;
  private readonly chunks: AsyncIterator<Buffer>;
  private rest: Buffer = Buffer.alloc(0);

  /** `next` is the number of the frame that the next read gives. */
  constructor(
    ffmpeg: string,
    args: readonly string[],
    public next: number,
  ) {
    const detached = process.platform !== "win32";
    this.child = spawn(ffmpeg, [...LOGGED, "-threads", "2", ...args], {
      stdio: ["ignore", "pipe", "ignore"],
      detached,
      windowsHide: true,
    });
    this.child.on("error", () => {}); // Its output then ends, which a read reports.
    this.child.unref();
    this.chunks = this.child.stdout[Symbol.asyncIterator]();
    if (open.size >= MOST_STREAMS) open.values().next().value?.close();
    open.add(this);
  }

  get isOpen(): boolean {
    return open.has(this);
  }

  /** Fills `frame`, and tells whether it could. */
  async read(frame: Uint8Array): Promise<boolean> {
    if (!open.delete(this)) return false;
    const output = this.child.stdout as Socket;
    output.ref();
    for (let at = 0; at < frame.length; ) {
      if (this.rest.length === 0) {
        const { value } = await this.chunks.next().catch(() => ({ value: undefined }));
        if (!value) {
          this.close();
          return false;
        }
        this.rest = value;
      }
      const count = this.rest.copy(frame, at);
      [at, this.rest] = [at + count, this.rest.subarray(count)];
    }
    output.unref();
    open.add(this);
    this.next++;
    return true;
  }

  close(): void {
    open.delete(this);
    this.child.stdout.destroy();
    if (this.child.pid !== undefined) this.child.kill("SIGKILL");
  }
}
