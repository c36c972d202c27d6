# The SVD takes a shear apart: a turn, a stretch and another turn make the same map.
# Change `k` first. The angles, the stretch and the captions all follow from it.
duration: 6s
vars:
  k: 1 # The shear adds k * y to x.
  sigma: = (k + sqrt(k^2 + 4)) / 2 # Its singular values are sigma and 1 / sigma.
  v: = degrees(atan2(sigma, 1)) # The direction that it stretches most,
  u: = 90 - v # and where that direction ends up.
background: { sky: "#8d9ab8", ground: "#20263a" }
parts:
  board: # Whatever `transform` it is given, its two tips go with it.
    children:
      tiles:
        each: { x: 4, y: 4 }
        box: { size: [0.47, 0.47, 0.08], round: 0.025 }
        translate: [= x / 2 - 0.75, = y / 2 - 0.75, 0.04]
        material: { color: "= hsl(225 - 14 * x, 0.7, 0.36 + 0.07 * y)", roughness: 0.4 }
      circle: { torus: { radius: 1, tube: 0.02 }, rotate: [90, 0, 0], translate: [0, 0, 0.1], material: { color: white } }
      long: { translate: [= cos(radians(v)), = sin(radians(v)), 0.16] }
      short: { translate: [= -sin(radians(v)), = cos(radians(v)), 0.16] }
  arrows: # They aim at the tips, so they keep their own shape.
    params: { side: left }
    children:
      first: { arrow: { from: [0, 0, 0.16], to: = side + "/map/long", radius: 0.04 }, material: { color: "#ff6b4a" } }
      second: { arrow: { from: [0, 0, 0.16], to: = side + "/map/short", radius: 0.04 }, material: { color: "#ffd23f" } }
      hub: { sphere: { radius: 0.07 }, translate: [0, 0, 0.16] }
nodes:
  eye: { camera: { fov: 24 }, translate: [0, -3.5, 12.5], lookAt: [0, 0.05, 0] }
  sun: { light: { type: sun, intensity: 2.6, angle: 12 }, translate: [-3, 4, 6], lookAt: [0, 0, 0] }
  wall: { plane: { size: 60 }, rotate: [90, 0, 0], material: { color: "#1a2034", specular: 0 } }
  left:
    translate: [-2.4, 0, 0]
    children:
      vectors: { use: arrows, with: { side: left } }
      map:
        use: board
        keys: [{ at: 0.2, transform: [shear: { xy: 0 }], ease: sine-in-out }, { at: 1.1, transform: [shear: { xy: = k }] }]
  right:
    translate: [2.4, 0, 0]
    children:
      vectors: { use: arrows, with: { side: right } }
      map:
        use: board
        transform:
          - rotate: [0, 0, "= -v * smoothstep(1.4, 2.3, t)"]
          - scale: ["= sigma ^ smoothstep(2.6, 3.5, t)", "= sigma ^ -smoothstep(2.6, 3.5, t)", 1]
          - rotate: [0, 0, "= u * smoothstep(3.8, 4.7, t)"]
x-formula: &formula { place: [0.74, 0.14], size: 0.095 }
captions:
  - { math: '= "A = \begin{bmatrix} 1 & " + k + " \cr 0 & 1 \end{bmatrix}"', place: [0.26, 0.14], size: 0.07 }
  - { <<: *formula, math: '\phantom{U \, \Sigma} \, V^\top', at: 1.3, until: 2.5 }
  - { <<: *formula, math: '\phantom{U} \, \Sigma \, V^\top', at: 2.5, until: 3.7 }
  - { <<: *formula, math: 'U \, \Sigma \, V^\top', at: 3.7 }
  - { text: A shear is three simple moves, until: 1.3, size: 0.065 }
  - { text: '= "1. Turn by −" + fixed(v, 1) + "°"', at: 1.3, until: 2.5, fade: 3f, size: 0.065 }
  - { text: '= "2. Stretch by " + fixed(sigma, 2) + " and " + fixed(1 / sigma, 2)', at: 2.5, until: 3.7, fade: 3f, size: 0.065 }
  - { text: '= "3. Turn by " + fixed(u, 1) + "°"', at: 3.7, until: 4.9, fade: 3f, size: 0.065 }
  - { text: The same map, at: 4.9, fade: 3f, size: 0.065 }
  - { math: "==", place: [0.5, 0.48], size: 0.12, at: 4.9, fade: 3f }
