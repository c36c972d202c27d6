# A phone plays a recording, beside a logo and words, in three shapes and three languages from one table.
# Change the files in brand/ first. This renders all nine versions, and traces each shape once:
#   keyray render scene.yaml --each brand/versions.csv -o 'out/{lang}-{size}.mp4'
duration: 5s
size: 1080p
data: { versions: brand/versions.csv }
vars:
  name: Lapwing
  headline: = versions[0].headline
  line: = versions[0].line
  button: = versions[0].button
  shape: "= picture.aspect > 1.2 ? wide : picture.aspect < 0.8 ? tall : square"
  # For each shape: where the phone stands and how large, and where the words start and how large.
  wide: { phone: [3.4, 0, 0], zoom: 1, words: [-6, 2.6, 0], type: 1 }
  square: { phone: [2.1, -0.2, 0], zoom: 0.86, words: [-3.5, 1.7, 0], type: 0.66 }
  tall: { phone: [0, -2.75, 0], zoom: 1.1, words: [-3.2, 6.2, 0], type: 0.85 }
lighting: studio
background: { show: "#4a35e0" }
render: { bounces: 1, tonemap: none } # With no tone mapping, the screen has the colours of its recording.
materials:
  frame: { color: "#d5d3e6", metallic: 1, roughness: 0.28 }
  glass: { color: black, roughness: 0.1, specular: 0.1 }
  screen: { color: black, roughness: 0.1, specular: 0.08, emissionTexture: { video: brand/app.mp4, at: 0.8s } }
nodes:
  eye: { camera: { fov: "= degrees(2 * atan(picture.height / 48))" }, translate: [0, 0, 24] } # It sees in the overlay's units.
  stand:
    translate: = shape.phone
    scale: = shape.zoom
    children:
      disc: { circle: { radius: "= 3.5 * ease('cubic-out', t / 1.2)" }, translate: [0.4, 0, -4], material: { color: "#6753ff", unlit: true }, shadow: none }
      phone:
        rectangle: { size: [3.2, 6.66], round: 0.54, depth: 0.36, bevel: 0.09 }
        material: frame
        keys:
          - { at: 0, translate: [0, -0.5, 0], rotate: [-15, 215, 14], scale: 0.7, ease: [0.3, 0, 0.1, 1] }
          - { at: 2s, translate: [0, 0, 0], rotate: [-6, -24, -5], scale: 1 }
        children:
          front: { rectangle: { size: [3.1, 6.56], round: 0.49, depth: 0.02 }, translate: [0, 0, 0.175], material: glass }
          back: { rectangle: { size: [3.1, 6.56], round: 0.49, depth: 0.02 }, translate: [0, 0, -0.175], material: { color: "#c8ff4d" } }
          screen: { rectangle: { size: [2.94, 6.37], round: 0.42 }, translate: [0, 0, 0.188], material: screen }
          island: { rectangle: { size: [0.8, 0.22], round: 0.11 }, translate: [0, 2.93, 0.191], material: glass }
          key: { each: { y: [1.7, 1] }, box: { size: [0.1, 0.55, 0.12], round: 0.04 }, translate: [1.59, = y, 0] }
          lens: { each: { y: [2.7, 1.95] }, circle: { radius: 0.32, depth: 0.14, bevel: 0.04 }, translate: [1, = y, -0.2], material: glass }
overlay:
  words:
    translate: = shape.words
    scale: = shape.type
    children:
      logo: { extrude: { file: brand/logo.svg, size: 0.7 }, translate: [0.35, 0, 0] }
      name: { text: { string: = name, size: 0.5, weight: 700, anchor: baseline-left }, translate: [0.92, -0.17, 0] }
      headline:
        text: { string: = headline, size: 1.1, weight: 850, width: 6, lineHeight: 1.02, align: left, anchor: baseline-left }
        keys: [{ at: 0.4s, translate: [0, -2.2, 0], opacity: 0, ease: cubic-out }, { after: 0.7s, translate: [0, -1.7, 0], opacity: 1 }]
      line: { text: { string: = line, size: 0.38, width: 5.2, align: left, anchor: baseline-left }, translate: [0, -3.65, 0], opacity: "= 0.85 * smoothstep(1, 1.6, t)" }
      button:
        translate: [1.75, -5.1, 0]
        scale: = ease("back-out", 2.5 * (t - 2))
        rectangle: { size: [3.5, 0.85], round: 0.425 }
        color: "#c8ff4d"
        children: { label: { text: { string: = button, size: 0.36, weight: 700, anchor: baseline }, translate: [0, -0.13, 0], color: "#101226" } }
