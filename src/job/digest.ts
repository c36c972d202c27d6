import { createHash } from "node:crypto";

/** SHA-256, in hexadecimal. */
export function digest(content: string | NodeJS.ArrayBufferView): string {
  return createHash("sha256").update(content).digest("hex");
}
