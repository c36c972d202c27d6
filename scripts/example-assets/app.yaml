# A made-up running app. It shows only figures, so it suits every language. The screen is 8 units by 17.3.
duration: 3s
size: [540, 1170]
shutter: 0
background: "#101226"
vars:
  done: = ease("cubic-in-out", t / 2.8)
  route:
    [[-2.7, -1.2, 0], [-1.9, 0.7, 0], [-0.7, 1.1, 0], [-0.2, -0.6, 0], [1.2, -1.1, 0], [1.5, 0.4, 0], [2.7, 1.1, 0]]
  week: [0.45, 0.7, 0.35, 0.8, 0.55, 0.65, 1]
overlay:
  clock: { text: { string: "7:30", size: 0.4, weight: 600 }, translate: [-2.6, 7.95, 0] }
  battery: { rectangle: { size: [0.65, 0.3], round: 0.09 }, translate: [2.7, 7.95, 0] }
  ring:
    translate: [0, 3.9, 0]
    color: "#c8ff4d"
    children:
      track: { circle: { radius: 2.6, stroke: 0.6 }, color: "#262a4d" }
      arc: { circle: { radius: 2.6, stroke: 0.6, from: 90, to: = 90 - 310 * done } }
      cap:
        {
          each: { i: 2 },
          circle: { radius: 0.3 },
          transform: [{ translate: [0, 2.6, 0] }, { rotate: [0, 0, = -310 * i * done] }],
        }
      far: { text: { string: "= fixed(8.6 * done, 1)", size: 1.9, weight: 800 }, translate: [0, 0.3, 0], color: white }
      unit: { text: { string: km, size: 0.65, weight: 600 }, translate: [0, -1.1, 0], color: "#9aa0cf" }
  map:
    translate: [0, -1.75, 0]
    rectangle: { size: [7, 3.8], round: 0.6 }
    color: "#1d2140"
    children:
      whole: { tube: { through: = route, radius: 0.08 }, color: "#363b69" }
      run: { tube: { through: = route, radius: 0.11, draw: = done }, color: "#ff6b57" }
      start: { circle: { radius: 0.2 }, translate: "= route[0]", color: "#ff6b57" }
      runner: { circle: { radius: 0.25 }, path: { through: = route }, along: = done, color: white }
  days:
    translate: [0, -5.75, 0]
    rectangle: { size: [7, 3.4], round: 0.6 }
    color: "#1d2140"
    children:
      day:
        each: { share: = week }
        rectangle: { size: [0.55, "= 0.55 + 1.9 * share * smoothstep(0, 1, t - index / 4)"], round: 0.275 }
        translate: [= 0.9 * (index - 3), "= -0.95 + 0.95 * share * smoothstep(0, 1, t - index / 4)", 0]
        color: '= share == 1 ? "#c8ff4d" : "#7a6bff"'
  home: { rectangle: { size: [2.6, 0.12], round: 0.06 }, translate: [0, -8.25, 0] }
