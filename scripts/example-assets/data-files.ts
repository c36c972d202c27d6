// The made-up data of the manual's films and of the examples.
import sharp from "sharp";
import { noise } from "../../src/expression/numeric.js";

/** Each flavour's colour, and its sales in the first, the middle and the last year. */
const FLAVOURS: [name: string, color: string, ...sales: number[]][] = [
  ["Vanilla", "#f7e7b4", 52, 60, 58],
  ["Chocolate", "#b9784f", 44, 71, 74],
  ["Strawberry", "#ff7a95", 37, 40, 66],
  ["Mint", "#7fe0c3", 30, 22, 35],
  ["Coffee", "#cfa98a", 24, 47, 42],
  ["Lemon", "#ffe45c", 19, 30, 27],
  ["Blueberry", "#8f9bff", 14, 15, 50],
  ["Mango", "#ffb13d", 10, 35, 83],
  ["Salted caramel", "#f08a4b", 6, 54, 92],
  ["Pistachio", "#b5dd6b", 4, 30, 112],
];

export function flavoursCsv(): string {
  const years = Array.from({ length: 13 }, (_, i) => 2013 + i);
  const rows = FLAVOURS.map(([name, color, first, middle, last], flavour) => {
    const sales = years.map((_, year) => {
      const x = (2 * year) / (years.length - 1) - 1;
      const trend = middle + (x * (last - first)) / 2 + x * x * ((first + last) / 2 - middle);
      return Math.round(1000 * trend * (1 + 0.07 * noise(11.3 * flavour + year / 2.5)));
    });
    return [name, color, ...sales];
  });
  return [["Name", "Color", ...years], ...rows, []].join("\n");
}

/** A face-centred cubic crystal of 500 atoms, through which a pulse spreads from one corner. */
export function atomsCsv(steps: number): string {
  const lines = ["id,step,x,y,z,energy"];
  const cells = Array.from({ length: 1000 }, (_, i) => [i % 10, Math.floor(i / 10) % 10, Math.floor(i / 100)]);
  const sites = cells.filter(([x, y, z]) => (x + y + z) % 2 === 0);
  for (let step = 0; step < steps; step++) {
    for (const [id, site] of sites.entries()) {
      const away = site.map((each) => each - 10);
      const distance = Math.hypot(...away);
      const pulse = Math.exp(-(((distance - (15 * step) / (steps - 1)) / 2.5) ** 2));
      const place = site.map((each, axis) => (each - 4.5 + (0.8 * pulse * away[axis]) / distance) / 2);
      lines.push([id, step, ...[...place, pulse].map((value) => Number(value.toFixed(2)))].join());
    }
  }
  return `${lines.join("\n")}\n`;
}

/** An island's heights, in 16 bits. */
export function islandPng(): Promise<Buffer> {
  const side = 128;
  const heights = Uint16Array.from({ length: side * side }, (_, i) => {
    const [x, y] = [(2 * (i % side)) / side - 1, (2 * Math.floor(i / side)) / side - 1];
    let ridges = 0;
    for (let wave = 0; wave < 24; wave++) {
      const [angle, frequency] = [2.4 * wave, 2 * 1.12 ** wave];
      ridges += noise(frequency * (x * Math.cos(angle) + y * Math.sin(angle)) + 31 * wave) / frequency;
    }
    const height = Math.max(0, 1 - x * x - y * y) ** 1.5 * (0.75 + 0.75 * ridges);
    return 65_535 * Math.min(Math.max(height, 0), 1);
  });
  return sharp(heights, { raw: { width: side, height: side, channels: 1 } })
    .toColourspace("grey16")
    .png({ compressionLevel: 9 })
    .toBuffer();
}
