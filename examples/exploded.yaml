# An electric motor comes apart and is cut open, with a label pinned to each piece.
# Put your own pieces in first: an STL file goes in `model`. Each leaves by its `shift`, and the `section` cuts all below it.
duration: 6s
size: 720p
lighting: studio
background: { show: "#eef0f3" }
render: { bounces: 2 }
materials:
  steel: { color: [0.62, 0.64, 0.68], metallic: 1, roughness: 0.28 }
  copper: { color: "#f0905a", metallic: 1, roughness: 0.3 }
  paint: { color: "#17609c", roughness: 0.35 }
  cut: { color: white, roughness: 0.7, texture: { pattern: stripes, colors: ["#ffd84d", "#f0b21c"], scale: 0.05 } }
parts:
  piece: # The motor's axis is Y.
    params: { shift: 0, from: 0 }
    keys: [{ at: 0.5s, translate: [0, = from, 0], ease: cubic-in-out }, { at: 2.3s, translate: [0, = from + shift, 0] }]
  bearing:
    use: piece
    children:
      outer: { lathe: { profile: [[0.33, -0.1], [0.42, -0.1], [0.42, 0.1], [0.33, 0.1], [0.35, 0], [0.33, -0.1]] } }
      inner: { lathe: { profile: [[0.12, -0.1], [0.2, -0.1], [0.18, 0], [0.2, 0.1], [0.12, 0.1], [0.12, -0.1]] } }
      ball: { each: { i: 8 }, sphere: { radius: 0.082 }, transform: [{ translate: [0.265, 0, 0] }, { rotate: [0, = 45 * i, 0] }] }
  cover:
    use: piece
    material: paint
    lathe: { profile: [[0.42, 0], [0.92, 0], [0.92, 0.1], [0.6, 0.16], [0.5, 0.3], [0.13, 0.3], [0.13, 0.2], [0.42, 0.2], [0.42, 0]] }
    children:
      bolt: { each: { i: 6 }, cylinder: { radius: 0.055, height: 0.12, round: 0.015 }, material: steel, transform: [{ translate: [0.78, 0.14, 0] }, { rotate: [0, = 60 * i + 30, 0] }] }
nodes:
  eye: { camera: { fov: 18 }, translate: [4.6, 3.8, 12], lookAt: [0.05, 1.2, 0] }
  floor: { plane: { size: 40 }, shadow: catch }
  motor:
    transform: [{ rotate: [0, 0, -90] }, { translate: [0, 1.1, 0] }]
    material: steel
    children:
      rotor:
        { use: piece, with: { shift: 0.5 }, cylinder: { radius: 0.46, height: 0.9, round: 0.03 }, children: {
          shaft: { cylinder: { radius: 0.12, height: 2.7, round: 0.02 }, translate: [0, 0.35, 0] },
          coil: { each: { i: 12 }, capsule: { radius: 0.13, height: 1.2 }, material: copper, transform: [{ translate: [0.53, 0, 0] }, { rotate: [0, = 30 * i, 0] }] } } }
      casing:
        section: { normal: [-0.35, 0, 1], cap: cut }
        keys: [{ at: 2.3s, section: { offset: 1.05 }, ease: sine-in-out }, { at: 3.7s, section: { offset: 0 } }]
        children:
          housing:
            { use: piece, with: { shift: -1.2 }, material: paint, lathe: { profile: [[0.7, -0.7], [0.84, -0.7], [0.84, 0.7], [0.7, 0.7], [0.7, -0.7]] }, children: {
              fin: { each: { i: 24 }, box: { size: [0.18, 1.3, 0.05], round: 0.02 }, transform: [{ translate: [0.9, 0, 0] }, { rotate: [0, = 15 * i, 0] }] } } }
          back: { rotate: [180, 0, 0], children: { rear: { use: cover, with: { from: 0.7, shift: 2.3 } }, race: { use: bearing, with: { from: 0.8, shift: 1.55 } } } }
          bearing: { use: bearing, with: { from: 0.8, shift: 0.85 } }
          front: { use: cover, with: { from: 0.7, shift: 1.7 } }
overlay:
  title: { text: { string: Inside an electric motor, size: 0.5, weight: 750 }, place: top-left, color: "#1b2330" }
  labels: # Each has its words, its piece, where its dot is from that piece, and the length of its line.
    each: { label: [[Rear cover, rear, [0, -1.1, 0], -1.5], [Housing, housing, [0, -1.55, 0], -0.87], [Windings, rotor, [0, 0.85, 0], 1.3],
      [Bearing, casing/bearing, [0, -0.85, 0], -1.2], [Front cover, front, [0.33, 1.5, 0], 0.93]] }
    pin: = label[1]
    translate: = label[2]
    color: "#1b2330"
    opacity: = smoothstep(3.3, 3.7, t - 0.15 * index)
    children:
      name: { text: { string: "= label[0]", size: 0.32, weight: 600 }, translate: [0, "= label[3] + 0.28 * sign(label[3])", 0] }
      line: { arrow: { to: [0, "= label[3]", 0], radius: 0.012, head: false } }
      dot: { circle: { radius: 0.055 } }
