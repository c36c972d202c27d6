# Bevelled metal letters fly in, settle and catch the light.
# Change `word` first, and then `metal`. A longer word needs a smaller `size`, or a camera that stands further back.
vars:
  word: KEYRAY
  metal: "#ffc866"
  line: A script in. A film out.
duration: 40f
size: [960, 540]
render: { samples: 2, bounces: 0, bloom: 0.1, tonemap: none } # metal needs no diffuse bounces
background: { sky: "#0d1526", ground: "#27395e" }

nodes:
  eye:
    camera: { fov: 26 }
    lookAt: [-0.14, 0.36, 0]
    keys:
      - { at: 0, translate: [-3.4, 1.3, 6.2], ease: sine-out }
      - { at: 40f, translate: [-1.5, 1.6, 7.2] }

  floor: { plane: { size: 2000 }, material: { color: black, metallic: 1, roughness: 0 } }

  title:
    text: { string: = word, size: 1, weight: 850, spacing: 0.03, depth: 0.26, bevel: 0.035, anchor: baseline }
    material: { color: = metal, metallic: 1, roughness: 0.2 }
    rotate: [-10, 0, 0] # leaning back, the faces mirror the softbox and not the floor
    translate: [0, 0.03, 0]
    stagger: 2f # each letter plays these keys two frames after the last
    letters:
      keys:
        - { at: -2f, translate: [1, 1.9, 2.4], ease: cubic-out }
        - { at: 11f, translate: [0, 0, 0] }
        - { at: -2f, rotate: [-40, 130, 25], ease: back-out }
        - { at: 13f, rotate: [0, 0, 0] }

  # Metal shows only what it mirrors. The camera never sees a light itself.
  softbox: { light: { type: area, size: [14, 1.3], intensity: 1.8 }, translate: [0, 1.6, 4], lookAt: title }
  top: { light: { type: area, size: [8, 3], intensity: 3 }, translate: [0, 4, 0.5], lookAt: title }
  rim: { light: { type: area, size: 3, color: "#5aa0ff", intensity: 8 }, translate: [-6, 2, -2], lookAt: title }
  glint:
    light: { type: area, size: [0.3, 3], intensity: 16 }
    rotate: [0, 0, -25]
    keys:
      - { at: 12f, translate: [-6, 1.2, 2.5], ease: sine-in-out }
      - { at: 40f, translate: [5, 1.2, 2.5] }

captions:
  - { text: = line, at: 20f, fade: 8f, place: [0.5, 0.23], size: 0.055, color: "#dfe5f2" }
