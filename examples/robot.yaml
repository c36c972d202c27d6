# A robot arm lifts two blocks off a belt and stacks them on a turntable. Only its goal is keyed: `ik` turns the joints.
duration: 7s
background: { sky: "#b9c6dc", ground: "#8a8f9c" }
materials:
  paint: { color: "#ffb020", roughness: 0.35 }
  steel: { color: "#39404f", roughness: 0.4 }
parts:
  bone:
    children:
      pin: { cylinder: { radius: 0.22, height: 0.46, round: 0.04 }, rotate: [90, 0, 0] }
      beam: { box: { size: [0.26, 1.5, 0.32], round: 0.08 }, translate: [0, 0.75, 0], material: paint }
  hand:
    { translate: [0, 1.5, 0], sphere: { radius: 0.2 }, ik: { target: goal, joints: 3 }, lookAt: below, up: [0, 0, -1], children: {
      palm: { box: { size: [0.78, 0.24, 0.1], round: 0.03 }, translate: [0, 0, -0.18], material: paint },
      left: { use: finger }, right: { scale: [-1, 1, 1], children: { mirrored: { use: finger } } } } }
  finger: # It closes on a block every three seconds.
    box: { size: [0.06, 0.2, 0.4], round: 0.02 }
    repeat: loop
    keys: [{ at: 0, translate: &open [0.34, 0, -0.36] }, { at: 0.9, translate: *open }, { at: 1.1, translate: &shut [0.23, 0, -0.36] },
      { at: 2.5, translate: *shut }, { at: 2.7, translate: *open }, { at: 3, translate: *open }]
  block:
    box: { size: 0.4, round: 0.04 }
    keys:
      - { at: -3, translate: [-6.4, 0.6, 0.7] }
      - { at: 0.6, translate: [-1.6, 0.6, 0.7] }
      - { at: 1.1, attach: hand }
      - { at: 2.5, attach: table }
nodes:
  eye: { camera: { fov: 30 }, translate: [1.2, 3, 7], lookAt: [-0.2, 1.05, 0] }
  sun: { light: { type: sun, intensity: 2.5, angle: 8 }, translate: [-3, 6, 4], lookAt: [0, 0, 0] }
  floor: { backdrop: { size: [40, 12, 16], radius: 3 }, material: { color: "#c9d2e0", roughness: 0.7 } }
  belt: { box: { size: [6, 0.4, 0.8], round: 0.12 }, translate: [-4.1, 0.2, 0.7], material: steel }
  table: { cylinder: { radius: 0.6, height: 0.2, round: 0.04 }, translate: [1.6, 0.1, 0.7], material: steel, repeat: extend, keys:
    [{ at: 0.1, rotate: [0, 0, 0], ease: sine-in-out }, { at: 1, rotate: [0, 135, 0] }, { at: 3.1, rotate: [0, 135, 0] }] }
  red: { use: block, material: { color: "#e0402e" } }
  blue: { use: block, material: { color: "#2678e0" }, delay: 3 }
  goal:
    path: { through: [[-1.6, 1.05, 0.7], [-1.55, 1.6, 0.7], [0, 2, 1.3], [1.55, 1.5, 0.7], [1.6, 0.85, 0.7]] }
    children: { below: { translate: [0, -1, 0] } }
    keys: [&move { at: 0, along: 0.3, ease: sine-in-out }, { at: 0.9, along: 0 }, { <<: *move, at: 1.1, along: 0 }, { at: 2.5, along: 1 },
      { <<: *move, at: 2.7, along: 1 }, { at: 3.9, along: 0 }, { <<: *move, at: 4.1, along: 0 }, { at: 5.5, along: 1 },
      { <<: *move, at: 5.7, along: 1 }, { at: 6.5, along: 0.7 }, { at: 4.1, translate: [0, 0, 0] }, { at: 4.8, translate: [0, 0.4, 0] }]
  base:
    cylinder: { radius: 0.45, height: 1, round: 0.1 }
    translate: [0, 0, -0.6]
    material: steel
    hinge: { axis: y }
    children:
      shoulder:
        translate: [0, 0.65, 0]
        hinge: { axis: z, min: -90, max: 90 }
        children:
          upper: { use: bone }
          elbow: { translate: [0, 1.5, 0], hinge: { axis: z, min: -150, max: 0 }, children: { lower: { use: bone }, hand: { use: hand } } }
