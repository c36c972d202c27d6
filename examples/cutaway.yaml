# A spindle is cut open and comes apart, with a label pinned to each piece.
# The `section` on the group cuts all below it. Each piece leaves by its own `shift`, along the axis.
duration: 5s
lighting: studio
background: { show: "#f4f1ea" }
materials:
  steel: { color: [0.75, 0.77, 0.8], metallic: 1, roughness: 0.25 }
  brass: { color: [0.9, 0.65, 0.28], metallic: 1, roughness: 0.3 }
  paint: { color: "#1f5f8b", roughness: 0.35 }
  cut: { color: white, roughness: 0.7, texture: { pattern: stripes, colors: ["#e8552d", "#c93f1c"], scale: 0.05 } }
parts:
  piece:
    params: { shift: 0 }
    keys: [{ at: 2s, translate: [0, 0, 0], ease: cubic-in-out }, { at: 3.4s, translate: [0, = shift, 0] }]
  bearing:
    use: piece
    material: steel
    children:
      outer: { lathe: { profile: [[0.44, -0.14], [0.54, -0.14], [0.54, 0.14], [0.44, 0.14], [0.47, 0], [0.44, -0.14]] } }
      inner: { lathe: { profile: [[0.16, -0.14], [0.27, -0.14], [0.24, 0], [0.27, 0.14], [0.16, 0.14], [0.16, -0.14]] } }
      ball: { each: { i: 8 }, sphere: { radius: 0.108 }, transform: [{ translate: [0.355, 0, 0] }, { rotate: [0, = 45 * i, 0] }] }
nodes:
  eye: { camera: { fov: 22 }, translate: ["= 3.6 - 0.3 * t", 2.6, 8.2], lookAt: [0.4, 0.95, 0] }
  floor: { plane: { size: 40 }, shadow: catch }
  spindle:
    translate: [0, 0.8, 0]
    rotate: [0, 0, -90]
    section: { normal: [0, 0, 1], cap: cut }
    keys: [{ at: 0.3s, section: { offset: 0.8 }, ease: sine-in-out }, { at: 1.8s, section: { offset: 0 } }]
    children:
      housing:
        material: paint
        lathe: { profile: [[0.54, -0.6], [0.66, -0.6], [0.66, 0.42], [0.8, 0.46], [0.8, 0.6], [0.54, 0.6], [0.54, 0.3], [0.42, 0.3], [0.42, -0.3], [0.54, -0.3], [0.54, -0.6]] }
      shaft: { cylinder: { radius: 0.16, height: 2.4 }, material: steel }
      rear: { children: { bearing: { use: bearing, with: { shift: -1.25 } } }, translate: [0, -0.45, 0] }
      front: { children: { bearing: { use: bearing, with: { shift: 1.1 } } }, translate: [0, 0.45, 0] }
      end:
        translate: [0, 0.6, 0]
        children:
          cover: { use: piece, with: { shift: 1.65 }, material: brass, lathe: { profile: [[0.17, 0], [0.8, 0], [0.8, 0.1], [0.34, 0.1], [0.3, 0.26], [0.17, 0.26], [0.17, 0]] } }
overlay:
  label:
    each: { part: [[Rear bearing, rear/bearing, -0.5, 2.5], [Housing, housing, -0.5, 2.8], [Front bearing, front/bearing, -0.5, 2.6], [Cover, cover, 0.5, 2.9]] }
    pin: = part[1]
    color: "#23272e"
    opacity: = smoothstep(3.2, 3.7, t)
    children:
      name: { text: { string: "= part[0]", size: 0.36 }, translate: ["= part[2]", "= part[3]", 0] }
      line: { arrow: { from: ["= part[2]", "= part[3] - 0.3", 0], to: [0, 0.9, 0], radius: 0.012, head: false } }
      dot: { circle: { radius: 0.06 }, translate: [0, 0.9, 0] }
