# Ten bars overtake each other, from a table of years.
# Change data/flavours.csv first: its figures are made up. It has a name, a colour, and then a column for each year.
duration: = (len(years) - 1) * pace + 2.5
size: 1080p
fps: 30
background: "#171528"
data: { table: data/flavours.csv }
vars:
  title: The rise of pistachio
  subtitle: Scoops of ice cream sold in a year
  pace: 0.9 # seconds for a year
  years: = slice(columns(table), 2)
  year: = clamp(years[0] + (t - 0.5) / pace, min(years), max(years))
  most: = max(interpolate(years, table[years], year))
  step: = 5.6 / len(table)
overlay:
  title: { text: { string: = title, size: 0.62, weight: 800, anchor: baseline-left }, translate: [-6.5, 3.05, 0] }
  subtitle: { text: { string: = subtitle, size: 0.28, anchor: baseline-left }, translate: [-6.5, 2.58, 0], color: "#a5a1c9" }
  year: { text: { string: = floor(year), size: 1.2, weight: 800, anchor: baseline-right }, translate: [6.5, 2.58, 0], color: "#6f6aa3" }
  scale:
    axes: { x: [0, = 1.13 * most], y: [0, 1], size: [10.85, 5.6], grid: true, ticks: { x: 5, y: false }, textSize: 0.22 }
    translate: [1.075, -0.55, 0]
    color: "#6f6aa3"
  bars:
    each: { i: = len(table) }
    use: bar
    with: { name: "= table[i].Name", amount: "= interpolate(years, table[i][years], year)" }
    color: = table[i].Color
    keys: # A rank jumps, so each bar has two keys for its place in a year, and glides between them.
      - each: { y: "= range(min(years), max(years) + 0.1, 0.5)" }
        at: = 0.5 + (y - years[0]) * pace
        translate: [-4.35, "= 2.25 - step * (0.5 + rank(interpolate(years, table[years], y), i))", 0]
        ease: cubic-in-out
parts:
  bar:
    params: { name: "", amount: 0, width: = 9.6 * amount / most }
    children:
      fill: { rectangle: { size: [= width, = 0.76 * step], round: 0.07 }, translate: [= width / 2, 0, 0] }
      name: { text: { string: = name, size: 0.28, weight: 600, anchor: baseline-right }, translate: [-0.18, -0.1, 0] }
      amount:
        text: { string: '= format(amount, ",d")', size: 0.26, weight: 500, anchor: baseline-left }
        translate: [= width + 0.15, -0.095, 0]
        color: white
