// A browser opens only six connections to a host, and a stream of events never ends. So all tabs share one: the tab
// that holds a lock listens for the rest, and when it closes another takes over.
import type { Status } from "../protocol.js";

/** The server's newest status, or null while it cannot be reached. */
type News = Status | null;

const NAME = "keyray-status";
const NEWCOMER = "newcomer";

export function followStatus(onNews: (news: News) => void): void {
  const tabs = new BroadcastChannel(NAME);
  /** Only the tab that listens keeps the newest status. */
  let newest: News | undefined;
  tabs.addEventListener("message", ({ data }: MessageEvent<News | typeof NEWCOMER>) => {
    if (data !== NEWCOMER) onNews(data);
    else if (newest !== undefined) tabs.postMessage(newest);
  });
  tabs.postMessage(NEWCOMER);

  function share(news: News): void {
    newest = news;
    onNews(news);
    tabs.postMessage(news);
  }
  void navigator.locks.request(NAME, () => {
    const events = new EventSource("api/status");
    events.addEventListener("message", ({ data }) => share(JSON.parse(data)));
    events.addEventListener("error", () => share(null));
    return new Promise(() => {});
  });
}

const MAX_STREAMS = 3;

/** Waits until few enough streams of pictures run, in all tabs, to leave connections for the rest. Call the result to end. */
export function streamSlot(signal?: AbortSignal): Promise<() => void> {
  const chosen = new AbortController();
  const waiting = signal ? AbortSignal.any([signal, chosen.signal]) : chosen.signal;
  return new Promise((resolve, reject) => {
    for (let slot = 0; slot < MAX_STREAMS; slot++) {
      const hold = (): Promise<void> | undefined => {
        if (chosen.signal.aborted) return undefined;
        return new Promise((release) => {
          resolve(release);
          chosen.abort();
        });
      };
      navigator.locks.request(`keyray-stream-${slot}`, { signal: waiting }, hold).catch(reject);
    }
  });
}
