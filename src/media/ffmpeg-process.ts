import { type ChildProcessByStdio, spawn } from "node:child_process";
import type { Readable, Writable } from "node:stream";

const MAX_STDERR_LENGTH = 4000;
const MAX_STDOUT_LENGTH = 1 << 17;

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
  private readonly child: ChildProcessByStdio<Writable, Readable, Readable>;
  /** Settles when it has gone, with the reason if it failed. */
  private readonly ended: Promise<FfmpegError | undefined>;
  private readonly tails = { stdout: "", stderr: "" };
  private readonly chunks: Buffer[] = [];

  constructor(
    private readonly program: string,
    args: readonly string[],
    signal?: AbortSignal,
    { keepsOutput = false }: { keepsOutput?: boolean } = {},
  ) {
    // In a session of its own, it is spared the hangup that a closing terminal sends to a render under `nohup`.
    const detached = process.platform !== "win32";
    this.child = spawn(program, args, { signal, killSignal: "SIGKILL", detached, windowsHide: true });
    this.child.stdout.on("data", (bytes: Buffer) => {
      if (keepsOutput) this.chunks.push(bytes);
      else this.tails.stdout = (this.tails.stdout + bytes).slice(-MAX_STDOUT_LENGTH);
    });
    this.child.stderr.setEncoding("utf8").on("data", (text: string) => {
      this.tails.stderr = (this.tails.stderr + text).slice(-MAX_STDERR_LENGTH);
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

  /** The end of what it has printed. */
  get stdout(): string {
    return this.tails.stdout;
  }

  /** With `keepsOutput`, all that it has written to standard output. */
  get output(): Buffer {
    return Buffer.concat(this.chunks);
  }

  get stderr(): string {
    return this.tails.stderr.trim();
  }

  /** Throws, with the name of its output, if it found the disk full. ffmpeg may name no file, and may exit with 0. */
  checkDisk(output: string): void {
    const [reason] = this.stderr.match(/No space left on device|Disk quota exceeded/i) ?? [];
    if (reason) throw new Error(`${output}: cannot write this: ${reason.toLowerCase()}.`);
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
    this.child.stdout.destroy();
    this.child.stderr.destroy();
    if (this.child.pid !== undefined) this.child.kill("SIGKILL");
    await this.ended;
  }

  private failure(how: string): FfmpegError {
    return new FfmpegError(`ffmpeg (${this.program}) ${how}`, this.stderr, this.child.pid !== undefined);
  }
}

export async function outputOf(program: string, args: readonly string[]): Promise<string> {
  const run = new FfmpegProcess(program, args);
  await run.finish();
  return run.stdout;
}
