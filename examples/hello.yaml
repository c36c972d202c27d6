# A short whole film in three scenes: a script is typed, its shot is ray traced, and a card greets you.
# Change `name` first, and render it again. That takes seconds, since the cache has the ray-traced shot.
vars:
  name: world
  gold: "#ffc866"
  navy: "#0d1526"
size: [854, 480]
background: = navy
parts:
  heading: { text: { size: 0.9, weight: 800, anchor: baseline-left }, translate: [-5.6, 2.1, 0] }
scenes:
  script:
    duration: 3s
    overlay:
      heading: { use: heading, text: { string: A script in. } }
      panel: { rectangle: { size: [11.2, 4.3], round: 0.25 }, translate: [0, -0.75, 0], color: "#17233d" }
      listing:
        translate: [0, -0.75, 0]
        keys: [{ at: 0.1s, code: { typed: 0 } }, { at: 2s, code: { typed: 1 } }]
        code:
          language: yaml
          size: 0.4
          string: |
            nodes:
              title:
                text: { string: KEYRAY, depth: 0.26 }
                material: { color: gold, metallic: 1 }
                stagger: 2f
  shot:
    duration: 2.5s # The letters are at rest after a second, and a hold costs nothing.
    transition: { dip: 0.3s, color: = navy }
    background: { sky: "#1b2744", ground: "#5a4426", show: = navy }
    render: { samples: 2, bounces: 0, tonemap: none } # Metal needs no diffuse bounces.
    nodes:
      eye: { camera: { fov: 24 }, translate: [-1.8, 1.9, 8.2], lookAt: [0.06, 0.55, 0] }
      softbox: { light: { type: area, size: [16, 1.2], intensity: 1.9 }, translate: [1, 1.55, 4], lookAt: title }
      top: { light: { type: area, size: [8, 3], intensity: 3 }, translate: [0, 4, 0], lookAt: title }
      rim: { light: { type: area, size: 3, color: "#b9c4ff", intensity: 5 }, translate: [-6, 1, -2], lookAt: title }
      mirror: { box: { size: [4.7, 0.1, 2], round: 0.04 }, translate: [0, -0.05, 0.5], material: { color: "#8a93a8", metallic: 1, roughness: 0 } }
      title:
        text: { string: KEYRAY, weight: 850, spacing: 0.03, depth: 0.26, bevel: 0.035, anchor: baseline }
        material: { color: = gold, metallic: 1, roughness: 0.2 }
        rotate: [-10, 0, 0] # Leaning back, the faces mirror the softbox.
        stagger: 2f
        letters:
          keys:
            - { at: 1f, translate: [0, 0.7, 0], rotate: [0, -200, 0], scale: 0, ease: cubic-out }
            - { at: 14f, translate: [0, 0.03, 0], rotate: [0, 0, 0], scale: 1 }
    overlay:
      heading: { use: heading, text: { string: A film out. } }
  card:
    duration: 3s
    transition: { slide: 0.6s, toward: up, ease: cubic-in-out }
    overlay:
      greeting:
        text: { string: '= "Hello, " + name + "."', size: 1.3, weight: 800, width: = picture.width - 1.5 }
        translate: [0, 0.6, 0]
        color: = gold
        stagger: 1f
        letters:
          keys:
            - { at: 0.4s, translate: [0, -0.7, 0], opacity: 0, ease: cubic-out }
            - { after: 0.5s, translate: [0, 0, 0], opacity: 1 }
      advice:
        text: { string: "Put your own name in the script, and render it again.", size: 0.4 }
        translate: [0, -1.3, 0]
        color: "#aab6d0"
        opacity: = smoothstep(1.2, 1.7, t)
