import { InputError } from "../../base/errors.js";

/** A change that is not made. `reason` is a clause, with no full stop. */
export class Refusal extends InputError {
  constructor(
    readonly reason: string,
    verb: "changed" | "saved" = "changed",
  ) {
    super(`Nothing was ${verb}: ${reason}.`);
  }
}

export function refuse(reason: string): never {
  throw new Refusal(reason);
}
