# Ice drops into a glass of water, which ripples, splashes and fizzes.
# Change `tint` first: "#e07818" makes iced tea. Each time in `drops` is one cube's landing.
# Glass within glass is slow to trace, so try changes with --draft.
duration: 3s
vars:
  tint: "#c9f1f7"
  drops: [0.45, 1.05, 1.65]
  level: 1.05
  swell: = 0.022 * smoothstep(0.4, 0.55, t) * (1 - smoothstep(1.8, 3.4, t))
lighting: studio
materials:
  glass: { color: white, transmission: 1, roughness: 0 }
  water: { color: white, transmission: 1, roughness: 0, ior: 1.33, attenuation: { color: = tint, distance: 1 } }
  ice: { color: white, transmission: 0.8, roughness: 0.12, ior: 1.31 }
  air: { color: white, transmission: 1, roughness: 0, ior: 1 }
nodes:
  eye: { camera: { fov: 21, aperture: 0.22, focus: 5.4 }, translate: [0, 2.3, 5.4], lookAt: [0, 0.76, 0] }
  sun: { light: { type: sun, color: "#fff0d8", intensity: 1.6, angle: 3 }, translate: [-4, 4, 1], lookAt: [0, 0, 0] }
  table: { plane: { size: 30 }, material: { color: "#ffc9a3", roughness: 0.4 } }
  wall: { each: { x: 17, y: 5 }, box: { size: [0.58, 0.58, 0.1], round: 0.03 }, translate: [= 0.6 * x - 4.8, = 0.6 * y + 0.3, -1.6],
    material: { color: "= hsl(182 + 8 * random(index), 0.65, 0.27 + 0.06 * random(index + 99))", roughness: 0.2 } }
  grout: { box: { size: [12, 6, 0.1] }, translate: [0, 0, -1.63], material: { color: "#6fa5a8" } }
  water: # As v goes from 0 to 3 it draws the bottom, the side and the top. The later solid fills an overlap.
    material: water
    surface:
      u: [0, = tau]
      v: [0, 3]
      steps: [40, 60]
      point:
        - = min(v, 1, 3 - v) * (0.44 + 0.066 * clamp(v - 1, 0, 1)) * cos(u)
        - = 0.13 + (level - 0.13) * clamp(v - 1, 0, 1) + swell * clamp(v - 2, 0, 0.2) * 5 * cos(16 * (3 - v) - 15 * t)
        - = min(v, 1, 3 - v) * (0.44 + 0.066 * clamp(v - 1, 0, 1)) * sin(u)
  tumbler:
    lathe: { profile: [[0, 0.002], [0.43, 0.002], [0.455, 0.03], [0.56, 1.49], [0.55, 1.51], [0.53, 1.51], [0.52, 1.49], [0.425, 0.18], [0.39, 0.15], [0, 0.15]] }
    material: glass
  cubes:
    each: { drop: = drops }
    delay: = drop # So t is 0 as it lands.
    translate: [= 0.24 * sin(2.1 * index + 1), = level, = 0.24 * cos(2.1 * index + 1)]
    children:
      cube: # It falls, and then bobs as a damped spring that starts at the same speed.
        box: { size: 0.3, round: 0.05 }
        material: ice
        translate: [0, "= -0.06 + (t < 0 ? -5 * t : -5 / 7 * exp(-3 * t) * sin(7 * t))", 0]
        rotate: ["= 12 - 70 * exp(-3 * max(t, -0.5))", = 120 * index + 50, "= 10 + 30 * exp(-2 * max(t, -0.5))"]
      splash:
        each: { i: 12 }
        sphere: { radius: = 0.012 + 0.018 * random(i + drop) }
        material: water
        visible: = t > 0 and t < (2.2 + random(i)) / 5
        translate: [= (0.12 + 0.15 * t) * cos(i), = (2.2 + random(i)) * t - 5 * t^2, = (0.12 + 0.15 * t) * sin(i)]
      bubbles:
        each: { i: 14 }
        sphere: { radius: = 0.01 + 0.016 * random(i + drop) }
        material: air
        visible: = t > 0.15 and t < 0.15 + 0.6 / (0.35 + 0.5 * random(i))
        translate: [= 0.14 * noise(5 * i + t), = (0.35 + 0.5 * random(i)) * (t - 0.15) - 0.63, = 0.14 * noise(5 * i + 90 + t)]
