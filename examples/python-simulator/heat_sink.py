"""A toy model of a finned heat sink. It reads a design per line and prints its mass, its power and the gap between fins."""

import math
import sys

SIDE = 0.06  # m, the square base
BASE_THICKNESS = 0.004  # m
TEMPERATURE_RISE = 50  # K
METALS = {"aluminium": (205, 2700), "copper": (390, 8960), "zinc": (116, 7140)}  # W/(m K), kg/m^3


def simulate(height, thickness, fins, metal):
    conductivity, density = METALS[metal]
    gap = (SIDE - fins * thickness) / (fins - 1)
    if gap <= 0:
        # The program dies, as real simulators do. moea notes the reason, starts it again and goes on.
        raise ValueError("the fins overlap, so the air cannot be meshed")

    transfer = 45 * math.tanh((gap / 0.003) ** 2)  # W/(m^2 K); narrow channels choke the flow
    slenderness = height * math.sqrt(2 * transfer / (conductivity * thickness))
    efficiency = math.tanh(slenderness) / slenderness
    area = SIDE * (2 * fins * height * efficiency + (fins - 1) * gap)
    mass = density * SIDE * (SIDE * BASE_THICKNESS + fins * thickness * height)
    return 1000 * mass, transfer * area * TEMPERATURE_RISE, 1000 * gap


for line in sys.stdin:
    height, thickness, fins, metal = line.split()
    print(*simulate(float(height) / 1000, float(thickness) / 1000, int(fins), metal), flush=True)
