import { getSystemErrorMap } from "node:util";

/** The system's words for a failed call, without the call and its paths. */
export function systemReason(error: unknown): string {
  const { errno, message } = error as NodeJS.ErrnoException;
  return getSystemErrorMap().get(errno ?? 0)?.[1] ?? message;
}

/** Runs a write to `path`. If the system refuses it, as on a full disk, the error names that file and says why. */
export async function writing<Result>(path: string, write: () => Promise<Result>): Promise<Result> {
  try {
    return await write();
  } catch (error) {
    throw (error as NodeJS.ErrnoException).errno === undefined ? error : writeError(path, error);
  }
}

export function writeError(path: string, cause: unknown): Error {
  return new Error(`${path}: cannot write this: ${systemReason(cause)}.`, { cause });
}
