# A propeller spins up from rest until it makes four turns while the shutter is open.
# Its blur needs no setting: the blades smear along true arcs, and at last into rings.
duration: 4s
background: { sky: "#3f8fe6", ground: "#c4e0f7" }
render: { bounces: 1 }

materials:
  red: { color: "#e23b2e", roughness: 0.3 }
  cream: { color: "#fff1d6", roughness: 0.4 }
  dark: { color: "#30343f" }
  steel: { color: "#e8e8e8", metallic: 1, roughness: 0.25 }

parts:
  wing: { capsule: { radius: 0.42, height: 4.4 }, scale: [0.12, 1, 1], rotate: [0, 0, 90], material: cream }
  strut: { cylinder: { radius: 0.025, height: 1.05 }, material: dark }
  wheel:
    rotate: [0, 0, 90]
    children:
      tyre: { torus: { radius: 0.14, tube: 0.07 }, material: dark }
      hub: { sphere: { radius: 0.1 }, material: cream }
  blade:
    children:
      root: { capsule: { radius: 0.13, height: 0.8 }, translate: [0, 0.4, 0], scale: [1, 1, 0.2], material: dark }
      tip:
        {
          capsule: { radius: 0.14, height: 0.36 },
          translate: [0, 0.86, 0],
          scale: [1, 1, 0.25],
          material: { color: "#ffb300" },
        }
  cloud:
    material: { color: white, specular: 0 }
    rotate: [0, 30, 0]
    children:
      middle: { sphere: { radius: 1.2 }, translate: [0, 0.3, 0] }
      right: { sphere: { radius: 0.85 }, translate: [1.2, 0, 0] }
      left: { sphere: { radius: 0.8 }, translate: [-1.2, -0.05, 0.2] }
      base: { capsule: { radius: 0.55, height: 5 }, translate: [0, -0.45, 0.2], rotate: [0, 0, 90], scale: [1, 1, 2] }

nodes:
  eye: { camera: { fov: 27 }, translate: [3.4, 1, 6.2], lookAt: [0.1, -0.05, 0.2] }
  sun: { light: { type: sun, color: "#fff0d8", intensity: 3 }, translate: [2, 4, 6], lookAt: [0, 0, 0] }
  clouds:
    keys: [{ at: 0, translate: [0, 0, 4] }, { at: 4s, translate: [0, 0, -4] }]
    children:
      low: { use: cloud, translate: [-10, -3.4, -7] }
      high: { use: cloud, translate: [-22, 3, -18] }
      far: { use: cloud, translate: [-4, -4.5, -20], scale: 1.5 }
  plane:
    repeat: pingpong
    keys:
      - { at: 0, translate: [0, -0.08, 0], rotate: [4, 0, -8], ease: sine-in-out }
      - { at: 3s, translate: [0, 0.08, 0], rotate: [-6, 0, 12] }
    material: red
    children:
      nose: { capsule: { radius: 0.45, height: 1.7 }, translate: [0, 0, 0.45], rotate: [90, 0, 0] }
      body: { cone: { radius: 0.445, height: 2.3 }, translate: [0, 0, -1.15], rotate: [-90, 0, 0] }
      cowling: { torus: { radius: 0.34, tube: 0.1 }, translate: [0, 0, 1.1], rotate: [90, 0, 0], material: steel }
      canopy: { sphere: { radius: 0.27 }, translate: [0, 0.36, -0.3], material: { color: "#1c4f7a", roughness: 0.1 } }
      upper: { use: wing, translate: [0, 0.72, 0.4] }
      lower: { use: wing, translate: [0, -0.33, 0.3], scale: [0.12, 0.85, 1] }
      tail: { use: wing, translate: [0, 0.03, -1.95], scale: [0.07, 0.36, 0.6] }
      fin: { sphere: { radius: 0.42 }, translate: [0, 0.3, -2], scale: [0.08, 1, 0.75] }
      left-strut: { use: strut, translate: [1.4, 0.2, 0.35] }
      right-strut: { use: strut, translate: [-1.4, 0.2, 0.35] }
      left-leg: { use: strut, translate: [0.3, -0.4, 0.6], rotate: [0, 0, 25] }
      right-leg: { use: strut, translate: [-0.3, -0.4, 0.6], rotate: [0, 0, -25] }
      left-wheel: { use: wheel, translate: [0.55, -0.87, 0.6] }
      right-wheel: { use: wheel, translate: [-0.55, -0.87, 0.6] }
      propeller:
        translate: [0, 0, 1.38]
        keys: # Angles blend as numbers. 69,120° a second is four turns in the shutter's 1/48 s.
          - { at: 0, rotate: [0, 0, 0], ease: cubic-in }
          - { at: 3s, rotate: [0, 0, 69120] }
          - { at: 4s, rotate: [0, 0, 138240] }
        children:
          spinner: { sphere: { radius: 0.16 }, scale: [1, 1, 1.5], material: steel }
          one: { use: blade }
          two: { use: blade, rotate: [0, 0, 90] }
          three: { use: blade, rotate: [0, 0, 180] }
          four: { use: blade, rotate: [0, 0, 270] }
