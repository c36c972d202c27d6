import { type ChildProcessByStdio, spawn } from "node:child_process";
import type { Readable, Writable } from "node:stream";

const MAX_STDERR_LENGTH = 4000;

export class FfmpegError extends Error {
  constructor(
    message: string,
    /** The end of what it wrote to standard error. */
    readonly stderr: string,
    /** False when the program could not be started at all. */
    readonly started: boolean,
  ) {
    super(stderr ? `${message}:\n${stderr}` : `${message}.`);
  }
}

/** One run of ffmpeg. Whatever takes long is fed through its standard input, so it ends when we do, however we end. */
export class FfmpegProcess {
  private readonly child: ChildProcessByStdio<Writable, null, Readable>;
  /** Settles when it has gone, with the reason if it failed. */
  private readonly ended: Promise<FfmpegError | undefined>;
  private stderr = "";

  constructor(
    private readonly program: string,
    args: readonly string[],
    signal?: AbortSignal,
  ) {
    this.child = spawn(program, args, { stdio: ["pipe", "ignore", "pipe"], signal, killSignal: "SIGKILL" });
    this.child.stderr.setEncoding("utf8").on("data", (text: string) => {
      this.stderr = (this.stderr + text).slice(-MAX_STDERR_LENGTH);
    });
    this.child.stdin.on("error", () => {}); // A broken pipe is reported as the death that caused it.
    this.ended = new Promise((resolve) => {
      this.child.on("error", (error: NodeJS.ErrnoException) => {
        if (this.child.pid === undefined) resolve(this.failure(`could not be started (${error.code})`));
      });
      this.child.on("close", (status, killer) => {
        const how = killer ? `was killed by ${killer}` : `failed with status ${status}`;
        resolve(status === 0 ? undefined : this.failure(how));
      });
    });
  }

  /** Resolves only once the pipe has taken the bytes: this is the back-pressure. */
  async write(bytes: Uint8Array): Promise<void> {
    const broken = await new Promise((resolve) => this.child.stdin.write(bytes, resolve));
    if (broken) throw (await this.ended) ?? this.failure("stopped before the last frame");
  }

  async finish(): Promise<void> {
    this.child.stdin.end();
    const failure = await this.ended;
    if (failure) throw failure;
  }

  async kill(): Promise<void> {
    this.child.stdin.destroy();
    this.child.stderr.destroy();
    if (this.child.pid !== undefined) this.child.kill("SIGKILL");
    await this.ended;
  }

  private failure(how: string): FfmpegError {
    return new FfmpegError(`ffmpeg (${this.program}) ${how}`, this.stderr.trim(), this.child.pid !== undefined);
  }
}
