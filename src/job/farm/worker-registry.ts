import { farmVersion, type WorkerStatus } from "./messages.js";

/** Workers that were started together with the render get this long to show up. */
const GRACE_MS = 2000;

/** The submitter's view of who is working for it. It tells the user, once, of anything that holds the render up. */
export class WorkerRegistry {
  /** The workers that are alive and can render. */
  readyCount = 0;
  private readonly lastHeartbeats = new Map<string, { beat: number; at: number }>();
  private readonly reported = new Set<string>();
  private lastReadyAt = performance.now();
  private hasWarnedEmpty = false;

  constructor(
    private readonly address: string,
    private readonly timeoutMs: number,
    private readonly warn: (message: string) => void,
  ) {}

  /** Throws if there are workers of this version, and none of them can load the scene. */
  update(workers: ReadonlyMap<string, WorkerStatus>, now = performance.now()): void {
    const alive = [...workers].filter(([id, { beat }]) => this.isAlive(id, beat, now));
    for (const [id, status] of alive) this.reportProblem(id, status);
    const peers = alive.map(([, status]) => status).filter(({ version }) => version === farmVersion());
    this.readyCount = peers.filter(({ failure }) => failure === undefined).length;
    if (this.readyCount > 0) {
      this.lastReadyAt = now;
      this.hasWarnedEmpty = false;
    }
    if (now - this.lastReadyAt < GRACE_MS) return;
    if (peers.length > 0) throw new Error(`No worker can load the scene: ${peers[0].failure}`);
    if (this.hasWarnedEmpty) return;
    this.hasWarnedEmpty = true;
    this.warn(`The farm has no workers for this render. Waiting for one: keyray worker --farm ${this.address}`);
  }

  private isAlive(id: string, beat: number, now: number): boolean {
    const last = this.lastHeartbeats.get(id);
    if (last?.beat === beat) return now - last.at < this.timeoutMs;
    this.lastHeartbeats.set(id, { beat, at: now });
    return true;
  }

  private reportProblem(id: string, { name, version, failure }: WorkerStatus): void {
    const isOtherVersion = version !== farmVersion();
    if (this.reported.has(id) || (!isOtherVersion && failure === undefined)) return;
    this.reported.add(id);
    this.warn(
      isOtherVersion
        ? `Worker ${name} runs another version of keyray (${version}, not ${farmVersion()}) and takes no part. Install the same one on both.`
        : `Worker ${name} cannot load the scene: ${failure}`,
    );
  }
}
