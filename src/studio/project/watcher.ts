import { type FSWatcher, realpathSync, watch } from "node:fs";
import { dirname } from "node:path";

/** An editor's save is several events in a row. */
const SETTLE_MS = 10;
/** Network drives, containers and folders that do not exist yet give no events. */
const POLL_MS = 500;

/** Calls back whenever some files may have changed. It watches their folders, since many editors save by renaming. */
export class Watcher {
  private watchers: FSWatcher[] = [];
  private settling?: NodeJS.Timeout;
  private readonly polling: NodeJS.Timeout;
  private isClosed = false;

  constructor(private readonly onChange: () => void) {
    this.polling = setInterval(onChange, POLL_MS);
  }

  follow(paths: Iterable<string>): void {
    const earlier = this.watchers;
    const folders = new Set([...paths].flatMap((path) => [dirname(path), dirname(linkTarget(path))]));
    this.watchers = this.isClosed ? [] : [...folders].flatMap((folder) => this.watchFolder(folder));
    for (const watcher of earlier) watcher.close();
  }

  close(): void {
    this.isClosed = true;
    this.follow([]);
    clearInterval(this.polling);
    clearTimeout(this.settling);
  }

  private watchFolder(folder: string): FSWatcher[] {
    const settle = (): void => {
      clearTimeout(this.settling);
      this.settling = setTimeout(this.onChange, SETTLE_MS);
    };
    try {
      // On Windows, watching a folder by a short name such as RUNNER~1 can crash Node.
      return [watch(realpathSync.native(folder), settle).on("error", settle)];
    } catch {
      return []; // Polling covers it.
    }
  }
}

function linkTarget(path: string): string {
  try {
    return realpathSync(path);
  } catch {
    return path;
  }
}
