"""Solves a day of day.ts with PyVRP 0.14, and prints each better route as a line of JSON."""

import json
import sys
import time

import numpy as np
import pyvrp
from pyvrp.IteratedLocalSearch import IteratedLocalSearchCallbacks, IteratedLocalSearchParams

path, budget_ms, seed = sys.argv[1], float(sys.argv[2]), int(sys.argv[3])
with open(path) as file:
    day = json.load(file)
stops, shipments, shift = day["stops"], day["shipments"], day.get("shift")
shipped = {stop for shipment in shipments for stop in shipment.values()}
customers = [stop for stop in range(1, len(stops)) if stop not in shipped]


def client_at(location):
    stop = stops[location]
    window = dict(zip(["tw_early", "tw_late"], stop.get("window", [])))
    loads = [stop.get("delivery", 0)], [stop.get("pickup", 0)]
    return pyvrp.Client(location, *loads, stop["serviceTime"], prize=shift or 0, required=not shift, **window)


def shipment_of(pickup, dropoff):
    return pyvrp.Shipment(
        pickup,
        dropoff,
        pickup_service_duration=stops[pickup]["serviceTime"],
        delivery_service_duration=stops[dropoff]["serviceTime"],
        amount=[1],
    )


def stop_of(activity):
    if activity.is_client():
        return customers[activity.idx]
    return shipments[activity.idx]["pickup" if activity.is_pickup() else "dropoff"]


def elapsed_ms():
    return 1000 * (time.perf_counter() - started_at)


class Finds(IteratedLocalSearchCallbacks):
    """Routes are printed only at the end, so that printing takes no time from the search."""

    solutions = []

    def on_start(self, ils):
        self.on_best(ils.initial_solution)

    def on_best(self, best):
        self.solutions.append((elapsed_ms(), best))


matrix = np.array(day["matrix"])
data = pyvrp.ProblemData(
    [pyvrp.Location(0, 0) for _ in stops],
    [client_at(stop) for stop in customers],
    [pyvrp.Depot(0)],
    [pyvrp.VehicleType(capacity=[day.get("capacity", 0)], start_late=0, **({"tw_late": shift} if shift else {}))],
    [matrix],
    [matrix],
    shipments=[shipment_of(**shipment) for shipment in shipments],
)
started_at = time.perf_counter()
params = pyvrp.SolveParams(IteratedLocalSearchParams(callbacks=Finds()))
pyvrp.solve(data, lambda _: elapsed_ms() >= budget_ms, seed, collect_stats=False, params=params)
for ms, solution in Finds.solutions:
    visits = [stop_of(activity) for route in solution.routes() for activity in route if not activity.is_depot()]
    print(json.dumps({"ms": ms, "visits": visits}))
