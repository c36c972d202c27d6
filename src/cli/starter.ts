export const SCHEMA_FILE = "keyray.schema.json";

export const SCHEMA_LINE = `# yaml-language-server: $schema=./${SCHEMA_FILE}`;

/** What `keyray init` writes. It names no other file, so it renders as it is. It has no text, which is slow to load. */
export const STARTER = `${SCHEMA_LINE}
# The film:        keyray render scene.yaml
# One quick frame: keyray render scene.yaml --draft --at 0.4s -o look.png
# A live view:     keyray preview scene.yaml
duration: 2s
size: [640, 360]
render: {samples: 4}   # more is cleaner, and slower
lighting: daylight     # or studio, or sunset

materials:
  chalk: {color: "#d9d4cc", roughness: 0.8}
  candy: {color: tomato, roughness: 0.25}
  brass: {color: "#e6b955", metallic: 1, roughness: 0.3}
  teal: {color: "#1b8a8f", roughness: 0.3}

nodes:   # Y is up, and angles are degrees
  eye: {camera: {fov: 30}, translate: [0, 2.6, 7], lookAt: [0, 0.95, 0]}
  floor: {plane: {size: 2000}, material: chalk}

  ball:
    sphere: {radius: 0.4}
    material: candy
    pivot: [0, -0.4, 0]   # it squashes towards its underside
    repeat: pingpong      # down, up, down, up
    keys:                 # each field moves between the keys that name it
      - {at: 0, translate: [0, 2, 0], scale: 1, ease: quad-in}
      - {at: 10f, translate: [0, 0.4, 0], scale: [0.9, 1.2, 0.9], ease: quad-out}
      - {at: 12f, scale: [1.3, 0.6, 1.3]}

  carousel:               # its children turn with it
    rotate: [0, = 180 * t, 0]   # after "=" comes an expression, in which t is the time in seconds
    children:
      ring: {torus: {radius: 0.42, tube: 0.14}, translate: [1.7, 0.56, 0], rotate: [90, 0, 0], material: brass}
      block: {box: {size: 0.75, round: 0.08}, translate: [-1.7, 0.375, 0], rotate: [0, 30, 0], material: teal}

# To add a title, take the "# " off these lines:
# captions:
#   - {text: My first film, place: top, size: 0.09, color: black}
`;
