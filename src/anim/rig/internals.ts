// How the rest of this layer reaches inside a manager. The manager fills it in, and it is no part of the public API.
import type { Database } from "../database/database.js";
import type { Rig } from "./rig.js";

interface Internals {
  databaseOf(manager: object): Database;
  rigOf(manager: object): Rig;
  /** Gives a second manager of the same database, whose answers come from another kind of rig. */
  withRig(manager: object, compile: (database: Database) => Rig): object;
}

export const internals = {} as Internals;
