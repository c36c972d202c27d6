# A pendulum wave, from one rule: each bob makes one more swing in a cycle than the bob before it.
# Change `count` first. This is half a cycle, which ends in two rows. With `duration: 12s` the film loops.
duration: 6s
vars:
  count: 14
  cycle: 12 # seconds until they are all in line again
  slowest: 14 # swings of the longest pendulum in a cycle
  reach: 0.42 # how far each bob goes to the side
  gap: = 3.6 / count
lighting: studio
shutter: 90
render: { exposure: 0.7 }
materials:
  brass: { color: "#e6c48a", metallic: 1, roughness: 0.3 }
parts:
  pendulum:
    params: { swings: 14, hue: 0, length: = 2.2 * (slowest / swings)^2 } # A period goes as the root of the length.
    rotate: [0, 0, = degrees(reach / length) * cos(tau * swings * t / cycle)]
    children:
      pin: { sphere: { radius: 0.03 } }
      thread: { cylinder: { radius: 0.005, height: = length }, translate: [0, = -length / 2, 0] }
      bob:
        sphere: { radius: = 0.47 * gap }
        translate: [0, = -length, 0]
        material: { color: "= hsl(hue, 0.95, 0.55)", roughness: 0.35, clearcoat: 1 }
nodes:
  eye:
    camera: { fov: 25 }
    lookAt: [0, 0.42, 0.1]
    keys: [{ at: 0, translate: [3, 1.7, 4.2], ease: sine-in-out }, { at: 6s, translate: [1.4, 1.9, 4.8] }]
  floor: { backdrop: { size: [60, 20, 24], radius: 6 }, material: { color: "#39445f", specular: 0 } }
  row: # Each hangs from its own height, so that the bobs are level.
    each: { i: = count }
    translate: [0, = 0.25 + 2.2 * (slowest / (slowest + i))^2, = gap * i - 1.8]
    material: brass
    children:
      arm: { use: pendulum, with: { swings: = slowest + i, hue: = 290 - 290 * i / (count - 1) } }
      rail:
        visible: = i > 0
        tube: { radius: 0.018, through: [[0, 0, 0], [0, = 2.2 * ((slowest / (slowest + i - 1))^2 - (slowest / (slowest + i))^2), = -gap]] }
