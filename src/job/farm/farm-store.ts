// The one place that knows what the farm keeps in Redis:
//   keyray:renders     the set of render IDs
//   keyray:ID:order    the RenderSpec. It expires unless its submitter renews it, and then the rest is deleted.
//   keyray:ID:workers  each worker's WorkerStatus
//   keyray:ID:wanted   the chunks of files that some worker lacks;  keyray:ID:chunks  their bytes
//   keyray:ID:runs     the frames that each run still has to give, as FIRST-LAST. Only the submitter writes it.
//   keyray:ID:frames   finished frames that the submitter has not yet taken
//   keyray:ID:*        the rest is BullMQ's queue, with a job for each run
import type { FrameRange } from "../frame-range.js";
import type { Redis } from "./clients.js";
import { parseStatus, type WorkerStatus } from "./messages.js";
import type { Run } from "./run-plan.js";

const PREFIX = "keyray";
const RENDERS = `${PREFIX}:renders`;
const RENDER_ID = /^[0-9a-f]+$/;
const LEASE_SECONDS = 60;
const SET_WHILE_PUBLISHED = `if redis.call("exists", KEYS[1]) == 1 then redis.call("hset", KEYS[2], ARGV[1], ARGV[2]) end`;

export interface QueuedRun {
  /** Its id. */
  run: number;
}

/** The renders whose submitters are alive. What the others left behind is deleted. */
export async function liveRenders(redis: Redis): Promise<string[]> {
  const live: string[] = [];
  for (const id of (await redis.smembers(RENDERS)).filter((id) => RENDER_ID.test(id))) {
    if (!(await new FarmStore(redis, id).deleteIfWithdrawn())) live.push(id);
  }
  return live;
}

/** One render's keys in Redis, which its submitter and its workers share. */
export class FarmStore {
  constructor(
    private readonly redis: Redis,
    /** Also the name of its queue. */
    readonly id: string,
  ) {}

  get queueOptions(): { connection: Redis; prefix: string } {
    return { connection: this.redis, prefix: PREFIX };
  }

  /** Renews the spec's lease, or publishes it anew. */
  async publish(spec: string): Promise<void> {
    if (!(await this.redis.expire(this.key("order"), LEASE_SECONDS))) {
      await this.redis.set(this.key("order"), spec, "EX", LEASE_SECONDS);
    }
    await this.redis.sadd(RENDERS, this.id);
  }

  spec(): Promise<string | null> {
    return this.redis.get(this.key("order"));
  }

  async withdraw(): Promise<void> {
    await this.redis.del(this.key("order"));
  }

  async deleteIfWithdrawn(): Promise<boolean> {
    if (await this.redis.exists(this.key("order"))) return false;
    for await (const keys of this.redis.scanStream({ match: this.key("*"), count: 1000 })) {
      if (keys.length > 0) await this.redis.unlink(keys);
    }
    await this.redis.srem(RENDERS, this.id);
    return true;
  }

  reportStatus(worker: string, status: WorkerStatus): Promise<void> {
    return this.setWhilePublished("workers", worker, JSON.stringify(status));
  }

  async leave(worker: string): Promise<void> {
    await this.redis.hdel(this.key("workers"), worker);
  }

  async workers(): Promise<Map<string, WorkerStatus>> {
    const entries = Object.entries(await this.redis.hgetall(this.key("workers")));
    return new Map(entries.map(([worker, status]) => [worker, parseStatus(status)]));
  }

  async requestChunks(chunks: string[]): Promise<void> {
    if (chunks.length > 0) await this.redis.sadd(this.key("wanted"), chunks);
  }

  /** The next chunk that is wanted and has not been sent. */
  async nextRequestedChunk(): Promise<string | null> {
    for (;;) {
      const chunk = await this.redis.spop(this.key("wanted"));
      if (chunk === null || !(await this.redis.hexists(this.key("chunks"), chunk))) return chunk;
    }
  }

  putChunk(chunk: string, bytes: Uint8Array): Promise<void> {
    return this.setWhilePublished("chunks", chunk, asBuffer(bytes));
  }

  chunk(chunk: string): Promise<Buffer | null> {
    return this.redis.hgetBuffer(this.key("chunks"), chunk);
  }

  putFrame(frame: number, image: Uint8Array): Promise<void> {
    return this.setWhilePublished("frames", String(frame), asBuffer(image));
  }

  frame(frame: number): Promise<Buffer | null> {
    return this.redis.hgetBuffer(this.key("frames"), String(frame));
  }

  async waitingFrames(): Promise<number[]> {
    return (await this.redis.hkeys(this.key("frames"))).map(Number);
  }

  async dropFrame(frame: number): Promise<void> {
    await this.redis.hdel(this.key("frames"), String(frame));
  }

  /** A run with no frames left is deleted. */
  async putRun({ id, first, last }: Run): Promise<void> {
    if (first > last) await this.redis.hdel(this.key("runs"), String(id));
    else await this.setWhilePublished("runs", String(id), `${first}-${last}`);
  }

  async run(id: number): Promise<FrameRange | undefined> {
    const ends = (await this.redis.hget(this.key("runs"), String(id)))?.split("-");
    return ends && [Number(ends[0]), Number(ends[1])];
  }

  async endRuns(): Promise<void> {
    await this.redis.del(this.key("runs"));
  }

  private async setWhilePublished(name: string, field: string, value: string | Buffer): Promise<void> {
    await this.redis.eval(SET_WHILE_PUBLISHED, 2, this.key("order"), this.key(name), field, value);
  }

  private key(name: string): string {
    return `${PREFIX}:${this.id}:${name}`;
  }
}

const asBuffer = (bytes: Uint8Array): Buffer => Buffer.from(bytes.buffer, bytes.byteOffset, bytes.byteLength);
