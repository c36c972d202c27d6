import { isIP } from "node:net";
import { InputError } from "../../base/errors.js";
import { Redis, type RedisOptions } from "./clients.js";
import { unlessAborted } from "./waiting.js";

const CONNECT_TIMEOUT_MS = 8000;
const MAX_RETRY_MS = 2000;

export interface Connection {
  redis: Redis;
  /** The URL without its user and password: the only form that may be printed. */
  address: string;
}

export function parseFarmUrl(text: string): { options: RedisOptions; address: string } {
  try {
    const { protocol, host, hostname, port, username, password, pathname, search, hash } = new URL(text);
    if (/^rediss?:$/.test(protocol) && hostname && /^\/?\d*$/.test(pathname) && !search && !hash) {
      const name = hostname.replace(/^\[|\]$/g, "");
      const options = {
        host: name,
        port: Number(port || 6379),
        db: Number(pathname.slice(1)),
        username: decodeURIComponent(username) || undefined,
        password: decodeURIComponent(password) || undefined,
        // A hosted Redis tells its customers apart by the server name, which may not be an IP address.
        tls: protocol === "rediss:" ? (isIP(name) ? {} : { servername: name }) : undefined,
      };
      return { options, address: `${protocol}//${host}${pathname}` };
    }
  } catch {
    // The parser's own error would quote the password.
  }
  throw new InputError(
    "Write the farm's URL as redis://[USER:PASSWORD@]HOST[:PORT][/DATABASE], or with rediss:// for TLS. " +
      "In a password, write # / ? % as %23 %2F %3F %25.",
  );
}

/** Fails if Redis does not answer now. If it goes away later, commands wait until it is back. */
export async function connect(url: string, warn: (message: string) => void, signal: AbortSignal): Promise<Connection> {
  const { options, address } = parseFarmUrl(url);
  let state: "new" | "up" | "away" = "new";
  let firstError: Error | undefined;
  const redis = new Redis({
    ...options,
    lazyConnect: true,
    maxRetriesPerRequest: null,
    keepAlive: 10_000,
    disconnectTimeout: 100,
    retryStrategy: (attempt) => (state === "new" ? null : Math.min(100 * attempt, MAX_RETRY_MS)),
  });
  redis.on("error", (error) => {
    firstError ??= error;
  });
  try {
    await unlessAborted(redis.connect(), signal, CONNECT_TIMEOUT_MS);
    if (firstError) throw firstError; // A database that does not exist is reported, yet the connection goes ahead.
  } catch (error) {
    redis.disconnect();
    signal.throwIfAborted();
    const { message, code } = (firstError ?? error) as NodeJS.ErrnoException;
    const reason = (message || code)?.replace(/\.$/, "");
    throw new Error(`Cannot reach the farm's Redis at ${address}: ${reason}. Check that it runs, and check the URL.`);
  }
  if (await isCluster(redis, signal)) {
    redis.disconnect();
    throw new InputError(
      `The Redis at ${address} is a cluster, which a farm cannot use. Use one with cluster mode off.`,
    );
  }
  state = "up";
  redis.on("reconnecting", () => {
    if (state === "up") warn(`Lost Redis at ${address}. Waiting for it.`);
    state = "away";
  });
  redis.on("ready", () => {
    if (state === "away") warn(`Redis at ${address} is back.`);
    state = "up";
  });
  return { redis, address };
}

/** A cluster refuses a command whose keys lie in different slots. Some hosts hide their clusters from `INFO`, but not from this. */
async function isCluster(redis: Redis, signal: AbortSignal): Promise<boolean> {
  const asked = unlessAborted(redis.exists("keyray:a", "keyray:b"), signal, CONNECT_TIMEOUT_MS);
  return asked.then(
    () => false,
    (error: Error) => /^(CROSSSLOT|CLUSTERDOWN|MOVED)/.test(error.message),
  );
}
