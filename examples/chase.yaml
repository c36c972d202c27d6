# A fox walks after a butterfly and breaks into a run, while the camera trails it. Two clips, one `path` and a `follow`.
duration: 7s
background: { sky: "#a9cdf5", ground: "#ffe9c9" }
vars:
  length: 17.85 # of the path. The clips are made for 0.6 and 2.7 units a second, so the paws do not slide.
  walked: = 0.6 * 2.25
parts:
  wing:
    params: { side: 1 }
    rotate: [0, 0, = side * (25 + 50 * sin(tau * 5 * t))]
    children:
      front: { sphere: { radius: 0.06 }, scale: [1, 0.05, 0.7], translate: [= 0.06 * side, 0, 0.025] }
      back: { sphere: { radius: 0.042 }, scale: [1, 0.05, 0.9], translate: [= 0.04 * side, 0, -0.035] }
nodes:
  eye:
    camera: { fov: 30, aperture: 0.05, focus: aim }
    follow: { node: fox, lag: 0.25 }
    lookAt: aim
    keys: [{ at: 0, translate: [2.4, 0.55, 2.2], ease: sine-in-out }, { at: 7s, translate: [0.6, 0.9, 3.4] }]
  aim: { follow: fox, translate: [0.3, 0.42, 0] }
  sun: { light: { type: sun, color: "#fff0d8", intensity: 3.2, angle: 4 }, translate: [3, 4, 4], lookAt: [0, 0, 0] }
  fox:
    model: { file: models/fox.glb, repeat: loop, clips: [{ clip: walk }, { at: 2.25s, clip: run, blend: 0.5 }] }
    path:
      { face: +z, bank: 8, through: [[0, 0, 0], [2.5, 0, 0.3], [5.5, 0, -0.9], [8.5, 0, 0.2], [11.5, 0, -0.8], [14.5, 0, 0], [17, 0, -0.3]] }
    keys:
      - { at: 0, along: 0 }
      - { at: 2.25s, along: = walked / length, ease: spline } # A spline joins the speeds on each side of it.
      - { at: 2.75s, along: = (walked + 0.825) / length }
      - { at: 8s, along: = (walked + 0.825 + 2.7 * 5.25) / length }
  butterfly:
    follow: fox
    translate: [= 1 + 0.15 * noise(t), = 0.75 + 0.15 * noise(2 * t + 7), = 0.3 * noise(t + 3)]
    rotate: [-25, 90, 0]
    material: { color: "#3aa0ff" }
    children: { left: { use: wing }, right: { use: wing, with: { side: -1 } } }
  meadow: { plane: { size: 400 }, material: { color: "#8fb850", specular: 0 } }
  firs:
    each: { i: 70 }
    translate: [= 0.55 * i - 18, 0, = -3 - 9 * random(i)]
    scale: = 0.8 + 0.7 * random(i + 100)
    material: { color: "= hsl(140 + 25 * random(i), 0.42, 0.33)", specular: 0 }
    children:
      trunk: { cylinder: { radius: 0.09, height: 1 }, material: { color: "#6b4a35" } }
      tiers: { each: { j: 3 }, cone: { radius: = 0.7 - 0.17 * j, height: 0.9 }, translate: [0, = 0.85 + 0.45 * j, 0] }
  flowers:
    each: { i: 400 }
    sphere: { radius: 0.025 }
    translate: [= 22 * random(i) - 4, 0.02, = 6 * random(i + 500) - 3.5]
    material: { color: "= i % 3 > 0 ? 'white' : 'gold'" }
