"""The aerodynamics team's script, in SI units."""

import math

DENSITY = 1.23
VISCOSITY = 1.78e-5
GREATEST_LIFT = 1.5


def analyse(aspect, area, weight, speed):
    pressure = DENSITY * speed**2 / 2
    reynolds = DENSITY * speed * math.sqrt(area / aspect) / VISCOSITY
    lift = weight / (pressure * area)

    fuselage = 0.031 / area
    friction = 1.2 * 2.05 * 0.074 * reynolds**-0.2
    induced = lift**2 / (0.95 * math.pi * aspect)
    return {
        "drag": pressure * area * (fuselage + friction + induced),
        "stall": speed * math.sqrt(lift / GREATEST_LIFT),
    }
