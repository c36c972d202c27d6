"""The lesson of bench/support/lesson.ts, in Manim. The closing words come from CLOSING."""

import os

import numpy as np
from manim import (
    PI,
    RIGHT,
    TAU,
    WHITE,
    Circle,
    Create,
    Dot,
    FadeIn,
    FunctionGraph,
    Line,
    Rotate,
    Scene,
    Text,
    VGroup,
    config,
    linear,
)

config.background_color = "#101820"
ORANGE, TEAL = "#ff9f43", "#2ec4b6"


class Lesson(Scene):
    def construct(self):
        middle = np.array([-4, 0, 0])
        self.play(FadeIn(Text("A circle makes a wave", font_size=54).move_to([0, 3.2, 0])))
        self.wait(2)
        ring = Circle(radius=1.5, color=WHITE).move_to(middle)
        marks = [Text(str(90 * i), font_size=22).move_to([2 * i - 2, -2, 0]) for i in range(5)]
        self.play(FadeIn(VGroup(ring, Line([-2, 0, 0], [6, 0, 0]), *marks)))
        self.wait(2)
        arm = VGroup(Line(middle, middle + 1.5 * RIGHT), Dot(middle + 1.5 * RIGHT, radius=0.1)).set_color(ORANGE)
        wave = FunctionGraph(lambda x: 1.5 * np.sin((x + 2) * PI / 4), x_range=[-2, 6], color=TEAL)
        self.play(Rotate(arm, TAU, about_point=middle), Create(wave), run_time=4, rate_func=linear)
        self.wait(2)
        self.play(FadeIn(Text(os.environ["CLOSING"], font_size=38, color=ORANGE).move_to([0, -3.1, 0])))
        self.wait(3)
