// A phone on a table, which is plain so that the video's share of the time is large, and a long page of small type for its screen.
import sharp from "sharp";

export const PHONE = `size: 720p
duration: 4s
materials:
  screen: { color: black, roughness: 0.08, specular: 0.4, emissionTexture: page.png }
  metal: { color: "#8a8f99", metallic: 1, roughness: 0.35 }
nodes:
  eye: { camera: { fov: 26 }, translate: [0.4, 1.5, 4.3], lookAt: [0, 0.8, 0] }
  table: { plane: { size: 40 }, material: { color: "#3a3f4a", specular: 0 } }
  phone:
    translate: [0, 0.83, 0]
    keys: [{ at: 0, rotate: [-6, -24, 0], ease: sine-in-out }, { at: 4s, rotate: [-6, 18, 0] }]
    children:
      body: { box: { size: [0.79, 1.63, 0.08], round: 0.038 }, material: metal }
      glass: { rectangle: { size: [0.72, 1.56], round: 0.04 }, translate: [0, 0, 0.041], material: screen }
`;

const COLORS = ["#e5484d", "#30a46c", "#3e63dd", "#f5a524"];

/** It is 1080 wide, and taller than a screen, so that it can scroll. */
export function screenPage(): Promise<Buffer> {
  const rows = Array.from({ length: 16 }, (_, row) => {
    const y = 40 + 196 * row;
    return `<rect x="36" y="${y}" width="1008" height="172" rx="28" fill="white"/>
      <circle cx="130" cy="${y + 86}" r="54" fill="${COLORS[row % COLORS.length]}"/>
      <text x="220" y="${y + 74}" font-size="54" font-weight="bold">Parcel ${4031 + 17 * row} is on its way</text>
      <text x="220" y="${y + 132}" font-size="42" fill="#555">Left the depot at ${row + 6}:45, due by noon</text>`;
  });
  const page = `<svg xmlns="http://www.w3.org/2000/svg" width="1080" height="3200" font-family="sans-serif">
    <rect width="1080" height="3200" fill="#dfe3ec"/>${rows.join("")}</svg>`;
  return sharp(Buffer.from(page)).png().toBuffer();
}
