# One skinned glTF model, placed four times with its own clip, speed and delay, in a pool of textured tiles.
duration: 3s
background: "#9fcfe6"
render: { bounces: 1 }

parts:
  swimmer: { model: { file: models/fish.glb, clip: swim, speed: 2 }, repeat: loop, scale: 0.55 }
  bubble:
    sphere: { radius: 0.07 }
    material: { color: white, opacity: 0.4, roughness: 0.1 }
    keys:
      [
        { at: 0, translate: [0.85, 1.2, 0.5], scale: 0, ease: sine-out },
        { at: 2s, translate: [1.3, 3, 0.6], scale: 1.5 },
      ]

nodes:
  eye: { camera: { fov: 28, aperture: 0.12, focus: puffer }, translate: [0.6, 2.5, 5.6], lookAt: [0, 1.15, 0] }
  sunbeam:
    {
      light: { type: spot, color: "#fff2d6", intensity: 260, radius: 0.4, angle: 50, blend: 0.9 },
      translate: [1.5, 7, 4],
      lookAt: [0, 0.5, -0.5],
    }
  floor:
    {
      plane: { size: 40 },
      material: { color: "#bfe3ea", roughness: 0.4, texture: { image: models/tiles.png, repeat: 22 } },
    }
  wall: { plane: { size: 40 }, translate: [0, 0, -4], rotate: [90, 0, 0], material: { color: "#3f97b0", specular: 0 } }

  puffer: # This clip moves the skin's joints and a morph target together.
    model: { file: models/fish.glb, clip: puff }
    translate: [0, 1.25, 0]
    rotate: [0, -28, 4]
  first-bubble: { use: bubble, delay: 0.7 }
  second-bubble: { use: bubble, delay: 0.95 }
  school:
    keys: [{ at: 0, translate: [-2.5, 0, 0] }, { at: 3s, translate: [2.5, 0, 0] }]
    children:
      leader: { use: swimmer, translate: [2, 1.5, -2.6] }
      second: { use: swimmer, translate: [-1.9, 1.7, -2.4], delay: -0.2 }
      third: { use: swimmer, translate: [-2.6, 0.7, -1.7], delay: -0.35 }
