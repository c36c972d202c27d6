# A desk lamp hops onto a pile of books, looks at you, and backflips home. The clip loops.
duration: 80f
size: [510, 340]
background: "#a9b4c8"
render: { bounces: 0 } # quick; try 3 for bounced light

materials:
  enamel: { color: "#f0532d", roughness: 0.3 }
  brass: { color: "#f2c879", metallic: 0.6, roughness: 0.4 }
  paper: { color: "#f3ead6", specular: 0 }

parts:
  arm: # two rods on a hinge
    children:
      hinge: { cylinder: { radius: 0.085, height: 0.2 }, rotate: [90, 0, 0] }
      pin: { capsule: { radius: 0.04, height: 0.28 }, rotate: [90, 0, 0], material: brass }
      near: { cylinder: { radius: 0.028, height: 0.8 }, translate: [0, 0.4, 0.06], material: brass }
      far: { cylinder: { radius: 0.028, height: 0.8 }, translate: [0, 0.4, -0.06], material: brass }
  book:
    children:
      pages: { box: { size: [1.42, 0.16, 1.02] }, material: paper }
      front: { box: { size: [1.5, 0.025, 1.1] }, translate: [0, 0.0875, 0] }
      back: { box: { size: [1.5, 0.025, 1.1] }, translate: [0, -0.0875, 0] }
      spine:
        { cylinder: { radius: 0.1, height: 1.1 }, translate: [-0.75, 0, 0], rotate: [90, 0, 0], scale: [0.4, 1, 1] }

nodes:
  eye: { camera: { fov: 25 }, translate: [0, 3.1, 9], lookAt: [0, 1.5, 0] }
  window:
    {
      light: { type: spot, color: "#ffe9d2", intensity: 260, radius: 0.3, angle: 48, blend: 0.8 },
      translate: [-3.5, 5.5, 7.5],
      lookAt: [0, 1.1, -0.5],
    }
  desk: { plane: { size: 24 }, material: { color: "#c7a485", specular: 0 } }
  wall:
    { plane: { size: 24 }, translate: [0, 0, -1.8], rotate: [90, 0, 0], material: { color: "#3d7c88", specular: 0 } }
  books:
    translate: [1.1, 0, 0]
    children:
      blue:
        {
          use: book,
          translate: [0, 0.1, 0],
          rotate: [0, 12, 0],
          scale: [1.12, 1, 1.12],
          material: { color: "#27407a" },
        }
      yellow: { use: book, translate: [0.05, 0.3, 0], rotate: [0, 160, 0], material: { color: "#f2b134" } }
      green:
        { use: book, translate: [0, 0.5, 0], rotate: [0, 25, 0], scale: [0.9, 1, 0.9], material: { color: "#3f9b7d" } }

  # A steady glide with a quadratic rise and fall inside it makes a true parabola.
  glide:
    keys:
      - { at: 11f, translate: [-1.5, 0, 0] }
      - { at: 23f, translate: [1.1, 0, 0] }
      - { at: 53f, translate: [1.1, 0, 0] }
      - { at: 68f, translate: [-1.5, 0, 0] }
    children:
      leap:
        pivot: [0, 0.75, 0]
        keys:
          - { at: 11f, translate: [0, 0, 0], ease: quad-out }
          - { at: 18f, translate: [0, 1.15, 0], ease: quad-in }
          - { at: 23f, translate: [0, 0.6, 0] }
          - { at: 53f, translate: [0, 0.6, 0], ease: quad-out }
          - { at: 60f, translate: [0, 1.5, 0], ease: quad-in }
          - { at: 68f, translate: [0, 0, 0] }
          - { at: 53f, rotate: [0, 0, 0], ease: sine-in-out }
          - { at: 68f, rotate: [0, 0, 360] }
        children:
          lamp:
            material: enamel
            children:
              foot: { cylinder: { radius: 0.42, height: 0.06 }, translate: [0, 0.03, 0], material: brass }
              dome: { sphere: { radius: 0.4 }, translate: [0, 0.085, 0], scale: [1, 0.21, 1] }
              hip:
                use: arm
                translate: [0, 0.21, 0]
                rotate: [0, 0, 28]
                children:
                  elbow:
                    use: arm
                    translate: [0, 0.8, 0]
                    rotate: [0, 0, -62]
                    children:
                      neck:
                        translate: [0, 0.8, 0]
                        rotate: [0, 0, 76]
                        children:
                          socket: { capsule: { radius: 0.14, height: 0.5 } }
                          switch: { sphere: { radius: 0.05 }, translate: [0, 0.28, 0], material: brass }
                          shade: { cone: { radius: 0.4, height: 0.6 }, translate: [0, -0.2, 0] }
                          rim: { torus: { radius: 0.39, tube: 0.025 }, translate: [0, -0.5, 0], material: brass }
                          bulb:
                            { sphere: { radius: 0.15 }, translate: [0, -0.48, 0], material: { emission: [4, 3, 1.6] } }
                          reflector:
                            {
                              cylinder: { radius: 0.37, height: 0.01 },
                              translate: [0, -0.5, 0],
                              material: { color: black, emission: [1, 0.6, 0.2] },
                            }
                          beam:
                            light: { type: spot, color: "#ffe6b8", intensity: 16, radius: 0.04, angle: 75, blend: 0.4 }
                            translate: [0, -0.68, 0]
                            rotate: [-90, 0, 0]

