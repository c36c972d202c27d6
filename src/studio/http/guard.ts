// Any web page can send requests to a loopback port, or point a name of its own at it. These rules let only ours in.
import type { IncomingMessage } from "node:http";

/** Our own host may have any port, so that a tunnel works. */
const OWN_HOST = /^(127\.0\.0\.1|localhost|\[::1\])(:\d{1,5})?$/i;

export const SAFETY_HEADERS = {
  "Content-Security-Policy":
    "default-src 'none'; script-src 'self'; style-src 'self'; img-src 'self'; media-src 'self'; connect-src 'self'; base-uri 'none'; form-action 'none'; frame-ancestors 'none'",
  "Cross-Origin-Resource-Policy": "same-origin",
  "X-Content-Type-Options": "nosniff",
  "Cache-Control": "no-store",
};

/** Browsers name the origin of every POST, so one without it does not come from the page. */
export function isFromOwnPage({ method, headers: { host = "", origin } }: IncomingMessage): boolean {
  if (!OWN_HOST.test(host)) return false;
  return origin === undefined ? method === "GET" : origin === `http://${host.toLowerCase()}`;
}
