// Drives the studio's page, as a hand on the mouse would.
import { expect } from "vitest";
import { PATIENCE } from "../support/keyray.js";

export const eventually = (read) => expect.poll(read, PATIENCE);

export function driverOf(page) {
  // Playwright's own selectors take several messages for each question, and these are asked very often.
  const ask = (selector, task, argument) =>
    page.evaluate(
      `(${task})([...document.querySelectorAll(${JSON.stringify(selector)})], ${JSON.stringify(argument)})`,
    );
  const text = (selector) => ask(selector, (all) => all.map(({ textContent }) => textContent).join("|"));
  async function pointIn(selector, x = 0.5, y = 0.5) {
    let box = null;
    await eventually(async () => {
      box = await ask(selector, ([first]) => first?.getBoundingClientRect().toJSON());
      return box?.width;
    }).toBeGreaterThan(0);
    return [box.x + x * box.width, box.y + y * box.height];
  }
  async function drag(from, to) {
    await page.mouse.move(...from);
    await page.mouse.down();
    await page.mouse.move(...to, { steps: 2 });
    await page.mouse.up();
  }
  return {
    text,
    pointIn,
    drag,
    /** A hand follows a button that moves as the mouse comes to it. */
    async click(selector) {
      let [point, next] = [[], await pointIn(selector)];
      while (String(point) !== String(next)) {
        point = next;
        await page.mouse.move(...point);
        next = await pointIn(selector);
      }
      await page.mouse.down();
      await page.mouse.up();
    },
    async dragBy(selector, right, down) {
      const [x, y] = await pointIn(selector);
      await drag([x, y], [x + right, y + down]);
    },
    /** A frame in a lane of the timeline, or in a row of the dope sheet by its number. */
    frameIn: (lane, frame) =>
      page.evaluate(
        ([lane, frame]) => {
          const { origin, perFrame } = document.querySelector("#timeline").dataset;
          const { left } = document.querySelector("#timeline").getBoundingClientRect();
          const { top, bottom } = document.querySelector(lane >= 0 ? "#sheet-rows" : lane).getBoundingClientRect();
          return [left + Number(origin) + frame * perFrame, lane >= 0 ? top + 24 * lane + 12 : bottom - 8];
        },
        [lane, frame],
      ),
    frame: () => ask("#picture", ([canvas]) => Number(canvas.dataset.frame)),
    value: (label) => ask(`[aria-label="${label}"]`, ([input]) => input?.value),
    /** Waits until there are this many unsaved changes, and the page has nothing more to ask about them. */
    async unsaved(count) {
      await eventually(() => text("#unsaved")).toMatch(count ? `${count} unsaved` : /^$/);
      await eventually(() => ask("body", ([{ ariaBusy }]) => ariaBusy)).not.toBe("true");
    },
    /** The channels that are lit at a pixel of a picture of 120 by 60, such as "r" or "rgb". */
    hueAt: (x, y) =>
      ask(
        "#picture",
        ([canvas], [x, y]) => {
          const scale = canvas.width / 120;
          const { data } = canvas.getContext("2d").getImageData(x * scale, y * scale, 1, 1);
          return [..."rgb"].filter((_, channel) => data[channel] > 100).join("");
        },
        [x, y],
      ),
  };
}