# The poses squash, stretch and shear the whole lamp. Their lists of operations differ: the pose template joins them.
poses:
  rest: {}
  crouch:
    lamp: { transform: [scale: [1.18, 0.78, 1.18]] }
    hip: { rotate: [0, 0, 58] }
    elbow: { rotate: [0, 0, -118] }
    neck: { rotate: [0, 0, 120] }
  spring:
    lamp: { transform: [scale: [0.85, 1.2, 0.85], shear: { xy: 0.3 }] }
    hip: { rotate: [0, 0, 8] }
    elbow: { rotate: [0, 0, -20] }
    neck: { rotate: [0, 0, 85] }
  tuck:
    hip: { rotate: [0, 0, 55] }
    elbow: { rotate: [0, 0, -115] }
    neck: { rotate: [0, 0, 115] }
  reach:
    lamp: { transform: [scale: [0.9, 1.1, 0.9], shear: { xy: -0.2 }] }
    neck: { rotate: [0, 0, 110] }
  skid:
    lamp: { transform: [shear: { xy: 0.55 }, scale: [1.25, 0.68, 1.25]] }
    hip: { rotate: [0, 0, 45] }
    elbow: { rotate: [0, 0, -105] }
    neck: { rotate: [0, 0, 85] }
  peek:
    hip: { rotate: [0, -20, 18] }
    elbow: { rotate: [0, 0, -45] }
    neck: { rotate: [-35, 0, 100] }
  thud:
    lamp: { transform: [shear: { xy: -0.45 }, scale: [1.35, 0.6, 1.35]] }
    hip: { rotate: [0, 0, 50] }
    elbow: { rotate: [0, 0, -110] }
    neck: { rotate: [0, 0, 100] }

keys:
  - { at: 0f, pose: rest, ease: sine-in-out }
  - { at: 9f, pose: crouch, ease: cubic-in }
  - { at: 12f, pose: spring, ease: sine-in-out }
  - { at: 18f, pose: tuck, ease: sine-in-out }
  - { at: 23f, pose: reach, ease: quad-out }
  - { at: 26f, pose: skid, ease: back-out }
  - { at: 33f, pose: rest, ease: back-out }
  - { at: 40f, pose: peek }
  - { at: 44f, pose: peek, ease: sine-in-out }
  - { at: 51f, pose: crouch, ease: cubic-in }
  - { at: 54f, pose: reach, ease: sine-in-out }
  - { at: 60f, pose: tuck, ease: sine-in-out }
  - { at: 68f, pose: rest, ease: quad-out }
  - { at: 71f, pose: thud, ease: back-out }
  - { at: 80f, pose: rest }
