"""Lift and drag of half a hydrofoil by Prandtl's lifting line, with friction from a form factor."""
import numpy as np

PRESSURE = 0.5 * 1025 * 8.0**2  # Sea water at 8 m/s.
FRICTION = 0.0045
ORDERS = np.arange(1, 24, 2)


def analyse(chord, thickness, angle, span):
    """Chord and thickness belong to equal panels, from the root to the tip."""
    middles = (np.arange(len(chord)) + 0.5) / len(chord)
    theta = (np.arange(len(ORDERS)) + 1) * np.pi / (2 * len(ORDERS))
    ratio = np.pi * np.interp(np.cos(theta), middles, chord) / (4 * span)
    system = np.sin(np.outer(theta, ORDERS)) * (np.sin(theta)[:, None] + np.outer(ratio, ORDERS))
    series = np.linalg.solve(system, ratio * angle * np.sin(theta))

    slenderness = thickness / chord
    profile = 2 * FRICTION * span * np.mean(chord * (1 + 2 * slenderness + 60 * slenderness**4))
    induced = 2 * np.pi * span**2 * np.sum(ORDERS * series**2)
    return {
        "lift": PRESSURE * 2 * np.pi * span**2 * series[0],
        "drag": PRESSURE * (induced + profile),
        "loading": 8 * span * (np.sin(np.outer(np.arccos(middles), ORDERS)) @ series) / chord,
    }
