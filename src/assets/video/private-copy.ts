// ffmpeg must seek in a file. The user's own may be saved again during a render, and a farm's worker has only its bytes.
import { randomUUID } from "node:crypto";
import { closeSync, existsSync, openSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { writing } from "../../base/file-errors.js";

const named = new Set<string>();

const copies = new FinalizationRegistry<{ descriptor: number; path: string }>(({ descriptor, path }) => {
  closeSync(descriptor);
  if (named.delete(path)) rmSync(path, { force: true });
});

function removeAll(): void {
  for (const path of named) rmSync(path, { force: true });
}

/** A temporary file that ends with this object or the process. On Linux it has no name, so not even a kill leaves it. */
export class PrivateCopy {
  private constructor(
    readonly path: string,
    private readonly descriptor: number,
  ) {
    copies.register(this, { descriptor, path });
  }

  static async create(): Promise<PrivateCopy> {
    const path = join(tmpdir(), `keyray-${randomUUID()}`);
    const descriptor = await writing(path, async () => openSync(path, "wx", 0o600));
    const nameless = `/proc/${process.pid}/fd/${descriptor}`;
    if (existsSync(nameless)) {
      rmSync(path);
      return new PrivateCopy(nameless, descriptor);
    }
    if (!process.listeners("exit").includes(removeAll)) process.on("exit", removeAll);
    named.add(path);
    return new PrivateCopy(path, descriptor);
  }

  append(bytes: Uint8Array): Promise<void> {
    return writing(tmpdir(), async () => writeFileSync(this.descriptor, bytes));
  }
}
