# The camera drives down a paved street in a low sun, and a van comes the other way.
duration: 1
fps: 24
size: [640, 360]
shutter: 180
background: [0.35, 0.45, 0.65]
render: { samples: 16, bounces: 3, filter: box, tonemap: none, noise: 0 }
materials:
  paving: { color: [1, 1, 1], specular: 0, texture: { checker: [[0.42, 0.4, 0.37], [0.3, 0.29, 0.28]], repeat: 50 } }
  brick: { color: [0.5, 0.2, 0.12], specular: 0 }
  stone: { color: [0.7, 0.62, 0.48], specular: 0 }
  slate: { color: [0.14, 0.16, 0.2], roughness: 0.4 }
  paint: { color: [0.75, 0.6, 0.05], roughness: 0.2 }
nodes:
  eye:
    camera: { fov: 40 }
    rotate: [-4, 0, 0]
    keys: [{ at: 0, translate: [0.5, 1.3, 6] }, { at: 1, translate: [0.4, 1.3, 3.5] }]
  sun: { light: { type: sun, color: [1, 0.88, 0.7], intensity: 3, angle: 2 }, translate: [5, 4, 3], lookAt: [0, 0, 0] }
  ground: { plane: { size: [50, 50] }, material: paving }
  van:
    box: { size: [0.9, 0.8, 1.8] }
    material: paint
    keys: [{ at: 0, translate: [-0.7, 0.5, -5] }, { at: 1, translate: [-0.7, 0.5, 0] }]
  house0: { box: { size: [2.2, 3.4, 2.4] }, translate: [-3, 1.7, 0], material: slate }
  post0: { cylinder: { radius: 0.04, height: 1.6 }, translate: [-1.5, 0.8, 1], material: slate }
  house1: { box: { size: [2.2, 3.4, 2.4] }, translate: [3, 1.7, 0], material: slate }
  post1: { cylinder: { radius: 0.04, height: 1.6 }, translate: [1.5, 0.8, 1], material: slate }
  house2: { box: { size: [2.2, 2, 2.4] }, translate: [-3, 1, -3], material: stone }
  post2: { cylinder: { radius: 0.04, height: 1.6 }, translate: [-1.5, 0.8, -2], material: slate }
  house3: { box: { size: [2.2, 2.6, 2.4] }, translate: [3, 1.3, -3], material: slate }
  post3: { cylinder: { radius: 0.04, height: 1.6 }, translate: [1.5, 0.8, -2], material: slate }
  house4: { box: { size: [2.2, 2, 2.4] }, translate: [-3, 1, -6], material: brick }
  post4: { cylinder: { radius: 0.04, height: 1.6 }, translate: [-1.5, 0.8, -5], material: slate }
  house5: { box: { size: [2.2, 2, 2.4] }, translate: [3, 1, -6], material: stone }
  post5: { cylinder: { radius: 0.04, height: 1.6 }, translate: [1.5, 0.8, -5], material: slate }
  house6: { box: { size: [2.2, 4.2, 2.4] }, translate: [-3, 2.1, -9], material: brick }
  post6: { cylinder: { radius: 0.04, height: 1.6 }, translate: [-1.5, 0.8, -8], material: slate }
  house7: { box: { size: [2.2, 4.2, 2.4] }, translate: [3, 2.1, -9], material: slate }
  post7: { cylinder: { radius: 0.04, height: 1.6 }, translate: [1.5, 0.8, -8], material: slate }
  house8: { box: { size: [2.2, 2, 2.4] }, translate: [-3, 1, -12], material: slate }
  post8: { cylinder: { radius: 0.04, height: 1.6 }, translate: [-1.5, 0.8, -11], material: slate }
  house9: { box: { size: [2.2, 2.6, 2.4] }, translate: [3, 1.3, -12], material: brick }
  post9: { cylinder: { radius: 0.04, height: 1.6 }, translate: [1.5, 0.8, -11], material: slate }
