# A model in marble turns once on a plinth, and the film loops.
# Change the model's `file` first. `keyray pose` prints its bounds: make it about 0.8 tall, with its feet at y = 0.
# Without its `material`, a model has its own colours. For alpha, write `background: { transparent: true }` and render to .webm.
duration: 6s
loop: true
lighting: studio
render: { exposure: 0.3 }
background: { show: "#16302f" }
materials:
  marble:
    color: white
    roughness: 0.18
    texture: { pattern: marble, colors: ["#fbf8f1", "#a9a8a8", "#23272e"], scale: 0.22 }
  slate: { color: "#0e1112", roughness: 0.2 }
  brass: { color: "#e6bd73", metallic: 1, roughness: 0.25 }
nodes:
  eye: { camera: { fov: 22 }, translate: [0, 0.9, 3.3], lookAt: [0, 0.26, 0] }
  table:
    repeat: extend
    keys: [{ at: 0, rotate: [0, 50, 0] }, { at: 6s, rotate: [0, 410, 0] }]
    children:
      plinth: { cylinder: { radius: 0.56, height: 0.08, round: 0.012 }, translate: [0, -0.04, 0], material: slate }
      foot: { cylinder: { radius: 0.575, height: 0.025, round: 0.006 }, translate: [0, -0.09, 0], material: brass }
      model: { model: { file: models/fox.glb, clip: none }, material: marble, scale: 1, translate: [0, 0, 0] }
