# A run of 200 dominoes sends a ball down a ramp, into a stack of boxes.
# Change the colours or the camera first: the cache keeps the simulation. A unit is a metre.
duration: 8.5s
size: 720p
vars:
  count: 200
  gap: 0.026
  last: = count - 13 # The spiral ends with this one, and the rest go straight on.
  widen: 0.0095 # The spiral's radius grows by this in a radian.
  outer: = sqrt(0.005 + 2 * widen * gap * last)
background: { sky: "#b9c4dd", ground: "#b7aa9c" }
render: { bounces: 2 }
parts:
  domino:
    params: { i: 0, radius: "= sqrt(0.005 + 2 * widen * gap * min(i, last))" }
    box: { size: [0.008, 0.05, 0.026], round: 0.0012 }
    transform:
      - translate: ["= gap * max(i - last, 0)", 0.025, = radius]
      - rotate: [0, = degrees((radius - outer) / widen), 0]
    material: { color: '= colormap(["#ffd23f", "#ff7a30", "#f2306f", "#9b4dff", "#1fb6ff", "#2fe0a8"], i / count)', roughness: 0.3 }
    # The first one is given a push.
    body: { mass: 0.01, friction: 0.3, spin: "= i == 0 ? 700 * [sin((outer - radius) / widen), 0, -cos((outer - radius) / widen)] : [0, 0, 0]" }
nodes:
  eye:
    camera: { fov: 28 }
    keys:
      - { at: 0, translate: [-0.3, 0.42, 0.5], lookAt: [0, 0.01, 0], ease: smooth }
      - { at: 3.5s, translate: [0.15, 0.8, 1.2], lookAt: [0.05, -0.04, 0.05], ease: smooth }
      - { at: 6s, translate: [1.25, 0.45, 1.45], lookAt: [0.48, -0.06, 0.22], ease: smooth }
      - { at: 7.5s, translate: [1.45, 0.4, 1.35], lookAt: [0.6, -0.07, 0.22] }
  sun: { light: { type: sun, color: "#fff0dc", intensity: 2.4, angle: 10 }, translate: [-2, 3, 2], lookAt: [0, 0, 0] }
  floor: { plane: { size: 100 }, translate: [0, -0.12, 0], material: { color: "#f0e4d3", specular: 0 }, body: fixed }
  table:
    box: { size: [0.76, 0.12, 0.76], round: 0.004 }
    translate: [-0.01, -0.06, 0]
    material: { color: "#39415f", roughness: 0.6, specular: 0.3 }
    body: fixed
  run: { each: { k: = count }, use: domino, with: { i: = k } }
  ball:
    sphere: { radius: 0.024 }
    translate: [0.356, 0.024, = outer]
    material: { color: "#ffd27a", metallic: 1, roughness: 0.15 }
    body: { mass: 0.04 }
  ramp:
    extrude: { outline: [[-0.18, 0.06], [-0.18, -0.06], [0.18, -0.06]], depth: 0.09 }
    translate: [0.546, -0.06, = outer]
    material: { color: "#ffc23d" }
    body: fixed
  stack:
    each: { row: 6 }
    children:
      boxes:
        each: { i: = 6 - row }
        box: { size: 0.036, round: 0.002 }
        translate: [= 0.84 + 0.02 * (i - (5 - row) / 2), = 0.036 * row - 0.102, = outer - 0.034 * (i - (5 - row) / 2)]
        rotate: [0, -30, 0]
        material: { color: '= ["#f2306f", "white"][row % 2]' }
        body: { mass: 0.003 }
overlay:
  line: { text: { string: One push was enough, size: 0.55, weight: 800 }, place: top-right, color: "#232a47", opacity: "= smoothstep(7, 7.4, t)" }
