# A tangent slides along a curve.
duration: 6s
background: "#14161c"
vars:
  a: = 8 * smoothstep(2, 5.5, t) - 4
  level: = 2 * sin(a)
  slope: = 2 * cos(a)
overlay:
  readout: { text: { string: "= 'Slope: ' + fixed(slope, 2)", size: 0.5 }, place: top-left, color: gold }
  graph:
    axes: { x: [-5, 5], y: [-3, 3], grid: true, labels: [x, y] }
    children:
      curve: { plot: { y: = 2 * sin(x), fill: 0.4, draw: "= smoothstep(0, 1.5, t)" }, color: "#ff6b6b" }
      touch:
        color: gold
        opacity: = smoothstep(1.5, 2, t)
        children:
          tangent: { plot: { y: = level + slope * (x - a), x: [= a - 1.2, = a + 1.2] } }
          drop: { plot: { point: [= a, = u * level], dash: 0.08, width: 0.025 } }
          dot: { circle: { radius: 0.1 }, translate: [= a, = level, 0] }
