# Bars grow from a CSV file, with labels and numbers that count up.
# Change chart.csv first: its figures are made up. Then name your own columns in `labels` and `values`.
duration: 4s
data: { table: chart.csv }
vars:
  title: Cups of coffee sold
  labels: = table.Day
  values: = table.Cups
  step: = 7.7 / len(values) # The chart is as wide, however many rows it has.
  grown: = 1 - (1 - clamp(t / 1.6, 0, 1))^3 # From 0 to 1, fast and then slowly. Each bar's `delay` shifts its t.
background: { sky: "#dfe6f2", ground: "#f4efe6" }
materials:
  ink: { color: "#1c2540", unlit: true }
captions:
  - { text: = title, place: top-left, size: 0.075, weight: 800, color: "#1c2540" }
nodes:
  eye:
    camera: { fov: 22 }
    lookAt: [0, 1.95, 0]
    keys: [{ at: 0, translate: [-4.5, 3.4, 13], ease: sine-out }, { at: 4s, translate: [-1.6, 3.8, 13.6] }]
  sun: { light: { type: sun, color: "#fff1dc", intensity: 1.7, angle: 14 }, translate: [-4, 6, 5], lookAt: [0, 0, 0] }
  paper: { backdrop: { size: [80, 30, 24], radius: 6 }, material: { color: "#efe9df", specular: 0 } }
  plinth: { box: { size: [8, 0.5, 1.3], round: 0.06 }, translate: [0, 0.25, 0], material: { color: "#1c2540" } }
  bars:
    each: { i: = len(values) }
    use: bar
    with: { value: "= values[i]", label: "= labels[i]" }
    translate: [= step * (i - (len(values) - 1) / 2), 0.5, 0]
    delay: = 0.1 + 1.2 * i / len(values)
parts:
  bar:
    params: { value: 1, label: "", height: = 2.9 * value / max(values) }
    children:
      column: # It rises out of the plinth, so its round edges keep their shape.
        box: { size: [= 0.72 * step, = height + 0.2, 0.8], round: 0.05 }
        translate: [0, = grown * height - height / 2 - 0.101, 0]
        material: { color: "= value == max(values) ? '#ff5a36' : '#3f7fd9'", roughness: 0.3 }
      number:
        text: { string: "= fixed(grown * value, 0)", size: = 0.33 * step, weight: 700, anchor: baseline }
        translate: [0, = grown * height + 0.16, 0.2]
        opacity: = smoothstep(0, 0.2, t)
        shadow: none
        material: ink
      label:
        text: { string: = label, size: = 0.25 * step, weight: 600, anchor: baseline }
        translate: [0, -0.35, 0.66]
        material: { color: white, unlit: true }
