"""The four disciplines of Sobieski's business jet, without derivatives: one JSON line in, one out.

usage: [DIGITS=6] business_jet.py structure|aero|propulsion|mission

DIGITS rounds the outputs, like a tool that prints few.
"""

import json
import os
import sys
from math import cos, exp, log, radians, sqrt

DIGITS = int(os.environ.get("DIGITS", 17))
TROPOPAUSE = 36089  # ft

# The kinds of term in a response surface: the response at one width below the reference design, and at one above.
RISES = (0.95, 1.05)
RISES_FASTER = (0.95, 1.10)
FALLS = (1.05, 0.95)
FALLS_FASTER = (1.05, 0.90)
BOWL = (1.0025, 1.0025)

# How strongly a surface's inputs i and j act together.
MIX = [
    [0, 0.3970, 0.8152, 0.9230, 0.1108],
    [0, 0, 0.6357, 0.7435, 0.1138],
    [0, 0, 0, 0.3657, 0.0019],
    [0, 0, 0, 0, 0.0169],
]


def surface(ratios, kinds, width=0.25):
    """A made-up quadratic in place of a costly analysis: 1 where all ratios are 1, and level beyond a quarter off."""
    shifts = [min(max(ratio, 0.75), 1.25) - 1 for ratio in ratios]
    total = 1.0
    for i, (below, above) in enumerate(kinds):
        slope = (above - below) / (2 * width)
        curve = ((above + below) / 2 - 1) / width**2
        total += slope * shifts[i] + curve * shifts[i] ** 2 / 2
        total += sum(curve * MIX[i][j] * shifts[i] * shifts[j] for j in range(i + 1, len(shifts)))
    return total


def theta(h):
    """The temperature below the tropopause, over that at sea level."""
    return 1 - 6.875e-6 * h


def structure(tc, ar, sweep, area, taper, box, lift, engine):
    span = sqrt(ar * area / 5500)
    centre = (1 + 2 * taper) / (3 * (1 + taper)) / 0.4
    wing = (
        0.0051 * (6 * lift) ** 0.557 * area**0.649 * sqrt(ar) * tc**-0.4 * (1 + taper) ** 0.1 / cos(radians(sweep))
        * (0.1875 * area) ** 0.1 * surface([box], [RISES], width=0.008)
    )
    fuel = 2000 + 5 * area / 18 * 2 / 3 * tc * sqrt(area / ar) * 42.5
    twist = surface([box, span, centre, lift], [RISES_FASTER, FALLS_FASTER, FALLS_FASTER, FALLS])

    # The five stresses differ in their widths.
    ratios = [tc / 0.05, lift, box, span, centre]
    kinds = [FALLS_FASTER, RISES, FALLS_FASTER, RISES, RISES]
    stresses = {f"s{k}": surface(ratios, kinds, width=0.05 + 0.05 * k) for k in range(1, 6)}
    return {"weight": 25000 + wing + fuel + engine, "fuel": fuel, "twist": twist, **stresses}


def aero(tc, h, mach, sweep, area, cf, weight, twist, esf):
    if h < TROPOPAUSE:
        speed = mach * 1116.39 * sqrt(theta(h))
        density = 2.377e-3 * theta(h) ** 4.2561
    else:
        speed = mach * 968.1
        density = 2.377e-3 * 0.2971 * exp((TROPOPAUSE - h) / 20806.7)
    pressure = density * speed**2 / 2

    # The coefficients of lift, and of drag from friction, from shock waves and from lift.
    cl = weight / (pressure * area)
    friction = 0.01375 * surface([esf, cf], [RISES, RISES])
    wave = 3.05 * tc ** (5 / 3) * cos(radians(sweep)) ** 1.5
    induced = (mach**2 - 1) * cos(radians(sweep)) / (4 * sqrt(sweep**2 - 1) - 2) * cl**2
    cd = surface([twist], [BOWL]) * (friction + wave + induced)
    return {"lift": weight, "drag": pressure * area * cd, "ld": cl / cd, "gradient": surface([tc / 0.05], [RISES])}


def propulsion(h, mach, throttle, drag):
    thrust = 16168.6 * throttle

    # Quadratic fits to an engine's data.
    sfc = (
        1.13238425638512 + 1.53436586044561 * mach - 3.295564466e-5 * h - 1.6378694115e-4 * thrust
        - 0.31623315541888 * mach**2 + 2 * 4.10691343e-6 * h * mach - 2 * 5.24800059e-5 * thrust * mach
        - 8.574e-11 * h**2 + 2 * 1.90214e-9 * thrust * h + 1.059951e-8 * thrust**2
    )
    most_thrust = (
        11483.7822254806 + 10856.2163466548 * mach - 0.5080237941 * h
        + 3200.157926969 * mach**2 - 2 * 0.1466251679 * mach * h + 6.8572e-6 * h**2
    )
    esf = drag / (3 * thrust)
    engine = 3 * 4360 * esf**1.05
    temperature = surface([mach / 1.6, h / 45000, throttle / 0.5], [RISES_FASTER, FALLS_FASTER, RISES_FASTER])
    return {"sfc": sfc, "esf": esf, "engine": engine, "setting": thrust / most_thrust, "temperature": temperature}


def mission(h, mach, weight, fuel, ld, sfc):
    """Breguet's equation, in nautical miles."""
    temperature = theta(h) if h < TROPOPAUSE else 0.7519
    return {"range": mach * ld * 661 * sqrt(temperature) / sfc * log(weight / (weight - fuel))}


def answer(discipline, inputs):
    try:
        outputs = discipline(**inputs)
    except (ValueError, ZeroDivisionError) as problem:
        # The bounds allow more fuel than weight, for one. The solver then tries a shorter step.
        return {"error": str(problem)}
    return {"outputs": {name: float(f"{value:.{DIGITS}g}") for name, value in outputs.items()}}


def main():
    disciplines = {"structure": structure, "aero": aero, "propulsion": propulsion, "mission": mission}
    if len(sys.argv) != 2 or sys.argv[1] not in disciplines:
        sys.exit(__doc__)
    for line in sys.stdin:
        print(json.dumps(answer(disciplines[sys.argv[1]], json.loads(line)["inputs"])), flush=True)


if __name__ == "__main__":
    main()
