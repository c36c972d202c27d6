# Atoms move as a data file says, coloured by their speed, with a legend.
# Change data/impact.csv first: it has a row for each atom at each time. This one is a small simulation of argon.
duration: 6s
size: 720p
data: { rows: data/impact.csv }
vars:
  title: A cluster strikes frozen argon
  map: ["#3b4cc0", "#c04bb8", "#ff7f45", "#fff09a"] # Or a name, such as viridis.
  fastest: 500 # The top of the legend. Faster atoms have its last colour.
  time: = max(rows.time) * clamp((t - 0.3) / 5, 0, 1)
lighting: studio
background: { show: "#0d1020" }
render: { bounces: 1, exposure: 0.2 }
nodes:
  eye:
    camera: { fov: 24 }
    lookAt: [0, 0.02, 0]
    keys: [{ at: 0, translate: [-2, 5.6, 11], ease: sine-in-out }, { at: 5.3s, translate: [1.5, 7, 9.8] }]
  atoms:
    each: { atom: '= group(rows, "id")' }
    sphere: { radius: 0.175 }
    translate:
      - = interpolate(atom.time, atom.x, time)
      - = interpolate(atom.time, atom.y, time)
      - = interpolate(atom.time, atom.z, time)
    material:
      color: = colormap(map, interpolate(atom.time, atom.speed, time) / fastest)
      roughness: 0.3
overlay:
  title: { text: { string: = title, size: 0.5, weight: 700, anchor: baseline-left }, translate: [-6.5, 3.1, 0] }
  count:
    text: { string: '= len(group(rows, "id")) + " atoms in a Lennard-Jones potential"', size: 0.27, anchor: baseline-left }
    translate: [-6.5, 2.62, 0]
    color: "#9aa3c7"
  clock: { text: { string: '= fixed(time, 2) + " ps"', size: 0.5, weight: 600, anchor: baseline-left }, translate: [-6.5, -3.4, 0] }
  legend:
    axes: { y: [0, = fastest], size: [0.28, 4], colormap: = map, labels: { y: "Speed, m/s" }, textSize: 0.26 }
    translate: [5.35, -0.4, 0]
    color: "#cfd5ee"
