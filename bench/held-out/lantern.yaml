# A lamp is carried past glasses on a table, before a still camera.
duration: 1
fps: 24
size: [640, 360]
shutter: 180
background: [0.03, 0.035, 0.05]
render: { samples: 16, bounces: 3, filter: box, tonemap: none, noise: 0 }
materials:
  cloth: { color: [1, 1, 1], specular: 0, texture: { checker: [[0.7, 0.68, 0.6], [0.45, 0.1, 0.08]], repeat: 9 } }
  plaster: { color: [0.6, 0.55, 0.48], specular: 0 }
  glass: { color: [1, 1, 1], roughness: 0, transmission: 1 }
  glaze: { color: [0.05, 0.2, 0.5], roughness: 0.2 }
  peel: { color: [0.85, 0.35, 0.03], roughness: 0.45 }
nodes:
  eye: { camera: { fov: 28 }, translate: [0.4, 2, 5.5], lookAt: [0, 0.55, 0] }
  lamp:
    light: { type: point, color: [1, 0.85, 0.6], intensity: 14, radius: 0.15 }
    keys: [{ at: 0, translate: [-2.2, 2.6, 1.6] }, { at: 1, translate: [1.8, 2.8, 1.2] }]
  table: { plane: { size: [8, 8] }, material: cloth }
  wall: { box: { size: [10, 5, 0.1] }, translate: [0, 2.5, -2], material: plaster }
  tall: { cylinder: { radius: 0.28, height: 1.3 }, translate: [-1.1, 0.651, 0], material: glass }
  short: { cylinder: { radius: 0.35, height: 0.6 }, translate: [1.3, 0.301, 0.4], material: glass }
  jar: { cylinder: { radius: 0.45, height: 1.1 }, translate: [0.3, 0.55, -0.7], material: glaze }
  orange: { sphere: { radius: 0.25 }, translate: [-0.3, 0.25, 0.8], material: peel }
