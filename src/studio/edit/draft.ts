// The scripts as the page shows them: those on disk, with the changes that are not saved yet.
import { randomUUID } from "node:crypto";
import { EventEmitter } from "node:events";
import { basename } from "node:path";
import { InputError } from "../../base/errors.js";
import { fingerprintOf } from "../../base/fingerprint.js";
import { isDataPath, scriptName } from "../../script/data-script.js";
import type { Change, Unsaved } from "../changes.js";
import { problemsOf } from "../problems.js";
import type { Project, Snapshot } from "../project/project.js";
import type { Outcome, Status } from "../protocol.js";
import { SerialQueue } from "../serial-queue.js";
import { someNames } from "../values.js";
import { History, type Move, play, type Step } from "./history.js";
import { Refusal, refuse } from "./refusal.js";
import { replaceFiles } from "./replace-files.js";
import { cannotWriteCode, ScriptTexts } from "./script-texts.js";
import { type Attempt, type Version, versionOf, type Written } from "./version.js";
import { groundOf, outcomeOf, writeChange } from "./write-change.js";

interface Replayed {
  version: Version;
  dropped: Step[];
}

function textsOf({ scripts }: Version, { changed }: ScriptTexts): Pick<Step, "before" | "after"> {
  const old = new ScriptTexts(scripts);
  return { before: new Map([...changed.keys()].map((file) => [file, old.get(file)])), after: changed };
}

/** `load` follows each load from the disk, and `change` all else. */
export class Draft extends EventEmitter<{ load: []; change: [] }> {
  /** This is the last good load, with the unsaved changes. */
  version?: Version;
  /** The load from the disk that `version` stands on. */
  private saved?: Snapshot;
  private notice?: Status["notice"];
  private readonly history = new History();
  private readonly queue = new SerialQueue();

  constructor(private readonly project: Project) {
    super();
    project.on("load", () => this.caughtUp().then(() => this.emit("load"), problemsOf));
  }

  get status(): Pick<Status, "version" | "problems" | "unsaved" | "undo" | "redo" | "notice"> {
    const { project, history, version, notice } = this;
    const files = history.unsaved.flatMap(({ step }) => [...step.before.keys()]);
    return {
      version: version?.id,
      problems: project.errors.length > 0 ? project.errors : (version?.warnings ?? []),
      unsaved: {
        digests: Object.fromEntries([...new Set(files)].map((file) => [file, this.digestOf(file)])),
        steps: history.unsaved.map(({ step, isUndo }) => (isUndo ? [] : step.changes)),
      },
      undo: history.next(true)?.label,
      redo: history.next(false)?.label,
      notice,
    };
  }

  /** Resolves once `version` follows the project's last load. */
  caughtUp(): Promise<void> {
    return this.queue.run(() => this.followDisk());
  }

  change(change: Change, continues?: boolean): Promise<Outcome> {
    return this.editing(async (now) => {
      const written = await this.write(change, now);
      this.record(written, now, [change], continues);
      return outcomeOf(written, now);
    });
  }

  /** A step whose lines the user has since edited is dropped, so that their edit stays and older steps can be reached. */
  undo(isUndo: boolean): Promise<Outcome> {
    return this.editing(async (now) => {
      const step = this.history.next(isUndo) ?? refuse(`there is nothing to ${isUndo ? "undo" : "redo"}`);
      const after = await this.played({ step, isUndo }, now);
      if (!after) {
        this.history.forget([step]);
        refuse(`“${step.label}” cannot be ${isUndo ? "undone" : "redone"}, since the script has been edited there`);
      }
      this.history.moved({ step, isUndo });
      this.show(after);
      return { label: step.label };
    });
  }

  /** Goes back to the files on disk. That can be undone too. */
  revert(): Promise<Outcome> {
    return this.editing(async (now, saved) => {
      const disk = new ScriptTexts(saved.scripts);
      const attempt = await this.attempt(now, (texts) => {
        for (const file of this.unsavedTexts(now).changed.keys()) texts.set(file, disk.get(file));
      });
      this.record({ ...attempt, label: "Revert" }, now, []);
      return { label: "Revert" };
    });
  }

  /** Writes every unsaved change or none. If `change` cannot be made and saved with them, it is not made. */
  save(change?: Change): Promise<{ files: string[]; written?: Written }> {
    const saving = this.editing(async (now, saved) => {
      const written = change && (await this.write(change, now));
      const changed = this.unsavedTexts(written?.after ?? now).changedBytes;
      const module = [...changed.keys()].find(isDataPath);
      if (module) refuse(`${cannotWriteCode(scriptName(module))}. Copy the numbers from the controls into it`);
      replaceFiles(saved.scripts, changed);
      if (change && written) this.record(written, now, [change]);
      this.history.unsaved = [];
      await this.project.refresh();
      await this.followDisk();
      return { files: [...changed.keys()].map((file) => basename(file)), written };
    });
    return saving.catch((error) =>
      Promise.reject(error instanceof Refusal ? new Refusal(error.reason, "saved") : error),
    );
  }

