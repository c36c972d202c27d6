# The same three keys, blended in two ways: upright, then sheared, then sheared and mirrored top to bottom.
# Each row is one motion at seven moments. The pale letters stand where the keys are. The clip loops.
duration: 1s
size: [980, 400]
shutter: 0
background: "#f4f1ec"
render: { tonemap: none }

x-ink: &ink { color: black, specular: 0 } # no shading: only its own glow shows
x-keys:
  - &upright { at: 0, translate: [-6, 0, 0], transform: [] }
  - &sheared { at: 3, translate: [0, 0, 0], transform: [shear: { xy: 0.8 }] }
  - &mirrored { at: 6, translate: [6, 0, 0], transform: [mirror: y, shear: { xy: -0.5 }] }

parts:
  letter:
    children:
      stem: { box: { size: [0.3, 1.6, 0.3] }, translate: [-0.35, 0, 0] }
      top: { box: { size: [0.8, 0.3, 0.3] }, translate: [0.2, 0.65, 0] }
      bar: { box: { size: [0.55, 0.3, 0.3] }, translate: [0.075, 0.05, 0] }

  # Each key's matrix is split into translate, rotate and scale, as three.js's `Matrix4.decompose` does it.
  # That has no room for shear, and it reads this mirror as a flip in X and nearly half a turn.
  plain:
    use: letter
    material: { <<: *ink, emission: "#e8604a" }
    repeat: loop
    keys:
      - { at: 0, translate: [-6, 0, 0], rotate: { quaternion: [0, 0, 0, 1] }, scale: 1 }
      - { at: 3, translate: [0, 0, 0], rotate: { quaternion: [0, 0, -0.163, 0.9866] }, scale: [1, 1.2806, 1] }
      - { at: 6, translate: [6, 0, 0], rotate: { quaternion: [0, 0, 0.9935, -0.1141] }, scale: [-1, 1.118, 1] }
      - { at: 7, translate: [6, 0, 0] }

  # keyray's pose template takes the keys as they are.
  template:
    use: letter
    material: { <<: *ink, emission: "#1f9a9a" }
    repeat: loop
    keys: [*upright, *sheared, *mirrored, { at: 7, translate: [6, 0, 0] }]

  # A letter pressed flat, behind the others.
  mark: { use: letter, material: { <<: *ink, emission: "#c9c5c0" }, pivot: [0, 0, -1], scale: [1, 1, 0.1] }
  marks:
    children:
      first: { use: mark, keys: [*upright] }
      second: { use: mark, keys: [*sheared] }
      third: { use: mark, keys: [*mirrored] }

nodes:
  eye: { camera: { ortho: 6.125 }, translate: [0, 0, 10] }
  upper:
    use: marks
    translate: [0, 1.2, 0]
    children:
      a: { use: plain, delay: 0 }
      b: { use: plain, delay: -1 }
      c: { use: plain, delay: -2 }
      d: { use: plain, delay: -3 }
      e: { use: plain, delay: -4 }
      f: { use: plain, delay: -5 }
      g: { use: plain, delay: -6 }
  lower:
    use: marks
    translate: [0, -1.6, 0]
    children:
      a: { use: template, delay: 0 }
      b: { use: template, delay: -1 }
      c: { use: template, delay: -2 }
      d: { use: template, delay: -3 }
      e: { use: template, delay: -4 }
      f: { use: template, delay: -5 }
      g: { use: template, delay: -6 }
