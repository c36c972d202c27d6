# Four thousand pieces of confetti burst behind a title, and settle.
# Change `title` first. A longer one needs a smaller `size`. A change to `line` traces nothing, since that is in the overlay.
duration: 6s
size: 720p
vars:
  title: Thank you!
  line: There are now 10,000 of you.
  pop: 0.6 # when it bursts
background: { sky: "#8f86c9", ground: "#4b3f86" }
render: { bounces: 1 }
shutter: 90
nodes:
  eye: { camera: { fov: 28 }, translate: [0, 3.6, 11.5], lookAt: [0, 1.7, 0] }
  key:
    light: { type: spot, color: "#fff0dd", intensity: 460, angle: 70, blend: 0.9, radius: 1 }
    translate: [-1.5, 7, 10]
    lookAt: [0, 1, -1]
  top:
    light: { type: spot, intensity: 170, angle: 95, blend: 0.8, radius: 1 }
    translate: [0, 9, 0.5]
    lookAt: [0, 0, -2.5]
  stage: { backdrop: { size: [60, 16, 24], radius: 4 }, material: { color: "#4b4585", specular: 0 } }
  title:
    text: { string: = title, size: 1.25, weight: 850, depth: 0.35, bevel: 0.035, anchor: baseline }
    translate: [0, 1.9, 2]
    material: { color: white, roughness: 0.3 }
    stagger: 1f
    letters:
      keys: [{ at: 0, translate: [0, -0.8, 0], scale: 0, ease: back-out }, { at: = pop, translate: [0, 0, 0], scale: 1 }]
  confetti:
    box: { size: [0.12, 0.003, 0.07] }
    translate: [0, 1.3, -2.8]
    material: { roughness: 0.35 }
    particles:
      count: 4000
      at: = pop
      until: = pop + 0.2
      from: [5, 0.2, 0.2]
      spread: 85
      speed: [3, 17]
      drag: 3.6
      gravity: [0, -4.6, 0]
      spin: [200, 800]
      floor: 0
      colors: ["#ffd23f", "#ff5d8f", "#35d6ff", "#ff8a3d", "#5cf2b0"]
overlay:
  line:
    text: { string: = line, size: 0.5, weight: 600 }
    keys:
      - { at: = pop + 2.4, translate: [0, 2.2, 0], opacity: 0, ease: cubic-out }
      - { after: 0.6s, translate: [0, 2.5, 0], opacity: 1 }
