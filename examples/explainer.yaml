# Half a minute on why odd numbers make squares: four scenes, with a voice, music, subtitles, a graph and formulas that change.
# Record your own voice first. A scene lasts as long as its voice, and its motion hangs on the labels of that recording.
size: 1080p
background: { show: "#141a2e" }
audio: [{ file: sounds/music.opus, volume: 0.6, repeat: loop, duck: 0.4, fadeOut: 1.5s }]
vars: { colors: ["#ffd166", "#ff8a5b", "#f25f8b", "#9d7bff", "#4cc9f0"] }
x-spoken: &spoken # Each scene has three files of its name, and a heading.
  voice: = "sounds/" + name + ".opus"
  cues: = "sounds/" + name + ".txt"
  captions: [{ file: = "sounds/" + name + ".srt", size: 0.042, color: "#c3cbe6" }, { text: = heading, place: top-left, size: 0.07, weight: 800 }]
scenes:
  question:
    <<: *spoken
    vars: { name: question, heading: Odd numbers make squares, sums: ["1", 1 + 3, 1 + 3 + 5, 1 + 3 + 5 + 7, 1 + 3 + 5 + 7], totals: [1, 4, 9, 16, 4^2] }
    overlay:
      sum:
        math: { size: 1.3, anchor: baseline }
        translate: [0, -0.4, 0]
        keys: # A change has two keys: the formula before it, and the one after.
          - each: { i: 4, side: 2 }
            at: = [four, nine, sixteen, square + 0.7][i] + 0.6 * side - 0.2
            math: '= sums[i + side] + " = \color{" + colors[min(i + side, 3)] + "}{" + totals[i + side] + "}"'
            ease: cubic-in-out
  graph:
    <<: *spoken
    vars: { name: graph, heading: The totals lie on one curve }
    transition: &slide { slide: 0.6s, ease: cubic-in-out }
    overlay:
      graph:
        axes: { x: [0, 5.5], y: [0, 31], size: [9.5, 4.6], grid: true, ticks: { x: [1, 2, 3, 4, 5], y: [10, 20, 30] } }
        color: "#8793bd"
        children:
          curve: { plot: { y: = x^2, draw: "= smoothstep(curve, curve + 1.6, t)" }, color: white }
          name: { math: { tex: n^2, size: 0.6 }, translate: [5.8, 29, 0], color: white, opacity: "= smoothstep(why - 0.6, why, t)" }
          totals: { each: { n: [1, 2, 3, 4, 5] }, translate: [= n, = n^2, 0], scale: "= ease('back-out', 3 * (t - dots - 0.22 * n))", color: "= colors[index]",
            children: { dot: { circle: { radius: 0.14 } }, total: { text: { string: = n^2, size: 0.42, weight: 700 }, translate: [-0.2, 0.45, 0] } } }
  blocks:
    <<: *spoken
    vars: { name: blocks, heading: Layer by layer, times: "= [one + 0.3, three, five + 0.2, five + 0.9, five + 1.7]" }
    transition: { dip: 0.6s, color: "#141a2e" }
    lighting: studio
    nodes:
      eye: { camera: { fov: 24 }, translate: [2.6, 16, 10.5], lookAt: [-0.1, -0.4, -1.6] }
      block:
        each: { x: 5, z: 5 }
        box: { size: 0.88, round: 0.1 }
        material: { color: "= colors[max(x, z)]", roughness: 0.3 }
        delay: = times[max(x, z)] + 0.03 * (max(x, z) + x - z)
        keys: [{ at: 0, translate: [= x, 2, = -z], scale: 0, ease: cubic-out }, { after: 0.5s, translate: [= x, 0, = -z], scale: 1 }]
    overlay:
      terms: { each: { i: 5 }, text: { string: "= (i > 0 ? '+ ' : '') + (2 * i + 1)", size: 0.6, weight: 700, anchor: baseline-right },
        translate: [-4.2, = 1.6 - 0.72 * i, 0], color: "= colors[i]", opacity: "= smoothstep(0, 0.3, t - times[i])" }
      total: { math: { tex: 25 = 5^2, size: 0.75, anchor: baseline-left }, translate: [-4.92, -2.25, 0], opacity: "= smoothstep(0, 0.4, t - next)" }
  answer:
    <<: *spoken
    vars: { name: answer, heading: For every n }
    transition: *slide
    duration: = total + 4
    overlay:
      rule: { math: { size: 1, anchor: baseline }, translate: [0, -0.4, 0], keys: [
        { at: = total - 0.8, math: '1 + 3 + 5 + 7 + 9 = \color{#4cc9f0}{5^2}', ease: cubic-in-out },
        { after: 1.2s, math: '1 + 3 + \cdots + (2n - 1) = \color{#ffd166}{n^2}' }] }
