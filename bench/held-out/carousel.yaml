# A carousel of metal turns under two panels, before a lens that blurs its far side.
duration: 1
fps: 24
size: [640, 360]
shutter: 180
background: [0.12, 0.12, 0.14]
render: { samples: 16, bounces: 3, filter: box, tonemap: none, noise: 0 }
materials:
  floor: { color: [0.35, 0.36, 0.38], roughness: 0.3 }
  brass: { color: [0.9, 0.7, 0.35], metallic: 1, roughness: 0.3 }
  steel: { color: [0.75, 0.76, 0.8], metallic: 1, roughness: 0.12 }
  red: { color: [0.65, 0.04, 0.06], roughness: 0.25 }
  ivory: { color: [0.8, 0.76, 0.66], specular: 0 }
nodes:
  eye: { camera: { fov: 26, aperture: 0.1, focus: 5 }, translate: [0, 1.7, 6], lookAt: [0, 0.8, 0] }
  key: { light: { type: area, size: 2, intensity: 13 }, translate: [3, 3.5, 3.5], lookAt: [0, 0.8, 0] }
  back:
    {
      light: { type: area, size: 1.5, intensity: 10, color: [0.7, 0.8, 1] },
      translate: [-4, 3.5, -1],
      lookAt: [0, 0.8, 0],
    }
  floor: { plane: { size: [40, 40] }, material: floor }
  ride:
    keys: [{ at: 0, rotate: [0, 0, 0] }, { at: 1, rotate: [0, 70, 0] }]
    children:
      deck: { cylinder: { radius: 1.5, height: 0.1 }, translate: [0, 0.05, 0], material: ivory }
      roof: { cylinder: { radius: 1.35, height: 0.06 }, translate: [0, 1.63, 0], material: ivory }
      mast: { cylinder: { radius: 0.25, height: 1.5 }, translate: [0, 0.85, 0], material: steel }
      rod0: { cylinder: { radius: 0.03, height: 1.5 }, translate: [1.20, 0.85, 0.00], material: brass }
      ball0: { sphere: { radius: 0.24 }, translate: [1.20, 0.55, 0.00], material: red }
      rod1: { cylinder: { radius: 0.03, height: 1.5 }, translate: [0.60, 0.85, 1.04], material: brass }
      ball1: { sphere: { radius: 0.24 }, translate: [0.60, 0.75, 1.04], material: steel }
      rod2: { cylinder: { radius: 0.03, height: 1.5 }, translate: [-0.60, 0.85, 1.04], material: brass }
      ball2: { sphere: { radius: 0.24 }, translate: [-0.60, 0.95, 1.04], material: red }
      rod3: { cylinder: { radius: 0.03, height: 1.5 }, translate: [-1.20, 0.85, 0.00], material: brass }
      ball3: { sphere: { radius: 0.24 }, translate: [-1.20, 0.55, 0.00], material: steel }
      rod4: { cylinder: { radius: 0.03, height: 1.5 }, translate: [-0.60, 0.85, -1.04], material: brass }
      ball4: { sphere: { radius: 0.24 }, translate: [-0.60, 0.75, -1.04], material: red }
      rod5: { cylinder: { radius: 0.03, height: 1.5 }, translate: [0.60, 0.85, -1.04], material: brass }
      ball5: { sphere: { radius: 0.24 }, translate: [0.60, 0.95, -1.04], material: steel }
