# A model turns once on exact white, with its shadow, and the film loops.
# Change the model's `file` first. `keyray pose` prints its bounds: make it about 0.8 tall, with its feet at y = 0.
# For transparency, write `background: { transparent: true }` and render to .webm or .mov. The shadow goes into alpha.
duration: 4s
loop: true
lighting: studio
background: { show: white }
nodes:
  eye: { camera: { fov: 22 }, translate: [0, 1.1, 3], lookAt: [0, 0.33, 0] }
  floor: { plane: { size: 20 }, shadow: catch }
  table:
    repeat: extend
    keys: [{ at: 0, rotate: [0, 50, 0] }, { at: 4s, rotate: [0, 410, 0] }]
    children:
      model: { model: { file: models/fox.glb, clip: none }, scale: 1, translate: [0, 0, 0] }