  /** Makes again the changes of an earlier run. In files that have been edited since, only controls can tell if they fit. */
  restore({ digests, steps }: Unsaved): Promise<{ lost: number }> {
    return this.editing(async () => {
      if (JSON.stringify(this.status.unsaved.steps) === JSON.stringify(steps)) return { lost: 0 };
      const isAsItWas =
        this.history.unsaved.length === 0 &&
        Object.entries(digests).every(([file, digest]) => this.digestOf(file) === digest) &&
        steps.every((changes) => changes.length > 0);
      let lost = 0;
      for (const changes of steps) {
        try {
          if (changes.length === 0 || (!isAsItWas && changes[0].type !== "controls")) refuse("it may not fit");
          for (const [index, change] of changes.entries()) {
            const now = this.version as Version;
            this.record(await this.write(change, now), now, [change], index > 0);
          }
        } catch (error) {
          if (!(error instanceof InputError)) throw error;
          lost++;
        }
      }
      return { lost };
    });
  }

  /** Runs edits one at a time, each on the scripts as they are on disk now. */
  private editing<Result>(edit: (now: Version, saved: Snapshot) => Promise<Result>): Promise<Result> {
    return this.queue.run(async () => {
      await this.project.refresh();
      await this.followDisk();
      const { version, saved } = this;
      if (this.project.errors.length > 0 || !version || !saved) refuse("the script has an error. Mend that first");
      return edit(version, saved).finally(() => this.emit("change"));
    });
  }

  private write(change: Change, now: Version): Promise<Written> {
    return writeChange(change, now, (edit) => this.attempt(now, edit));
  }

  private async attempt(now: Version, edit: (texts: ScriptTexts) => void): Promise<Attempt> {
    const texts = new ScriptTexts(now.scripts);
    edit(texts);
    const snapshot = await this.project.snapshotOf(texts.bytes).catch((error) => {
      if (!(error instanceof InputError)) throw error;
      return refuse(`the script would have an error. ${error.problems[0].message.replace(/\.$/, "")}`);
    });
    return { texts, after: versionOf(snapshot) };
  }

  private record(
    { texts, after, label }: Attempt & Outcome,
    now: Version,
    changes: Change[],
    continues?: boolean,
  ): void {
    const ground = changes[0] && groundOf(changes[0], now.scene);
    if (texts.changed.size > 0) this.history.add({ label, ...textsOf(now, texts), changes, ground }, continues);
    this.show(after);
  }

  private show(version: Version): void {
    this.version = version;
    if (this.unsavedTexts(version).changed.size === 0) this.history.unsaved = [];
  }

  /** The texts on disk, edited to be those of a version. */
  private unsavedTexts({ scripts }: Version): ScriptTexts {
    const disk = this.saved?.scripts ?? scripts;
    const [texts, shown] = [new ScriptTexts(disk), new ScriptTexts(scripts)];
    for (const [file, bytes] of scripts)
      if (disk.has(file) && disk.get(file) !== bytes) texts.set(file, shown.get(file));
    return texts;
  }

  /** Makes the unsaved changes again in the files as they now are. Where the two clash, the file wins. */
  private async followDisk(): Promise<void> {
    const { version: saved } = this.project;
    if (!saved || saved === this.saved) return;
    const { version, dropped } = (await this.replayAtOnce(saved)) ?? (await this.replayOneByOne(saved));
    this.saved = saved;
    this.history.forget(dropped);
    this.show(version);
    if (dropped.length === 0) return;
    const labels = someNames([...new Set(dropped.map(({ label }) => label))]);
    this.notice = { id: randomUUID(), text: `The file has been edited in the same place, so it wins over ${labels}.` };
  }

  /** Gives nothing if a step clashes, or if the result does not load, as when both have added the same field. */
  private async replayAtOnce(saved: Snapshot): Promise<Replayed | undefined> {
    const texts = new ScriptTexts(saved.scripts);
    if (!this.history.unsaved.every((move) => play(move, texts))) return undefined;
    const version = texts.changed.size === 0 ? versionOf(saved) : await this.loadIfSound(texts);
    return version && { version, dropped: [] };
  }

  private async replayOneByOne(saved: Snapshot): Promise<Replayed> {
    const replayed: Replayed = { version: versionOf(saved), dropped: [] };
    for (const move of this.history.unsaved) {
      const after = (await this.played(move, replayed.version)) ?? (await this.rewritten(move, replayed.version));
      if (after) replayed.version = after;
      else replayed.dropped.push(move.step);
    }
    return replayed;
  }

  private async played(move: Move, { scripts }: Snapshot): Promise<Version | undefined> {
    const texts = new ScriptTexts(scripts);
    return play(move, texts) ? this.loadIfSound(texts) : undefined;
  }

  /** Lines can clash where values do not, as on a node that has been unfolded. The step is then written afresh. */
  private async rewritten({ step, isUndo }: Move, from: Version): Promise<Version | undefined> {
    try {
      if (isUndo || step.ground === undefined || groundOf(step.changes[0], from.scene) !== step.ground)
        return undefined;
      const texts = new ScriptTexts(from.scripts);
      let now = from;
      for (const change of step.changes) {
        const written = await this.write(change, now);
        for (const [file, text] of written.texts.changed) texts.set(file, text);
        now = written.after;
      }
      Object.assign(step, textsOf(from, texts));
      return now;
    } catch (error) {
      if (error instanceof InputError) return undefined;
      throw error;
    }
  }

  private async loadIfSound(texts: ScriptTexts): Promise<Version | undefined> {
    try {
      return versionOf(await this.project.snapshotOf(texts.bytes));
    } catch (error) {
      if (error instanceof InputError) return undefined;
      throw error;
    }
  }

  private digestOf(file: string): string {
    return fingerprintOf(this.saved?.scripts.get(file));
  }
}
