# A robot performs a capture from another skeleton, on a wooden floor. The capture itself dances beside it.
# Change `capture` to a BVH file of your own first. `keyray check` prints how the joints were matched.
duration: 6.5s
size: 720p
vars: { capture: dancer/dance.bvh }
background: { sky: "#5d7684", ground: "#40362e" }
render: { bounces: 2 }
nodes:
  eye: { camera: { fov: 26 }, translate: [-0.25, 2, 5.9], lookAt: [-0.25, 0.88, 0] }
  key: { light: { type: spot, color: "#ffe7c7", intensity: 120, angle: 52, blend: 0.8, radius: 0.5 }, translate: [3, 4.6, 4], lookAt: [-0.2, 0.7, -0.3] }
  rim: { light: { type: spot, color: "#8fd0ff", intensity: 45, angle: 50, blend: 1, radius: 0.3 }, translate: [-3.5, 3.6, -1.6], lookAt: [0.3, 1, 0] }
  wall: { box: { size: [16, 6, 0.1] }, translate: [0, 3, -2.05], material: { color: "#3d7c86", specular: 0 } }
  skirting: { box: { size: [16, 0.14, 0.04] }, translate: [0, 0.07, -1.99], material: { color: "#e8e2d4" } }
  planks:
    each: { row: 22, piece: 5 }
    box: { size: [2.396, 0.04, 0.196] }
    translate: [= 2.4 * (piece - 2.5 + random(row)), -0.02, = 0.2 * row - 1.9]
    material:
      color: = [1, 1, 1] * (0.7 + 0.3 * random(index + 0.5))
      texture: { pattern: wood, seed: = index % 8, scale: [3, 0.5, 0.5], colors: ["#e2b681", "#a8703f"] }
      roughness: 0.35
  robot:
    model: { file: dancer/robot.glb, clips: [{ file: = capture }] }
    translate: [0.6, 0, 0.2]
  performer: # A BVH file is a model too. This one is in centimetres, and is drawn a little small.
    model: = capture
    scale: 0.009
    translate: [-1.25, 0, 0.2]
    material: { color: "#ffd166", roughness: 0.4 }
overlay:
  labels:
    each: { label: [[The capture, performer], [The character, robot]] }
    text: { string: "= label[0]", size: 0.32, weight: 600, anchor: baseline }
    pin: = label[1]
    translate: [0, -0.7, 0]
