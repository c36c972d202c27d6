# A narrated lesson in four scenes, with music, subtitles and chapters.
# Each scene lasts as long as its voice, and its motion hangs on the labels of that recording.
background: "#161b2b"
vars: { r: 2.4, n: 12, half: = 180 / n }
audio: [{ file: sounds/music.opus, volume: 0.6, repeat: loop, duck: 0.35, fadeOut: 1s }]
overlay:
  progress: # This is on the film's clock.
    rectangle: { size: [= picture.width, 0.08] }
    translate: [= picture.width * (t / duration - 1), = 0.04 - picture.height / 2, 0]
scenes:
  question:
    voice: sounds/question.opus
    subtitles: { en: sounds/question.srt }
    overlay:
      title: { text: { string: The area of a circle, size: 0.8 }, place: top }
      disc:
        circle: { radius: = r, from: 0 }
        color: gold
        translate: [0, -0.5, 0]
        keys: [{ at: 0.2, circle: { to: 1 }, ease: sine-in-out }, { after: 1.5s, circle: { to: 360 } }]
  slices:
    transition: { fade: 0.5s }
    voice: sounds/slices.opus
    subtitles: { en: sounds/slices.srt }
    cues: sounds/slices.txt
    lighting: studio
    nodes:
      eye: { camera: { fov: 30 }, translate: [0, -5, 14], lookAt: [0, 0, 0] }
      slice:
        each: { k: = n / 2, side: 2 } # The upper half, and then the lower.
        circle: { radius: = r, from: = 90 - half, to: = 90 + half, depth: 0.3, bevel: 0.02 }
        material: { color: '= ["gold", "tomato"][side]', roughness: 0.4 }
        keys:
          - { at: cut, scale: 1, ease: sine-in-out }
          - { after: 1s, scale: [0.85, 1, 1] }
          - at: row
            ease: sine-in-out
            scale: [0.85, 1, 1]
            translate: [0, 0, 0]
            rotate: [0, 0, "= 180 * side + (1 - 2 * side) * (90 - half * (2 * k + 1))"]
          - after: 2s
            scale: 1
            translate: ["= (2 * k + side - (n - 1) / 2) * r * sin(radians(half))", "= (side - 0.5) * r * cos(radians(half))", 0]
            rotate: [0, 0, = 180 * side]
  rectangle:
    transition: { wipe: 0.5s, toward: right }
    voice: sounds/rectangle.opus
    subtitles: { en: sounds/rectangle.srt }
    cues: sounds/rectangle.txt
    overlay:
      shape: { rectangle: { size: [= pi * r, = r] }, color: gold }
      height: { math: r, translate: [= -pi * r / 2 - 0.6, 0, 0], opacity: "= smoothstep(high + 1.5, high + 2, t)" }
      width: { math: '\pi r', translate: [0, = -r / 2 - 0.8, 0], opacity: "= smoothstep(wide, wide + 0.5, t)" }
  answer:
    transition: { dip: 0.6s, color: "#161b2b" }
    voice: sounds/answer.opus
    subtitles: { en: sounds/answer.srt }
    overlay:
      formula:
        math: 'A = \pi r \cdot r = \color{gold}{\pi r^2}'
        keys: [{ at: 0, scale: 0.8, ease: back-out }, { after: 1s, scale: 1.4 }]
