// What can be undone and redone, and which of it is not on disk yet. It knows texts, and nothing of what they say.
import type { Change } from "../changes.js";
import { merge } from "./merge.js";
import type { ScriptTexts, Texts } from "./script-texts.js";

export interface Step {
  label: string;
  /** These hold only the files that it changed. */
  before: Texts;
  after: Texts;
  changes: Change[];
  /** What the script gave, before the step, for the values that it changed. */
  ground?: string;
}

/** A step, made or taken back. */
export interface Move {
  step: Step;
  isUndo: boolean;
}

/** The oldest steps are forgotten once their texts have this many letters together. */
const MAX_LETTERS = 100e6;

/** Makes a move in texts that may have been edited since. It changes nothing, and gives false, if that cannot be done. */
export function play({ step, isUndo }: Move, texts: ScriptTexts): boolean {
  const [from, to] = isUndo ? [step.after, step.before] : [step.before, step.after];
  const merged = new Map<string, string>();
  for (const [file, base] of from) {
    const text = texts.has(file) ? merge(base, to.get(file) ?? base, texts.get(file)) : undefined;
    if (text === undefined) return false;
    merged.set(file, text);
  }
  for (const [file, text] of merged) texts.set(file, text);
  return true;
}

export class History {
  /** The moves that lead from the texts on disk to those that are shown. */
  unsaved: Move[] = [];
  private undos: Step[] = [];
  private redos: Step[] = [];

  next(isUndo: boolean): Step | undefined {
    return (isUndo ? this.undos : this.redos).at(-1);
  }

  /** If it `continues` the last step, and that is not saved, the two become one. */
  add(step: Step, continues = false): void {
    const last = this.undos.at(-1);
    this.redos = [];
    if (continues && last && this.unsaved.at(-1)?.step === last && last.label === step.label && leadsTo(last, step)) {
      Object.assign(last, { after: step.after, changes: [...last.changes, ...step.changes] });
      return;
    }
    this.undos.push(step);
    this.unsaved.push({ step, isUndo: false });
    let letters = 0;
    const tooOld = this.undos.findLastIndex(({ before, after }) => {
      for (const text of [...before.values(), ...after.values()]) letters += text.length;
      return letters > MAX_LETTERS;
    });
    this.undos.splice(0, Math.min(tooOld + 1, this.undos.length - 1));
  }

  /** Notes that the `next` step has been undone or redone. */
  moved(move: Move): void {
    (move.isUndo ? this.undos : this.redos).pop();
    (move.isUndo ? this.redos : this.undos).push(move.step);
    if (this.unsaved.at(-1)?.step === move.step) this.unsaved.pop();
    else this.unsaved.push(move);
  }

  forget(steps: readonly Step[]): void {
    this.unsaved = this.unsaved.filter(({ step }) => !steps.includes(step));
    this.undos = this.undos.filter((step) => !steps.includes(step));
    this.redos = this.redos.filter((step) => !steps.includes(step));
  }
}

/** It is false if the user's own editor came between them, whose edit must not be undone with them. */
const leadsTo = ({ after }: Step, { before }: Step): boolean =>
  after.size === before.size && [...after].every(([file, text]) => before.get(file) === text);
